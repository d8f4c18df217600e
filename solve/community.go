package solve

import (
	"cmp"
	"slices"

	"densek/graph"
	"densek/internal/parts"
)

// Community is a set of k vertices, with a certificate of how good it is. Under constraints, "k vertices"
// means those that meet them.
type Community struct {
	// Members are listed best connected first.
	Members []Member
	// Edges counts the adjacent pairs of members.
	Edges int
	// Weight is the objective: the weight of those edges, or their number in a graph without weights.
	Weight float64
	// Components counts the connected parts. More than one suggests that k is too large.
	Components int
	// UpperBound is never below the weight of the best k vertices.
	UpperBound float64
	// Bound names the argument that gave UpperBound.
	Bound string
	// Optimal means that no k vertices are heavier, by proof. Weights that had to be rounded, because they are
	// not decimals of up to nine places or simple fractions, are compared to twelve significant digits.
	Optimal bool
	// LPValue is the optimum of the paper's linear program, with any required vertices and sizes by kind.
	LPValue float64
	// LPExact is false if the work on a large graph stopped early. LPValue is then still an upper bound, and at most 1%
	// above that optimum; with sizes by kind it can be more. The method [LP], Options.CLP and Options.Prove forbid that.
	LPExact bool
}

// Member is a vertex with its edges to the other members.
type Member struct {
	Vertex int
	Degree int
	Weight float64
}

// Density is the share of the pairs of members that are adjacent, and 0 for a single member.
func (c Community) Density() float64 {
	k := float64(len(c.Members))
	return 2 * float64(c.Edges) / max(k*(k-1), 1)
}

// Gap is 1 - Weight/UpperBound: the most by which Weight can fall short of the optimum.
func (c Community) Gap() float64 {
	if c.UpperBound == 0 {
		return 0
	}
	return 1 - c.Weight/c.UpperBound
}

// describe counts from the user's graph, which also has the edges of weight 0.
func describe(g *graph.Graph, vertices []int32) (c Community) {
	in := make([]bool, g.Nodes())
	for _, v := range vertices {
		in[v] = true
	}
	connected := connectedParts(g, vertices)
	c.Components = len(connected)
	for _, v := range slices.Concat(connected...) {
		member := describeMember(g, int(v), in)
		c.Members = append(c.Members, member)
		c.Edges += member.Degree
		c.Weight += member.Weight / 2
	}
	c.Edges /= 2
	slices.SortFunc(c.Members, func(a, b Member) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(b.Degree, a.Degree), cmp.Compare(a.Vertex, b.Vertex))
	})
	return c
}

func describeMember(g *graph.Graph, v int, in []bool) Member {
	member := Member{Vertex: v}
	weights := g.Weights(v)
	for i, u := range g.Neighbors(v) {
		if !in[u] {
			continue
		}
		member.Degree++
		if weights == nil {
			member.Weight++
		} else {
			member.Weight += weights[i]
		}
	}
	return member
}

// connectedParts does not depend on the order of the vertices, and so neither does a sum of floats that follows it.
func connectedParts(g *graph.Graph, vertices []int32) [][]int32 {
	return parts.Split(parts.In(g), slices.Sorted(slices.Values(vertices)), make([]bool, g.Nodes()))
}
