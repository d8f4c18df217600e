package solve

import (
	"context"
	"time"

	"densek/solve/internal/bound"
	"densek/solve/internal/bound/defective"
	"densek/solve/internal/bound/semidefinite"
)

// The work that the costly bounds get without Options.Prove, in about nanoseconds. Together they take about as
// long as the search.
const (
	exactSearchWork = 150e6
	relaxationWork  = 130e6
)

// Graphs of up to smallGraph vertices can nearly always be proven, so they get far more work: about two seconds' worth.
const (
	smallGraph     = 40
	smallGraphWork = 1.5e9
)

// How a timed proof spends its time. The semidefinite relaxation gets the rest.
const (
	// A heavier answer makes every bound's task easier, so the search goes first, but it rarely finds one.
	searchTimeShare = 0.05
	searchEffort    = 3 // times the usual
	// The exact search ends soon or not at all.
	exactSearchTimeShare = 0.25
)

// proveBriefly spends a small, fixed amount of work on the costly bounds.
func (s *solver) proveBriefly(ctx context.Context, inst *instance, ledger *bound.Ledger, laterRanks int) {
	ctx, cancel := s.budget.limit(ctx, laterRanks)
	defer cancel()
	if ctx.Err() != nil {
		return
	}
	if s.Method == Auto {
		s.applyCostlyBounds(ctx, inst, ledger)
		return
	}
	// The bounds come across heavier sets, but a method that is asked for by name keeps its own answer.
	scratch := bound.NewLedger(ledger.Problem, ledger.Best())
	scratch.Cap(ledger.Upper(), ledger.Reason())
	s.applyCostlyBounds(ctx, inst, scratch)
	ledger.Cap(scratch.Upper(), scratch.Reason())
}

func (s *solver) applyCostlyBounds(ctx context.Context, inst *instance, ledger *bound.Ledger) {
	exact := defective.Search{}
	if exact.CanClose(ledger) {
		exact.Tighten(ctx, ledger, bound.Effort{Work: exactSearchWork, Threads: s.Threads})
	}
	if ctx.Err() != nil {
		return
	}
	effort := bound.Effort{Work: relaxationWork, Threads: s.Threads}
	if inst.N() <= smallGraph {
		effort.Work = smallGraphWork
	}
	semidefinite.Relaxation{}.Tighten(ctx, ledger, effort)
}

// prove spends this rank's share of Options.Prove.
func (s *solver) prove(ctx context.Context, inst *instance, ledger *bound.Ledger, rank, laterRanks int) {
	began := time.Now()
	allowed := s.budget.share(began, laterRanks)
	if allowed == 0 || ledger.Closed() || ctx.Err() != nil {
		return
	}
	s.watch(inst, ledger, rank, "proving")
	s.proveWithin(ctx, inst, ledger, allowed)
	s.budget.left -= time.Since(began)
}

func (s *solver) proveWithin(ctx context.Context, inst *instance, ledger *bound.Ledger, allowed time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	searchFrom := func(ctx context.Context, set []int32, effort float64) {
		inst.searcherFor(s.Options).Improve(ctx, ledger, [][]int32{set}, effort)
	}
	effort := bound.Effort{Threads: s.Threads}
	exact := defective.Search{}
	relaxation := semidefinite.Relaxation{Polish: func(set []int32) { searchFrom(ctx, set, startsOnly) }}

	during(ctx, searchTimeShare, allowed, func(ctx context.Context) { searchFrom(ctx, ledger.Best(), searchEffort) })
	if exact.CanClose(ledger) {
		during(ctx, exactSearchTimeShare, allowed, func(ctx context.Context) { exact.Tighten(ctx, ledger, effort) })
	}
	during(ctx, 1, allowed, func(ctx context.Context) { relaxation.Tighten(ctx, ledger, effort) })
	// The relaxation ends early when no subgraph that fits the time or the memory would help.
	during(ctx, 1, allowed, func(ctx context.Context) { exact.Tighten(ctx, ledger, effort) })
}

// during runs a step for a share of the allowed time, unless the time is up.
func during(ctx context.Context, share float64, allowed time.Duration, step func(context.Context)) {
	part, cancel := context.WithTimeout(ctx, time.Duration(share*float64(allowed)))
	defer cancel()
	if part.Err() == nil {
		step(part)
	}
}
