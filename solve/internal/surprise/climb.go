package surprise

import (
	"context"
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
	route   route
	scout   scout
	scratch []bool // all false
}

// A route is what a climb must keep to.
type route struct {
	// Pinned vertices are never dropped.
	pinned []int32
	// minSize is the least number of members. A climb always has enough vertices for a cycle.
	minSize int
	// patience is the least number of steps that may go by without gain.
	patience int
	// covered is nil, or has the vertices of the groups found so far. A climb that is mostly among them is given up.
	covered []bool
}

var openRoute = route{patience: leastPatience}

// An ascent is what a climb passed. Its sets may be in several parts, and are in no order.
type ascent struct {
	// peaks are each higher than the one before, and the last is the best step. A climb that was given up has none.
	peaks [][]int32
	top   height
}

// climb adds and drops one vertex at a time. A vertex is dropped only for a new best, so the climb cannot cycle.
func (c *climber) climb(ctx context.Context, start []int32, r route) (a ascent) {
	c.route = r
	c.reset(start)
	for c.memberCount(c.tally()) > c.MaxSize && ctx.Err() == nil {
		c.drop(c.bestDrop(true))
	}
	c.growToMinSize(ctx)
	best := slices.Clone(c.vertices)
	a.top = c.heightOf(c.tally())
	for idle := 0; idle < max(r.patience, len(best)/membersPerPatience) && ctx.Err() == nil; {
		if !c.move(a.top, idle > 0) {
			break
		}
		reached := c.heightOf(c.tally())
		if !reached.beats(a.top, idle > 0) {
			idle++
			continue
		}
		if c.retraces() {
			return ascent{}
		}
		if idle > 0 {
			a.peaks = append(a.peaks, slices.Clone(best))
		}
		best = append(best[:0], c.vertices...)
		a.top = reached
		idle = 0
	}
	a.peaks = append(a.peaks, best)
	return a
}

// A climb that has reached so many vertices, and has this share of them in groups that were found already, would only
// find one of those again. In a graph of large teams, that is most of the work.
const (
	retracingSize  = 8
	retracingShare = 0.75
)

func (c *climber) retraces() bool {
	if c.route.covered == nil || len(c.vertices) < retracingSize {
		return false
	}
	covered := 0
	for _, v := range c.vertices {
		if c.route.covered[v] {
			covered++
		}
	}
	return float64(covered) >= retracingShare*float64(len(c.vertices))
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

// bestAdd looks beyond the close vertices only when it must: the others are most of a hub's neighbours, and
// rarely the best. Around pinned vertices, which may be in no dense group at all, it always does.
func (c *climber) bestAdd() int32 {
	if c.route.pinned == nil {
		c.narrowClose()
		if v := c.bestAddAmong(c.close); v != none {
			return v
		}
	}
	return c.bestAddAmong(c.touched)
}

func (c *climber) bestAddAmong(vertices []int32) int32 {
	c.work += len(vertices)
	best := c.newContest(1)
	for _, v := range vertices {
		if a := &c.attachments[v]; best.mayLead(a) && !a.inside && a.links > 0 && c.free(v) && c.hasRoomFor(v) {
			best.enter(v, a)
		}
	}
	return c.winner(&best)
}

func (c *climber) bestDrop(sparingThings bool) int32 {
	c.work += len(c.vertices)
	best := c.newContest(-1)
	for _, v := range c.vertices {
		if a := &c.attachments[v]; best.mayLead(a) && !holds(c.route.pinned, v) && (!sparingThings || !c.isThing(v)) {
			best.enter(v, a)
		}
	}
	return c.winner(&best)
}

// groupsFrom climbs from the free vertices of a start.
func (c *climber) groupsFrom(ctx context.Context, start []int32) []Group {
	return c.groupsAtop(c.climb(ctx, slices.DeleteFunc(slices.Clone(start), c.unavailable), openRoute))
}

// groupsAtop returns the groups in the best step of a climb.
func (c *climber) groupsAtop(a ascent) []Group {
	if a.peaks == nil {
		return nil
	}
	best := a.peaks[len(a.peaks)-1]
	if len(best) == 0 || a.top.objective <= objective(c.threshold, len(best)) {
		return nil
	}
	return c.groupsIn(best)
}
