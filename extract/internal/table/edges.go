package table

import (
	"cmp"
	"context"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"densek/internal/fault"
	"densek/internal/words"
)

// edgeReader takes the ends and the weights from each row.
type edgeReader struct {
	rows    *rowReader
	layout  *layout
	batcher batcher
	weights weightColumn
	checks  fileChecks

	oneEnd, noEnd, loneNodes, missingMarks, longRows tally
	firstMissingMark                                 string
}

func newEdgeReader(rows *rowReader) *edgeReader {
	l, o := rows.layout, rows.layout.options
	names := &nameNumbering{}
	e := &edgeReader{rows: rows, layout: l, weights: weightColumn{decimalMark: o.Decimal}}
	e.batcher = batcher{sources: names, targets: names, maxRows: o.MaxRows}
	if l.twoSided {
		e.batcher.targets = &nameNumbering{}
	}
	e.checks.headerKnown = o.Header != nil || (l.hasHeader() && !l.headerIsComment) || l.format != plainTable
	return e
}

func (e *edgeReader) readAll(ctx context.Context) (*Edges, error) {
	for count := 0; ; count++ {
		if count%batchRows == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		r, err := e.rows.next()
		if err != nil {
			if errors.Is(err, io.EOF) {
				return e.finish()
			}
			return nil, err
		}
		if err := e.readRow(r); err != nil {
			return nil, err
		}
	}
}

func (e *edgeReader) finish() (*Edges, error) {
	if err := cmp.Or(e.batcher.flush(), e.checks.refuseSizeLine(e.layout)); err != nil {
		return nil, err
	}
	weights, err := e.weights.finish(e.layout.delimiter)
	if err != nil {
		return nil, err
	}
	edges := &Edges{Ends: e.batcher.ends.take(), Weights: weights, Notes: e.notes(), OverlapNotes: e.overlapNote()}
	edges.nameVertices(&e.batcher, e.layout.options.TwoSided)
	return edges, nil
}

func (e *edgeReader) readRow(r *row) error {
	layout := e.layout
	tooShort := len(r.cells) <= max(layout.source, layout.target)
	if tooShort || (len(r.cells) > layout.width && len(trimEmptyCells(r.cells)) > layout.width) {
		// Columns may vary in number if the user chose each one that is read.
		if tooShort || layout.titlesInDoubt || !layout.options.choosesBothEnds() || (layout.weight != noColumn && layout.options.Weight == "") {
			return e.widthError(r)
		}
		e.longRows.add(r.line)
	}
	if layout.format == dimacs && r.cells[0] != "e" && r.cells[0] != "a" {
		return r.errorf("%.60q is not an edge of a DIMACS file, which starts with e or a; correct or remove it", r.text)
	}
	source, target := r.cells[layout.source], r.cells[layout.target]
	weight := cellAt(r.cells, layout.weight)
	switch layout.shape {
	case pairWithList:
		return e.addLists(r, source, target, weight)
	case pathInCell:
		return e.addPath(r, source, weight)
	case relationInCell:
		ends, ok := relationshipEnds(source)
		if !ok && kindOf(source) != emptyKind {
			return r.errorf("%.60q is not a relationship, as the other rows are; correct or remove it", source)
		}
		return e.addEdge(r, ends[0], ends[1], weight)
	default:
		return e.addEdge(r, source, target, weight)
	}
}

func (e *edgeReader) addLists(r *row, sources, targets, weight string) error {
	targetItems := itemsInRow(r, targets)
	for _, source := range itemsInRow(r, sources) {
		for _, target := range targetItems {
			if err := e.addEdge(r, source, target, weight); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *edgeReader) addPath(r *row, path, weight string) error {
	steps := pathSteps(path)
	switch {
	case len(steps) > 0:
	case kindOf(path) == emptyKind || path == "[]":
		return e.addEdge(r, "", "", "")
	case kindOf(path) == nodeKind:
		return e.addEdge(r, path, "", "")
	default:
		return r.errorf("%.60q is not a path, as the other rows are; export a query that ends as in "+
			"`RETURN a.name AS source, b.name AS target`", path)
	}
	for _, s := range steps {
		if e.layout.weight == e.layout.source {
			weight = s.relationship
		}
		if err := e.addEdge(r, s.from, s.to, weight); err != nil {
			return err
		}
	}
	return nil
}

func (e *edgeReader) addEdge(r *row, source, target, weight string) error {
	if isMissingMark(source) && e.isMissing(r, source, e.layout.source) {
		source = ""
	}
	if isMissingMark(target) && e.isMissing(r, target, e.layout.target) {
		target = ""
	}
	if source == "" || target == "" {
		return e.addIncomplete(r, source, target)
	}
	for _, name := range [...]string{source, target} {
		if isRoundedID(name) {
			return r.errorf("the id %q was rounded by a spreadsheet, so different nodes may share it; export that column as text", name)
		}
	}
	if e.layout.weight != noColumn {
		if e.layout.weightProperty != nil {
			weight = property(e.layout.weightProperty, weight)
		}
		if err := e.weights.add(r.line, weight); err != nil {
			return err
		}
	}
	e.checks.observe(r.line, source, target, weight)
	return e.batcher.add(source, target)
}

var countryCode = regexp.MustCompile(`^[A-Z][A-Z\d]$`)

// isMissing judges and counts a mark such as NA. In quotes, or among codes such as US, it is a name, and so are nan and
// None among words. Only Neo4j Browser puts quotes around its null.
func (e *edgeReader) isMissing(r *row, mark string, column int) bool {
	quoted := strings.Contains(r.text, `"`+mark+`"`) && (mark != "null" || !e.layout.hasHeader())
	evidence := e.layout.column(column)
	isCode := mark == "NA" && evidence.isAll(countryCode)
	isWord := (mark == "nan" || mark == "None") && evidence.kind != numberKind
	if quoted || isCode || isWord {
		return false
	}
	e.missingMarks.add(r.line)
	if e.missingMarks.count == 1 {
		e.firstMissingMark = mark
	}
	return true
}

func (e *edgeReader) addIncomplete(r *row, source, target string) error {
	node := cellAt(r.cells, e.layout.loneNode)
	switch {
	case source != "" || target != "":
		e.oneEnd.add(r.line)
	case node != "":
		e.loneNodes.add(r.line)
		source = node
	default:
		e.noEnd.add(r.line)
	}
	return e.batcher.add(source, target)
}

// roundedID matches a long id as a spreadsheet shortens it, such as 1.23E+15.
var roundedID = regexp.MustCompile(`^\d[.,]\d+E\+\d\d$`)

func isRoundedID(name string) bool {
	// The look at the sign spares nearly every name the slow regular expression.
	sign := len(name) - len("+15")
	return sign > 0 && name[sign] == '+' && roundedID.MatchString(name)
}

func (e *edgeReader) widthError(r *row) error {
	l := e.layout
	cause := fault.Say("%.60q has %s where the other rows have %d", r.text, words.Plural(len(r.cells), "column"), l.width)
	const fix = `put names that hold a delimiter in quotes, and start a comment with "# "`
	if len(r.cells) < l.width || l.source == l.target {
		return r.errorf("%s; %s", cause, fix)
	}
	advice := l.pair.options()
	if l.weight != noColumn {
		advice = fault.Say("%s %s", advice, fault.Weight.With(strconv.Itoa(l.weight+1)))
	}
	return r.errorf("%s; %s. If the other columns may vary in number, pass %s%s", cause, fix, advice, l.listColumns())
}
