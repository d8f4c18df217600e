package search

import (
	"context"
	"math/rand/v2"
	"slices"

	"densek/solve/internal/bound"
	"densek/solve/internal/intgraph"
)

const (
	maxHuntVertices  = 2000
	attemptsPerEpoch = 300
	huntWork         = 600e6
)

// HuntClique looks for k mutually adjacent vertices, if the best set is nearly that and no bound rules it out.
//
// Tabu walks drift to high degrees and miss a clique hidden among low ones. This search, after Pullan and Hoos's
// dynamic local search, penalises the vertices of every dead end, so that all get their turn.
func HuntClique(ctx context.Context, ledger *bound.Ledger, seed int64) {
	pairs := int64(ledger.K) * int64(ledger.K-1) / 2
	n := ledger.G.CoreSize(int64(ledger.K - 1))
	if !ledger.G.Unit() || ledger.Closed() || ledger.Upper() < pairs || 100*ledger.Lower() < 95*pairs || n > maxHuntVertices || n < ledger.K {
		return
	}
	h := newHunt(ledger.G.Graph, n, seed)
	for step := 0; step < huntWork/(2*n) && ctx.Err() == nil; step++ {
		if h.step(); len(h.clique) == ledger.K {
			ledger.Offer(h.clique)
			return
		}
	}
}

type hunt struct {
	strangers [][]int32 // each vertex's non-neighbours
	conflicts []int32   // how many members a vertex is not adjacent to; 2 more for a member
	penalty   []int32
	leftIn    []int // the attempt in which a vertex was last swapped out
	clique    []int32
	attempt   int
	swaps     int // in this attempt, since the clique last grew
	delay     int // the attempts between two decays of the penalties
	rng       *rand.Rand
}

func newHunt(g *intgraph.Graph, n int, seed int64) *hunt {
	h := &hunt{
		strangers: make([][]int32, n), conflicts: make([]int32, n), penalty: make([]int32, n), leftIn: make([]int, n),
		attempt: 1, delay: 2, rng: rand.New(rand.NewPCG(uint64(seed), 2)),
	}
	for v := range int32(n) {
		h.strangers[v] = slices.DeleteFunc(intgraph.First(n), func(u int32) bool { return u == v || g.Between(v, u) > 0 })
	}
	return h
}

func (h *hunt) count(v, sign int32) {
	h.conflicts[v] += 2 * sign
	for _, u := range h.strangers[v] {
		h.conflicts[u] += sign
	}
}

// step adds a vertex, or swaps one in, or gives up the attempt.
func (h *hunt) step() {
	best, ties := int32(-1), 0
	var lowest int64
	for v, conflicts := range h.conflicts {
		if conflicts > 1 || conflicts == 1 && h.leftIn[v] == h.attempt {
			continue
		}
		cost := int64(conflicts)<<32 + int64(h.penalty[v])
		if best < 0 || cost < lowest {
			best, lowest, ties = int32(v), cost, 1
		} else if cost == lowest {
			if ties++; h.rng.IntN(ties) == 0 {
				best = int32(v)
			}
		}
	}
	if best < 0 || h.conflicts[best] == 1 && h.swaps >= len(h.clique) {
		h.giveUp()
		return
	}
	if h.swaps++; h.conflicts[best] == 0 {
		h.swaps = 0
	} else {
		out := take(&h.clique, slices.IndexFunc(h.clique, func(u int32) bool {
			_, stranger := slices.BinarySearch(h.strangers[best], u)
			return stranger
		}))
		h.count(out, -1)
		h.leftIn[out] = h.attempt
	}
	h.count(best, 1)
	h.clique = append(h.clique, best)
}

// giveUp penalises the clique and keeps only its newest member.
func (h *hunt) giveUp() {
	last := len(h.clique) - 1
	for i, v := range h.clique {
		if h.penalty[v]++; i < last {
			h.count(v, -1)
		}
	}
	h.clique = append(h.clique[:0], h.clique[last])
	h.attempt, h.swaps = h.attempt+1, 0
	if h.attempt%h.delay == 0 {
		for v, penalty := range h.penalty {
			h.penalty[v] = max(penalty-1, 0)
		}
	}
	// No one rate of decay suits all graphs, so each epoch draws its own.
	if h.attempt%attemptsPerEpoch == 0 {
		clear(h.penalty)
		h.delay = 2 + h.rng.IntN(20)
	}
}
