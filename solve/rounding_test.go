package solve

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"densek/graph"
	"densek/solve/internal/solvetest"
)

// The graph is a ring of many heavy edges, and a triangle of heavier ones.
func TestLargeTotalsAreProven(t *testing.T) {
	const n = 20_000
	for name, draw := range map[string]func(*rand.Rand) float64{
		"six decimals":              func(rng *rand.Rand) float64 { return float64(rng.Int64N(2e11)) / 1e6 },
		"nine decimals":             func(rng *rand.Rand) float64 { return float64(rng.Int64N(2e13)) / 1e9 },
		"nine decimals, a huge sum": func(rng *rand.Rand) float64 { return float64(rng.Int64N(2e14)) / 1e9 },
		"huge whole numbers":        func(rng *rand.Rand) float64 { return float64(rng.Int64N(1e18)) },
		"logarithms":                func(rng *rand.Rand) float64 { return rng.ExpFloat64() },
	} {
		rng := rand.New(rand.NewPCG(1, 1))
		edges := make([][2]int32, n)
		weights := make([]float64, n)
		for i := range int32(n) {
			edges[i] = [2]int32{i, (i + 1) % n}
			weights[i] = draw(rng)
		}
		want := map[int]float64{1: 0}
		heaviestInRing := slices.Max(weights)
		for i := range int32(3) {
			w := heaviestInRing + draw(rng)
			edges = append(edges, [2]int32{n + i, n + (i+1)%3})
			weights = append(weights, w)
			want[3] += w
		}
		want[2] = slices.Max(weights)
		for _, w := range weights {
			want[n+3] += w
		}
		g := mustGraph(t, n+3, edges, weights)
		for k, optimum := range want {
			c := mustSolve(t, g, k, Options{})[0]
			if !c.Optimal || math.Abs(c.Weight-optimum) > floatSlack*optimum {
				t.Errorf("%s, k=%d: %v under %v, optimal %v; want %v", name, k, c.Weight, c.UpperBound, c.Optimal, optimum)
			}
		}
	}
}

func TestPairsAreRankedEvenWhereRoundingMakesThemEqual(t *testing.T) {
	weights := []float64{1e-9, 1e30, 3e-9, 2e-9}
	g := mustGraph(t, 8, [][2]int32{{0, 1}, {2, 3}, {4, 5}, {6, 7}}, weights)
	var got []float64
	for _, c := range mustSolve(t, g, 2, Options{Top: 4}) {
		got = append(got, c.Weight)
		if !c.Optimal {
			t.Errorf("%+v is not proven", c)
		}
	}
	if want := []float64{1e30, 3e-9, 2e-9, 1e-9}; !slices.Equal(got, want) {
		t.Errorf("weights %v, want %v", got, want)
	}
}

// reweighted returns g with new weights.
func reweighted(t rapid.TB, g *graph.Graph, weight func(u, v int) float64) *graph.Graph {
	var edges [][2]int32
	var weights []float64
	for v := range g.Nodes() {
		for _, u := range g.Neighbors(v) {
			if int(u) < v {
				edges = append(edges, [2]int32{u, int32(v)})
				weights = append(weights, weight(int(u), v))
			}
		}
	}
	return mustGraph(t, g.Nodes(), edges, weights)
}

func TestNearTiesAndFractionsAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "weight seed"), 0))
		base := rapid.SampledFrom([]float64{1, math.Pi}).Draw(t, "base")
		noise := rapid.SampledFrom([]float64{0, 1e-15, 1e-13, 1e-12, 1e-11}).Draw(t, "noise")
		g := reweighted(t, solvetest.Graph(t, 12, solvetest.Unit), func(int, int) float64 {
			return base / float64(3+4*rng.IntN(2)) * (1 + noise*rng.Float64())
		})
		k := rapid.IntRange(1, g.Nodes()).Draw(t, "k")
		result, err := Densest(context.Background(), g, k, Options{})
		if err != nil || !result.Communities[0].Optimal {
			t.Fatalf("%+v, %v", result, err)
		}
		checkRanks(t, g, k, result.Communities)
	})
}

// Here every k nodes tie but for noise, so a proof that did not use the tolerance would have to try them all.
func TestNoiseWithinTheToleranceNeedsNoSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	complete := reweighted(t, randomGraph(t, 60, 60_000), func(int, int) float64 { return math.Pi * (1 + 1e-13*rng.Float64()) })
	opened, err := newSolver(Options{}).open(t.Context(), newInstance(complete), 20, true)
	if err != nil {
		t.Fatal(err)
	}
	if ledger := opened.ledger; !ledger.Closed() || ledger.Value() == ledger.ValueBound() {
		t.Errorf("%d..%d with a slack of %d; want a proof that needs the slack", ledger.Value(), ledger.ValueBound(), ledger.Slack)
	}
}

// A set with a even members has a·(k-a) pairs of the heavier weight, which is most for 7 even and 8 odd members.
func TestCompleteGraphOfThirdsAndSeventhsIsProven(t *testing.T) {
	const (
		n       = 40
		k       = 15
		mixed   = 7 * 8
		alike   = k*(k-1)/2 - mixed
		optimum = mixed/3.0 + alike/7.0
	)
	var edges [][2]int32
	var weights []float64
	for i := range int32(n) {
		for j := range i {
			weight := 1.0 / 7
			if (i+j)%2 == 1 {
				weight = 1.0 / 3
			}
			edges = append(edges, [2]int32{i, j})
			weights = append(weights, weight)
		}
	}
	c := mustSolve(t, mustGraph(t, n, edges, weights), k, Options{})[0]
	if !c.Optimal || math.Abs(c.Weight-optimum) > floatSlack*optimum || c.UpperBound != c.Weight {
		t.Errorf("%v under %v, optimal %v; want %v, proven", c.Weight, c.UpperBound, c.Optimal, optimum)
	}
}
