package solve

import (
	"reflect"
	"testing"

	"densek/graph"
)

func TestAGroupIsRecountedWithoutItsLostMembers(t *testing.T) {
	// Vertex 2 joins two pairs, which otherwise have only a pair of weight 0 between them. Vertex 5 is no member.
	g, err := graph.New(6, [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {0, 4}, {4, 5}}, []float64{2, 1, 1, 3, 0, 9})
	if err != nil {
		t.Fatal(err)
	}
	group := Community{Members: []Member{{Vertex: 3}, {Vertex: 2}, {Vertex: 1}, {Vertex: 4}, {Vertex: 0}}}
	want := Community{Members: []Member{{3, 1, 3}, {1, 1, 2}, {4, 1, 3}, {0, 1, 2}}, Edges: 2, Weight: 5, Components: 2}
	isLost := func(v int) bool { return v == 2 }
	if got := group.Without(g, nil, isLost); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	if got := group.Without(g, []bool{false, true, false, true, true, false}, isLost); got.Edges != 1 || got.Weight != 2 {
		t.Errorf("across two sides, got %+v", got)
	}
}
