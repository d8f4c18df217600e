package job

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"densek/internal/fault"
	"densek/internal/words"
	"densek/solve"
	"densek/writeback"
)

// Tracking says how [Job.Track] follows groups. The zero value has the defaults.
type Tracking struct {
	// Options are as in [Search], but for their MinScore and KeepFaint.
	Options solve.FindOptions
	// MinScore is the score at which a group is taken up; it is then kept while it scores above 0. 0 means DefaultMinScore,
	// and a negative one takes up every group.
	MinScore float64
	// Key is a property by which to know members, so that their history outlives a change of ids.
	Key string
	// Forget is for how many runs a group is remembered after it was last seen; 0 means DefaultForget.
	Forget int
	// Link, unless "", is the type of a relationship from each member to its group's :DensekGroup node.
	Link string
	// Redefine accepts another graph, search or key than the last run's, or the name of a result that is not tracked.
	Redefine bool
	// Summary, if not nil, words a group's evidence. That is stored with the news, which [Job.Show] can then repeat whole.
	Summary func(Community) string
}

const (
	// DefaultMinScore passes over the groups that a few more edges make and unmake.
	DefaultMinScore = 3
	// DefaultForget is a month of nights.
	DefaultForget = 30
)

// Validate reports what is wrong with the settings, so that a caller can find out before it connects.
func (t Tracking) Validate() error {
	if t.Forget < 0 || math.IsNaN(t.MinScore) {
		return fault.New(solve.ErrOptions, "Forget cannot be negative, and MinScore must be a number")
	}
	return t.Options.Validate()
}

// Track is [Job.Find] for a job that runs again and again. It gives each group a [Community.History], with an id that
// lasts and what has happened since the last run. It needs a label, and the job's properties hold the ids.
//
// Call [Job.Delivered] once the news has reached somebody. Until then every run repeats it, so that none is lost.
//
// Every error but one of the kind [OutcomeUnknown] leaves the stored result as it was.
func (j Job) Track(ctx context.Context, tracking Tracking) (Result, error) {
	if err := cmp.Or(tracking.Validate(), j.refuseConstraints()); err != nil {
		return Result{}, err
	}
	if j.Marks.Label == "" {
		return Result{}, fault.New(writeback.ErrInvalid, "a tracked result is named by its label; add %s", fault.Label.With("NAME"))
	}
	j.Marks.Top = 0
	j.Marks.RankLabels = 0
	// Which groups are kept depends on their history, so the search must list them all.
	search := Search{Top: math.MaxInt32, Options: tracking.Options}
	search.Options.MinScore = 0
	search.Options.KeepFaint = true
	t := &tracker{Tracking: tracking, next: j.trackedResult(tracking, search)}
	result, err := j.do(ctx, func(r *run) error {
		r.tracker = t
		return r.find(ctx, search)
	})
	if errors.Is(err, ErrEmptyWindow) {
		emptyWindow := err
		result, err = j.onStore(func(r *run) error { return r.pause(ctx, t.next, emptyWindow) })
	}
	if redefined, ok := errors.AsType[writeback.RedefinedError](err); ok {
		err = fault.New(writeback.ErrConflict, "the result %q is tracked with other settings (%s); give those again, choose another "+
			"name, or add %s to go on with these and keep its ids", j.Marks.Label, (&run{Job: j}).nameAspects(redefined.Aspects), fault.Redefine)
	}
	return result, err
}

// tracker is what a run of [Job.Track] needs besides its search.
type tracker struct {
	Tracking
	next writeback.Result // as far as it is known before the pull
	keys nodeKeys
}

