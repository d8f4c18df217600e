package solve

import (
	"context"
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"densek/graph"
	"densek/internal/generate"
	"densek/solve/internal/clp"
	"densek/solve/internal/cutlp"
	"densek/solve/internal/solvetest"
)

// impatient returns a solver that treats any graph as one on which the cuts are slow.
func impatient(o Options) *solver {
	s := newSolver(o)
	s.lpEffort.Patience = 0
	return s
}

func solveImpatiently(t rapid.TB, g *graph.Graph, k int, o Options) []Community {
	t.Helper()
	s := impatient(o)
	ranks, err := s.solveRanks(context.Background(), g, k)
	if err != nil {
		t.Fatal(err)
	}
	return s.result(ranks).Communities
}

// checkLPValue holds a community's LP value to the exact one.
func checkLPValue(t rapid.TB, c Community, exact float64) {
	t.Helper()
	most := exact
	if !c.LPExact {
		most *= 1 + cutlp.Tolerance
	}
	if slack := 1e-6 * exact; c.LPValue < exact-slack || c.LPValue > most+slack {
		t.Fatalf("%+v: the LP's value is %v", c, exact)
	}
}

// promisedShare is the table in the manual.
func promisedShare(g *graph.Graph, size int, method Method) float64 {
	n, k := float64(g.Nodes()), float64(size)
	density := 2 * float64(g.Edges()) / (n * (n - 1))
	switch {
	case method == Random:
		return 0
	case g.Weighted():
		return k * (k - 1) / (n * (n - 1))
	case method == Peel:
		return density
	}
	return math.Max(density, 8/(9*n/k))
}

func TestGuaranteesHoldWhenTheLPStopsEarly(t *testing.T) {
	for _, method := range []Method{Auto, Peel, Random} {
		t.Run(string(method), func(t *testing.T) {
			inexact := 0
			rapid.Check(t, func(t *rapid.T) {
				g := solvetest.Graph(t, 12, solvetest.Any)
				k := rapid.IntRange(1, g.Nodes()).Draw(t, "k")
				found := solveImpatiently(t, g, k, Options{Method: method, Top: 2})
				checkRanks(t, g, k, found)
				first := found[0]
				exact, err := newInstance(g).linearProgram(t.Context(), k, clp.Available, cutlp.Effort{Exact: true})
				if err != nil {
					t.Fatal(err)
				}
				checkLPValue(t, first, newInstance(g).scale.Float(exact.Value))
				if first.LPExact {
					return
				}
				inexact++
				if share := promisedShare(g, k, method); first.Weight < share*first.LPValue*(1-1e-9) {
					t.Fatalf("%+v lacks %v of a value that is not exact", first, share)
				}
			})
			if inexact == 0 {
				t.Error("no LP stopped early")
			}
		})
	}
}

func TestWhatKeepsTheLPExact(t *testing.T) {
	const k = 20
	g := network(t, generate.Uniform(1000, 1))
	cases := map[string]struct {
		o     Options
		exact bool
	}{
		"peeling":                  {Options{Method: Peel}, false},
		"a required vertex":        {Options{Include: []int{3}}, false},
		"the method lp":            {Options{Method: LP}, true},
		"a proof":                  {Options{Method: Peel, Prove: time.Nanosecond}, true},
		"a proof with that vertex": {Options{Include: []int{3}, Prove: time.Nanosecond}, true},
		"CLP with that vertex":     {Options{Include: []int{3}, CLP: true}, true},
	}
	for name, c := range cases {
		if c.o.CLP && !clp.Available {
			continue
		}
		c.o.ProveBy = time.Now() // The costly bounds are beside the point.
		got, want := solveImpatiently(t, g, k, c.o)[0], mustSolve(t, g, k, c.o)[0]
		if got.LPExact != c.exact || !want.LPExact {
			t.Errorf("%s: exact is %v without patience, and %v with it", name, got.LPExact, want.LPExact)
		}
		checkLPValue(t, got, want.LPValue)
	}
}

func TestAProfileWhoseLPStopsEarly(t *testing.T) {
	g := network(t, generate.Roads(2000, 1))
	ks := []int{5, 20, 60, 300, 900}
	got, err := impatient(Options{Method: Peel}).profile(t.Context(), newInstance(g), ks)
	if err != nil {
		t.Fatal(err)
	}
	want, err := Profile(t.Context(), g, ks, Options{Method: Peel})
	if err != nil {
		t.Fatal(err)
	}
	for i, c := range got.Communities {
		if c.LPExact {
			t.Errorf("k=%d is exact", ks[i])
		}
		checkLPValue(t, c, want.Communities[i].LPValue)
	}
}
