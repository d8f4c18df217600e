package extract

import (
	"slices"

	"densek/graph"
	"densek/internal/fault"
	"densek/internal/words"
)

// Without weights a pair counts once, however many relationships or rows join it. The rest are repeats.

var errCountAndWeight = fault.New(ErrInput, "%s and %s each give a pair its weight; leave out one of them",
	fault.CountRepeats, fault.Weight)

// weighEachAsOne makes the weight of a pair the number of its edges. Those with the same key still count once.
func (s *edgeSet) weighEachAsOne() {
	s.weightList = weightList{weights: slices.Repeat([]float64{1}, len(s.ends))}
}

// multiplicity says how often an edgeSet lists one relationship.
type multiplicity uint8

const (
	// anyNumberOfTimes needs the keys to tell relationships apart.
	anyNumberOfTimes multiplicity = iota
	exactlyOnce
	// oncePerDirection lists all the relationships of a pair from one end, or from both.
	oncePerDirection
	// asRows lists no relationships. A row and its reverse are one edge, and no repeat.
	asRows
)

// repeatsNote says how many edges were merged in the graph that was built from them, if any were.
func (s *edgeSet) repeatsNote(g *graph.Graph, listed multiplicity) []fault.Sentence {
	if g.Weighted() || len(s.ends) == g.Edges() {
		return nil
	}
	distinct := s.countDistinct(g.Nodes(), listed)
	if distinct == g.Edges() {
		return nil
	}
	merged := words.Plural(distinct, "relationship")
	if listed == asRows {
		merged = words.Plural(len(s.ends), "row")
	}
	return []fault.Sentence{fault.Say("%s became %s, since a pair counts once; %s weighs each pair by their number.",
		merged, words.Plural(g.Edges(), "edge"), fault.CountRepeats)}
}

func (s *edgeSet) countDistinct(n int, listed multiplicity) int {
	switch listed {
	case exactlyOnce:
		return len(s.ends)
	case anyNumberOfTimes:
		keys := slices.Clone(s.keys)
		slices.Sort(keys)
		return len(slices.Compact(keys))
	}
	return countInBusierDirection(n, s.ends)
}

// countInBusierDirection adds up, over the pairs, the edges in the direction that has more of them. It takes O(n + m).
func countInBusierDirection(n int, edges [][2]int32) int {
	// A counting sort groups the edges by their lower end. An arc is twice the higher end, plus 1 if it leads down.
	next := make([]int, n+1)
	for _, e := range edges {
		next[min(e[0], e[1])+1]++
	}
	for v := range n {
		next[v+1] += next[v]
	}
	arcs := make([]uint32, len(edges))
	for _, e := range edges {
		lower := min(e[0], e[1])
		arc := 2 * uint32(max(e[0], e[1]))
		if e[0] != lower {
			arc++
		}
		arcs[next[lower]] = arc
		next[lower]++
	}

	total := 0
	seen := make([]int32, 2*n) // by arc, within one group
	first := 0
	for _, end := range next[:n] {
		for _, arc := range arcs[first:end] {
			seen[arc]++
			if reverse := arc ^ 1; seen[arc] > seen[reverse] {
				total++
			}
		}
		for _, arc := range arcs[first:end] {
			seen[arc] = 0
		}
		first = end
	}
	return total
}
