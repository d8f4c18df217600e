package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"densek/internal/fault"
)

const (
	noColumn = -1
	// maxColumns is how many columns are considered for a role, so that a very wide row costs little.
	maxColumns = 256
)

// rowShape says how a row gives edges.
type rowShape uint8

const (
	onePair        rowShape = iota // one end in each of two columns
	pairWithList                   // likewise, but one column has lists of ends
	pathInCell                     // the source column has paths
	relationInCell                 // the source column has relationships that know their ends
)

// layout is what the sample shows about the whole file. Columns count from 0, and lines from 1.
type layout struct {
	options Options

	delimiter     string
	wrapped       bool // each whole line is in quotes
	marks         []closingMark
	width         int // the cells in a row
	firstDataLine int

	header          line     // numbered 0 if there is none
	headerCells     []string // as they stand in the file
	headerIsComment bool
	titlesInDoubt   bool     // the user chose by title, but every row has one column more than there are titles
	titles          []string // empty without a header, or if they cannot be matched to the columns

	columns []column // the evidence from the rows below the header

	pair
	shape          rowShape
	weight         int            // or noColumn
	weightProperty *regexp.Regexp // nil unless the weight is inside a value
	loneNode       int            // the column that names the node of a row without ends, or noColumn
	twoSided       bool

	format            format
	declaredEdges     int // by the format, or 0
	firstCouldBeSizes bool
	hashtagNodes      bool // names such as #tag occur, so a line that starts with one need not be a comment

	notes []fault.Sentence
}

// detectLayout needs a sample of at least one line.
func detectLayout(s *sample, o Options) (*layout, error) {
	l := &layout{options: o, pair: pair{0, 1}, weight: noColumn, loneNode: noColumn, twoSided: o.TwoSided}
	l.delimiter = cmp.Or(o.Delimiter, s.delimiter)
	data, err := l.findRows(s)
	if err != nil {
		return nil, err
	}
	for i := range min(l.width, maxColumns) {
		l.columns = append(l.columns, describeColumn(data, i))
	}
	// A chosen weight is no end. If it is no column either, it may be a property; chooseWeight settles that.
	l.weight, _ = l.chosenColumn(fault.Weight, o.Weight)
	if err := l.refuseOtherTables(data); err != nil {
		return nil, err
	}
	if err := l.chooseEnds(data); err != nil {
		return nil, err
	}
	if l.shape == pathInCell || l.column(l.source).kind == nodeKind {
		l.note("Nodes are told apart by their text, so two with the same labels and properties are one; " +
			"if there can be such, export elementId(a) and elementId(b).")
	}
	l.readDeclarations()
	return l, l.chooseWeight(data)
}

// findRows decides the delimiter and the header, and returns the sample's rows of data.
func (l *layout) findRows(s *sample) ([]row, error) {
	if data, found := l.findFormat(s); found {
		return data, nil
	}
	l.unwrapLines(s.lines)
	if l.delimiter == "" {
		l.delimiter = chooseDelimiter(s.lines, l.options)
	}
	rows := splitAll(s.lines, l.delimiter)
	// Only past the first cell can a "#" not start a comment.
	l.hashtagNodes = slices.ContainsFunc(rows, func(r row) bool { return isSplit(r) && slices.ContainsFunc(r.cells[1:], startsLikeComment) })
	comments := s.comments
	if !l.hashtagNodes {
		for len(rows) > 1 && startsLikeComment(rows[0].text) {
			comments = append(comments, rows[0].line)
			rows = rows[1:]
		}
		rows = append(rows[:1], slices.DeleteFunc(rows[1:], func(r row) bool { return startsLikeComment(r.text) })...)
	}
	if err := refuseOtherLists(rows, s, l.options); err != nil {
		return nil, err
	}
	l.width, _ = commonWidth(rows)
	if valueKind(cellAt(rows[len(rows)-1].cells, 0)) != wordKind {
		l.width = len(rows[len(rows)-1].cells) // One column of paths is enough.
	}
	if l.width == 0 {
		return nil, rows[0].errorf("cannot find two columns in %.40q; write one edge a line, with a comma, semicolon, tab or space "+
			"between its ends, or pass %s", rows[0].text, fault.Delimiter)
	}
	l.findClosingMarks(rows)
	return l.findData(rows, comments)
}

// readDeclarations takes what the headers of neo4j-admin and APOC say besides the ends.
func (l *layout) readDeclarations() {
	start := startIDField.FindStringSubmatch(l.title(l.source))
	end := endIDField.FindStringSubmatch(l.title(l.target))
	if start != nil && end != nil && start[1] != end[1] {
		l.twoSided = true
	}
	if l.isAPOC() {
		l.loneNode = columnTitled(l.titles, "_id")
	}
}

// isAPOC is true of APOC's export of a graph, which has rows for nodes and rows for relationships.
func (l *layout) isAPOC() bool { return strings.TrimSuffix(l.title(l.source), ":id") == "_start" }

func (l *layout) note(format string, args ...any) {
	l.notes = append(l.notes, fault.Say(format, args...))
}

func (l *layout) hasHeader() bool { return l.header.number > 0 }

// title returns "" for a column without one.
func (l *layout) title(column int) string { return cellAt(l.titles, column) }

// column returns no evidence for a column that was not looked at.
func (l *layout) column(index int) column {
	if index < 0 || index >= len(l.columns) {
		return column{}
	}
	return l.columns[index]
}

func (l *layout) columnsOf(p pair) (source, target column) {
	return l.column(p.source), l.column(p.target)
}

func (l *layout) columnsOfKind(k kind) []int {
	var indices []int
	for i, c := range l.columns {
		if c.kind == k {
			indices = append(indices, i)
		}
	}
	return indices
}

// label writes a column for a message: its title in quotes, or else its number.
func (l *layout) label(column int) string {
	if title := l.title(column); title != "" && len(title) <= maxTitleBytes && slices.Index(l.titles, title) == column {
		return strconv.Quote(title)
	}
	return strconv.Itoa(column + 1)
}
