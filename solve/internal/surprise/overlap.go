package surprise

import (
	"context"
	"slices"

	"densek/solve/internal/chance"
)

// keptShare of a group must stay in it when it takes in members of others. With less, neighbouring teams fuse.
const keptShare = 0.8

// localRoute crosses hardly any valley, so that a small ring does not end up as the large one beside it.
var localRoute = route{patience: 1}

// overlapping lets disjoint groups take in members of others, and adds the groups that they hid.
func (s *Searcher) overlapping(ctx context.Context, disjoint []Group) []Group {
	if len(disjoint) == 0 && len(s.Listed) == 0 {
		return nil
	}
	s.own(nil)
	groups := s.extend(ctx, disjoint)
	starts := s.searchBetween(ctx, groups)
	hidden := s.gather(ctx, len(starts), func(c *climber, i int) []Group { return c.extended(ctx, starts[i]) })
	candidates := slices.Concat(groups, hidden)
	// A group that will not be listed must not keep out one that will.
	wanted := s.chooseOverlapping(ctx, candidates, func(g Group) bool { return !s.unwanted(g) })
	return slices.Concat(wanted, s.chooseOverlapping(ctx, candidates, s.unwanted))
}

// extend replaces each group by what it becomes when all vertices are free, unless that is a near copy of another.
func (s *Searcher) extend(ctx context.Context, disjoint []Group) []Group {
	found := make([][]Group, len(disjoint))
	s.each(ctx, len(disjoint), func(c *climber, i int) { found[i] = c.extended(ctx, disjoint[i]) })
	groups := slices.Clone(disjoint)
	index := NewIndex(slices.Concat(membersOf(disjoint), s.Listed))
	for rank := range groups {
		isOther := func(m meeting) bool { return m.rank != rank }
		if len(found[rank]) > 0 && !slices.ContainsFunc(index.nearCopies(found[rank][0].Members), isOther) {
			groups[rank] = found[rank][0]
			index.Add(groups[rank].Members)
		}
	}
	return groups
}

// extended returns the group, if any, that a short climb makes of a start or else that the start is.
func (c *climber) extended(ctx context.Context, start Group) []Group {
	for _, g := range c.groupsAlong(ctx, start.Vertices, localRoute) {
		if float64(len(common(g.Members, start.Members))) >= keptShare*float64(len(start.Members)) {
			return []Group{g}
		}
	}
	return c.groupsIn(start.Members)
}

// searchBetween searches the edges that are inside no group, under a model of their own. A ring there lacks the edges
// that it shares with a group, so it also returns sets that fall short by the price of one member.
func (s *Searcher) searchBetween(ctx context.Context, groups []Group) []Group {
	groupsAt := make([][]int32, s.graph.Nodes())
	for rank, g := range groups {
		for _, v := range g.Vertices {
			groupsAt[v] = append(groupsAt[v], int32(rank))
		}
	}
	between := s.graph.Filter(func(u, v int32, _ float64) bool {
		return !slices.ContainsFunc(groupsAt[u], func(rank int32) bool { return holds(groupsAt[v], rank) })
	})
	model, err := chance.Fit(ctx, between, s.model.Sides())
	if err != nil {
		return nil
	}
	options := s.Options
	options.Listed = nil
	inner := New(ctx, between, model, options)
	inner.threshold = -s.logNodes()
	return inner.Disjoint(ctx)
}
