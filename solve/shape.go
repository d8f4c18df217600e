package solve

import (
	"cmp"
	"context"
	"slices"

	"densek/graph"
	"densek/internal/fault"
	"densek/internal/parts"
)

// Shape says how a set of vertices lies in its graph.
type Shape struct {
	// Parts numbers each vertex's connected part, from 1 and in the set's order. It is nil if the set is connected.
	Parts []int
	// FullyJoined counts the other vertices that are joined to every member or, in a two-sided graph, to every member
	// across. It is 0 for a set so small or sparse that this means nothing.
	FullyJoined int
	// Growth lists some of those that are joined to each other in the same way.
	Growth []int
	// Dominant says that the set is tight, and so much of the graph that a low score means little.
	Dominant bool
}

// Shapes describes sets of different vertices of g. Sides is as in [FindOptions]. When ctx ends, Shapes returns
// ctx's error.
func Shapes(ctx context.Context, g *graph.Graph, sides []bool, sets [][]int) ([]Shape, error) {
	if err := (FindOptions{Sides: sides}).check(g); err != nil {
		return nil, err
	}
	whole := sidedGraph{Graph: g, sides: sides}
	scratch := make([]bool, g.Nodes())
	shapes := make([]Shape, len(sets))
	for i, vertices := range sets {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		set := sortedVertices(g, vertices)
		if len(set) < len(vertices) {
			return nil, fault.New(ErrOptions, "set %d repeats a vertex, or has one that the graph lacks", i)
		}
		around := whole.surroundingsOf(set)
		outsiders := around.fullyJoined()
		shapes[i] = Shape{
			Parts:       numberParts(parts.Split(parts.In(g), set, scratch), vertices),
			FullyJoined: len(outsiders),
			Growth:      whole.joinedToEachOther(outsiders),
			Dominant:    around.dominant(),
		}
	}
	return shapes, nil
}

func numberParts(connected [][]int32, vertices []int) (numbers []int) {
	if len(connected) <= 1 {
		return nil
	}
	partOf := make(map[int]int, len(vertices))
	for i, part := range connected {
		for _, v := range part {
			partOf[int(v)] = i
		}
	}
	numberOf := map[int]int{}
	for _, v := range vertices {
		if numberOf[partOf[v]] == 0 {
			numberOf[partOf[v]] = len(numberOf) + 1
		}
		numbers = append(numbers, numberOf[partOf[v]])
	}
	return numbers
}

// A sidedGraph is a graph with its sides, which are nil unless it is two-sided.
type sidedGraph struct {
	*graph.Graph
	sides []bool
}

func (g sidedGraph) side(v int32) int {
	if g.sides != nil && g.sides[v] {
		return 1
	}
	return 0
}

// partnerSide is the side on which a vertex has its neighbours.
func (g sidedGraph) partnerSide(v int32) int {
	if g.sides == nil {
		return 0
	}
	return 1 - g.side(v)
}

func (g sidedGraph) sideSizes(set []int32) (sizes [2]int) {
	for _, v := range set {
		sizes[g.side(v)]++
	}
	return sizes
}

// pairs counts the pairs of a set that could be edges.
func (g sidedGraph) pairs(set []int32) int {
	if g.sides == nil {
		return len(set) * (len(set) - 1) / 2
	}
	sizes := g.sideSizes(set)
	return sizes[0] * sizes[1]
}

// joinedToEachOther greedily picks vertices of which every possible pair is an edge, the best connected first.
// It reorders them.
func (g sidedGraph) joinedToEachOther(vertices []int32) (all []int) {
	slices.SortFunc(vertices, func(a, b int32) int {
		return cmp.Or(cmp.Compare(len(g.Neighbors(int(b))), len(g.Neighbors(int(a)))), cmp.Compare(a, b))
	})
	var picked [2][]int32
	for _, v := range vertices {
		isStranger := func(u int32) bool {
			_, adjacent := slices.BinarySearch(g.Neighbors(int(v)), u)
			return !adjacent
		}
		if !slices.ContainsFunc(picked[g.partnerSide(v)], isStranger) {
			picked[g.side(v)] = append(picked[g.side(v)], v)
			all = append(all, int(v))
		}
	}
	return all
}
