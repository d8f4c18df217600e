package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"time"

	"densek/extract"
	"densek/internal/sandbox"
	"densek/job"
)

// The graph on which evidence is timed: random payments, and rings that each have a branch of their own.
const (
	timedAccounts = 100_000
	timedPayments = 500_000
	timedRings    = 1000
	timedRingSize = 10
)

// evidence checks each field against a recount, and measures what it adds to a job.
func evidence(ctx context.Context, s settings) error {
	return withRig(ctx, sandbox.Config{}, func(r *rig) error {
		if s.table != "time" {
			if err := r.compareEvidence(ctx); err != nil {
				return err
			}
		}
		if s.table != "recount" {
			return r.timeEvidence(ctx)
		}
		return nil
	})
}

func (r *rig) compareEvidence(ctx context.Context) (err error) {
	r.driver, err = r.server.Driver()
	if err != nil {
		return err
	}
	if err := loadEvidenceCases(ctx, r.driver); err != nil {
		return err
	}
	heading("subgraph", "groups", "evidence against a recount in Cypher")
	for _, c := range evidenceCases {
		groups, err := c.compare(ctx, r.driver)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		row(c.name, groups, "equal")
	}
	return nil
}

func (r *rig) timeEvidence(ctx context.Context) error {
	if err := r.load(ctx, accountsWithProperties(), timedPaymentsTable()); err != nil {
		return err
	}
	heading("groups", "the job without evidence", "with it", "added", "values in common")
	for _, top := range []int{10, timedRings} {
		if err := r.timeEvidenceOf(ctx, top); err != nil {
			return err
		}
	}
	return nil
}

// timeEvidenceOf takes turns with and without evidence. What it adds is timed within each job, from the end of the
// search, since that is far less than the search's own time varies. The pull is the same either way.
func (r *rig) timeEvidenceOf(ctx context.Context, top int) error {
	var searches []time.Duration
	afterSearch := map[bool][]time.Duration{}
	common := 0
	for round := range 1 + fewRuns { // The first warms the server up.
		for _, wanted := range []bool{false, true} {
			j := job.Job{Driver: r.driver, Query: extract.Query{Cypher: paymentQuery}, Evidence: wanted, Time: "at"}
			began := time.Now()
			result, err := j.Find(ctx, job.Search{Top: top})
			if err != nil {
				return err
			}
			if len(result.Communities) != top || len(result.Warnings) > 0 {
				return fmt.Errorf("%d groups of %d, with the warnings %q", len(result.Communities), top, result.Warnings)
			}
			if search := result.Times.Read + result.Times.Solve; round > 0 {
				searches = append(searches, search)
				afterSearch[wanted] = append(afterSearch[wanted], time.Since(began)-search)
			}
			if wanted {
				common = countCommon(result.Communities)
			}
		}
	}
	without := median(searches) + median(afterSearch[false])
	with := median(searches) + median(afterSearch[true])
	row(top, without, with, percent(with.Seconds()/without.Seconds()-1), common)
	return nil
}

func countCommon(communities []job.Community) (count int) {
	for _, c := range communities {
		count += len(c.Evidence.Common)
	}
	return count
}

// ringOf returns the ring of an account, or -1. The rings are spread over all ids.
func ringOf(account int) int {
	const spacing = timedAccounts / timedRings
	if account%spacing >= timedRingSize {
		return -1
	}
	return account / spacing
}

func accountsWithProperties() sandbox.Table {
	const cities, branches, statuses = 50, 5000, 3
	random := rand.New(rand.NewPCG(1, 1))
	return sandbox.Table{
		Kind: sandbox.Nodes, Name: "Account", Header: "id:ID,name,city,branch,status,verified:boolean", Rows: timedAccounts,
		WriteRow: func(w io.Writer, i int) {
			branch := ringOf(i)
			if branch < 0 {
				branch = random.IntN(branches)
			}
			fmt.Fprintf(w, "%d,AC-%[1]d,city %d,branch %d,status %d,%t\n", i, random.IntN(cities), branch, random.IntN(statuses), i%7 > 0)
		},
	}
}

func timedPaymentsTable() sandbox.Table {
	const year, firstSecond = 365 * 24 * 3600, 1_767_225_600
	random := rand.New(rand.NewPCG(2, 2))
	var ends [][2]int
	for a := range timedAccounts {
		for b := a + 1; ringOf(a) >= 0 && ringOf(b) == ringOf(a); b++ {
			ends = append(ends, [2]int{a, b})
		}
	}
	for len(ends) < timedPayments {
		ends = append(ends, [2]int{random.IntN(timedAccounts), random.IntN(timedAccounts)})
	}
	return sandbox.Table{
		Kind: sandbox.Relationships, Name: "PAID", Header: ":START_ID,:END_ID,at:long", Rows: len(ends),
		WriteRow: func(w io.Writer, i int) {
			fmt.Fprintf(w, "%d,%d,%d\n", ends[i][0], ends[i][1], firstSecond+random.IntN(year))
		},
	}
}
