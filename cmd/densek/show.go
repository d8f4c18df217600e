package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/solve"
	"densek/writeback"
)

func (a *app) showCommand() *cli.Command {
	var connection connect.Flags
	return &cli.Command{
		Name: "show", ArgsUsage: "[NAME]", Usage: "list the stored results, or print one with its members and Browser link",
		Description: "A result is named by its label or, without one, its property. Example:\n\ndensek show Ring",
		Flags:       slices.Concat(connectionFlags(&connection), a.output.flags(a.output.browserFlag())),
		Action: a.action(0, 1, func(ctx context.Context, args []string) error {
			browser, err := connect.CheckBrowserURL(a.output.browserURL)
			if err != nil {
				return err
			}
			return a.withStore(ctx, connection, func(c *connect.Connection, store writeback.Store) error {
				if len(args) == 0 {
					return a.list(ctx, store)
				}
				result, err := store.Read(ctx, args[0], a.output.caption)
				if err != nil {
					return err
				}
				answer := describeStored(result)
				answer.BrowserQuery, answer.BrowserURL = result.View, c.BrowserLink(ctx, browser, c.Database, result.View)
				return a.print(answer)
			})
		}),
	}
}

func (a *app) withStore(ctx context.Context, flags connect.Flags, work func(*connect.Connection, writeback.Store) error) error {
	settings, err := flags.Resolve(a.getenv)
	if err != nil {
		return err
	}
	return a.withConnection(ctx, settings, func(c *connect.Connection) error {
		return work(c, writeback.Store{Driver: c.Driver, Database: c.Database})
	})
}

func (a *app) list(ctx context.Context, store writeback.Store) error {
	results, err := store.List(ctx)
	if errors.Is(err, writeback.ErrConflict) {
		a.say("Not listed: " + err.Error())
	} else if err != nil {
		return err
	}
	stored := report.Stored{Results: []*report.Answer{}}
	for _, result := range results {
		stored.Results = append(stored.Results, describeStored(result))
	}
	return a.print(stored)
}

func describeStored(r writeback.Result) *report.Answer {
	answer := &report.Answer{
		Name: r.Marks.Name(), Time: r.Time, Query: r.Query, Marks: describeMarks(r.Marks), K: r.K, Verb: "Solved on",
		Graph: report.Graph{Nodes: r.GraphNodes, Edges: r.GraphEdges, Weighted: r.Weighted},
	}
	for i, c := range r.Communities {
		figures := solve.Community{Members: make([]solve.Member, r.K), Edges: c.Edges, Weight: c.Weight, UpperBound: c.UpperBound}
		described := report.Community{
			Rank: i + 1, Edges: c.Edges, Weight: c.Weight, Density: figures.Density(), Components: c.Components,
			UpperBound: c.UpperBound, Bound: c.Bound, Gap: figures.Gap(), Optimal: c.Optimal, LPValue: c.LPValue,
		}
		if c.Members != nil {
			described.Members = describeMembers(c.Members, true)
			if len(c.Members) != r.K {
				answer.Notes = append(answer.Notes, fmt.Sprintf("Community %d had %d members, but %d nodes carry its marks now.", i+1, r.K, len(c.Members)))
			}
		}
		answer.Communities = append(answer.Communities, described)
	}
	return answer
}
