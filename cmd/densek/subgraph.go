package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/extract"
	"densek/internal/demo"
	"densek/queries"
)

// subgraphFlags say what to pull from Neo4j.
type subgraphFlags struct {
	query             extract.Query
	queryFile, preset string
	boundPreset       *queries.Bound // set by resolve
}

func (f *subgraphFlags) flags() []cli.Flag {
	f.query.Filter = &extract.Filter{}
	flags := group("Subgraph",
		textFlag("query", &f.query.Cypher, "a `CYPHER` query that returns relationships, paths or pairs of nodes"),
		textFlag("query-file", &f.queryFile, "a `FILE` with such a query"),
		textFlag("preset", &f.preset, "the `NAME` of a ready-made query; see densek queries"),
		paramFlag(&f.query.Params),
		textFlag("weight", &f.query.Weight, "take the weights from the column, or else the relationships' property, of this `NAME`"),
		switchFlag("stream", &f.query.Stream, "fetch row by row: ten times slower, but it takes no memory on the server"))
	return slices.Concat(flags, group("Subgraph", limitFlags(&f.query)...), filterFlags(f.query.Filter, &f.query.CountRepeats))
}

// limitFlags say how much a pull may ask of the server.
func limitFlags(query *extract.Query) []cli.Flag {
	query.MaxEdges = extract.DefaultMaxEdges
	query.Sessions = extract.DefaultSessions
	return []cli.Flag{
		countFlag("max-edges", &query.MaxEdges, "stop a query that returns more than `N` rows or relationships"),
		countFlag("sessions", &query.Sessions, "run at most `N` parts of the query on the server at once"),
		bytesFlag("server-memory", &query.ServerMemory,
			"take at most this `SIZE`, such as 64MB, of the server's transaction memory (a quarter of it)"),
	}
}

// queriesGiven counts the flags that each give a whole query.
func (f *subgraphFlags) queriesGiven() int {
	count := 0
	for _, source := range []string{f.query.Cypher, f.queryFile, f.preset} {
		if source != "" {
			count++
		}
	}
	return count
}

const howToStart = `say which part of the graph to look at, with --preset, --query or --query-file:

  densek find --query '` + demo.Query + `'
  densek run --preset whole-graph -k 20

` + "`densek survey` suggests what to ask, `densek queries` lists the presets, and `densek demo` needs no database of your own"

// resolve reads the query's file, or fills in the preset.
func (f *subgraphFlags) resolve() (err error) {
	switch {
	case f.queriesGiven() == 0:
		return usagef(howToStart)
	case f.queriesGiven() > 1:
		return usagef("give only one of --query, --query-file and --preset")
	case f.queryFile != "":
		f.query.Cypher, err = connect.ReadText("--query-file", f.queryFile)
	case f.preset != "":
		f.boundPreset, err = bindPreset(f.preset, f.query.Params)
	}
	return err
}
