package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"densek/solve/internal/intgraph"
	"densek/solve/internal/rules"
)

// constrainedWalker is a [walker] that keeps to rules: it never removes a required vertex, swaps only within a kind, and
// does not cut a set that must be connected. It is a type of its own because the free walker's inner loop, in which
// most solves spend their time, has no room for kinds.
//
// Invariant: no outsider off its kind's shortlist has a gain above that list's threshold.
type constrainedWalker struct {
	g        *intgraph.Graph
	rules    *rules.Rules
	k        int
	required []bool
	places   []int // by kind, beside the required vertices

	kinds  []kindState
	member []bool
	listed []bool
	gain   []int64
	weight int64   // among the members
	gains  []int64 // scratch for a trim
	linkState

	step      int64
	tabuUntil []int64

	rng       *rand.Rand
	work      int64
	maxWork   int64
	cancelled func() bool
}

// kindState is one kind's part of a walker.
type kindState struct {
	members   []int32
	shortlist []int32 // may hold members too, until the next trim
	threshold int64
}

func newConstrainedWalker(r *rules.Rules) *constrainedWalker {
	n := len(r.Kind)
	w := &constrainedWalker{
		rules: r, places: r.Places(), kinds: make([]kindState, len(r.Sizes)),
		required: make([]bool, n), member: make([]bool, n), listed: make([]bool, n),
		gain: make([]int64, n), tabuUntil: make([]int64, n),
	}
	for _, v := range r.Required {
		w.required[v] = true
	}
	if r.Links != nil {
		w.linkState = newLinkState(n)
	}
	return w
}

func (w *constrainedWalker) stopped() bool { return w.work > w.maxWork || w.cancelled() }

func (w *constrainedWalker) tabu(v int32) bool { return w.tabuUntil[v] > w.step }

func (w *constrainedWalker) members() (set []int32) {
	for _, kind := range w.kinds {
		set = append(set, kind.members...)
	}
	w.work += int64(len(set) / copiesPerWork)
	return set
}

// include adds the vertices that the graph has and the set lacks.
func (w *constrainedWalker) include(vertices []int32) {
	for _, v := range vertices {
		if int(v) < w.g.N() && !w.member[v] {
			w.add(v)
		}
	}
}

func (w *constrainedWalker) add(v int32) {
	kind := &w.kinds[w.rules.Kind[v]]
	kind.members = append(kind.members, v)
	w.member[v] = true
	w.weight += w.gain[v]
	neighbors, weights := w.g.Arcs(v)
	for i, u := range neighbors {
		w.gain[u] += weights[i]
		if !w.listed[u] && w.gain[u] > w.kinds[w.rules.Kind[u]].threshold {
			w.list(u)
		}
	}
	w.work += 2*int64(len(neighbors)) + moveWork
	if w.rules.Links != nil {
		w.link(v)
	}
}

func (w *constrainedWalker) remove(v int32) {
	kind := &w.kinds[w.rules.Kind[v]]
	kind.members = deleteUnordered(kind.members, slices.Index(kind.members, v))
	w.member[v] = false
	w.weight -= w.gain[v]
	neighbors, weights := w.g.Arcs(v)
	for i, u := range neighbors {
		w.gain[u] -= weights[i]
	}
	w.work += int64(len(neighbors)) + moveWork
	w.list(v)
	if w.rules.Links != nil {
		w.unlink(v)
	}
}

// clear empties the set, and leaves no trace that could affect the next walk.
func (w *constrainedWalker) clear() {
	for i := range w.kinds {
		kind := &w.kinds[i]
		for _, v := range kind.members {
			w.inside.forget(v)
		}
		for len(kind.members) > 0 {
			w.remove(kind.members[0])
		}
		for _, v := range kind.shortlist {
			w.listed[v] = false
		}
		kind.shortlist = kind.shortlist[:0]
		kind.threshold = 0
	}
	w.step += tenureLimit
}

