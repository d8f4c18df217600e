package extract

import (
	"cmp"
	"slices"
	"strings"

	"densek/graph"
	"densek/internal/fault"
)

// numbering gives each distinct id a number, in the order first seen.
type numbering[ID comparable] struct {
	numbers map[ID]int32
	ids     []ID
	last    int32 // rows tend to come grouped by their first node
	before  int32
}

func (n *numbering[ID]) number(id ID) int32 {
	if len(n.ids) > 0 && n.ids[n.before] == id {
		n.last, n.before = n.before, n.last
		return n.last
	}
	v, known := n.numbers[id]
	if !known {
		if n.numbers == nil {
			n.numbers = map[ID]int32{}
		}
		v = int32(len(n.ids))
		n.numbers[id], n.ids = v, append(n.ids, id)
	}
	n.last, n.before = v, n.last
	return v
}

// sorted renumbers the ids that are kept, in order. The others get `none`.
func (n *numbering[ID]) sorted(keep func(v int32) bool, compare func(a, b ID) int) (ids []ID, renumber []int32) {
	order := make([]int32, 0, len(n.ids))
	for v := range int32(len(n.ids)) {
		if keep(v) {
			order = append(order, v)
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return compare(n.ids[a], n.ids[b]) })
	ids, renumber = make([]ID, len(order)), slices.Repeat([]int32{none}, len(n.ids))
	for i, v := range order {
		ids[i], renumber[v] = n.ids[v], int32(i)
	}
	return ids, renumber
}

// nodeNumbering looks node ids up in an array where they are dense enough, which is much faster than the map.
type nodeNumbering struct {
	numbering[int64]
	direct []int32 // each id's number plus one
}

func (n *nodeNumbering) number(id int64) int32 {
	if uint64(id) < uint64(len(n.direct)) && n.direct[id] > 0 {
		return n.direct[id] - 1
	}
	v := n.numbering.number(id)
	if 0 <= id && id < int64(1<<20+8*len(n.ids)) {
		n.direct = append(n.direct, make([]int32, max(0, int(id)+1-len(n.direct)))...)
		n.direct[id] = v + 1
	}
	return v
}

// compareNames puts shorter names first, so that numbers sort as numbers.
func compareNames(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b)) }

// edgeSet is a list of edges. Its weights and keys are each either nil or parallel to ends.
type edgeSet struct {
	ends    [][2]int32
	weights []float64
	keys    []int64 // edges with the same ends and key count once, unless the key is noKey
}

const noKey = -1 << 63

// renumber maps the ends, and drops loops and the edges that lose an end.
func (s *edgeSet) renumber(to []int32) {
	kept := 0
	for i, e := range s.ends {
		if e[0] == none || e[1] == none {
			continue
		}
		if u, v := to[e[0]], to[e[1]]; u != none && v != none && u != v {
			s.ends[kept] = [2]int32{min(u, v), max(u, v)}
			if s.weights != nil {
				s.weights[kept] = s.weights[i]
			}
			if s.keys != nil {
				s.keys[kept] = s.keys[i]
			}
			kept++
		}
	}
	s.ends, s.weights, s.keys = s.ends[:kept], s.weights[:min(kept, len(s.weights))], s.keys[:min(kept, len(s.keys))]
}

// countKeysOnce zeroes the weights of repeats. If they differ the largest stays, whatever the order of the rows.
func (s *edgeSet) countKeysOnce() {
	if s.weights == nil {
		return
	}
	order := make([]int32, 0, len(s.keys))
	for i, key := range s.keys {
		if key != noKey {
			order = append(order, int32(i))
		}
	}
	same := func(a, b int32) int {
		if s.keys[a] != s.keys[b] {
			return cmp.Compare(s.keys[a], s.keys[b])
		}
		return slices.Compare(s.ends[a][:], s.ends[b][:])
	}
	slices.SortFunc(order, same)
	for i := 1; i < len(order); i++ {
		if a, b := order[i-1], order[i]; same(a, b) == 0 {
			s.weights[a], s.weights[b] = 0, max(s.weights[a], s.weights[b])
		}
	}
}

func (s *edgeSet) graph(n int) (*graph.Graph, error) {
	s.countKeysOnce()
	g, err := graph.New(n, s.ends, s.weights)
	if err != nil {
		return nil, fault.New(ErrInput, "%w", err)
	}
	return g, nil
}
