package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/extract"
	"densek/graph"
	"densek/solve"
)

type profileOptions struct {
	connection connect.Flags
	subgraph   subgraphFlags
	solver     solverFlags
	file       extract.EdgeListOptions
	path, plot string
	ks         []int
}

const defaultSizes = "3..100"

func (a *app) profileCommand() *cli.Command {
	var o profileOptions
	o.ks, _ = parseSizes(defaultSizes)
	return &cli.Command{
		Name: "profile", Usage: "show the density for a range of k, to help choose one",
		Description: "It pulls once, and points out the sizes after which density drops. Example:\n\n" +
			"densek profile --preset label-type --param label=Account --param type=PAID -k 5..60 --plot profile.svg",
		Flags: slices.Concat(connectionFlags(&o.connection), o.subgraph.flags(), fileFlags(&o.file),
			group("File", textFlag("file", &o.path, "read this edge list `FILE`, and no database")),
			group("Solver", valueFlag("k", defaultSizes, "the `SIZES`: a range 5..200, with a step 5..200:5, or a list 10,20,50",
				func(text string) (err error) {
					o.ks, err = parseSizes(text)
					return err
				})),
			o.solver.flags(false), a.output.flags(textFlag("plot", &o.plot, "draw the profile in this SVG `FILE`"))),
		Action: a.action(0, 0, func(ctx context.Context, _ []string) error { return a.profile(ctx, &o) }),
	}
}

// maxSizes is the most that a range is split into.
const maxSizes = 200

func parseSizes(text string) (ks []int, err error) {
	for part := range strings.SplitSeq(text, ",") {
		span, stepText, stepped := strings.Cut(part, ":")
		fromText, toText, ranged := strings.Cut(span, "..")
		if !ranged {
			toText = fromText
		}
		if !stepped {
			stepText = "1"
		}
		from, fromErr := parseCount(fromText)
		to, toErr := parseCount(toText)
		step, stepErr := parseCount(stepText)
		if errors.Join(fromErr, toErr, stepErr) != nil || from > to || to > math.MaxInt32 {
			return nil, errors.New("it must be sizes from 1, as a range 5..200, with a step 5..200:5, or a list 10,20,50")
		}
		for k, step := from, min(max(step, (to-from)/maxSizes+1), to); k < to; k += step {
			ks = append(ks, k)
		}
		ks = append(ks, to)
	}
	return slices.Compact(slices.Sorted(slices.Values(ks))), nil
}

func (o *profileOptions) check() error {
	if o.plot != "" {
		if !strings.EqualFold(filepath.Ext(o.plot), ".svg") {
			return usagef("--plot draws SVG; give a name that ends in .svg")
		}
		if info, err := os.Stat(filepath.Dir(o.plot)); err != nil || !info.IsDir() {
			return usagef("--plot: the folder %s does not exist; create it, or choose another", filepath.Dir(o.plot))
		}
	}
	o.solver.k = o.ks[0]
	if err := o.solver.check(); err != nil {
		return err
	}
	switch {
	case o.path != "" && o.subgraph.given() > 0:
		return usagef("give --file or a query, not both")
	case o.path != "":
		o.file.Weight, o.file.MaxEdges = o.subgraph.query.Weight, o.subgraph.query.MaxEdges
		return nil
	case o.file != extract.EdgeListOptions{}:
		return usagef("the flags for columns and delimiters apply only with --file")
	}
	return o.subgraph.resolve()
}

func (a *app) profile(ctx context.Context, o *profileOptions) error {
	if err := o.check(); err != nil {
		return err
	}
	began, r := time.Now(), &report.Profile{}
	g, err := a.profileGraph(ctx, o, r)
	if err != nil {
		return err
	}
	r.Graph, r.Seconds = describeGraph(g), secondsSince(began)
	if fit, _ := slices.BinarySearch(o.ks, g.Nodes()+1); 0 < fit && fit < len(o.ks) {
		o.ks, r.Notes = o.ks[:fit], append(r.Notes, fmt.Sprintf("Sizes above the graph's %d nodes are left out.", g.Nodes()))
	}
	result, err := a.timeSolver(&o.solver, r.Seconds, func(options solve.Options) (solve.Result, error) {
		return solve.Profile(ctx, g, o.ks, options)
	})
	if err != nil {
		return err
	}
	for _, c := range result.Communities {
		r.Points = append(r.Points, report.Point{K: len(c.Members), Edges: c.Edges, Weight: c.Weight, Density: c.Density(), UpperBound: c.UpperBound})
	}
	r.Drops = report.FindDrops(r.Points)
	if o.plot != "" {
		svg, err := r.SVG()
		if err != nil {
			return err
		}
		if err := os.WriteFile(o.plot, svg, 0o644); err != nil {
			return usagef("--plot: %w; choose a file that this user may write", err)
		}
	}
	return a.finish(r, r.Seconds, r.Notes)
}

func (a *app) profileGraph(ctx context.Context, o *profileOptions, r *report.Profile) (g *graph.Graph, err error) {
	if o.path != "" {
		list, err := a.readFile(ctx, o.path, o.file)
		if err != nil {
			return nil, err
		}
		r.Verb, r.Notes = "Read", list.Notes
		return list.Graph, nil
	}
	settings, err := o.connection.Resolve(a.getenv)
	if err != nil {
		return nil, err
	}
	err = a.withConnection(ctx, settings, func(c *connect.Connection) error {
		sub, notes, err := a.pull(ctx, c, &o.subgraph)
		if err == nil {
			sub.Close()
			g, r.Verb, r.Notes = sub.Graph, "Pulled", notes
		}
		return err
	})
	return g, err
}
