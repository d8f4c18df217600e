package main

import (
	"context"
	"slices"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/writeback"
)

func (a *app) clearCommand() *cli.Command {
	var connection connect.Flags
	var dryRun bool
	return &cli.Command{
		Name: "clear", ArgsUsage: "NAME", Usage: "remove a stored result's marks and its record",
		Description: "densek show lists the names. Example:\n\ndensek clear Ring",
		Flags: slices.Concat(connectionFlags(&connection), a.output.flags(),
			group("Marks", switchFlag("dry-run", &dryRun, "say what would be removed, and write nothing"))),
		Action: a.action(1, 1, func(ctx context.Context, args []string) error {
			return a.withStore(ctx, connection, func(_ *connect.Connection, store writeback.Store) error {
				remove := store.Clear
				if a.writing.Store(!dryRun); dryRun {
					remove = store.PlanClear
				}
				change, err := remove(ctx, args[0])
				if err != nil {
					return err
				}
				return a.print(report.Cleared{Cleared: report.Removal{
					Name: args[0], Nodes: change.Nodes, Relationships: change.Relationships, DryRun: dryRun,
				}})
			})
		}),
	}
}
