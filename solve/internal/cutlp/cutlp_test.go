package cutlp

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"densek/solve/internal/intgraph"
	"densek/solve/internal/solvetest"
)

func TestValueIsTheEnvelopeOfTheOptimaAndXReachesIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, _ := solvetest.Peeled(t, 14, solvetest.Any)
		optima, envelope := solvetest.WholeOptima(g), New(g)
		for _, last := range rapid.Permutation(intgraph.First(g.N())).Draw(t, "order of k") {
			k := int(last) + 1
			want := float64(optima[k])
			for a := range k {
				for b := k + 1; b <= g.N(); b++ {
					want = max(want, float64(optima[a])+float64(optima[b]-optima[a])*float64(k-a)/float64(b-a))
				}
			}
			if rapid.Bool().Draw(t, "afresh") {
				envelope = New(g)
			}
			got, err := envelope.Solve(context.Background(), k)
			if err != nil {
				t.Fatal(err)
			}
			var size, reached float64
			for v := range int32(g.N()) {
				size += got.X[v]
				neighbors, weights := g.ArcsBelow(v, v)
				for i, u := range neighbors {
					reached += float64(weights[i]) * min(got.X[u], got.X[v])
				}
			}
			near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*b }
			if !near(got.Value, want) || !near(reached, want) || !near(size, float64(k)) || got.Bound < optima[k] || float64(got.Bound) > got.Value {
				t.Fatalf("k=%d: %+v sums to %v and reaches %v; want %v, with optimum %d", k, got, size, reached, want, optima[k])
			}
		}
	})
}
