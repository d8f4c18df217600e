package solve

import (
	"context"
	"slices"
	"time"

	"densek/internal/fault"
	"densek/solve/internal/bound"
	"densek/solve/internal/bound/exhaustive"
	"densek/solve/internal/bound/semidefinite"
	"densek/solve/internal/cutlp"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/rules"
	"densek/solve/internal/search"
)

const (
	// constrainedEffort is that of the search under rules. It starts from the free answer, and its work takes about twice
	// as long as the free search's.
	constrainedEffort = 0.15
	// guideEffort is that of a free search whose answer will probably be no more than such a start.
	guideEffort = 0.3
	// exhaustiveWork, in about nanoseconds, is what the exhaustive search gets without Options.Prove.
	exhaustiveWork = 40e6
	// exhaustiveTimeShare is its first turn in a timed proof. It ends soon or not at all.
	exhaustiveTimeShare = 0.25
)

// constrainedRank is the work on one community under constraints. The free problem on the same vertices is solved
// beside it: its bounds hold here too, and its answer is often feasible, or a good start.
type constrainedRank struct {
	*solver
	inst     *instance
	rules    *rules.Rules
	searcher *search.Searcher
	ledger   *bound.Ledger
	free     *bound.Ledger
	lp       lpValue
	settled  bool // the exhaustive search was complete
}

// solveConstrainedRank is [solver.solveRank] under constraints.
func (s *solver) solveConstrainedRank(ctx context.Context, whole *instance, k, rank int) (answer, error) {
	began := time.Now()
	inst, r, err := s.restrict(whole, k, rank)
	if err != nil {
		return answer{}, err
	}
	c := &constrainedRank{
		solver: s, inst: inst, rules: r,
		searcher: search.NewConstrained(inst.Peeled, r, s.Threads, s.Seed),
		ledger:   bound.NewLedger(bound.Problem{G: inst.Peeled, K: k, Feasible: r.Allows}),
	}
	s.watch(inst, c.ledger, rank, "searching")
	if err := c.find(ctx); err != nil {
		return answer{}, err
	}
	s.budget.noteSearch(whole.buildTime + time.Since(began))

	laterRanks := min(s.Top-rank, whole.N()/k-1)
	c.boundBriefly(ctx, laterRanks)
	c.boundInTime(ctx, rank, laterRanks)
	if c.ledger.Best() == nil {
		return answer{}, c.whyNone(ctx)
	}
	s.breakTies(ctx, inst, c.ledger, r, rank)

	found := inst.answer(c.ledger, c.lp)
	found.numbering = whole.original
	found.constrained = true
	found.pinned = len(r.Required) > 0
	return found, nil
}

func (c *constrainedRank) whyNone(ctx context.Context) error {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case c.settled:
		return fault.New(ErrTooSmall, "no %d connected nodes meet the other constraints, as a complete search shows; "+
			"change k, drop a constraint, or allow separate parts", c.ledger.K)
	}
	return fault.New(ErrTooSmall, "the search found no %d connected nodes that meet the other constraints, but could not rule them "+
		"out; give it more time with %s, raise k, or drop a constraint", c.ledger.K, fault.Prove)
}

// find solves the LPs and searches.
func (c *constrainedRank) find(ctx context.Context) error {
	opened, err := c.open(ctx, c.inst, c.ledger.K, true)
	if err != nil {
		return err
	}
	c.free = opened.ledger
	c.lp = opened.lp
	c.learnFromFree()
	c.searchFrom(ctx, opened.starts, startsOnly)
	starts := c.solvePricedLP(ctx)
	c.searchFree(ctx, opened.starts, startsOnly)
	if c.freeIsHeavier() {
		c.searchFree(ctx, opened.starts, guideEffort)
		c.searchFrom(ctx, append(starts, c.free.Best(), c.ledger.Best()), constrainedEffort)
		if c.freeIsHeavier() {
			return nil
		}
	}
	// The constraints seem to cost nothing, so the faster free search has the most to offer.
	c.searchFree(ctx, append(opened.starts, c.ledger.Best()), usualEffort)
	if c.freeIsHeavier() {
		c.searchFrom(ctx, [][]int32{c.free.Best(), c.ledger.Best()}, constrainedEffort)
	}
	return nil
}

func (c *constrainedRank) searchFree(ctx context.Context, starts [][]int32, effort float64) {
	if !c.ledger.Proven() {
		c.search(ctx, c.inst, c.free, starts, effort)
		c.learnFromFree()
	}
}

func (c *constrainedRank) freeIsHeavier() bool { return c.free.Value() > c.ledger.Value() }

func (c *constrainedRank) searchFrom(ctx context.Context, starts [][]int32, effort float64) {
	if !c.ledger.Proven() && ctx.Err() == nil {
		c.searcher.Improve(ctx, c.ledger, starts, effort)
	}
	c.ledger.Slack = c.inst.slackAt(c.ledger.K, max(c.ledger.Value(), 0))
}

// learnFromFree lets the two problems share their answers, and takes over the free bound.
func (c *constrainedRank) learnFromFree() {
	c.ledger.Offer(c.free.Best())
	c.free.Offer(c.ledger.Best())
	c.ledger.CapValue(c.free.ValueBound(), c.free.Reason())
}

