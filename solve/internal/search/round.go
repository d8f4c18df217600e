package search

import (
	"context"
	"math/rand/v2"
	"sync/atomic"

	"densek/internal/parallel"
	"densek/solve/internal/bound"
)

// outcome is how one walk ended.
type outcome struct {
	best candidate // without a set if the walk was stopped before it had k vertices
	work int64
}

// runRound walks from each start, and records the results with the planner and the ledger.
func (s *Searcher) runRound(ctx context.Context, ledger *bound.Ledger, p *planner, starts []start) (work float64, improved bool) {
	for _, walk := range s.walkAll(ctx, p, starts, ledger.ValueBound()) {
		work += float64(walk.work)
		if walk.best.set == nil {
			continue
		}
		heaviest := p.record(walk.best)
		if heaviest && walk.best.weight > cutoff(ledger) {
			ledger.Offer(walk.best.set)
			improved = true
		}
	}
	return work, improved
}

// walkAll returns the outcomes of the walks in order, up to the first that reaches the target weight. Later ones
// cannot matter, and are stopped. Earlier ones finish, as they would on one thread.
func (s *Searcher) walkAll(ctx context.Context, p *planner, starts []start, target int64) []outcome {
	outcomes := make([]outcome, len(starts))
	roundSeed := s.rng.Uint64()
	var wanted atomic.Int64 // how many of the walks matter
	wanted.Store(int64(len(starts)))

	parallel.For(s.threads, len(starts), func(thread, task int) {
		rng := rand.New(rand.NewPCG(roundSeed, uint64(task)))
		cancelled := func() bool { return int64(task) >= wanted.Load() || ctx.Err() != nil }
		if s.rules == nil {
			w := s.walkerFor(thread, p.g.N())
			w.g = p.g
			w.width = shortlistWidth(p.k)
			w.rng = rng
			w.cancelled = cancelled
			outcomes[task] = w.walk(starts[task], p.k, target)
		} else {
			w := s.constrainedWalkerFor(thread)
			w.g = p.g
			w.k = p.k
			w.rng = rng
			w.cancelled = cancelled
			outcomes[task] = w.walk(starts[task], target)
		}
		if outcomes[task].best.weight >= target {
			lowerTo(&wanted, int64(task)+1)
		}
	})
	return outcomes[:wanted.Load()]
}

// walkerFor returns a thread's walker, with room for n vertices. Most threads only ever walk in a small core.
func (s *Searcher) walkerFor(thread, n int) *walker {
	if s.walkers[thread] == nil || len(s.walkers[thread].key) < n {
		s.walkers[thread] = newWalker(n)
	}
	return s.walkers[thread]
}

func (s *Searcher) constrainedWalkerFor(thread int) *constrainedWalker {
	if s.constrainedWalkers[thread] == nil {
		s.constrainedWalkers[thread] = newConstrainedWalker(s.rules)
	}
	return s.constrainedWalkers[thread]
}

// lowerTo is an atomic value = min(value, limit).
func lowerTo(value *atomic.Int64, limit int64) {
	for {
		old := value.Load()
		if old <= limit || value.CompareAndSwap(old, limit) {
			return
		}
	}
}
