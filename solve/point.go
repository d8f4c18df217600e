package solve

import (
	"slices"

	"densek/solve/internal/intgraph"
)

// point is a fractional solution, counted in whole units so that rounding it is exact.
type point struct {
	g   *intgraph.Graph
	x   []int64
	one int64 // the units that make 1

	// A vertex tells its neighbours of its new x only once it is whole. Otherwise a hub that is paired many
	// times would be scanned many times.
	told    []int64 // the x that each vertex's neighbours know
	around  []int64 // the weighted sum of the neighbours' told
	pending []int32 // the vertices whose x may differ from told
}

func newPoint(g *intgraph.Graph, x []int64, one int64) *point {
	p := &point{g: g, x: x, one: one, told: make([]int64, len(x)), around: make([]int64, len(x))}
	for v, units := range x {
		if units > 0 {
			p.tellNeighbors(int32(v))
		}
	}
	return p
}

func (p *point) fractional(v int32) bool { return 0 < p.x[v] && p.x[v] < p.one }

// shift is one step of Algorithm 1: of two vertices that are not adjacent, the one whose neighbours hold more
// x takes all it can from the other. At least one of them becomes whole.
func (p *point) shift(u, v int32) {
	if p.pull(u) < p.pull(v) {
		u, v = v, u
	}
	amount := min(p.one-p.x[u], p.x[v])
	p.x[u] += amount
	p.x[v] -= amount
	p.pending = slices.DeleteFunc(p.pending, func(w int32) bool { return w == u || w == v })
	for _, w := range [...]int32{u, v} {
		if p.fractional(w) {
			p.pending = append(p.pending, w)
		} else {
			p.tellNeighbors(w)
		}
	}
}

// pull is the weighted sum of the x of v's neighbours.
func (p *point) pull(v int32) int64 {
	sum := p.around[v]
	for _, u := range p.pending {
		sum += p.g.Between(v, u) * (p.x[u] - p.told[u])
	}
	return sum
}

func (p *point) tellNeighbors(v int32) {
	change := p.x[v] - p.told[v]
	p.told[v] = p.x[v]
	neighbors, weights := p.g.Arcs(v)
	for i, u := range neighbors {
		p.around[u] += weights[i] * change
	}
}
