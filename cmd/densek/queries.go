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
	"densek/internal/fault"
	"densek/queries"
)

const stylesheetName = "stylesheet"

type queriesOptions struct {
	connection connect.Flags
	params     map[string]any
	label      string
}

func (a *app) queriesCommand() *cli.Command {
	o := queriesOptions{label: "Ring"}
	return &cli.Command{
		Name:      "queries",
		ArgsUsage: "[NAME]",
		Usage:     "list or print the ready-made queries, or the Browser stylesheet",
		Description: "With --param, a query is printed with its labels and types filled in. " +
			"The stylesheet reads the labels of your server, if you name one. Examples:\n\n" +
			"densek queries label-type --param label=Account --param type=PAID\n" +
			"densek queries stylesheet --label Ring > ring.grass",
		Flags: slices.Concat(
			group("Query", paramFlag(&o.params), textFlag("label", &o.label, "the `LABEL` that the stylesheet makes stand out")),
			connectionFlags(&o.connection), a.output.flags()),
		Action: a.action(optionalArgument, func(ctx context.Context, args []string) error {
			if len(args) == 0 {
				return a.print(listPresets())
			}
			return a.printQuery(ctx, args[0], &o)
		}),
	}
}

func (a *app) printQuery(ctx context.Context, name string, o *queriesOptions) (err error) {
	printed := report.Printed{Name: name}
	if name == stylesheetName {
		printed.Content, err = queries.Stylesheet(o.label, cmp.Or(a.output.caption, "name"), a.labels(ctx, o.connection))
	} else {
		printed.Content, err = presetText(name, o.params)
	}
	if err != nil {
		return err
	}
	return a.print(printed)
}

// labels returns those of the user's database. The stylesheet is of use without them too, so it only warns.
func (a *app) labels(ctx context.Context, flags connect.Flags) (labels []string) {
	err := errors.New("no server is named by --uri, --env-file or NEO4J_URI")
	if cmp.Or(flags.URI, flags.EnvFile, a.getenv("NEO4J_URI")) != "" {
		err = a.withConnection(ctx, flags, func(c *connect.Connection) (err error) {
			labels, err = c.Labels(ctx)
			return err
		})
	}
	if err != nil {
		a.say("Without your database's labels, members will stand out by size but may keep Browser's colours: " + fault.Reword(err, asTyped))
	}
	return labels
}

func listPresets() report.Presets {
	var list report.Presets
	for _, preset := range queries.Presets() {
		entry := report.Preset{Name: preset.Name, Summary: preset.Summary, Params: []report.Param{}}
		for _, param := range preset.Params {
			entry.Params = append(entry.Params, report.Param{
				Name: param.Name, Meaning: param.Meaning, Default: param.Default, Optional: param.Optional,
			})
		}
		list.Queries = append(list.Queries, entry)
	}
	return list
}

// presetText returns the template or, given parameters, the query.
func presetText(name string, params map[string]any) (string, error) {
	if params == nil {
		preset, err := findPreset(name)
		return preset.Template, err
	}
	bound, err := bindPreset(name, params)
	if err != nil {
		return "", err
	}
	if bound.MinShared > 1 {
		return fmt.Sprintf("// For min_shared, run this with --min-weight %d.\n%s", bound.MinShared, bound.Cypher), nil
	}
	return bound.Cypher, nil
}

func bindPreset(name string, params map[string]any) (*queries.Bound, error) {
	preset, err := findPreset(name)
	if err != nil {
		return nil, err
	}
	bound, err := preset.Bind(params)
	if err != nil {
		return nil, err
	}
	return &bound, nil
}

func presetNames() []string {
	var names []string
	for _, preset := range queries.Presets() {
		names = append(names, preset.Name)
	}
	return names
}

// findPreset also takes American spelling.
func findPreset(name string) (queries.Preset, error) {
	names := presetNames()
	i := slices.Index(names, strings.ReplaceAll(name, "neighbor", "neighbour"))
	if i < 0 {
		return queries.Preset{}, usagef("no preset is named %q.%s The presets are %s", name, didYouMean(name, names), strings.Join(names, ", "))
	}
	return queries.Presets()[i], nil
}
