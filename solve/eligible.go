package solve

import (
	"slices"

	"densek/graph"
	"densek/internal/fault"
	"densek/internal/parts"
	"densek/internal/words"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/rules"
)

// rulesOn states a rank's constraints for some vertices of the user's graph, each of which must have a kind. Vertex i
// of the rules is originals[i]. Connectedness is left to the caller.
func (o Options) rulesOn(originals []int32, k, rank int) *rules.Rules {
	r := rules.Free(len(originals), k)
	if len(o.KindSizes) > 0 {
		r.Sizes = o.KindSizes
		for v, original := range originals {
			r.Kind[v] = o.Kinds[original]
		}
	}
	if rank > 1 {
		return r
	}
	include := slices.Sorted(slices.Values(o.Include))
	for v, original := range originals {
		if _, required := slices.BinarySearch(include, int(original)); required {
			r.Required = append(r.Required, int32(v))
		}
	}
	return r
}

// restrict returns the instance without the vertices that plainly no feasible set holds, and the rules on it. An error
// matches ErrTooSmall.
func (o Options) restrict(inst *instance, k, rank int) (*instance, *rules.Rules, error) {
	r := o.rulesOn(inst.original, k, rank)
	eligible, err := eligibleByKind(r)
	if err != nil {
		return nil, nil, err
	}
	if o.Connected {
		r.Links = linksOn(inst)
		eligible, err = eligibleByLinks(r, eligible, k)
		if err != nil {
			return nil, nil, err
		}
	}
	if len(eligible) == inst.N() {
		return inst, r, nil
	}
	inst = inst.only(eligible)
	r = o.rulesOn(inst.original, k, rank)
	if o.Connected {
		r.Links = linksOn(inst)
	}
	return inst, r, nil
}

// linksOn returns an instance's edges, with those of weight 0.
func linksOn(inst *instance) *intgraph.Graph {
	if !hasZeroWeight(inst.source) {
		return inst.Graph
	}
	return intgraph.Links(inst.source).Induced(inst.original)
}

func hasZeroWeight(g *graph.Graph) bool {
	for v := range g.Nodes() {
		if slices.Contains(g.Weights(v), 0) {
			return true
		}
	}
	return false
}

// eligibleByKind returns the required vertices, and the others whose kind has a place for them. Unlike elsewhere, the
// rules may have vertices of no kind, and too many required ones.
func eligibleByKind(r *rules.Rules) ([]int32, error) {
	if slices.ContainsFunc(r.Required, func(v int32) bool { return r.Kind[v] == noKind }) {
		return nil, fault.New(ErrTooSmall,
			"a node that must be a member is of none of the kinds that have a size; give its kind a size, or do not require it")
	}
	places := r.Places()
	eligible := slices.Clone(r.Required)
	for v, kind := range r.Kind {
		if kind != noKind && places[kind] > 0 {
			eligible = append(eligible, int32(v))
		}
	}
	slices.Sort(eligible)
	eligible = slices.Compact(eligible)
	for kind, count := range r.Count(eligible) {
		size := r.Sizes[kind]
		if places[kind] < 0 {
			return nil, fault.New(ErrTooSmall, "the size in position %d is %d, but %s of that kind must be in the answer; "+
				"raise the size or require fewer", kind+1, size, words.Plural(size-places[kind], "node"))
		}
		if count < size {
			return nil, fault.New(ErrTooSmall, "the size in position %d is %d, but the graph has %s of that kind; lower the size",
				kind+1, size, words.Plural(count, "node"))
		}
	}
	return eligible, nil
}

// eligibleByLinks keeps the connected parts that have enough of each kind. With required vertices that is only what
// the first one reaches in k-1 steps.
func eligibleByLinks(r *rules.Rules, eligible []int32, k int) (kept []int32, err error) {
	if len(r.Required) > 0 {
		open := r.Links.Mask(eligible)
		kept = parts.Flood(r.Links.Neighbors, r.Required[0], open, k-1)
		if slices.ContainsFunc(r.Required, func(v int32) bool { return open[v] }) {
			return nil, fault.New(ErrTooSmall, "no path of up to %d nodes that may be members joins two of the required nodes; "+
				"require fewer, raise k, or allow separate parts", k)
		}
		if !hasEnough(r, kept) {
			return nil, fault.New(ErrTooSmall, "the required nodes are connected to too few others%s for a group of %d; "+
				"ask for fewer members, or allow separate parts", ofTheKinds(r), k)
		}
		return slices.Sorted(slices.Values(kept)), nil
	}
	for _, part := range parts.Split(r.Links.Neighbors, eligible, make([]bool, r.Links.N())) {
		if hasEnough(r, part) {
			kept = append(kept, part...)
		}
	}
	if len(kept) == 0 {
		return nil, fault.New(ErrTooSmall, "no connected part of the graph has %d nodes%s; "+
			"ask for fewer members, or allow separate parts", k, ofTheKinds(r))
	}
	return slices.Sorted(slices.Values(kept)), nil
}

func hasEnough(r *rules.Rules, vertices []int32) bool {
	for kind, count := range r.Count(vertices) {
		if count < r.Sizes[kind] {
			return false
		}
	}
	return true
}

// ofTheKinds qualifies "nodes" in a message, if kinds matter.
func ofTheKinds(r *rules.Rules) string {
	if len(r.Sizes) == 1 && !slices.Contains(r.Kind, noKind) {
		return ""
	}
	return " of the kinds asked for"
}
