// Package graph holds an immutable undirected graph on the vertices 0..n-1, as sorted adjacency arrays.
// Build one with [New].
package graph

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// maxTotalWeight leaves room for sums that count each edge from both ends, and for their rounding.
const maxTotalWeight = math.MaxFloat64 / 4

// Graph is a simple undirected graph, with or without weights. It is safe for concurrent use.
type Graph struct {
	start   []int // the neighbours of v are to[start[v]:start[v+1]]
	to      []int32
	weights []float64 // nil without weights
	// Those of v's edges begin at weightsAt[v], so that vertices can share theirs. If it is nil, they begin at start[v].
	weightsAt []int
}

// New builds a graph on n vertices in O(n + m). Direction is ignored and loops are dropped.
//
// With nil weights a repeated pair counts once. Otherwise weights[i] belongs to edges[i], must be finite and
// not negative, and adds up over a pair. The order of the edges does not affect the result, rounding included.
func New(n int, edges [][2]int32, weights []float64) (*Graph, error) {
	if err := validate(n, edges, weights); err != nil {
		return nil, err
	}
	g := towardsLower(n, edges, weights).transposed()
	g.mergeRepeats()
	return g.symmetric(), nil
}

// Nodes returns the number of vertices.
func (g *Graph) Nodes() int { return len(g.start) - 1 }

// Edges returns the number of adjacent pairs.
func (g *Graph) Edges() int { return len(g.to) / 2 }

// Weighted reports whether the graph was built with weights.
func (g *Graph) Weighted() bool { return g.weights != nil }

// Neighbors returns the neighbours of v in increasing order. The caller must not change them.
func (g *Graph) Neighbors(v int) []int32 { return slices.Clip(g.to[g.start[v]:g.start[v+1]]) }

// FirstArc is the place of v's first neighbour, if all lists stood in a row. It indexes the caller's own data by arc.
func (g *Graph) FirstArc(v int) int { return g.start[v] }

// Weights returns the weights of the edges to [Graph.Neighbors], or nil for a graph without weights.
// The caller must not change them.
func (g *Graph) Weights(v int) []float64 {
	if g.weights == nil {
		return nil
	}
	first := g.start[v]
	if g.weightsAt != nil {
		first = g.weightsAt[v]
	}
	return slices.Clip(g.weights[first : first+g.start[v+1]-g.start[v]])
}

// Filter returns the graph on the same vertices with only the edges that keep accepts, in O(n + m). It asks twice about
// each edge, with u < v, and with the weight 1 in a graph without weights; the answers must agree.
func (g *Graph) Filter(keep func(u, v int32, weight float64) bool) *Graph {
	kept := &Graph{start: make([]int, len(g.start)), to: make([]int32, 0, len(g.to))}
	if g.Weighted() {
		kept.weights = make([]float64, 0, len(g.to))
	}
	for v := range int32(g.Nodes()) {
		weights := g.Weights(int(v))
		for i, u := range g.Neighbors(int(v)) {
			if keep(min(u, v), max(u, v), weightAt(weights, i)) {
				kept.to = append(kept.to, u)
				if g.Weighted() {
					kept.weights = append(kept.weights, weights[i])
				}
			}
		}
		kept.start[v+1] = len(kept.to)
	}
	return kept
}

func validate(n int, edges [][2]int32, weights []float64) error {
	if n < 0 || n > math.MaxInt32 {
		return fmt.Errorf("a graph has 0 to %d vertices, not %d", math.MaxInt32, n)
	}
	if weights != nil && len(weights) != len(edges) {
		return fmt.Errorf("%d weights for %d edges; give one for each, or nil", len(weights), len(edges))
	}
	for _, e := range edges {
		if min(e[0], e[1]) < 0 || int(max(e[0], e[1])) >= n {
			return fmt.Errorf("edge %v has an end outside 0..%d", e, n-1)
		}
	}
	total := 0.0
	for i, w := range weights {
		if w < 0 || math.IsNaN(w) || math.IsInf(w, 1) {
			return fmt.Errorf("edge %v has weight %v; weights must be finite and not negative", edges[i], w)
		}
		total += w
	}
	if total > maxTotalWeight {
		return errors.New("the weights add up to more than a float can hold; divide them all by a constant")
	}
	return nil
}
