package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/neo"
	"densek/internal/sandbox"
)

const (
	payments     = "MATCH (a:Account)-[r:PAID]->(b:Account)"
	paymentQuery = payments + " RETURN a, r, b"
	paymentCount = payments + " RETURN count(*)"
)

// rig is a server and a densek binary to run against it.
type rig struct {
	server *sandbox.Server
	binary string
	driver neo4j.DriverWithContext
}

func withRig(ctx context.Context, cfg sandbox.Config, work func(*rig) error) error {
	return withBinary(ctx, func(binary string) (err error) {
		cfg.Optimize = true
		server, err := sandbox.Start(ctx, cfg)
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, server.Close()) }()
		return work(&rig{server: server, binary: binary})
	})
}

// loadPayments replaces the database with (:Account {id})-[:PAID]->(:Account).
func (r *rig) loadPayments(ctx context.Context, accounts int, edges [][2]int32) error {
	return r.load(ctx, numbered("Account", 0, accounts), sandbox.Table{
		Kind: sandbox.Relationships, Name: "PAID", Header: ":START_ID,:END_ID", Rows: len(edges),
		WriteRow: func(w io.Writer, i int) { fmt.Fprintf(w, "%d,%d\n", edges[i][0], edges[i][1]) },
	})
}

// numbered is a table of nodes whose ids count up from first.
func numbered(label string, first, count int) sandbox.Table {
	return sandbox.Table{
		Kind: sandbox.Nodes, Name: label, Header: "id:ID", Rows: count,
		WriteRow: func(w io.Writer, i int) { fmt.Fprintln(w, first+i) },
	}
}

// load replaces the database, which restarts the server.
func (r *rig) load(ctx context.Context, tables ...sandbox.Table) (err error) {
	if err := r.server.Import(ctx, tables...); err != nil {
		return err
	}
	r.driver, err = r.server.Driver()
	return err
}

// iterate reads every row as a plain user of the driver does, and returns the last one's first value.
func (r *rig) iterate(ctx context.Context, cypher string) (last int64, err error) {
	session := r.driver.NewSession(ctx, neo4j.SessionConfig{})
	defer func() { err = errors.Join(err, session.Close(ctx)) }()
	result, err := session.Run(ctx, cypher, nil)
	if err != nil {
		return 0, err
	}
	for result.Next(ctx) {
		last = neo.As[int64](result.Record().Values[0])
	}
	return last, result.Err()
}

// timeQueries returns the median time of running the queries one after another.
func (r *rig) timeQueries(ctx context.Context, runs int, cyphers ...string) (time.Duration, error) {
	return medianTime(runs, func() error {
		for _, cypher := range cyphers {
			if _, err := r.iterate(ctx, cypher); err != nil {
				return err
			}
		}
		return nil
	})
}

// mark runs densek on the whole graph, and labels the answer :Dense.
func (r *rig) mark(ctx context.Context, flags ...string) (outcome, error) {
	return r.markSubgraph(ctx, append([]string{"--query", paymentQuery}, flags...)...)
}

// markSubgraph is mark for the subgraph that the flags name.
func (r *rig) markSubgraph(ctx context.Context, flags ...string) (outcome, error) {
	return r.densek(ctx, append([]string{"run", "-k", fmt.Sprint(benchmarkK), "--label", "Dense"}, flags...)...)
}

// densek runs a command on the rig's server.
func (r *rig) densek(ctx context.Context, args ...string) (outcome, error) {
	return runBinary(ctx, r.binary, append(args, "--uri", r.server.URI())...)
}
