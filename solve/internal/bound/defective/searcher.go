package defective

import (
	"context"
	"math/bits"
	"slices"

	"densek/solve/internal/bound"
)

// maxCompanions limits the memory of one search, which is quadratic in it.
const maxCompanions = 4096

// searcher is one thread's branch and bound. A state is the chosen vertices, the edges that they miss, and the
// candidates; a candidate's cost is how many chosen vertices it is not adjacent to.
type searcher struct {
	reducer
	ctx    context.Context
	ledger *bound.Ledger
	pairs  int64
	limit  int64

	allowed   int      // the most edges that a set may miss
	vertices  []int32  // by local number
	strangers []bitset // each local vertex's non-neighbours
	cost      []int
	chosen    []int32
	levels    []bitset // the candidates at each depth

	byCost         []bitset // scratch for the bound
	open, joinable bitset
	prices         []int
}

type bitset []uint64

func (b bitset) add(v int)      { b[v/64] |= 1 << (v % 64) }
func (b bitset) remove(v int)   { b[v/64] &^= 1 << (v % 64) }
func (b bitset) has(v int) bool { return b[v/64]>>(v%64)&1 == 1 }

// all may be ranged over while members are removed.
func (b bitset) all(yield func(int) bool) {
	for i, word := range b {
		for ; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

func (b bitset) shared(other bitset) (count int) {
	for i, word := range b {
		count += bits.OnesCount64(word & other[i])
	}
	return count
}

func bitsets(count, size int) []bitset {
	words := (size + 63) / 64
	return slices.Collect(slices.Chunk(make(bitset, count*words), words))
}

func (s *searcher) stopped() bool { return s.limit > 0 && s.work > s.limit || s.ctx.Err() != nil }

// rule looks at every set whose highest vertex is `last` and that misses at most `allowed` edges. It offers the
// best to the ledger, and reports whether it got through them all.
func (s *searcher) rule(last int32, allowed int) (finished bool) {
	g, k := s.ledger.G.Graph, s.ledger.K
	s.vertices = s.companions(g, last, k, allowed)
	n := len(s.vertices)
	if n == 0 || n > maxCompanions {
		return n == 0 && !s.stopped()
	}
	s.allowed, s.chosen, s.cost = allowed, append(s.chosen[:0], last), make([]int, n)
	s.strangers, s.levels, s.byCost = bitsets(n, n), bitsets(k+1, n), bitsets(allowed+3, n)
	s.open, s.joinable, s.prices = s.byCost[allowed+1], s.byCost[allowed+2], make([]int, allowed+1)
	for i, v := range s.vertices {
		s.levels[1].add(i)
		s.count[v] = int32(i + 1)
		s.cost[i] = 1 - int(g.Between(last, v))
	}
	for i, v := range s.vertices {
		copy(s.strangers[i], s.levels[1])
		s.strangers[i].remove(i)
		neighbors, _ := g.ArcsBelow(v, last)
		for _, u := range neighbors {
			if local := s.count[u]; local > 0 {
				s.strangers[i].remove(int(local - 1))
			}
		}
		s.work += 50 + 2*int64(len(neighbors))
	}
	for _, v := range s.vertices {
		s.count[v] = 0
	}
	return s.branch(0)
}

func (s *searcher) branch(missing int) (finished bool) {
	candidates, needed := s.levels[len(s.chosen)], s.ledger.K-len(s.chosen)
	if needed == 0 {
		s.ledger.Offer(s.chosen)
		return true
	}
	for !s.stopped() {
		spare := min(s.allowed, int(s.pairs-s.ledger.Lower()-1)) - missing
		v, forced := s.choose(candidates, needed, spare)
		if v < 0 {
			return true
		}
		candidates.remove(v)
		copy(s.levels[len(s.chosen)+1], candidates)
		s.chosen = append(s.chosen, s.vertices[v])
		s.charge(candidates, v, 1)
		finished = s.branch(missing + s.cost[v])
		s.charge(candidates, v, -1)
		s.chosen = s.chosen[:len(s.chosen)-1]
		if forced || !finished {
			return finished
		}
	}
	return false
}

func (s *searcher) charge(candidates bitset, v, sign int) {
	for i, word := range s.strangers[v] {
		for word &= candidates[i]; word != 0; word &= word - 1 {
			s.cost[64*i+bits.TrailingZeros64(word)] += sign
		}
	}
}

// choose drops hopeless candidates and returns one to branch on, or -1 if no completion misses at most `spare`
// more edges. A forced one need not be tried out of the set.
func (s *searcher) choose(candidates bitset, needed, spare int) (v int, forced bool) {
	for dropped := true; dropped; {
		size := candidates.shared(candidates)
		if size < needed || spare < 0 {
			return -1, false
		}
		s.work += int64(size) * int64(4+len(candidates))
		worst := -1
		dropped, forced = false, false
		for u := range candidates.all {
			apart := s.strangers[u].shared(candidates)
			if s.cost[u]+max(0, needed-1-(size-1-apart)) > spare {
				candidates.remove(u)
				size, dropped = size-1, true
			} else if s.cost[u] == 0 && apart <= 1 {
				// In any completion it can replace its one stranger, or anybody, at no loss.
				v, forced = u, true
			} else if score := s.cost[u]*maxCompanions + apart; score > worst && !forced {
				v, worst = u, score
			}
		}
		if dropped {
			continue
		}
		least, last := s.leastMissing(candidates, needed, spare)
		if least > spare {
			return -1, false
		}
		// Whoever joins, the other places cost at least least-last.
		for u := range candidates.all {
			if least-last+s.cost[u] > spare {
				candidates.remove(u)
				dropped = true
			}
		}
	}
	return v, forced
}

// leastMissing bounds what `needed` more members must miss, and gives the last one's share of that. It splits
// the candidates into independent sets, cheapest first; the j-th taken from one costs j more.
func (s *searcher) leastMissing(candidates bitset, needed, spare int) (least, last int) {
	prices, byCost := s.prices[:spare+1], s.byCost[:spare+1]
	clear(prices)
	for _, set := range byCost {
		clear(set)
	}
	for u := range candidates.all {
		byCost[s.cost[u]].add(u)
	}
	copy(s.open, candidates)
	for cheapest, set := range byCost {
		for first := range set.all {
			if !s.open.has(first) {
				continue
			}
			copy(s.joinable, s.open)
			taken := 0
			for cost := cheapest; cost <= spare; cost++ {
				for i := range s.joinable {
					for ; s.joinable[i]&byCost[cost][i] != 0; taken++ {
						s.take(64*i + bits.TrailingZeros64(s.joinable[i]&byCost[cost][i]))
						if cost+taken <= spare {
							prices[cost+taken]++
						}
					}
				}
			}
		}
	}
	s.work += int64(candidates.shared(candidates)) * int64(6+(2+spare/2)*len(candidates))
	for price, count := range prices {
		count = min(count, needed)
		if least, needed = least+price*count, needed-count; needed == 0 {
			return least, price
		}
	}
	return spare + 1, 0
}

// take puts a candidate in the independent set being built.
func (s *searcher) take(u int) {
	s.open.remove(u)
	for i, word := range s.strangers[u] {
		s.joinable[i] &= word
	}
}
