package graph

import (
	"iter"
	"slices"
)

// FromPairs builds a graph without weights on n vertices, as [New] does, from pairs that are never all in memory. It
// goes through them twice, and must get the same both times. It panics if an end is no vertex.
func FromPairs(n int, pairs iter.Seq2[int32, int32]) *Graph {
	g := withRepeats(n, pairs)
	g.mergeRepeats()
	return g
}

// CountPairs is [FromPairs] with weights: each edge weighs as much as its pair is listed, in either order.
func CountPairs(n int, pairs iter.Seq2[int32, int32]) *Graph {
	g := withRepeats(n, pairs)
	g.weights = slices.Repeat([]float64{1}, len(g.to))
	g.mergeRepeats()
	return g
}

// withRepeats gives each pair both of its arcs, in sorted lists.
func withRepeats(n int, pairs iter.Seq2[int32, int32]) *Graph {
	sorter := newArcSorter(n)
	for u, v := range pairs {
		if u != v {
			sorter.count(u, 1)
			sorter.count(v, 1)
		}
	}
	sorter.allocate(false)
	for u, v := range pairs {
		if u != v {
			sorter.place(u, v, 0)
			sorter.place(v, u, 0)
		}
	}
	g := sorter.graph()
	for v := range n {
		slices.Sort(g.Neighbors(v))
	}
	return g
}
