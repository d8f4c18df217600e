package solve

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"densek/graph"
	"densek/solve/internal/bound"
	"densek/solve/internal/cutlp"
	"densek/solve/internal/search"
)

// solver is the state of one call to Densest or Profile.
type solver struct {
	Options
	lpEffort    cutlp.Effort
	lpTime      time.Duration
	budget      proofBudget
	afterCeding [][]int32 // the members of each rank after one was last ceded
}

func newSolver(o Options) *solver {
	o = o.withDefaults()
	return &solver{
		Options:  o,
		lpEffort: cutlp.Effort{Threads: o.Threads, Patience: cutlp.UsualPatience, Exact: o.Method == LP || o.CLP || o.Prove > 0},
		budget:   proofBudget{left: o.Prove, deadline: o.ProveBy},
	}
}

// solveRanks finds one community after another. With an error it returns those that it has.
func (s *solver) solveRanks(ctx context.Context, g *graph.Graph, k int) (ranks ranking, err error) {
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	inst := newInstance(g)
	ceder := &ceder{Options: s.Options, source: g, repeatsLeft: repeatsPerRank * min(s.Top, g.Nodes())}
	solveRank := s.solveRank
	if s.constrained() {
		solveRank = s.solveConstrainedRank
	}
	for {
		found, err := solveRank(ctx, inst, k, len(ranks)+1)
		if len(ranks) > 0 && ranOut(found, err) {
			return ranks, ctx.Err()
		}
		if err != nil {
			return ranks, err
		}
		ranks.add(found)
		if ctx.Err() == nil {
			ranks = s.cede(ctx, ceder, ranks)
		}
		if len(ranks) == s.Top || ctx.Err() != nil {
			return ranks, ctx.Err()
		}
		inst, err = ranks.remainder(ctx, inst)
		if err != nil {
			return ranks, err
		}
		if inst.N() < k || inst.Edges() == 0 {
			return ranks, nil
		}
	}
}

// ranOut reports whether a later rank's outcome means that no community is left under the constraints.
func ranOut(found answer, err error) bool {
	if err != nil {
		return errors.Is(err, ErrTooSmall)
	}
	return found.constrained && found.weight == 0
}

// cede returns the ranks that stand after any ceding, and keeps the others' members for their next turn.
func (s *solver) cede(ctx context.Context, c *ceder, ranks ranking) ranking {
	standing, members := c.cede(ctx, ranks, &s.budget)
	if members != nil {
		s.afterCeding = members
	}
	return standing
}

// solveRank finds and bounds one community. It fails only if there is no answer yet: when ctx ends later, the
// remaining steps return at once.
func (s *solver) solveRank(ctx context.Context, inst *instance, k, rank int) (answer, error) {
	began := time.Now()
	opened, err := s.open(ctx, inst, k, true)
	if err != nil {
		return answer{}, err
	}
	ledger := opened.ledger
	s.watch(inst, ledger, rank, "searching")
	s.search(ctx, inst, ledger, opened.starts, usualEffort)
	searchTime := inst.buildTime + time.Since(began)
	s.budget.noteSearch(searchTime)

	laterRanks := min(s.Top-rank, inst.N()/k-1)
	s.proveBriefly(ctx, inst, ledger, laterRanks)
	if s.Method == Auto && ctx.Err() == nil {
		began = time.Now()
		search.HuntClique(ctx, ledger, s.Seed)
		s.budget.noteSearch(searchTime + time.Since(began))
	}
	s.prove(ctx, inst, ledger, rank, laterRanks)
	s.breakTies(ctx, inst, ledger, nil, rank)
	return inst.answer(ledger, opened.lp), nil
}

func (s *solver) result(ranks ranking) Result {
	if len(ranks) == 0 {
		return Result{}
	}
	result := Result{LPTime: s.lpTime}
	for _, found := range ranks {
		result.Communities = append(result.Communities, found.community())
	}
	return result
}

// opening is the work on one k that comes before the search.
type opening struct {
	ledger *bound.Ledger
	starts [][]int32 // sets to search from, of any size
	lp     lpValue
}

