package solve

import (
	"context"
	"slices"

	"densek/solve/internal/bound"
	"densek/solve/internal/bound/exhaustive"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/rules"
	"densek/solve/internal/search"
)

// What is spent on a tie that has no padding: a share of the usual search, and about nanoseconds of exhaustive search.
const (
	unpaddingEffort = 0.02
	unpaddingWork   = 10e6
)

// breakTies chooses among sets of the answer's weight. A later step overrules an earlier one. The rules are nil
// without constraints.
func (s *solver) breakTies(ctx context.Context, inst *instance, ledger *bound.Ledger, r *rules.Rules, rank int) {
	if s.Method == Auto && rank < s.Top {
		ledger.OfferOrTie(spareForLater(inst.Graph, ledger))
	}
	if s.Method == Auto && rank > 1 {
		s.avoidPadding(ctx, inst, ledger, r)
	}
	s.favorPrevious(inst, ledger, rank)
	if rank <= len(s.afterCeding) {
		ledger.OfferOrTie(inst.locals(s.afterCeding[rank-1]))
	}
}

// spareForLater exchanges members for outsiders of lower degree wherever the weight stays the same, which leaves the
// later ranks more edges.
func spareForLater(g *intgraph.Graph, ledger *bound.Ledger) []int32 {
	s := newSwapper(g, slices.Clone(ledger.Best()), ledger.Feasible)
	degrees := make([]int64, len(s.set))
	for place, v := range s.set {
		degrees[place] = g.Degree(v)
	}
	for _, entering := range s.contenders() {
		best := -1
		highest := g.Degree(entering)
		for place, degree := range degrees {
			if degree > highest && s.ties(place, entering) && !s.pads(place, entering) {
				best = place
				highest = degree
			}
		}
		if best >= 0 {
			s.swap(best, entering)
			degrees[best] = g.Degree(entering)
		}
	}
	return s.set
}

// avoidPadding looks for a tie in which every member has an edge, if the answer has a member without one.
func (s *solver) avoidPadding(ctx context.Context, inst *instance, ledger *bound.Ledger, r *rules.Rules) {
	if ledger.Value() == 0 || !isPadded(inst.Graph, ledger.Best()) || ctx.Err() != nil {
		return
	}
	if r == nil {
		r = rules.Free(inst.N(), ledger.K)
	}
	problem := ledger.Problem
	problem.Feasible = func(set []int32) bool { return r.Allows(set) && !isPadded(inst.Graph, set) }
	tie := bound.NewLedger(problem)
	tie.CapValue(ledger.Value(), "") // No true bound: it ends both searches at the first tie.

	connected := *r
	connected.Links = inst.Graph
	search.NewConstrained(inst.Peeled, &connected, s.Threads, s.Seed).Improve(ctx, tie, [][]int32{ledger.Best()}, unpaddingEffort)
	exhaustive.Search{Rules: r, AtLeast: ledger.Value()}.Run(ctx, tie, unpaddingWork)
	ledger.OfferOrTie(tie.Best())
}

func isPadded(g *intgraph.Graph, set []int32) bool {
	in := g.Mask(set)
	return slices.ContainsFunc(set, func(v int32) bool { return g.WeightTo(v, in) == 0 })
}

// favorPrevious lets the earlier members of this rank win ties. They are no start for the search: it could
// climb from them to a new answer on a graph that has not changed.
func (s *solver) favorPrevious(inst *instance, ledger *bound.Ledger, rank int) {
	if rank > len(s.Previous) {
		return
	}
	var originals []int32
	for _, v := range s.Previous[rank-1] {
		if 0 <= v && v < inst.source.Nodes() {
			originals = append(originals, int32(v))
		}
	}
	previous := inst.locals(originals)
	if len(previous) == ledger.K && (ledger.Feasible == nil || ledger.Feasible(previous)) {
		weight := inst.WeightOf(previous)
		// Only Auto may keep a heavier earlier answer; the other methods are asked for by name.
		if weight == ledger.Value() || weight > ledger.Value() && s.Method == Auto {
			ledger.OfferOrTie(previous)
			return
		}
	}
	if len(previous) > 0 {
		ledger.OfferOrTie(swapBack(inst.Graph, ledger, previous))
	}
}

// swapBack exchanges newcomers for previous members wherever the weight stays the same.
func swapBack(g *intgraph.Graph, ledger *bound.Ledger, previous []int32) []int32 {
	s := newSwapper(g, slices.Clone(ledger.Best()), ledger.Feasible)
	wasMember := g.Mask(previous)
	for swapped := true; swapped; {
		swapped = false
		for _, returning := range previous {
			for place := 0; place < len(s.set) && !s.isMember[returning]; place++ {
				if !wasMember[s.set[place]] && s.ties(place, returning) {
					s.swap(place, returning)
					swapped = true
				}
			}
		}
	}
	return s.set
}
