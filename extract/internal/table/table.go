// Package table reads an edge list from text, as people and their programs save it. It decides the layout once, from
// a sample at the start of the file: an option comes first, then what the file declares, then the columns' titles,
// then their contents. Where two readings are likely it stops or leaves a note, and it never passes over a row that
// could be an edge without one.
//
// A line is a line of text, and a row is a line split into cells; a quoted cell can make a row span lines. The
// header is the row of titles, and the preamble is any text above it or above the first edge. The two nodes of an
// edge are its ends.
package table

import (
	"context"
	"errors"
	"fmt"
	"io"

	"densek/internal/fault"
)

// Options override what would be worked out. Columns are given by title, or by number from 1.
type Options struct {
	Source, Target, Weight string
	NoWeights, TwoSided    bool
	Header                 *bool
	Delimiter              string
	Decimal                byte
	MaxRows                int
}

func (o Options) choosesAnEnd() bool    { return o.Source != "" || o.Target != "" }
func (o Options) choosesBothEnds() bool { return o.Source != "" && o.Target != "" }
func (o Options) deniesHeader() bool    { return o.Header != nil && !*o.Header }

// Edges is what a file holds, with its loops and repeats.
type Edges struct {
	Ends     [][2]int32 // by spelling, numbered as they were first seen
	Weights  []float64  // parallel to Ends, or nil
	Vertices []int32    // by spelling
	Names    []string   // by vertex, in the order of CompareNames
	IsTarget []bool     // by vertex; nil unless each column has ids of its own

	Notes []fault.Sentence
	// OverlapNotes apply only if some name is both a source and a target.
	OverlapNotes []fault.Sentence
}

// ErrTooMuch matches the errors for too many rows, and for names that take too much memory.
var ErrTooMuch = errors.New("too much to hold")

var errContent = errors.New("not a readable edge list")

// Read reads a whole file.
func Read(ctx context.Context, r io.Reader, o Options) (*Edges, error) {
	lines, err := newLineReader(r)
	if err != nil {
		return nil, err
	}
	rows := &rowReader{lines: lines}
	sample, err := rows.readSample(o)
	if err != nil || len(sample.lines) == 0 {
		return &Edges{}, err
	}
	rows.layout, err = detectLayout(sample, o)
	if err != nil {
		return nil, err
	}
	return newEdgeReader(rows).readAll(ctx)
}

// errorf reports a fault in the file. Its arguments may be options that the message advises.
func errorf(format string, args ...any) error { return fault.New(errContent, format, args...) }

// errorf reports a fault in this line.
func (l line) errorf(format string, args ...any) error {
	return errorf("line %d: %s", l.number, fault.Say(format, args...))
}

func readError(err error) error {
	return fmt.Errorf("the file cannot be read to its end (%w); if it is cut short or damaged, fetch it again", err)
}
