// Package cutlp solves the paper's linear program by minimum cuts in integers:
//
//	maximise the sum over edges of w(uv)·min(x_u, x_v), with x in [0,1]^n summing to k.
//
// Its value is the upper concave envelope of k -> max w(S). The envelope's corners are nested sets, each of
// which maximises w(S) - λ|S| for some λ. With A and B the corners on either side of k, an optimal x is 1 on A,
// one common fraction on B \ A, and 0 elsewhere.
//
// Where the cuts prove slow, a split of each edge between its ends brackets the value within 1%, or gives them a start.
package cutlp

import (
	"context"
	"errors"
	"slices"

	"densek/solve/internal/intgraph"
)

// Solution is a point of the LP, and a value that no point exceeds.
type Solution struct {
	X     []float64
	Value float64
	Bound int64 // no k vertices weigh more
	Exact bool  // X reaches Value; otherwise it comes within Tolerance of it
}

// Envelope finds corners as they are needed, and keeps them for the next k.
type Envelope struct {
	g        *intgraph.Peeled
	order    []int32  // every corner's set is a prefix of this
	position []int32  // of each vertex in order
	corners  []corner // those found so far, by size

	// The slopes of these two are close to the true ones.
	peeling chain
	byLoad  chain

	split *split  // nil until the cuts have proved slow
	loads []int64 // its loads in any order, or nil if it has changed since
}

// New prepares the LP of a graph.
func New(g *intgraph.Peeled) *Envelope {
	n := g.N()
	return &Envelope{
		g:        g,
		order:    intgraph.First(n),
		position: intgraph.First(n),
		corners:  []corner{{size: 0, weight: 0}, {size: n, weight: g.Inside[n]}},
		peeling:  chain{order: intgraph.First(n), corners: concaveEnvelope(g.Inside)},
	}
}

// Solve solves the LP for 1 <= k <= n.
func (e *Envelope) Solve(ctx context.Context, k int, effort Effort) (Solution, error) {
	patience := allowance(effort.Patience)
	if e.split != nil {
		patience = 0 // The cuts have proved slow already.
	}
	lp, err := e.cutAround(ctx, k, effort.Threads, patience)
	if !errors.Is(err, errTooSlow) {
		return lp, err
	}
	e.cover(k, effort.Threads)
	if !effort.Exact {
		if lp, narrow, err := e.bracket(ctx, k); narrow || err != nil {
			return lp, err
		}
	}
	if err := e.descend(ctx, k, startGoal); err != nil {
		return Solution{}, err
	}
	return e.cutAround(ctx, k, effort.Threads, unlimited)
}

// cutAround finds the corners on either side of k.
//
// A cut at the slope of the chord between the known corners around k finds a corner between them, or shows that
// there is none. While the upper one is still the whole graph, that slope is low and the flow is large. So the guide's
// slope at k is tried first, then at 2k, 4k and so on, which keeps most of the graph out of every flow.
func (e *Envelope) cutAround(ctx context.Context, k, threads int, work allowance) (Solution, error) {
	guesses := e.guideAt(k).slopesFrom(k)
	for {
		i := segment(e.corners, k)
		a, b := e.corners[i], e.corners[i+1]
		if a.straight || b.size == k {
			value, bound := interpolate(a, b, k)
			return Solution{X: e.point(e.order, a, b, k), Value: value, Bound: bound, Exact: true}, nil
		}
		lambda := chord(a, b)
		if b.size == e.g.N() && len(guesses) > 0 {
			if lambda.below(guesses[0]) {
				lambda = guesses[0]
			}
			guesses = guesses[1:]
		}
		if err := e.cut(ctx, i, lambda.inLowestTerms(), threads, &work); err != nil {
			return Solution{}, err
		}
	}
}

