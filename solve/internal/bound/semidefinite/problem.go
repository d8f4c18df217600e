package semidefinite

import (
	"cmp"
	"math"
	"slices"

	"densek/solve/internal/intgraph"
)

// problem is to choose k of a few vertices so as to maximise
//
//	constant + the profits of those chosen + unit·(the weight among them).
//
// It relaxes the real question: no k vertices of the whole graph weigh more than its optimum over unit.
type problem struct {
	g        *intgraph.Graph // the core; the vertices after it stand in for outsiders, and have no edges
	original []int32         // each vertex's number in the whole graph
	unit     int64
	charges  []int64 // each vertex's share of the edges outside the core

	free     []int32 // the vertices not yet decided, increasing
	chosen   []int32
	profit   []int64 // parallel to free
	constant int64
	k        int // still to choose
}

func (p *problem) standsIn(v int32) bool { return int(v) >= p.g.N() }

func (p *problem) between(u, v int32) int64 {
	if p.standsIn(u) || p.standsIn(v) {
		return 0
	}
	return p.unit * p.g.Between(u, v)
}

// edge joins two free vertices, by their places in free.
type edge struct {
	to     int32
	weight int64
}

func (p *problem) edges() [][]edge {
	place := slices.Repeat([]int32{-1}, len(p.original))
	for i, v := range p.free {
		place[v] = int32(i)
	}
	lists := make([][]edge, len(p.free))
	for i, v := range p.free {
		if p.standsIn(v) {
			break
		}
		neighbors, weights := p.g.Arcs(v)
		lists[i] = make([]edge, 0, len(neighbors))
		for j, u := range neighbors {
			if place[u] >= 0 {
				lists[i] = append(lists[i], edge{place[u], p.unit * weights[j]})
			}
		}
	}
	return lists
}

// decide returns the problem with free[i] taken in or left out.
func (p *problem) decide(i int, in bool) *problem {
	next := *p
	next.free, next.profit = slices.Delete(slices.Clone(p.free), i, i+1), slices.Delete(slices.Clone(p.profit), i, i+1)
	if in {
		next.chosen, next.constant, next.k = append(slices.Clone(p.chosen), p.free[i]), p.constant+p.profit[i], p.k-1
		for j, v := range next.free {
			next.profit[j] += p.between(p.free[i], v)
		}
	}
	return &next
}

// solution is a choice of k vertices, as the whole graph numbers them, with its value in the problem.
type solution struct {
	set   []int32
	value int64
}

func (p *problem) solution(places []int, edges [][]edge) solution {
	s, in := solution{intgraph.Map(p.chosen, p.original), p.constant}, make([]bool, len(p.free))
	for _, i := range places {
		s.set, s.value, in[i] = append(s.set, p.original[p.free[i]]), s.value+p.profit[i], true
		for _, e := range edges[i] {
			if in[e.to] {
				s.value += e.weight
			}
		}
	}
	return s
}

// largest returns the places of the k largest values.
func largest(values []float64, k int) []int {
	places := make([]int, len(values))
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return places[:k]
}

// degreeBound is in integers, so unlike the relaxation it can dismiss a branch that only ties with the best.
func (p *problem) degreeBound(edges [][]edge) int64 {
	doubled := make([]int64, len(p.free))
	var weights []int64
	for i, list := range edges {
		weights = weights[:0]
		for _, e := range list {
			weights = append(weights, e.weight)
		}
		doubled[i] = 2*p.profit[i] + intgraph.SumOfLargest(weights, max(p.k-1, 0))
	}
	return p.constant + intgraph.SumOfLargest(doubled, p.k)/2
}

// defaultChoices is how many choices are cheaper to try than to bound.
const defaultChoices = 30_000

// choices counts the ways to choose, up to just past defaultChoices.
func (p *problem) choices() int {
	count, n := 1, len(p.free)
	for i := 0; i < min(p.k, n-p.k) && count <= defaultChoices; i++ {
		count = count * (n - i) / (i + 1)
	}
	return count
}

// enumerate tries every choice. If most vertices are to be taken, it chooses the few to leave out.
func (p *problem) enumerate(edges [][]edge) solution {
	n, count, gain := len(p.free), p.k, slices.Clone(p.profit)
	leaving := 2*p.k > n
	if leaving {
		count = n - p.k
		for i, list := range edges {
			gain[i] = -gain[i]
			for _, e := range list {
				gain[i] -= e.weight
			}
		}
	}
	var picked, best []int
	most := int64(math.MinInt64)
	var pick func(from int, value int64)
	pick = func(from int, value int64) {
		if len(picked) == count {
			if value > most {
				most, best = value, append(best[:0], picked...)
			}
			return
		}
		for i := from; i <= n-count+len(picked); i++ {
			picked = append(picked, i)
			touched := edges[i]
			if len(picked) == count {
				touched = nil
			}
			for _, e := range touched {
				gain[e.to] += e.weight
			}
			pick(i+1, value+gain[i])
			for _, e := range touched {
				gain[e.to] -= e.weight
			}
			picked = picked[:len(picked)-1]
		}
	}
	pick(0, 0)
	if leaving {
		left := best
		best = nil
		for i := range n {
			if !slices.Contains(left, i) {
				best = append(best, i)
			}
		}
	}
	return p.solution(best, edges)
}
