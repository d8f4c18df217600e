package main

import (
	"context"
	"fmt"
	"time"

	"densek/cmd/densek/internal/report"
	"densek/extract"
	"densek/graph"
	"densek/solve"
)

// nodeLookup gives vertices their ids and captions.
type nodeLookup func(vertices []int) ([]extract.Node, error)

// solveInto solves a graph that has just been read, and fills in the answer's figures.
func (a *app) solveInto(ctx context.Context, answer *report.Answer, g *graph.Graph, f *solverFlags, lookUp nodeLookup) (solve.Result, error) {
	answer.K, answer.Graph = f.k, describeGraph(g)
	result, err := a.timeSolver(f, answer.Seconds, func(o solve.Options) (solve.Result, error) { return solve.Densest(ctx, g, f.k, o) })
	if err != nil {
		return result, err
	}
	for i, c := range result.Communities {
		nodes, err := lookUp(verticesOf(c))
		if err != nil {
			return result, err
		}
		members, outside := make([]report.Member, len(nodes)), -2*c.Edges
		for j, m := range c.Members {
			members[j] = report.Member{ID: nodes[j].ID, Caption: nodes[j].Caption, Degree: &m.Degree, Weight: &m.Weight}
			outside += len(g.Neighbors(m.Vertex))
		}
		answer.Communities = append(answer.Communities, report.Community{
			Rank: i + 1, Members: members, Edges: c.Edges, Weight: c.Weight, Density: c.Density(), Components: c.Components,
			UpperBound: c.UpperBound, Bound: c.Bound, Gap: c.Gap(), Optimal: c.Optimal, LPValue: c.LPValue, Outside: &outside,
		})
	}
	if found := len(result.Communities); found < f.options.Top {
		answer.Notes = append(answer.Notes, fmt.Sprintf("Found only %d of the %d communities asked for: the rest of the graph has no edges, "+
			"or fewer than %d nodes.", found, f.options.Top, f.k))
	}
	return result, nil
}

// timeSolver runs a solver with a progress line.
func (a *app) timeSolver(f *solverFlags, seconds *report.Seconds, run func(solve.Options) (solve.Result, error)) (solve.Result, error) {
	a.progress.show("Solving the linear program")
	options := f.options
	options.Progress = func(p solve.Progress) {
		subject := fmt.Sprintf("k = %d", p.K)
		if options.Top > 1 {
			subject = fmt.Sprintf("Community %d", p.Rank)
		}
		a.progress.show(fmt.Sprintf("%s, %s: best %s, at most %s (gap %s)", subject, p.Stage,
			report.Amount(p.Weight), report.Amount(p.UpperBound), report.Percent(solve.Community{Weight: p.Weight, UpperBound: p.UpperBound}.Gap())))
	}
	began := time.Now()
	result, err := run(options)
	seconds.Solve, seconds.LP = time.Since(began).Seconds(), result.LPTime.Seconds()
	return result, err
}

func describeGraph(g *graph.Graph) report.Graph {
	return report.Graph{Nodes: g.Nodes(), Edges: g.Edges(), Weighted: g.Weighted()}
}

func verticesOf(c solve.Community) []int {
	vertices := make([]int, len(c.Members))
	for i, m := range c.Members {
		vertices[i] = m.Vertex
	}
	return vertices
}

// finish prints a solver's report. CSV has no place for notes, so they go to standard error.
func (a *app) finish(r report.Report, seconds *report.Seconds, notes []string) error {
	seconds.Total = time.Since(a.began).Seconds()
	if a.output.format != "text" {
		a.say(notes...)
	}
	return a.print(r)
}

func secondsSince(began time.Time) *report.Seconds {
	return &report.Seconds{Read: time.Since(began).Seconds()}
}