// cut adds the smallest and the largest maximiser of w(S) - λ|S| between corner i and the next.
func (e *Envelope) cut(ctx context.Context, i int, lambda slope, threads int, work *allowance) error {
	a, b := e.corners[i], e.corners[i+1]
	free := e.freeVertices(a, b, lambda)
	if !work.affords(e.g.Graph, free) {
		return errTooSlow
	}
	inSmallest, onlyInLargest, err := e.network(a, free, lambda).minimumCuts(ctx, threads, work)
	if err != nil {
		return err
	}
	smallest := e.extend(a, inSmallest)
	largest := e.extend(smallest, onlyInLargest)
	// Both lie on one tangent, so the envelope is straight between them.
	smallest.straight = smallest.size < largest.size

	// Some of the four may be the same set. Only b knows what follows b, and only smallest what follows it.
	var corners []corner
	if a.size < smallest.size {
		corners = append(corners, a)
	}
	if smallest.size < largest.size {
		corners = append(corners, smallest)
	}
	if largest.size < b.size {
		corners = append(corners, largest)
	}
	e.corners = slices.Replace(e.corners, i, i+1, corners...)
	return nil
}

// freeVertices returns the vertices of b but not a that a maximiser may hold, in increasing order. It holds none
// with a degree below λ inside it, so it lies in that core of b.
func (e *Envelope) freeVertices(a, b corner, lambda slope) []int32 {
	minDegree := lambda.roundedUp()
	coreSize := int32(e.g.CoreSize(minDegree))
	free := slices.Clone(e.order[a.size:b.size])
	free = slices.DeleteFunc(free, func(v int32) bool { return v >= coreSize })
	slices.Sort(free)
	if b.size == e.g.N() {
		return free // the core of the whole graph is known from peeling
	}
	return e.dropLowDegrees(a, free, minDegree, coreSize)
}

// dropLowDegrees repeatedly drops the free vertices with less than minDegree of weight to the fixed corner and the
// other free vertices. All of those are numbered below limit.
func (e *Envelope) dropLowDegrees(fixed corner, free []int32, minDegree int64, limit int32) []int32 {
	present := e.g.Mask(e.order[:fixed.size])
	for _, v := range free {
		present[v] = true
	}
	degree := make([]int64, limit) // not positive for a vertex that is not free, so that none is ever queued
	var dropped []int32
	for _, v := range free {
		degree[v] = e.g.WeightTo(v, present)
		if degree[v] < minDegree {
			dropped = append(dropped, v)
		}
	}
	for i := 0; i < len(dropped); i++ {
		neighbors, weights := e.g.ArcsBelow(dropped[i], limit)
		for j, u := range neighbors {
			wasEnough := degree[u] >= minDegree
			degree[u] -= weights[j]
			if wasEnough && degree[u] < minDegree {
				dropped = append(dropped, u)
			}
		}
	}
	return slices.DeleteFunc(free, func(v int32) bool { return degree[v] < minDegree })
}

// network returns the flow problem whose minimum cuts have, on the source's side, the free vertices that a maximiser
// adds to the fixed corner. Each free vertex has the excess
//
//	2q·(weight to the fixed corner + its shares of the free edges) - 2p.
//
// The excess of a set, less the capacity that leaves it, is then 2q times what it adds to w(S) - λ|S|.
func (e *Envelope) network(fixed corner, free []int32, lambda slope) *network {
	toFixed := make([]int64, e.g.N())
	for _, v := range e.order[:fixed.size] {
		neighbors, weights := e.g.Arcs(v)
		for i, u := range neighbors {
			toFixed[u] += weights[i]
		}
	}
	profit := func(v int32) int64 { return 2 * (lambda.q*toFixed[v] - lambda.p) }
	return newNetwork(e.g.Graph, free, profit, 2*lambda.q, e.split)
}

// extend moves vertices to just after a corner in the order, and returns the longer prefix.
func (e *Envelope) extend(c corner, vertices []int32) corner {
	size := int32(c.size)
	weight := c.weight
	for _, v := range vertices {
		e.swap(v, e.order[size])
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

// swap exchanges two vertices in the order.
func (e *Envelope) swap(u, v int32) {
	e.position[u], e.position[v] = e.position[v], e.position[u]
	e.order[e.position[u]] = u
	e.order[e.position[v]] = v
}

// point returns the x at k on the straight line between two prefixes of an order.
func (e *Envelope) point(order []int32, a, b corner, k int) []float64 {
	x := make([]float64, e.g.N())
	for _, v := range order[:a.size] {
		x[v] = 1
	}
	for _, v := range order[a.size:b.size] {
		x[v] = float64(k-a.size) / float64(b.size-a.size)
	}
	return x
}
