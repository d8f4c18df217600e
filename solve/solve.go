// Package solve finds the k vertices of a graph with the most weight among them, and bounds how far its answer
// can be from the optimum. Call [Densest], or [Profile] to compare many k.
//
// The problem is NP-hard. The answer starts from Billionnet and Roupin's LP rounding and from peeling, which
// together guarantee max(d, 8/(9c)) of the optimum on a graph without weights, where d is its density and
// c = n/k. A local search then improves it. Effort is counted in work and not in time, so a graph and a seed
// always give the same members, unless [Options.Prove] is set.
package solve

import (
	"context"
	"time"

	"densek/graph"
	"densek/solve/internal/bound"
)

// Result is what [Densest] found.
type Result struct {
	// Communities are disjoint, the heaviest first. Each one's bound refers to the graph without those before
	// it. There are fewer than [Options.Top] if the graph runs out of vertices or edges.
	Communities []Community
	// LPTime is the time spent on the linear program.
	LPTime time.Duration
}

// Densest finds the densest k vertices of g. When ctx ends it returns ctx's error and no result.
func Densest(ctx context.Context, g *graph.Graph, k int, options Options) (Result, error) {
	if err := options.check(g, k); err != nil {
		return Result{}, err
	}
	s := &solver{Options: options.withDefaults()}
	s.proveLeft = s.Prove
	current := newStage(g)

	// A later community can turn out heavier than an earlier one. It then takes that place, as a head start.
	type found struct {
		stage  *stage
		ledger *bound.Ledger
		lp     float64
	}
	var ranks []found
	for {
		ledger, lp, err := s.solveRank(ctx, current, k, len(ranks)+1)
		if err != nil {
			return Result{}, err
		}
		ranks = append(ranks, found{current, ledger, lp})
		for last := len(ranks) - 1; last > 0 && ranks[last].ledger.Lower() > ranks[last-1].ledger.Lower(); last-- {
			heavier := ranks[last].stage.originals(ranks[last].ledger.Best())
			ranks[last-1].ledger.Offer(ranks[last-1].stage.locals(heavier))
			ranks = ranks[:last]
		}
		if len(ranks) == s.Top {
			break
		}
		last := ranks[len(ranks)-1]
		if current = last.stage.without(last.ledger.Best()); current.N() < k || current.Edges() == 0 {
			break
		}
	}
	result := Result{LPTime: s.lpTime}
	for _, rank := range ranks {
		result.Communities = append(result.Communities, rank.stage.community(rank.ledger, rank.lp))
	}
	return result, nil
}
