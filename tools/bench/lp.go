package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"densek/graph"
	"densek/solve"
)

// linearProgram measures the LP. The tables exact and cases need -release; cases and clp need the folder of reference
// graphs, and clp the build tag of that name.
func linearProgram(ctx context.Context, s settings) error {
	s.edges = cmp.Or(s.edges, hublessEdges)
	return s.printTables(ctx, []table{
		{"bracket", bracketTimes}, {"growth", bracketGrowth}, {"exact", exactTimes}, {"cases", casesBesideRelease}, {"clp", compareLPs},
	})
}

var errNoRelease = errors.New("this table needs the path of an earlier densek, as -release")

// casesBesideRelease runs both binaries on each reference case, and lists those whose figures differ.
func casesBesideRelease(ctx context.Context, s settings) error {
	if s.release == "" {
		return errNoRelease
	}
	cases, err := s.readEntries("cases.tsv")
	if err != nil {
		return err
	}
	return withBinary(ctx, func(binary string) error {
		var same int
		var lp, lpBefore, solving, solvingBefore float64
		heading("case", "edges, weight, bound and LP value", "the release's")
		for _, c := range cases {
			args := []string{"solve", s.graphPath(c["graph"]), "-k", c["k"]}
			now, err := runBinary(ctx, binary, args...)
			if err != nil {
				return err
			}
			before, err := runBinary(ctx, s.release, args...)
			if err != nil {
				return err
			}
			if slices.Equal(now.Communities, before.Communities) {
				same++
			} else {
				row(c, now.Communities, before.Communities)
			}
			lp += now.Seconds.LP
			lpBefore += before.Seconds.LP
			solving += now.Seconds.Solve
			solvingBefore += before.Seconds.Solve
		}
		fmt.Printf("\nThe same in %d of %d. In all, the LP took %.2f s and the release's %.2f s; solving took %.1f s and %.1f s.\n",
			same, len(cases), lp, lpBefore, solving, solvingBefore)
		return nil
	})
}

// lpGraphs are the largest graphs. CLP is run on two of them, because it takes far longer.
var lpGraphs = []struct {
	name    string
	withCLP bool
}{
	{name: "real/caida"},
	{name: "real/slashdot"},
	{name: "real/northwestern"},
	{name: "real/facebook", withCLP: true},
	{name: "real/email-Enron", withCLP: true},
}

// compareLPs times the LP by minimum cuts, and against CLP.
func compareLPs(ctx context.Context, s settings) error {
	heading("graph, k = 100", "LP by cuts", "time", "LP by CLP", "time", "ratio")
	for _, c := range lpGraphs {
		g, err := s.readGraph(ctx, c.name)
		if err != nil {
			return err
		}
		byCuts, err := timeLP(ctx, g, solve.Options{Method: solve.LP}, someRuns)
		if err != nil {
			return err
		}
		if !c.withCLP {
			row(c.name, byCuts.value, byCuts.took, "", "", "")
			continue
		}
		byCLP, err := timeLP(ctx, g, solve.Options{Method: solve.LP, CLP: true}, 1)
		if err != nil {
			return err
		}
		row(c.name, byCuts.value, byCuts.took, byCLP.value, byCLP.took, ratio(byCLP.took, byCuts.took))
	}
	return nil
}

type timedLP struct {
	value string
	took  time.Duration // the median
}

func timeLP(ctx context.Context, g *graph.Graph, options solve.Options, runs int) (timedLP, error) {
	var value float64
	var times []time.Duration
	for range runs {
		result, err := solve.Densest(ctx, g, benchmarkK, options)
		if err != nil {
			return timedLP{}, err
		}
		value = result.Communities[0].LPValue
		times = append(times, result.LPTime)
	}
	return timedLP{value: fmt.Sprintf("%.6f", value), took: median(times)}, nil
}
