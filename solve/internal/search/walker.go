package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"densek/solve/internal/intgraph"
)

// walker holds a set of vertices and adds or removes one at a time, at the cost of its degree.
//
// The gain of a vertex is its weight into the set. To find the best outsider without a look at them all, the
// walker keeps a shortlist. Invariant: no outsider off the shortlist has a gain above bar.
type walker struct {
	g         *intgraph.Graph
	key       []int64 // the gain, less `parked` for members and the shortlist
	frozen    []int32 // the step before which a vertex may not move
	members   []int32
	shortlist []int32
	bar       int64
	width     int // the shortlist's length after a trim
	weight    int64
	step      int32

	rng     *rand.Rand
	work    int64       // array entries touched
	stopped func() bool // the task is over its limit, or no longer wanted
	scratch []int64
}

// parked lets one comparison of a key with bar say both that a vertex is off the lists and that it belongs on.
const parked = 1 << 62

func newWalker(n int) *walker { return &walker{key: make([]int64, n), frozen: make([]int32, n)} }

func (w *walker) gain(listed int32) int64 { return w.key[listed] + parked }

func (w *walker) list(v int32) {
	w.key[v] -= parked
	w.shortlist = append(w.shortlist, v)
}

// include adds the vertices that the graph has and the set lacks.
func (w *walker) include(vertices []int32) {
	w.dropShortlist()
	w.bar = math.MaxInt64
	for _, v := range vertices {
		if int(v) < w.g.N() && w.key[v] >= 0 {
			w.list(v)
			w.add(0)
		}
	}
}

// add moves shortlist[i] into the set.
func (w *walker) add(i int) int32 {
	v := take(&w.shortlist, i)
	w.members = append(w.members, v)
	w.weight += w.gain(v)
	neighbors, weights := w.g.Arcs(v)
	key, bar := w.key, w.bar
	weights = weights[:len(neighbors)]
	for j, u := range neighbors {
		gain := key[u] + weights[j]
		key[u] = gain
		if gain > bar {
			w.list(u)
		}
	}
	w.work += int64(len(neighbors)) + moveWork
	return v
}

// remove moves members[i] to the shortlist.
func (w *walker) remove(i int) int32 {
	v := take(&w.members, i)
	w.shortlist = append(w.shortlist, v)
	w.weight -= w.gain(v)
	neighbors, weights := w.g.Arcs(v)
	key := w.key
	weights = weights[:len(neighbors)]
	for j, u := range neighbors {
		key[u] -= weights[j]
	}
	w.work += int64(len(neighbors)) + moveWork
	return v
}

// moveWork is the fixed cost of a move, in array entries.
const moveWork = 60

func take(list *[]int32, i int) int32 {
	s := *list
	v := s[i]
	s[i] = s[len(s)-1]
	*list = s[:len(s)-1]
	return v
}

// clear empties the set, and leaves no trace that could affect the next task.
func (w *walker) clear() {
	for len(w.members) > 0 {
		w.remove(len(w.members) - 1)
	}
	w.dropShortlist()
	if w.step += longestFreeze; w.step > math.MaxInt32/2 {
		clear(w.frozen)
		w.step = 0
	}
}

func (w *walker) dropShortlist() {
	for _, v := range w.shortlist {
		w.key[v] += parked
	}
	w.shortlist = w.shortlist[:0]
}

// pick returns the index of a vertex that may move and has the largest sign·gain, or -1. It starts at a random
// place, which breaks ties at random.
func (w *walker) pick(list []int32, sign int64) int {
	if len(list) == 0 {
		return -1
	}
	best, most := -1, int64(math.MinInt64)
	from := w.rng.IntN(len(list))
	key := w.key
	for _, part := range [2][2]int{{from, len(list)}, {0, from}} {
		for i, v := range list[part[0]:part[1]] {
			if score := sign * key[v]; score > most && w.frozen[v] <= w.step {
				best, most = part[0]+i, score
			}
		}
	}
	w.work += 2 * int64(len(list))
	return best
}

// bestOutsider returns the shortlist index of an outsider that may move and has the most gain, or -1.
func (w *walker) bestOutsider() int {
	if len(w.shortlist) > 2*w.width {
		w.trim()
	}
	i := w.pick(w.shortlist, 1)
	if w.bar > 0 && (i < 0 || w.gain(w.shortlist[i]) < w.bar) {
		w.refill()
		i = w.pick(w.shortlist, 1)
	}
	if i < 0 || w.gain(w.shortlist[i]) == 0 {
		// Nothing is adjacent, so a new part begins somewhere else.
		from := int(lateVertex(w.rng, w.g.N()))
		for offset := range w.g.N() {
			if v := int32((from + offset) % w.g.N()); w.key[v] >= 0 && w.frozen[v] <= w.step {
				w.list(v)
				return len(w.shortlist) - 1
			}
			w.work++
		}
	}
	return i
}

// refill lists every outsider with any gain, and trims.
func (w *walker) refill() {
	w.bar = 0
	around := 0
	for _, v := range w.members {
		around += len(w.g.Neighbors(v))
	}
	if around > w.g.N() {
		for v, key := range w.key[:w.g.N()] {
			if key > 0 {
				w.list(int32(v))
			}
		}
	} else {
		for _, v := range w.members {
			for _, u := range w.g.Neighbors(v) {
				if w.key[u] > 0 {
					w.list(u)
				}
			}
		}
	}
	w.work += 2 * int64(min(around, w.g.N())+len(w.members))
	if len(w.shortlist) > w.width {
		w.trim()
	}
}

// trim cuts the shortlist to its best, with a random share of those that tie for last place.
func (w *walker) trim() {
	gains := w.scratch[:0]
	for _, v := range w.shortlist {
		gains = append(gains, w.gain(v))
	}
	cut := intgraph.NthLargest(gains, w.width-1)
	places, tied := 0, 0
	for i, gain := range gains {
		if gain == cut {
			tied++
			if i < w.width {
				places++
			}
		}
	}
	w.shortlist = slices.DeleteFunc(w.shortlist, func(v int32) bool {
		keep := w.gain(v) > cut
		if w.gain(v) == cut {
			if keep = places > 0 && w.rng.IntN(tied) < places; keep {
				places--
			}
			tied--
		}
		if !keep {
			w.key[v] += parked
		}
		return !keep
	})
	w.bar, w.scratch = max(w.bar, cut), gains
	w.work += 16 * int64(len(gains))
}

// resize removes lightest members or adds best outsiders until the set has the given size.
func (w *walker) resize(size int) (reached bool) {
	for len(w.members) != size && !w.stopped() {
		if len(w.members) > size {
			w.remove(w.pick(w.members, -1))
		} else {
			w.add(w.bestOutsider())
		}
	}
	return len(w.members) == size
}

// lateVertex draws a vertex, favouring those that peeling removes late.
func lateVertex(rng *rand.Rand, n int) int32 {
	share := rng.Float64()
	return int32(share * share * float64(n))
}
