package search

import "slices"

// maxExtraJoins is the most parts without a required vertex that a start joins by paths, where it could drop them.
// Each walk draws its own number, since a heavy part may or may not be worth the members that its path takes.
const maxExtraJoins = 3

// queueWork is what taking a member from the queue costs, counted in links.
const queueWork = 4

// linkState is what a constrained walker needs to keep its set connected.
type linkState struct {
	inside insideLinks
	seen   marks
	wanted marks
	cuts   marks   // the members found to be cut vertices since forgetCuts
	parent []int32 // in the latest search for a path
	queue  []int32
}

func newLinkState(n int) linkState {
	return linkState{inside: make(insideLinks, n), seen: newMarks(n), wanted: newMarks(n), cuts: newMarks(n), parent: make([]int32, n)}
}

// insideLinks lists each member's links to other members, so that a search of the set does not scan its hubs.
type insideLinks [][]int32

// forget empties a member's list, which spares the upkeep of its neighbours' lists when all are about to leave.
func (links insideLinks) forget(v int32) {
	if links != nil {
		links[v] = links[v][:0]
	}
}

// marks is a set of vertices that is emptied in constant time.
type marks struct {
	markedIn []int64
	epoch    int64
}

func newMarks(n int) marks { return marks{markedIn: make([]int64, n), epoch: 1} }

func (m *marks) reset()           { m.epoch++ }
func (m *marks) add(v int32)      { m.markedIn[v] = m.epoch }
func (m *marks) has(v int32) bool { return m.markedIn[v] == m.epoch }

func (s *linkState) forgetCuts() { s.cuts.reset() }

func (s *linkState) knownCut(v int32) bool { return s.inside != nil && s.cuts.has(v) }

// linksOf returns a vertex's links within the core that the walk keeps to.
func (w *constrainedWalker) linksOf(v int32) []int32 {
	links, _ := w.rules.Links.ArcsBelow(v, int32(w.g.N()))
	w.work += int64(len(links))
	return links
}

func (w *constrainedWalker) link(v int32) {
	for _, u := range w.linksOf(v) {
		if w.member[u] {
			w.inside[v] = append(w.inside[v], u)
			w.inside[u] = append(w.inside[u], v)
		}
	}
}

func (w *constrainedWalker) unlink(v int32) {
	for _, u := range w.inside[v] {
		w.work += int64(len(w.inside[u]))
		w.inside[u] = deleteUnordered(w.inside[u], slices.Index(w.inside[u], v))
	}
	w.inside.forget(v)
}

// isCut reports whether the set falls apart without a member: whether one of its neighbours cannot reach the others.
func (w *constrainedWalker) isCut(v int32) bool {
	neighbors := w.inside[v]
	if len(neighbors) < 2 {
		return false
	}
	w.wanted.reset()
	for _, u := range neighbors {
		w.wanted.add(u)
	}
	w.seen.reset()
	w.seen.add(v)
	unreached := len(neighbors)
	w.searchSet(neighbors[0], func(u int32) (goOn bool) {
		if w.wanted.has(u) {
			unreached--
		}
		return unreached > 0
	})
	if unreached > 0 {
		w.cuts.add(v)
	}
	return unreached > 0
}

// searchSet visits the members that root reaches without passing one that is seen, and marks them as seen.
func (w *constrainedWalker) searchSet(root int32, visit func(v int32) (goOn bool)) {
	w.seen.add(root)
	w.queue = append(w.queue[:0], root)
	visit(root)
	for i := 0; i < len(w.queue); i++ {
		neighbors := w.inside[w.queue[i]]
		w.work += scanWork * int64(len(neighbors)+queueWork)
		for _, u := range neighbors {
			if w.seen.has(u) {
				continue
			}
			w.seen.add(u)
			w.queue = append(w.queue, u)
			if !visit(u) {
				return
			}
		}
	}
}

// partOf returns the members that are connected to one, and leaves just those seen.
func (w *constrainedWalker) partOf(root int32) []int32 {
	w.seen.reset()
	w.searchSet(root, func(int32) bool { return true })
	return slices.Clone(w.queue)
}

// connect joins the required vertices and maybe some other parts by shortest paths, and drops the remaining parts.
func (w *constrainedWalker) connect() (connected bool) {
	root := w.anchor()
	extraJoins := w.rng.IntN(maxExtraJoins + 1)
	for !w.stopped() {
		part := w.partOf(root)
		isApart := func(v int32) bool { return !w.seen.has(v) }
		apart := slices.DeleteFunc(w.members(), w.seen.has)
		var path []int32
		switch {
		case slices.ContainsFunc(w.rules.Required, isApart):
			path = w.pathFrom(part, w.k, func(v int32) bool { return w.required[v] })
			if path == nil {
				return false
			}
		case len(apart) > 0 && extraJoins > 0:
			extraJoins--
			path = w.pathFrom(part, w.k, func(v int32) bool { return w.member[v] })
		default:
			for _, v := range apart {
				w.remove(v)
			}
			return true
		}
		w.include(path)
	}
	return false
}

// anchor chooses the member whose part is kept in any case.
func (w *constrainedWalker) anchor() int32 {
	candidates := w.rules.Required
	if len(candidates) == 0 {
		candidates = w.members()
	}
	return candidates[w.rng.IntN(len(candidates))]
}

// pathFrom returns a shortest path of at most so many steps from a set to a goal outside it, or nil. The path leaves
// out its end in the set. Which of several it is depends on a shuffle of the set.
func (w *constrainedWalker) pathFrom(set []int32, steps int, isGoal func(v int32) bool) []int32 {
	const none = -1
	w.seen.reset()
	for _, v := range set {
		w.seen.add(v)
		w.parent[v] = none
	}
	w.queue = append(w.queue[:0], set...)
	w.rng.Shuffle(len(set), func(i, j int) { w.queue[i], w.queue[j] = w.queue[j], w.queue[i] })
	for from := 0; from < len(w.queue) && steps > 0; steps-- {
		level := w.queue[from:]
		from = len(w.queue)
		for _, v := range level {
			for _, u := range w.linksOf(v) {
				w.work += scanWork
				if w.seen.has(u) {
					continue
				}
				w.seen.add(u)
				w.parent[u] = v
				w.queue = append(w.queue, u)
				if !isGoal(u) {
					continue
				}
				var path []int32
				for ; w.parent[u] != none; u = w.parent[u] {
					path = append(path, u)
				}
				return path
			}
		}
	}
	return nil
}
