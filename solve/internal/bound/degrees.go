package bound

import (
	"context"

	"densek/solve/internal/intgraph"
)

// Degrees uses that a member has at most k-1 edges inside: the weight is at most half the sum of the k largest
// "k-1 heaviest edges at a vertex". Without weights that is at most k(k-1)/2. It takes O(n + m).
type Degrees struct{}

// Tighten implements [Bound].
func (Degrees) Tighten(_ context.Context, l *Ledger, _ Effort) {
	most := make([]int64, l.G.N())
	var scratch []int64
	for v := range most {
		_, weights := l.G.Arcs(int32(v))
		if l.G.Unit() {
			most[v] = int64(min(len(weights), l.K-1))
		} else {
			scratch = append(scratch[:0], weights...)
			most[v] = intgraph.SumOfLargest(scratch, l.K-1)
		}
	}
	l.Cap(intgraph.SumOfLargest(most, l.K)/2, "degrees")
}
