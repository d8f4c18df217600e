package htmlreport

import (
	"cmp"
	"maps"
	"slices"

	"densek/cmd/densek/internal/report"
	"densek/extract"
	"densek/graph"
	"densek/internal/makeup"
	"densek/internal/parts"
)

// subgraph is what a picture shows of a group: its members in their order, then any things that they share, and the
// edges among all those.
type subgraph struct {
	nodes      []node
	members    int
	neighbours [][]int32
	edges      int
	links      map[[2]int][]link // by an edge's ends, the lower first

	labels, types styles // set by paint
}

type node struct {
	caption string
	labels  []string
	kind    string // what its glyph stands for, such as :Account
	joined  bool
}

// link is the relationships of one type, or the events of one label, on an edge.
type link struct {
	name    string // such as :PAID, or "" if that is not known
	isEvent bool
	// forward is from the lower end to the higher.
	forward, backward bool
}

// lineName is "" for events, whose glyph says what they are.
func (l link) lineName() string {
	if l.isEvent {
		return ""
	}
	return l.name
}

// newSubgraph joins the members to what they share, if their pairs were derived from that, and else to each other.
func newSubgraph(whole *graph.Graph, vertices []int, c report.Community, hasJoined map[string]bool) subgraph {
	evidence := cmp.Or(c.Evidence, c.Drawn, &report.Evidence{})
	s := subgraph{members: len(c.Members), neighbours: make([][]int32, len(c.Members)+len(evidence.Shared))}
	for _, member := range c.Members {
		s.nodes = append(s.nodes, node{caption: member.Caption, labels: member.Labels, joined: hasJoined[member.ID]})
	}
	if len(evidence.Shared) > 0 {
		s.addShared(evidence.Shared)
	} else {
		s.addEdges(whole, vertices)
	}
	s.addLinks(evidence.Links)
	return s
}

func (s *subgraph) join(i, j int) {
	s.neighbours[i] = append(s.neighbours[i], int32(j))
	s.neighbours[j] = append(s.neighbours[j], int32(i))
	s.edges++
}

func (s *subgraph) addEdges(whole *graph.Graph, vertices []int) {
	numbers := make(map[int32]int, len(vertices))
	for i, v := range vertices {
		numbers[int32(v)] = i
	}
	for i, v := range vertices {
		for _, neighbour := range whole.Neighbors(v) {
			if j, isMember := numbers[neighbour]; isMember && i < j {
				s.join(i, j)
			}
		}
	}
}

func (s *subgraph) addShared(things []report.Shared) {
	for _, thing := range things {
		for _, place := range thing.Places {
			s.join(place, len(s.nodes))
		}
		s.nodes = append(s.nodes, node{caption: thing.Caption, labels: thing.Labels, kind: thing.Property})
	}
}

// addLinks merges the two directions of a type, and gives an edge of which nothing is known a link without a name.
func (s *subgraph) addLinks(links []extract.Link) {
	s.links = make(map[[2]int][]link, s.edges)
	for _, given := range links {
		pair := [2]int{min(given.From, given.To), max(given.From, given.To)}
		name := ":" + given.Type
		i := slices.IndexFunc(s.links[pair], func(l link) bool { return l.name == name })
		if i < 0 {
			i = len(s.links[pair])
			s.links[pair] = append(s.links[pair], link{name: name, isEvent: given.Event})
		}
		l := &s.links[pair][i]
		l.forward = l.forward || (!given.Undirected && given.From < given.To)
		l.backward = l.backward || (!given.Undirected && given.From > given.To)
	}
	for _, pair := range s.pairs() {
		if s.links[pair] == nil {
			s.links[pair] = []link{{}}
		}
	}
}

// pairs returns the ends of each edge, the lower first.
func (s subgraph) pairs() [][2]int {
	pairs := make([][2]int, 0, s.edges)
	for i, neighbours := range s.neighbours {
		for _, j := range neighbours {
			if i < int(j) {
				pairs = append(pairs, [2]int{i, int(j)})
			}
		}
	}
	return pairs
}

// hasLink reports whether the link of some edge passes a test.
func (s subgraph) hasLink(test func(link) bool) bool {
	return slices.ContainsFunc(s.pairs(), func(pair [2]int) bool { return slices.ContainsFunc(s.links[pair], test) })
}

// nameKinds gives each of some nodes its main label, as the group's makeup does.
func (s subgraph) nameKinds(side, otherSide []int) {
	labelsOf := func(nodes []int) (labels [][]string) {
		for _, i := range nodes {
			labels = append(labels, s.nodes[i].labels)
		}
		return labels
	}
	for i, label := range makeup.MainLabels(labelsOf(side), labelsOf(otherSide)) {
		if label != "" {
			s.nodes[side[i]].kind = ":" + label
		}
	}
}

// paint chooses the styles of the nodes' kinds and of the links.
func (s *subgraph) paint(page *palettes) {
	labels, types := map[string]int{}, map[string]int{}
	for i, n := range s.nodes {
		// The members come first, however many things or events there are.
		labels[n.kind]++
		if i < s.members {
			labels[n.kind] += len(s.nodes)
		}
	}
	for _, pair := range s.pairs() {
		for _, l := range s.links[pair] {
			types[l.lineName()]++
			if l.isEvent {
				labels[l.name] = max(labels[l.name], 1)
			}
		}
	}
	s.labels = page.labels.assign(labels)
	s.types = page.types.assign(types)
}

// sorted returns the nodes part by part, and within each connected part the best connected first.
func (s subgraph) sorted() []int {
	members := make([]int32, len(s.nodes))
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

// sides splits the sorted nodes into members and things, or else by a label that exactly one end of every edge has, if
// there is one. The larger side is then the first.
func (s subgraph) sides() (rows, columns []int, twoSided bool) {
	if s.members < len(s.nodes) {
		order := s.sorted()
		isThing := func(i int) bool { return i >= s.members }
		return slices.DeleteFunc(slices.Clone(order), isThing), slices.DeleteFunc(order, func(i int) bool { return !isThing(i) }), true
	}
	first := slices.IndexFunc(s.neighbours, func(neighbours []int32) bool { return len(neighbours) > 0 })
	if first < 0 {
		return nil, nil, false
	}
	// Such a label is on an end of any one edge.
	for _, label := range slices.Concat(s.nodes[first].labels, s.nodes[s.neighbours[first][0]].labels) {
		holds := make([]bool, len(s.nodes))
		for i, member := range s.nodes {
			holds[i] = slices.Contains(member.labels, label)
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
		for _, label := range s.nodes[i].labels {
			holders[label]++
		}
	}
	for _, i := range other {
		for _, label := range s.nodes[i].labels {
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