// trackedResult defines the job as it was given, so that its definition does not depend on what is pulled.
func (j Job) trackedResult(t Tracking, search Search) writeback.Result {
	definition := (&run{Job: j}).defineSearch(search)
	delete(definition, "top")
	definition.set("key", t.Key, t.Key != "")
	return writeback.Result{
		Marks: j.Marks, Caption: j.Caption, Search: &writeback.Search{}, Definition: definition,
		Tracking: &writeback.Tracking{
			Key: t.Key, Link: t.Link, Redefine: t.Redefine,
			MinScore: cmp.Or(t.MinScore, DefaultMinScore), Forget: cmp.Or(t.Forget, DefaultForget),
		},
	}
}

// checkTracking is [run.checkMarks] for a tracked result.
func (r *run) checkTracking(ctx context.Context) ([][]int, error) {
	t := r.tracker
	starts, err := r.store().CheckTracked(ctx, t.next)
	if err != nil {
		return nil, err
	}
	if t.Key == "" {
		return r.subgraph.VerticesOfEach(ctx, starts)
	}
	t.keys, err = r.readKeys(ctx, t.Key)
	return t.keys.verticesOfEach(starts), err
}

// track writes the result's groups or, in a dry run, plans to. It leaves the result those that have an id.
func (r *run) track(ctx context.Context) error {
	began := time.Now()
	stored := r.tracker.next
	stored.Search.GroupsFound = r.result.GroupsFound
	stored.Search.OnShared = r.result.ScoredOnShared
	stored.Tracking.Complete = r.completeGroup
	if err := r.fillIn(ctx, &stored); err != nil {
		return err
	}
	if err := r.addKeys(ctx, stored.Communities); err != nil {
		return err
	}
	if err := r.write(ctx, stored, began); err != nil {
		return err
	}
	change := r.result.Change
	var kept []Community
	for i, c := range r.result.Communities {
		if change.IDs[i] != 0 {
			followed := change.Tracked.Communities[len(kept)]
			c.History = followed.History
			c.View = followed.Group.View
			c.Rank = len(kept) + 1
			kept = append(kept, c)
		}
	}
	r.result.Communities = kept
	r.result.Tracked = trackedOf(*change.Tracked)
	r.noteUnrecognised(*change)
	return nil
}

// completeGroup adds what needs the group's id.
func (r *run) completeGroup(index int, stored *writeback.Community) (err error) {
	c := r.result.Communities[index]
	stored.MemberLabels = coveringLabels(c.Labels, stored.MemberLabels)
	if stored.History.News && r.tracker.Summary != nil {
		stored.Group.Summary = r.tracker.Summary(c)
	}
	view := r.view(c.Rank)
	view.Rank = 0
	view.Group = stored.History.ID
	view.Key = r.tracker.Key
	if len(stored.MemberLabels) == 1 {
		view.MemberLabel = stored.MemberLabels[0]
	}
	stored.Group.View, err = view.Cypher()
	return err
}

// coveringLabels returns a label of each member, or nil if one has none. It prefers those that the group was known by, and
// then the commonest, since a label that somebody adds by hand is lost in the next reload.
func coveringLabels(labelsByMember [][]string, known []string) []string {
	votes := map[string]int{}
	for _, label := range slices.Concat(labelsByMember...) {
		votes[label]++
	}
	for _, label := range known {
		votes[label] += len(labelsByMember)
	}
	var chosen []string
	for _, labels := range labelsByMember {
		if len(labels) == 0 {
			return nil
		}
		chosen = append(chosen, slices.MaxFunc(labels, func(a, b string) int { return cmp.Compare(votes[a], votes[b]) }))
	}
	slices.Sort(chosen)
	return slices.Compact(chosen)
}

// noteUnrecognised explains the flood of news that follows a reload or a restore without a key.
func (r *run) noteUnrecognised(change writeback.Change) {
	if r.tracker.Key == "" && change.Unrecognised > 0 && 2*change.Unrecognised >= change.Nodes {
		r.note("%s of the last run could not be found again. If the data was reloaded or restored, old groups seem new; "+
			"to know members by a property, add %s %s.", words.Plural(change.Unrecognised, "member"), fault.Key.With("PROPERTY"), fault.Redefine)
	}
}
