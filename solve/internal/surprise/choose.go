package surprise

import (
	"context"
	"slices"
)

// chooseDisjoint returns disjoint groups by rank, and leaves them owning their members. It takes the best admitted
// candidate again and again. One that has lost members to a better one climbs from the rest, and queues again.
func (s *Searcher) chooseDisjoint(ctx context.Context, candidates []Group, admit func(Group) bool) (chosen []Group) {
	s.ownDisjoint(nil)
	worstFirst := func(a, b Group) int { return byRank(b, a) }
	queue := slices.SortedFunc(slices.Values(candidates), worstFirst)
	queue = slices.CompactFunc(queue, func(a, b Group) bool { return byRank(a, b) == 0 })
	c := s.climber(0)
	for len(queue) > 0 && ctx.Err() == nil {
		best := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		if !admit(best) {
			continue
		}
		if slices.ContainsFunc(best.Members, s.unavailable) {
			for _, rest := range c.groupsFrom(ctx, best.Vertices) {
				if place, queued := slices.BinarySearchFunc(queue, rest, worstFirst); !queued {
					queue = slices.Insert(queue, place, rest)
				}
			}
			continue
		}
		s.give(best.Members, int32(len(chosen)))
		chosen = append(chosen, best)
	}
	slices.SortFunc(chosen, byRank)
	return chosen
}

// chooseOverlapping returns by rank each admitted candidate that is no near copy of a better or a listed group.
func (s *Searcher) chooseOverlapping(_ context.Context, candidates []Group, admit func(Group) bool) (chosen []Group) {
	index := NewIndex(s.Listed)
	for _, g := range slices.SortedFunc(slices.Values(candidates), byRank) {
		if admit(g) && !index.HasNearCopy(g.Members) {
			index.Add(g.Members)
			chosen = append(chosen, g)
		}
	}
	return chosen
}
