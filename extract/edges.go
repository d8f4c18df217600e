package extract

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"densek/graph"
	"densek/internal/fault"
)

// edgeSet is a list of edges. Its weights, flaws and keys are each either nil or parallel to ends.
type edgeSet struct {
	ends [][2]int32
	weightList
	keys []int64 // edges with the same ends and key count once, unless the key is noKey
}

const noKey = math.MinInt64

func (s *edgeSet) add(ends [2]int32, w weight, key int64) {
	s.ends = append(s.ends, ends)
	s.addWeight(w)
	s.keys = append(s.keys, key)
}

// renumber maps the ends. It drops loops, and the edges that lack or lose an end.
func (s *edgeSet) renumber(newNumbers []int32) {
	s.keepIf(func(i int) bool {
		ends := &s.ends[i]
		if ends[0] == none || ends[1] == none {
			return false
		}
		*ends = [2]int32{newNumbers[ends[0]], newNumbers[ends[1]]}
		return ends[0] != none && ends[1] != none && ends[0] != ends[1]
	})
}

// keepIf drops the edges that fail a test, which may read and change the edge i but none before it.
func (s *edgeSet) keepIf(test func(i int) bool) {
	kept := 0
	for i := range s.ends {
		if !test(i) {
			continue
		}
		s.ends[kept] = s.ends[i]
		moveItem(s.weights, i, kept)
		moveItem(s.flaws, i, kept)
		moveItem(s.keys, i, kept)
		kept++
	}
	s.truncate(kept)
}

func (s *edgeSet) truncate(length int) {
	s.ends = s.ends[:length]
	s.weights = truncated(s.weights, length)
	s.flaws = truncated(s.flaws, length)
	s.keys = truncated(s.keys, length)
}

// edgesIn yields the ends of each edge of a graph, the lower first.
func edgesIn(g *graph.Graph) iter.Seq2[int, int] {
	return func(yield func(u, v int) bool) {
		for u := range g.Nodes() {
			for _, v := range g.Neighbors(u) {
				if u < int(v) && !yield(u, int(v)) {
					return
				}
			}
		}
	}
}

func lowerFirst(ends [2]int32) [2]int32 {
	return [2]int32{min(ends[0], ends[1]), max(ends[0], ends[1])}
}

// moveItem leaves a nil list alone.
func moveItem[T any](list []T, from, to int) {
	if list != nil {
		list[to] = list[from]
	}
}

// truncated leaves a nil list nil.
func truncated[T any](list []T, length int) []T {
	if list == nil {
		return nil
	}
	return list[:length]
}

// countKeysOnce zeroes the weights of repeats. If they differ the largest stays, whatever the order of the rows.
func (s *edgeSet) countKeysOnce() {
	order := make([]int32, 0, len(s.keys))
	for i, key := range s.keys {
		if key != noKey {
			order = append(order, int32(i))
		}
	}
	compare := func(a, b int32) int {
		if s.keys[a] != s.keys[b] {
			return cmp.Compare(s.keys[a], s.keys[b])
		}
		first, second := lowerFirst(s.ends[a]), lowerFirst(s.ends[b])
		return slices.Compare(first[:], second[:])
	}
	slices.SortFunc(order, compare)
	for i := 1; i < len(order); i++ {
		previous, current := order[i-1], order[i]
		if compare(previous, current) == 0 {
			s.weights[current] = max(s.weights[previous], s.weights[current])
			s.weights[previous] = 0
		}
	}
}

// graph builds the graph on n vertices from edges that have been renumbered.
func (s *edgeSet) graph(n int) (*graph.Graph, error) {
	if s.weights != nil {
		s.countKeysOnce()
	}
	g, err := graph.New(n, s.ends, s.weights)
	if err != nil {
		return nil, fault.New(ErrInput, "%w", err)
	}
	return g, nil
}
