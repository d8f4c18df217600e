package main

import (
	"context"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/job"
	"densek/solve"
	"densek/writeback"
)

func connectionFlags(f *connect.Flags) []cli.Flag {
	return group("Connection",
		textFlag("uri", &f.URI, "the server's `URI` (NEO4J_URI, or neo4j://localhost:7687)"),
		textFlag("username", &f.Username, "the user's `NAME` (NEO4J_USERNAME, or neo4j)"),
		textFlag("database", &f.Database, "the database's `NAME` (NEO4J_DATABASE, or the home database)"),
		textFlag("password-file", &f.PasswordFile, "a `FILE` that holds the password (NEO4J_PASSWORD, or no login)"),
		textFlag("env-file", &f.EnvFile, "a `FILE` of NEO4J_... settings, such as Aura's credentials"),
		textFlag("ca-file", &f.CAFile, "a PEM `FILE` with the authority that signed the server's certificate"))
}

// markFlags say what to write.
type markFlags struct {
	writeback.Marks
	dryRun bool
}

func (f *markFlags) flags() []cli.Flag { return f.flagsFor("community's rank") }

// flagsFor takes what the properties hold.
func (f *markFlags) flagsFor(value string) []cli.Flag {
	return group("Marks",
		textFlag("label", &f.Label, "put this `LABEL` on the members, in place of last time's"),
		textFlag("node-property", &f.NodeProperty, "set this `PROPERTY` of the members to their "+value),
		textFlag("rel-property", &f.RelProperty, "the same `PROPERTY` for the relationships inside a community"),
		switchFlag("dry-run", &f.dryRun, "say what would change, and write nothing"))
}

func (f *markFlags) given() bool { return f.Name() != "" }

func (f *markFlags) check() error {
	if !f.given() {
		return nil
	}
	return f.Validate()
}

type solverFlags struct {
	k           int
	lp          string
	options     solve.Options
	constraints job.Constraints
}

// flags returns the flags of a solve for one k.
func (f *solverFlags) flags() []cli.Flag {
	f.options.Top = 1
	return append(f.methodFlags(), group("Solver",
		valueFlag("k", "", "find `K` nodes, or so many of each label, as in Customer=7,Product=5", f.parseSize),
		listFlag("include", &f.constraints.Include,
			"this `NODE` must be a member: Label.property=value, property=value, an element id, or a name in a file; repeatable"),
		switchFlag("connected", &f.options.Connected, "the members must form one connected part"),
		countFlag("top", &f.options.Top, "find `N` communities that share no node"),
		durationFlag("prove", &f.options.Prove, "then spend up to this `DURATION` on proving that no others are denser"))...)
}

// methodFlags returns those that a profile has too.
func (f *solverFlags) methodFlags() []cli.Flag {
	f.lp = "cut"
	f.options.Method = solve.Auto
	return group("Solver",
		choiceFlag("method", &f.options.Method, "`auto` gives the best answer; lp, peel and random are single, weaker steps of it",
			solve.Auto, solve.LP, solve.Peel, solve.Random),
		choiceFlag("lp", &f.lp, "solve the linear program by minimum `cut`s, or with clp, which is slower", "cut", "clp"),
		switchFlag("discount-hubs", &f.options.DiscountHubs, "count an edge for less, the busier its two ends are"),
		threadsFlag(&f.options.Threads),
		seedFlag(&f.options.Seed))
}

func threadsFlag(to *int) cli.Flag {
	return countFlag("threads", to, "use at most `N` threads (all cores)")
}

func seedFlag(to *int64) cli.Flag {
	return valueFlag("seed", "0", "a `NUMBER` that varies the search", func(text string) error {
		seed, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return errors.New("it must be a whole number")
		}
		*to = seed
		return nil
	})
}

func (f *solverFlags) check() error {
	if f.k == 0 {
		return usagef("say how many nodes to find, as in -k 20; `densek profile` helps to choose, and `densek find` needs no size")
	}
	f.options.CLP = f.lp == "clp"
	if err := f.constraints.Validate(f.k); err != nil {
		return err
	}
	return f.options.Validate(f.k)
}

// parseSize reads a number, or a list of Label=number.
func (f *solverFlags) parseSize(text string) (err error) {
	f.constraints.LabelSizes = nil
	if !strings.Contains(text, "=") {
		f.k, err = parseCount(text)
		return err
	}
	f.k = 0
	for part := range strings.SplitSeq(text, ",") {
		label, number, _ := strings.Cut(part, "=")
		size, err := parseCount(number)
		if err != nil || size > math.MaxInt32 {
			return errors.New("it must be a whole number, or one for each label, as in Customer=7,Product=5")
		}
		label = strings.TrimPrefix(strings.TrimSpace(label), ":")
		f.constraints.LabelSizes = append(f.constraints.LabelSizes, job.LabelSize{Label: label, Size: size})
		f.k += size
	}
	return nil
}

// densest is the task of run and solve.
func (f *solverFlags) densest(ctx context.Context, j job.Job) (job.Result, error) {
	j.Constraints = f.constraints
	return j.Densest(ctx, f.k, f.options)
}
