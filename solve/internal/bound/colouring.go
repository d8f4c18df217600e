package bound

import (
	"context"
	"slices"

	"densek/solve/internal/intgraph"
)

// Colouring uses that members of one colour are not adjacent, which limits the number of edges inside. With
// weights, that many of the heaviest edges are counted. It takes O(n + m).
type Colouring struct {
	// What does not depend on k is kept, so one Colouring serves one graph.
	sizes, weights []int64
}

// Tighten implements [Bound].
func (c *Colouring) Tighten(_ context.Context, l *Ledger, _ Effort) {
	if c.sizes == nil {
		c.prepare(l.G.Graph)
	}
	sizes := slices.Clone(c.sizes)
	// The fewest pairs share a colour when members are dealt out to the colours in turn.
	k := int64(l.K)
	edges := k * (k - 1) / 2
	for round, left := int64(0), k; left > 0; round++ {
		sizes = slices.DeleteFunc(sizes, func(size int64) bool { return size <= round })
		dealt := min(left, int64(len(sizes)))
		edges, left = edges-round*dealt, left-dealt
	}
	if l.G.Unit() {
		l.Cap(edges, "colouring")
		return
	}
	l.Cap(intgraph.SumOfLargest(c.weights, int(min(edges, int64(len(c.weights))))), "colouring")
}

func (c *Colouring) prepare(g *intgraph.Graph) {
	if c.sizes = twoColourSizes(g); c.sizes == nil {
		c.sizes = greedyColourSizes(g)
	}
	for v := int32(0); int(v) < g.N() && !g.Unit(); v++ {
		_, weights := g.ArcsBelow(v, v)
		c.weights = append(c.weights, weights...)
	}
}

// twoColourSizes returns nil unless the graph is bipartite, which a greedy colouring can miss.
func twoColourSizes(g *intgraph.Graph) []int64 {
	side, sizes := make([]int8, g.N()), make([]int64, 2)
	var queue []int32
	for root := range int32(g.N()) {
		if side[root] != 0 {
			continue
		}
		side[root], queue = 1, append(queue[:0], root)
		for i := 0; i < len(queue); i++ {
			v := queue[i]
			sizes[side[v]-1]++
			for _, u := range g.Neighbors(v) {
				if side[u] == side[v] {
					return nil
				}
				if side[u] == 0 {
					side[u], queue = 3-side[v], append(queue, u)
				}
			}
		}
	}
	return sizes
}

func greedyColourSizes(g *intgraph.Graph) (sizes []int64) {
	colour := make([]int32, g.N())
	var blockedFor []int32
	for v := range int32(g.N()) {
		earlier, _ := g.ArcsBelow(v, v)
		for _, u := range earlier {
			blockedFor[colour[u]] = v
		}
		free := slices.IndexFunc(blockedFor, func(blocked int32) bool { return blocked != v })
		if free < 0 {
			free, sizes, blockedFor = len(sizes), append(sizes, 0), append(blockedFor, -1)
		}
		colour[v] = int32(free)
		sizes[free]++
	}
	return sizes
}
