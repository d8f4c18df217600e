package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"densek/solve/internal/intgraph"
)

// start says how to build the k vertices that a walk begins from.
type start struct {
	fragment []int32 // loaded first, then peeled or grown to `keep`, then grown to `grow`
	keep     int
	grow     int
	base     []int32 // if set, joined with the result, which is then peeled to k
	insist   bool    // peel the base and spare the result
	patience int
}

func (w *walker) begin(s start, k int) bool {
	w.include(s.fragment)
	if !w.resize(s.keep) || !w.resize(s.grow) {
		return false
	}
	if s.insist {
		for _, v := range w.members {
			w.frozen[v] = w.step + 1
		}
	}
	w.include(s.base)
	reached := w.resize(k)
	w.step++
	return reached
}

// planner chooses starts: half explore seeds that no walk has reached, and half vary the best sets so far.
type planner struct {
	g        *intgraph.Graph
	k        int
	rng      *rand.Rand
	elite    []candidate // good sets that differ, the heaviest first
	hits     int         // how many walks ended at the best weight
	reached  []bool
	rich     []int32
	runs     []int32
	explored int
}

const eliteSize = 8

func (p *planner) patience() int { return 100 + min(2*p.k, 200) }

func (p *planner) runLength() int { return min(p.k, 64) }

func (p *planner) from(set []int32) start {
	return start{fragment: set, keep: p.k, grow: p.k, patience: p.patience()}
}

func (p *planner) next(slot int) start {
	s := p.from(nil)
	if slot%2 == 0 {
		s.fragment = p.seed()
		s.keep = 1 + p.rng.IntN(min(len(s.fragment), p.k))
		return s
	}
	good := p.elite[p.rng.IntN(1+p.rng.IntN(len(p.elite)))].set
	switch p.rng.IntN(6) {
	case 0, 1: // Graft a cluster onto a good set: the optimum is often several cliques.
		s.fragment, s.grow, s.base = p.seedOutside(good), p.size(), good
		s.keep, s.insist = min(len(s.fragment), s.grow), p.rng.IntN(2) == 0
	case 2: // Cross two good sets.
		s.fragment, s.keep, s.base = p.elite[p.rng.IntN(len(p.elite))].set, p.k-p.size()+1, good
		s.grow = s.keep
	case 3: // Lose a member's neighbourhood, and the members that leaned on it.
		v := good[p.k-1-int(lateVertex(p.rng, p.k))]
		s.fragment = slices.DeleteFunc(slices.Clone(good), func(u int32) bool { return p.g.Between(min(v, int32(p.g.N()-1)), u) > 0 })
		s.keep = max(1, len(s.fragment)-p.size())
		s.grow = s.keep
	case 4: // Pass through another size: groups join or leave together.
		s.fragment, s.keep = good, p.k-p.size()
		if p.rng.IntN(2) == 0 {
			s.keep = min(p.k+p.size(), p.g.N())
		}
		s.grow = s.keep
	default: // Lose a random part.
		s.fragment = slices.Clone(good)
		p.rng.Shuffle(p.k, func(i, j int) { s.fragment[i], s.fragment[j] = s.fragment[j], s.fragment[i] })
		s.fragment = s.fragment[:p.k-p.size()]
	}
	return s
}

// size draws from 1..k-1, small sizes more often.
func (p *planner) size() int {
	low := min(4, float64(p.k)/4)
	return min(p.k-1, 1+int(low*math.Pow(float64(p.k)/low, p.rng.Float64())))
}

// seed takes rich neighbourhoods, heavy runs and random neighbourhoods in turn.
func (p *planner) seed() []int32 {
	p.explored++
	if p.explored%3 == 1 {
		if first, ok := p.unreached(&p.runs, p.runLength()/2); ok {
			run := intgraph.First(min(p.runLength(), p.g.N()-int(first)))
			for i := range run {
				run[i] += first
			}
			return run
		}
	}
	if p.explored%3 != 0 {
		if v, ok := p.unreached(&p.rich, 0); ok {
			earlier, _ := p.g.ArcsBelow(v, v)
			return append([]int32{v}, earlier...)
		}
	}
	v := lateVertex(p.rng, p.g.N())
	fragment := []int32{v}
	if neighbors := p.g.Neighbors(v); len(neighbors) > 0 {
		for range p.rng.IntN(min(len(neighbors), p.k)) {
			fragment = append(fragment, neighbors[p.rng.IntN(len(neighbors))])
		}
	}
	return fragment
}

// seedOutside prefers a seed that a sorted set does not hold already.
func (p *planner) seedOutside(set []int32) (fragment []int32) {
	for range 8 {
		fragment = p.seed()
		if _, held := slices.BinarySearch(set, fragment[0]); !held {
			break
		}
	}
	return fragment
}

// unreached takes the next seed from a queue, passing over those whose vertex at `offset` a walk has held.
func (p *planner) unreached(queue *[]int32, offset int) (int32, bool) {
	for len(*queue) > 0 {
		v := (*queue)[0]
		*queue = (*queue)[1:]
		if int(v) < p.g.N() && !p.reached[min(int(v)+offset, p.g.N()-1)] {
			return v, true
		}
	}
	return 0, false
}

// record notes where a walk ended. Of two sets that mostly overlap, only the better stays among the elite.
func (p *planner) record(c candidate) (improved bool) {
	for _, v := range c.set {
		p.reached[v] = true
	}
	if improved = len(p.elite) == 0 || c.weight > p.elite[0].weight; improved {
		p.hits = 0
	}
	if improved || c.weight == p.elite[0].weight {
		p.hits++
	}
	similar := func(e candidate) bool { return 10*overlap(e.set, c.set) >= 8*p.k }
	if slices.ContainsFunc(p.elite, func(e candidate) bool { return e.weight > c.weight && similar(e) }) {
		return false
	}
	p.elite = append(slices.DeleteFunc(p.elite, similar), c)
	slices.SortStableFunc(p.elite, func(a, b candidate) int { return cmp.Compare(b.weight, a.weight) })
	p.elite = p.elite[:min(len(p.elite), eliteSize)]
	return improved
}

func overlap(a, b []int32) (shared int) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			a, b, shared = a[1:], b[1:], shared+1
		}
	}
	return shared
}
