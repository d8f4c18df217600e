package surprise

import (
	"context"
	"slices"
)

// reassign moves vertices to the significant groups whose objective they raise by more than that of their own. Without
// it, a ring loses each member that is also on the rim of a tighter group.
func (s *Searcher) reassign(ctx context.Context, groups []Group) []Group {
	worth := make([]float64, s.graph.Nodes())
	s.each(ctx, len(groups), func(c *climber, i int) {
		c.reset(groups[i].Vertices)
		for _, v := range groups[i].Members {
			worth[v] = max(-c.gain(v), 0)
		}
	})
	s.ownDisjoint(membersOf(groups))
	lists := make([][]int32, len(groups))
	for rank, g := range groups {
		lists[rank] = g.Vertices
		if s.significant(g) {
			lists[rank] = s.climber(0).recruit(ctx, int32(rank), g.Vertices, worth)
		}
	}
	groups = s.gather(ctx, len(groups), func(c *climber, rank int) []Group {
		kept := s.ownedBy(int32(rank), lists[rank])
		if slices.Equal(kept, groups[rank].Vertices) {
			return groups[rank : rank+1]
		}
		return c.groupsIn(kept)
	})
	slices.SortFunc(groups, byRank)
	return groups
}

// ownedBy keeps the things too.
func (s *Searcher) ownedBy(rank int32, vertices []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(vertices), func(v int32) bool { return s.owner[v] != rank && !s.isThing(v) })
}

// recruit adds to a group each vertex that is worth less elsewhere, and returns its vertices.
func (c *climber) recruit(ctx context.Context, rank int32, vertices []int32, worth []float64) []int32 {
	c.reset(c.ownedBy(rank, vertices))
	for grown := true; grown && ctx.Err() == nil; {
		grown = false
		for _, v := range c.close {
			if c.attachments[v].inside || c.isThing(v) || c.owner[v] == barred || !c.hasRoomFor(v) {
				continue
			}
			gain := c.gain(v)
			if gain <= worth[v] {
				continue
			}
			c.add(v)
			c.owner[v] = rank
			worth[v] = gain
			grown = true
		}
	}
	return slices.Clone(c.vertices)
}
