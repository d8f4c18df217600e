package htmlreport

import (
	"cmp"
	"maps"
	"slices"

	"densek/cmd/densek/internal/report"
	"densek/graph"
	"densek/internal/parts"
)

// subgraph is a group with the edges among its members, who are numbered in their order.
type subgraph struct {
	members    []report.Member
	neighbours [][]int32
	edges      int
	hasJoined  map[string]bool // by id
}

func newSubgraph(whole *graph.Graph, vertices []int, members []report.Member, hasJoined map[string]bool) subgraph {
	numbers := make(map[int32]int32, len(vertices))
	for i, v := range vertices {
		numbers[int32(v)] = int32(i)
	}
	s := subgraph{members: members, neighbours: make([][]int32, len(vertices)), hasJoined: hasJoined}
	ends := 0
	for i, v := range vertices {
		for _, neighbour := range whole.Neighbors(v) {
			if j, isMember := numbers[neighbour]; isMember {
				s.neighbours[i] = append(s.neighbours[i], j)
				ends++
			}
		}
	}
	s.edges = ends / 2
	return s
}

// sorted returns the members part by part, and within each connected part the best connected first.
func (s subgraph) sorted() []int {
	members := make([]int32, len(s.members))
	for i := range members {
		members[i] = int32(i)
	}
	var order []int
	for _, part := range parts.Split(func(i int32) []int32 { return s.neighbours[i] }, members, make([]bool, len(members))) {
		slices.SortFunc(part, func(a, b int32) int {
			return cmp.Or(cmp.Compare(len(s.neighbours[b]), len(s.neighbours[a])), cmp.Compare(a, b))
		})
		for _, i := range part {
			order = append(order, int(i))
		}
	}
	return order
}

// sides splits the sorted members by a label that exactly one end of every edge has, if there is one.
func (s subgraph) sides() (larger, smaller []int, twoSided bool) {
	first := slices.IndexFunc(s.neighbours, func(neighbours []int32) bool { return len(neighbours) > 0 })
	if first < 0 {
		return nil, nil, false
	}
	// Such a label is on an end of any one edge.
	for _, label := range slices.Concat(s.members[first].Labels, s.members[s.neighbours[first][0]].Labels) {
		holds := make([]bool, len(s.members))
		for i, member := range s.members {
			holds[i] = slices.Contains(member.Labels, label)
		}
		if !s.everyEdgeCrosses(holds) {
			continue
		}
		order := s.sorted()
		holders := slices.DeleteFunc(slices.Clone(order), func(i int) bool { return !holds[i] })
		others := slices.DeleteFunc(order, func(i int) bool { return holds[i] })
		if len(holders) < len(others) {
			return others, holders, true
		}
		return holders, others, true
	}
	return nil, nil, false
}

func (s subgraph) everyEdgeCrosses(side []bool) bool {
	for i, neighbours := range s.neighbours {
		if slices.ContainsFunc(neighbours, func(j int32) bool { return side[j] == side[i] }) {
			return false
		}
	}
	return true
}

// sideLabel returns a label that all of one side have and none of the other, or "".
func (s subgraph) sideLabel(side, other []int) string {
	holders := map[string]int{}
	for _, i := range side {
		for _, label := range s.members[i].Labels {
			holders[label]++
		}
	}
	for _, i := range other {
		for _, label := range s.members[i].Labels {
			delete(holders, label)
		}
	}
	for _, label := range slices.Sorted(maps.Keys(holders)) {
		if holders[label] == len(side) {
			return label
		}
	}
	return ""
}
