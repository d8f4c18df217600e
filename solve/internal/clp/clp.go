// Package clp solves the paper's linear program with COIN-OR CLP, as a check on the minimum cuts that shares no
// code with them. It works only in a build with the tag clp.
package clp

import (
	"context"
	"errors"
	"math"
	"slices"

	"densek/solve/internal/cutlp"
	"densek/solve/internal/intgraph"
)

// ErrNotBuilt says how to get a build with CLP.
var ErrNotBuilt = errors.New("this build has no CLP; install it (`apt install coinor-libclp-dev pkg-config`) and " +
	"run `go install -tags clp ./cmd/densek`, or use the default minimum cuts, which give the same value")

const (
	// wholeTolerance is how near to 0 or 1 a simplex value must be to count as that. Rounding noise is far smaller,
	// and a true fraction, which is a ratio of two numbers of vertices, is larger.
	wholeTolerance = 1e-8
	// epsilon is twice the most relative error of one floating-point operation.
	epsilon = 0x1p-52
	// extraRoundings covers the operations on a load other than its sums: a conversion, a difference and two products.
	extraRoundings = 4
)

// simplexResult is CLP's floating-point output.
type simplexResult struct {
	x     []float64
	value float64
	duals []float64 // for each edge uv with u < v, by v and then u: those of z <= x_v and z <= x_u
}

// Solve returns the optimum for 1 <= k <= n.
func Solve(ctx context.Context, g *intgraph.Graph, k int) (cutlp.Solution, error) {
	result, err := simplex(ctx, g, k)
	if err != nil {
		return cutlp.Solution{}, err
	}
	for v, share := range result.x {
		if whole := math.Round(share); math.Abs(share-whole) < wholeTolerance {
			result.x[v] = whole
		}
	}
	return cutlp.Solution{X: result.x, Value: result.value, Bound: certifiedBound(g, k, result.duals), Exact: true}, nil
}

// certifiedBound does not trust CLP's arithmetic. However each edge's weight is split between its ends, no k
// vertices weigh more than the k largest loads; the duals only suggest the split.
func certifiedBound(g *intgraph.Graph, k int, duals []float64) int64 {
	loads := splitEdges(g, duals)
	slices.Sort(loads)
	sum := 0.0
	for _, load := range loads[len(loads)-k:] {
		sum += load
	}
	// A load adds up fewer than n terms, and the sum k loads.
	roundingError := float64(g.N()+k+extraRoundings) * epsilon
	return int64(sum * (1 + roundingError))
}

// splitEdges divides each edge's weight between its ends in the ratio of its two duals, and returns what each
// vertex gets: its load.
func splitEdges(g *intgraph.Graph, duals []float64) (loads []float64) {
	loads = make([]float64, g.N())
	for v := range int32(g.N()) {
		neighbors, weights := g.ArcsBelow(v, v)
		for i, u := range neighbors {
			toV, toU := math.Abs(duals[0]), math.Abs(duals[1])
			duals = duals[2:]
			share := 0.5
			if toV+toU > 0 {
				share = toV / (toV + toU)
			}
			loads[v] += share * float64(weights[i])
			loads[u] += (1 - share) * float64(weights[i])
		}
	}
	return loads
}
