package solve

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"densek/graph"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/solvetest"
)

// sectionFour is a graph with every figure of the paper's example. Vertex i is the paper's v(i+1). It is given
// by the pairs that are not adjacent, five of which the paper names.
func sectionFour() *graph.Graph {
	apart := [][2]int32{{1, 3}, {1, 4}, {2, 5}, {4, 7}, {5, 6}, {1, 7}, {1, 8}, {2, 8}, {3, 5}, {3, 8}, {5, 7}, {5, 8}}
	var edges [][2]int32
	for v := range int32(8) {
		for u := range v {
			if !slices.Contains(apart, [2]int32{u + 1, v + 1}) {
				edges = append(edges, [2]int32{u, v})
			}
		}
	}
	g, _ := graph.New(8, edges, nil)
	return g
}

func TestSectionFourStepByStep(t *testing.T) {
	const k = 5
	lp, err := newInstance(sectionFour()).linearProgram(t.Context(), k, false, newSolver(Options{}).lpEffort)
	if err != nil || lp.Value != 10 || !slices.Equal(lp.X, slices.Repeat([]float64{5.0 / 8}, 8)) {
		t.Fatalf("step 1: %+v, %v", lp, err)
	}
	g, _ := intgraph.From(sectionFour())
	p := lemma31(g, k, lp.X)
	if p.one != 8 || !slices.Equal(p.x, slices.Repeat([]int64{5}, 8)) {
		t.Fatalf("step 2: %v in units of 1/%d", p.x, p.one)
	}
	for _, step := range []struct {
		u, v    int32
		eighths []int64
	}{
		{1, 3, []int64{2, 5, 8, 5, 5, 5, 5, 5}},
		{1, 4, []int64{0, 5, 8, 7, 5, 5, 5, 5}},
		{2, 5, []int64{0, 8, 8, 7, 2, 5, 5, 5}},
		{4, 7, []int64{0, 8, 8, 8, 2, 5, 4, 5}},
		{5, 6, []int64{0, 8, 8, 8, 0, 7, 4, 5}},
	} {
		p.shift(step.u-1, step.v-1)
		if !slices.Equal(p.x, step.eighths) {
			t.Fatalf("step 3, pair %d and %d: %v, want %v", step.u, step.v, p.x, step.eighths)
		}
	}
	clique := algorithm1(p)
	if !slices.Equal(clique, []int32{5, 6, 7}) {
		t.Fatalf("step 3 leaves %v", clique)
	}
	if set := algorithm2(p, k, clique); !slices.Equal(set, []int32{1, 2, 3, 5, 6}) || g.WeightOf(set) != 9 {
		t.Fatalf("step 4: %v", set)
	}
	if set, _ := algorithm3(g, k, lp.X); g.WeightOf(set) != 9 {
		t.Fatalf("all of Algorithm 3: %v", set)
	}
}

func TestLemma31AveragesTheFractions(t *testing.T) {
	g, _ := intgraph.From(sectionFour())
	p := lemma31(g, 3, []float64{1, 0.9, 0.6, 0.5, 0, 0, 0, 0})
	if p.one != 3 || !slices.Equal(p.x, []int64{3, 2, 2, 2, 0, 0, 0, 0}) {
		t.Errorf("%v in units of 1/%d", p.x, p.one)
	}
}

func TestAlgorithm1LeavesACliqueAndLosesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, k := solvetest.Peeled(t, 30, solvetest.Whole)
		p := lemma31(g.Graph, k, slices.Repeat([]float64{float64(k) / float64(g.N())}, g.N()))
		objective := func() (sum int64) {
			for v := range int32(g.N()) {
				for u := range v {
					sum += g.Between(u, v) * p.x[u] * p.x[v]
				}
			}
			return sum
		}
		before := objective()
		clique := algorithm1(p)
		if objective() < before || intgraph.Sum(p.x) != int64(k)*p.one {
			t.Fatalf("the objective went from %d to %d, x is %v", before, objective(), p.x)
		}
		for v := range int32(g.N()) {
			for u := range v {
				if p.fractional(u) && p.fractional(v) && (g.Between(u, v) == 0 || !slices.Contains(clique, u)) {
					t.Fatalf("%d and %d are fractional; the clique is %v", u, v, clique)
				}
			}
		}
	})
}

func TestThePapersRatiosHold(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := solvetest.Graph(t, 14, solvetest.Whole)
		n := float64(g.Nodes())
		for i, optimum := range optima(g)[2:] {
			k := float64(i + 2)
			ratios := map[Method]float64{LP: 8 / (9 * n / k), Peel: 2 * float64(g.Edges()) / (n * (n - 1))}
			if g.Weighted() {
				ratios = map[Method]float64{Peel: k * (k - 1) / (n * (n - 1))}
			}
			for method, ratio := range ratios {
				result, err := Densest(context.Background(), g, i+2, Options{Method: method})
				if err != nil || result.Communities[0].Weight < ratio*optimum-1e-9 {
					t.Fatalf("%s at k=%v: %+v, %v; want %v of %v", method, k, result, err, ratio, optimum)
				}
			}
		}
	})
}

func TestCorollary36Repairs(t *testing.T) {
	for name, c := range map[string]struct {
		edges  [][2]int32
		clique []int32
		want   int64
	}{
		"the clique":         {[][2]int32{{5, 6}, {6, 7}, {5, 7}, {0, 8}, {0, 9}}, []int32{5, 6, 7}, 3},
		"two adjacent edges": {[][2]int32{{5, 6}, {6, 7}}, nil, 2},
		"a matching":         {[][2]int32{{4, 5}, {6, 7}, {8, 9}}, nil, 2},
	} {
		source, _ := graph.New(10, c.edges, nil)
		g, _ := intgraph.From(source)
		if set := corollary36(g, 4, intgraph.First(4), c.clique); len(set) != 4 || g.WeightOf(set) != c.want {
			t.Errorf("%s: %v has %d edges, want %d", name, set, g.WeightOf(set), c.want)
		}
	}
}
