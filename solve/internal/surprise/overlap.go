package surprise

import (
	"context"
	"slices"

	"densek/graph"
	"densek/solve/internal/chance"
)

// ownShare of a hidden group's edges must be in no other group, or it is only the border between two. A clique that
// shares half of its members with another has more than that.
const ownShare = 0.75

// localRoute crosses hardly any valley, so that a small ring does not end up as the large one beside it.
var localRoute = route{patience: 1}

// overlapping lets disjoint groups take in members of others, and adds the groups that they hid.
func (s *Searcher) overlapping(ctx context.Context, disjoint []Group) []Group {
	if len(disjoint) == 0 && len(s.Listed) == 0 {
		return nil
	}
	s.own(nil)
	groups := s.extend(ctx, disjoint)
	between := s.between(groups)
	starts := s.searchBetween(ctx, between)
	hidden := s.gather(ctx, len(starts), func(c *climber, i int) []Group {
		return slices.DeleteFunc(c.extended(ctx, starts[i]), func(g Group) bool {
			return float64(edgesAmong(between, g.Vertices)) < ownShare*float64(g.Edges)
		})
	})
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

// extended returns the groups, if any, that a short climb makes of a start.
func (c *climber) extended(ctx context.Context, start Group) (groups []Group) {
	for _, g := range c.groupsAtop(c.climb(ctx, start.Vertices, localRoute)) {
		groups = append(groups, c.trimmed(ctx, g)...)
	}
	return groups
}

// trimmed drops the weakest vertex until half are left, and keeps the best step. A climb cannot shed a team that hangs
// on a ring by one member, since each of the team is held by the others.
func (c *climber) trimmed(ctx context.Context, g Group) []Group {
	c.reset(g.Vertices)
	top := c.heightOf(c.tally())
	var best []int32
	for 2*len(c.vertices) > len(g.Vertices) && ctx.Err() == nil {
		c.drop(c.bestDrop(false))
		if reached := c.heightOf(c.tally()); reached.beats(top, true) {
			best = append(best[:0], c.vertices...)
			top = reached
		}
	}
	if groups := c.groupsIn(best); len(groups) > 0 {
		return groups
	}
	return []Group{g}
}

// between returns the graph of the edges that are inside no group.
func (s *Searcher) between(groups []Group) *graph.Graph {
	groupsAt := make([][]int32, s.graph.Nodes())
	for rank, g := range groups {
		for _, v := range g.Vertices {
			groupsAt[v] = append(groupsAt[v], int32(rank))
		}
	}
	return s.graph.Filter(func(u, v int32, _ float64) bool {
		return !slices.ContainsFunc(groupsAt[u], func(rank int32) bool { return holds(groupsAt[v], rank) })
	})
}

func edgesAmong(g *graph.Graph, set []int32) int {
	ends := 0
	for _, v := range set {
		ends += len(common(set, g.Neighbors(int(v))))
	}
	return ends / 2
}

// searchBetween searches the edges between the groups, under a model of their own. A ring there lacks the edges that it
// shares with a group, so a set may fall short by the price of one member, if those edges make up for it.
func (s *Searcher) searchBetween(ctx context.Context, between *graph.Graph) []Group {
	model, err := chance.Fit(ctx, between, s.model.Sides())
	if err != nil {
		return nil
	}
	options := s.Options
	options.Listed = nil
	inner := New(ctx, between, model, options)
	inner.threshold = -s.logNodes()
	return slices.DeleteFunc(inner.Disjoint(ctx), func(g Group) bool {
		return g.Score <= 0 && model.Score(model.TallyIn(s.graph, g.Vertices)) <= 0
	})
}
