package graph_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"densek/graph"
)

func ExampleNew() {
	g, _ := graph.New(3, [][2]int32{{0, 1}, {1, 0}, {2, 1}, {2, 2}}, []float64{1, 2, 5, 9})
	fmt.Println(g.Edges(), g.Neighbors(1), g.Weights(1))
	// Output: 2 [0 2] [3 5]
}

const nodes = 6

// row is one line of an edge list.
type row struct {
	edge   [2]int32
	weight float64
}

func drawRows(t *rapid.T) []row {
	end := rapid.Int32Range(0, nodes-1)
	one := rapid.Custom(func(t *rapid.T) row {
		return row{edge: [2]int32{end.Draw(t, "u"), end.Draw(t, "v")}, weight: rapid.Float64Range(0.1, 9).Draw(t, "w")}
	})
	return rapid.SliceOfN(one, 1, 100).Draw(t, "rows")
}

func build(t *rapid.T, rows []row, weighted bool) *graph.Graph {
	var edges [][2]int32
	var weights []float64
	for _, r := range rows {
		edges = append(edges, r.edge)
		if weighted {
			weights = append(weights, r.weight)
		}
	}
	g, err := graph.New(nodes, edges, weights)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// adjacency returns the neighbours of v and the summed weights, by way of a row of the matrix.
func adjacency(rows []row, v int32) (neighbors []int32, weights []float64) {
	var sums [nodes]float64
	for _, r := range rows {
		if r.edge[0] == v {
			sums[r.edge[1]] += r.weight
		}
		if r.edge[1] == v {
			sums[r.edge[0]] += r.weight
		}
	}
	for u := range int32(nodes) {
		if u != v && sums[u] > 0 {
			neighbors = append(neighbors, u)
			weights = append(weights, sums[u])
		}
	}
	return neighbors, weights
}

func TestNewMatchesAMatrix(t *testing.T) {
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
	rapid.Check(t, func(t *rapid.T) {
		rows := drawRows(t)
		weighted := rapid.Bool().Draw(t, "weighted")
		g := build(t, rows, weighted)
		arcs := 0
		for v := range nodes {
			neighbors, weights := adjacency(rows, int32(v))
			if !weighted {
				weights = nil
			}
			if !slices.Equal(g.Neighbors(v), neighbors) || !slices.EqualFunc(g.Weights(v), weights, near) {
				t.Fatalf("vertex %d has %v %v, want %v %v", v, g.Neighbors(v), g.Weights(v), neighbors, weights)
			}
			arcs += len(neighbors)
		}
		if g.Nodes() != nodes || g.Edges() != arcs/2 || g.Weighted() != weighted {
			t.Fatalf("got %d nodes, %d edges and weighted=%v; want %d edges", g.Nodes(), g.Edges(), g.Weighted(), arcs/2)
		}
	})
}

func TestOrderOfEdgesDoesNotChangeTheRounding(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := drawRows(t)
		for i := range rows {
			rows[i].edge = [2]int32{0, 1}
		}
		want := build(t, rows, true).Weights(0)
		got := build(t, rapid.Permutation(rows).Draw(t, "shuffled"), true).Weights(0)
		if !slices.Equal(got, want) {
			t.Fatalf("the sum is %v, but %v after a shuffle", want, got)
		}
	})
}

func TestArcsAreNumberedInARow(t *testing.T) {
	g, err := graph.New(4, [][2]int32{{0, 1}, {1, 0}, {1, 3}}, nil)
	if got := []int{g.FirstArc(0), g.FirstArc(1), g.FirstArc(2), g.FirstArc(3)}; err != nil || !slices.Equal(got, []int{0, 1, 3, 3}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestManyCentsAddUpExactly(t *testing.T) {
	const payments = 10_000
	g, err := graph.New(2, slices.Repeat([][2]int32{{0, 1}}, payments), slices.Repeat([]float64{0.01}, payments))
	if err != nil {
		t.Fatal(err)
	}
	if got := g.Weights(0)[0]; got != 100 {
		t.Errorf("got %v, want 100", got)
	}
}

func TestNewRefusesBadInput(t *testing.T) {
	edge := [][2]int32{{0, 1}}
	cases := []struct {
		n       int
		edges   [][2]int32
		weights []float64
		want    string
	}{
		{n: -1, want: "vertices, not -1"},
		{n: 1, edges: edge, want: "an end outside 0..0"},
		{n: 2, edges: [][2]int32{{1, -1}}, want: "an end outside 0..1"},
		{n: 2, edges: edge, weights: []float64{1, 2}, want: "2 weights for 1 edges"},
		{n: 2, edges: edge, weights: []float64{-1}, want: "has weight -1"},
		{n: 2, edges: edge, weights: []float64{math.NaN()}, want: "has weight NaN"},
		{n: 2, edges: edge, weights: []float64{math.Inf(1)}, want: "has weight +Inf"},
		{n: 2, edges: edge, weights: []float64{math.MaxFloat64}, want: "more than a float can hold"},
	}
	for _, c := range cases {
		_, err := graph.New(c.n, c.edges, c.weights)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("New(%d, %v, %v) gave the error %v, want one with %q", c.n, c.edges, c.weights, err, c.want)
		}
	}
}

func TestGraphsFromListedPairsMatchNew(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := drawRows(t)
		for i := range rows {
			rows[i].weight = 1
		}
		pairs := func(yield func(u, v int32) bool) {
			for _, r := range rows {
				yield(r.edge[0], r.edge[1])
			}
		}
		if !reflect.DeepEqual(graph.FromPairs(nodes, pairs), build(t, rows, false)) {
			t.Error("FromPairs differs")
		}
		counted, want := graph.CountPairs(nodes, pairs), build(t, rows, true)
		for _, got := range []*graph.Graph{counted, counted.Filter(func(int32, int32, float64) bool { return true })} {
			for v := range nodes {
				if !got.Weighted() || !slices.Equal(got.Neighbors(v), want.Neighbors(v)) || !slices.Equal(got.Weights(v), want.Weights(v)) {
					t.Errorf("CountPairs gives %d the edges %v with %v", v, got.Neighbors(v), got.Weights(v))
				}
			}
		}
	})
}
