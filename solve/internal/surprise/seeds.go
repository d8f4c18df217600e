package surprise

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
)

const (
	// The first sweep may read this many array entries for each edge, and minWork in any case. Each later one gets
	// half of the one before, and takes over the seeds that it did not reach.
	workPerEdge = 60
	minWork     = 25_000_000
	// A sweep that finds nothing in one part in stallDivisor of that work has passed the seeds that stand out.
	stallDivisor = 4

	// A round of climbs runs in parallel, and does not see its own finds. The first seeds tend to lie in the same
	// few large groups, so rounds start small and grow by one.
	firstRound = 4
	// verticesPerBatch share a list of seeds, since most vertices of a large, sparse graph have none.
	verticesPerBatch = 256
)

// seedsAt returns the seeds at those vertices that have one, the best supported first.
func (s *Searcher) seedsAt(ctx context.Context, vertices []int32) []seed {
	batches := slices.Collect(slices.Chunk(vertices, verticesPerBatch))
	found := make([][]seed, len(batches))
	s.each(ctx, len(batches), func(c *climber, i int) {
		for _, v := range batches[i] {
			if at := c.seedAt(v); at.support > 0 {
				found[i] = append(found[i], at)
			}
		}
	})
	clear(s.climbers) // The climbs have no use for the scouts' memory.
	seeds := slices.Concat(found...)
	rng := rand.New(rand.NewPCG(uint64(s.Seed), 0))
	rng.Shuffle(len(seeds), func(i, j int) { seeds[i], seeds[j] = seeds[j], seeds[i] })
	slices.SortFunc(seeds, func(a, b seed) int { return cmp.Compare(b.support, a.support) })
	return seeds
}

// A sweep is one pass over the seeds.
type sweep struct {
	found   []Group
	covered []bool // by those groups
	// again has the vertices that are worth another try once the groups have taken their members.
	again []int32
}

// sweepSeeds climbs from the seeds in order, until the work is spent or a long stretch of it has found nothing.
func (s *Searcher) sweepSeeds(ctx context.Context, seeds []seed, allowance int, report func(done float64)) *sweep {
	w := &sweep{covered: make([]bool, s.graph.Nodes())}
	total := len(seeds)
	began := s.workDone()
	lastFind := began
	way := openRoute
	way.covered = w.covered
	for size := firstRound; len(seeds) > 0 && s.workDone()-began < allowance && ctx.Err() == nil; size++ {
		var round []seed
		round, seeds = w.nextRound(seeds, size)
		retraced := make([]bool, len(round))
		results := make([][]Group, len(round))
		s.each(ctx, len(round), func(c *climber, i int) {
			climbed := c.climb(ctx, []int32{round[i].vertex, round[i].partner}, way)
			results[i] = c.groupsAtop(climbed)
			retraced[i] = climbed.peaks == nil
		})
		for i, groups := range results {
			if len(groups) > 0 || retraced[i] {
				w.record(round[i], groups)
			}
			if slices.ContainsFunc(groups, func(g Group) bool { return g.Score > 0 }) {
				lastFind = s.workDone()
			}
		}
		if s.workDone()-lastFind > s.allowance()/stallDivisor {
			return w
		}
		report(min(1, max(1-float64(len(seeds))/float64(total), float64(s.workDone()-began)/float64(allowance))))
	}
	for _, unreached := range seeds {
		w.again = append(w.again, unreached.vertex)
	}
	return w
}

// allowance is the work for the first sweep.
func (s *Searcher) allowance() int { return max(minWork, workPerEdge*s.graph.Edges()) }

// nextRound takes so many seeds. It puts off those whose partner is in a group, since they lead to it again.
func (w *sweep) nextRound(seeds []seed, size int) (round, rest []seed) {
	for len(seeds) > 0 && len(round) < size {
		if w.covered[seeds[0].partner] {
			w.again = append(w.again, seeds[0].vertex)
		} else {
			round = append(round, seeds[0])
		}
		seeds = seeds[1:]
	}
	return round, seeds
}

func (w *sweep) record(from seed, groups []Group) {
	w.again = append(w.again, from.vertex)
	w.found = append(w.found, groups...)
	for _, g := range groups {
		for _, v := range g.Vertices {
			w.covered[v] = true
		}
	}
}
