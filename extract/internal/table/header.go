package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"densek/internal/fault"
)

// maxPreambleRows is how far down a header is looked for. It leaves room for the heading of an exported report.
const maxPreambleRows = 30

// findData finds the preamble and the header, and returns the rows below them. The comments are those above the rows.
//
// The header is a row that has the usual titles of the ends or a title that the user chose. Failing that, it is the
// first row of the table if that is unlike the rows below, or else a comment with a title for each column.
func (l *layout) findData(rows []row, comments []line) ([]row, error) {
	o := l.options
	start, hasHeader := findTitledRow(rows, o)
	if hasHeader && o.Header == nil && l.couldBeEdge(rows, start) {
		return nil, rows[start].errorf("%.60q could be an edge, or the header; pass %s for an edge, or %s for the header",
			rows[start].text, fault.Header.With("no"), fault.Header.With("yes"))
	}
	if !hasHeader || o.deniesHeader() {
		start = 0
		for start < min(len(rows)-1, maxPreambleRows) && l.isPreamble(rows[start], rows[start+1:]) {
			start++
		}
		hasHeader = !o.deniesHeader() && l.isUnlikeRowsBelow(rows[start], rows[start+1:])
	}
	first, below := rows[start], rows[start+1:]
	l.firstCouldBeSizes = couldBeSizes(first, below)
	if start > 0 {
		l.note("Skipped the text above line %d, which is not part of the table. It starts with %.40q.", first.number, rows[0].text)
	}
	couldBeEdge := func(r row) bool { return !isPlainComment(r.text) && recursIn(r, rows) }
	if start > 0 || !slices.ContainsFunc(splitAll(comments, l.delimiter), couldBeEdge) {
		l.firstDataLine = first.number
	}
	if !hasHeader && (o.deniesHeader() || (start == 0 && l.findCommentHeader(comments, rows)) || o.Header == nil) {
		return rows[start:], nil
	}
	l.useHeader(first, below)
	return below, nil
}

func (l *layout) useHeader(header row, data []row) {
	l.header = header.line
	l.headerCells = header.cells
	l.firstDataLine = header.number + 1 + strings.Count(header.text, "\n")
	l.titles = header.cells
	width, even := commonWidth(data)
	switch {
	case l.lacksIndexTitle(header, data):
		l.width = width
		l.titles = append([]string{""}, header.cells...)
	case width > 0 && (l.firstCouldBeSizes || (l.delimiter == blanks && width != len(header.cells))):
		l.width = width
		l.titles = nil // These cells cannot be matched to columns.
	case l.delimiter != blanks:
		l.width = len(header.cells)
		l.titlesInDoubt = width == l.width+1 && even == len(data) && hasChosenTitle(header, l.options)
	}
}

// lacksIndexTitle is true of a header as R writes it: one short, since the first column holds the rows' own names.
func (l *layout) lacksIndexTitle(header row, below []row) bool {
	width, even := commonWidth(below)
	if !isSplit(header) || width != len(header.cells)+1 || even < len(below) || slices.ContainsFunc(header.cells, isNumber) ||
		describeColumn(below, width-1).kind == emptyKind {
		return false
	}
	index := describeColumn(below, 0)
	switch {
	case strings.HasPrefix(header.text, `"`) && strings.HasPrefix(below[0].text, `"`) && index.neverRepeats():
		return true
	case hasTitledEnds(header.cells) || hasChosenTitle(header, l.options) || header.cells[0] == "V1":
		// An index can have gaps, and start again. But between blanks, such a header could be a remark on the first two columns.
		climbs := nearlyAlways(index.numbers, func(previous, next float64) bool {
			return next > previous || (next == index.numbers[0] && next < previous)
		})
		return (index.countsRows() && len(below) > 2) || (climbs && l.delimiter != blanks && len(below) >= minEvidenceRows)
	}
	// Any short heading could have one word fewer than there are columns.
	couldBeHeading := strings.Contains(header.text, " ") && !strings.HasPrefix(header.text, " ")
	return index.countsRows() && len(below) >= minEvidenceRows && !couldBeHeading
}

