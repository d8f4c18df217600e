package table

import (
	"errors"
	"io"
	"slices"
)

const (
	// maxSkippedBytes limits comments and empty rows, so that a packed file of nothing ends soon.
	maxSkippedBytes = 32 << 20
	// maxRowLines stops a stray quote from swallowing the file.
	maxRowLines = 50
)

// row is a line with its cells. If it spans lines, it has the number of the first and the text of all.
type row struct {
	line
	cells []string
}

// rowReader turns lines into rows of data. Call readSample, set the layout, then call next until io.EOF.
type rowReader struct {
	lines        *lineReader
	layout       *layout
	ahead        []line // read for the sample, and still to be read as rows
	skippedBytes int
	current      row // its cells are reused from row to row

	repeatedHeaders  tally
	doubtfulComments tally // such as "#text", with no space after the mark
}

func (r *rowReader) countSkipped(l line) error {
	r.skippedBytes += len(l.text) + len("\n")
	if r.skippedBytes > maxSkippedBytes {
		return l.errorf("comments and empty rows exceed the limit of %d MiB; remove them", maxSkippedBytes>>20)
	}
	return nil
}

func (r *rowReader) nextLine() (line, error) {
	if len(r.ahead) == 0 {
		return r.lines.next()
	}
	l := r.ahead[0]
	r.ahead = r.ahead[1:]
	return l, nil
}

// next returns the next row of data, or io.EOF. The row lasts until the next call.
func (r *rowReader) next() (*row, error) {
	for {
		l, err := r.nextLine()
		if err != nil {
			return nil, err
		}
		isData, err := r.readRow(l)
		if err != nil {
			return nil, err
		}
		if isData {
			r.layout.trimMarks(r.current.cells)
			// Files that were joined together repeat their header.
			if !slices.Equal(r.current.cells, r.layout.headerCells) {
				return &r.current, nil
			}
			r.repeatedHeaders.add(l)
		}
		if err := r.countSkipped(l); err != nil {
			return nil, err
		}
	}
}

// readRow makes a line the current row, unless it is preamble, the header, empty or a comment.
func (r *rowReader) readRow(l line) (isData bool, err error) {
	if r.layout.wrapped {
		l.text, _ = unwrap(l.text)
	}
	if r.layout.isRemark(l) {
		return false, nil
	}
	if l.number < r.layout.firstDataLine {
		if startsLikeComment(l.text) && !isPlainComment(l.text) && l.number != r.layout.header.number {
			r.doubtfulComments.add(l)
		}
		return false, nil
	}
	cells, plain := splitPlain(r.current.cells[:0], l.text, r.layout.delimiter)
	r.current.cells = cells
	if plain {
		r.current.line = l
		return true, nil
	}
	if isEmptyRow(l.text) || isPlainComment(l.text) {
		return false, nil
	}
	if startsLikeComment(l.text) {
		if isEdge, err := r.isHashtagEdge(l); !isEdge {
			r.doubtfulComments.add(l)
			return false, err
		}
	}
	r.current, err = r.splitRow(l)
	return true, err
}

// isHashtagEdge takes a line such as "#tag other" for an edge only if it fits the rest of the file.
func (r *rowReader) isHashtagEdge(l line) (bool, error) {
	layout := r.layout
	cells, _ := split(nil, l.text, layout.delimiter)
	if len(cells) != layout.width || layout.column(layout.source).kind == numberKind || l.text == layout.header.text {
		return false, nil
	}
	if layout.hashtagNodes || (layout.hasHeader() && !layout.headerIsComment) {
		return true, nil
	}
	return false, l.errorf("%.40q could be a comment or an edge; put a space after the %q for a comment, or put the name in quotes",
		l.text, l.text[:1])
}

// splitRow splits a line, with as many of the next lines as it takes to close its quotes.
func (r *rowReader) splitRow(l line) (row, error) {
	for range maxRowLines {
		cells, openQuote := split(r.current.cells[:0], l.text, r.layout.delimiter)
		if !openQuote {
			return row{line: l, cells: cells}, nil
		}
		next, err := r.nextLine()
		if errors.Is(err, io.EOF) || len(l.text) > maxLineBytes {
			break
		}
		if err != nil {
			return row{}, err
		}
		l.text += "\n" + next.text
	}
	return row{}, l.errorf("a quote is never closed; close it, and write a quote inside a name twice")
}
