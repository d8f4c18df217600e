package surprise

import (
	"context"
	"slices"
)

// A real network has thousands of faint groups that overlap, and a few more edges change which of them a search
// settles on. So that these do not drown what is really new, a group far down the ranking joins an earlier answer
// only if it continues one of that answer's groups, or is significant without the edges among those that they held.
const (
	// openRanks is how far down the ranking even a faint group joins. That is more than anybody reads.
	openRanks = 100
	// realGain is the factor on the objective that a group's growth or decay brings, and another way through the
	// same edges rarely does.
	realGain = 1.25
)

// maxRounds is a guard: each round improves the ranking, and a few are the rule.
const maxRounds = 20

// reconcile lets an earlier answer compete with the fresh groups, in rounds, until a round changes nothing. So the
// result survives being the earlier answer. Its first groups do too, as far as the open ranks, where a group's
// fate depends only on those above it.
func (s *Searcher) reconcile(ctx context.Context, fresh []Group, previous [][]int32) (answer []Group) {
	if len(previous) == 0 {
		return fresh
	}
	index := NewIndex(membersOf(fresh))
	isStale := func(members []int32) bool {
		return !slices.ContainsFunc(index.meetings(members), func(m meeting) bool { return slices.Equal(m.theirs, members) })
	}
	for range maxRounds {
		if !slices.ContainsFunc(previous, isStale) {
			return fresh
		}
		candidates := slices.Concat(s.revisit(ctx, fresh, previous, isStale), fresh)
		answer = s.chooseAfter(ctx, NewIndex(previous), candidates, fresh)
		if slices.EqualFunc(membersOf(answer), previous, slices.Equal) {
			break
		}
		previous = membersOf(answer)
	}
	return answer
}

// revisit returns the earlier groups that still are groups, and what the stale ones become. Unless groups may overlap,
// those climbs take no vertex from a fresh group, which would undo its reassignment.
func (s *Searcher) revisit(ctx context.Context, fresh []Group, previous [][]int32, isStale func([]int32) bool) []Group {
	way := localRoute
	s.own(nil)
	if !s.Overlap {
		way = openRoute
		s.ownDisjoint(membersOf(fresh))
	}
	return s.gather(ctx, len(previous), func(c *climber, rank int) []Group {
		members := slices.DeleteFunc(slices.Clone(previous[rank]), func(v int32) bool { return s.owner[v] == barred })
		found := c.groupsIn(members)
		for i := range found {
			found[i].stored = rank + 1
		}
		if isStale(members) {
			found = append(found, c.groupsAtop(c.climb(ctx, c.withThings(members), way))...)
		}
		return found
	})
}

// chooseAfter keeps out, below the open ranks, what would only seem to be a change.
func (s *Searcher) chooseAfter(ctx context.Context, earlier *Index, candidates, fresh []Group) []Group {
	choose := s.chooseDisjoint
	if s.Overlap {
		choose = s.chooseOverlapping
	}
	isOpen := func(g Group) bool {
		return len(fresh) <= openRanks || g.perMember() >= fresh[openRanks-1].perMember()
	}
	candidates = slices.DeleteFunc(candidates, func(g Group) bool {
		return g.stored == 0 && !isOpen(g) && s.displaces(g, earlier)
	})
	return choose(ctx, candidates, func(g Group) bool {
		return !s.unwanted(g) && (isOpen(g) || s.joins(g, earlier))
	})
}

// displaces reports whether a group would take the place of an earlier one that is about as good, and drop a member
// that adds to that one. The members so set free would seed groups that only seem new.
func (s *Searcher) displaces(g Group, earlier *Index) bool {
	c := s.climber(0)
	for _, m := range earlier.meetings(g.Members) {
		if 2*m.shared < len(g.Members) || m.shared == len(m.theirs) {
			continue
		}
		c.reset(c.withThings(m.theirs))
		if g.objective() > realGain*c.heightOf(c.tally()).objective {
			continue
		}
		if slices.ContainsFunc(m.theirs, func(v int32) bool { return !holds(g.Members, v) && c.gain(v) < 0 }) {
			return true
		}
	}
	return false
}

// joins reports whether a group below the open ranks may join an earlier answer.
func (s *Searcher) joins(g Group, earlier *Index) bool {
	var regrouped []int32 // the members that shared an earlier group with another
	for _, m := range earlier.meetings(g.Members) {
		if 2*m.shared >= len(g.Members) {
			return true
		}
		if m.shared > 1 {
			regrouped = union(regrouped, common(g.Members, m.theirs))
		}
	}
	things := g.Vertices[len(g.Members):]
	unexplained := g.Score - s.model.Tally(slices.Concat(regrouped, things)).Rarity
	return unexplained > s.significantScore() || s.KeepFaint && unexplained > 0
}