// findCommentHeader takes the last comment above the rows as the header, if it has a title for each column.
func (l *layout) findCommentHeader(comments []line, rows []row) bool {
	if len(comments) == 0 {
		return false
	}
	comment := slices.MaxFunc(comments, func(a, b line) int { return a.number - b.number })
	text := strings.TrimLeft(strings.TrimLeft(comment.text, " \t"), "#%/")
	cells, openQuote := split(nil, strings.TrimLeft(text, " "), l.delimiter)
	header := row{line: comment, cells: cells}
	if openQuote || len(cells) != l.width || slices.ContainsFunc(cells, isNumber) || recursIn(header, rows) {
		return false
	}
	// Any remark could have as many words as there are columns.
	hasTitles := hasTitledEnds(cells) || hasChosenTitle(header, l.options) || areTwins(cells[0], cellAt(cells, 1))
	isProse := l.delimiter == blanks || (l.delimiter != "\t" && strings.Contains(strings.TrimSpace(text), " "))
	if isPlainComment(comment.text) && !hasTitles && (isProse || (l.options.Header != nil && !recursIn(rows[0], rows[1:]))) {
		return false
	}
	l.header = comment
	l.headerIsComment = true
	l.titles = cells
	l.firstDataLine = comment.number + 1
	return true
}

// findTitledRow finds a row that has the usual titles of the two ends, or the title of a column that the user chose.
func findTitledRow(rows []row, o Options) (index int, found bool) {
	for i, r := range rows[:min(len(rows), maxPreambleRows)] {
		dataWidth := len(rows[len(rows)-1].cells)
		// In "Payments from May to June", more than a third of the cells have no column below.
		isSentence := len(r.cells)-dataWidth > len(r.cells)/3
		if (hasTitledEnds(r.cells) && !isSentence) || hasChosenTitle(r, o) {
			return i, true
		}
		// A header below a row of edges could only be that of a second file.
		if len(trimEmptyCells(r.cells)) > 1 && len(r.cells) == dataWidth && recursIn(r, rows[i+1:]) {
			break
		}
	}
	return 0, false
}

func hasChosenTitle(r row, o Options) bool {
	return isSplit(r) && slices.ContainsFunc([]string{o.Source, o.Target, o.Weight}, func(choice string) bool {
		return choice != "" && !isNumber(choice) && columnTitled(r.cells, choice) != noColumn
	})
}

// couldBeEdge is true of titles such as "head,tail" that stand among edges between other words.
func (l *layout) couldBeEdge(rows []row, index int) bool {
	r, below := rows[index], rows[index+1:]
	if !slices.Contains(everydayRoles, r.cells[0]) || hasChosenTitle(r, l.options) || isWordsAboveValues(r, below) {
		return false
	}
	return (index > 0 && len(trimEmptyCells(rows[index-1].cells)) == l.width) || recursIn(r, below)
}

// isPreamble is true of a row that can be neither an edge nor the header. It needs at least one row below.
func (l *layout) isPreamble(r row, below []row) bool {
	filled := filledCells(r)
	switch {
	case len(r.cells) != l.width && couldBeSizes(r, below):
		// A header that the user announces may be this very row, and an edge needs no weight that is not read.
		return (l.options.Header == nil || l.options.deniesHeader()) && (!l.options.NoWeights || len(r.cells) != 2)
	case isNumber(cellAt(filled, 0)) || recursIn(r, below) || l.lacksIndexTitle(r, below):
		return false
	case len(filled) < min(l.width, 2):
		return true
	case len(r.cells) != l.width:
		// Where the user chose the ends among rows of several widths, the width says nothing.
		_, even := commonWidth(below[len(below)/2:])
		return !l.options.choosesBothEnds() || even == len(below[len(below)/2:])
	}
	// It has the shape of an edge, so it is preamble only above a header, which has more titles than a row of units has.
	next, rest := below[0], below[1:]
	return !l.options.deniesHeader() && 2*len(filledCells(next)) > len(filled) && isWordsAboveValues(next, rest) && !recursIn(next, rest)
}

