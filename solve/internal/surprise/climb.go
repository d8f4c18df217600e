package surprise

import (
	"context"
	"math"
	"slices"

	"densek/solve/internal/chance"
)

// A climb ends after adding so many vertices without gain. A ring pays off within a few members, and a longer wait
// mostly reaches other groups.
const (
	leastPatience = 8
	// pinnedPatience is longer, because the few climbs around a vertex can afford it, and have no other seeds to
	// make up for a miss.
	pinnedPatience = 25
	// membersPerPatience lengthens the wait of a large group, whose valleys are wider.
	membersPerPatience = 4
)

const none = int32(-1)

// A climber is one thread's workspace.
type climber struct {
	set
	route route
	// finalists has one vertex for each side and number of links, and none between moves.
	finalists []int32
	filled    []int
	scout     scout
	scratch   []bool // all false
}

// A route is what a climb must keep to.
type route struct {
	// Pinned vertices are never dropped.
	pinned []int32
	// minSize is the least number of members. A climb always has enough vertices for a cycle.
	minSize int
	// patience is the least number of steps that may go by without gain.
	patience int
}

var openRoute = route{patience: leastPatience}

// climb adds and drops one vertex at a time. It returns the peaks that it passed, each higher than the one before,
// and last the best step. They may be in several parts, and are in no order. A vertex is dropped only for a new best,
// so the climb cannot cycle.
func (c *climber) climb(ctx context.Context, start []int32, r route) (peaks [][]int32, top height) {
	c.route = r
	c.reset(start)
	for c.memberCount(c.tally()) > c.MaxSize && ctx.Err() == nil {
		c.drop(c.bestDrop(true))
	}
	c.growToMinSize(ctx)
	best := slices.Clone(c.vertices)
	top = c.heightOf(c.tally())
	for idle := 0; idle < max(r.patience, len(best)/membersPerPatience) && ctx.Err() == nil; {
		if !c.move(top, idle > 0) {
			break
		}
		reached := c.heightOf(c.tally())
		if !reached.beats(top, idle > 0) {
			idle++
			continue
		}
		if idle > 0 {
			peaks = append(peaks, slices.Clone(best))
		}
		best = append(best[:0], c.vertices...)
		top = reached
		idle = 0
	}
	return append(peaks, best), top
}

// tooSmall reports whether a set is under the route's least size, or that of a triangle or a square.
func (c *climber) tooSmall(t chance.Tally) bool {
	shortestCycle := 3
	if c.model.TwoSided() {
		shortestCycle = 4
	}
	return t.Size() < shortestCycle || c.memberCount(t) < c.route.minSize
}

func (c *climber) growToMinSize(ctx context.Context) {
	for c.tooSmall(c.tally()) && ctx.Err() == nil {
		v := c.bestAdd()
		if v == none {
			return
		}
		c.add(v)
	}
}

// move takes the best step, and reports whether there was one.
func (c *climber) move(top height, beyondValley bool) bool {
	in := c.bestAdd()
	if out := c.bestDrop(false); out != none && !c.tooSmall(c.tallyAfter(out)) {
		without := c.heightOf(c.tallyAfter(out))
		if without.beats(top, beyondValley) && (in == none || without.objective >= c.heightOf(c.tallyAfter(in)).objective) {
			c.drop(out)
			return true
		}
	}
	if in == none {
		return false
	}
	c.add(in)
	return true
}

// bestAdd looks at the vertices with a single link only when it must: they are most of a hub's neighbours, and
// rarely the best. Around pinned vertices, which may be in no dense group at all, it always does.
func (c *climber) bestAdd() int32 {
	if c.route.pinned == nil {
		if v := c.bestAddAmong(c.close); v != none {
			return v
		}
	}
	return c.bestAddAmong(c.touched)
}

func (c *climber) bestAddAmong(vertices []int32) int32 {
	// Only the vertices from first up to end have room.
	first, end := int32(0), int32(c.graph.Nodes())
	if !c.hasRoomFor(0) {
		first = c.firstThing
	}
	if !c.hasRoomFor(c.firstThing) {
		end = c.firstThing
	}
	c.work += len(vertices)
	for _, v := range vertices {
		if a := &c.attachments[v]; !a.inside && a.links > 0 && c.free(v) && first <= v && v < end {
			c.nominate(v, 1)
		}
	}
	return c.bestFinalist()
}

func (c *climber) bestDrop(sparingThings bool) int32 {
	c.work += len(c.vertices)
	for _, v := range c.vertices {
		if !holds(c.route.pinned, v) && (!sparingThings || !c.isThing(v)) {
			c.nominate(v, -1)
		}
	}
	return c.bestFinalist()
}

// nominate keeps v if its rarity, times sign, is the highest for its side and number of links. Such vertices
// differ in nothing else, so only one of them needs a score.
func (c *climber) nominate(v int32, sign int64) {
	slot := 2*int(c.attachments[v].links) + c.model.Side(v)
	for slot >= len(c.finalists) {
		c.finalists = append(c.finalists, none)
	}
	rival := c.finalists[slot]
	if rival == none {
		c.filled = append(c.filled, slot)
		c.finalists[slot] = v
		return
	}
	lead := sign * (c.attachments[v].rarity - c.attachments[rival].rarity)
	if lead > 0 || lead == 0 && v < rival {
		c.finalists[slot] = v
	}
}

func (c *climber) bestFinalist() int32 {
	best := none
	top := math.Inf(-1)
	for _, slot := range c.filled {
		v := c.finalists[slot]
		c.finalists[slot] = none
		score := c.model.Score(c.tallyAfter(v))
		if score > top || score == top && v < best {
			best = v
			top = score
		}
	}
	c.filled = c.filled[:0]
	return best
}

// groupsFrom climbs from the free vertices of a start.
func (c *climber) groupsFrom(ctx context.Context, start []int32) []Group {
	return c.groupsAlong(ctx, slices.DeleteFunc(slices.Clone(start), c.unavailable), openRoute)
}

// groupsAlong returns the groups in the best step of a climb.
func (c *climber) groupsAlong(ctx context.Context, start []int32, r route) []Group {
	if len(start) == 0 {
		return nil
	}
	peaks, top := c.climb(ctx, start, r)
	best := peaks[len(peaks)-1]
	if top.objective <= objective(c.threshold, len(best)) {
		return nil
	}
	return c.groupsIn(best)
}
