package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/internal/demo"
	"densek/internal/generate"
	"densek/internal/sandbox"
)

func (a *app) demoCommand() *cli.Command {
	var o runOptions
	return &cli.Command{
		Name:  "demo",
		Usage: "start a throwaway Neo4j, load a generated payment network, find its rings, prove one the densest, and track a new one",
		Description: "It needs Java 17 and Maven, and never touches your own server. " +
			"On a terminal the server stays up until Ctrl-C. Example:\n\ndensek demo",
		Flags:  slices.Concat(o.solver.flags(), a.output.flags()),
		Action: a.action(noArgument, func(ctx context.Context, _ []string) error { return a.demo(ctx, &o) }),
	}
}

func (a *app) demo(ctx context.Context, o *runOptions) (err error) {
	if err := o.solver.options.Validate(max(o.solver.k, 1)); err != nil {
		return err
	}
	// With no environment, NEO4J_URI and the like cannot lead to the user's own server.
	a.getenv = func(string) string { return "" }
	a.progress.show("Waiting for the server")
	server, err := sandbox.Start(ctx, sandbox.Config{Log: func(step string) { a.say(step) }})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, server.Close()) }()
	if err := a.loadDemo(ctx, server); err != nil {
		return err
	}

	o.connection.URI = server.URI()
	o.subgraph.query.Cypher = demo.Query
	o.marks.Label = "Ring"
	if err := a.surveyDemo(ctx, o.connection); err != nil {
		return err
	}
	o.solver.k = cmp.Or(o.solver.k, generate.RingSize)
	a.say("\nThat needed no query and no size. With those, densek also says whether any other nodes could be denser.")
	a.say(fmt.Sprintf("\n$ densek run --uri %s --query '%s' -k %d --label Ring", server.URI(), demo.Query, o.solver.k))
	if err := a.run(ctx, o); err != nil {
		return err
	}
	if err := a.trackDemo(ctx, o); err != nil {
		return err
	}

	if !isTerminal(a.stdout) {
		a.say("\nThe server stops now. On a terminal it stays up, so that the link works.")
		return nil
	}
	a.say("\nThe server stays up until Ctrl-C, which removes it. To try other commands, in another terminal:",
		"  export NEO4J_URI="+server.URI())
	<-ctx.Done()
	return nil
}

func (a *app) surveyDemo(ctx context.Context, connection connect.Flags) error {
	a.say("\n$ densek survey --uri " + connection.URI)
	o := &surveyOptions{connection: connection}
	survey, err := a.runSurvey(ctx, o)
	if err != nil {
		return err
	}
	a.printAside(a.describeSurvey(survey, o).Text())
	return nil
}

// printAside prints a report besides that of run. Only text has room for several, so with another format it goes to
// standard error.
func (a *app) printAside(text string) {
	if a.output.format != "text" {
		a.say(strings.TrimSuffix(text, "\n"))
	} else if !a.output.quiet {
		a.progress.above(func() { fmt.Fprint(a.stdout, text) })
	}
}

// trackDemo runs track on two nights, between which a ring forms.
func (a *app) trackDemo(ctx context.Context, run *runOptions) error {
	o := &trackOptions{connection: run.connection, subgraph: run.subgraph}
	o.marks.Label = "Watch"
	night := func(introduction string) error {
		a.say(introduction, fmt.Sprintf("\n$ densek track --uri %s --query '%s' --label Watch", o.connection.URI, demo.Query))
		return a.track(ctx, o, func(answer *report.Answer, _ outcome) error {
			a.printAside(answer.Text())
			return nil
		})
	}
	if err := night("\nFrom cron, densek remembers the groups, and speaks only when there is news. The first night:"); err != nil {
		return err
	}
	err := a.withConnection(ctx, o.connection, func(c *connect.Connection) error { return demo.NextDay(ctx, c.Driver) })
	if err != nil {
		return err
	}
	return night("\nThe next day, a few more accounts start to pay each other. The second night:")
}

func (a *app) loadDemo(ctx context.Context, server *sandbox.Server) error {
	driver, err := server.Driver()
	if err != nil {
		return err
	}
	a.progress.show("Loading")
	a.say("Loading a generated payment network, with rings of accounts that pay, transfer and share among themselves.")
	_, err = demo.Load(ctx, driver)
	return errors.Join(err, driver.Close(ctx))
}
