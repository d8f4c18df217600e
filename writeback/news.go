package writeback

import (
	"context"
	"slices"
	"strconv"

	"densek/history"
	"densek/internal/fault"
	"densek/internal/neo"
)

// readTracked returns the remembered result, with the members that can be found now.
func (s *state) readTracked(ctx context.Context, tx *neo.Tx, caption string) (Result, error) {
	if err := s.readMarks(ctx, tx, func(m mark) bool { return m.kind == label }); err != nil {
		return Result{}, err
	}
	if err := s.readGroups(ctx, tx); err != nil {
		return Result{}, err
	}
	if err := s.locateMembers(ctx, tx, s.sortedGroups()); err != nil {
		return Result{}, err
	}
	result := s.remembered()
	return result, s.nameLocated(ctx, tx, caption, result.Communities, result.Tracking.Gone)
}

// remembered returns the stored result with its groups as their nodes, which must have been read, have them. A present
// group whose node was deleted is left out.
func (s *state) remembered() Result {
	result := *s.stored
	result.Tracking = new(s.tracking())
	result.Communities = nil
	for _, recorded := range s.stored.Communities {
		if g := s.groups[recorded.History.ID]; g != nil {
			for i := range min(len(g.Members), len(recorded.Members)) {
				g.Members[i].Degree = recorded.Members[i].Degree
			}
			result.Communities = append(result.Communities, g.Community)
		}
	}
	for _, g := range s.sortedGroups() {
		if !g.History.Present {
			result.Tracking.Gone = append(result.Tracking.Gone, g.Community)
		}
	}
	return result
}

// nameLocated leaves communities the members that were located, and gives those their captions.
func (s *state) nameLocated(ctx context.Context, tx *neo.Tx, caption string, lists ...[]Community) error {
	var members [][]Member
	for _, communities := range lists {
		for i, c := range communities {
			communities[i].Members = slices.DeleteFunc(slices.Clone(c.Members), func(m Member) bool { return m.ID == "" })
			members = append(members, communities[i].Members)
		}
	}
	return s.addCaptionsToEach(ctx, tx, members, caption)
}

// reportable returns a followed result in which, of the groups that are gone, just those that are news have members.
func (s *state) reportable(ctx context.Context, tx *neo.Tx, followed Result) (*Result, error) {
	tracking := *followed.Tracking
	tracking.Gone = slices.Clone(tracking.Gone)
	followed.Tracking = &tracking
	var news []*groupNode
	for i, c := range tracking.Gone {
		tracking.Gone[i].Members = nil
		if c.History.News {
			tracking.Gone[i].Members = slices.Clone(c.Members)
			news = append(news, &groupNode{Community: tracking.Gone[i]})
		}
	}
	if tracking.Key != "" && news != nil {
		if err := locateByKey(ctx, tx, tracking.Key, news); err != nil {
			return nil, err
		}
	}
	return &followed, s.nameLocated(ctx, tx, followed.Caption, tracking.Gone)
}

// Pause is for a run that has nothing to look at, and so writes nothing. It refuses what Apply would about the result's
// definition. It returns the stored result, in which only undelivered news is news, or else the given one.
func (s Store) Pause(ctx context.Context, next Result) (result Result, err error) {
	if err := next.validate(); err != nil {
		return Result{}, err
	}
	err = s.readWithoutLock(ctx, "check", next.Marks.Name(), func(tx *neo.Tx, st *state) (err error) {
		result = next
		if err := st.checkSameJob(next); err != nil || st.stored == nil || st.stored.Tracking == nil {
			return err
		}
		result, err = st.readTracked(ctx, tx, next.Caption)
		if err != nil {
			return err
		}
		last := st.lastTracking(next.Tracking.Key)
		for _, g := range st.memory(last).Pause().Groups {
			*st.groups[g.ID].History = g
		}
		result.Tracking.Since = last.Since
		return nil
	})
	return result, err
}

// Delivered records that somebody has been told a tracked result's news. Until then, every run repeats it. It does
// nothing if a later run has taken the news over.
func (s Store) Delivered(ctx context.Context, result Result) error {
	if result.Tracking == nil || result.Tracking.undelivered == "" {
		return nil
	}
	// The first SET waits for a writer, so that the comparison sees what that one leaves.
	const cypher = "MATCH (r:" + neo.RecordLabel + " {name: $name}) SET r.name = r.name " +
		"WITH r WHERE r.undelivered = $undelivered SET r.undelivered = ''"
	return s.leader("delivered").Do(ctx, func(tx *neo.Tx) error {
		_, err := tx.Rows(ctx, cypher, neo.Params{"name": result.Marks.Name(), "undelivered": result.Tracking.undelivered})
		return err
	})
}

// Dismissal says that groups of a tracked result are known.
type Dismissal struct {
	IDs []int
	// Note, unless "", takes the place of the groups' notes.
	Note string
	// Undo takes a dismissal back, with its note.
	Undo bool
}

// Dismiss changes all of the groups or, with an error, none. It takes its turn with the runs, so none undoes it. It
// returns the groups as they are then, without members.
func (s Store) Dismiss(ctx context.Context, name string, d Dismissal) (groups []Community, err error) {
	if err := s.checkExists(ctx, name); err != nil {
		return nil, err
	}
	run := newRun()
	err = s.write(ctx, "dismiss", name, run, func(tx *neo.Tx, st *state) (err error) {
		groups, err = st.dismiss(ctx, tx, d)
		if err != nil {
			return err
		}
		// This shows whether a commit that gets no answer has happened.
		return forEach(ctx, tx, []any{[]any{st.own[0].id, properties{"run": run}}}, addProperties)
	})
	if err != nil {
		return nil, err
	}
	return groups, nil
}

func (s *state) dismiss(ctx context.Context, tx *neo.Tx, d Dismissal) (groups []Community, err error) {
	if s.stored == nil {
		return nil, s.notFound(s.name)
	}
	if s.stored.Tracking == nil {
		return nil, fault.New(ErrInvalid, "the result %q is not tracked, so its groups have no ids; %s gives them some", s.name, fault.Track)
	}
	if err := s.readGroups(ctx, tx); err != nil {
		return nil, err
	}
	var changed []any
	for _, id := range slices.Compact(slices.Sorted(slices.Values(d.IDs))) {
		g := s.groups[id]
		if g == nil {
			return nil, fault.New(ErrNotFound, "the result %q remembers no group %d; %s lists the present ones",
				s.name, id, fault.ReadResult.With(strconv.Quote(s.name)))
		}
		d.change(g.History, len(g.Members))
		changed = append(changed, []any{g.node.id, encodeGroup(s.name, g.Community, g.traits).without(g.node.props)})
		g.Members = nil
		groups = append(groups, g.Community)
	}
	return groups, forEach(ctx, tx, changed, addProperties)
}

func (d Dismissal) change(g *history.Group, size int) {
	g.Dismissed = !d.Undo
	g.DismissedSize = size
	if d.Undo {
		g.DismissedSize = 0
	}
	if d.Undo || d.Note != "" {
		g.Note = d.Note
	}
}
