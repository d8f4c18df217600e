package cutlp

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"densek/graph"
	"densek/internal/generate"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/solvetest"
)

// envelopeAt returns the highest point above k of any line between two optima, and its whole part.
func envelopeAt(optima []int64, k int) (value float64, whole int64) {
	for a := range k {
		for b := k; b < len(optima); b++ {
			rise := (optima[b] - optima[a]) * int64(k-a)
			value = max(value, float64(optima[a])+float64(rise)/float64(b-a))
			whole = max(whole, optima[a]+rise/int64(b-a))
		}
	}
	return value, whole
}

// evaluate returns the sum of x, and the LP's objective there.
func evaluate(g *intgraph.Peeled, x []float64) (size, objective float64) {
	for v := range int32(g.N()) {
		size += x[v]
		neighbors, weights := g.ArcsBelow(v, v)
		for i, u := range neighbors {
			objective += float64(weights[i]) * min(x[u], x[v])
		}
	}
	return size, objective
}

// floatSlack is the relative error allowed in a sum of floats.
const floatSlack = 1e-10

func near(got, want float64) bool { return math.Abs(got-want) <= floatSlack*want }

// The efforts that take each way to a solution.
var (
	byCuts       = Effort{Patience: UsualPatience}
	byBracket    = Effort{}
	fromTheSplit = Effort{Exact: true}
)

func mustSolve(t rapid.TB, e *Envelope, k int, effort Effort) Solution {
	t.Helper()
	lp, err := e.Solve(context.Background(), k, effort)
	if err != nil {
		t.Fatal(err)
	}
	return lp
}

func peeled(t *testing.T, net *generate.Network, weights []float64) *intgraph.Peeled {
	t.Helper()
	g, err := graph.New(net.Nodes, net.Edges, weights)
	if err != nil {
		t.Fatal(err)
	}
	p, _ := intgraph.PeelFrom(g)
	return p
}

// checkSolution holds a solution to the LP's value and its whole part.
func checkSolution(t rapid.TB, g *intgraph.Peeled, k int, got Solution, value float64, whole int64) {
	t.Helper()
	size, objective := evaluate(g, got.X)
	switch {
	case !near(size, float64(k)):
		t.Fatalf("k=%d: x sums to %v", k, size)
	case got.Exact && (!near(got.Value, value) || !near(objective, value) || got.Bound != whole):
		t.Fatalf("k=%d: got the value %v, %v at x, and the bound %d; want %v and %d", k, got.Value, objective, got.Bound, value, whole)
	case got.Bound < whole || got.Value < value*(1-floatSlack) || float64(got.Bound) > got.Value*(1+floatSlack):
		t.Fatalf("k=%d: got the value %v and the bound %d, below %v or %d", k, got.Value, got.Bound, value, whole)
	case got.Value > (1+Tolerance+floatSlack)*objective:
		t.Fatalf("k=%d: got the value %v, but x reaches only %v", k, got.Value, objective)
	}
}

func TestValueIsTheEnvelopeOfTheOptimaAndXReachesIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, _ := solvetest.Peeled(t, 14, solvetest.Any)
		optima := solvetest.WholeOptima(g)
		envelope := New(g)
		for _, i := range rapid.Permutation(intgraph.First(g.N())).Draw(t, "order of k") {
			k := int(i) + 1
			if rapid.Bool().Draw(t, "afresh") {
				envelope = New(g)
			}
			patience := rapid.SampledFrom([]int{UsualPatience, 20 * g.Edges(), 0}).Draw(t, "patience")
			effort := Effort{Patience: patience, Exact: rapid.Bool().Draw(t, "exact")}
			got := mustSolve(t, envelope, k, effort)
			if effort.Exact && !got.Exact {
				t.Fatalf("k=%d: the solution is not exact", k)
			}
			value, whole := envelopeAt(optima, k)
			checkSolution(t, g, k, got, value, whole)
		}
	})
}

func TestEveryWayAgreesWithTheCuts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, k := solvetest.Peeled(t, 60, solvetest.Any)
		want := mustSolve(t, New(g), k, byCuts)
		bracket := mustSolve(t, New(g), k, byBracket)
		if !want.Exact || bracket.Exact && k < g.N() {
			t.Fatalf("exact are: the cuts %v, the bracket %v", want.Exact, bracket.Exact)
		}
		checkSolution(t, g, k, bracket, want.Value, want.Bound)
		if got := mustSolve(t, New(g), k, fromTheSplit); !reflect.DeepEqual(got, want) {
			t.Fatalf("cuts from the split gave %+v, want %+v", got, want)
		}
	})
}

