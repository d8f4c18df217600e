package extract

import (
	"cmp"
	"iter"
	"slices"

	"densek/internal/recipe"
)

// A holder is a node that could be a member. It holds things: neighbours, values of its properties, or a part in a
// burst of actions. A thing belongs to a site, which is the neighbour, the value or the actions' target. Two holders
// are paired once for each site at which they meet.

// holding is a holder's part in a site. Where time does not matter, all have the same.
type holding struct {
	holder int32
	millis int64
}

// holdings is who holds what, once the cap has been applied. Holders are numbered in the order of their ids. A site
// goes by its node's id, or by its value's number.
type holdings struct {
	timed  bool
	cap    int
	window int64 // holdings meet if they are at most so many milliseconds apart

	// These list the holdings that meet another, by site, in the order of time and then of holder. Sites without any are
	// not kept.
	sites   []int64
	ends    []int32 // of each site's holdings
	holders []int32
	millis  []int64 // nil where time does not matter

	alone  []int32 // by holder: how many things it holds by itself
	capped []cappedSite
}

// cappedSite is one that the cap left out.
type cappedSite struct {
	site    int64
	holders []int32 // each once, in order
	count   int     // what the cap counts
}

func newHoldings(sharing *recipe.Sharing, holders int) *holdings {
	const millisPerSecond = 1000
	// Beyond this, all times that Neo4j can read from a number or a text are close, and the product would overflow.
	const maxSeconds = 1 << 52
	return &holdings{
		timed: sharing.IsTimed(), cap: sharing.Cap, window: min(int64(sharing.Seconds), maxSeconds) * millisPerSecond,
		alone: make([]int32, holders),
	}
}

// add takes all the holdings of a site, and reorders them.
func (h *holdings) add(site int64, all []holding) {
	slices.SortFunc(all, func(a, b holding) int {
		return cmp.Or(cmp.Compare(a.millis, b.millis), cmp.Compare(a.holder, b.holder))
	})
	if !h.timed {
		all = slices.Compact(all)
	}
	meeting := 0
	for i := range all {
		if h.meetsAnother(all, i) {
			meeting++
		}
	}
	if meeting > h.cap {
		h.capped = append(h.capped, h.cappedSite(site, all))
		return
	}
	for i, held := range all {
		if !h.meetsAnother(all, i) {
			h.alone[held.holder]++
			continue
		}
		h.holders = append(h.holders, held.holder)
		if h.timed {
			h.millis = append(h.millis, held.millis)
		}
	}
	if meeting > 0 {
		h.sites = append(h.sites, site)
		h.ends = append(h.ends, int32(len(h.holders)))
	}
}

// meetsAnother reports whether a holding is close to another holder's just before or after it. No pair is lost by
// that test, since both of a pair's two closest holdings pass it.
func (h *holdings) meetsAnother(sorted []holding, i int) bool {
	return (i > 0 && h.meet(sorted[i-1], sorted[i])) || (i+1 < len(sorted) && h.meet(sorted[i], sorted[i+1]))
}

// meet takes two holdings of one site, the earlier first.
func (h *holdings) meet(a, b holding) bool {
	return a.holder != b.holder && b.millis-a.millis <= h.window
}

func (h *holdings) holdingAt(i int) holding {
	if h.millis == nil {
		return holding{holder: h.holders[i]}
	}
	return holding{holder: h.holders[i], millis: h.millis[i]}
}

func (h *holdings) cappedSite(site int64, sorted []holding) cappedSite {
	var holders []int32
	for i, held := range sorted {
		if h.meetsAnother(sorted, i) {
			holders = append(holders, held.holder)
		}
	}
	count := len(holders)
	slices.Sort(holders)
	return cappedSite{site: site, holders: slices.Compact(holders), count: count}
}

// span gives the holdings of the i-th site that was kept.
func (h *holdings) span(i int) indexSpan {
	if i == 0 {
		return indexSpan{end: int(h.ends[0])}
	}
	return indexSpan{first: int(h.ends[i-1]), end: int(h.ends[i])}
}

// areClose takes the places of two holdings of one site, the earlier first.
func (h *holdings) areClose(i, j int) bool {
	return h.holdingAt(j).millis-h.holdingAt(i).millis <= h.window
}

// meetings yields the holders of each two holdings of a site that meet.
func (h *holdings) meetings(site indexSpan) iter.Seq2[int32, int32] {
	return func(yield func(a, b int32) bool) {
		for i := site.first; i < site.end; i++ {
			for j := i + 1; j < site.end && h.areClose(i, j); j++ {
				if h.holders[i] != h.holders[j] && !yield(h.holders[i], h.holders[j]) {
					return
				}
			}
		}
	}
}

// pairs yields each two holders once for each site at which they meet.
func (h *holdings) pairs(yield func(a, b int32) bool) {
	for i := range h.sites {
		var seen map[[2]int32]bool // where two can meet twice
		if h.timed {
			seen = map[[2]int32]bool{}
		}
		for a, b := range h.meetings(h.span(i)) {
			if seen != nil {
				pair := lowerFirst([2]int32{a, b})
				if seen[pair] {
					continue
				}
				seen[pair] = true
			}
			if !yield(a, b) {
				return
			}
		}
	}
}

// things yields the holders of each thing that has several. In a burst, a holder can come more than once.
func (h *holdings) things(yield func(holders []int32) bool) {
	for i := range h.sites {
		site := h.span(i)
		first := site.first
		for end := first + 1; end <= site.end; end++ {
			if end < site.end && h.areClose(end-1, end) {
				continue
			}
			if !yield(h.holders[first:end]) {
				return
			}
			first = end
		}
	}
}
