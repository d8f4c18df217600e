package main

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"densek/internal/generate"
	"densek/job"
	"densek/solve"
)

// ringTables are the tables of the suite, in order.
var ringTables = []table{
	{"cases", ringCases},
	{"strangers", ringsAmongStrangers},
	{"around", ringsAround},
	{"others", ringsInOthers},
	{"shuffles", shuffles},
	{"noise", sharedNoise},
	{"identifiers", identifierRings},
	{"nights", nights},
	{"scale", ringsAtScale},
}

// rings measures solve.Find. FOLDER holds the planted rings, and -table picks one table.
func rings(ctx context.Context, s settings) error {
	return s.printTables(ctx, ringTables)
}

// findIn returns the groups of a graph and the processor time that they took.
func (s settings) findIn(ctx context.Context, r ringGraph, previous [][]int) ([]solve.Group, time.Duration, error) {
	g, options, err := s.problem(r)
	if err != nil {
		return nil, 0, err
	}
	options.Previous = previous
	began := processorTime()
	findings, err := solve.Search(ctx, g, options)
	return findings.Groups, processorTime() - began, err
}

// A recovery counts the rings that are recovered.
type recovery struct {
	cases, recovered, listed int
	took                     time.Duration
}

func (r *recovery) add(f1 float64, rank int, took time.Duration) {
	r.cases++
	r.recovered += oneIf(f1 >= recoveredAt)
	r.listed += oneIf(f1 >= recoveredAt && rank <= job.DefaultTop)
	r.took += took
}

func (r recovery) print() {
	fmt.Printf("\nRecovered: %d of %d, and %d within the first %d groups, in %.1f s of processor time.\n",
		r.recovered, r.cases, r.listed, job.DefaultTop, r.took.Seconds())
}

// ringCases looks for each planted ring, told nothing, beside the peers.
func ringCases(ctx context.Context, s settings) error {
	peers, err := s.ringTable("peers.tsv")
	if err != nil {
		return err
	}
	heading("case", "F1", "rank", "groups", "time", "the best peer's F1", "that peer")
	var total recovery
	byPeer := map[string]int{}
	err = s.eachRing("cases.tsv", func(name string, r ringGraph) error {
		groups, took, err := s.findIn(ctx, r, nil)
		if err != nil {
			return err
		}
		f1, rank := bestMatch(groups, r.Planted)
		total.add(f1, rank, took)
		var best entry
		for _, peer := range peers {
			if peer["name"] != name {
				continue
			}
			byPeer[peer["peer"]] += oneIf(peer.number("f1") >= recoveredAt)
			if best == nil || peer.number("f1") > best.number("f1") {
				best = peer
			}
		}
		row(name, twoPlaces(f1), rank, len(groups), took, best["f1"], best["peer"])
		return nil
	})
	if err != nil {
		return err
	}
	total.print()
	for _, peer := range slices.Sorted(maps.Keys(byPeer)) {
		fmt.Printf("The peer %s recovers %d.\n", peer, byPeer[peer])
	}
	return nil
}

// ringsAmongStrangers looks for rings whose members are nearly all in tighter teams.
func ringsAmongStrangers(ctx context.Context, s settings) error {
	heading("case", "F1", "rank", "groups", "time")
	var total recovery
	err := s.eachRing("strangers.tsv", func(name string, r ringGraph) error {
		groups, took, err := s.findIn(ctx, r, nil)
		f1, rank := bestMatch(groups, r.Planted)
		total.add(f1, rank, took)
		row(name, twoPlaces(f1), rank, len(groups), took)
		return err
	})
	total.print()
	return err
}

// suspects is how many members of a ring are asked about, one at a time.
const suspects = 5

// aroundF1s returns the F1 with the ring of the group around each of some members, spread evenly over its list.
func (s settings) aroundF1s(ctx context.Context, r ringGraph) (f1s []float64, err error) {
	g, options, err := s.problem(r)
	if err != nil {
		return nil, err
	}
	for i := range suspects {
		options.Around = []int{int(r.Planted[i*len(r.Planted)/suspects])}
		groups, err := solve.Find(ctx, g, options)
		if err != nil {
			return nil, err
		}
		f1, _ := bestMatch(groups, r.Planted)
		f1s = append(f1s, f1)
	}
	return f1s, nil
}

func ringsAround(ctx context.Context, s settings) error {
	heading("case", "mean F1 around a member", "least")
	var all []float64
	err := s.eachRing("cases.tsv", func(name string, r ringGraph) error {
		if strings.Contains(name, "200x200") { // Too sparse to be seen from one member.
			return nil
		}
		f1s, err := s.aroundF1s(ctx, r)
		if err != nil {
			return err
		}
		row(name, twoPlaces(mean(f1s)), twoPlaces(slices.Min(f1s)))
		all = append(all, f1s...)
		return nil
	})
	if err != nil {
		return err
	}
	fmt.Printf("\nMean F1 around a member: %.3f.\n", mean(all))
	return nil
}

// ringsInOthers plants rings of other shapes, among any nodes, in graphs that the cases do not use. Each seed
// gives new ones.
func ringsInOthers(ctx context.Context, s settings) error {
	shapes := []struct {
		size  int
		share float64
	}{{10, 1}, {25, 0.5}, {50, 0.3}, {150, 0.12}}
	heading("graph", "ring", "density", "F1", "rank", "groups", "time", "mean F1 around a member")
	var total recovery
	for _, name := range []string{"ca-GrQc", "ca-HepTh", "ca-HepPh", "email-Eu-core", "facebook", "northwestern"} {
		if !s.only.MatchString(name) {
			continue
		}
		for i, shape := range shapes {
			r, err := s.readNumbered(false, "graphs/real/"+name+".txt.gz")
			if err != nil {
				return err
			}
			r.Plant(shape.size, shape.share, math.MaxInt, uint64(s.seed)*uint64(len(shapes))+uint64(i))
			groups, took, err := s.findIn(ctx, r, nil)
			if err != nil {
				return err
			}
			f1s, err := s.aroundF1s(ctx, r)
			if err != nil {
				return err
			}
			f1, rank := bestMatch(groups, r.Planted)
			row(name, shape.size, shape.share, twoPlaces(f1), rank, len(groups), took, twoPlaces(mean(f1s)))
			total.add(f1, rank, took)
		}
	}
	total.print()
	return nil
}

// ringsAtScale hides a ring of half density among any nodes of generated graphs of two sizes.
func ringsAtScale(ctx context.Context, s settings) error {
	const share = 0.5
	heading("edges", "seed", "F1", "rank", "groups", "time")
	var medians []time.Duration
	for _, edges := range generatedSizes {
		var times []time.Duration
		for seed := range uint64(plantedSeeds) {
			r := ringGraph{Network: generate.PowerLaw(edges, seed)}
			r.Plant(plantedSize, share, math.MaxInt, seed)
			groups, took, err := s.findIn(ctx, r, nil)
			if err != nil {
				return err
			}
			f1, rank := bestMatch(groups, r.Planted)
			row(edges, seed, twoPlaces(f1), rank, len(groups), took)
			times = append(times, took)
		}
		medians = append(medians, median(times))
	}
	fmt.Printf("\nTen times the edges take %s times as long.\n", ratio(medians[1], medians[0]))
	return nil
}
