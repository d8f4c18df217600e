package generate

import (
	"math/rand/v2"
	"slices"

	"densek/graph"
)

// holdingStream continues the streams of shuffle.go.
const holdingStream = 32

// Holdings say which of some holders have which things.
type Holdings struct {
	Holders int
	// Things has the holders of each thing.
	Things [][]int32
	rng    *rand.Rand
}

// NewHoldings starts without any things.
func NewHoldings(holders int, seed uint64) *Holdings {
	return &Holdings{Holders: holders, rng: rand.New(rand.NewPCG(seed, holdingStream))}
}

// Draw returns so many different holders at random, in increasing order.
func (h *Holdings) Draw(count int) (holders []int32) {
	for len(holders) < count {
		if v := h.rng.Int32N(int32(h.Holders)); !slices.Contains(holders, v) {
			holders = append(holders, v)
		}
	}
	slices.Sort(holders)
	return holders
}

// Share gives the holders so many new things, each to all of them.
func (h *Holdings) Share(holders []int32, things int) {
	for range things {
		h.Things = append(h.Things, holders)
	}
}

// Scatter adds things, and gives each holder a few of them at random.
func (h *Holdings) Scatter(things, each int) {
	added := make([][]int32, things)
	for v := range int32(h.Holders) {
		for range each {
			thing := &added[h.rng.IntN(things)]
			if !slices.Contains(*thing, v) {
				*thing = append(*thing, v)
			}
		}
	}
	h.Things = append(h.Things, added...)
}

// Graphs returns the pairs of holders, weighted by the things that they share, and the two-sided graph of the holders
// and then the things. A thing with one holder has no edge there.
func (h *Holdings) Graphs() (pairs, twoSided *graph.Graph, err error) {
	var paired, held [][2]int32
	for thing, holders := range h.Things {
		if len(holders) < 2 {
			continue
		}
		for i, v := range holders {
			held = append(held, [2]int32{v, int32(h.Holders + thing)})
			for _, u := range holders[:i] {
				paired = append(paired, [2]int32{u, v})
			}
		}
	}
	pairs, err = graph.New(h.Holders, paired, slices.Repeat([]float64{1}, len(paired)))
	if err != nil {
		return nil, nil, err
	}
	twoSided, err = graph.New(h.Holders+len(h.Things), held, nil)
	return pairs, twoSided, err
}
