package surprise

import (
	"context"
	"math"
	"slices"
)

// checkEvery is how many vertices are handled between looks at the context.
const checkEvery = 1024

// levelGrowth is the least factor between two levels of peeling. The climbs that follow make up for so small an error.
const levelGrowth = 1.02

// weightedArcs gives a vertex's neighbours, and at least as many weights.
type weightedArcs func(v int32) (neighbors []int32, weights []uint16)

// peel repeatedly removes an open vertex whose edges have about the least weight together, and lists the last first.
// It removes all vertices up to a level, and then raises the level, which is far quicker than a heap and needs no copy
// of the graph. It also returns how many went at the last level.
func (s *Searcher) peel(ctx context.Context, open func(v int32) bool, arcs weightedArcs) (order []int32, innermost int) {
	clear(s.climbers) // They and the peel need not take up memory at the same time.
	left, weights := s.weightsAmong(open, arcs)
	order = make([]int32, 0, len(left))
	level := int64(0)
	for len(left) > 0 {
		innermost = len(left)
		next := len(order)
		for _, v := range left {
			if weights[v] <= level {
				order = append(order, v)
			}
		}
		for ; next < len(order); next++ {
			if next%checkEvery == 0 && ctx.Err() != nil {
				return nil, 0
			}
			neighbors, arcWeights := arcs(order[next])
			for i, u := range neighbors {
				if weights[u] <= level {
					continue
				}
				weights[u] -= int64(arcWeights[i])
				if weights[u] <= level {
					order = append(order, u)
				}
			}
		}
		left = slices.DeleteFunc(left, func(v int32) bool { return weights[v] <= level })
		lightest := int64(math.MaxInt64)
		for _, v := range left {
			lightest = min(lightest, weights[v])
		}
		level = max(lightest, int64(levelGrowth*float64(level)))
	}
	slices.Reverse(order)
	return order, innermost
}

// weightsAmong returns the open vertices, and for each the weight of its edges to the others.
func (s *Searcher) weightsAmong(open func(v int32) bool, arcs weightedArcs) (vertices []int32, weights []int64) {
	isOpen := make([]bool, s.graph.Nodes())
	vertices = make([]int32, 0, len(isOpen))
	for v := range int32(len(isOpen)) {
		if open(v) {
			isOpen[v] = true
			vertices = append(vertices, v)
		}
	}
	weights = make([]int64, s.graph.Nodes())
	for _, v := range vertices {
		neighbors, arcWeights := arcs(v)
		for i, u := range neighbors {
			if isOpen[u] {
				weights[v] += int64(arcWeights[i])
			}
		}
	}
	return vertices, weights
}

// Cores returns the connected parts of the innermost core, by degree, of the vertices that are in none of some groups.
func (s *Searcher) Cores(ctx context.Context, groups []Group) [][]int32 {
	grouped := make([]bool, s.graph.Nodes())
	for _, g := range groups {
		for _, v := range g.Members {
			grouped[v] = true
		}
	}
	ones := slices.Repeat([]uint16{1}, s.graph.Nodes())
	byDegree := func(v int32) ([]int32, []uint16) { return s.graph.Neighbors(int(v)), ones }
	order, innermost := s.peel(ctx, func(v int32) bool { return !grouped[v] }, byDegree)
	return s.climber(0).parts(order[:innermost])
}