// list puts an outsider on its shortlist, unless it is there.
func (w *constrainedWalker) list(v int32) {
	if w.listed[v] || w.member[v] {
		return
	}
	kind := &w.kinds[w.rules.Kind[v]]
	kind.shortlist = append(kind.shortlist, v)
	w.listed[v] = true
}

// bestNeighbor returns the outsider of a kind that may move and has the most gain, or -1 if none has any.
func (w *constrainedWalker) bestNeighbor(kind int) int32 {
	state := &w.kinds[kind]
	if len(state.shortlist) > trimAtWidths*shortlistWidth(w.k) {
		w.trim(state)
	}
	mayEnter := func(v int32) bool { return w.gain[v] > 0 && !w.member[v] && !w.tabu(v) }
	best := w.pick(state.shortlist, mostGain, mayEnter)
	if state.threshold > 0 && (best < 0 || w.gain[best] < state.threshold) {
		w.refill(kind)
		best = w.pick(state.shortlist, mostGain, mayEnter)
	}
	return best
}

// randomOutsider draws an outsider of a kind that may move, or returns -1.
func (w *constrainedWalker) randomOutsider(kind int) int32 {
	n := w.g.N()
	first := skewedLow(w.rng, n)
	for offset := range n {
		v := int32((first + offset) % n)
		if int(w.rules.Kind[v]) == kind && !w.member[v] && !w.tabu(v) {
			return v
		}
		w.work += scanWork
	}
	return -1
}

// refill lists every outsider of a kind that has any gain, and trims.
func (w *constrainedWalker) refill(kind int) {
	state := &w.kinds[kind]
	state.threshold = 0
	for v, gain := range w.gain[:w.g.N()] {
		if gain > 0 && int(w.rules.Kind[v]) == kind {
			w.list(int32(v))
		}
	}
	w.work += scanWork * int64(w.g.N())
	w.trim(state)
}

// trim cuts a shortlist to its width. Ties for the last place are taken in turn from a random one.
func (w *constrainedWalker) trim(state *kindState) {
	w.work += trimWork * int64(len(state.shortlist))
	w.unlist(state, func(v int32) bool { return w.member[v] || w.gain[v] == 0 })
	width := shortlistWidth(w.k)
	if len(state.shortlist) <= width {
		return
	}
	w.gains = w.gains[:0]
	for _, v := range state.shortlist {
		w.gains = append(w.gains, w.gain[v])
	}
	lastGain := intgraph.NthLargest(w.gains, width-1)
	places := countOf(w.gains[:width], lastGain)
	tied := countOf(w.gains, lastGain)
	turn := w.rng.IntN(tied)
	w.unlist(state, func(v int32) bool {
		if w.gain[v] != lastGain {
			return w.gain[v] < lastGain
		}
		turn++
		return turn%tied >= places
	})
	state.threshold = max(state.threshold, lastGain)
}

func (w *constrainedWalker) unlist(state *kindState, unwanted func(v int32) bool) {
	kept := state.shortlist[:0]
	for _, v := range state.shortlist {
		if unwanted(v) {
			w.listed[v] = false
		} else {
			kept = append(kept, v)
		}
	}
	state.shortlist = kept
}

func countOf(values []int64, wanted int64) (count int) {
	for _, value := range values {
		if value == wanted {
			count++
		}
	}
	return count
}

// pick returns the allowed vertex of a list with the largest sign·gain, or -1. It breaks ties at random.
func (w *constrainedWalker) pick(list []int32, sign int64, allowed func(v int32) bool) int32 {
	if len(list) == 0 {
		return -1
	}
	best := int32(-1)
	bestScore := int64(math.MinInt64)
	first := w.rng.IntN(len(list))
	for _, part := range [2][]int32{list[first:], list[:first]} {
		for _, v := range part {
			if score := sign * w.gain[v]; score > bestScore && allowed(v) {
				best = v
				bestScore = score
			}
		}
	}
	w.work += scanWork * int64(len(list))
	return best
}
