package surprise

import (
	"cmp"
	"math"
	"slices"

	"densek/solve/internal/chance"
)

// This file has what differs when [Options.Pairs] is set.

// maxThings bounds a climb among members who share a great many.
const maxThings = 1000

func (s *Searcher) isThing(v int32) bool { return v >= s.firstThing }

func (s *Searcher) hasPair(v int32) bool {
	return s.Pairs == nil || int(v) < s.Pairs.Nodes() && len(s.Pairs.Neighbors(int(v))) > 0
}

func (s *Searcher) withoutThings(vertices []int32) []int32 {
	end, _ := slices.BinarySearch(vertices, s.firstThing)
	return vertices[:end:end]
}

// memberCount leaves out a set's things.
func (s *Searcher) memberCount(t chance.Tally) int {
	if s.Pairs != nil {
		return t.Members[0]
	}
	return t.Size()
}

// Paired returns those of some members that have a pair with another.
func (s *Searcher) Paired(members []int32) []int32 {
	if s.Pairs == nil {
		return members
	}
	return slices.DeleteFunc(slices.Clone(members), func(v int32) bool {
		isMember := func(u int32) bool { return holds(members, u) }
		return !s.hasPair(v) || !slices.ContainsFunc(s.Pairs.Neighbors(int(v)), isMember)
	})
}

// Judge scores some members together with the things that count for them.
func (s *Searcher) Judge(members []int32) Group { return s.Scored(s.climber(0).withThings(members)) }

// withThings adds the shared things that raise the members' score. A first thing alone seldom pays for the gaps that
// it leaves, so it starts with the best number of the rarest, and then tries each of the others.
func (c *climber) withThings(members []int32) []int32 {
	if c.Pairs == nil {
		return members
	}
	c.reset(members)
	shared := slices.Clone(c.close)
	slices.SortFunc(shared, func(a, b int32) int {
		return cmp.Or(cmp.Compare(c.attachments[b].rarity, c.attachments[a].rarity), cmp.Compare(a, b))
	})
	tally := c.tally()
	best, top := tally, math.Inf(-1)
	for _, thing := range shared {
		tally = c.toggled(tally, thing)
		if score := c.model.Score(tally); score > top {
			best, top = tally, score
		}
	}
	rarest := best.Members[1]
	vertices := slices.Concat(members, shared[:rarest])
	for _, thing := range shared[rarest:] {
		tally = c.toggled(best, thing)
		if score := c.model.Score(tally); score > top {
			best, top = tally, score
			vertices = append(vertices, thing)
		}
	}
	slices.Sort(vertices)
	return vertices
}
