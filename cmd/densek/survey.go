package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"densek/cmd/densek/internal/connect"
	"densek/cmd/densek/internal/htmlreport"
	"densek/cmd/densek/internal/report"
	"densek/extract"
	"densek/internal/words"
	"densek/job"
)

type surveyOptions struct {
	connection connect.Flags
	limits     extract.Query
	scope      job.Scope
}

func (a *app) surveyCommand() *cli.Command {
	var o surveyOptions
	surveyFlags := group("Survey",
		valueFlag("labels", "", "only nodes with these `LABELS`, as in Account,Company, can be members", func(text string) error {
			o.scope.Labels = append(o.scope.Labels, parseLabels(text)...)
			return nil
		}),
		threadsFlag(&o.scope.Threads))
	return &cli.Command{
		Name:  "survey",
		Usage: "learn how a database is built, ask each question that fits, and list the best groups with their commands",
		Description: "It only reads, and takes at most two minutes unless --timeout says otherwise. Examples:\n\n" +
			"densek survey\ndensek survey --labels Account --html survey.html",
		Flags: slices.Concat(connectionFlags(&o.connection), surveyFlags, group("Survey", limitFlags(&o.limits)...),
			a.output.flags(a.output.html.flag()), a.output.evidenceFlags()),
		Action: a.action(noArgument, func(ctx context.Context, _ []string) error { return a.survey(ctx, &o) }),
	}
}

// parseLabels splits at commas. A list in JSON can hold any name.
func parseLabels(text string) (labels []string) {
	if json.Unmarshal([]byte(text), &labels) == nil && len(labels) > 0 {
		return labels
	}
	labels = nil
	for label := range strings.SplitSeq(text, ",") {
		labels = append(labels, strings.TrimPrefix(strings.TrimSpace(label), ":"))
	}
	return labels
}

func (a *app) survey(ctx context.Context, o *surveyOptions) error {
	survey, err := a.runSurvey(ctx, o)
	if err != nil {
		return err
	}
	described := a.describeSurvey(survey, o)
	page := htmlreport.Survey{Survey: described, Time: time.Now()}
	for i, q := range described.Found() { // They come first.
		page.Answers = append(page.Answers, pageOf(q.Answer, survey.Questions[i].Result))
	}
	unsaved := a.savePage(page.HTML)
	return errors.Join(a.printWithNotes(described, described.Notes), unsaved)
}

func (a *app) runSurvey(ctx context.Context, o *surveyOptions) (survey job.Survey, err error) {
	err = a.withConnection(ctx, o.connection, func(c *connect.Connection) (err error) {
		status := "Reading the database's shape"
		o.scope.Asking = func(number, total int, title string) {
			status = fmt.Sprintf("Question %d of %d, %s", number, total, words.Safe(title))
		}
		j := a.newJob("")
		j.Progress = func(progress job.Progress) { a.progress.show(status + stepOf(progress)) }
		j.Driver = c.Driver
		j.Query = o.limits
		j.Query.Database = c.Database
		survey, err = j.Survey(ctx, o.scope)
		return err
	})
	return survey, err
}

func stepOf(progress job.Progress) string {
	switch {
	case progress.Step == job.Searching:
		return fmt.Sprintf(": searching, %.0f%%", 100*progress.ShareDone)
	case progress.ShareDone > 0:
		return fmt.Sprintf(": pulling, %.0f%%", 100*progress.ShareDone)
	}
	return ""
}

func (a *app) describeSurvey(survey job.Survey, o *surveyOptions) *report.Survey {
	described := &report.Survey{
		Shape:     report.Shape{Nodes: survey.Nodes, Relationships: survey.Relationships, Labels: []report.Label{}, Links: []report.Link{}},
		Questions: []report.Question{},
		Notes:     survey.Notes,
		Seconds:   report.SurveySeconds{Total: time.Since(a.began).Seconds()},
	}
	for _, label := range survey.Labels {
		described.Shape.Labels = append(described.Shape.Labels, report.Label(label))
	}
	for _, link := range survey.Links {
		described.Shape.Links = append(described.Shape.Links, report.Link(link))
	}
	for _, q := range survey.Questions {
		described.Questions = append(described.Questions, a.describeQuestion(q, o))
	}
	return described
}

func (a *app) describeQuestion(q job.Question, o *surveyOptions) report.Question {
	args := slices.Concat(a.argumentsOf(q), limitArguments(o.limits))
	described := report.Question{
		Kind: q.Kind, Title: q.Title, Args: args, Command: pastable(slices.Concat(args, connectionArguments(o.connection))),
		Skipped: q.Skipped, AlsoFoundBy: q.AlsoFoundBy, Repeats: q.Repeats, Minor: q.Minor,
	}
	if q.Skipped != "" {
		return described
	}
	described.Findings = &report.Findings{
		Graph: report.Graph{Nodes: q.Nodes, Edges: q.Edges}, GroupsFound: q.Result.GroupsFound,
		Communities: []report.Community{}, Notes: q.Result.Notes,
	}
	if len(q.Result.Communities) > 0 {
		described.Answer = a.describeGroups(outcome{Result: q.Result}, q.Search)
		described.Graph = described.Answer.Graph
		described.Communities = described.Answer.Communities
	}
	return described
}

// argumentsOf returns the find that lists a question's groups.
func (a *app) argumentsOf(q job.Question) []string {
	args := []string{"find", "--preset", q.Preset}
	preset, _ := findPreset(q.Preset) // The survey has used it.
	for _, param := range preset.Params {
		switch value := q.Params[param.Name].(type) {
		case []string:
			args = append(args, "--param", param.Name+"="+words.Choice(value))
		case string:
			args = append(args, "--param", param.Name+"="+value)
		}
	}
	if q.Search.Options.Clusters {
		args = append(args, "--clusters")
	}
	if size := q.Search.Options.MinSize; size > 0 {
		args = append(args, "--min-size", strconv.Itoa(size))
	}
	if q.Time != "" {
		args = append(args, "--time", q.Time)
	}
	if a.output.caption != "" {
		args = append(args, "--caption", a.output.caption)
	}
	return args
}

// limitArguments keeps a pasted command as easy on the server as the survey was. It leaves out --max-edges, which would
// only stop a skipped question again.
func limitArguments(limits extract.Query) (args []string) {
	if limits.Sessions != extract.DefaultSessions {
		args = append(args, "--sessions", strconv.Itoa(limits.Sessions))
	}
	if limits.ServerMemory > 0 {
		args = append(args, "--server-memory", strconv.FormatFloat(float64(limits.ServerMemory)/(1<<20), 'f', -1, 64)+"MB")
	}
	return args
}

// connectionArguments repeats the flags that were given, so that a pasted command reaches the same database. None of
// them holds a password.
func connectionArguments(f connect.Flags) (args []string) {
	for _, flag := range [][2]string{
		{"--uri", f.URI}, {"--username", f.Username}, {"--database", f.Database},
		{"--password-file", f.PasswordFile}, {"--env-file", f.EnvFile}, {"--ca-file", f.CAFile},
	} {
		if flag[1] != "" {
			args = append(args, flag[:]...)
		}
	}
	return args
}

var flagWord = regexp.MustCompile(`^--[a-z-]+$`)

func pastable(args []string) string {
	line := "densek"
	for _, arg := range args {
		if !flagWord.MatchString(arg) {
			arg = words.ShellQuoted(arg)
		}
		line += " " + arg
	}
	return line
}
