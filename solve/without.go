package solve

import (
	"slices"

	"densek/graph"
	"densek/internal/parts"
)

// Without recounts a group of g that has lost some members. The others keep their order. As in [Find], a pair of
// weight 0 is no edge, and nor is one within a side, unless sides is nil. The result has no bounds.
func (c Community) Without(g *graph.Graph, sides []bool, lost func(vertex int) bool) (rest Community) {
	neighbours := map[int32][]int32{}
	var set []int32
	for _, member := range c.Members {
		if !lost(member.Vertex) {
			set = append(set, int32(member.Vertex))
		}
	}
	sorted := slices.Sorted(slices.Values(set))
	for _, v := range set {
		member := Member{Vertex: int(v)}
		for i, u := range g.Neighbors(int(v)) {
			weight := 1.0
			if g.Weighted() {
				weight = g.Weights(int(v))[i]
			}
			isEdge := weight > 0 && (sides == nil || sides[u] != sides[v])
			if _, stays := slices.BinarySearch(sorted, u); stays && isEdge {
				neighbours[v] = append(neighbours[v], u)
				member.Degree++
				member.Weight += weight
			}
		}
		rest.Members = append(rest.Members, member)
		rest.Edges += member.Degree
		rest.Weight += member.Weight / 2
	}
	rest.Edges /= 2
	rest.Components = len(parts.Split(func(v int32) []int32 { return neighbours[v] }, set, make([]bool, g.Nodes())))
	return rest
}
