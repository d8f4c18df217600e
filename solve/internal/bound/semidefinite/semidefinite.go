// Package semidefinite bounds the densest k vertices by the semidefinite relaxation that section 2 of the paper
// surveys, tightened with triangle inequalities and, where that is not enough, by branching.
//
// Only a core of the graph is relaxed; the rest is charged linearly (split.go). The core grows for as long as
// the bound leans on those charges. The relaxation is solved roughly (admm.go), and each bound is then proved
// with its rounding error counted (certificate.go), so it can be stopped at any moment.
package semidefinite

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"time"

	"densek/solve/internal/bound"
)

// Memory is three matrices of the core's size, or at most as much over all branching threads, and the states
// kept to restart from. With the collector's headroom that stays under 2 GB.
const (
	maxRows       = 5600 // 750 MB
	maxSavedRows  = 3600 // 105 MB
	maxBranchRows = 1500
	maxStateBytes = 200 << 20
	maxOpenBytes  = 100 << 20
)

// Relaxation is the bound.
type Relaxation struct {
	// Polish, if set, is given k vertices that the relaxation favours, to search from.
	Polish func(set []int32)

	maxChoices int // how many choices are tried one by one, if not the default
}

// prover is the state of one Tighten.
type prover struct {
	Relaxation
	ctx    context.Context
	ledger *bound.Ledger
	effort bound.Effort
	split  *split
	began  time.Time
	work   int64
}

// Tighten implements [bound.Bound].
func (b Relaxation) Tighten(ctx context.Context, l *bound.Ledger, effort bound.Effort) {
	pr := &prover{Relaxation: b, ctx: ctx, ledger: l, effort: effort, began: time.Now()}
	if l.Closed() || !pr.makeSplit() {
		return
	}
	pr.maxChoices = cmp.Or(pr.maxChoices, defaultChoices)
	var warm *state
	for size := 0; !pr.done(); {
		var affordable bool
		// Time that is left is of no other use, but counted work is better saved.
		if size, affordable = pr.nextSize(size); size == 0 || !affordable && effort.Work > 0 {
			return
		}
		warm = pr.solveCore(size, warm)
		if size > maxBranchRows {
			runtime.GC() // The next core's matrices must not come on top of these.
		}
	}
}

func (pr *prover) done() bool { return pr.ledger.Closed() || pr.ctx.Err() != nil || pr.workLeft() <= 0 }

// workLeft is exact for a counted effort, and a forecast for a timed one.
func (pr *prover) workLeft() int64 {
	deadline, timed := pr.ctx.Deadline()
	switch {
	case pr.effort.Work > 0:
		return pr.effort.Work - pr.work
	case !timed:
		return math.MaxInt64 / 2
	}
	pace := float64(pr.work+1e8) / float64(time.Since(pr.began)+1e8)
	return int64(min(pace*float64(time.Until(deadline)), math.MaxInt64/2))
}

// maxWork is where a relaxation's own count of work must stop.
func (pr *prover) maxWork(r *relaxation) int64 {
	if pr.effort.Work == 0 {
		return math.MaxInt64
	}
	return r.work + pr.workLeft()
}

// perMember is the best set's weight per member. Outsiders with less load than that rarely matter.
func (pr *prover) perMember() float64 { return float64(pr.ledger.Lower()) / float64(pr.ledger.K) }

func (pr *prover) makeSplit() (affordable bool) {
	const minSweeps, maxSweeps, mostVisits = 20, 300, 2e8
	g, visits := pr.ledger.G, int64(mostVisits)
	if pr.effort.Work > 0 {
		visits = min(visits, pr.effort.Work/32)
	}
	for _, share := range []float64{0.4, 0.7, 1} {
		near := max(g.CoreSize(int64(math.Ceil(share*pr.perMember()))), 1)
		if sweeps := visits / int64(g.Prefix(near).Edges()+1); sweeps >= minSweeps || share == 1 && pr.effort.Work == 0 {
			pr.split = newSplit(pr.ctx, g, near, int(min(sweeps, maxSweeps)))
			pr.work += pr.split.work
			return true
		}
	}
	return false
}

// nextSize returns the core to try after the given one, or 0 if there is none. If even the smallest that could
// help needs more work than is left, it is not affordable.
func (pr *prover) nextSize(last int) (size int, affordable bool) {
	const minSteps, smallest = 100, 48
	l, n := pr.ledger, pr.ledger.G.N()
	// Below `useful`, the stand-ins alone reach the present bound. Near `ample` they no longer matter.
	useful, ample := pr.split.sizeBelow(float64(l.Upper())/float64(l.K)), pr.split.sizeBelow(pr.perMember())
	least, most := max(useful, last+last/10+1), n
	if n >= maxRows {
		most = maxRows - 1 - l.K
	}
	if least > most {
		return 0, false
	}
	size = max(smallest, least, l.K+l.K/4, last+last/2, min(ample, max(ample/4, 3*last)))
	if size+l.K+smallest/2 >= n {
		size = n
	}
	steps := int64(minSteps)
	if pr.effort.Work == 0 && last > 0 {
		steps *= 3
	}
	for size = min(size, most); size >= least; size -= 1 + size/20 {
		if rows := min(size+l.K, n); steps*stepWork(rows, min(rows/4, maxVectors)) < pr.workLeft() {
			return size, true
		}
	}
	return least, false
}

// enough is a bound, in the problem's units, that leaves no room for a heavier set.
func (pr *prover) enough() float64 {
	unit := float64(pr.split.unit)
	next := float64(pr.ledger.Lower()+1) * unit
	return next - max(unit/1000, 4*slack(next))
}

func (pr *prover) record(bound float64, reason string) {
	if limit := math.Floor(bound * (1 + 0x1p-50) / float64(pr.split.unit)); limit < float64(pr.ledger.Upper()) {
		pr.ledger.Cap(int64(limit), reason)
	}
}

// solveCore works on one core until a larger one promises more, and returns a start for that.
func (pr *prover) solveCore(size int, warm *state) *state {
	const leaningLimit = 0.002
	p := pr.split.problem(size, pr.ledger.K)
	root := &node{problem: p, bound: float64(pr.ledger.Upper()+1) * float64(p.unit), from: warm}
	if p.choices() <= pr.maxChoices {
		pr.branch(root)
		return nil
	}
	r, edges := &relaxation{threads: pr.effort.Threads}, p.edges()
	r.reset(p, edges, warm)
	before := pr.work
	canGrow := func() bool {
		pr.work = before + r.work
		_, affordable := pr.nextSize(size)
		return affordable
	}
	canBranch := r.size <= maxBranchRows
	root.bound = r.descend(pr.ctx, root.bound, descent{
		enough: pr.enough, minRounds: 4, maxWork: pr.maxWork(r),
		proved: func(bound float64) { pr.record(bound, "semidefinite") },
		patience: func() float64 {
			switch leaning := r.leaning() > leaningLimit; {
			case leaning && canGrow():
				return 30
			case canBranch && !leaning:
				return 10 + float64(r.size)/2
			}
			return 5000
		},
	})
	pr.work = before + r.work
	if favoured := p.solution(largest(r.x, p.k), edges).set; pr.Polish != nil && !pr.done() {
		pr.Polish(favoured)
	} else {
		pr.ledger.Offer(favoured)
	}
	if r.size > maxSavedRows || pr.done() {
		return nil
	}
	root.from = r.save()
	if warm = root.from; canBranch && (r.leaning() <= leaningLimit || !canGrow()) {
		pr.branch(root)
	}
	return warm
}
