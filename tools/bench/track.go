package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"densek/extract"
	"densek/internal/neo"
	"densek/internal/sandbox"
	"densek/job"
	"densek/writeback"
)

// track measures the nightly job on a real server. The replays need the folder of published groups and nights.
func track(ctx context.Context, s settings) error {
	return withRig(ctx, sandbox.Config{}, func(r *rig) (err error) {
		r.driver, err = r.server.Driver()
		if err != nil {
			return err
		}
		return s.printTables(ctx, []table{
			{"replays", (&nightly{rig: r}).replays}, {"stories", (&nightly{rig: r}).stories},
			{"thousand", (&nightly{rig: r}).thousand}, {"year", (&nightly{rig: r}).year},
		})
	})
}

// nightly is a payment network that changes, and the job that tracks it.
type nightly struct {
	*rig
	elementIDs []string // by account
	accounts   map[string]int32
	last       job.Result

	// Of the groups that kept two thirds of their members and did not merge, so many kept their id.
	keptMembers, keptID int
}

const trackedName = "Ring"

func (n *nightly) query(ctx context.Context, cypher string, params neo.Params) ([][]any, error) {
	return neo.Target{Driver: n.driver, Write: true, Step: "bench"}.Rows(ctx, cypher, params)
}

// reset leaves the database with so many accounts, these payments and no result.
func (n *nightly) reset(ctx context.Context, accounts int, edges [][2]int32) error {
	if _, err := n.query(ctx, "MATCH (n) DETACH DELETE n", nil); err != nil {
		return err
	}
	const create = "UNWIND range(0, $count - 1) AS i CREATE (a:Account {id: i}) RETURN collect(elementId(a))"
	rows, err := n.query(ctx, create, neo.Params{"count": accounts})
	if err != nil {
		return err
	}
	n.elementIDs = neo.List[string](rows[0][0])
	n.accounts = map[string]int32{}
	for account, id := range n.elementIDs {
		n.accounts[id] = int32(account)
	}
	n.last = job.Result{}
	return n.change(ctx, edges, nil)
}

func (n *nightly) change(ctx context.Context, added, removed [][2]int32) error {
	const ends = "UNWIND $pairs AS pair MATCH (a) WHERE elementId(a) = pair[0] MATCH (b) WHERE elementId(b) = pair[1] "
	apply := func(clause string, edges [][2]int32) error {
		pairs := make([][]string, len(edges))
		for i, e := range edges {
			pairs[i] = []string{n.elementIDs[e[0]], n.elementIDs[e[1]]}
		}
		_, err := n.query(ctx, ends+clause, neo.Params{"pairs": pairs})
		return err
	}
	return cmp.Or(apply("MATCH (a)-[r:PAID]->(b) DELETE r", removed), apply("CREATE (a)-[:PAID]->(b)", added))
}

// night runs the job with its defaults, and delivers the news.
func (n *nightly) night(ctx context.Context) (job.Result, error) {
	j := job.Job{Driver: n.driver, Query: extract.Query{Cypher: paymentQuery}, Marks: writeback.Marks{Label: trackedName}}
	result, err := j.Track(ctx, job.Tracking{})
	if err != nil {
		return result, err
	}
	n.countKeptIDs(result)
	n.last = result
	return result, j.Delivered(ctx, result)
}

func (n *nightly) countKeptIDs(tonight job.Result) {
	for _, before := range n.last.Communities {
		members := n.membersOf(before)
		for _, after := range tonight.Communities {
			if 3*countInBoth(members, n.membersOf(after)) < 2*len(members) || slices.Contains(after.History.Parents, before.History.ID) {
				continue
			}
			n.keptMembers++
			if after.History.ID == before.History.ID {
				n.keptID++
			}
		}
	}
}

func (n *nightly) keptIDs() string { return fmt.Sprintf("%d of %d", n.keptID, n.keptMembers) }

func (n *nightly) membersOf(c job.Community) (accounts []int32) {
	for _, node := range c.Nodes {
		accounts = append(accounts, n.accounts[node.ID])
	}
	return accounts
}

func countInBoth(a, b []int32) (common int) {
	for _, account := range a {
		if slices.Contains(b, account) {
			common++
		}
	}
	return common
}
