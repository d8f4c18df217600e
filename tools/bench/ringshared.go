package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"densek/internal/generate"
	"densek/solve"
)

// findAmong searches derived pairs, and also returns the processor time that it took.
func (s settings) findAmong(ctx context.Context, h *generate.Holdings, minSize int) ([]solve.Group, time.Duration, error) {
	pairs, twoSided, err := h.Graphs()
	if err != nil {
		return nil, 0, err
	}
	shared := &solve.Shared{Graph: twoSided, Things: len(h.Things)}
	began := processorTime()
	findings, err := solve.Search(ctx, pairs, solve.FindOptions{MinSize: minSize, Overlap: s.overlap, Seed: s.seed, Shared: shared})
	return findings.Groups, processorTime() - began, err
}

// sharedNoise gives holders things at random, and so must find nothing, not even two members.
func sharedNoise(ctx context.Context, s settings) error {
	const seeds = 5
	shapes := []struct{ holders, things, each int }{{400, 250, 2}, {2000, 3000, 3}, {3000, 200, 4}, {20_000, 10_000, 2}}
	heading("holders", "things", "for each holder", "groups for each seed")
	empty := 0
	for i, shape := range shapes {
		var found []int
		for seed := range uint64(seeds) {
			h := generate.NewHoldings(shape.holders, uint64(s.seed)<<16+uint64(i)<<8+seed)
			h.Scatter(shape.things, shape.each)
			groups, _, err := s.findAmong(ctx, h, 2)
			if err != nil {
				return err
			}
			found = append(found, len(groups))
			empty += oneIf(len(groups) == 0)
		}
		row(shape.holders, shape.things, shape.each, found)
	}
	fmt.Printf("\nNo group in %d of %d random graphs.\n", empty, seeds*len(shapes))
	return nil
}

// identifierRings hides rings that share a few identifiers among accounts that share with their households.
func identifierRings(ctx context.Context, s settings) error {
	const (
		seeds = 5
		rings = 20
	)
	heading("seed", "rings within the first 20 groups", "at any rank", "groups", "time")
	for i := range uint64(seeds) {
		seed := uint64(s.seed)*seeds + i
		h := households(seed)
		var planted [][]int32
		for ring := range rings {
			planted = append(planted, h.Draw(3+ring%6))
			h.Share(planted[ring], 3+(ring+ring/6)%3)
		}
		groups, took, err := s.findAmong(ctx, h, 3)
		if err != nil {
			return err
		}
		var first, found int
		for _, ring := range planted {
			f1, rank := bestMatch(groups, ring)
			found += oneIf(f1 >= recoveredAt)
			first += oneIf(f1 >= recoveredAt && rank <= rings)
		}
		row(seed, first, found, len(groups), took)
	}
	return nil
}

// households puts 100,000 accounts in homes of 1 to 5, of which some share a phone too, and some at crowded addresses.
func households(seed uint64) *generate.Holdings {
	const (
		accounts     = 100_000
		largestHome  = 5
		withPhone    = 0.3
		crowded      = 30
		leastCrowded = 20
		mostCrowded  = 100
	)
	h := generate.NewHoldings(accounts, seed)
	rng := rand.New(rand.NewPCG(seed, 0))
	for next := int32(0); next < accounts-largestHome; {
		var home []int32
		for range 1 + rng.IntN(largestHome) {
			home = append(home, next)
			next++
		}
		h.Share(home, 1+oneIf(rng.Float64() < withPhone))
	}
	for range crowded {
		h.Share(h.Draw(leastCrowded+rng.IntN(mostCrowded-leastCrowded)), 1)
	}
	return h
}
