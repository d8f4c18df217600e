package intgraph_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"densek/graph"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/solvetest"
)

func TestPeelAlwaysRemovesALightestVertex(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, _ := solvetest.Peeled(t, 40, solvetest.Any)
		for size := 1; size <= g.N(); size++ {
			rest := g.Prefix(size)
			removed := rest.Degree(int32(size - 1))
			if g.Inside[size]-g.Inside[size-1] != removed || g.Core[size-1] < removed {
				t.Fatalf("vertex %d had degree %d; Inside %v, Core %v", size-1, removed, g.Inside, g.Core)
			}
			for v := range int32(size) {
				if rest.Degree(v) < removed {
					t.Fatalf("among the first %d, vertex %d is lighter than the one removed", size, v)
				}
			}
		}
	})
}

func TestSumOfLargestMatchesSorting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOf(rapid.Int64Range(-9, 9)).Draw(t, "values")
		count := rapid.IntRange(0, len(values)).Draw(t, "count")
		want := intgraph.Sum(slices.Sorted(slices.Values(values))[len(values)-count:])
		if got := intgraph.SumOfLargest(values, count); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
}

func TestScaleKeepsDecimalsAndRoundsTheRestUp(t *testing.T) {
	for _, c := range []struct {
		weights []float64
		exact   bool
	}{
		{[]float64{0.1, 7798.43}, true}, {[]float64{500, 1500}, true}, {[]float64{1.0 / 3, 1}, false},
		{[]float64{1e300, 1e-300}, false}, {[]float64{5e-324, 1e-320}, false}, {[]float64{1e18, 1}, false},
	} {
		g, _ := graph.New(3, [][2]int32{{0, 1}, {1, 2}}, c.weights)
		whole, scale := intgraph.From(g)
		for i, w := range c.weights {
			back := scale.Bound(whole.Between(int32(i), int32(i+1)))
			if scale.Exact != c.exact || back < w || c.exact && back != w {
				t.Errorf("%v: %v came back as %v, exact %v", c.weights, w, back, scale.Exact)
			}
		}
	}
}
