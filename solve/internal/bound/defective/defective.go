// Package defective bounds a graph without weights by exact search, when k is near the size of its largest
// clique. It shows that no k vertices miss at most s edges, for a rising s: the defective clique problem.
package defective

import (
	"context"
	"sync/atomic"

	"densek/internal/parallel"
	"densek/solve/internal/bound"
)

// Search is the bound.
type Search struct{}

// CanClose reports whether the search, given time, would close the ledger.
func (Search) CanClose(l *bound.Ledger) bool {
	return l.G.Unit() && pairs(l)-l.Lower()-1 <= maxMissing(l)
}

func pairs(l *bound.Ledger) int64 { return int64(l.K) * int64(l.K-1) / 2 }

// maxMissing is the most edges that a set can miss while any two members still have a common neighbour in it.
func maxMissing(l *bound.Ledger) int64 { return int64(l.K) - 2 }

// Tighten implements [bound.Bound].
func (Search) Tighten(ctx context.Context, l *bound.Ledger, effort bound.Effort) {
	if !l.G.Unit() {
		return
	}
	if effort.Work > 0 {
		effort.Threads = 1
	}
	searchers := make([]*searcher, effort.Threads)
	for i := range searchers {
		searchers[i] = &searcher{ctx: ctx, ledger: l, pairs: pairs(l), limit: effort.Work}
	}
	for !l.Closed() && pairs(l)-l.Upper() <= maxMissing(l) {
		// Each s costs a multiple of the last, so the earlier rounds are cheap, and each lowers the bound.
		missing := max(pairs(l)-l.Upper(), 0)
		missing = min(missing+missing/8, maxMissing(l), pairs(l)-l.Lower()-1)
		var unfinished atomic.Bool
		// Core reduction: every member has at least k-1-s neighbours inside.
		parallel.For(effort.Threads, l.G.CoreSize(int64(l.K)-1-missing), func(thread, last int) {
			if !unfinished.Load() && !searchers[thread].rule(int32(last), int(missing)) {
				unfinished.Store(true)
			}
		})
		if unfinished.Load() {
			return
		}
		l.Cap(pairs(l)-missing-1, "exact-search")
	}
}
