package cutlp

import (
	"context"
	"math"

	"densek/solve/internal/intgraph"
)

// Where peeling prunes nothing, every cut spans the graph. A [split] then brackets the LP's value: the k largest loads
// bound it from above, and the envelope of the prefixes by load from below.

const (
	// spareDivisor gives a split an eighth more vertices than it needs, so that it serves the next sizes too.
	spareDivisor = 8
	// Ordering by load costs a few passes, so it waits until a round lowers the upper end by less than this share of the
	// tolerance. Peeling's lower end is often near enough.
	stallShare = 1.0 / 8
)

// bracket returns the point of the lower end with the value of the upper, if it can bring them within Tolerance.
func (e *Envelope) bracket(ctx context.Context, k int) (lp Solution, narrow bool, err error) {
	if err := e.descend(ctx, k, answerGoal); err != nil {
		return Solution{}, false, err
	}
	guide := e.guideAt(k)
	a, b := guide.around(k)
	if e.loads == nil {
		e.loads = e.split.loads(e.g)
	}
	upper := intgraph.SumOfLargest(e.loads, k)
	lp = Solution{X: e.point(guide.order, a, b, k), Value: float64(upper) / float64(e.split.scale), Bound: upper / e.split.scale}
	return lp, lp.Value <= (1+Tolerance)*guide.valueAt(k), nil
}

// descend improves the split, and the order by load, until they meet a goal at k.
func (e *Envelope) descend(ctx context.Context, k int, until goal) error {
	upper := math.Inf(1)
	if e.split.passes > 0 {
		upper = e.split.largestLoads(k)
	}
	for upper > (1+until.tolerance)*e.guideAt(k).valueAt(k) && e.split.passes < until.passes {
		e.loads = nil
		if err := e.split.descend(ctx); err != nil {
			return err
		}
		before := upper
		upper = e.split.largestLoads(k)
		if stalled := before < upper*(1+float64(stallShare*until.tolerance)); stalled || e.split.passes >= until.passes {
			order, inside := e.split.byLevel()
			e.byLoad = chain{order: order, corners: concaveEnvelope(inside)}
		}
	}
	return nil
}

// guideAt returns the chain that comes nearest to the LP's value at k.
func (e *Envelope) guideAt(k int) chain {
	if k <= len(e.byLoad.order) && e.byLoad.valueAt(k) > e.peeling.valueAt(k) {
		return e.byLoad
	}
	return e.peeling
}

// cover makes sure of a split that holds every vertex that has a part in the optimum at k.
func (e *Envelope) cover(k, threads int) {
	needed := max(k, e.g.CoreSize(e.slopeFloor(k)))
	if e.split == nil || len(e.split.level) < needed {
		e.split = newSplit(e.g, min(needed+needed/spareDivisor, e.g.N()), threads)
		e.loads = nil
	}
}

// slopeFloor returns at most the envelope's slope at k, rounded up. The envelope is concave, is at most the sum of the
// first k core numbers there, and passes over peeling's later corners.
func (e *Envelope) slopeFloor(k int) (floor int64) {
	above := corner{size: k, weight: min(intgraph.Sum(e.g.Core[:k]), e.g.Total())}
	for _, later := range e.peeling.corners {
		if later.size > k {
			floor = max(floor, chord(above, later).roundedUp())
		}
	}
	return floor
}
