package table

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
)

const (
	// The sample is long enough that a few odd rows cannot outvote the rest, and short enough to split once for
	// each possible delimiter.
	sampleLines = 2000
	sampleBytes = 1 << 20
	// maxLinesAhead keeps a long run of comments within the sample from being held in memory.
	maxLinesAhead = 2 * sampleLines
	// maxLeadingComments is how many of the comments above the first row are kept as evidence.
	maxLeadingComments = 200
)

// sample is the start of a file, from which its layout is decided.
type sample struct {
	lines     []line // those that are not plainly empty or comments
	comments  []line // the plain comments above the first of them
	delimiter string // from a first line such as "sep=;", or ""
	loneHash  int    // the first line below a row that has only a "#", or 0
}

// delimiterDeclaration matches the first line with which Excel is told a file's delimiter.
var delimiterDeclaration = regexp.MustCompile(`(?i)^"?sep=(.)"?$`)

// readSample reads ahead.
func (r *rowReader) readSample(o Options) (*sample, error) {
	s := &sample{}
	size := 0
	previous := ""
	for len(s.lines) < sampleLines && size < sampleBytes {
		l, err := r.lines.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		if l.number <= sampleLines {
			if err := refuseForeign(l, previous, o); err != nil {
				return nil, err
			}
		}
		previous = l.text
		switch {
		case l.number == 1 && delimiterDeclaration.MatchString(l.text):
			s.delimiter = delimiterDeclaration.FindStringSubmatch(l.text)[1]
		case isEmptyRow(l.text) || isPlainComment(l.text):
			if err := r.countSkipped(l); err != nil {
				return nil, err
			}
			s.observeComment(l)
			if len(s.lines) > 0 && len(r.ahead) <= maxLinesAhead {
				r.ahead = append(r.ahead, l) // It could be part of a quoted cell.
			}
		default:
			s.lines = append(s.lines, l)
			size += len(l.text)
			r.ahead = append(r.ahead, l)
		}
	}
	return s, nil
}

func (s *sample) observeComment(l line) {
	switch {
	case isEmptyRow(l.text):
	case len(s.lines) > 0:
		if s.loneHash == 0 && strings.TrimSpace(l.text) == "#" {
			s.loneHash = l.number
		}
	case len(s.comments) < maxLeadingComments:
		s.comments = append(s.comments, l)
	default:
		s.comments[len(s.comments)-1] = l // The last one could be a header.
	}
}

// splitAll splits the lines into rows. A quote that does not close soon is left for the reader to report.
func splitAll(lines []line, delimiter string) []row {
	rows := make([]row, 0, len(lines))
	maxLines := maxRowLines
	for len(lines) > 0 {
		r := row{line: lines[0]}
		used, openQuote := 0, true
		for ; openQuote && used < min(len(lines), maxLines); used++ {
			if used > 0 {
				r.text += "\n" + lines[used].text
			}
			r.cells, openQuote = split(nil, r.text, delimiter)
		}
		if openQuote && used > 1 { // Start again, and join no more lines.
			maxLines = 1
			continue
		}
		rows = append(rows, r)
		lines = lines[used:]
	}
	return rows
}

// commonWidth returns the most common number of cells above one, and how many rows have it. In a tie the later
// rows win, since a preamble comes first.
func commonWidth(rows []row) (width, count int) {
	rowsOfWidth := map[int]int{}
	for _, r := range rows {
		n := len(r.cells)
		rowsOfWidth[n]++
		if n > 1 && rowsOfWidth[n] >= count {
			width, count = n, rowsOfWidth[n]
		}
	}
	return width, count
}

// recursIn reports whether one of a row's first two cells is also in a row below. A node's name tends to recur,
// and a column's name does not, except in the header of a second file that was joined to the first.
func recursIn(r row, below []row) bool {
	isName := func(cell string) bool {
		return cell != "" && (cell == cellAt(r.cells, 0) || cell == cellAt(r.cells, 1))
	}
	return slices.ContainsFunc(below, func(other row) bool { return other.text != r.text && slices.ContainsFunc(other.cells, isName) })
}
