package extract

import (
	"fmt"
	"slices"
	"testing"

	"densek/graph"
	"densek/internal/neotest"
)

func TestBatchesHoldWholeGroupsAndABoundedNumberOfEdges(t *testing.T) {
	const hub, nodes = 0, batchEdges + 1
	s := &Subgraph{idTable: idTable{nodeIDs: make([]int64, nodes)}}
	var spokes [][2]int32
	for v := 1; v < nodes; v++ {
		s.nodeIDs[v] = int64(v)
		spokes = append(spokes, [2]int32{hub, int32(v)})
	}
	var err error
	s.Graph, err = graph.New(nodes, spokes, nil)
	neotest.Must(t, err)
	var got []string
	for b := range s.batches([][]int{{1, 2}, {2, hub, 3}, {4, 2}, {5}}) {
		got = append(got, fmt.Sprint(b.vertices, b.seats[int64(2)]))
	}
	if want := []string{"[1 2 0 3] [{0 1 2} {1 0 2}]", "[4 2 5] [{2 1 2}]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
