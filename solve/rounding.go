package solve

import "slices"

// This file holds what keeps answers and proofs right when the weights had to be rounded.

const (
	// roundingTolerance is the relative gap that counts as none when weights had to be rounded.
	roundingTolerance = 1e-12
	// proofTolerance leaves a tenth of that for the error of adding weights up as floats.
	proofTolerance = 0.9 * roundingTolerance
)

// slack is slackAt for the free problem, whose optimum is no less than peeling's weight.
func (inst *instance) slack(k int) int64 { return inst.slackAt(k, inst.Inside[k]) }

// slackAt returns how many units a proof may leave between the answer and the bound, given a weight that the answer
// reaches. Each edge of the answer may have used up one unit in rounding.
func (inst *instance) slackAt(k int, weight int64) int64 {
	if inst.scale.Exact || inst.Unit() {
		return 0
	}
	edges := min(int64(k)*int64(k-1)/2, int64(inst.Edges()))
	return max(0, int64(proofTolerance*float64(weight))-edges)
}

// heaviestEdge is the optimum for k = 2, which the paper sets aside as trivial. Where rounding has made edges
// equal, the user's own weights decide.
func (inst *instance) heaviestEdge() []int32 {
	edge := []int32{0, 1}
	most := int64(0)
	for v := range int32(inst.N()) {
		neighbors, weights := inst.Arcs(v)
		for i, u := range neighbors {
			tiedByRounding := weights[i] == most && !inst.scale.Exact
			if weights[i] > most || tiedByRounding && inst.sourceWeight(v, u) > inst.sourceWeight(edge[0], edge[1]) {
				edge[0], edge[1] = v, u
				most = weights[i]
			}
		}
	}
	return edge
}

// sourceWeight returns the user's weight for a pair of this instance's vertices, or 0 if they are not adjacent.
func (inst *instance) sourceWeight(u, v int32) float64 {
	from := int(inst.original[u])
	i, adjacent := slices.BinarySearch(inst.source.Neighbors(from), inst.original[v])
	switch {
	case !adjacent:
		return 0
	case !inst.source.Weighted():
		return 1
	}
	return inst.source.Weights(from)[i]
}
