package main

import (
	"context"
	"errors"
	"fmt"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/report"
	"densek/extract"
	"densek/internal/words"
	"densek/job"
	"densek/solve"
)

// task is what a command does with a job that is ready to read its graph.
type task func(job.Job) (job.Result, error)

// outcome is a job's result, with what the command line knows besides.
type outcome struct {
	job.Result
	fromFile bool
	marks    markFlags
	// link turns a query into a link to Neo4j Browser. It is nil unless something was written.
	link func(cypher string) string
}

// onDatabase runs a task on a subgraph, and marks its answer if the flags ask for that.
func (a *app) onDatabase(ctx context.Context, flags connect.Flags, subgraph *subgraphFlags, marks markFlags, do task) (outcome, error) {
	return a.whileOnDatabase(ctx, flags, subgraph, marks, do, func(job.Job, outcome) error { return nil })
}

// whileOnDatabase is onDatabase with something to do after a task that succeeds, before the connection closes.
func (a *app) whileOnDatabase(
	ctx context.Context, flags connect.Flags, subgraph *subgraphFlags, marks markFlags, do task, then func(job.Job, outcome) error,
) (outcome, error) {
	if err := marks.check(); err != nil {
		return outcome{}, err
	}
	browser, err := connect.CheckBrowserURL(a.output.browserURL)
	if err != nil {
		return outcome{}, err
	}
	out := outcome{marks: marks}
	writes := marks.given() && !marks.dryRun
	err = a.withConnection(ctx, flags, func(c *connect.Connection) (err error) {
		// The server is asked for the address first, so that nothing can fail or hang once the write is committed.
		if writes && browser == "" {
			browser = c.BrowserAddress(ctx)
		}
		j := a.newJob("Running the query")
		j.Driver = c.Driver
		j.Query = subgraph.query
		j.Query.Database = c.Database
		j.Preset = subgraph.boundPreset
		j.Marks = marks.Marks
		j.DryRun = marks.dryRun
		out.Result, err = do(j)
		if err != nil {
			return err
		}
		if writes && out.Change != nil {
			a.write.committed("the result %q was written", marks.Name())
		}
		if writes {
			out.link = func(cypher string) string { return c.BrowserLink(browser, out.Database, cypher) }
		}
		return then(j, out)
	})
	if errors.Is(err, extract.ErrEmpty) {
		a.say(out.Notes...) // What was left out may be why nothing is left.
	}
	return out, err
}

// onFile runs a task on an edge list.
func (a *app) onFile(path string, options extract.EdgeListOptions, do task) (outcome, error) {
	if options.NoWeights && options.Weight != "" {
		return outcome{}, usagef("give --weight or --no-weights, not both")
	}
	file, err := a.openEdgeList(path)
	if err != nil {
		return outcome{}, err
	}
	defer file.close()
	status := "Reading " + words.Safe(file.name)
	if isTerminal(file.content) {
		a.say("Type one edge a line, then Ctrl-D.")
		status = ""
	}
	j := a.newJob(status)
	j.File = file.content
	j.FileOptions = options
	result, err := do(j)
	if err != nil && result.Graph == nil {
		err = fmt.Errorf("%s: %w", file.name, err)
	}
	return outcome{Result: result, fromFile: true}, err
}

// newJob returns a job that speaks to the terminal. It shows readingStatus until the first rows come.
func (a *app) newJob(readingStatus string) job.Job {
	return job.Job{
		Caption:  a.output.caption,
		Evidence: !a.output.noEvidence,
		Time:     a.output.time,
		Spell:    asTyped,
		Progress: func(progress job.Progress) { a.follow(progress, readingStatus) },
	}
}

func (a *app) follow(progress job.Progress, readingStatus string) {
	switch {
	case progress.Warning != "":
		a.say(progress.Warning)
	case progress.Step == job.Reading && progress.ShareDone > 0:
		a.progress.show(fmt.Sprintf("Pulling: %.0f%%, %s", 100*progress.ShareDone, words.Plural(progress.Rows, "row")))
	case progress.Step == job.Reading && progress.Rows > 0:
		a.progress.show("Pulling: " + words.Plural(progress.Rows, "row"))
	case progress.Step == job.Reading:
		a.progress.show(readingStatus)
	case progress.Step == job.Checking:
		a.progress.show("Checking the marks")
	case progress.Step == job.Solving:
		a.progress.show(solverStatus(progress.Solver))
	case progress.Step == job.Searching:
		a.progress.show(fmt.Sprintf("Searching: %.0f%%", 100*progress.ShareDone))
	case progress.Step == job.Writing:
		a.write.begin()
		a.progress.show("Writing")
	}
}

func solverStatus(p solve.Progress) string {
	if p.Stage == "" {
		return "Solving"
	}
	subject := fmt.Sprintf("k = %d", p.K)
	if p.Rank > 1 {
		subject = fmt.Sprintf("Community %d", p.Rank)
	}
	gap := solve.Community{Weight: p.Weight, UpperBound: p.UpperBound}.Gap()
	return fmt.Sprintf("%s, %s: best %s, at most %s (gap %s)",
		subject, p.Stage, report.Amount(p.Weight), report.Amount(p.UpperBound), report.Percent(gap))
}
