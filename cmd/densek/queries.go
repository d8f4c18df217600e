package main

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/internal/neo"
	"densek/queries"
	"densek/writeback"
)

const stylesheetName = "stylesheet"

func (a *app) queriesCommand() *cli.Command {
	var params map[string]any
	var connection connect.Flags
	label := "Ring"
	return &cli.Command{
		Name: "queries", ArgsUsage: "[NAME]", Usage: "list or print the ready-made queries, or the Browser stylesheet",
		Description: "With --param, a query is printed with its labels and types filled in. The stylesheet reads the labels of your server, if you name one. Examples:\n\n" +
			"densek queries label-type --param label=Account --param type=PAID\ndensek queries stylesheet --label Ring > ring.grass",
		Flags: slices.Concat(group("Query", paramFlag(&params), textFlag("label", &label, "the `LABEL` that the stylesheet makes stand out")),
			connectionFlags(&connection), a.output.flags()),
		Action: a.action(0, 1, func(ctx context.Context, args []string) (err error) {
			if len(args) == 0 {
				return a.print(listPresets())
			}
			printed := report.Printed{Name: args[0]}
			if args[0] == stylesheetName {
				printed.Content, err = queries.Stylesheet(label, cmp.Or(a.output.caption, "name"), a.labels(ctx, connection))
			} else {
				printed.Content, err = presetText(args[0], params)
			}
			if err != nil {
				return err
			}
			return a.print(printed)
		}),
	}
}

// labels returns those of the user's database. The stylesheet is of use without them too, so it only warns.
func (a *app) labels(ctx context.Context, flags connect.Flags) (labels []string) {
	err := errors.New("no server is named by --uri, --env-file or NEO4J_URI")
	if cmp.Or(flags.URI, flags.EnvFile, a.getenv("NEO4J_URI")) != "" {
		err = a.withStore(ctx, flags, func(c *connect.Connection, _ writeback.Store) error {
			return neo.Target{Driver: c.Driver, Database: c.Database, Step: "show"}.Do(ctx, func(tx *neo.Tx) error {
				rows, err := tx.Rows(ctx, "CALL db.labels() YIELD label RETURN collect(label)", nil)
				if err == nil {
					labels = neo.List[string](rows[0][0])
				}
				return err
			})
		})
	}
	if err != nil {
		a.say("Without your database's labels, members will stand out by size but may keep Browser's colours: " + err.Error())
	}
	return labels
}

func listPresets() (list report.Presets) {
	for _, p := range queries.Presets() {
		entry := report.Preset{Name: p.Name, Summary: p.Summary, Params: []report.Param{}}
		for _, param := range p.Params {
			entry.Params = append(entry.Params, report.Param(param))
		}
		list.Queries = append(list.Queries, entry)
	}
	return list
}

func presetText(name string, params map[string]any) (string, error) {
	preset, err := findPreset(name)
	if err != nil || params == nil {
		return preset.Template, err
	}
	bound, err := preset.Bind(params)
	return bound.Cypher, err
}

func presetNames() (names []string) {
	for _, p := range queries.Presets() {
		names = append(names, p.Name)
	}
	return names
}

func findPreset(name string) (queries.Preset, error) {
	names := presetNames()
	if i := slices.Index(names, strings.ReplaceAll(name, "neighbor", "neighbour")); i >= 0 {
		return queries.Presets()[i], nil
	}
	return queries.Preset{}, usagef("no preset is named %q.%s The presets are %s", name, didYouMean(name, names), strings.Join(names, ", "))
}
