package main

import (
	"context"
	"slices"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/internal/demo"
	"densek/job"
)

type runOptions struct {
	connection connect.Flags
	subgraph   subgraphFlags
	solver     solverFlags
	marks      markFlags
}

func (a *app) runCommand() *cli.Command {
	var o runOptions
	return &cli.Command{
		Name:  "run",
		Usage: "pull a subgraph, find its densest k nodes, and mark them if asked to",
		Description: "Nothing is written without --label, --node-property or --rel-property. Example:\n\n" +
			"densek run --query '" + demo.Query + "' -k 20 --label Ring",
		Flags: slices.Concat(connectionFlags(&o.connection), o.subgraph.flags(), o.solver.flags(), o.marks.flags(),
			a.output.flags(a.output.browserFlag(), a.output.html.flag()), a.output.evidenceFlags()),
		Action: a.action(noArgument, func(ctx context.Context, _ []string) error { return a.run(ctx, &o) }),
	}
}

func (a *app) run(ctx context.Context, o *runOptions) error {
	if err := o.subgraph.resolve(); err != nil {
		return err
	}
	if err := o.solver.check(); err != nil {
		return err
	}
	out, err := a.onDatabase(ctx, o.connection, &o.subgraph, o.marks, func(j job.Job) (job.Result, error) {
		return o.solver.densest(ctx, j)
	})
	return a.printAnswer(ctx, o.solver.k, out, err)
}
