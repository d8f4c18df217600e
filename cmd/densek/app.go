package main

import (
	"cmp"
	"context"
	"io"
	"time"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/internal/words"
)

// app is one run of the program.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	getenv         func(string) string
	began          time.Time

	output   outputFlags
	progress statusLine
	write    writeState
}

func newApp(stdin io.Reader, stdout, stderr io.Writer, getenv func(string) string) *app {
	return &app{stdin: stdin, stdout: stdout, stderr: stderr, getenv: getenv, began: time.Now()}
}

func (a *app) cli() *cli.App {
	commands := []*cli.Command{
		a.surveyCommand(), a.findCommand(), a.trackCommand(), a.dismissCommand(), a.runCommand(), a.solveCommand(), a.profileCommand(), a.showCommand(), a.clearCommand(),
		a.queriesCommand(), a.demoCommand(), a.completionCommand(),
	}
	// By default urfave/cli prints the help on standard output after a bad flag, and exits by itself.
	returnError := func(_ *cli.Context, err error, _ bool) error { return flagError(err) }
	for _, command := range commands {
		command.OnUsageError = returnError
		command.HideHelpCommand = true
	}
	return &cli.App{
		Name:      "densek",
		Version:   currentVersion(),
		Usage:     "find tightly connected groups in a Neo4j graph",
		UsageText: "densek COMMAND [flags]",
		Description: "Try it on a throwaway server, or on your own. Each command has its own --help.\n\n" +
			"densek demo\ndensek survey\ndensek run --preset whole-graph -k 20",
		Commands:                  commands,
		Writer:                    a.stdout,
		ErrWriter:                 a.stderr,
		OnUsageError:              returnError,
		ExitErrHandler:            func(*cli.Context, error) {},
		DisableSliceFlagSeparator: true,
	}
}

// main runs a command line and returns its exit code.
func (a *app) main(ctx context.Context, args []string) int {
	program := a.cli()
	arranged, err := arrange(program, args)
	if err == nil {
		err = program.RunContext(ctx, append([]string{"densek"}, arranged...))
	}
	a.progress.stop()
	if err == nil {
		return a.write.successCode()
	}
	if asksForJSON(args) {
		a.output.format = "json"
	}
	a.printFailure(err)
	return exitCode(err)
}

// arity is how many arguments a command takes.
type arity struct{ least, most int }

var (
	noArgument       = arity{0, 0}
	optionalArgument = arity{0, 1}
	oneArgument      = arity{1, 1}
)

// action runs a command that takes the output flags.
func (a *app) action(takes arity, run func(ctx context.Context, args []string) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		if c.NArg() < takes.least || c.NArg() > takes.most {
			// The arguments are not quoted back, since a stray one may be a password.
			return usagef("`densek %s` takes %s, but got %s; put text with spaces in quotes, and see --help",
				c.Command.Name, cmp.Or(c.Command.ArgsUsage, "only flags"), words.Plural(c.NArg(), "argument"))
		}
		a.say(ignoredFlags(c)...)
		ctx := c.Context
		if a.output.timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeoutCause(ctx, a.output.timeout, timeoutError(a.output.timeout))
			defer cancel()
		}
		if !a.output.quiet && isTerminal(a.stderr) && a.getenv("TERM") != "dumb" {
			a.progress.start(a.stderr)
		}
		return a.supervise(ctx, func() error { return run(ctx, c.Args().Slice()) })
	}
}

// windDown is how long a command may take to end by itself once it is told to. Whatever it is stuck in then,
// such as a read from a pipe, exiting is safe: the server rolls back an open transaction.
const windDown = 1500 * time.Millisecond

// supervise runs a command, and gives up on one that outlasts its context.
func (a *app) supervise(ctx context.Context, run func() error) error {
	done := make(chan error, 1)
	go func() { done <- run() }()
	select {
	case err := <-done:
		return withCause(ctx, err)
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return withCause(ctx, err)
	case <-time.After(windDown):
		return a.write.abandoned(context.Cause(ctx))
	}
}

// withConnection runs work on the server that the flags name, and explains what the driver returns.
func (a *app) withConnection(ctx context.Context, flags connect.Flags, work func(*connect.Connection) error) error {
	settings, err := flags.Resolve(a.getenv)
	if err != nil {
		return err
	}
	var prompt func(string) (string, error)
	if isTerminal(a.stdin) && isTerminal(a.stderr) {
		prompt = func(question string) (string, error) { return a.askPassword(ctx, question) }
	}
	a.progress.show("Connecting to " + settings.URI.Host)
	connection, err := settings.Open(ctx, "densek/"+currentVersion(), prompt)
	if err != nil {
		return err
	}
	defer connection.Close()
	return connection.Explain(work(connection))
}
