package writeback

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"time"

	"densek/history"
	"densek/internal/fault"
	"densek/internal/neo"
	"densek/queries"
)

// Tracking makes a result with a [Search] remember its groups, each as a :DensekGroup node. Its properties then hold
// the groups' ids in place of their ranks. It needs [Marks.Label], and gives no group a label of its own.
//
// Apply is given every group that was found, and keeps those that package history takes up or continues.
type Tracking struct {
	// Key is the property by which members are known, with its value in [Member.Key]. For "" they go by element id.
	Key string
	// Link, unless "", is the type of a relationship from each member to its group's node.
	Link string

	// These are for Apply and Plan, and are not read back.

	// MinScore and Forget are as in [history.Run].
	MinScore float64
	Forget   int
	// Redefine accepts a stored result that has another definition, or is not tracked.
	Redefine bool
	// Complete, if not nil, fills in what depends on the History of the community with the given index, which comes with
	// the MemberLabels that it had before. It is called again if the transaction is.
	Complete func(index int, c *Community) error

	// These are set when a result is read, and in [Change.Tracked].

	// Runs counts the runs so far. The news is of the time from Since on, which is zero after the first run.
	Runs  int
	Since time.Time
	// Gone has the remembered groups that are not present, by id. After a run, only those that are news have members.
	Gone []Community

	lastID int
	// undelivered is random while there is news that nobody may have seen, and otherwise "".
	undelivered string
	// starts has the members of all groups that were found. Given those, an unchanged graph gives the same groups.
	starts [][]string
}

func (r Result) validateTracking() error {
	if r.Search == nil || r.Marks.Label == "" || r.Marks.Top != 0 || r.Marks.RankLabels != 0 {
		return fault.New(ErrInvalid, "a tracked result needs a Search and a label, and has no Top or RankLabels")
	}
	for _, name := range []string{r.Tracking.Key, r.Tracking.Link} {
		if _, err := queries.Quote(name); err != nil && name != "" {
			return fault.New(ErrInvalid, "%w", err)
		}
	}
	if r.Tracking.Key != "" && r.Tracking.Key == r.Marks.NodeProperty {
		return fault.New(ErrInvalid, "%s would overwrite %s; give it another name", fault.NodeMark, fault.Key)
	}
	return nil
}

// CheckTracked is Check for a tracked result, which need not have its communities yet. It returns the groups that the last
// run found, taken up or not: their members' keys or, without a key, element ids.
func (s Store) CheckTracked(ctx context.Context, next Result) (starts [][]string, err error) {
	if err := next.validate(); err != nil {
		return nil, err
	}
	err = s.readWithoutLock(ctx, "check", next.Marks.Name(), func(tx *neo.Tx, st *state) error {
		if err := st.checkSuccessor(ctx, tx, next, findQuickly); err != nil {
			return err
		}
		if last := st.tracking(); last.Key == next.Tracking.Key {
			starts = last.starts
		}
		return nil
	})
	return starts, err
}

// tracking returns that of the stored result, or the zero value.
func (s *state) tracking() Tracking {
	if s.stored == nil || s.stored.Tracking == nil {
		return Tracking{}
	}
	return *s.stored.Tracking
}

// checkSuccessor refuses a result that may not take the stored one's place, or may not have its marks.
func (s *state) checkSuccessor(ctx context.Context, tx *neo.Tx, next Result, find findHolder) error {
	if err := s.checkSameJob(next); err != nil {
		return err
	}
	if next.Tracking != nil {
		if err := s.checkLinkUnused(ctx, tx, next); err != nil {
			return err
		}
	}
	return s.checkOwnership(ctx, tx, next.marks(), find)
}

// RedefinedError is the conflict between a tracked result and a successor with another definition.
type RedefinedError struct {
	Aspects []string // in which they differ
}

func (e RedefinedError) Error() string { return "the tracked result has another definition" }
func (e RedefinedError) Unwrap() error { return ErrConflict }

// checkSameJob keeps a look by hand from taking the place of a history, and the reverse.
func (s *state) checkSameJob(next Result) error {
	name := strconv.Quote(next.Marks.Name())
	switch {
	case s.stored == nil:
		return nil
	case next.Tracking == nil && s.stored.Tracking != nil:
		return fault.New(ErrConflict, "the result %s is tracked, and replacing it would lose its groups' history; "+
			"choose another name, or remove that result first with %s", name, fault.ClearResult.With(name))
	case next.Tracking == nil || next.Tracking.Redefine:
		return nil
	case s.stored.Tracking == nil:
		return fault.New(ErrConflict, "the result %s is not tracked; choose another name, or add %s to replace it with a baseline",
			name, fault.Redefine)
	}
	if aspects := redefined(s.stored.Definition, next.Definition); aspects != nil {
		return RedefinedError{aspects}
	}
	return nil
}

