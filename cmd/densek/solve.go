package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/report"
	"densek/extract"
)

func (a *app) solveCommand() *cli.Command {
	var solver solverFlags
	file := extract.EdgeListOptions{MaxEdges: extract.DefaultMaxEdges}
	return &cli.Command{
		Name: "solve", ArgsUsage: "FILE", Usage: "find the densest k nodes of an edge list; needs no database",
		Description: "FILE has one edge a line, as CSV, TSV or SNAP text, gzipped or not; - is standard input. Example:\n\n" +
			`printf 'a,b\nb,c\nc,a\nc,d\n' | densek solve - -k 3`,
		Flags: slices.Concat(fileFlags(&file), group("File",
			textFlag("weight", &file.Weight, "the weight's `COLUMN` (one titled weight, or an untitled third)"),
			countFlag("max-edges", &file.MaxEdges, "refuse a file with more than `N` rows"),
		), solver.flags(true), a.output.flags()),
		Action: a.action(1, 1, func(ctx context.Context, args []string) error { return a.solve(ctx, args[0], file, &solver) }),
	}
}

func (a *app) solve(ctx context.Context, path string, file extract.EdgeListOptions, solver *solverFlags) error {
	if err := solver.check(); err != nil {
		return err
	}
	began := time.Now()
	list, err := a.readFile(ctx, path, file)
	if err != nil {
		return err
	}
	answer := &report.Answer{Verb: "Read", Notes: list.Notes, Seconds: secondsSince(began)}
	_, err = a.solveInto(ctx, answer, list.Graph, solver, func(vertices []int) (nodes []extract.Node, _ error) {
		for _, v := range vertices {
			nodes = append(nodes, extract.Node{ID: list.Names[v], Caption: list.Names[v]})
		}
		return nodes, nil
	})
	if err != nil {
		return err
	}
	return a.finish(answer, answer.Seconds, answer.Notes)
}

func fileFlags(o *extract.EdgeListOptions) []cli.Flag {
	return group("File",
		textFlag("source", &o.Source, "the `COLUMN` of one end, by title or by number from 1"),
		textFlag("target", &o.Target, "the `COLUMN` of the other end"),
		switchFlag("no-weights", &o.NoWeights, "ignore weights, as when the third column is a time"),
		valueFlag("header", "", "`yes` if the first row holds titles, no if it is an edge", func(text string) error {
			if o.Header = new(text == "yes"); text != "yes" && text != "no" {
				return errors.New("it must be yes or no")
			}
			return nil
		}),
		valueFlag("delimiter", "", "the `CHARACTER` between columns, or tab, or space", func(text string) error {
			if text = cmp.Or(map[string]string{"tab": "\t", `\t`: "\t", "space": " "}[text], text); len(text) != 1 || text == `"` {
				return errors.New("it must be one plain character other than a quote, or tab, or space")
			}
			o.Delimiter = text[0]
			return nil
		}),
		valueFlag("decimal", "", "the decimal `MARK` of the weights, . or ,", func(text string) error {
			if o.Decimal = text[0]; text != "." && text != "," {
				return errors.New("it must be . or ,")
			}
			return nil
		}))
}

func (a *app) readFile(ctx context.Context, path string, o extract.EdgeListOptions) (*extract.EdgeList, error) {
	if o.NoWeights && o.Weight != "" {
		return nil, usagef("give --weight or --no-weights, not both")
	}
	input, name := a.stdin, "standard input"
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, usagef("%w; check the path, and that this user may read it", err)
		}
		defer func() { _ = file.Close() }()
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return nil, usagef("%s is a folder; name an edge list in it", path)
		}
		input, name = file, path
	}
	if isTerminal(input) {
		a.say("Type one edge a line, then Ctrl-D.")
	} else {
		a.progress.show("Reading " + report.Safe(name))
	}
	list, err := extract.ReadEdgeList(ctx, input, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return list, nil
}
