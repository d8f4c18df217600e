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
	weights, weightsAt := g.countRepeats()
	g.mergeRepeats()
	g.weights, g.weightsAt = weights, weightsAt
	return g
}

// countRepeats gives the length of each run in the sorted lists. Most lists tend to have no repeats. They share one
// row of ones, which saves two thirds of the graph's memory.
func (g *Graph) countRepeats() (counts []float64, countsAt []int) {
	longest := 0
	for v := range g.Nodes() {
		longest = max(longest, len(g.Neighbors(v)))
	}
	counts = slices.Repeat([]float64{1}, longest)
	countsAt = make([]int, g.Nodes())
	for v := range g.Nodes() {
		first := len(counts)
		list := g.Neighbors(v)
		for i, u := range list {
			if i == 0 || u != list[i-1] {
				counts = append(counts, 0)
			}
			counts[len(counts)-1]++
		}
		if hasRepeats := len(counts)-first < len(list); hasRepeats {
			countsAt[v] = first
		} else {
			counts = counts[:first]
		}
	}
	return counts, countsAt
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
