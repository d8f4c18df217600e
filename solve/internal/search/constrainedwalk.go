package search

import (
	"math"
	"slices"
)

// walk builds a feasible set from a start and improves it. It leaves the walker empty. The outcome has no set if
// none could be built.
func (w *constrainedWalker) walk(from start, target int64) outcome {
	w.work = 0
	w.maxWork = maxWalkWork
	if from.unhurried {
		w.maxWork = math.MaxInt64
	}
	best := candidate{weight: -1}
	if !w.stopped() && w.build(from) {
		w.maxWork = maxWalkWork
		best = w.tabuSearch(target)
	}
	w.clear()
	return outcome{best: best, work: w.work + moveWork}
}

// build is [walker.build] with the kinds in proportion at every size. It connects the set last.
func (w *constrainedWalker) build(s start) (feasible bool) {
	w.include(w.rules.Required)
	w.include(s.fragment)
	for _, size := range s.sizes {
		w.resize(w.quotas(size), false)
	}
	if s.spareFragment {
		for _, v := range w.members() {
			w.tabuUntil[v] = w.step + 1
		}
	}
	w.include(s.base)
	feasible = w.resize(w.rules.Sizes, false)
	w.step++ // the spared vertices may move again
	if !feasible || w.rules.Links == nil {
		return feasible
	}
	return w.connect() && w.resize(w.rules.Sizes, true)
}

// quotas divides a size among the kinds, rounding up.
func (w *constrainedWalker) quotas(size int) []int {
	quotas := make([]int, len(w.kinds))
	for kind, full := range w.rules.Sizes {
		quotas[kind] = max((full*size+w.k-1)/w.k, full-w.places[kind])
	}
	return quotas
}

// resize grows the kinds that are below their quotas, and then peels those above. It can keep a connected set so.
func (w *constrainedWalker) resize(quotas []int, connected bool) (reached bool) {
	grown := w.moveEach(quotas, +1, func(kind int) bool { return w.grow(kind, connected) })
	peeled := w.moveEach(quotas, -1, func(kind int) bool {
		v := w.lightestMember(kind, connected)
		if v >= 0 {
			w.remove(v)
		}
		return v >= 0
	})
	return grown && peeled
}

// moveEach moves every kind up to its quota, with the sign +1, or down to it. The kind that is relatively farthest
// goes first. One that cannot move waits until another has.
func (w *constrainedWalker) moveEach(quotas []int, sign int, move func(kind int) (moved bool)) (reached bool) {
	stuck := make([]bool, len(quotas))
	for !w.stopped() {
		next := -1
		farthest := 0.0
		for kind, quota := range quotas {
			distance := float64(sign*(quota-len(w.kinds[kind].members))) / float64(quota+1)
			if distance > farthest && !stuck[kind] {
				next = kind
				farthest = distance
			}
		}
		switch {
		case next < 0:
			return !slices.Contains(stuck, true)
		case move(next):
			clear(stuck)
		default:
			stuck[next] = true
		}
	}
	return false
}

// grow adds the best outsider of a kind, and the path to it if the set must stay connected.
func (w *constrainedWalker) grow(kind int, connected bool) (grown bool) {
	v := w.bestNeighbor(kind)
	if v < 0 && connected {
		path := w.pathFrom(w.members(), w.k, func(u int32) bool { return int(w.rules.Kind[u]) == kind })
		w.include(path)
		return path != nil
	}
	if v < 0 {
		v = w.randomOutsider(kind)
	}
	if v >= 0 {
		w.add(v)
	}
	return v >= 0
}

// lightestMember returns the member of a kind that can leave at the least loss, or -1. It is a tabu one only if no
// other can.
func (w *constrainedWalker) lightestMember(kind int, connected bool) int32 {
	w.forgetCuts()
	for _, evenTabu := range [...]bool{false, true} {
		mayLeave := func(v int32) bool { return !w.required[v] && (evenTabu || !w.tabu(v)) && !w.knownCut(v) }
		for !w.stopped() {
			v := w.pick(w.kinds[kind].members, leastGain, mayLeave)
			if v < 0 {
				break
			}
			if !connected || !w.isCut(v) {
				return v
			}
		}
	}
	return -1
}

// tabuSearch is [walker.tabuSearch] among feasible sets.
func (w *constrainedWalker) tabuSearch(target int64) candidate {
	best := candidate{set: w.members(), weight: w.weight}
	patience := min(baseIdleSteps+idleStepsPerMember*w.k, maxIdleSteps)
	scale := minTenureScale + w.rng.IntN(tenureScales)
	for idle := 0; idle < patience && best.weight < target && !w.stopped(); idle++ {
		if !w.swap(scale) {
			break
		}
		if w.weight > best.weight {
			best = candidate{set: w.members(), weight: w.weight}
			idle = 0
		}
	}
	slices.Sort(best.set)
	return best
}

// swap takes one step. It fails, and leaves a member too many, only if the walk is stopped.
func (w *constrainedWalker) swap(tenureScale int) (feasible bool) {
	w.step++
	entering := w.bestEntry()
	if entering < 0 {
		return true
	}
	kind := int(w.rules.Kind[entering])
	tenureOut := min(tenureScale*tenureRatio, (w.g.N()-w.k)/tabuOutsidersDivisor+1)
	tenureIn := min(tenureScale/tenureRatio, w.places[kind]/tabuMembersDivisor) + 1
	w.add(entering)
	w.tabuUntil[entering] = w.step + 1 + int64(w.rng.IntN(tenureIn))

	leaving := w.lightestMember(kind, w.rules.Links != nil)
	if leaving < 0 {
		return false
	}
	w.remove(leaving)
	w.tabuUntil[leaving] = w.step + 2 + int64(w.rng.IntN(tenureOut))
	return true
}

// bestEntry returns the outsider that most outweighs the lightest member of its kind, or -1.
func (w *constrainedWalker) bestEntry() int32 {
	best := int32(-1)
	bestChange := int64(math.MinInt64)
	first := w.rng.IntN(len(w.kinds))
	for offset := range w.kinds {
		kind := (first + offset) % len(w.kinds)
		v := w.entryOf(kind)
		if v < 0 {
			continue
		}
		change := w.gain[v]
		if len(w.kinds) > 1 {
			change -= w.gain[w.pick(w.kinds[kind].members, leastGain, func(u int32) bool { return !w.required[u] })]
		}
		if change > bestChange {
			best = v
			bestChange = change
		}
	}
	return best
}

// entryOf returns the best outsider of a kind that a swap may take in, or -1.
func (w *constrainedWalker) entryOf(kind int) int32 {
	if w.places[kind] == 0 {
		return -1
	}
	v := w.bestNeighbor(kind)
	if v < 0 && w.rules.Links == nil {
		return w.randomOutsider(kind)
	}
	return v
}
