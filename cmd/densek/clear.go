package main

import (
	"context"
	"slices"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/writeback"
)

type clearOptions struct {
	connection connect.Flags
	dryRun     bool
}

func (a *app) clearCommand() *cli.Command {
	var o clearOptions
	return &cli.Command{
		Name:        "clear",
		ArgsUsage:   "NAME",
		Usage:       "remove a stored result's marks and its record",
		Description: "densek show lists the names. Example:\n\ndensek clear Ring",
		Flags: slices.Concat(connectionFlags(&o.connection), a.output.flags(),
			group("Marks", switchFlag("dry-run", &o.dryRun, "say what would be removed, and write nothing"))),
		Action: a.action(oneArgument, func(ctx context.Context, args []string) error { return a.clear(ctx, args[0], &o) }),
	}
}

func (a *app) clear(ctx context.Context, name string, o *clearOptions) error {
	var change writeback.Change
	err := a.withConnection(ctx, o.connection, func(c *connect.Connection) (err error) {
		store := writeback.Store{Driver: c.Driver, Database: c.Database}
		if o.dryRun {
			change, err = store.PlanClear(ctx, name)
			return err
		}
		a.write.beginClearing()
		change, err = store.Clear(ctx, name)
		if err == nil {
			a.write.committed("the result %q was cleared", name)
		}
		return err
	})
	if err != nil {
		return err
	}
	removal := report.Removal{Name: name, Nodes: change.Nodes, Relationships: change.Relationships, Groups: change.Groups, DryRun: o.dryRun}
	return a.print(report.Cleared{Cleared: removal})
}
