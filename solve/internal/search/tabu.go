package search

import "slices"

// longestFreeze exceeds every freeze that tabu sets.
const longestFreeze = 64

// candidate is a set of k vertices with its weight.
type candidate struct {
	set    []int32
	weight int64
}

// tabu swaps the best outsider for the lightest member, even at a loss, and forbids the reverse for a few
// steps. It returns the best set seen, after `patience` steps without a gain or on reaching `enough`.
func (w *walker) tabu(patience int, enough int64) candidate {
	best := candidate{slices.Clone(w.members), w.weight}
	k := len(w.members)
	// No one length of freeze suits all graphs, so each walk draws its own.
	spread := 3 + w.rng.IntN(12)
	stayOut := min(spread*2, (w.g.N()-k)/2+1)
	stayIn := min(spread/2+1, k/3+1)
	for idle := 0; idle < patience && best.weight < enough && !w.stopped(); idle++ {
		w.step++
		i := w.bestOutsider()
		if i < 0 {
			continue
		}
		w.frozen[w.add(i)] = w.step + 1 + int32(w.rng.IntN(stayIn))
		lightest := w.pick(w.members, -1)
		if lightest < 0 {
			lightest = 0
		}
		w.frozen[w.remove(lightest)] = w.step + 2 + int32(w.rng.IntN(stayOut))
		if w.weight > best.weight {
			best, idle = candidate{append(best.set[:0], w.members...), w.weight}, 0
			w.work += int64(k / 8)
		}
	}
	slices.Sort(best.set)
	return best
}
