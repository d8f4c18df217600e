package job

import (
	"context"
	"slices"
	"strconv"
	"time"

	"densek/internal/fault"
	"densek/writeback"
)

// Tracked is what a tracked result says besides its present groups.
type Tracked struct {
	// News counts the groups whose History is news.
	News int
	// Since is when the time that the news covers began. It is zero for the first run.
	Since time.Time
	// Gone has the ids of the groups that this run no longer saw, but for those that merged into another.
	Gone []int
	// GoneNews are groups that went before their news was delivered.
	GoneNews []Community
	// Remembered counts all groups that are not present.
	Remembered int
	// Paused says that a time window was empty, so that the groups are the stored ones, and nothing was written.
	Paused bool

	stored writeback.Result
}

func trackedOf(stored writeback.Result) *Tracked {
	t := &Tracked{Since: stored.Tracking.Since, Remembered: len(stored.Tracking.Gone), stored: stored}
	for _, c := range stored.Communities {
		if c.History.News {
			t.News++
		}
	}
	for _, c := range stored.Tracking.Gone {
		if c.History.News {
			t.News++
			gone := communityFromStore(c)
			gone.Labels = make([][]string, len(gone.Nodes))
			t.GoneNews = append(t.GoneNews, gone)
		}
		if c.History.LastRun == stored.Tracking.Runs-1 && c.History.MergedInto == 0 {
			t.Gone = append(t.Gone, c.History.ID)
		}
	}
	return t
}

// Delivered records that the news of a result of [Job.Track] has reached somebody. After a dry run it does nothing.
func (j Job) Delivered(ctx context.Context, result Result) error {
	if j.DryRun || result.Tracked == nil {
		return nil
	}
	j.Query.Database = result.Database
	_, err := j.onStore(func(r *run) error { return r.store().Delivered(ctx, result.Tracked.stored) })
	return err
}

// pause reports the stored groups, with any news that is still undelivered.
func (r *run) pause(ctx context.Context, next writeback.Result, emptyWindow error) error {
	stored, err := r.store().Pause(ctx, next)
	if err != nil {
		return err
	}
	r.recall(stored)
	r.result.Tracked.Paused = true
	r.result.Tracked.Gone = nil
	r.note("Nothing was changed: %w.", emptyWindow)
	return r.lookUpStored(ctx, true)
}

// keepTracked applies what a selection asks of a tracked result.
func (r *run) keepTracked(selection Selection) error {
	stored := r.result.Stored
	switch {
	case selection.ID == 0 && !selection.News:
		return nil
	case selection.Rank != 0 || selection.Node != "" || (selection.ID != 0 && selection.News):
		return fault.New(writeback.ErrInvalid, "%s and %s each say which groups to show; give either without any other such choice",
			fault.GroupID, fault.News)
	case stored.Tracking == nil:
		return fault.New(writeback.ErrInvalid, "%s and %s are for the results of %s, and %q is not one",
			fault.GroupID, fault.News, fault.Track, stored.Marks.Name())
	}
	if selection.ID != 0 {
		for _, c := range stored.Tracking.Gone {
			r.result.Communities = append(r.result.Communities, communityFromStore(c))
		}
		r.result.Tracked.GoneNews = nil
		r.result.Communities = slices.DeleteFunc(r.result.Communities, func(c Community) bool { return c.History.ID != selection.ID })
		if len(r.result.Communities) == 0 {
			return fault.New(writeback.ErrNotFound, "%s: the result %q remembers no such group; one that is gone is forgotten in time",
				fault.GroupID.With(strconv.Itoa(selection.ID)), stored.Marks.Name())
		}
	}
	if selection.News {
		r.result.Communities = slices.DeleteFunc(r.result.Communities, func(c Community) bool { return !c.History.News })
	}
	return nil
}
