package table

import (
	"regexp"
	"strings"
)

// This file undoes two things that programs add to every row: quotes around it, and a mark at the end of a column.

// innerDelimiter leaves out the comma of a name such as "Ng, Al".
var innerDelimiter = regexp.MustCompile(`[\t,;|]\S|::`)

// unwrap returns the text of a line that is one quoted cell, as a spreadsheet saves a row that it did not split.
func unwrap(text string) (_ string, wrapped bool) {
	if !strings.HasPrefix(text, `"`) || closingQuote(text) != len(text)-1 || opensValue(text[1:]) {
		return text, false
	}
	return strings.ReplaceAll(text[1:len(text)-1], `""`, `"`), true
}

// unwrapLines takes the quotes off the sample's lines, if most are wrapped.
func (l *layout) unwrapLines(lines []line) {
	l.wrapped = len(lines) < 2*count(lines, func(at line) bool {
		text, wrapped := unwrap(at.text)
		return wrapped && (l.delimiter != "" || innerDelimiter.MatchString(text))
	})
	if !l.wrapped {
		return
	}
	l.note("Each whole line is in quotes, which are no part of the names.")
	for i := range lines {
		lines[i].text, _ = unwrap(lines[i].text)
	}
}

const (
	closingMarks = ",;:|"
	// maxUnmarkedRows allows for the header and the last row.
	maxUnmarkedRows = 2
)

// closingMark ends every value of a column, as the semicolon does in "1 2;".
type closingMark struct {
	column int
	mark   string
}

// findClosingMarks also takes the marks off the rows.
func (l *layout) findClosingMarks(rows []row) {
	full := count(rows, func(r row) bool { return len(r.cells) == l.width })
	for column := range min(l.width, maxColumns) {
		for _, mark := range strings.Split(closingMarks, "") {
			marked := count(rows, func(r row) bool { return strings.HasSuffix(cellAt(r.cells, column), mark) })
			if marked >= max(full-maxUnmarkedRows, full/2+1) {
				l.marks = append(l.marks, closingMark{column, mark})
				l.note("The %q that ends the values of column %d is no part of them.", mark, column+1)
			}
		}
	}
	for _, r := range rows {
		l.trimMarks(r.cells)
	}
}

func (l *layout) trimMarks(cells []string) {
	for _, m := range l.marks {
		if m.column < len(cells) {
			cells[m.column] = unquote(strings.TrimRight(cells[m.column], m.mark))
		}
	}
}
