package cutlp

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"densek/graph"
	"densek/internal/generate"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/rules"
	"densek/solve/internal/solvetest"
)

func TestPricedBoundHoldsAndIsNoWorseThanTheFreeOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, k := solvetest.Peeled(t, 12, solvetest.Any)
		r := solvetest.Rules(t, g, k)
		priced, err := SolveUnder(t.Context(), g, r, byCuts)
		if err != nil {
			t.Fatal(err)
		}
		free, err := New(g).Solve(t.Context(), k, byCuts)
		if err != nil {
			t.Fatal(err)
		}
		tolerance := 1e-6 * (1 + free.Value)
		if optimum := solvetest.OptimumUnder(g, k, r); priced.Bound < optimum || priced.Value > free.Value+tolerance {
			t.Fatalf("got %+v, with the optimum %d and the free LP %v", priced, optimum, free.Value)
		}
		if len(r.Sizes) == 1 && len(r.Required) == 0 && math.Abs(priced.Value-free.Value) > tolerance {
			t.Fatalf("without rules got %v, want %v", priced.Value, free.Value)
		}
	})
}

func TestEveryWayUnderRulesAgreesWithTheCuts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, k := solvetest.Peeled(t, 12, solvetest.Any)
		r := solvetest.Rules(t, g, k)
		checkWaysUnder(t, g, r, solvetest.OptimumUnder(g, k, r))
	})
}

func TestPricesSettleOnUnequalSides(t *testing.T) {
	g := peeled(t, generate.TwoSided(10_000, 1), nil)
	r := &rules.Rules{Kind: make([]int8, g.N()), Sizes: []int{40, 10}, Required: []int32{int32(g.N() - 1)}}
	for v, original := range g.Source {
		r.Kind[v] = int8(2 * int(original) / g.N())
	}
	checkWaysUnder(t, g, r, 0)
}

// checkWaysUnder holds the bracket and the cuts from its split to the plain cuts, and to a weight that a set reaches.
func checkWaysUnder(t rapid.TB, g *intgraph.Peeled, r *rules.Rules, reached int64) {
	t.Helper()
	solve := func(effort Effort) Priced {
		priced, err := SolveUnder(context.Background(), g, r, effort)
		if err != nil || priced.Bound < reached {
			t.Fatalf("%+v gave %+v, %v; a set reaches %d", effort, priced, err, reached)
		}
		return priced
	}
	want, bracket, got := solve(byCuts), solve(byBracket), solve(fromTheSplit)
	slack := 1e-6 * float64(g.Total())
	if !want.Exact || !got.Exact || math.Abs(got.Value-want.Value) > slack {
		t.Fatalf("cuts from the split gave %+v, want %+v", got, want)
	}
	if bracket.Exact || bracket.Value < want.Value-slack || bracket.Value > (1+Tolerance)*want.Value+slack {
		t.Fatalf("the bracket gave %+v, and the cuts %v", bracket, want.Value)
	}
}

func TestPricesSeeTheRules(t *testing.T) {
	// A clique of 0 to 3, and a path of 4 to 7.
	source, err := graph.New(8, [][2]int32{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}, {4, 5}, {5, 6}, {6, 7}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	g, _ := intgraph.PeelFrom(source) // The clique comes first.
	for want, r := range map[float64]*rules.Rules{
		3.75: {Kind: []int8{0, 0, 0, 0, 1, 1, 1, 1}, Sizes: []int{1, 3}}, // 6/4 + 3·3/4
		3:    {Kind: make([]int8, 8), Sizes: []int{4}, Required: []int32{4, 5, 6, 7}},
	} {
		got, err := SolveUnder(t.Context(), g, r, byCuts)
		if err != nil || math.Abs(got.Value-want) > 1e-6 || got.Bound != int64(want) {
			t.Errorf("%+v gave %+v, %v; want %v", r, got, err, want)
		}
	}
}
