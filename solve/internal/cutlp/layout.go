package cutlp

import (
	"math/bits"
	"runtime"
	"slices"

	"densek/internal/parallel"
	"densek/solve/internal/intgraph"
)

const (
	// There are 2^maxBlockBits blocks at most, which gives work to half as many threads or more, and lets the levels of a
	// bucket fit the cache. Blocks of under 2^minBlockSizeBits vertices would not repay a thread.
	maxBlockBits     = 5
	minBlockSizeBits = 9
	// prefetchBatch is more reads than a processor keeps in flight, and few enough to stay in its nearest cache.
	prefetchBatch = 64
	// lanes is how many stretches of a bucket take turns in it. An edge often waits for the one before it in its own.
	lanes = 4
)

// newSplit halves the edges among the first n vertices of g.
func newSplit(g *intgraph.Peeled, n, threads int) *split {
	placeBits := bits.Len(uint(n - 1))
	sizeBits := max(minBlockSizeBits, placeBits-maxBlockBits)
	s := &split{
		threads: threads, scale: max(1, min(maxLoadScale, intgraph.MaxTotal/(g.Total()+1))),
		buckets: make([][][]edge, 1<<max(0, placeBits-sizeBits)), level: make([]float64, n),
	}
	prefix := g.Prefix(n)
	sizes := s.layOut(prefix, sizeBits)
	parallel.For(threads, len(s.buckets), func(_, block int) { s.fill(prefix, block, sizeBits, sizes[block]) })
	s.levelBefore = slices.Clone(s.level)
	return s
}

// layOut gives the vertices their places, and returns the size of each bucket.
func (s *split) layOut(g *intgraph.Graph, sizeBits int) (sizes [][]int) {
	const none = -1
	places := slices.Repeat([]int32{none}, g.N())
	vertices := make([]int32, 0, g.N())
	reach := func(v int32) int32 {
		if places[v] == none {
			places[v] = int32(len(vertices))
			vertices = append(vertices, v)
		}
		return places[v]
	}
	for range s.buckets {
		sizes = append(sizes, make([]int, len(s.buckets)))
	}
	root := int32(0)
	for place := range int32(g.N()) {
		for ; int(place) == len(vertices); root++ {
			reach(root)
		}
		if place%prefetchBatch == 0 {
			prefetch(g, vertices[place:], places)
		}
		own := sizes[place>>sizeBits]
		for _, u := range g.Neighbors(vertices[place]) {
			if other := reach(u); other < place {
				own[other>>sizeBits]++
			}
		}
	}
	s.vertices, s.places = vertices, places
	return sizes
}

// fill makes a block's buckets and levels.
func (s *split) fill(g *intgraph.Graph, block, sizeBits int, sizes []int) {
	buckets := make([][]edge, len(sizes))
	for i, size := range sizes {
		buckets[i] = make([]edge, size)
	}
	filled := make([]int, len(sizes))
	for place := block << sizeBits; place < min((block+1)<<sizeBits, g.N()); place++ {
		if place%prefetchBatch == 0 {
			prefetch(g, s.vertices[place:], s.places)
		}
		neighbors, weights := g.Arcs(s.vertices[place])
		for i, u := range neighbors {
			if other := s.places[u]; int(other) < place {
				step := min(maxStep, stepFactor/float32(len(g.Neighbors(u))+len(neighbors)))
				e := edge{u: other, v: int32(place), weight: weights[i], limit: float32(weights[i]), step: step}
				j := other >> sizeBits
				buckets[j][inTurns(filled[j], sizes[j])] = e
				filled[j]++
			}
		}
		s.level[place] = float64(intgraph.Sum(weights))
	}
	s.buckets[block] = buckets
}

// inTurns returns where the i-th of so many edges goes, when the lanes take turns.
func inTurns(i, edges int) int {
	length := edges/lanes + 1
	lane, turn := i/length, i%length
	return turn*(edges/length) + min(turn, edges%length) + lane
}

// prefetch reads the lists of the next few vertices, and then their neighbours' places. These reads miss the cache
// together, where those of a loop with more branches would wait for each other.
func prefetch(g *intgraph.Graph, next, places []int32) {
	next = next[:min(len(next), prefetchBatch)]
	sum := int64(0)
	for _, v := range next {
		if neighbors, weights := g.Arcs(v); len(neighbors) > 0 {
			sum += int64(neighbors[0]) + weights[0]
		}
	}
	for _, v := range next {
		for _, u := range g.Neighbors(v) {
			sum += int64(places[u])
		}
	}
	runtime.KeepAlive(sum)
}
