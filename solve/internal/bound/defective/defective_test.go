package defective

import (
	"context"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"densek/solve/internal/bound"
	"densek/solve/internal/solvetest"
)

func TestSearchAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, _ := solvetest.Peeled(t, 18, solvetest.Unit)
		optima := solvetest.WholeOptima(g)
		for k := 2; k <= g.N(); k++ {
			ledger := solvetest.WeakLedger(t, g, k)
			effort := bound.Effort{Work: rapid.SampledFrom([]int64{0, 0, 300, 3000}).Draw(t, "work"), Threads: 3}
			Search{}.Tighten(context.Background(), ledger, effort)
			solvetest.CheckLedger(t, ledger, optima[k])
			if near := pairs(ledger)-optima[k] <= maxMissing(ledger); near && effort.Work == 0 && !ledger.Closed() {
				t.Fatalf("k=%d: stopped at %d..%d", k, ledger.Lower(), ledger.Upper())
			}
		}
	})
}

func TestSearchLeavesWeightedGraphsAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, k := solvetest.Peeled(t, 10, solvetest.Any)
		ledger := solvetest.WeakLedger(t, g, k)
		Search{}.Tighten(context.Background(), ledger, bound.Effort{Threads: 1})
		solvetest.CheckLedger(t, ledger, solvetest.WholeOptima(g)[k])
	})
}

func TestReductionsKeepEverySetThatQualifies(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, _ := solvetest.Peeled(t, 11, solvetest.Unit)
		var r reducer
		for mask := uint(1); mask < 1<<g.N(); mask++ {
			var set []int32
			for rest := mask; rest > 0; rest &= rest - 1 {
				set = append(set, int32(bits.TrailingZeros(rest)))
			}
			k, last := len(set), set[len(set)-1]
			for s := k*(k-1)/2 - int(g.WeightOf(set)); s <= k-2; s++ {
				kept := r.companions(g.Graph, last, k, s)
				lost := slices.ContainsFunc(set[:k-1], func(v int32) bool { return !slices.Contains(kept, v) })
				if lost || int(last) >= g.CoreSize(int64(k-1-s)) {
					t.Fatalf("%v misses at most %d edges, but only %v were kept", set, s, kept)
				}
			}
		}
	})
}
