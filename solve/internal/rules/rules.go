// Package rules says which sets of a graph's vertices may be answers.
package rules

import (
	"slices"

	"densek/internal/parts"
	"densek/solve/internal/intgraph"
)

// Rules ask for given vertices, for so many of each kind, and maybe for a connected set. Every vertex has a kind, and
// no kind has more required vertices than its size.
type Rules struct {
	Required []int32 // without repeats
	Kind     []int8  // of each vertex, as an index into Sizes
	Sizes    []int
	// Links is nil, or the graph in which a set must be connected. It has every edge of the weighted graph, and those
	// of weight 0 too.
	Links *intgraph.Graph
}

// Free returns the rules that any k of n vertices meet.
func Free(n, k int) *Rules { return &Rules{Kind: make([]int8, n), Sizes: []int{k}} }

// Count returns how many of a set are of each kind.
func (r *Rules) Count(set []int32) []int {
	counts := make([]int, len(r.Sizes))
	for _, v := range set {
		counts[r.Kind[v]]++
	}
	return counts
}

// Places returns how many members of each kind are left to choose beside the required ones.
func (r *Rules) Places() []int {
	places := slices.Clone(r.Sizes)
	for _, v := range r.Required {
		places[r.Kind[v]]--
	}
	return places
}

// Allows reports whether a set of different vertices meets the rules.
func (r *Rules) Allows(set []int32) bool {
	if !slices.Equal(r.Count(set), r.Sizes) {
		return false
	}
	in := make([]bool, len(r.Kind))
	for _, v := range set {
		in[v] = true
	}
	if slices.ContainsFunc(r.Required, func(v int32) bool { return !in[v] }) {
		return false
	}
	return r.Links == nil || len(parts.Flood(r.Links.Neighbors, set[0], in, len(set))) == len(set)
}
