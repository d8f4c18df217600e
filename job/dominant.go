package job

import (
	"slices"
	"strconv"

	"densek/graph"
	"densek/internal/fault"
	"densek/internal/words"
	"densek/solve"
)

// A tight group that is much of the graph by itself gives its members their degrees, so those predict its edges, and
// it scores nothing. That is common where a query is narrow, or derives few pairs. The report must not call it chance.
const (
	// minDominantShare of the graph's edges is about where a small clique stops scoring.
	minDominantShare = 0.25
	// minDominantDensity leaves out the loose core that any small graph has.
	minDominantDensity = 0.5
	// minDominantSize is that of the smallest group that a search lists by default.
	minDominantSize = 4
)

// dominates reports whether a community is tight, keeps to itself, as hubs do not, and has many of the graph's edges.
func (r *run) dominates(c Community) bool {
	isTight := len(c.Members) >= minDominantSize && c.Edges >= len(c.Members) && c.Density() >= minDominantDensity
	keepsToItself := 2*c.Edges >= c.OutsideEdges
	return isTight && keepsToItself && r.shareOfEdges(c) >= minDominantShare
}

func (r *run) shareOfEdges(c Community) float64 {
	return float64(c.Edges) / float64(r.result.Graph.Edges())
}

// noteDominantCore names the graph's innermost core, if that dominates the graph and the search has passed it by.
func (r *run) noteDominantCore(groups []solve.Group) {
	core := r.innermostCore()
	if !r.dominates(core) || 2*countInGroups(core, groups) >= len(core.Members) {
		return
	}
	command := fault.DensestOfQuery
	if r.File != nil {
		command = fault.DensestOfFile
	}
	size := len(core.Members)
	r.note("%s nodes are tightly joined, on %s of %s possible edges, but they have %.0f%% of this graph's edges, which leaves "+
		"too little to compare them with. %s lists them; to judge them against chance, take in more of the graph.",
		words.Count(size), words.Count(core.Edges), words.Count(core.Pairs), 100*r.shareOfEdges(core), command.With(strconv.Itoa(size)))
}

// countInGroups counts the members that are in a group that is beyond chance.
func countInGroups(c Community, groups []solve.Group) (count int) {
	members := placesIn(c.vertices())
	for _, group := range groups {
		for _, member := range group.Members {
			if _, found := members[member.Vertex]; found && group.Score > 0 {
				count++
			}
		}
	}
	return count
}

func (r *run) innermostCore() Community {
	members := lastToBePeeled(r.result.Graph)
	ends := 0
	for _, member := range members {
		ends += member.Degree
	}
	core := r.newCommunity(solve.Community{Members: members, Edges: ends / 2})
	core.Pairs = r.possibleEdges(core)
	return core
}

// lastToBePeeled removes the vertices of degree 0, then those left with at most 1, and so on. It returns those that
// go last, with their degrees among themselves.
func lastToBePeeled(g *graph.Graph) []solve.Member {
	degrees := make([]int32, g.Nodes())
	left := make([]int32, g.Nodes())
	for v := range left {
		left[v] = int32(v)
		degrees[v] = int32(len(g.Neighbors(v)))
	}
	var peeled []int32
	for level := int32(0); len(left) > 0; level++ {
		peeled = peelLevel(g, left, degrees, level)
		left = slices.DeleteFunc(left, func(v int32) bool { return degrees[v] <= level })
	}

	isLast := make([]bool, g.Nodes())
	for _, v := range peeled {
		isLast[v] = true
	}
	members := make([]solve.Member, len(peeled))
	for i, v := range peeled {
		members[i].Vertex = int(v)
		for _, u := range g.Neighbors(int(v)) {
			if isLast[u] {
				members[i].Degree++
			}
		}
	}
	return members
}

// peelLevel returns the vertices that are left with no more edges than the level, and lowers the others' degrees.
func peelLevel(g *graph.Graph, left, degrees []int32, level int32) (peeled []int32) {
	for _, v := range left {
		if degrees[v] <= level {
			peeled = append(peeled, v)
		}
	}
	for next := 0; next < len(peeled); next++ {
		for _, u := range g.Neighbors(int(peeled[next])) {
			if degrees[u] <= level {
				continue
			}
			degrees[u]--
			if degrees[u] == level {
				peeled = append(peeled, u)
			}
		}
	}
	return peeled
}

func placesIn(set []int) map[int]int {
	places := make(map[int]int, len(set))
	for i, v := range set {
		places[v] = i
	}
	return places
}
