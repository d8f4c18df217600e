package main

import (
	"context"
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/internal/fault"
	"densek/job"
	"densek/writeback"
)

type showOptions struct {
	connection connect.Flags
	selection  job.Selection
}

func (a *app) showCommand() *cli.Command {
	var o showOptions
	groupFlag := countFlag("group", &o.selection.Rank, "print and link only the group of this `RANK`")
	nodeFlag := textFlag("node", &o.selection.Node,
		"print only the groups that hold this `NODE`: Label.property=value, property=value or an element id")
	trackedFlags := group("Output",
		valueFlag("id", "", "print the group of a tracked result that has this `ID`, with its history", func(text string) (err error) {
			o.selection.ID, err = parseID(text)
			return err
		}),
		switchFlag("news", &o.selection.News, "print the last run's news of a tracked result again"))
	return &cli.Command{
		Name:      "show",
		ArgsUsage: "[NAME]",
		Usage:     "list the stored results, or print one with its members and Browser link",
		Description: "A result is named by its label or, without one, its property. Examples:\n\n" +
			"densek show Ring\ndensek show Ring --group 1\ndensek show Ring --node Account.name=AC-1422\ndensek show Watch --id 1",
		Flags: slices.Concat(connectionFlags(&o.connection), a.output.flags(a.output.browserFlag(), a.output.html.flag(), groupFlag, nodeFlag),
			trackedFlags),
		Action: a.action(optionalArgument, func(ctx context.Context, args []string) error {
			browser, err := connect.CheckBrowserURL(a.output.browserURL)
			if err != nil {
				return err
			}
			if len(args) == 0 {
				if err := o.checkForListing(a.output.html); err != nil {
					return err
				}
			}
			return a.withConnection(ctx, o.connection, func(c *connect.Connection) error {
				if len(args) == 0 {
					return a.list(ctx, c)
				}
				return a.show(ctx, c, args[0], o.selection, browser)
			})
		}),
	}
}

// checkForListing refuses the flags that are about one result.
func (o *showOptions) checkForListing(html htmlPage) error {
	const needsName = "%[1]s needs the name of a result, as in `densek show Ring %[1]s %[2]s`"
	switch {
	case o.selection.Rank > 0:
		return usagef(needsName, "--group", "2")
	case o.selection.Node != "":
		return usagef(needsName, "--node", "name=Ann")
	case o.selection.ID > 0:
		return usagef(needsName, "--id", "41")
	case o.selection.News:
		return usagef("--news needs the name of a result, as in `densek show Ring --news`")
	case html.path != "":
		return usagef(needsName, "--html", "ring.html")
	}
	return nil
}

// jobOn returns a job for what a database has stored.
func (a *app) jobOn(c *connect.Connection) job.Job {
	j := a.newJob("")
	j.Driver = c.Driver
	j.Query.Database = c.Database
	return j
}

func (a *app) list(ctx context.Context, c *connect.Connection) error {
	results, err := a.jobOn(c).List(ctx)
	if errors.Is(err, writeback.ErrConflict) {
		a.say("Not listed: " + fault.Reword(err, asTyped))
	} else if err != nil {
		return err
	}
	stored := report.Stored{Results: []*report.Answer{}}
	for _, result := range results {
		stored.Results = append(stored.Results, a.describeStored(outcome{Result: result}))
	}
	return a.print(stored)
}

func (a *app) show(ctx context.Context, c *connect.Connection, name string, selection job.Selection, browser string) error {
	selection.Graph = a.output.html.path != ""
	result, err := a.jobOn(c).Show(ctx, name, selection)
	if err != nil {
		return err
	}
	if browser == "" {
		browser = c.BrowserAddress(ctx)
	}
	out := outcome{Result: result, link: func(cypher string) string { return c.BrowserLink(browser, c.Database, cypher) }}
	answer := a.describeStored(out)
	switch {
	case selection.News:
		answer.Only = report.NewsOrNone
	case selection.ID > 0:
		answer.Only = report.OneGroup
	}
	return a.publish(answer, out)
}
