package main

import (
	"context"
	"time"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/extract"
	"densek/queries"
	"densek/solve"
	"densek/writeback"
)

// marker carries an answer from a pulled subgraph back into its database.
type marker struct {
	*app
	options    *runOptions
	connection *connect.Connection
	sub        *extract.Subgraph
	store      writeback.Store
}

// prepare refuses, before the solve, marks that cannot be written. It returns the previous members by rank.
func (m *marker) prepare(ctx context.Context) (previous [][]int, err error) {
	if !m.sub.HasNodes() {
		return nil, usagef("the query returns values and not nodes, so there is nothing to mark; return the nodes, " +
			"as in `RETURN a, b`, or leave out the mark flags")
	}
	if m.options.marks.RelProperty != "" && !m.sub.HasRelationships() {
		return nil, usagef("--rel-property needs relationships between the nodes, but the query returns none; return them, " +
			"as in `RETURN a, r, b`, or use --label or --node-property")
	}
	m.progress.show("Checking the marks")
	ranks, err := m.store.Check(ctx, m.options.marks)
	if err != nil {
		return nil, err
	}
	previous = make([][]int, len(ranks))
	for i, ids := range ranks {
		if previous[i], err = m.sub.Vertices(ctx, ids); err != nil {
			return nil, err
		}
	}
	return previous, nil
}

// mark writes the answer, or plans to, and adds the outcome to it.
func (m *marker) mark(ctx context.Context, answer *report.Answer, solved solve.Result) error {
	m.progress.show("Writing")
	began := time.Now()
	result, err := m.result(ctx, answer, solved)
	if err != nil {
		return err
	}
	var change writeback.Change
	if m.options.dryRun {
		change, err = m.store.Plan(ctx, result)
	} else {
		// The link comes first, so that nothing can fail or hang once the write is committed.
		answer.BrowserQuery = result.View
		answer.BrowserURL = m.connection.BrowserLink(ctx, m.output.browserURL, m.sub.Database, result.View)
		m.writing.Store(true)
		change, err = m.store.Apply(ctx, result, func(ctx context.Context) error {
			var members []int
			for _, c := range solved.Communities {
				members = append(members, verticesOf(c)...)
			}
			_, err := m.sub.Nodes(ctx, members, m.output.caption)
			return err
		})
	}
	answer.Seconds.Write = time.Since(began).Seconds()
	answer.Marks = describeMarks(result.Marks)
	answer.Written = &report.Written{
		Name: result.Marks.Name(), Nodes: change.Nodes, Relationships: change.Relationships, DryRun: m.options.dryRun,
		Joined: len(change.Joined), Left: len(change.Left), Since: change.Since,
		JoinedMembers: describeMembers(change.Joined, false), LeftMembers: describeMembers(change.Left, false),
	}
	return err
}

func (m *marker) result(ctx context.Context, answer *report.Answer, solved solve.Result) (r writeback.Result, err error) {
	marks, preset := m.options.marks, m.options.subgraph.bound
	r = writeback.Result{
		Marks: marks, K: answer.K, Query: m.options.subgraph.query.Cypher, Caption: m.output.caption,
		GraphNodes: answer.Graph.Nodes, GraphEdges: answer.Graph.Edges, Weighted: answer.Graph.Weighted,
	}
	r.View, err = queries.View{
		Label: marks.Label, NodeProperty: marks.NodeProperty, RelProperty: marks.RelProperty,
		Derived: !m.sub.HasRelationships(), Via: preset.Via, MaxShared: preset.MaxShared,
	}.Cypher()
	if err != nil {
		return r, err
	}
	for i, c := range solved.Communities {
		stored := writeback.Community{
			Edges: c.Edges, Weight: c.Weight, Components: c.Components,
			UpperBound: c.UpperBound, Bound: c.Bound, Optimal: c.Optimal, LPValue: c.LPValue,
		}
		for _, member := range answer.Communities[i].Members {
			stored.Members = append(stored.Members, writeback.Member{ID: member.ID, Caption: member.Caption, Degree: *member.Degree})
		}
		if marks.RelProperty != "" {
			if stored.Relationships, err = m.sub.Relationships(ctx, verticesOf(c)); err != nil {
				return r, err
			}
		}
		r.Communities = append(r.Communities, stored)
	}
	return r, nil
}

func describeMarks(m writeback.Marks) *report.Marks {
	return &report.Marks{Label: m.Label, NodeProperty: m.NodeProperty, RelProperty: m.RelProperty}
}

func describeMembers(members []writeback.Member, degrees bool) []report.Member {
	described := make([]report.Member, len(members))
	for i, m := range members {
		if described[i] = (report.Member{ID: m.ID, Caption: m.Caption}); degrees && m.Degree >= 0 {
			described[i].Degree = &m.Degree
		}
	}
	return described
}
