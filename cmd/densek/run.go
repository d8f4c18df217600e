package main

import (
	"context"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/extract"
	"densek/internal/demo"
	"densek/writeback"
)

type runOptions struct {
	connection connect.Flags
	subgraph   subgraphFlags
	solver     solverFlags
	marks      writeback.Marks
	dryRun     bool
}

func (a *app) runCommand() *cli.Command {
	var o runOptions
	return &cli.Command{
		Name: "run", Usage: "pull a subgraph, find its densest k nodes, and mark them if asked to",
		Description: "Nothing is written without --label, --node-property or --rel-property. Example:\n\n" +
			"densek run --query '" + demo.Query + "' -k 20 --label Ring",
		Flags: slices.Concat(connectionFlags(&o.connection), o.subgraph.flags(), o.solver.flags(true), group("Marks",
			textFlag("label", &o.marks.Label, "put this `LABEL` on the members, in place of last time's"),
			textFlag("node-property", &o.marks.NodeProperty, "set this `PROPERTY` of the members to their community's rank"),
			textFlag("rel-property", &o.marks.RelProperty, "the same `PROPERTY` for the relationships inside a community"),
			switchFlag("dry-run", &o.dryRun, "say what would change, and write nothing"),
		), a.output.flags(a.output.browserFlag())),
		Action: a.action(0, 0, func(ctx context.Context, _ []string) error { return a.run(ctx, &o, a.getenv) }),
	}
}

func (o *runOptions) marking() bool { return o.marks.Name() != "" }

func (o *runOptions) check() error {
	if err := o.subgraph.resolve(); err != nil {
		return err
	}
	if err := o.solver.check(); err != nil || !o.marking() {
		return err
	}
	o.marks.Top, o.subgraph.query.KeepRelationships = o.solver.options.Top, o.marks.RelProperty != ""
	return o.marks.Validate()
}

func (a *app) run(ctx context.Context, o *runOptions, getenv func(string) string) (err error) {
	if err := o.check(); err != nil {
		return err
	}
	if a.output.browserURL, err = connect.CheckBrowserURL(a.output.browserURL); err != nil {
		return err
	}
	settings, err := o.connection.Resolve(getenv)
	if err != nil {
		return err
	}
	return a.withConnection(ctx, settings, func(c *connect.Connection) error {
		answer, err := a.runOn(ctx, c, o)
		if err != nil {
			return err
		}
		return a.finish(answer, answer.Seconds, answer.Notes)
	})
}

func (a *app) runOn(ctx context.Context, c *connect.Connection, o *runOptions) (*report.Answer, error) {
	began := time.Now()
	sub, notes, err := a.pull(ctx, c, &o.subgraph)
	if err != nil {
		return nil, err
	}
	defer sub.Close()
	answer := &report.Answer{Verb: "Pulled", Notes: notes, Seconds: secondsSince(began)}
	m := &marker{app: a, options: o, connection: c, sub: sub, store: writeback.Store{Driver: c.Driver, Database: sub.Database}}
	if o.marking() {
		if o.solver.options.Previous, err = m.prepare(ctx); err != nil {
			return nil, err
		}
	}
	result, err := a.solveInto(ctx, answer, sub.Graph, &o.solver, func(vertices []int) ([]extract.Node, error) {
		return sub.Nodes(ctx, vertices, a.output.caption)
	})
	if err != nil {
		return nil, err
	}
	if a.output.caption != "" && sub.HasNodes() && !slices.ContainsFunc(answer.Communities[0].Members, func(m report.Member) bool { return m.Caption != m.ID }) {
		a.say("No member has the property " + a.output.caption + ", so they are shown by their ids; check --caption.")
	}
	if o.marking() {
		err = m.mark(ctx, answer, result)
	}
	return answer, err
}
