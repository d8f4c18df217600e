package main

import (
	"errors"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/solve"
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

type outputFlags struct {
	format, caption, browserURL string
	quiet                       bool
	timeout                     time.Duration
}

// flags returns the flags of every command, with any that only some have.
func (f *outputFlags) flags(extra ...cli.Flag) []cli.Flag {
	f.format = "text"
	return group("Output", append(extra,
		choiceFlag("format", &f.format, "`text`, json or csv", "text", "json", "csv"),
		textFlag("caption", &f.caption, "the `PROPERTY` that names a node (name, title or the like)"),
		switchFlag("quiet", &f.quiet, "print no text on success"),
		durationFlag("timeout", &f.timeout, "give up after this `DURATION`, such as 10m"))...)
}

func (f *outputFlags) browserFlag() cli.Flag {
	return textFlag("browser-url", &f.browserURL, "the `URL` of Neo4j Browser, if the link's guess is wrong")
}

type solverFlags struct {
	k       int
	lp      string
	options solve.Options
}

// flags returns the flags of profile, and with `single` those of a solve for one k.
func (f *solverFlags) flags(single bool) []cli.Flag {
	f.lp, f.options.Method, f.options.Top = "cut", solve.Auto, 1
	flags := []cli.Flag{
		choiceFlag("method", &f.options.Method, "`auto`, or just the paper's lp, peel or random", solve.Auto, solve.LP, solve.Peel, solve.Random),
		choiceFlag("lp", &f.lp, "solve the linear program by minimum `cut`s, or with clp", "cut", "clp"),
		countFlag("threads", &f.options.Threads, "use at most `N` threads (all cores)"),
		valueFlag("seed", "0", "a `NUMBER` that varies the search", func(text string) (err error) {
			if f.options.Seed, err = strconv.ParseInt(text, 10, 64); err != nil {
				return errors.New("it must be a whole number")
			}
			return nil
		}),
	}
	if single {
		flags = append(flags,
			countFlag("k", &f.k, "find `K` nodes"),
			countFlag("top", &f.options.Top, "find `N` disjoint communities"),
			durationFlag("prove", &f.options.Prove, "then spend up to this `DURATION` on closing the gap"))
	}
	return group("Solver", flags...)
}

func (f *solverFlags) check() error {
	if f.k == 0 {
		return usagef("say how many nodes to find, as in -k 20; `densek profile` helps to choose")
	}
	f.options.CLP = f.lp == "clp"
	return f.options.Validate(f.k)
}
