package semidefinite

import (
	"context"
	"math"
)

// descent says when to stop working on one relaxation.
type descent struct {
	enough func() float64 // a bound this low is all that is wanted
	// The descent has stalled when, at the pace of its last rounds, it would need more than `patience` more.
	patience  func() float64
	minRounds int
	maxWork   int64
	proved    func(bound float64)
}

const (
	stepsPerRound = 25
	paceRounds    = 2
)

// descend lowers a valid bound on the problem, and returns it.
func (r *relaxation) descend(ctx context.Context, known float64, d descent) float64 {
	// The relaxation's own bound starts far above the known one. It is followed from there, to see its pace.
	own, history := 4*known, []float64{}
	for ctx.Err() == nil && r.work < d.maxWork {
		for step := 0; step < stepsPerRound && ctx.Err() == nil && r.work < d.maxWork; step++ {
			r.step()
		}
		own = r.measure(ctx, d.enough(), own)
		if own < known {
			known = own
			d.proved(known)
		}
		history = append(history, own)
		if left := own - d.enough(); known <= d.enough()+slack(d.enough()) {
			break
		} else if rounds := len(history); rounds > max(d.minRounds, paceRounds) && r.settled(own, left, rounds) &&
			(history[rounds-1-paceRounds]-own)/paceRounds*d.patience() < left {
			break
		}
		r.balance()
		if len(history) > 1 || len(r.cuts) > 0 {
			r.renewCuts()
		}
	}
	return known
}

// settled tells a stall from the swings of the first steps, in which Y's value is still far from the bound.
func (r *relaxation) settled(bound, left float64, rounds int) bool {
	const tiredAfter = 24
	return math.Abs(bound-r.value()) < left/2 || rounds > tiredAfter
}

// slack is how far a proved bound may be above the one that was tried.
func slack(bound float64) float64 { return 1e-7 * bound }

// leaning is how much of Y's value comes from the linear charges, which a larger core would replace.
func (r *relaxation) leaning() float64 {
	charged := 0.0
	for i, share := range r.x {
		charged += share * float64(r.p.charges[r.p.free[i]])
	}
	return charged / max(r.value(), 1)
}