// follow matches the next result's communities with the groups as they are remembered now, and leaves it those that
// have an id. The marks must have been read.
func (s *state) follow(ctx context.Context, tx *neo.Tx, next *Result, change *Change) (err error) {
	if err := s.readGroups(ctx, tx); err != nil {
		return err
	}
	tracking := *next.Tracking
	last := s.lastTracking(tracking.Key)
	if err := s.identifyMembers(ctx, tx, last.Key, tracking.Key); err != nil {
		return err
	}
	change.Unrecognised = s.countUnrecognised()
	run := history.Run{Time: next.Time, MinScore: tracking.MinScore, Forget: tracking.Forget}
	for _, c := range next.Communities {
		members := identities(c.Members)
		run.Sightings = append(run.Sightings, history.Sighting{Members: members, Score: c.Group.Score, Exempt: c.Group.isExempt()})
		tracking.starts = append(tracking.starts, members)
	}
	memory, ids := s.memory(last).Advance(run)
	tracking.continueFrom(memory)
	tracking.Since = last.Since

	groups := map[int]*history.Group{}
	for i, g := range memory.Groups {
		groups[g.ID] = &memory.Groups[i]
	}
	found := next.Communities
	next.Communities = nil
	next.Tracking = &tracking
	for i, c := range found {
		if ids[i] == 0 {
			continue
		}
		c.History = groups[ids[i]]
		if last := s.groups[ids[i]]; last != nil {
			c.MemberLabels = last.MemberLabels
		}
		if tracking.Complete != nil {
			if err := tracking.Complete(i, &c); err != nil {
				return err
			}
		}
		next.Communities = append(next.Communities, c)
	}
	for _, node := range s.sortedGroups() {
		if g := groups[node.History.ID]; g != nil && !g.Present {
			gone := node.Community
			gone.History = g
			tracking.Gone = append(tracking.Gone, gone)
		}
	}
	change.IDs = ids
	change.Tracked, err = s.reportable(ctx, tx, *next)
	return err
}

// isExempt is true of a block or a cluster, which is listed whatever its score.
func (g Group) isExempt() bool { return g.ListedAs != "" && g.ListedAs != "group" }

// identities returns what history knows the members by.
func identities(members []Member) []string {
	texts := make([]string, len(members))
	for i, member := range members {
		texts[i] = cmp.Or(member.Key, member.ID)
	}
	return texts
}

// lastTracking is that of the stored result, with the time from which the next run's news counts as Since. Where the
// groups' nodes have outlived a record that was deleted by hand, it is what they and the next run's key say.
func (s *state) lastTracking(nextKey string) Tracking {
	last := s.tracking()
	if s.stored != nil && s.stored.Tracking != nil {
		if last.undelivered == "" {
			last.Since = s.stored.Time
		}
		return last
	}
	for _, g := range s.groups {
		last.Runs = max(last.Runs, g.History.LastRun)
		last.lastID = max(last.lastID, g.History.ID)
		if g.History.LastSeen.After(last.Since) {
			last.Since = g.History.LastSeen
		}
		if hasKeys(g.Members) {
			last.Key = nextKey
		}
	}
	return last
}

func (s *state) memory(last Tracking) history.Memory {
	m := history.Memory{Runs: last.Runs, LastID: last.lastID, Undelivered: last.undelivered != ""}
	for _, node := range s.sortedGroups() {
		g := *node.History
		g.Members = identities(node.Members)
		m.Groups = append(m.Groups, g)
		m.LastID = max(m.LastID, g.ID)
	}
	return m
}

func (s *state) sortedGroups() []*groupNode {
	byID := func(a, b *groupNode) int { return cmp.Compare(a.History.ID, b.History.ID) }
	return slices.SortedFunc(maps.Values(s.groups), byID)
}

// continueFrom takes over what the record keeps of a memory.
func (t *Tracking) continueFrom(memory history.Memory) {
	t.Runs = memory.Runs
	t.lastID = memory.LastID
	if memory.Undelivered {
		t.undelivered = newRun()
	}
}

// addTracking stores what the groups' nodes do not have, or would lose if one were deleted.
func (p properties) addTracking(r Result) {
	t := r.Tracking
	p["key"] = t.Key
	p["link"] = t.Link
	p["runs"] = t.Runs
	p["lastId"] = t.lastID
	p["undelivered"] = t.undelivered
	p["starts"] = append([]string{}, slices.Concat(t.starts...)...)
	if !t.Since.IsZero() {
		p["since"] = t.Since.In(offsetZero)
	}
	for _, members := range t.starts {
		p.add("startSizes", len(members))
	}
	for rank := range r.Communities {
		p.add("ids", r.valueOf(rank+1))
	}
	delete(p, "views")
}

func (r record) isTracked() bool { return r.props["lastId"] != nil }

// addTracking gives the communities a History with just their id.
func (r record) addTracking(result *Result) {
	t := &Tracking{
		Key: r.text("key"), Link: r.text("link"), Runs: r.number("runs"), Since: r.moment("since"),
		lastID: r.number("lastId"), undelivered: r.text("undelivered"),
	}
	members := neo.List[string](r.props["starts"])
	for _, size := range neo.List[int64](r.props["startSizes"]) {
		size := min(max(int(size), 0), len(members))
		t.starts = append(t.starts, members[:size])
		members = members[size:]
	}
	result.Tracking = t
	result.Marks.Top = 0
	for i := range result.Communities {
		result.Communities[i].History = &history.Group{ID: int(item[int64](r, "ids", i)), Present: true}
	}
}
