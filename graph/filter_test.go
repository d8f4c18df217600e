package graph

import (
	"reflect"
	"testing"
)

func TestFilterGivesTheGraphOfTheKeptEdges(t *testing.T) {
	edges := [][2]int32{{0, 1}, {3, 1}, {2, 3}, {4, 0}}
	g, err := New(5, edges, []float64{2, 3, 0, 5})
	if err != nil {
		t.Fatal(err)
	}
	want, err := New(5, edges[:2], []float64{2, 3})
	if err != nil {
		t.Fatal(err)
	}
	got := g.Filter(func(_, v int32, weight float64) bool { return v != 4 && weight > 0 })
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
