package cutlp

import (
	"errors"
	"math"

	"densek/solve/internal/intgraph"
)

// Effort says how the LP is solved. It is counted in work, so the threads change no result.
type Effort struct {
	Threads int
	// Patience is the work, in arcs looked at, that the cuts get before a split takes over.
	Patience int
	// Exact forbids stopping within Tolerance.
	Exact bool
}

const (
	// UsualPatience is under a second's work. On a graph with hubs the cuts rarely need as much.
	UsualPatience = 32e6
	// Tolerance is the most by which a value that is not exact exceeds the LP's, relatively.
	Tolerance = 0.01
)

// goal says when a descent ends: once the LP's value is known within a tolerance, or after so many passes.
type goal struct {
	tolerance float64
	passes    int
}

var (
	// answerGoal gives up only on a descent that hardly moves. A large grid takes about 50 passes.
	answerGoal = goal{tolerance: Tolerance, passes: 500}
	// startGoal is for a split that exact cuts start from. Where the descent converges, the order by load then shows
	// the corner itself, and one cut confirms it. Elsewhere more passes would cost more than they save.
	startGoal = goal{tolerance: 1e-6, passes: 120}
)

// allowance is the work that the cuts have left, in arcs looked at.
type allowance int64

const unlimited allowance = math.MaxInt64

var errTooSlow = errors.New("the cuts need more work than they were allowed")

const (
	// leastLooks is about how often even an easy cut looks at each arc.
	leastLooks = 8
	// arcsPerVertex is what a vertex adds to that forecast. In a sparse network excess travels far, and misses the cache.
	arcsPerVertex = 32
)

// affords reports whether a cut among some vertices is worth starting.
func (work allowance) affords(g *intgraph.Graph, vertices []int32) bool {
	arcs := arcsPerVertex * len(vertices)
	for _, v := range vertices {
		arcs += len(g.Neighbors(v))
	}
	return allowance(arcs) < work/leastLooks
}
