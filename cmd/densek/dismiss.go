package main

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/writeback"
)

type dismissOptions struct {
	connection connect.Flags
	dismissal  writeback.Dismissal
}

func (a *app) dismissCommand() *cli.Command {
	var o dismissOptions
	return &cli.Command{
		Name:      "dismiss",
		ArgsUsage: "NAME ID...",
		Usage:     "say that groups of a tracked result are known",
		Description: "A dismissed group stays listed. It is news again only if it doubles, or merges with one that is not dismissed. " +
			"Example:\n\ndensek dismiss Watch 1 --note 'the payroll team'",
		Flags: slices.Concat(connectionFlags(&o.connection), a.output.flags(), group("Dismissal",
			textFlag("note", &o.dismissal.Note, "keep this `TEXT` with the groups"),
			switchFlag("undo", &o.dismissal.Undo, "take the dismissal back"))),
		Action: a.action(arity{2, math.MaxInt}, func(ctx context.Context, args []string) error { return a.dismiss(ctx, args[0], args[1:], &o) }),
	}
}

// parseID takes an id as the reports write it, too.
func parseID(text string) (int, error) { return parseCount(strings.TrimPrefix(text, "#")) }

func (a *app) dismiss(ctx context.Context, name string, ids []string, o *dismissOptions) error {
	for _, text := range ids {
		id, err := parseID(text)
		if err != nil {
			return usagef("a group's id is a whole number, as in `densek dismiss Ring 41`; `densek show NAME` lists them")
		}
		o.dismissal.IDs = append(o.dismissal.IDs, id)
	}
	dismissed := report.Dismissed{Name: name}
	err := a.withConnection(ctx, o.connection, func(c *connect.Connection) error {
		a.write.begin()
		groups, err := writeback.Store{Driver: c.Driver, Database: c.Database}.Dismiss(ctx, name, o.dismissal)
		if err != nil {
			return err
		}
		a.write.committed("the groups of %q were changed", name)
		for _, group := range groups {
			dismissed.Groups = append(dismissed.Groups, report.NewHistory(group.History, ""))
		}
		return nil
	})
	if err != nil {
		return err
	}
	return a.print(dismissed)
}
