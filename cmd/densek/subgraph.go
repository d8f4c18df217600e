package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/extract"
	"densek/internal/demo"
	"densek/internal/neo"
	"densek/queries"
)

// subgraphFlags say what to pull from Neo4j.
type subgraphFlags struct {
	query             extract.Query
	queryFile, preset string
	bound             queries.Bound
}

func (f *subgraphFlags) flags() []cli.Flag {
	f.query.MaxEdges = extract.DefaultMaxEdges
	return group("Subgraph",
		textFlag("query", &f.query.Cypher, "a `CYPHER` query that returns relationships, paths or pairs of nodes"),
		textFlag("query-file", &f.queryFile, "a `FILE` with such a query"),
		textFlag("preset", &f.preset, "the `NAME` of a ready-made query; see densek queries"),
		paramFlag(&f.query.Params),
		textFlag("weight", &f.query.Weight, "weigh relationships by this `PROPERTY`"),
		countFlag("max-edges", &f.query.MaxEdges, "stop a query that returns more than `N` rows or relationships"),
		switchFlag("stream", &f.query.Stream, "fetch row by row: ten times slower, but it takes no memory on the server"))
}

func (f *subgraphFlags) given() (count int) {
	for _, source := range []string{f.query.Cypher, f.queryFile, f.preset} {
		if source != "" {
			count++
		}
	}
	return count
}

const howToStart = `say which part of the graph to look at, with --preset, --query or --query-file:

  densek run --preset whole-graph -k 20
  densek run --query '` + demo.Query + `' -k 20

` + "`densek queries` lists the presets, and `densek demo` needs no database of your own"

// resolve leaves the Cypher in f.query.
func (f *subgraphFlags) resolve() (err error) {
	switch {
	case f.given() == 0:
		return usagef(howToStart)
	case f.given() > 1:
		return usagef("give only one of --query, --query-file and --preset")
	case f.queryFile != "":
		f.query.Cypher, err = connect.ReadText("--query-file", f.queryFile)
	case f.preset != "":
		preset, err := findPreset(f.preset)
		if err != nil {
			return err
		}
		f.bound, err = preset.Bind(f.query.Params)
		f.query.Cypher, f.query.Params = f.bound.Cypher, f.bound.Params
		return err
	}
	return err
}

// pull returns the subgraph, and notes on what it lacks.
func (a *app) pull(ctx context.Context, c *connect.Connection, f *subgraphFlags) (sub *extract.Subgraph, notes []string, err error) {
	a.progress.show("Running the query")
	f.query.Database = c.Database
	f.query.Progress = func(rows int) { a.progress.show("Pulling: " + report.Plural(rows, "row")) }
	if f.bound.LeftOut != "" {
		if notes, err = a.leftOut(ctx, c, f.bound); err != nil {
			return nil, nil, err
		}
	}
	if sub, err = extract.Pull(ctx, c.Driver, f.query); err != nil {
		a.say(notes...) // The cap may be why nothing is left.
		return nil, nil, err
	}
	a.say(sub.Warnings...)
	return sub, notes, nil
}

func (a *app) leftOut(ctx context.Context, c *connect.Connection, preset queries.Bound) (notes []string, err error) {
	var rows [][]any
	err = neo.Target{Driver: c.Driver, Database: c.Database, Step: "pull"}.Do(ctx, func(tx *neo.Tx) (err error) {
		rows, err = tx.Rows(ctx, preset.LeftOut+`
			WITH count(*) AS nodes, sum(sharers * (sharers - 1) / 2) AS pairs, collect([n, sharers])[..3] AS largest
			UNWIND largest AS entry WITH nodes, pairs, entry[0] AS n, entry[1] AS sharers
			RETURN nodes, pairs, sharers, elementId(n), `+neo.CaptionProperties(), neo.Params{"caption": ""})
		return err
	})
	if len(rows) == 0 {
		return nil, err
	}
	count := func(value any) int { return int(neo.As[int64](value)) }
	var largest []string
	for _, row := range rows {
		largest = append(largest, fmt.Sprintf("%s (%s)", report.Short(neo.Caption(row[4], neo.As[string](row[3]))), report.Count(count(row[2]))))
	}
	return []string{fmt.Sprintf("The cap left out %s shared by more than %s nodes, or %s; the most shared: %s. --param max_degree=N changes it.",
		report.Plural(count(rows[0][0]), "neighbour"), report.Count(preset.MaxShared), report.Plural(count(rows[0][1]), "pair"),
		strings.Join(largest, ", "))}, err
}
