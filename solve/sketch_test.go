package solve

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"densek/graph"
)

// A sketch is a graph that a test draws piece by piece.
type sketch struct {
	nodes int
	edges [][2]int32
	rng   *rand.Rand
}

// newSketch starts with a random background, in which each vertex has about four neighbours.
func newSketch(background int) *sketch {
	return &sketch{nodes: background, edges: randomEdges(background, 2*background), rng: rand.New(rand.NewPCG(1, 2))}
}

// add returns new vertices.
func (s *sketch) add(count int) (vertices []int) {
	for range count {
		vertices = append(vertices, s.nodes)
		s.nodes++
	}
	return vertices
}

func (s *sketch) link(u, v int) { s.edges = append(s.edges, [2]int32{int32(u), int32(v)}) }

// join links each pair of some vertices with the given chance, and returns them in increasing order.
func (s *sketch) join(chance float64, vertices ...[]int) []int {
	all := slices.Sorted(slices.Values(slices.Concat(vertices...)))
	for i, v := range all {
		s.across(chance, []int{v}, all[:i])
	}
	return all
}

func (s *sketch) clique(size int) []int { return s.join(1, s.add(size)) }

// band returns new vertices on a circle, each linked to so many on either side.
func (s *sketch) band(size, reach int) []int {
	vertices := s.add(size)
	for i, v := range vertices {
		for step := 1; step <= reach; step++ {
			s.link(v, vertices[(i+step)%size])
		}
	}
	return vertices
}

func (s *sketch) across(chance float64, these, those []int) {
	for _, u := range these {
		for _, v := range those {
			if s.rng.Float64() < chance {
				s.link(u, v)
			}
		}
	}
}

// match links the first of these to the first of those, and so on.
func (s *sketch) match(these, those []int) {
	for i := range min(len(these), len(those)) {
		s.link(these[i], those[i])
	}
}

func (s *sketch) graph(t *testing.T) *graph.Graph { return mustGraph(t, s.nodes, s.edges, nil) }

func (s *sketch) search(t *testing.T, o FindOptions) Findings {
	t.Helper()
	return mustSearch(t, s.graph(t), o)
}

// wantGroups checks all that is listed, in order.
func wantGroups(t *testing.T, findings Findings, want ...[]int) {
	t.Helper()
	if got := groupSets(findings.Groups); !reflect.DeepEqual(got, want) {
		t.Fatalf("found %v, want %v", got, want)
	}
}

// wantListed checks which of some sets are listed.
func wantListed(t *testing.T, findings Findings, want bool, sets ...[]int) {
	t.Helper()
	for _, set := range sets {
		if got := slices.ContainsFunc(findings.Groups, func(g Group) bool { return slices.Equal(groupVertices(g), set) }); got != want {
			t.Errorf("%v is listed: %t, want %t; the last groups are %v", set, got, want, groupSets(findings.Groups[max(len(findings.Groups)-3, 0):]))
		}
	}
}
