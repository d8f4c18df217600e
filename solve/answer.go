package solve

import (
	"densek/graph"
	"densek/solve/internal/bound"
	"densek/solve/internal/intgraph"
)

// answer is what is kept of an instance and its ledger once the work on them is over.
type answer struct {
	source      *graph.Graph
	scale       intgraph.Scale
	members     []int32 // numbered as in source
	numbering   []int32 // the instance's vertices in order, until the ranking drops them
	reason      string
	constrained bool
	pinned      bool // it holds the required vertices, so no later community can take its place

	// These are in the solver's integer units.
	weight      int64
	upperBound  int64
	lp          lpValue
	totalWeight int64

	// heaviestEdge is set only for k = 2 without constraints, where it is the optimum in the user's own weights.
	heaviestEdge float64
}

// lpValue is the LP's optimum or, unless it is exact, a little more.
type lpValue struct {
	value float64
	exact bool
}

func (inst *instance) answer(ledger *bound.Ledger, lp lpValue) answer {
	a := answer{
		source: inst.source, scale: inst.scale, members: inst.originals(ledger.Best()), numbering: inst.original, reason: ledger.Reason(),
		weight: ledger.Value(), upperBound: ledger.ValueBound(), lp: lp, totalWeight: inst.Total(),
	}
	if ledger.K == 2 && ledger.Feasible == nil {
		edge := inst.heaviestEdge()
		a.heaviestEdge = inst.sourceWeight(edge[0], edge[1])
	}
	return a
}

// community converts the answer to the user's weights.
func (a answer) community() Community {
	c := describe(a.source, a.members)
	c.LPValue = a.scale.Float(a.lp.value)
	c.LPExact = a.lp.exact
	c.Bound = a.reason
	if a.scale.Exact {
		c.Weight = a.scale.Float(float64(a.weight))
		c.UpperBound = a.scale.Bound(a.upperBound)
		c.Optimal = a.weight >= a.upperBound
		return c
	}
	c.UpperBound = max(a.scale.Bound(a.upperBound), c.Weight)
	if a.heaviestEdge > 0 {
		c.UpperBound = a.heaviestEdge
	}
	holdsEveryEdge := a.weight == a.totalWeight
	c.Optimal = holdsEveryEdge || c.Gap() <= roundingTolerance
	if c.Optimal {
		c.UpperBound = c.Weight
	}
	return c
}
