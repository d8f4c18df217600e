package solve

import (
	"slices"

	"densek/solve/internal/intgraph"
)

// swapper changes a set in place, one member for one outsider, and knows what each such swap would do to its weight.
type swapper struct {
	g           *intgraph.Graph
	set         []int32
	isMember    []bool
	weightToSet []int64
	feasible    func(set []int32) bool // nil if every set is
}

func newSwapper(g *intgraph.Graph, set []int32, feasible func(set []int32) bool) *swapper {
	s := &swapper{g: g, set: set, isMember: g.Mask(set), weightToSet: make([]int64, g.N()), feasible: feasible}
	for _, v := range set {
		s.addEdgesOf(v, +1)
	}
	return s
}

func (s *swapper) addEdgesOf(v int32, sign int64) {
	neighbors, weights := s.g.Arcs(v)
	for i, u := range neighbors {
		s.weightToSet[u] += sign * weights[i]
	}
}

// swap puts an outsider in a member's place.
func (s *swapper) swap(place int, entering int32) {
	leaving := s.set[place]
	s.addEdgesOf(leaving, -1)
	s.addEdgesOf(entering, +1)
	s.isMember[leaving] = false
	s.isMember[entering] = true
	s.set[place] = entering
}

// ties reports whether a swap keeps the weight, and is allowed.
func (s *swapper) ties(place int, entering int32) bool {
	leaving := s.set[place]
	change := s.weightToSet[entering] - s.weightToSet[leaving]
	// The sign is tested first to spare most look-ups of an edge.
	return change >= 0 && change == s.g.Between(leaving, entering) && s.allows(place, entering)
}

// gains reports whether a swap adds weight.
func (s *swapper) gains(place int, entering int32) bool {
	leaving := s.set[place]
	change := s.weightToSet[entering] - s.weightToSet[leaving]
	return change > 0 && change > s.g.Between(leaving, entering)
}

// allows reports whether the set is feasible after a swap.
func (s *swapper) allows(place int, entering int32) bool {
	return s.feasible == nil || s.feasible(s.swapped(place, entering))
}

// swapped returns a copy of the set as a swap would leave it.
func (s *swapper) swapped(place int, entering int32) []int32 {
	set := slices.Clone(s.set)
	set[place] = entering
	return set
}

// pads reports whether a swap takes the last edge from a member that stays.
func (s *swapper) pads(place int, entering int32) bool {
	neighbors, weights := s.g.Arcs(s.set[place])
	for i, u := range neighbors {
		if s.isMember[u] && s.weightToSet[u] == weights[i] && s.g.Between(u, entering) == 0 {
			return true
		}
	}
	return false
}

// lightest returns the least weight that a member has to the others.
func (s *swapper) lightest() int64 {
	least := s.weightToSet[s.set[0]]
	for _, v := range s.set {
		least = min(least, s.weightToSet[v])
	}
	return least
}

// maxContenders keeps a look at every tie cheap where a member has no edge, and so every outsider ties with it.
const maxContenders = 256

// contenders returns outsiders that have as much weight to the set as some member, those of least degree first.
func (s *swapper) contenders() (outsiders []int32) {
	lightest := s.lightest()
	var degrees []int64
	for v, weight := range s.weightToSet {
		if weight >= lightest && !s.isMember[v] {
			outsiders = append(outsiders, int32(v))
			degrees = append(degrees, s.g.Degree(int32(v)))
		}
	}
	byDegree := intgraph.NewHeap(degrees)
	order := make([]int32, min(len(outsiders), maxContenders))
	for i := range order {
		order[i], _ = byDegree.Pop()
	}
	return intgraph.Map(order, outsiders)
}
