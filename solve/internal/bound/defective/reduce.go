package defective

import (
	"slices"

	"densek/solve/internal/intgraph"
)

// reducer finds which vertices can share a set with a given one.
type reducer struct {
	count []int32 // zero between calls
	work  int64
}

// companions returns the vertices below `last` that can be in a set of k with it that misses at most s edges,
// for s <= k-2. This is truss reduction: inside such a set, the ends of an edge have at least k-2-s common
// neighbours, and two members that are not adjacent have at least k-1-s.
func (r *reducer) companions(g *intgraph.Graph, last int32, k, s int) []int32 {
	earlier, _ := g.ArcsBelow(last, last)
	if r.work += 50; len(earlier) < k-1-s {
		return nil
	}
	if r.count == nil {
		r.count = make([]int32, g.N())
	}
	const listed = 1 << 30
	near := slices.Clone(earlier)
	var far []int32
	for _, u := range near {
		r.count[u] = listed
	}
	spread := func(u, change int32) {
		neighbors, _ := g.ArcsBelow(u, last)
		for _, w := range neighbors {
			if r.count[w] == 0 {
				far = append(far, w)
			}
			r.count[w] += change
		}
		r.work += 30 + 2*int64(len(neighbors))
	}
	for _, u := range near {
		spread(u, 1)
	}
	for before := -1; before != len(near) && len(near) >= k-1-s; {
		before = len(near)
		near = slices.DeleteFunc(near, func(u int32) bool {
			drop := int(r.count[u]-listed) < k-2-s
			if drop {
				spread(u, -1)
			}
			return drop
		})
	}
	enough := len(near) >= k-1-s
	for _, w := range far {
		if s > 0 && int(r.count[w]) >= k-1-s {
			near = append(near, w)
		}
		r.count[w] = 0
	}
	for _, u := range earlier {
		r.count[u] = 0
	}
	if !enough || len(near) < k-1 {
		return nil
	}
	slices.Sort(near)
	return near
}
