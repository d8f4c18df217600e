package search

import (
	"cmp"
	"slices"

	"densek/internal/parallel"
	"densek/solve/internal/intgraph"
)

// A tight group outside the main core shows in two ways: its members close triangles, and peeling removes them
// one after another, since each loss weakens the rest. The second also holds in bipartite graphs.

// maxSeeds is how many seeds of each kind are ranked.
const maxSeeds = 2048

// cohesion estimates, for each vertex, the mean weight between two of the neighbours it had when it was peeled.
// It samples those neighbours, to stay within O(m) on dense graphs.
func cohesion(g *intgraph.Graph, threads int) []float32 {
	const sample, block = 10, 512
	n := g.N()
	earlier := make([]int32, n)
	for v := range int32(n) {
		neighbors, _ := g.ArcsBelow(v, v)
		earlier[v] = int32(len(neighbors))
	}
	mean := make([]float32, n)
	marks := make([][]uint8, threads)
	parallel.For(threads, (n+block-1)/block, func(thread, task int) {
		if marks[thread] == nil {
			marks[thread] = make([]uint8, n)
		}
		mark := marks[thread]
		for v := task * block; v < min(n, (task+1)*block); v++ {
			around := g.Neighbors(int32(v))[:earlier[v]]
			for _, u := range around {
				mark[u] = 1
			}
			var weight, pairs int64
			for i := len(around) - 1; i > 0; i -= 1 + len(around)/sample {
				neighbors, weights := g.Arcs(around[i])
				for j, u := range neighbors[:earlier[around[i]]] {
					weight += int64(mark[u]) * weights[j]
				}
				pairs += int64(i)
			}
			for _, u := range around {
				mark[u] = 0
			}
			mean[v] = float32(weight) / float32(max(pairs, 1))
		}
	})
	return mean
}

// richNeighbourhoods ranks the vertices of g by the weight to expect from k-1 of their earlier neighbours.
func richNeighbourhoods(g *intgraph.Graph, mean []float32, k int) []int32 {
	scores := make([]int64, g.N())
	for v := range int32(g.N()) {
		around, _ := g.ArcsBelow(v, v)
		size := float64(min(len(around), k-1))
		scores[v] = int64(min(float64(mean[v])*size*size*8, 1<<62))
	}
	return ranked(scores)
}

// heavyRuns ranks the runs of `length` consecutive vertices by their weight, and returns where they begin.
// Of each stretch of that length only the best beginning competes.
func heavyRuns(g *intgraph.Graph, length int) []int32 {
	n := g.N()
	weight := make([]int64, n+1)
	for v := range int32(n) {
		neighbors, weights := g.ArcsBelow(v, v)
		first := max(0, int(v)-length+1)
		for i := len(neighbors) - 1; i >= 0 && int(neighbors[i]) >= first; i-- {
			weight[first] += weights[i]
			weight[neighbors[i]+1] -= weights[i]
		}
	}
	for v := range n {
		weight[v+1] += weight[v]
	}
	var beginnings []int32
	var scores []int64
	for from := 0; from < n; from += length {
		stretch := weight[from:min(n, from+length)]
		most := slices.Max(stretch)
		beginnings, scores = append(beginnings, int32(from+slices.Index(stretch, most))), append(scores, most)
	}
	return intgraph.Map(ranked(scores), beginnings)
}

// ranked returns the indices of the largest positive scores, the largest first.
func ranked(scores []int64) (indices []int32) {
	atLeast := int64(1)
	if len(scores) > maxSeeds {
		atLeast = max(1, intgraph.NthLargest(slices.Clone(scores), maxSeeds))
	}
	for i, score := range scores {
		if score >= atLeast {
			indices = append(indices, int32(i))
		}
	}
	slices.SortFunc(indices, func(a, b int32) int { return cmp.Or(cmp.Compare(scores[b], scores[a]), cmp.Compare(a, b)) })
	return indices[:min(len(indices), maxSeeds)]
}