// These graphs have many blocks, and the grid has more than one region.
func TestLargeGraphsWhateverTheThreads(t *testing.T) {
	const k = 50
	payments := generate.Uniform(30_000, 1)
	for name, g := range map[string]*intgraph.Peeled{
		"weighted": peeled(t, payments, payments.Amounts(1)),
		"grid":     peeled(t, generate.Roads(70_000, 1), nil),
	} {
		t.Run(name, func(t *testing.T) {
			want := mustSolve(t, New(g), k, Effort{Patience: math.MaxInt32})
			bracket := mustSolve(t, New(g), k, byBracket)
			checkSolution(t, g, k, bracket, want.Value, want.Bound)
			if got := mustSolve(t, New(g), k, Effort{Threads: 5}); bracket.Exact || !reflect.DeepEqual(got, bracket) {
				t.Errorf("the bracket gave %v on five threads and %v on one; exact is %v", got.Value, bracket.Value, bracket.Exact)
			}
			if got := mustSolve(t, New(g), k, Effort{Threads: 5, Exact: true}); !reflect.DeepEqual(got, want) {
				t.Errorf("cuts from the split gave %v, want %v", got.Value, want.Value)
			}
		})
	}
}

// A processor that fused a multiplication with an addition would end on other bits.
func TestTheSplitIsTheSameOnEveryProcessor(t *testing.T) {
	net := generate.Uniform(2000, 1)
	g := peeled(t, net, net.Amounts(1))
	s := newSplit(g, g.N(), 1)
	if err := s.descend(t.Context()); err != nil {
		t.Fatal(err)
	}
	var digest uint64
	for _, level := range s.level {
		digest = 31*digest + math.Float64bits(level)
	}
	if want := uint64(0x67a889d78f8ba88d); digest != want {
		t.Errorf("the levels' digest is %#x, want %#x", digest, want)
	}
}

func TestTheSplitCoversOnlyTheCore(t *testing.T) {
	g := peeled(t, generate.PowerLaw(100_000, 1), nil)
	e := New(g)
	mustSolve(t, e, 50, byBracket)
	if covered := len(e.split.level); covered > g.N()/4 {
		t.Errorf("the split has %d of %d vertices", covered, g.N())
	}
}

func TestTheSplitLeavesOneShortCut(t *testing.T) {
	const k = 50
	net := generate.Uniform(30_000, 1)
	g := peeled(t, net, net.Amounts(1))
	e := New(g)
	e.cover(k, 1)
	if err := e.descend(t.Context(), k, startGoal); err != nil {
		t.Fatal(err)
	}
	lambda := chord(e.guideAt(k).around(k))
	if value := mustSolve(t, New(g), k, byCuts).Value; !near(e.guideAt(k).valueAt(k), value) {
		t.Errorf("the order by load reaches %v, want %v", e.guideAt(k).valueAt(k), value)
	}
	workOfCut := func(e *Envelope) allowance {
		left := unlimited
		if err := e.cut(t.Context(), 0, lambda, 1, &left); err != nil {
			t.Fatal(err)
		}
		return unlimited - left
	}
	if warm, cold := workOfCut(e), workOfCut(New(g)); 2*warm > cold {
		t.Errorf("the cut took %d from the split, and %d without", warm, cold)
	}
}

func TestSolveStopsWithItsContextAndCanResume(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, _ := solvetest.Peeled(t, 10, solvetest.Whole)
		k := rapid.IntRange(1, g.N()-1).Draw(t, "k below n, which needs work")
		effort := rapid.SampledFrom([]Effort{byCuts, byBracket, fromTheSplit}).Draw(t, "effort")
		envelope := New(g)
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := envelope.Solve(ended, k, effort); !errors.Is(err, context.Canceled) {
			t.Fatalf("got the error %v, want the context's", err)
		}
		value, whole := envelopeAt(solvetest.WholeOptima(g), k)
		checkSolution(t, g, k, mustSolve(t, envelope, k, effort), value, whole)
	})
}
