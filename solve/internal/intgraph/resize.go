package intgraph

import "slices"

// Resize returns k vertices: the set peeled down to k, or grown by the outsider with most weight into it.
func (g *Graph) Resize(set []int32, k int) []int32 {
	if len(set) > k {
		return Map(Peel(g.Induced(set)).Source[:k], set)
	}
	set = slices.Clone(set)
	if len(set) == k {
		return set
	}
	// Keys are negated gains; members get the smallest, so that they come out first.
	keys := make([]int64, g.N())
	for _, v := range set {
		keys[v] = -1 << 62
	}
	heaviest := NewHeap(keys)
	for set = set[:0]; len(set) < k; {
		v, _ := heaviest.Pop()
		set = append(set, v)
		to, weights := g.Arcs(v)
		for i, u := range to {
			heaviest.Lower(u, weights[i])
		}
	}
	return set
}
