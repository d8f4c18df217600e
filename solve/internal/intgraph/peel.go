package intgraph

import (
	"slices"
	"sort"
)

// Peeled is a graph numbered by peeling, which repeatedly removes a lightest vertex: 0 is the last one left.
// So the first k vertices are peeling's answer for k, and the neighbours of v below v are those it had when
// it was removed.
type Peeled struct {
	*Graph
	// Source maps each vertex to its number in the graph that was peeled.
	Source []int32
	// Inside[k] is the weight among the first k vertices.
	Inside []int64
	// Core[v] is the largest c such that v lies in a subgraph with all degrees at least c. It never increases.
	Core []int64
}

// Peel takes O(n + m), or O(m log n) with weights.
func Peel(g *Graph) *Peeled {
	var order []int32
	var degrees []int64
	if g.Unit() {
		order, degrees = peelByBuckets(g)
	} else {
		order, degrees = peelByHeap(g)
	}
	slices.Reverse(order)
	n := g.N()
	p := &Peeled{Graph: g.Induced(order), Source: order, Inside: make([]int64, n+1), Core: make([]int64, n)}
	for i, v := range order {
		p.Inside[i+1] = p.Inside[i] + degrees[v]
	}
	core := int64(0)
	for i, v := range slices.Backward(order) {
		core = max(core, degrees[v])
		p.Core[i] = core
	}
	return p
}

// CoreSize returns how many vertices have a core number of at least c.
func (p *Peeled) CoreSize(c int64) int {
	return sort.Search(p.N(), func(v int) bool { return p.Core[v] < c })
}

// peelByBuckets keeps the vertices sorted by degree in one array. It returns the order of removal and each
// vertex's degree at that moment.
func peelByBuckets(g *Graph) (order []int32, degrees []int64) {
	type slot struct{ degree, position int32 }
	n := int32(g.N())
	slots, order := make([]slot, n), make([]int32, n)
	first := make([]int32, len(g.ones)+3) // where the vertices of each degree begin
	for v := range n {
		slots[v].degree = int32(g.Degree(v))
		first[slots[v].degree+2]++
	}
	for d := 1; d < len(first); d++ {
		first[d] += first[d-1]
	}
	for v := range n {
		next := &first[slots[v].degree+1]
		slots[v].position, order[*next] = *next, v
		*next++
	}
	degrees = make([]int64, n)
	for i := range n {
		v := order[i]
		degrees[v] = int64(slots[v].degree)
		for _, u := range g.Neighbors(v) {
			s := slots[u]
			if s.position <= i {
				continue
			}
			front := max(first[s.degree], i+1)
			other := order[front]
			order[s.position], slots[other].position = other, s.position
			order[front], slots[u] = u, slot{s.degree - 1, front}
			first[s.degree] = front + 1
		}
	}
	return order, degrees
}

func peelByHeap(g *Graph) (order []int32, degrees []int64) {
	degrees = make([]int64, g.N())
	for v := range degrees {
		degrees[v] = g.Degree(int32(v))
	}
	lightest := NewHeap(degrees)
	order = make([]int32, g.N())
	for i := range order {
		v, degree := lightest.Pop()
		order[i], degrees[v] = v, degree
		to, weights := g.Arcs(v)
		for j, u := range to {
			lightest.Lower(u, weights[j])
		}
	}
	return order, degrees
}
