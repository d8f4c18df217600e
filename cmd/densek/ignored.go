package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
)

// idleFlags are flags that a command accepts, but that can do nothing in some situation.
type idleFlags struct {
	situation string // as it follows "Ignoring --flag"
	applies   func(*cli.Context) bool
	names     []string
}

// knownIdleFlags has the most general situation first, since a flag is named only once.
func knownIdleFlags() []idleFlags {
	forDatabase := []string{"param", "sessions", "server-memory", "stream", "dry-run", "browser-url", "caption", "time", "no-evidence"}
	for _, flag := range connectionFlags(&connect.Flags{}) {
		forDatabase = append(forDatabase, flag.Names()...)
	}
	readsFile := func(c *cli.Context) bool { return c.IsSet("file") || c.Command.Name == "solve" }
	marksNothing := func(c *cli.Context) bool {
		return slices.Contains(flagNames(c.Command), "rel-property") &&
			!slices.ContainsFunc([]string{"label", "node-property", "rel-property"}, c.IsSet)
	}
	printsNoMembers := func(c *cli.Context) bool {
		return c.Command.Name == "clear" || c.Command.Name == "profile" || (c.Command.Name == "show" && c.NArg() == 0)
	}
	given := func(name string) func(*cli.Context) bool {
		return func(c *cli.Context) bool { return c.IsSet(name) }
	}
	return []idleFlags{
		{"the graph comes from a file, and not from a database", readsFile, forDatabase},
		{"nothing is written without --label, --node-property or --rel-property", marksNothing, []string{"dry-run", "browser-url"}},
		{"no members are printed", printsNoMembers, []string{"caption", "browser-url"}},
		{"--no-evidence leaves the time spans out", given("no-evidence"), []string{"time"}},
		{"--around gives one group", given("around"), []string{"top", "min-score"}},
		{"--stream fetches row by row, in one session", given("stream"), []string{"sessions", "server-memory"}},
	}
}

// ignoredFlags returns a warning for each situation in which a flag was given in vain. Scripts may rely on their being
// accepted, so it is no error.
func ignoredFlags(c *cli.Context) (warnings []string) {
	named := map[string]bool{}
	for _, idle := range knownIdleFlags() {
		var ignored []string
		for _, name := range idle.names {
			if c.IsSet(name) && !named[name] && idle.applies(c) {
				named[name] = true
				ignored = append(ignored, dashed(name))
			}
		}
		if len(ignored) > 0 {
			warnings = append(warnings, "Ignoring "+strings.Join(ignored, ", ")+": "+idle.situation+".")
		}
	}
	return warnings
}