// open solves the LP, runs the paper's algorithms that the method asks for, and applies the cheap bounds. Auto
// rounds the LP only if autoRounds is set.
//
// The paper's guarantees assume the LP's optimum. A value that is not exact stands only if the answer shows them to hold.
func (s *solver) open(ctx context.Context, inst *instance, k int, autoRounds bool) (opening, error) {
	effort := s.lpEffort
	opened, err := s.openWith(ctx, inst, k, autoRounds, effort)
	if err != nil || opened.lp.exact || float64(opened.ledger.Value()) >= s.guaranteedShare(inst, k)*opened.lp.value {
		return opened, err
	}
	effort.Exact = true
	return s.openWith(ctx, inst, k, autoRounds, effort)
}

// guaranteedShare returns the share of the optimum that the method promises.
func (s *solver) guaranteedShare(inst *instance, k int) float64 {
	peeling, rounding := paperRatios(inst.N(), inst.Edges(), k, inst.source.Weighted())
	switch {
	case s.Method == Random || s.constrained():
		return 0
	case s.Method == Peel:
		return peeling
	}
	return max(peeling, rounding)
}

func (s *solver) openWith(ctx context.Context, inst *instance, k int, autoRounds bool, effort cutlp.Effort) (opening, error) {
	began := time.Now()
	lp, err := inst.linearProgram(ctx, k, s.CLP, effort)
	s.lpTime += time.Since(began)
	if err != nil {
		return opening{}, err
	}
	starts := s.paperAnswers(inst, k, lp.X, autoRounds)
	ledger := bound.NewLedger(bound.Problem{G: inst.Peeled, K: k, Slack: inst.slack(k)}, starts...)
	ledger.Cap(lp.Bound, "lp")
	for _, prover := range inst.cheapProvers {
		if !ledger.Closed() && ctx.Err() == nil {
			prover.Tighten(ctx, ledger, bound.Effort{})
		}
	}
	starts = append(starts, cornersAround(k, lp.X)...)
	return opening{ledger: ledger, starts: starts, lp: lpValue{value: lp.Value, exact: lp.Exact}}, nil
}

// paperAnswers returns at least one set of k vertices, given the point x of the LP.
func (s *solver) paperAnswers(inst *instance, k int, x []float64, autoRounds bool) (sets [][]int32) {
	if k == 2 {
		sets = append(sets, inst.heaviestEdge())
	}
	if k == 1 || s.Method == Peel || s.Method == Auto {
		sets = append(sets, theorem21(k))
	}
	if k > 2 && (s.Method == LP || s.Method == Auto && autoRounds) {
		set, clique := algorithm3(inst.coarse.Graph, k, x)
		sets = append(sets, corollary36(inst.Graph, k, set, clique))
	}
	if s.Method == Random {
		rng := rand.New(rand.NewPCG(uint64(s.Seed), 0))
		sets = append(sets, randomizedRounding(inst.Graph, k, x, rng))
	}
	return sets
}

// cornersAround returns the vertices at 1 and those above 0, if their number is within a factor of two of k. With an
// exact x each is the best set of its own size, and keeps whole the groups that rounding would tear apart.
func cornersAround(k int, x []float64) (corners [][]int32) {
	var ones, positive []int32
	for v, share := range x {
		if share >= 1 {
			ones = append(ones, int32(v))
		}
		if share > 0 {
			positive = append(positive, int32(v))
		}
	}
	for _, set := range [][]int32{ones, positive} {
		if k/2 < len(set) && len(set) <= 2*k {
			corners = append(corners, set)
		}
	}
	return corners
}

// Efforts of the local search.
const (
	startsOnly  = 0 // one walk from each of the given starts
	usualEffort = 1
)

// search runs the local search, if the method has one.
func (s *solver) search(ctx context.Context, inst *instance, ledger *bound.Ledger, starts [][]int32, effort float64) {
	if s.Method != Auto || ledger.Closed() || ctx.Err() != nil {
		return
	}
	inst.searcherFor(s.Options).Improve(ctx, ledger, starts, effort)
}

// watch reports the ledger's figures now and whenever they change.
func (s *solver) watch(inst *instance, ledger *bound.Ledger, rank int, activity string) {
	ledger.Watch(func(value, valueBound int64) {
		s.Progress(Progress{
			Rank: rank, K: ledger.K, Stage: activity,
			Weight: inst.scale.Float(float64(value)), UpperBound: inst.scale.Bound(valueBound),
		})
	})
}