// solvePricedLP bounds by the LP with required vertices and kinds, and returns a start if it suggests one.
func (c *constrainedRank) solvePricedLP(ctx context.Context) (starts [][]int32) {
	if len(c.rules.Required) == 0 && len(c.rules.Sizes) == 1 {
		return nil
	}
	began := time.Now()
	lp, err := cutlp.SolveUnder(ctx, c.inst.coarse, c.rules, c.lpEffort)
	c.lpTime += time.Since(began)
	c.lp.exact = lp.Exact
	if err != nil {
		return nil // ctx has ended, which the caller will see.
	}
	c.lp.value = min(c.lp.value, lp.Value*float64(c.inst.coarseUnit))
	c.ledger.CapValue(lp.Bound*c.inst.coarseUnit, "lp")
	if len(lp.Set) > 2*c.ledger.K {
		return nil
	}
	return [][]int32{lp.Set}
}

// boundBriefly spends a small, fixed amount of work on the costly bounds.
func (c *constrainedRank) boundBriefly(ctx context.Context, laterRanks int) {
	proofCtx, cancel := c.budget.limit(ctx, laterRanks)
	defer cancel()
	effort := bound.Effort{Work: relaxationWork, Threads: c.Threads}
	searchWork := int64(exhaustiveWork)
	if c.inst.N() <= smallGraph {
		effort.Work = smallGraphWork
		searchWork = smallGraphWork
	}
	if c.ledger.Best() == nil {
		// This is then the search for an answer, which a deadline for proofs does not shorten.
		c.searchExhaustively(ctx, searchWork)
	} else {
		c.searchExhaustively(proofCtx, searchWork)
	}
	c.relax(proofCtx, effort, func() { c.applyCostlyBounds(proofCtx, c.inst, c.free) })
	if !c.ledger.Proven() && !c.freeIsHeavier() && ctx.Err() == nil {
		search.HuntClique(ctx, c.free, c.Seed)
		c.learnFromFree()
	}
}

// boundInTime spends this rank's share of Options.Prove.
func (c *constrainedRank) boundInTime(ctx context.Context, rank, laterRanks int) {
	began := time.Now()
	allowed := c.budget.share(began, laterRanks)
	if allowed == 0 || c.ledger.Proven() || c.settled || ctx.Err() != nil {
		return
	}
	c.watch(c.inst, c.ledger, rank, "proving")
	ctx, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	during(ctx, searchTimeShare, allowed, func(ctx context.Context) {
		c.searchFrom(ctx, [][]int32{c.ledger.Best()}, searchEffort)
	})
	during(ctx, exhaustiveTimeShare, allowed, func(ctx context.Context) { c.searchExhaustively(ctx, 0) })
	c.relax(ctx, bound.Effort{Threads: c.Threads}, func() {
		if c.freeIsHeavier() {
			// It cannot prove the answer, so it leaves the exhaustive search half of the time.
			c.proveWithin(ctx, c.inst, c.free, (allowed-time.Since(began))/2)
		} else {
			c.proveWithin(ctx, c.inst, c.free, allowed)
		}
	})
	c.searchExhaustively(ctx, 0)
	c.budget.left -= time.Since(began)
}

func (c *constrainedRank) searchExhaustively(ctx context.Context, work int64) {
	if !c.settled && !c.ledger.Proven() && ctx.Err() == nil {
		c.settled = exhaustive.Search{Rules: c.rules}.Run(ctx, c.ledger, work)
	}
}

// relax bounds the problem without its kinds and connectedness. It leaves out the required vertices too, by calling
// boundFree, where they are not known to cost any weight.
func (c *constrainedRank) relax(ctx context.Context, effort bound.Effort, boundFree func()) {
	if c.ledger.Best() == nil || c.ledger.Proven() || ctx.Err() != nil {
		return
	}
	c.learnFromFree()
	switch {
	case len(c.rules.Required) > 0 && c.freeIsHeavier():
		c.relaxAroundRequired(ctx, effort)
	case c.free.Value() < c.ledger.ValueBound():
		boundFree()
		c.learnFromFree()
	}
}

// relaxAroundRequired applies the semidefinite bound to the choice of the other members, each of which earns its
// weight to the required vertices as a profit.
func (c *constrainedRank) relaxAroundRequired(ctx context.Context, effort bound.Effort) {
	required := c.rules.Required
	others := c.inst.Except(intgraph.First(c.inst.N()), required)
	rest := intgraph.Peel(c.inst.Induced(others))
	inInstance := intgraph.Map(rest.Source, others)
	isRequired := c.inst.Mask(required)
	inBest := c.inst.Mask(c.ledger.Best())
	profits := make([]int64, rest.N())
	var best []int32
	for v, instanceVertex := range inInstance {
		profits[v] = c.inst.WeightTo(instanceVertex, isRequired)
		if inBest[instanceVertex] {
			best = append(best, int32(v))
		}
	}
	if len(best) == 0 || rest.Total() == 0 {
		return // The exhaustive search's first bound is exact.
	}
	base := c.inst.WeightOf(required)
	reduced := bound.NewLedger(bound.Problem{G: rest, K: len(best), Profits: profits, Slack: c.ledger.Slack}, best)
	// This limit holds only for feasible sets, but so need the result. It spares work that could not get below it.
	reduced.CapValue(c.ledger.ValueBound()-base, c.ledger.Reason())
	semidefinite.Relaxation{CountProfits: true}.Tighten(ctx, reduced, effort)
	c.ledger.Offer(slices.Concat(required, intgraph.Map(reduced.Best(), inInstance)))
	c.ledger.CapValue(base+reduced.ValueBound(), reduced.Reason())
}
