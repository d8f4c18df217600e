package surprise

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// aroundPartners is how many of the best supported partners get a climb each. A vertex can be in several groups,
// and the members of one may fill the first places.
const aroundPartners = 48

// An outcome is a set that holds the pinned vertices.
type outcome struct {
	Group
	// belong says that the score is positive, and that each pinned vertex adds to it.
	belong bool
	// fit is the score a vertex or, if that is less, the least share of the score that a pinned vertex has. So a tight
	// group counts for little if a pinned vertex only hangs on to it.
	fit float64
}

func (o outcome) beats(other outcome) bool {
	if o.belong != other.belong {
		return o.belong
	}
	return other.Members == nil || o.fit > other.fit+sameScore
}

func (o outcome) orBetter(other outcome) outcome {
	if other.beats(o) {
		return other
	}
	return o
}

// Around returns the group that fits the pinned vertices best, whatever its score. Each of its connected parts
// holds one of them. Earlier groups win ties.
func (s *Searcher) Around(ctx context.Context, pinned []int32, previous [][]int32) Group {
	s.own(nil)
	starts := s.startsAround(pinned)
	way := route{pinned: pinned, minSize: s.MinSize, patience: pinnedPatience}
	best := s.bestAround(ctx, way, starts, previous)
	if len(best.Members) > s.MinSize && best.belong {
		return best.Group
	}
	// It may be a smaller ring, padded with outsiders.
	way.minSize = 0
	if ring := s.bestAround(ctx, way, starts, previous); len(ring.Members) < s.MinSize && s.isGroup(ring.Group) && ring.belong {
		best = best.orBetter(ring)
	}
	return best.Group
}

func (s *Searcher) bestAround(ctx context.Context, way route, starts, previous [][]int32) (best outcome) {
	c := s.climber(0)
	for _, stored := range previous {
		stored = slices.DeleteFunc(slices.Clone(stored), s.unavailable)
		if len(stored) <= s.MaxSize && len(common(stored, way.pinned)) == len(way.pinned) {
			start := c.withThings(stored)
			best = best.orBetter(c.outcomeOf(ctx, way, start)).orBetter(c.climbAround(ctx, way, start))
		}
	}
	outcomes := make([]outcome, len(starts))
	s.each(ctx, len(starts), func(c *climber, i int) { outcomes[i] = c.climbAround(ctx, way, starts[i]) })
	for _, o := range outcomes {
		best = best.orBetter(o)
	}
	// The answer must survive being a start, or the next run would change it.
	for ctx.Err() == nil {
		again := c.climbAround(ctx, way, best.Vertices)
		if !again.beats(best) {
			break
		}
		best = again
	}
	return best
}

// startsAround returns the pinned vertices alone, and with each of their best partners.
func (s *Searcher) startsAround(pinned []int32) [][]int32 {
	starts := [][]int32{pinned}
	if len(pinned) == s.MaxSize {
		return starts
	}
	c := s.climber(0)
	var seeds []seed
	for _, v := range pinned[:min(len(pinned), aroundPartners)] {
		c.survey(v)
		for _, w := range c.scout.reached {
			if support := c.scout.support[w] - 1; support > 0 && s.free(w) {
				seeds = append(seeds, seed{vertex: v, partner: w, support: support})
			}
		}
	}
	slices.SortStableFunc(seeds, func(a, b seed) int { return cmp.Compare(b.support, a.support) })
	for _, at := range seeds[:min(len(seeds), aroundPartners)] {
		starts = append(starts, union(pinned, []int32{at.partner}))
	}
	return starts
}

// climbAround weighs every peak, since a climb goes on from the pinned vertices' own ring to a larger one beside it.
func (c *climber) climbAround(ctx context.Context, way route, start []int32) (best outcome) {
	for _, peak := range slices.Backward(c.climb(ctx, start, way).peaks) {
		best = best.orBetter(c.outcomeOf(ctx, way, peak))
	}
	return best
}

// outcomeOf leaves out the parts of a set that hold no pinned vertex, and makes up the least size.
func (c *climber) outcomeOf(ctx context.Context, way route, vertices []int32) outcome {
	var held []int32
	for _, part := range c.parts(vertices) {
		if len(common(part, way.pinned)) > 0 {
			held = append(held, part...)
		}
	}
	c.route = way
	c.reset(held)
	c.growToMinSize(ctx)
	members := union(way.pinned, c.Paired(c.withoutThings(slices.Sorted(slices.Values(c.vertices)))))
	o := outcome{Group: c.Scored(c.withThings(members)), fit: math.Inf(-1)}
	if len(c.Paired(members)) == 0 {
		return o
	}
	c.reset(o.Vertices)
	score := c.model.Score(c.tally())
	size := float64(len(o.Vertices))
	o.belong = score > 0
	o.fit = score / size
	for _, v := range way.pinned {
		added := score - c.model.Score(c.tallyAfter(v))
		o.belong = o.belong && added > 0
		// What its edges bring it shares with their other ends, but it pays for its own choice.
		choice := c.logNodes() - math.Log(size)
		o.fit = min(o.fit, (added+choice)/2-choice)
	}
	return o
}
