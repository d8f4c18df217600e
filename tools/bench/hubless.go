package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"densek/internal/generate"
)

const (
	hublessEdges = 3_000_000
	hublessK     = "50"
	// growthFactor is how many times the edges the larger graphs of the table growth have.
	growthFactor = 10
)

// hubless is a kind of graph of which peeling prunes next to nothing.
type hubless struct {
	name     string
	generate func(edges int, seed uint64) *generate.Network
	weighted bool
}

var hublessGraphs = []hubless{
	{name: "uniform", generate: generate.Uniform},
	{name: "weighted", generate: generate.Uniform, weighted: true},
	{name: "two-sided", generate: generate.TwoSided},
	{name: "grid", generate: generate.Roads},
}

// hublessRun solves one kind of graph from a file, as a user does.
type hublessRun struct {
	hubless
	seed         uint64
	binary, file string
}

// eachHubless writes each graph that -only selects, at the size of -edges.
func (s settings) eachHubless(ctx context.Context, measure func(hublessRun) error) error {
	return withBinary(ctx, func(binary string) error {
		for _, graph := range hublessGraphs {
			if !s.only.MatchString(graph.name) {
				continue
			}
			r := hublessRun{hubless: graph, seed: uint64(s.seed), binary: binary, file: filepath.Join(filepath.Dir(binary), "edges.txt")}
			if err := r.write(s.edges); err != nil {
				return err
			}
			if err := measure(r); err != nil {
				return fmt.Errorf("%s: %w", graph.name, err)
			}
		}
		return nil
	})
}

func (r hublessRun) write(edges int) error {
	defer debug.FreeOSMemory() // densek is about to need it.
	file, err := os.Create(r.file)
	if err != nil {
		return err
	}
	net := r.generate(edges, r.seed)
	var amounts []float64
	if r.weighted {
		amounts = net.Amounts(r.seed)
	}
	w := bufio.NewWriter(file)
	for i, e := range net.Edges {
		if r.weighted {
			fmt.Fprintln(w, e[0], e[1], amounts[i])
		} else {
			fmt.Fprintln(w, e[0], e[1])
		}
	}
	return errors.Join(w.Flush(), file.Close())
}

// solve returns the run with the median LP time.
func (r hublessRun) solve(ctx context.Context, binary string, runs int, flags ...string) (outcome, error) {
	outcomes := make([]outcome, runs)
	for i := range outcomes {
		var err error
		outcomes[i], err = runBinary(ctx, binary, append([]string{"solve", r.file, "-k", hublessK, "--quiet"}, flags...)...)
		if err != nil {
			return outcome{}, err
		}
	}
	slices.SortFunc(outcomes, func(a, b outcome) int { return cmp.Compare(a.Seconds.LP, b.Seconds.LP) })
	return outcomes[runs/2], nil
}

// bracketTimes sets the LP beside the reading of the file, at the default flags.
func bracketTimes(ctx context.Context, s settings) error {
	heading("graph", "edges", "reading", "LP", "LP over reading", "the whole run")
	return s.eachHubless(ctx, func(r hublessRun) error {
		run, err := r.solve(ctx, r.binary, fewRuns)
		if err != nil {
			return err
		}
		took := run.Seconds
		row(r.name, run.Graph.Edges, seconds(took.Read), seconds(took.LP), quotient(took.LP, took.Read), seconds(took.Total))
		return nil
	})
}

// bracketGrowth compares two sizes. Peeling has the same LP as the default method, and spares the search.
func bracketGrowth(ctx context.Context, s settings) error {
	heading("graph", "LP", "on ten times the edges", "growth", "that of reading", "peak memory", "its growth")
	return s.eachHubless(ctx, func(r hublessRun) error {
		small, err := r.solve(ctx, r.binary, fewRuns, "--method", "peel")
		if err != nil {
			return err
		}
		if err := r.write(growthFactor * s.edges); err != nil {
			return err
		}
		large, err := r.solve(ctx, r.binary, 1, "--method", "peel")
		if err != nil {
			return err
		}
		row(r.name, seconds(small.Seconds.LP), seconds(large.Seconds.LP), quotient(large.Seconds.LP, small.Seconds.LP),
			quotient(large.Seconds.Read, small.Seconds.Read),
			fmt.Sprintf("%d MB", large.peakBytes/1e6), quotient(float64(large.peakBytes), float64(small.peakBytes)))
		return nil
	})
}

// exactTimes sets the exact LP beside the release's, and the bracket's value beside theirs.
func exactTimes(ctx context.Context, s settings) error {
	if s.release == "" {
		return errNoRelease
	}
	heading("graph", "exact LP", "the release's", "share of its time", "value", "the bracket is above it by")
	return s.eachHubless(ctx, func(r hublessRun) error {
		now, err := r.solve(ctx, r.binary, 1, "--method", "lp")
		if err != nil {
			return err
		}
		before, err := r.solve(ctx, s.release, 1, "--method", "lp")
		if err != nil {
			return err
		}
		bracket, err := r.solve(ctx, r.binary, 1, "--method", "peel")
		if err != nil {
			return err
		}
		if !slices.Equal(now.Communities, before.Communities) {
			return fmt.Errorf("the figures are %+v, and the release's %+v", now.Communities, before.Communities)
		}
		value := now.Communities[0].LPValue
		row(r.name, seconds(now.Seconds.LP), seconds(before.Seconds.LP), quotient(now.Seconds.LP, before.Seconds.LP),
			fmt.Sprintf("%.4f", value), percent(bracket.Communities[0].LPValue/value-1))
		return nil
	})
}
