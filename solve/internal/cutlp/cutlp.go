// Package cutlp solves the paper's linear program exactly, by minimum cuts in integers:
//
//	maximise the sum over edges of w(uv)·min(x_u, x_v), with x in [0,1]^n summing to k.
//
// Its value is the upper concave envelope of k -> max w(S). The envelope's corners are nested sets, each of
// which maximises w(S) - λ|S| for some λ. With A and B the corners on either side of k, an optimal x is 1 on A,
// one common fraction on B \ A, and 0 elsewhere.
package cutlp

import (
	"context"
	"slices"
	"sort"

	"densek/solve/internal/intgraph"
)

// Solution is an optimal point of the LP.
type Solution struct {
	X     []float64
	Value float64
	Bound int64 // no k vertices weigh more
}

// Envelope finds corners as they are needed, and keeps them for the next k.
type Envelope struct {
	g        *intgraph.Peeled
	order    []int32 // every corner is a prefix of this
	position []int32
	corners  []corner // by size
	guesses  []corner // the envelope of the peeling order
}

type corner struct {
	size     int
	weight   int64
	straight bool // no corner lies between this one and the next
}

// slope is λ = p/q.
type slope struct{ p, q int64 }

func chord(a, b corner) slope {
	p, q := b.weight-a.weight, int64(b.size-a.size)
	divisor := intgraph.GCD(p, q)
	return slope{p / divisor, q / divisor}
}

func (s slope) below(t slope) bool { return s.p*t.q < t.p*s.q }

// New prepares the LP of a graph.
func New(g *intgraph.Peeled) *Envelope {
	n := g.N()
	e := &Envelope{g: g, order: intgraph.First(n), position: intgraph.First(n)}
	e.corners = []corner{{}, {size: n, weight: g.Inside[n]}}
	for size, weight := range g.Inside {
		next := corner{size: size, weight: weight}
		for last := len(e.guesses) - 1; last > 0; last-- {
			a, b := e.guesses[last-1], e.guesses[last]
			if (b.weight-a.weight)*int64(size-b.size) > (weight-b.weight)*int64(b.size-a.size) {
				break
			}
			e.guesses = e.guesses[:last]
		}
		e.guesses = append(e.guesses, next)
	}
	return e
}

// Solve returns the optimum for 1 <= k <= n.
func (e *Envelope) Solve(ctx context.Context, k int) (Solution, error) {
	// Peeling's slope at k is close to the true one. Starting there keeps most of the graph out of every flow.
	for reach := k; ; reach *= 2 {
		i := segment(e.corners, k)
		a, b := e.corners[i], e.corners[i+1]
		if a.straight || b.size == k {
			return e.solution(a, b, k), nil
		}
		lambda := chord(a, b)
		if b.size == e.g.N() && reach < b.size {
			j := segment(e.guesses, reach)
			if guess := chord(e.guesses[j], e.guesses[j+1]); lambda.below(guess) {
				lambda = guess
			}
		} else {
			reach = e.g.N()
		}
		if err := e.split(ctx, i, lambda); err != nil {
			return Solution{}, err
		}
	}
}

// segment returns the i with corners[i].size < k <= corners[i+1].size.
func segment(corners []corner, k int) int {
	return sort.Search(len(corners), func(i int) bool { return corners[i].size >= k }) - 1
}

// split adds the smallest and the largest maximiser of w(S) - λ|S| between corner i and the next.
func (e *Envelope) split(ctx context.Context, i int, lambda slope) error {
	a, b := e.corners[i], e.corners[i+1]
	free := e.survivors(a.size, b.size, lambda)
	smallest, extra, err := e.network(a.size, free, lambda).minimumCuts(ctx)
	if err != nil {
		return err
	}
	low := e.extend(a, intgraph.Map(smallest, free))
	high := e.extend(low, intgraph.Map(extra, free))
	low.straight = low.size < high.size
	// Of corners with one size the first is kept, so they are listed with the best informed first.
	found := []corner{low, high, b, a}
	if high.size == b.size {
		found = []corner{b, low, a}
	}
	slices.SortStableFunc(found, func(x, y corner) int { return x.size - y.size })
	found = slices.CompactFunc(found, func(x, y corner) bool { return x.size == y.size })
	e.corners = slices.Replace(e.corners, i, i+2, found...)
	return nil
}

// survivors returns the vertices of order[from:to] that are left after repeatedly dropping those with a degree
// below λ, which no maximiser holds.
func (e *Envelope) survivors(from, to int, lambda slope) []int32 {
	atLeast := (lambda.p + lambda.q - 1) / lambda.q
	core := int32(e.g.CoreSize(atLeast))
	alive := e.g.Mask(e.order[:from])
	free := slices.DeleteFunc(slices.Clone(e.order[from:to]), func(v int32) bool { return v >= core })
	slices.Sort(free)
	if to == e.g.N() {
		return free
	}
	for _, v := range free {
		alive[v] = true
	}
	degree := make([]int64, core)
	var dropped []int32
	for _, v := range free {
		if degree[v] = e.g.WeightTo(v, alive); degree[v] < atLeast {
			dropped = append(dropped, v)
		}
	}
	for i := 0; i < len(dropped); i++ {
		neighbors, weights := e.g.ArcsBelow(dropped[i], core)
		for j, u := range neighbors {
			if degree[u] >= atLeast && degree[u]-weights[j] < atLeast {
				dropped = append(dropped, u)
			}
			degree[u] -= weights[j]
		}
	}
	return slices.DeleteFunc(free, func(v int32) bool { return degree[v] < atLeast })
}

// network has, for each free vertex, the gain 2q·(weight to the first `fixed` vertices) + q·(weight to free
// vertices) - 2p, and for each free edge the capacity q·w both ways.
func (e *Envelope) network(fixed int, free []int32, lambda slope) *network {
	net := newNetwork(e.g.Induced(free), lambda.q)
	inFixed := e.g.Mask(e.order[:fixed])
	for i, v := range free {
		net.excess[i] -= 2 * lambda.p
		if fixed > 0 {
			net.excess[i] += 2 * lambda.q * e.g.WeightTo(v, inFixed)
		}
	}
	return net
}

// extend moves vertices to just after a corner, and returns the longer prefix.
func (e *Envelope) extend(c corner, vertices []int32) corner {
	size, weight := int32(c.size), c.weight
	for _, v := range vertices {
		other, was := e.order[size], e.position[v]
		e.order[was], e.position[other] = other, was
		e.order[size], e.position[v] = v, size
		neighbors, weights := e.g.Arcs(v)
		for i, u := range neighbors {
			if e.position[u] < size {
				weight += weights[i]
			}
		}
		size++
	}
	return corner{size: int(size), weight: weight}
}

func (e *Envelope) solution(a, b corner, k int) Solution {
	taken, width := int64(k-a.size), int64(b.size-a.size)
	x := make([]float64, e.g.N())
	for i, v := range e.order[:b.size] {
		x[v] = 1
		if i >= a.size {
			x[v] = float64(taken) / float64(width)
		}
	}
	rise := taken * (b.weight - a.weight)
	bound := a.weight + rise/width
	return Solution{X: x, Bound: bound, Value: float64(bound) + float64(rise%width)/float64(width)}
}
