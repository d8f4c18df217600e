package graph

import "slices"

// A graph is built by three counting sorts. Until the last, each edge is one arc.

// fill builds adjacency arrays from a sequence of arcs, which it runs twice: to count and to place.
func fill(n int, weighted bool, arcs func(add func(from, to int32, w float64))) *Graph {
	next := make([]int, n+2)
	arcs(func(from, _ int32, _ float64) { next[from+2]++ })
	for v := range n {
		next[v+2] += next[v+1]
	}
	g := &Graph{start: next[:n+1], to: make([]int32, next[n+1])}
	if weighted {
		g.weights = make([]float64, len(g.to))
	}
	arcs(func(from, to int32, w float64) {
		i := next[from+1]
		next[from+1]++
		g.to[i] = to
		if weighted {
			g.weights[i] = w
		}
	})
	return g
}

func weightAt(weights []float64, i int) float64 {
	if weights == nil {
		return 1
	}
	return weights[i]
}

func towardsLower(n int, edges [][2]int32, weights []float64) *Graph {
	return fill(n, weights != nil, func(add func(from, to int32, w float64)) {
		for i, e := range edges {
			if e[0] != e[1] {
				add(max(e[0], e[1]), min(e[0], e[1]), weightAt(weights, i))
			}
		}
	})
}

// transposed reverses every arc, which leaves each list sorted.
func (g *Graph) transposed() *Graph {
	return fill(g.Nodes(), g.Weighted(), func(add func(from, to int32, w float64)) {
		for v := range g.Nodes() {
			for i := g.start[v]; i < g.start[v+1]; i++ {
				add(g.to[i], int32(v), weightAt(g.weights, i))
			}
		}
	})
}

func (g *Graph) symmetric() *Graph {
	return fill(g.Nodes(), g.Weighted(), func(add func(from, to int32, w float64)) {
		for v := range g.Nodes() {
			for i := g.start[v]; i < g.start[v+1]; i++ {
				add(int32(v), g.to[i], weightAt(g.weights, i))
				add(g.to[i], int32(v), weightAt(g.weights, i))
			}
		}
	})
}

func (g *Graph) mergeRepeats() {
	kept := 0
	for v := range g.Nodes() {
		i, end := g.start[v], g.start[v+1]
		g.start[v] = kept
		for i < end {
			first := i
			for i < end && g.to[i] == g.to[first] {
				i++
			}
			g.to[kept] = g.to[first]
			if g.Weighted() {
				g.weights[kept] = orderlessSum(g.weights[first:i])
			}
			kept++
		}
	}
	g.start[g.Nodes()] = kept
}

// orderlessSum sorts first, because floating-point addition depends on the order. It carries the rounding
// error along (Kahan), so that thousands of payments in cents still add up to cents.
func orderlessSum(weights []float64) float64 {
	slices.Sort(weights)
	sum, lost := 0.0, 0.0
	for _, w := range weights {
		next := sum + (w - lost)
		lost = (next - sum) - (w - lost)
		sum = next
	}
	return sum
}
