package extract

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"densek/extract/internal/table"
	"densek/graph"
	"densek/internal/fault"
)

// EdgeListOptions override what [ReadEdgeList] would work out from the file.
type EdgeListOptions struct {
	// Source, Target and Weight choose columns, by their name in the header or by number from 1.
	Source, Target, Weight string
	// NoWeights gives an unweighted graph, whatever the other columns hold.
	NoWeights bool
	// Header says whether the first row names the columns; nil leaves that to be worked out.
	Header *bool
	// Delimiter separates the columns; a space stands for any run of spaces and tabs.
	Delimiter byte
	// LongDelimiter is a delimiter of several bytes, such as "::". If set, it replaces Delimiter.
	LongDelimiter string
	// TwoSided says that the two columns name different things, so that 7 in one is not 7 in the other. The vertices
	// are then named as in source:7 and target:7.
	TwoSided bool
	// Decimal is the decimal mark, '.' or ','.
	Decimal byte
	// MaxEdges limits the rows; 0 means DefaultMaxEdges.
	MaxEdges int
	// CountRepeats weighs a pair by the number of rows that join it, in either direction. There must be no other weights.
	CountRepeats bool
	// Filter, if not nil, leaves nodes and pairs out.
	Filter *Filter
}

// EdgeList is a graph from a file.
type EdgeList struct {
	Graph *graph.Graph
	Names []string // by vertex
	// Notes are sentences for the user about how the file was read. They call options by their names in
	// [EdgeListOptions].
	Notes []string
	// Warnings are sentences on what may be a mistake, such as a name to exclude that the file does not have.
	Warnings []string

	subgraph Subgraph
}

// Subgraph returns the file's graph as that of a query of names, so that one piece of code can serve both.
func (l *EdgeList) Subgraph() *Subgraph { return &l.subgraph }

// NotesIn returns the notes for a program that offers [EdgeListOptions] under other names, such as flags. Where a
// note advises an option, spell gets the field's name and the advised value, or "", and returns what to write.
// If spell is nil, options keep their names.
func (l *EdgeList) NotesIn(spell func(option, value string) string) []string {
	return l.subgraph.NotesIn(spell)
}

// ReadEdgeList reads one edge a line: SNAP text, CSV or TSV, gzipped or not, with or without a header, in UTF-8,
// UTF-16 or Windows-1252. It also reads what Neo4j's tools export, Matrix Market, DIMACS and KONECT. The weight is a
// column named weight or, without a header, a third number that is no time.
// A line may have 1 MiB, and the file 4 GiB once unpacked.
func ReadEdgeList(ctx context.Context, r io.Reader, o EdgeListOptions) (*EdgeList, error) {
	if o.CountRepeats && o.Weight != "" {
		return nil, errCountAndWeight
	}
	file, err := table.Read(ctx, r, o.forTable())
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, table.ErrTooMuch):
		return nil, fault.New(ErrTooLarge, "%w", err)
	case err != nil:
		return nil, fault.New(ErrInput, "%w", err)
	}
	return newEdgeList(ctx, file, o)
}

func (o EdgeListOptions) forTable() table.Options {
	delimiter := o.LongDelimiter
	if delimiter == "" && o.Delimiter != 0 {
		delimiter = string([]byte{o.Delimiter})
	}
	return table.Options{
		Source:    o.Source,
		Target:    o.Target,
		Weight:    o.Weight,
		NoWeights: o.NoWeights,
		Header:    o.Header,
		TwoSided:  o.TwoSided,
		Delimiter: delimiter,
		Decimal:   o.Decimal,
		MaxRows:   cmp.Or(o.MaxEdges, DefaultMaxEdges),
	}
}

// newEdgeList builds and filters the graph.
func newEdgeList(ctx context.Context, file *table.Edges, o EdgeListOptions) (*EdgeList, error) {
	if o.CountRepeats && file.Weights != nil {
		return nil, fault.New(ErrInput, "%s gives each pair a weight, but the file has weights, which add up over repeats; "+
			"add %s to count the rows", fault.CountRepeats, fault.NoWeights)
	}
	edges := edgeSet{ends: file.Ends}
	edges.weights = file.Weights
	if file.IsTarget == nil {
		file.IsTarget = targetsAmong(file.Ends, file.Vertices, len(file.Names))
	}
	loops := edges.loopsNote(file.Vertices)
	edges.renumber(file.Vertices)
	if len(edges.ends) == 0 {
		return nil, fault.New(ErrEmpty, "the file has no edge between two different nodes; write one a line, as in `Ada,Bob`")
	}
	if o.CountRepeats {
		edges.weighEachAsOne()
	}
	g, err := edges.graph(len(file.Names))
	if err != nil {
		return nil, err
	}
	if err := o.Filter.validate(g.Weighted()); err != nil {
		return nil, err
	}
	repeats := edges.repeatsNote(g, asRows)
	s := Subgraph{Graph: g, idTable: idTable{names: file.Names, columns: nameColumns{rows: edgeSet{ends: edges.ends}, isTarget: file.IsTarget}}}
	if err := s.finish(ctx, o.Filter); err != nil {
		return nil, err
	}
	if s.columns.sides() == nil || loops != nil {
		file.Notes = append(file.Notes, file.OverlapNotes...)
	}
	var tally []fault.Sentence
	if o.Source == "" && o.Target == "" {
		tally = s.tallyNote()
	}
	s.sentences = slices.Concat(file.Notes, loops, repeats, tally, s.sentences)
	return &EdgeList{Graph: s.Graph, Names: s.names, Notes: s.NotesIn(nil), Warnings: s.Warnings, subgraph: s}, nil
}
