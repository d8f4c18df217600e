package main

import (
	"context"
	"slices"

	"github.com/urfave/cli/v2"

	"densek/job"
	"densek/solve"
)

type findOptions struct {
	source sourceFlags
	marks  markFlags
	search job.Search
}

func (a *app) findCommand() *cli.Command {
	o := findOptions{search: job.Search{Top: job.DefaultTop}}
	listFlags := group("Search",
		countFlag("top", &o.search.Top, "list and mark the first `N` groups"),
		numberFlag("min-score", &o.search.Options.MinScore, "list only groups that score at least `S`; blocks and clusters are exempt"),
		listFlag("around", &o.search.Around,
			"only the group that holds this `NODE`: Label.property=value, property=value, several of those with commas, or an element id; repeatable"))
	return &cli.Command{
		Name:  "find",
		Usage: "find the tight groups of a subgraph or a file, whatever their size, and mark them if asked to",
		Description: "A group is listed if it has far more edges than its members' degrees predict. Honest teams pass that test too. " +
			"Nothing is written without --label, --node-property or --rel-property. Examples:\n\n" +
			"densek find --preset label-type --param label=Account --param type=PAID --label Ring\n" +
			"densek find --preset shared-neighbours --param label=Account --param type=USES --clusters --min-size 2\n" +
			"densek find --preset label-type --param label=Account --param type=PAID --around Account.name=AC-1422",
		Flags: slices.Concat(o.source.flags(), searchFlags(&o.search.Options), listFlags, o.marks.flags(),
			a.output.flags(a.output.browserFlag(), a.output.html.flag()), a.output.evidenceFlags()),
		Action: a.action(noArgument, func(ctx context.Context, _ []string) error { return a.find(ctx, &o) }),
	}
}

// searchFlags are those that find and track share.
func searchFlags(options *solve.FindOptions) []cli.Flag {
	return group("Search",
		countFlag("min-size", &options.MinSize, "a group has at least `N` nodes (4)"),
		countFlag("max-size", &options.MaxSize, "a group has at most `N` nodes (1000)"),
		switchFlag("overlap", &options.Overlap, "let a node be in several groups"),
		switchFlag("clusters", &options.Clusters,
			"list each connected part whole, even if chance explains it: for identifiers that should have one holder"),
		threadsFlag(&options.Threads),
		seedFlag(&options.Seed))
}

func (a *app) find(ctx context.Context, o *findOptions) error {
	out, err := a.findGroups(ctx, o)
	if err != nil {
		return err
	}
	answer := a.describeGroups(out, o.search)
	return a.publish(answer, out)
}

func (a *app) findGroups(ctx context.Context, o *findOptions) (outcome, error) {
	if err := o.search.Validate(); err != nil {
		return outcome{}, err
	}
	return a.onSource(ctx, &o.source, o.marks, func(j job.Job) (job.Result, error) {
		return j.Find(ctx, o.search)
	})
}
