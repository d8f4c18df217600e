package solve

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"densek/graph"
	"densek/solve/internal/solvetest"
)

func TestATieLeavesTheSharedVertexToTheNextRank(t *testing.T) {
	groups := [][]int32{{0, 1, 2, 3, 4}, {4, 5, 6, 7}}
	checkMembers(t, mustSolve(t, cliques(t, 8, groups...), 4, Options{Top: 2}), []int{0, 1, 2, 3}, []int{4, 5, 6, 7})

	// Now the shared vertex has the least degree in its first clique, and an earlier answer holds it.
	for leaf := range int32(16) {
		groups = append(groups, []int32{leaf % 4, 8 + leaf})
	}
	for _, c := range mustSolve(t, cliques(t, 24, groups...), 4, Options{Top: 2, Previous: [][]int{{1, 2, 3, 4}}}) {
		if c.Edges != 6 {
			t.Errorf("%v is no clique", vertices(c))
		}
	}
}

func TestAGroupThatWasPassedOverTakesItsMemberBack(t *testing.T) {
	// The first rank holds 4 at first, so the second is 8 to 11, which no single swap turns into the clique of 4 to 7.
	groups := [][]int32{{0, 1, 2, 3, 4}, {4, 5, 6, 7}, {8, 9, 10}, {9, 10, 11}}
	for leaf := range int32(16) {
		groups = append(groups, []int32{leaf % 4, 12 + leaf})
	}
	found := mustSolve(t, cliques(t, 28, groups...), 4, Options{Top: 2, Previous: [][]int{{1, 2, 3, 4}}})
	checkMembers(t, found, []int{0, 1, 2, 3}, []int{4, 5, 6, 7})
}

// swapped returns a set with one member replaced.
func swapped(set []int, leaving, entering int) []int {
	set = slices.Clone(set)
	set[slices.Index(set, leaving)] = entering
	return set
}

func isUnpaddedTie(g *graph.Graph, set, other []int) bool {
	return weightOf(g, set) == weightOf(g, other) && !slices.Contains(weightsInside(g, set), 0)
}

func TestNoTieSpoilsTheSecondRank(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := solvetest.Graph(t, 12, solvetest.Unit)
		k := rapid.IntRange(2, 5).Draw(t, "k")
		result, err := Densest(t.Context(), g, k, Options{Top: 2})
		if err != nil || len(result.Communities) < 2 {
			return
		}
		first, second := vertices(result.Communities[0]), vertices(result.Communities[1])
		for _, wanted := range first {
			for _, released := range second {
				better := swapped(second, released, wanted)
				for substitute := range g.Nodes() {
					available := !slices.Contains(first, substitute) && !slices.Contains(better, substitute)
					if available && weightOf(g, better) > weightOf(g, second) &&
						isUnpaddedTie(g, swapped(first, wanted, substitute), first) {
						t.Fatalf("%v could take %d from %v, which would take %d", second, wanted, first, substitute)
					}
				}
			}
		}
		if !slices.Contains(weightsInside(g, second), 0) {
			return
		}
		for _, set := range feasibleSets(g, k, Options{}, 2, first) {
			if isUnpaddedTie(g, set, second) {
				t.Fatalf("%v is padded, and %v ties with it", second, set)
			}
		}
	})
}

func TestALaterRankIsNotPadded(t *testing.T) {
	// After the clique, a triangle with any fourth vertex ties with the path from 7 to 10.
	g := cliques(t, 11, []int32{0, 1, 2, 3}, []int32{4, 5, 6}, []int32{7, 8}, []int32{8, 9}, []int32{9, 10})
	checkMembers(t, mustSolve(t, g, 4, Options{Top: 2}), []int{0, 1, 2, 3}, []int{7, 8, 9, 10})
}
