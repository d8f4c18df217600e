package writeback

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"densek/internal/neo"
)

// Plan returns what Apply would change, or the error that it would give, and writes nothing.
func (s Store) Plan(ctx context.Context, result Result) (change Change, err error) {
	if err := result.validate(); err != nil {
		return Change{}, err
	}
	err = s.readWithoutLock(ctx, "plan", result.Marks.Name(), func(tx *neo.Tx, st *state) (err error) {
		change, err = st.plan(ctx, tx, new(result))
		return err
	})
	return change, err
}

// PlanClear returns what Clear would remove, and writes nothing.
func (s Store) PlanClear(ctx context.Context, name string) (change Change, err error) {
	err = s.readWithoutLock(ctx, "plan", name, func(tx *neo.Tx, st *state) (err error) {
		change, err = st.planClear(ctx, tx, name)
		return err
	})
	return change, err
}

// plan checks that the next result may have its marks, and compares it with the stored one. It fills s.held, and
// makes next what is to be stored.
func (s *state) plan(ctx context.Context, tx *neo.Tx, next *Result) (Change, error) {
	if err := s.checkSuccessor(ctx, tx, *next, findAnywhere); err != nil {
		return Change{}, err
	}
	if err := s.readMarks(ctx, tx, everyMark); err != nil {
		return Change{}, err
	}
	next.Time = time.Now()
	var change Change
	if next.Tracking != nil {
		if err := s.follow(ctx, tx, next, &change); err != nil {
			return Change{}, err
		}
	}
	byRank, gone := s.members()
	byRank, gone = s.withReloaded(byRank, gone, *next)
	change.compare(distinct(byRank), *next)
	change.PreviousRanks = previousRanks(byRank, next.Communities)
	if err := s.addCaptions(ctx, tx, change.Left, next.Caption); err != nil {
		return Change{}, err
	}
	sortByCaption(change.Joined)
	sortByCaption(change.Left)
	change.Left = append(change.Left, gone...)
	change.LeftRanks = s.formerRanks(byRank, change.Left)
	if s.stored != nil {
		change.Since = s.stored.Time
		change.Redefined = redefined(s.stored.Definition, next.Definition)
	}
	return change, nil
}

// compare counts what the next result marks, and finds who joins and who leaves. It overwrites previous.
func (change *Change) compare(previous []Member, next Result) {
	members := distinct(membersByRank(next.Communities))
	change.Nodes = len(members)
	if name := next.Marks.RelProperty; name != "" {
		change.Relationships = len(next.wanted(rankedMark{mark: mark{relProperty, name}}))
	}
	wasMember := ranksIn([][]Member{previous})
	isMember := ranksIn([][]Member{members})
	for _, member := range members {
		if wasMember[member.ID] == nil {
			change.Joined = append(change.Joined, member)
		}
	}
	change.Left = slices.DeleteFunc(previous, func(member Member) bool { return isMember[member.ID] != nil })
}

// previousRanks returns, for each community, the stored rank that handed on at least half of its members, or 0. Of
// several, it is the one that handed on most, and then the first.
func previousRanks(stored [][]Member, next []Community) []int {
	nextRanks := ranksIn(membersByRank(next))
	ranks := make([]int, len(next))
	most := make([]int, len(next))
	for i, members := range stored {
		for rank, count := range handedOn(members, nextRanks) {
			if 2*count >= len(next[rank-1].Members) && count > most[rank-1] {
				ranks[rank-1] = i + 1
				most[rank-1] = count
			}
		}
	}
	return ranks
}

// handedOn counts a stored group's members by their next rank. One with several counts only for the group that holds
// most of the others too, so that a new ring is not taken for a known team from which it draws members.
func handedOn(members []Member, nextRanks ranksByID) map[int]int {
	held := map[int]int{}
	for _, member := range members {
		for _, rank := range nextRanks[member.ID] {
			held[rank]++
		}
	}
	counts := map[int]int{}
	for _, member := range members {
		if ranks := nextRanks[member.ID]; ranks != nil {
			heir := slices.MaxFunc(ranks, func(a, b int) int { return cmp.Compare(held[a], held[b]) })
			counts[heir]++
		}
	}
	return counts
}

// redefined returns the aspects in which two definitions differ. A result without one differs from none.
func redefined(stored, next map[string]string) (aspects []string) {
	if len(stored) == 0 || len(next) == 0 {
		return nil
	}
	both := maps.Clone(stored)
	maps.Copy(both, next)
	for _, aspect := range slices.Sorted(maps.Keys(both)) {
		if stored[aspect] != next[aspect] {
			aspects = append(aspects, aspect)
		}
	}
	return aspects
}

// formerRanks asks the record about a node that has lost its marks, as a deleted one has.
func (s *state) formerRanks(marked [][]Member, left []Member) map[string]int {
	if len(left) == 0 {
		return nil
	}
	markedRanks := ranksIn(marked)
	recordedRanks := ranksIn(membersByRank(s.stored.Communities))
	ranks := map[string]int{}
	for _, member := range left {
		ranks[member.ID] = slices.Concat(markedRanks[member.ID], recordedRanks[member.ID])[0]
	}
	return ranks
}

func sortByCaption(members []Member) {
	slices.SortStableFunc(members, func(a, b Member) int { return strings.Compare(a.Caption, b.Caption) })
}

// planClear finds what carries the stored result's marks, and the groups and links, which can outlive a record that was
// deleted by hand. It fills s.held and s.removals.
func (s *state) planClear(ctx context.Context, tx *neo.Tx, name string) (change Change, err error) {
	if err := s.readMarks(ctx, tx, everyMark); err != nil {
		return Change{}, err
	}
	if err := s.planRemovals(ctx, tx); err != nil {
		return Change{}, err
	}
	for _, r := range s.removals {
		if r.node != "" {
			change.Groups++
		}
	}
	if s.stored == nil && change.Groups == 0 {
		return Change{}, s.notFound(name)
	}
	if s.stored != nil {
		byRank, _ := s.members()
		change.Left = distinct(byRank)
		change.Nodes = len(change.Left)
		change.Relationships = len(s.held[mark{relProperty, s.stored.Marks.RelProperty}])
		change.Since = s.stored.Time
	}
	return change, nil
}
