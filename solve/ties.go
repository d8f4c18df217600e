package solve

import (
	"slices"

	"densek/solve/internal/bound"
	"densek/solve/internal/intgraph"
)

// favorPrevious lets the earlier members of this rank win ties. They are no start for the search: it could
// climb from them to a new answer on a graph that has not changed.
func (s *solver) favorPrevious(st *stage, ledger *bound.Ledger, rank int) {
	if rank > len(s.Previous) {
		return
	}
	var originals []int32
	for _, v := range s.Previous[rank-1] {
		if 0 <= v && v < st.source.Nodes() {
			originals = append(originals, int32(v))
		}
	}
	previous := st.locals(originals)
	if len(previous) == ledger.K {
		// Only Auto may keep a heavier earlier answer; the other methods are asked for by name.
		if weight := st.WeightOf(previous); weight == ledger.Lower() || weight > ledger.Lower() && s.Method == Auto {
			ledger.OfferOrTie(previous)
			return
		}
	}
	ledger.OfferOrTie(swapBack(st.Graph, ledger.Best(), previous))
}

// swapBack exchanges newcomers for previous members wherever the weight stays the same.
func swapBack(g *intgraph.Graph, set, previous []int32) []int32 {
	set = slices.Clone(set)
	was, in := g.Mask(previous), g.Mask(set)
	inside := make([]int64, g.N())
	move := func(v int32, sign int64) {
		in[v] = sign > 0
		neighbors, weights := g.Arcs(v)
		for i, u := range neighbors {
			inside[u] += sign * weights[i]
		}
	}
	for _, v := range set {
		move(v, 1)
	}
	for swapped := true; swapped; {
		swapped = false
		for _, back := range previous {
			if in[back] {
				continue
			}
			i := slices.IndexFunc(set, func(v int32) bool {
				return !was[v] && inside[v] <= inside[back] && inside[v] == inside[back]-g.Between(v, back)
			})
			if i >= 0 {
				move(set[i], -1)
				move(back, 1)
				set[i], swapped = back, true
			}
		}
	}
	return set
}
