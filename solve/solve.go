// Package solve finds the k vertices of a graph with the most weight among them, and bounds how far its answer
// can be from the optimum. Call [Densest], or [Profile] to compare many k.
//
// The problem is NP-hard. The answer starts from Billionnet and Roupin's LP rounding and from peeling, which
// together guarantee max(d, 8/(9c)) of the optimum on a graph without weights, where d is its density and
// c = n/k. A local search then improves it. Effort is counted in work and not in time, so a graph and a seed
// always give the same members, unless [Options.Prove] is set or [Options.ProveBy] cuts a proof short.
package solve

import (
	"context"
	"time"

	"densek/graph"
)

// Result is what [Densest] found.
type Result struct {
	// Communities are disjoint, the heaviest first. Each one's bound refers to the graph without those before
	// it. There are fewer than [Options.Top] if the graph runs out of vertices or edges, or no further set is
	// found that meets the constraints. With [Options.Include], the first may be lighter than the others.
	Communities []Community
	// LPTime is the time spent on the linear program.
	LPTime time.Duration
}

// Densest finds the densest k vertices of g.
//
// Constraints that provably no set meets give [ErrTooSmall]. Whether a connected set can hold given vertices or
// kinds is itself hard to decide: if none is found and none is ruled out, the error is also [ErrTooSmall], and says so.
//
// When ctx ends it returns ctx's error together with the communities found so far, which may be none. Their
// bounds are valid, but the last one's search may have been cut short.
func Densest(ctx context.Context, g *graph.Graph, k int, options Options) (Result, error) {
	if err := options.check(g, k); err != nil {
		return Result{}, err
	}
	g, err := options.weighed(ctx, g)
	if err != nil {
		return Result{}, err
	}
	s := newSolver(options)
	ranks, err := s.solveRanks(ctx, g, k)
	return s.result(ranks), err
}
