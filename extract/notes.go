package extract

import (
	"strconv"

	"densek/graph"
	"densek/internal/fault"
	"densek/internal/words"
)

// NotesIn returns sentences for the user on what the graph lacks of the query's result: loops, repeats, columns, and
// what the filter left out. spell is as for [EdgeList.NotesIn].
func (s *Subgraph) NotesIn(spell func(option, value string) string) []string {
	var notes []string
	for _, sentence := range s.sentences {
		if spell == nil {
			notes = append(notes, sentence.String())
		} else {
			notes = append(notes, sentence.In(spell))
		}
	}
	return notes
}

// loopsNote is for edges that are about to be renumbered. It counts nodes, since a query can list a loop many times.
func (s *edgeSet) loopsNote(newNumbers []int32) []fault.Sentence {
	looped := map[int32]bool{}
	for _, ends := range s.ends {
		if ends[0] == ends[1] && ends[0] != none && newNumbers[ends[0]] != none {
			looped[ends[0]] = true
		}
	}
	if len(looped) == 0 {
		return nil
	}
	return []fault.Sentence{
		fault.Say("Loops, which join a node to itself, are left out at %s.", words.Plural(len(looped), "node")),
	}
}

// columnNotes points out the columns that may not have been read as they were meant.
func (c *collector) columnNotes(shape shape) []fault.Sentence {
	var notes []fault.Sentence
	for _, col := range c.columnsButWeight() {
		if col != shape.from && col != shape.to && col.holdsOnly(scalarNumber) {
			notes = append(notes, fault.Say("The column %q is not read as the weight; pass %s to use it.",
				col.name, fault.Weight.With(strconv.Quote(col.name))))
		}
	}
	if shape.edges != fromNamePairs || c.hasNamedEnds() {
		return notes
	}
	text, number := shape.from, shape.to
	if text.holdsOnly(scalarNumber) {
		text, number = number, text
	}
	if text.holdsOnly(scalarText) && number.holdsOnly(scalarNumber) {
		notes = append(notes, fault.Say("The columns %q and %q are read as the two ends of each edge, though one is text and the "+
			"other a number. If that is a count or an amount, return both ends and then the number AS weight; if not, name "+
			"the columns source and target.", shape.from.name, shape.to.name))
	}
	return notes
}

func (r roles) overriddenNote() []fault.Sentence {
	if r.overridden == "" {
		return nil
	}
	return []fault.Sentence{fault.Say("The column %q is not used, since %s gives the weights.", r.overridden, fault.Weight)}
}

// tallyNote points out a file that looks like a table of counts. A file's cells have no types, and ids are often
// numbers, so it asks for more than a query does: that no name of the other column has two different numbers.
func (s *Subgraph) tallyNote() []fault.Sentence {
	sides := s.columns.sides()
	if sides == nil || s.Graph.Edges() < minTallyRows {
		return nil
	}
	if !isTally(s.Graph, s.names, sides, true) && !isTally(s.Graph, s.names, sides, false) {
		return nil
	}
	return []fault.Sentence{fault.Say("One column has names and the other one number for each, like a table of counts. They are "+
		"read as the two ends of each edge; %s and %s choose others, or confirm these.", fault.Source, fault.Target)}
}

// minTallyRows keeps a row or two from looking like a table of counts by chance.
const minTallyRows = 3

func isTally(g *graph.Graph, names []string, sides []bool, numberSide bool) bool {
	for v, name := range names {
		_, err := strconv.ParseFloat(name, 64)
		isNumber := err == nil
		if isNumber != (sides[v] == numberSide) || (!isNumber && len(g.Neighbors(v)) > 1) {
			return false
		}
	}
	return true
}
