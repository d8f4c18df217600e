package extract

import (
	"context"
	"iter"
	"maps"
	"math/rand/v2"
	"slices"

	"densek/graph"
	"densek/internal/neo"
)

// A graph is two-sided when every edge joins one kind of node to another, such as a customer to a shop. That is
// decided on what the filter has left, and a loop is no edge.

// Division is a graph's two sides, which nearly every edge joins.
type Division struct {
	// Sides is true for each vertex on the second side. It is nil if there are no two sides.
	Sides []bool
	// Label is what tells the sides of a graph of nodes apart.
	Label string
	// Within counts the edges that stay within a side.
	Within int
	// InBothColumns has the names that keep a graph of names from having two sides, if they are few.
	InBothColumns []string
}

// ExactSides returns Sides if every edge crosses, and else nil.
func (d Division) ExactSides() []bool {
	if d.Within > 0 {
		return nil
	}
	return d.Sides
}

// Sides returns nil unless the graph is two-sided, and else true for each vertex on the second side. It is two-sided
// if no name is the source of one edge and the target of another. The second side is the targets. The caller must not
// change the result.
func (l *EdgeList) Sides() []bool { return l.subgraph.columns.sides() }

// Sides returns nil unless the graph is two-sided, and else true for each vertex on the second side. It is the
// [Division.ExactSides] of [Subgraph.Divide].
func (s *Subgraph) Sides(ctx context.Context) ([]bool, error) {
	division, err := s.Divide(ctx)
	return division.ExactSides(), err
}

// minCrossingShare of the edges must join the two sides.
const minCrossingShare = 0.9

// Divide looks for two sides. A graph of nodes has them if a label, other than a mark, is on exactly one end of nine
// edges in ten. A node that has been deleted has no vote. The second side is the smaller. A graph of names is as for
// [EdgeList.Sides].
func (s *Subgraph) Divide(ctx context.Context) (Division, error) {
	if !s.HasNodes() {
		return Division{Sides: s.columns.sides(), InBothColumns: s.fewInBothColumns()}, nil
	}
	candidates, err := s.labelsThatMayDivide(ctx)
	if err != nil || len(candidates) == 0 {
		return Division{}, err
	}
	all, err := s.labelTableOf(ctx, s.nodeIDs)
	if err != nil {
		return Division{}, err
	}
	var best Division
	bestShare := 0.0
	for _, label := range candidates {
		sides := all.holding(label)
		if share := all.crossingShare(sides, edgesIn(s.Graph)); share >= minCrossingShare && share > bestShare {
			best = Division{Sides: sides, Label: label}
			bestShare = share
		}
	}
	if best.Sides != nil {
		best.complete(s.Graph, all.exists)
	}
	return best, nil
}

// A sample of the edges spares most graphs the lookup of every node's labels. A label that divides the graph fails
// this test once in 10^11 times.
const (
	sampledEdges            = 256
	minSampledCrossingShare = 0.75
)

// labelsThatMayDivide returns labels in order.
func (s *Subgraph) labelsThatMayDivide(ctx context.Context) ([]string, error) {
	ends := sampleEdges(s.Graph)
	sample, err := s.labelTableOf(ctx, s.idsOf(ends))
	if err != nil {
		return nil, err
	}
	sampled := func(yield func(u, v int) bool) {
		for i := 0; i < len(ends); i += 2 {
			if !yield(i, i+1) {
				return
			}
		}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(sample.holders)), func(label string) bool {
		return sample.crossingShare(sample.holding(label), sampled) < minSampledCrossingShare
	}), nil
}

// sampleEdges returns both ends of each edge of a sample, which is always the same for one graph.
func sampleEdges(g *graph.Graph) (ends []int) {
	random := rand.New(rand.NewPCG(0, 0))
	wanted, left := sampledEdges, g.Edges()
	for u, v := range edgesIn(g) {
		if random.IntN(left) < wanted {
			ends = append(ends, u, v)
			wanted--
		}
		left--
	}
	return ends
}

// labelTable says which of some nodes, by their place in a list, have each label.
type labelTable struct {
	holders map[string][]int32
	exists  []bool
}

func (s *Subgraph) labelTableOf(ctx context.Context, ids []int64) (labelTable, error) {
	t := labelTable{holders: map[string][]int32{}, exists: make([]bool, len(ids))}
	err := s.askOfNodes(ctx, ids, "RETURN labels(n), collect(i)", neo.Params{}, func(first int, row []any) {
		labels := s.marks.Without(row[0])
		for _, i := range neo.List[int64](row[1]) {
			t.exists[first+int(i)] = true
			for _, label := range labels {
				t.holders[label] = append(t.holders[label], int32(first)+int32(i))
			}
		}
	})
	return t, err
}

func (t labelTable) holding(label string) []bool {
	holds := make([]bool, len(t.exists))
	for _, v := range t.holders[label] {
		holds[v] = true
	}
	return holds
}

// crossingShare is the share that cross, of the edges whose ends still exist.
func (t labelTable) crossingShare(sides []bool, edges iter.Seq2[int, int]) float64 {
	crossing, all := 0, 0
	for u, v := range edges {
		if !t.exists[u] || !t.exists[v] {
			continue
		}
		all++
		if sides[u] != sides[v] {
			crossing++
		}
	}
	return float64(crossing) / float64(max(all, 1))
}

// complete places the deleted nodes, makes the second side the smaller, and counts the edges within a side.
func (d *Division) complete(g *graph.Graph, exists []bool) {
	d.placeDeleted(g, exists)
	second := 0
	for _, isSecond := range d.Sides {
		if isSecond {
			second++
		}
	}
	if 2*second >= len(d.Sides) {
		for v := range d.Sides {
			d.Sides[v] = !d.Sides[v]
		}
	}
	for u, v := range edgesIn(g) {
		if d.Sides[u] == d.Sides[v] {
			d.Within++
		}
	}
}

// placeDeleted puts each deleted node across from a neighbour, working outward from the nodes that exist.
func (d *Division) placeDeleted(g *graph.Graph, exists []bool) {
	isPlaced := slices.Clone(exists)
	var placeNeighbours func(v int)
	placeNeighbours = func(v int) {
		isPlaced[v] = true
		for _, u := range g.Neighbors(v) {
			if !isPlaced[u] {
				d.Sides[u] = !d.Sides[v]
				placeNeighbours(int(u))
			}
		}
	}
	for _, existing := range []bool{true, false} {
		for v := range exists {
			if exists[v] == existing {
				placeNeighbours(v)
			}
		}
	}
}
