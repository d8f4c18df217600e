package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"time"

	"densek/graph"
	"densek/internal/generate"
	"densek/solve"
)

// constraints measures the solver under constraints. Its folder is that of the reference graphs, with the rings beside it.
func constraints(ctx context.Context, s settings) error {
	return s.printTables(ctx, []table{{"include", requiredMembers}, {"sides", ringsBySides}, {"time", constrainedTimes}})
}

// requiredMembers requires one member, drawn at random, of each real case's free answer. That answer is found with
// another seed, so that the constrained solve does not just repeat its steps.
func requiredMembers(ctx context.Context, s settings) error {
	var cases, reached, provenFree, proven int
	heading("case", "weight", "best known", "bound", "by")
	err := s.eachCase(ctx, func(c entry, g *graph.Graph) error {
		if c.family() != "real" {
			return nil
		}
		free, err := solveOne(ctx, g, c.k(), solve.Options{Seed: s.seed + 1})
		if err != nil {
			return err
		}
		rng := rand.New(rand.NewPCG(uint64(s.seed), uint64(g.Edges()+c.k())))
		member := free.Members[rng.IntN(c.k())].Vertex
		found, err := solveOne(ctx, g, c.k(), solve.Options{Seed: s.seed, Include: []int{member}})
		if err != nil {
			return err
		}
		if found.UpperBound < free.Weight-tolerance {
			return fmt.Errorf("the bound %v is below a feasible answer of %v", found.UpperBound, free.Weight)
		}
		isBest := found.Weight >= c.bestKnown()-tolerance
		cases++
		reached += oneIf(isBest)
		provenFree += oneIf(free.Optimal)
		proven += oneIf(found.Optimal)
		if s.verbose || !isBest {
			row(c, found.Weight, c["best"], found.UpperBound, found.Bound)
		}
		return nil
	})
	if err != nil {
		return err
	}
	fmt.Printf("\nThe best known value: %d of %d. Proven: %d, and %d without the constraint.\n", reached, cases, proven, provenFree)
	return nil
}

func solveOne(ctx context.Context, g *graph.Graph, k int, options solve.Options) (solve.Community, error) {
	result, err := solve.Densest(ctx, g, k, options)
	if err != nil {
		return solve.Community{}, err
	}
	return result.Communities[0], nil
}

// smallYelpRings matches the cases of ringsBySides.
var smallYelpRings = regexp.MustCompile(`^yelp-(20x20|50x10)-`)

// ringsBySides asks for as many of each side as a ring has, with hubs discounted.
func ringsBySides(ctx context.Context, s settings) error {
	s.folder += "/../rings"
	s.only = smallYelpRings
	heading("ring", "F1 of rank 1", "its weight", "bound")
	return s.eachRing("cases.tsv", func(name string, r ringGraph) error {
		g, described, err := s.problem(r)
		if err != nil {
			return err
		}
		options := solve.Options{Seed: s.seed, DiscountHubs: true, Sides: described.Sides, KindSizes: make([]int, 2)}
		for _, second := range described.Sides {
			options.Kinds = append(options.Kinds, int8(oneIf(second)))
		}
		for _, v := range r.Planted {
			options.KindSizes[options.Kinds[v]]++
		}
		found, err := solveOne(ctx, g, len(r.Planted), options)
		if err != nil {
			return err
		}
		f1, _ := bestMatch([]solve.Group{{Members: found.Members}}, r.Planted)
		row(name, twoPlaces(f1), twoPlaces(found.Weight), twoPlaces(found.UpperBound))
		return nil
	})
}

// constrainedEdges is the size of the graph of constrainedTimes.
const constrainedEdges = 500_000

// constrainedTimes compares each constraint with the free solve, on one thread.
func constrainedTimes(ctx context.Context, s settings) error {
	net := generate.PowerLaw(constrainedEdges, 1)
	g, err := graph.New(net.Nodes, net.Edges, nil)
	if err != nil {
		return err
	}
	heading("constraint", "weight", "bound", "by", "processor time", "times the free solve")
	var freeTime time.Duration
	for i, c := range constraintsOn(g) {
		c.options.Seed = s.seed
		c.options.Threads = 1
		before := processorTime()
		found, err := solveOne(ctx, g, benchmarkK, c.options)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		took := processorTime() - before
		if i == 0 {
			freeTime = took
		}
		row(c.name, twoPlaces(found.Weight), twoPlaces(found.UpperBound), found.Bound, took, ratio(took, freeTime))
	}
	return nil
}

type namedOptions struct {
	name    string
	options solve.Options
}

// constraintsOn starts with no constraint. The required vertex has few edges, and the kinds have nothing to do with
// the edges, so that the free answer meets neither.
func constraintsOn(g *graph.Graph) []namedOptions {
	const fewEdges = 3
	kinds := make([]int8, g.Nodes())
	degrees := make([]int, g.Nodes())
	for v := range kinds {
		kinds[v] = int8(v % 2)
		degrees[v] = len(g.Neighbors(v))
	}
	include := []int{slices.Index(degrees, fewEdges)}
	sizes := []int{benchmarkK / 4, benchmarkK - benchmarkK/4}
	return []namedOptions{
		{"none", solve.Options{}},
		{"a required node", solve.Options{Include: include}},
		{"sizes by kind", solve.Options{Kinds: kinds, KindSizes: sizes}},
		{"connected", solve.Options{Connected: true}},
		{"those three", solve.Options{Include: include, Kinds: kinds, KindSizes: sizes, Connected: true}},
		{"hubs discounted", solve.Options{DiscountHubs: true}},
		{"all four", solve.Options{Include: include, Kinds: kinds, KindSizes: sizes, Connected: true, DiscountHubs: true}},
	}
}
