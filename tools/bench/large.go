package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"time"

	"densek/internal/generate"
	"densek/internal/sandbox"
	"densek/queries"
)

const (
	usualEdges      = 10_000_000
	edgesPerAccount = 5
	// An account uses devices at random. With two users on average, a device gives about as many pairs as it has relationships.
	usersPerDevice = 2
	// pageCacheBytesPerEdge holds the whole store, so that the disk is not what is measured.
	pageCacheBytesPerEdge = 130
	// fixedBytes is the memory that is put down to the program, not to the graph.
	fixedBytes = 50e6
)

// largeCase is a job on a large database, and the query that only counts the same rows.
type largeCase struct {
	name  string
	flags []string
	count string
}

const largeEdges = 10_000_000

// largeServer has a small heap.
func largeServer(edges int) sandbox.Config {
	return sandbox.Config{Heap: "1g", Settings: map[string]string{
		"server.memory.pagecache.size": fmt.Sprint(edges * pageCacheBytesPerEdge),
	}}
}

// large measures the whole job on such a server, while a second client uses it.
func large(ctx context.Context, s settings) error {
	s.edges = cmp.Or(s.edges, largeEdges)
	const filtered = payments + " WHERE r.amount > 20"
	devices, err := sharedDevicesCase()
	if err != nil {
		return err
	}
	return withRig(ctx, largeServer(s.edges), func(r *rig) error {
		heading("case", "edges", "count(*)", "first pull (times count(*))", "the faster pull", "pull alone", "µs an edge", "whole job",
			"server's memory", "other client", "peak memory", "bytes an edge above 50 MB")
		err := r.measureCases(ctx, s, paymentTables,
			largeCase{"plain", []string{"--query", paymentQuery, "--rel-property", "dense"}, paymentCount},
			largeCase{"weighted", []string{"--query", filtered + " RETURN a, r, b", "--weight", "amount", "--rel-property", "dense"},
				filtered + " RETURN count(*)"})
		if err != nil {
			return err
		}
		return r.measureCases(ctx, s, deviceTables, devices)
	})
}

func sharedDevicesCase() (largeCase, error) {
	const name = "shared-neighbours"
	for _, preset := range queries.Presets() {
		if preset.Name == name {
			bound, err := preset.Bind(map[string]any{"label": "Account", "type": "USES"})
			flags := []string{"--preset", name, "--param", "label=Account", "--param", "type=USES"}
			// The server has the memory to count the preset's rows only for one shared node at a time.
			count := "MATCH (shared) CALL (shared) {\n" + bound.Cypher + "\n} RETURN count(*)"
			return largeCase{name, flags, count}, err
		}
	}
	return largeCase{}, errors.New("there is no preset " + name)
}

func paymentTables(edges int) []sandbox.Table {
	const maxCents = 20_000
	net := generate.PowerLawAmong(edges/edgesPerAccount, edges, 1)
	rng := rand.New(rand.NewPCG(1, 1))
	return []sandbox.Table{numbered("Account", 0, net.Nodes), {
		Kind: sandbox.Relationships, Name: "PAID", Header: ":START_ID,:END_ID,amount:double", Rows: edges,
		WriteRow: func(w io.Writer, i int) {
			fmt.Fprintf(w, "%d,%d,%.2f\n", net.Edges[i][0], net.Edges[i][1], float64(rng.IntN(maxCents))/100)
		},
	}}
}

func deviceTables(edges int) []sandbox.Table {
	accounts := edges / edgesPerAccount
	devices := edges / usersPerDevice
	rng := rand.New(rand.NewPCG(1, 2))
	return []sandbox.Table{numbered("Account", 0, accounts), numbered("Device", accounts, devices), {
		Kind: sandbox.Relationships, Name: "USES", Header: ":START_ID,:END_ID", Rows: edges,
		WriteRow: func(w io.Writer, _ int) { fmt.Fprintf(w, "%d,%d\n", rng.IntN(accounts), accounts+rng.IntN(devices)) },
	}}
}

// measureCases loads the tables, if any of their cases is asked for.
func (r *rig) measureCases(ctx context.Context, s settings, tables func(edges int) []sandbox.Table, cases ...largeCase) error {
	loaded := false
	for _, c := range cases {
		if !s.only.MatchString(c.name) {
			continue
		}
		if !loaded {
			if err := r.load(ctx, tables(s.edges)...); err != nil {
				return err
			}
			loaded = true
		}
		if err := r.measureCase(ctx, c); err != nil {
			return err
		}
	}
	return nil
}

// measureCase counts twice and runs the job twice beside a second client, and keeps the faster of each, since a first
// run also pays for the server's compiling its code. A last run is alone: where there are few cores, the second client
// takes time from the pull, but none from the count, which uses only one.
func (r *rig) measureCase(ctx context.Context, c largeCase) error {
	other := r.startSecondClient(ctx)
	defer other.stop()
	var counts [2]time.Duration
	for i := range counts {
		took, err := r.timeQueries(ctx, 1, c.count)
		if err != nil {
			return err
		}
		counts[i] = took
	}
	counted := min(counts[0], counts[1])
	first, err := r.markSubgraph(ctx, c.flags...)
	if err != nil {
		return err
	}
	run, err := r.markSubgraph(ctx, c.flags...)
	if err != nil {
		return err
	}
	other.stop()
	if first.Seconds.Read < run.Seconds.Read {
		run = first
	}
	alone, err := r.markSubgraph(ctx, c.flags...)
	if err != nil {
		return err
	}

	pull := func(o outcome) string {
		return fmt.Sprintf("%.1f s (%.2f)", o.Seconds.Read, o.Seconds.Read/counted.Seconds())
	}
	row(c.name, run.Graph.Edges, counted, pull(first), pull(run), pull(alone),
		fmt.Sprintf("%.2f", 1e6*run.Seconds.Read/float64(run.Graph.Edges)),
		fmt.Sprintf("%.1f s", run.Seconds.Total),
		fmt.Sprintf("%d MB", other.densekBytes/1e6),
		fmt.Sprintf("%d of %d queries succeeded, the slowest in %.1f s", other.succeeded, other.sent, other.slowest.Seconds()),
		fmt.Sprintf("%d MB", run.peakBytes/1e6),
		(run.peakBytes-fixedBytes)/run.Graph.Edges)
	return nil
}
