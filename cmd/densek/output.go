package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/report"
	"densek/internal/fault"
	"densek/internal/words"
)

type outputFlags struct {
	format, caption, browserURL string
	time                        string
	quiet, noEvidence           bool
	timeout                     time.Duration
	html                        htmlPage
}

// flags returns the flags of every command, with any that only some have.
func (f *outputFlags) flags(extra ...cli.Flag) []cli.Flag {
	f.format = "text"
	return group("Output", append(extra,
		choiceFlag("format", &f.format, "`text`, json or csv", "text", "json", "csv"),
		textFlag("caption", &f.caption, "the `PROPERTY` that names a node, or several, as in name,surname (name, title or the like)"),
		switchFlag("quiet", &f.quiet, "print no text on success"),
		durationFlag("timeout", &f.timeout, "finish within this `DURATION`, such as 10m, or give up"))...)
}

func (f *outputFlags) browserFlag() cli.Flag {
	return textFlag("browser-url", &f.browserURL, "the `URL` of Neo4j Browser, if the link's guess is wrong")
}

// evidenceFlags are for the commands that list the groups of a database.
func (f *outputFlags) evidenceFlags() []cli.Flag {
	return group("Output",
		textFlag("time", &f.time, "give each group's time span, from this `PROPERTY` of its relationships or events (the preset's)"),
		switchFlag("no-evidence", &f.noEvidence, "do not look up what ties each group together"))
}

// print writes a command's result. --quiet silences text, but neither news nor a format that was asked for by name.
func (a *app) print(r report.Report) error {
	a.progress.stop()
	answer, isAnswer := r.(*report.Answer)
	isNews := isAnswer && answer.TellsNews()
	if a.output.quiet && a.output.format == "text" && !isNews {
		return nil
	}
	if err := report.Write(a.stdout, a.output.format, r); err != nil {
		return a.write.unreported(err)
	}
	return nil
}

// printWithNotes is print for a report that holds notes. Only text shows them to a person, so with the other
// formats they also go to standard error.
func (a *app) printWithNotes(r report.Report, notes []string) error {
	if a.output.format != "text" {
		a.say(notes...)
	}
	return a.print(r)
}

// say tells the user something on standard error.
func (a *app) say(lines ...string) {
	if !a.output.quiet && len(lines) > 0 {
		a.progress.above(func() { fmt.Fprintln(a.stderr, words.SafeLines(strings.Join(lines, "\n"))) })
	}
}

// unfinished is a failure that still has an answer to show: the best one when the solve was stopped, or one
// whose page could not be saved.
type unfinished struct {
	error
	answer *report.Answer
}

func (u unfinished) Unwrap() error { return u.error }

// failureJSON is the one object that a failure prints. An unfinished answer's fields stand beside the error.
type failureJSON struct {
	Error struct {
		Code    int    `json:"code"`
		Message string `json:"message"`
	} `json:"error"`
	*report.Answer
}

// printFailure ignores its own errors, since there is nowhere left to report them.
func (a *app) printFailure(err error) {
	message := fault.Reword(err, asTyped)
	stopped, hasAnswer := errors.AsType[unfinished](err)
	switch {
	case errors.Is(err, errOutput) && !hasAnswer:
	case a.output.format == "json":
		failure := failureJSON{Answer: stopped.answer}
		failure.Error.Code = exitCode(err)
		failure.Error.Message = message
		_ = report.JSON(a.stdout, failure)
	case hasAnswer:
		_ = a.printWithNotes(stopped.answer, stopped.answer.Notes)
	}
	fmt.Fprintln(a.stderr, "densek:", words.SafeLines(message))
}
