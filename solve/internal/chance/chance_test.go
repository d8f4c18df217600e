package chance

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"densek/graph"
	"densek/internal/generate"
	"densek/solve/internal/solvetest"
)

// drawModel fits a small graph, or what is left of it when only the edges between odd and even vertices stay.
func drawModel(t *rapid.T) (*graph.Graph, *Model) {
	g := solvetest.Graph(t, 10, solvetest.Any)
	var sides []bool
	if rapid.Bool().Draw(t, "two-sided") {
		var across [][2]int32
		for v := range g.Nodes() {
			sides = append(sides, v%2 == 1)
			for _, u := range g.Neighbors(v) {
				if int(u)%2 != v%2 {
					across = append(across, [2]int32{u, int32(v)})
				}
			}
		}
		g = mustGraph(t, g.Nodes(), across)
	}
	m, err := Fit(t.Context(), g, sides)
	if err != nil {
		t.Fatal(err)
	}
	return g, m
}

func mustGraph(t rapid.TB, nodes int, edges [][2]int32) *graph.Graph {
	g, err := graph.New(nodes, edges, nil)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func checkDegrees(t rapid.TB, g *graph.Graph, m *Model, share float64) {
	for v := range int32(g.Nodes()) {
		expected := 0.0
		for u := range int32(g.Nodes()) {
			if u != v {
				expected += m.Chance(u, v)
			}
		}
		degree := float64(len(g.Neighbors(int(v))))
		if !(math.Abs(expected-degree) <= share*degree) {
			t.Fatalf("vertex %d has %v edges and expects %v", v, degree, expected)
		}
	}
}

// Small graphs often have no finite fit.
func TestChancesAddUpToTheDegreesOfSmallGraphs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, m := drawModel(t)
		checkDegrees(t, g, m, 0.03)
	})
}

func TestChancesAddUpToTheDegreesAmongHubs(t *testing.T) {
	net := generate.PowerLawAmong(400, 20_000, 1)
	g := mustGraph(t, net.Nodes, net.Edges)
	m, err := Fit(t.Context(), g, nil)
	if err != nil {
		t.Fatal(err)
	}
	checkDegrees(t, g, m, 2*tolerance)
}

func TestScoreOfOneOfTwoCliques(t *testing.T) {
	var edges [][2]int32
	for v := range int32(10) {
		for u := v / 5 * 5; u < v; u++ {
			edges = append(edges, [2]int32{u, v})
		}
	}
	m, err := Fit(t.Context(), mustGraph(t, 10, edges), nil)
	if err != nil {
		t.Fatal(err)
	}
	// Each of 10 edges has the chance 4/9, and there are 252 sets of five.
	want := 10*math.Log(9.0/4) - math.Log(252)
	if got := m.Score(m.Tally([]int32{0, 1, 2, 3, 4})); math.Abs(got-want) > 0.01 {
		t.Errorf("the score is %v, want %v", got, want)
	}
}

func TestEverySetAgainstTheDefinitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, m := drawModel(t)
		var sets [][]int32
		alike := map[[2]int]float64{}
		for mask := 1; mask < 1<<g.Nodes(); mask++ {
			var set []int32
			for v := range int32(g.Nodes()) {
				if mask>>v&1 == 1 {
					set = append(set, v)
				}
			}
			if slices.ContainsFunc(set, func(v int32) bool { return len(g.Neighbors(int(v))) == 0 }) {
				continue // No search chooses a vertex without edges, so the score does not count those.
			}
			sets = append(sets, set)
			alike[m.Tally(set).Members]++
		}
		for _, set := range sets {
			tally := m.Tally(set)
			chances, joined := pairsOf(g, m, set)
			density := float64(tally.Edges) / float64(len(chances))
			expected := 0.0
			score := -math.Log(alike[tally.Members])
			for i, p := range chances {
				expected += p
				if joined[i] {
					score += math.Log(density / p)
				} else {
					score += math.Log(1 - density)
				}
			}
			if tally.Rarity <= certainRarity*float64(tally.Edges) {
				score = min(score, 0)
			}
			if m.Pairs(tally) != len(chances) || !near(m.ExpectedEdges(set), expected) || !near(m.Score(tally), score) {
				t.Fatalf("%v has %d pairs, expects %v and scores %v; want %d, %v and %v",
					set, m.Pairs(tally), m.ExpectedEdges(set), m.Score(tally), len(chances), expected, score)
			}
		}
	})
}

// pairsOf lists the chance of each pair that counts, and whether it is an edge.
func pairsOf(g *graph.Graph, m *Model, set []int32) (chances []float64, joined []bool) {
	for i, v := range set {
		for _, u := range set[:i] {
			if !m.TwoSided() || m.Side(u) != m.Side(v) {
				chances = append(chances, m.Chance(u, v))
				joined = append(joined, slices.Contains(g.Neighbors(int(v)), u))
			}
		}
	}
	return chances, joined
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-8 }
