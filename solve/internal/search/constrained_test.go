package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"densek/solve/internal/solvetest"
)

// The ledger would refuse an infeasible set in silence, so the walks are tested without one.
func TestConstrainedWalksKeepToTheRules(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, k := solvetest.Peeled(t, 150, solvetest.Whole)
		r := solvetest.Rules(t, g, k)
		w := newConstrainedWalker(r)
		w.g = g.Graph
		w.k = k
		w.rng = rand.New(rand.NewPCG(1, 1))
		w.cancelled = func() bool { return false }
		p := newPlanner(g.Graph, k, w.rng)
		for range 2 {
			best := w.walk(p.explore(), math.MaxInt64).best
			if best.set == nil && r.Links != nil {
				continue
			}
			if !r.Allows(best.set) || best.weight != g.WeightOf(best.set) {
				t.Fatalf("%+v breaks %+v, or weighs %d", best, r, g.WeightOf(best.set))
			}
		}
	})
}
