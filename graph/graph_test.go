package graph_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"densek/graph"
)

func ExampleNew() {
	g, _ := graph.New(3, [][2]int32{{0, 1}, {1, 0}, {2, 1}, {2, 2}}, []float64{1, 2, 5, 9})
	fmt.Println(g.Edges(), g.Neighbors(1), g.Weights(1))
	// Output: 2 [0 2] [3 5]
}

func TestNewMatchesAMatrixInAnyOrder(t *testing.T) {
	type row struct {
		edge   [2]int32
		weight float64
	}
	const n = 6
	build := func(t *rapid.T, rows []row) *graph.Graph {
		edges, weights := [][2]int32{}, []float64{}
		for _, r := range rows {
			edges, weights = append(edges, r.edge), append(weights, r.weight)
		}
		g, err := graph.New(n, edges, weights)
		if err != nil {
			t.Fatal(err)
		}
		return g
	}
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOf(rapid.Custom(func(t *rapid.T) row {
			end := rapid.Int32Range(0, n-1)
			return row{[2]int32{end.Draw(t, "u"), end.Draw(t, "v")}, rapid.Float64Range(0.1, 9).Draw(t, "w")}
		})).Draw(t, "rows")
		var want [n][n]float64
		for _, r := range rows {
			if u, v := r.edge[0], r.edge[1]; u != v {
				want[u][v] += r.weight
				want[v][u] += r.weight
			}
		}
		g, shuffled := build(t, rows), build(t, rapid.Permutation(rows).Draw(t, "shuffled"))
		for v := range n {
			if !slices.IsSorted(g.Neighbors(v)) || !slices.Equal(g.Weights(v), shuffled.Weights(v)) {
				t.Fatalf("vertex %d: %v %v, shuffled %v", v, g.Neighbors(v), g.Weights(v), shuffled.Weights(v))
			}
			var got [n]float64
			for i, u := range g.Neighbors(v) {
				got[u] = g.Weights(v)[i]
			}
			if !slices.EqualFunc(got[:], want[v][:], func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
				t.Fatalf("row %d is %v, want %v", v, got, want[v])
			}
		}
	})
}

func TestNewRefusesBadInput(t *testing.T) {
	edge := [][2]int32{{0, 1}}
	for _, weights := range [][]float64{{-1}, {math.NaN()}, {math.Inf(1)}, {math.MaxFloat64}, {1, 2}} {
		if _, err := graph.New(2, edge, weights); err == nil {
			t.Errorf("weights %v were accepted", weights)
		}
	}
	if _, err := graph.New(1, edge, nil); err == nil {
		t.Error("an edge to a missing vertex was accepted")
	}
}
