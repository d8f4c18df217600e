package semidefinite

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"densek/solve/internal/intgraph"
)

// split divides each edge's weight between its ends. However that is done, a set weighs no more than the edges
// inside the core plus its members' shares of the other edges. An even split, which is the dual of the paper's
// LP, leaves the outsiders least.
type split struct {
	g      *intgraph.Peeled
	unit   int64   // shares are in 1/unit of a weight
	shares []int64 // for each edge among the first `near` vertices, the higher end's, in the order of `each`
	near   int32
	loads  []int64
	order  []int32 // the vertices by decreasing load; every core is a prefix
	work   int64
}

// each visits the edges among the near vertices. The other edges belong wholly to the end that is peeled first.
func (s *split) each(visit func(high, low int32, weight int64, share *int64)) {
	next := 0
	for v := range s.near {
		neighbors, weights := s.g.ArcsBelow(v, v)
		for i, u := range neighbors {
			visit(v, u, s.unit*weights[i], &s.shares[next])
			next++
		}
	}
}

// newSplit evens out the loads among the first `near` vertices, by moving weight along one edge at a time.
func newSplit(ctx context.Context, g *intgraph.Peeled, near, sweeps int) *split {
	// Leave room for 2·unit·total, which degreeBound adds up to.
	s := &split{g: g, unit: 1 << min(10, max(0, 59-bits.Len64(uint64(g.Inside[g.N()])))), near: int32(near)}
	s.shares, s.loads = make([]int64, g.Prefix(near).Edges()), make([]int64, g.N())
	for v := range s.loads {
		s.loads[v] = s.unit * (g.Inside[v+1] - g.Inside[v])
	}
	s.each(func(_, _ int32, weight int64, share *int64) { *share = weight })
	for sweep := 0; sweep < sweeps && ctx.Err() == nil; sweep++ {
		s.each(func(high, low int32, weight int64, share *int64) {
			moved := min(max((s.loads[high]-s.loads[low])/2, *share-weight), *share)
			*share -= moved
			s.loads[high] -= moved
			s.loads[low] += moved
		})
	}
	s.order = intgraph.First(g.N())
	slices.SortStableFunc(s.order[:near], func(a, b int32) int { return cmp.Compare(s.loads[b], s.loads[a]) })
	s.work = 4 * int64(sweeps+3) * int64(len(s.shares))
	return s
}

// sizeBelow returns the smallest core that leaves out no near vertex with a load above the given weight.
func (s *split) sizeBelow(weight float64) int {
	size, _ := slices.BinarySearchFunc(s.order[:s.near], weight, func(v int32, weight float64) int {
		return cmp.Compare(weight*float64(s.unit), float64(s.loads[v]))
	})
	return size
}

// problem keeps a core of the given size, and lets the k outsiders with the most load stand in for them all.
func (s *split) problem(size, k int) *problem {
	core := slices.Clone(s.order[:size])
	inCore, profit := s.g.Mask(core), slices.Clone(s.loads)
	ceiling := int64(0)
	for _, v := range s.order[size:] {
		ceiling = max(ceiling, s.loads[v])
	}
	for _, v := range core {
		profit[v] = 0
	}
	s.each(func(high, low int32, weight int64, share *int64) {
		if inCore[high] == inCore[low] {
			return
		}
		inside, outside, held := high, low, *share
		if inCore[low] {
			inside, outside, held = low, high, weight-*share
		}
		// The core's share goes to the outsider too, where that makes it no worse than the worst.
		moved := min(held, ceiling-profit[outside])
		profit[inside] += held - moved
		profit[outside] += moved
	})
	outsiders := slices.Clone(s.order[size:])
	if len(outsiders) > k {
		values := make([]int64, len(outsiders))
		for i, v := range outsiders {
			values[i] = profit[v]
		}
		least := intgraph.NthLargest(values, k-1)
		outsiders = slices.DeleteFunc(outsiders, func(v int32) bool { return profit[v] < least })
		slices.SortStableFunc(outsiders, func(a, b int32) int { return cmp.Compare(profit[b], profit[a]) })
	}
	p := &problem{g: s.g.Induced(core), original: append(core, outsiders[:min(k, len(outsiders))]...), unit: s.unit, k: k}
	p.free = intgraph.First(len(p.original))
	for _, v := range p.original {
		p.profit = append(p.profit, profit[v])
	}
	p.charges = p.profit
	return p
}
