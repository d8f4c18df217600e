package solve

import (
	"context"
	"slices"
)

// ranking holds the communities found so far, the heaviest first. It keeps no graph, so that memory does not
// grow with the ranks.
type ranking []answer

// keptNumberings is how many of the last ranks keep their instance's numbering, at 4 bytes a vertex. A community
// rarely moves up further, and then the instances are made again from the first.
const keptNumberings = 8

// add appends a community. If it is heavier than the one before, it takes that one's place and upper bound,
// and the displaced members go back into the graph.
func (r *ranking) add(found answer) {
	ranks := append(*r, found)
	for last := len(ranks) - 1; last > 0 && ranks[last].displaces(ranks[last-1]); last-- {
		ranks[last-1].members = ranks[last].members
		ranks[last-1].weight = ranks[last].weight
		ranks = slices.Delete(ranks, last, last+1)
	}
	ranks.dropOldNumbering()
	*r = ranks
}

// displaces reports whether a community should take the place of the one before. All ranks have the same
// constraints, except for the required vertices.
func (a answer) displaces(earlier answer) bool { return a.weight > earlier.weight && !earlier.pinned }

func (r ranking) dropOldNumbering() {
	if old := len(r) - 1 - keptNumberings; old >= 0 {
		r[old].numbering = nil
	}
}

// remainder returns the instance for the next rank, given the one on which the latest community was found.
func (r ranking) remainder(ctx context.Context, latest *instance) (*instance, error) {
	last := r[len(r)-1]
	// Each rank has an instance of its own size.
	if len(last.numbering) == latest.N() {
		return latest.without(last.members), nil
	}
	if last.numbering != nil {
		return instanceAfter(last), nil
	}
	inst := newInstance(latest.source)
	for i := range r {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		r[i].numbering = inst.original
		r[:i+1].dropOldNumbering()
		inst = inst.without(r[i].members)
	}
	return inst, nil
}
