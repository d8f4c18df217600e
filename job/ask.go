package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/recipe"
	"densek/internal/schema"
	"densek/internal/words"
	"densek/queries"
)

// A survey asks one question at a time, the cheapest for its promise first. Each may take half of the time that is
// left, so one that hangs cannot starve the others. One that plainly will not finish is given up early, or not begun.

const (
	// fastestPull, in relationships a second, is twice what a fast server gives.
	fastestPull = 2_000_000
	// trialShare is how much of its time a pull gets before its pace is judged. A cold server starts slowly.
	trialShare = 0.15
	// maxStreamed rows come one by one in less time than the server takes to plan a pull in ranges.
	maxStreamed = 10_000
	// maxValueLength keeps the bodies of all messages out of memory, unless somebody asks for them.
	maxValueLength = 512 << 20
	// manyRepeats is how many values must repeat before a property's share of them says anything.
	manyRepeats = 10
)

var errTooSlow = errors.New("too slow for the survey's time")

// askAll answers or skips each question. It returns an error if all that it asked failed.
func (s *surveyor) askAll(ctx context.Context, questions []Question) error {
	var queue []*Question
	for i := range questions {
		queue = append(queue, &questions[i])
	}
	cost := func(q *Question) float64 { return float64(q.fit.Size) / max(q.fit.Promise, 1) }
	slices.SortStableFunc(queue, func(a, b *Question) int { return cmp.Compare(cost(a), cost(b)) })

	deadline, _ := ctx.Deadline()
	var failures []error
	for i, q := range queue {
		limit := time.Until(deadline)
		if i < len(queue)-1 {
			limit /= 2
		}
		if s.scope.Asking != nil {
			s.scope.Asking(i+1, len(queue), q.Title)
		}
		err := s.ask(ctx, q, limit)
		switch {
		case err == nil:
		case errors.Is(err, errTooSlow), ctx.Err() != nil:
			q.Skipped = s.word("there was no time for its %s; %s allows more", q.load(), fault.Deadline)
		default:
			q.Skipped, _, _ = strings.Cut(s.word("%v", err), "\n")
			if KindOf(err) != LimitReached {
				failures = append(failures, err)
			}
		}
	}
	if len(failures) > 0 && len(failures) == len(questions) {
		return failures[0]
	}
	return nil
}

func (q *Question) load() string {
	if q.fit.Kind == schema.SameValues {
		return words.Plural(q.fit.Size, "value")
	}
	return words.Plural(q.fit.Size, "relationship")
}

func (s *surveyor) ask(ctx context.Context, q *Question, limit time.Duration) error {
	if ctx.Err() != nil || float64(q.fit.Size) > fastestPull*limit.Seconds() {
		return errTooSlow
	}
	if q.fit.Length > maxValueLength {
		return fault.New(extract.ErrTooLarge, "its values would take about %s MB of memory", words.Count(q.fit.Length>>20))
	}
	j, err := s.jobFor(q)
	if err != nil {
		return err
	}
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	ctx, cancel := context.WithTimeoutCause(ctx, limit, errTooSlow)
	defer cancel()
	began := time.Now()
	j.Progress = func(progress Progress) {
		if isTooSlow(progress, time.Since(began), limit) {
			giveUp(errTooSlow)
		}
		if s.Progress != nil && progress.Warning == "" {
			s.Progress(progress)
		}
	}
	result, err := j.Find(ctx, q.Search)
	if err != nil && !errors.Is(err, extract.ErrEmpty) {
		return cmp.Or(context.Cause(ctx), err)
	}
	if err != nil && strings.Contains(err.Error(), recipe.CapNote) {
		result.Warnings = append(result.Warnings, s.word("%v.", err))
	}
	q.keep(result)
	for _, warning := range q.Result.Warnings {
		s.note("%s: %s", q.Title, warning)
	}
	return nil
}

// isTooSlow reports whether a pull, at its pace so far, will outlast its limit.
func isTooSlow(progress Progress, spent, limit time.Duration) bool {
	return progress.Step == Reading && progress.ShareDone > 0 && spent.Seconds() > max(trialShare, progress.ShareDone)*limit.Seconds()
}

func (s *surveyor) jobFor(q *Question) (Job, error) {
	presets := queries.Presets()
	preset := presets[slices.IndexFunc(presets, func(p queries.Preset) bool { return p.Name == q.Preset })]
	bound, err := preset.Bind(q.Params)
	j := s.Job
	j.Preset = &bound
	j.Time = q.Time
	j.surveying = true
	j.Query = extract.Query{
		Database: j.Query.Database, MaxEdges: j.Query.MaxEdges, Sessions: j.Query.Sessions, ServerMemory: j.Query.ServerMemory,
		Stream: q.fit.Size <= maxStreamed,
	}
	return j, err
}

// keep takes an answer. Without groups to draw it drops the graph, since a survey has forty.
func (q *Question) keep(result Result) {
	if result.Graph != nil {
		q.Nodes = result.Graph.Nodes()
		q.Edges = result.Graph.Edges()
	}
	// A sample of a large label seldom holds two nodes with one value, so only now can this be known.
	if q.fit.Kind == schema.SameValues && result.GroupsFound > manyRepeats && float64(q.Nodes) > schema.MaxRepeatedShare*float64(q.fit.Size) {
		q.Skipped = fmt.Sprintf("%s of about %s share a value, so it identifies nobody", words.Count(q.Nodes), words.Plural(q.fit.Size, "node"))
		return
	}
	// What should have one holder, and has more than the cap allows, may be the largest ring of all.
	if q.fit.Clusters {
		isOther := func(note string) bool { return !strings.HasPrefix(note, recipe.CapNote) }
		result.Warnings = append(result.Warnings, slices.DeleteFunc(slices.Clone(result.Notes), isOther)...)
	}
	// With a warning, as of a ring too large for the cap, no group is no answer. The reader needs the command to go on.
	if len(result.Communities) == 0 && len(result.Warnings) > 0 {
		q.Skipped = strings.Join(result.Warnings, " ")
		return
	}
	if len(result.Communities) == 0 {
		result.Graph = nil
	}
	q.Result = result
}