// couldBeSizes is true of whole numbers that no id below exceeds, with which many benchmark files begin: the numbers
// of nodes and edges, or a matrix's rows, columns and entries.
func couldBeSizes(r row, below []row) bool {
	exceeds := func(other row) bool {
		return CompareNames(cellAt(other.cells, 0), r.cells[0]) > 0 ||
			CompareNames(cellAt(other.cells, 1), slices.MaxFunc(r.cells[:2], CompareNames)) > 0
	}
	return len(r.cells) <= 3 && count(r.cells, isWholeNumber) == len(r.cells) && (len(r.cells) < 2 || !slices.ContainsFunc(below, exceeds))
}

func filledCells(r row) []string {
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

// isUnlikeRowsBelow judges a row that has none of the usual titles of the two ends. It is a header if a program
// plainly wrote it as one, or if its first names do not recur and it differs from the rows below in form or in words.
func (l *layout) isUnlikeRowsBelow(r row, below []row) bool {
	if len(below) == 0 {
		return false
	}
	if l.lacksIndexTitle(r, below) || isPandasHeader(r, below) || isNodeFileHeader(r) {
		return true
	}
	differsInForm := isWordsAboveValues(r, below) || isShellHeader(r, below)
	differsInWords := isAllWords(r) && (hasTwinTitles(r) || (hasUsualTitles(r) && !hasUsualTitles(below[0]))) && !startsSeries(r, below)
	return (differsInForm || differsInWords) && !recursIn(r, below)
}

// serial matches what sets the names of a series apart.
var serial = regexp.MustCompile(`(\d+|[A-Z]|_[a-z])$`)

// startsSeries is true of "user1 user2" above "user3 user4".
func startsSeries(r row, below []row) bool {
	series := serial.ReplaceAllString(r.cells[0], "")
	isInSeries := func(cell string) bool { return cell != series && serial.ReplaceAllString(cell, "") == series }
	return isInSeries(r.cells[0]) && slices.ContainsFunc(below, func(other row) bool { return slices.ContainsFunc(other.cells, isInSeries) })
}

// isPandasHeader is true of a blank title above a row index, and of the default titles 0, 1, 2 above words.
func isPandasHeader(r row, below []row) bool {
	first := describeColumn(below, 0)
	if len(r.cells) > 2 && r.cells[0] == "" {
		isIndex := len(first.filled) == len(below) && (first.neverRepeats() || first.countsRows())
		return isIndex && (len(first.numbers) == len(below) || !recursIn(r, below) || isWordsAboveValues(r, below))
	}
	for i, cell := range r.cells {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return isSplit(r) && len(first.numbers) == 0 && len(below) > 1
}

// isShellHeader is true of bare titles above quoted text, both spaced as cypher-shell does.
func isShellHeader(r row, below []row) bool {
	isBare := func(r row) bool { return !strings.HasPrefix(r.text, `"`) || !strings.Contains(r.text, `", `) }
	return strings.Contains(r.text, ", ") && !strings.Contains(r.text, `"`) && count(below, isBare) <= len(below)/2
}

func isAllWords(r row) bool {
	return !slices.ContainsFunc(r.cells[:min(len(r.cells), maxColumns)], func(cell string) bool { return kindOf(cell) > wordKind })
}

// isWordsAboveValues reports whether a row has only words, and has one above a column of numbers, dates or values.
func isWordsAboveValues(r row, below []row) bool {
	if !isAllWords(r) {
		return false
	}
	for i, cell := range r.cells[:min(len(r.cells), maxColumns)] {
		if kindOf(cell) == wordKind && describeColumn(below, i).kind > wordKind {
			return true
		}
	}
	return false
}
