package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"densek/graph"
	"densek/internal/generate"
	"densek/solve"
)

const (
	shuffleSeeds = 5
	hubsPerSide  = 20
)

// shuffles checks the model against graphs that have the same degrees and nothing else.
func shuffles(ctx context.Context, s settings) error {
	heading("graph", "groups in each shuffle", "the hubs' edges", "expected", "mean over the shuffles", "difference")
	var tried, empty int
	err := s.eachBackground(func(name string, r ringGraph) error {
		hubs, err := s.hubsOf(ctx, r)
		if err != nil {
			return err
		}
		var found []int
		var edges []float64
		for seed := range uint64(shuffleSeeds) {
			shuffled := ringGraph{Network: r.Shuffled(r.twoSided, seed), twoSided: r.twoSided}
			groups, _, err := s.findIn(ctx, shuffled, nil)
			if err != nil {
				return err
			}
			found = append(found, len(groups))
			edges = append(edges, float64(edgesAmong(shuffled, verticesOf(hubs))))
			tried++
			empty += oneIf(len(groups) == 0)
		}
		row(name, found, hubs.Edges, twoPlaces(hubs.ExpectedEdges), twoPlaces(mean(edges)), percent(hubs.ExpectedEdges/mean(edges)-1))
		return nil
	})
	if err != nil {
		return err
	}
	fmt.Printf("\nNo group in %d of %d shuffles.\n", empty, tried)
	return nil
}

// hubsOf describes the nodes of highest degree on each side, as the group around them that has room for no others.
func (s settings) hubsOf(ctx context.Context, r ringGraph) (solve.Group, error) {
	g, options, err := s.problem(r)
	if err != nil {
		return solve.Group{}, err
	}
	taken := map[bool]int{}
	for _, v := range byFallingDegree(g) {
		side := r.twoSided && options.Sides[v]
		if taken[side] < hubsPerSide {
			taken[side]++
			options.Around = append(options.Around, v)
		}
	}
	options.MaxSize = len(options.Around)
	groups, err := solve.Find(ctx, g, options)
	if err != nil {
		return solve.Group{}, err
	}
	return groups[0], nil
}

func byFallingDegree(g *graph.Graph) []int {
	vertices := make([]int, g.Nodes())
	for v := range vertices {
		vertices[v] = v
	}
	slices.SortStableFunc(vertices, func(u, v int) int { return cmp.Compare(len(g.Neighbors(v)), len(g.Neighbors(u))) })
	return vertices
}

func edgesAmong(r ringGraph, nodes []int) (edges int) {
	for _, e := range r.Edges {
		edges += oneIf(slices.Contains(nodes, int(e[0])) && slices.Contains(nodes, int(e[1])))
	}
	return edges
}

// nights stores all groups, adds a hundredth more edges and a ring, and counts the groups that are then new.
func nights(ctx context.Context, s settings) error {
	const (
		growth    = 100 // one new edge for so many
		ringSize  = 20
		ringShare = 0.6
		seeds     = 6
	)
	ways := []struct {
		name string
		add  func(net *generate.Network, edges int, seed uint64)
	}{{"evenly", (*generate.Network).Scatter}, {"by degree", (*generate.Network).Grow}}
	heading("graph", "seed", "ends of new edges drawn", "groups stored", "the ring's F1 with a new group", "other new groups",
		"a third run changes")
	return s.eachBackground(func(name string, r ringGraph) error {
		if r.twoSided {
			return nil
		}
		stored, _, err := s.findIn(ctx, r, nil)
		if err != nil {
			return err
		}
		for night := range seeds * len(ways) {
			way := ways[night%len(ways)]
			seed := uint64(s.seed)*seeds + uint64(night/len(ways))
			later := ringGraph{Network: &generate.Network{Nodes: r.Nodes, Edges: slices.Clone(r.Edges)}}
			way.add(later.Network, len(r.Edges)/growth, seed)
			later.Plant(ringSize, ringShare, len(later.Edges), seed)
			second, _, err := s.findIn(ctx, later, membersOf(stored))
			if err != nil {
				return err
			}
			third, _, err := s.findIn(ctx, later, membersOf(second))
			if err != nil {
				return err
			}
			fresh := newGroups(second, stored)
			f1, _ := bestMatch(fresh, later.Planted)
			changed := !slices.EqualFunc(membersOf(second), membersOf(third), slices.Equal)
			row(name, seed, way.name, len(stored), twoPlaces(f1), len(fresh)-oneIf(f1 > 0.5), changed)
		}
		return nil
	})
}

func membersOf(groups []solve.Group) (members [][]int) {
	for _, group := range groups {
		members = append(members, verticesOf(group))
	}
	return members
}

// newGroups returns the groups that share more than half of the smaller with no stored one.
func newGroups(groups, stored []solve.Group) []solve.Group {
	storedSets := membersOf(stored)
	index := indexOf(storedSets)
	return slices.DeleteFunc(slices.Clone(groups), func(group solve.Group) bool {
		for rank, shared := range index.shares(verticesOf(group)) {
			if 2*shared > min(len(group.Members), len(storedSets[rank])) {
				return true
			}
		}
		return false
	})
}

// A setIndex has the places of the sets that hold each vertex.
type setIndex map[int][]int

func indexOf(sets [][]int) setIndex {
	index := setIndex{}
	for place, set := range sets {
		for _, v := range set {
			index[v] = append(index[v], place)
		}
	}
	return index
}

// shares counts the vertices that each set has in common with another.
func (index setIndex) shares(other []int) map[int]int {
	shares := map[int]int{}
	for _, v := range other {
		for _, place := range index[v] {
			shares[place]++
		}
	}
	return shares
}
