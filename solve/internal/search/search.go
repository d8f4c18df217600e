// Package search improves a set of k vertices by tabu walks from many starts.
//
// It is deterministic. Walks run in rounds of a fixed size, each with a random stream of its own; a round's
// results are read in order; and effort is counted in array entries touched. So neither the number of threads
// nor the machine's load changes the answer.
package search

import (
	"context"
	"math/rand/v2"
	"sync/atomic"

	"densek/internal/parallel"
	"densek/solve/internal/bound"
	"densek/solve/internal/intgraph"
)

// The search ends after a stretch of work without a gain. The stretch is longer on a large graph, which has
// more places to look, and shorter once many walks agree on the best weight.
const (
	baseStretch    = 250e6
	stretchPerEdge = 1000
	maxStretch     = 900e6
	maxWork        = 2400e6
	agreement      = 2 // rounds' worth of walks
	roundSize      = 32
)

// Searcher keeps what searches for different k on one graph share.
type Searcher struct {
	g        *intgraph.Peeled
	threads  int
	rng      *rand.Rand
	walkers  []*walker
	cohesion []float32 // for a prefix of the vertices
}

// New prepares to search a graph.
func New(g *intgraph.Peeled, threads int, seed int64) *Searcher {
	threads = min(threads, roundSize)
	return &Searcher{g: g, threads: threads, rng: rand.New(rand.NewPCG(uint64(seed), 1)), walkers: make([]*walker, threads)}
}

// Improve offers the ledger heavier sets until it is closed, ctx ends, or `share` of the usual effort is spent.
// Starts may have any size. With a share of 0 it walks only from them.
func (s *Searcher) Improve(ctx context.Context, ledger *bound.Ledger, starts [][]int32, share float64) {
	p := &planner{g: s.g.Graph, k: ledger.K, rng: s.rng, reached: make([]bool, s.g.N())}
	var round []start
	for _, set := range starts {
		round = append(round, p.from(set))
	}
	work, _ := s.run(ctx, ledger, p, round)
	if ledger.Closed() || len(p.elite) == 0 || share == 0 {
		return
	}
	s.narrow(p, ledger)
	if len(s.cohesion) < p.g.N() {
		s.cohesion = cohesion(p.g, s.threads)
	}
	p.rich, p.runs = richNeighbourhoods(p.g, s.cohesion, p.k), heavyRuns(p.g, p.runLength())

	stretch := share * min(baseStretch+stretchPerEdge*float64(p.g.Edges()), maxStretch)
	walks := max(4, min(roundSize, int(4*share*roundSize)))
	for idle := 0.0; !ledger.Closed() && ctx.Err() == nil && work < share*maxWork; {
		round = round[:0]
		for slot := range walks {
			round = append(round, p.next(slot))
		}
		spent, improved := s.run(ctx, ledger, p, round)
		if work, idle = work+spent, idle+spent; improved {
			idle = 0
			s.narrow(p, ledger)
		}
		if agreed := p.hits >= agreement*walks; agreed && idle > stretch-share*baseStretch*0.8 || !agreed && idle > 2*stretch {
			break
		}
	}
	if !ledger.Closed() && p.g.N() < s.g.N() {
		p.g = s.g.Graph
		s.run(ctx, ledger, p, []start{p.from(ledger.Best())})
	}
}

// narrow confines the walks to a core, which spares them the long tails of hubs. A heavier set has a part whose
// degrees all exceed the best weight over k; the limit is lower, to leave room for its looser members.
func (s *Searcher) narrow(p *planner, ledger *bound.Ledger) {
	in := s.g.Mask(ledger.Best())
	degree := ledger.Lower() / int64(p.k)
	for _, v := range ledger.Best() {
		degree = min(degree, s.g.WeightTo(v, in))
	}
	size := min(s.g.N(), max(s.g.CoreSize(degree-degree/4), 2*p.k))
	if size > p.g.N() || 10*size < 9*p.g.N() {
		p.g = s.g.Prefix(size)
	}
}

// run does one round of walks and records them.
func (s *Searcher) run(ctx context.Context, ledger *bound.Ledger, p *planner, round []start) (work float64, improved bool) {
	results, spent := make([]candidate, len(round)), make([]int64, len(round))
	stream, enough := s.rng.Uint64(), ledger.Upper()
	// Once a walk meets the bound, later ones cannot matter. Earlier ones finish, as they would on one thread.
	var firstOptimal atomic.Int64
	firstOptimal.Store(int64(len(round)))
	parallel.For(s.threads, len(round), func(thread, task int) {
		if s.walkers[thread] == nil {
			s.walkers[thread] = newWalker(s.g.N())
		}
		w := s.walkers[thread]
		w.g, w.work, w.width = p.g, 0, min(40+p.k/8, 256)
		w.rng = rand.New(rand.NewPCG(stream, uint64(task)))
		w.stopped = func() bool {
			return w.work > maxWork/roundSize/2 || firstOptimal.Load() < int64(task) || ctx.Err() != nil
		}
		if !w.stopped() && w.begin(round[task], p.k) {
			results[task] = w.tabu(round[task].patience, enough)
		}
		for first := firstOptimal.Load(); results[task].weight >= enough && int64(task) < first; first = firstOptimal.Load() {
			firstOptimal.CompareAndSwap(first, int64(task))
		}
		w.clear()
		spent[task] = w.work + moveWork
	})
	for task, c := range results[:min(len(results), int(firstOptimal.Load())+1)] {
		work += float64(spent[task])
		if c.set != nil && p.record(c) && c.weight > ledger.Lower() {
			ledger.Offer(c.set)
			improved = true
		}
	}
	return work, improved
}
