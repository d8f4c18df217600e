package solve

import (
	"context"
	"slices"

	"densek/graph"
	"densek/internal/fault"
	"densek/solve/internal/bound"
)

// profileEffort is the search effort of a whole profile, in single solves. Neighbouring sizes have similar
// answers, so each can start from the last.
const profileEffort = 1.4

// fewSizes is the most sizes for which Auto also rounds the LP at each, which takes a pass over the graph.
const fewSizes = 4

// Profile returns the densest community for each k, in increasing order and without repeats. It costs a few
// calls to [Densest], however many k there are, and its answers and bounds can be a little weaker.
// Options.Top, Prove, ProveBy and Previous do not apply, and constraints are refused.
// When ctx ends it returns ctx's error and no result.
func Profile(ctx context.Context, g *graph.Graph, ks []int, options Options) (Result, error) {
	if len(ks) == 0 {
		return Result{}, fault.New(ErrOptions, "a profile needs at least one k")
	}
	if options.constrained() {
		return Result{}, fault.New(ErrOptions, "a profile cannot require members, sizes by kind or connectedness; solve for one k")
	}
	ks = slices.Compact(slices.Sorted(slices.Values(ks)))
	for _, k := range []int{ks[0], ks[len(ks)-1]} {
		if err := options.check(g, k); err != nil {
			return Result{}, err
		}
	}
	g, err := options.weighed(ctx, g)
	if err != nil {
		return Result{}, err
	}
	return newSolver(options).profile(ctx, newInstance(g), ks)
}

func (s *solver) profile(ctx context.Context, inst *instance, ks []int) (Result, error) {
	effort := min(usualEffort, profileEffort/float64(len(ks)))
	ledgers := make([]*bound.Ledger, len(ks))
	lpValues := make([]lpValue, len(ks))
	for i, k := range ks {
		if ctx.Err() != nil {
			return Result{}, ctx.Err()
		}
		opened, err := s.open(ctx, inst, k, len(ks) <= fewSizes)
		if err != nil {
			return Result{}, err
		}
		if i > 0 {
			opened.starts = append(opened.starts, ledgers[i-1].Best())
		}
		s.watch(inst, opened.ledger, 1, "profiling")
		s.search(ctx, inst, opened.ledger, opened.starts, effort)
		ledgers[i] = opened.ledger
		lpValues[i] = opened.lp
	}
	// A group found at one size is carried down to the sizes below, and then up again.
	for i := len(ks) - 2; i >= 0; i-- {
		s.search(ctx, inst, ledgers[i], [][]int32{ledgers[i+1].Best()}, startsOnly)
	}
	for i := 1; i < len(ks); i++ {
		s.search(ctx, inst, ledgers[i], [][]int32{ledgers[i-1].Best()}, startsOnly)
	}
	if ctx.Err() != nil {
		return Result{}, ctx.Err()
	}
	result := Result{LPTime: s.lpTime}
	for i, ledger := range ledgers {
		result.Communities = append(result.Communities, inst.answer(ledger, lpValues[i]).community())
	}
	return result, nil
}
