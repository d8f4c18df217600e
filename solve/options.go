package solve

import (
	"cmp"
	"errors"
	"runtime"
	"slices"
	"time"

	"densek/graph"
	"densek/internal/fault"
	"densek/solve/internal/clp"
)

var (
	// ErrOptions matches errors about k or an option.
	ErrOptions = errors.New("bad solver options")
	// ErrTooSmall matches errors about a graph with no edges or fewer than k vertices, and about constraints that
	// no set was found to meet. The message says whether it is proven that there is none.
	ErrTooSmall = errors.New("nothing to solve")
)

// Method names a way to find the members. Every method reports an upper bound.
type Method string

// The methods. With c = n/k and d the graph's density, their guarantees are shares of the optimum.
const (
	// Auto is a local search from the answers of LP and Peel and from many other starts. It has the guarantees of
	// both, and is never worse than either where [Community.LPExact] is true.
	Auto Method = "auto"
	// LP is the paper's Algorithm 3 with the repairs of Corollary 3.6: 8/(9c) without weights.
	LP Method = "lp"
	// Peel is the paper's Theorem 2.1: d without weights, k(k-1)/(n(n-1)) with them.
	Peel Method = "peel"
	// Random is the randomised rounding of the paper's section 2.
	Random Method = "random"
)

// Options tune [Densest] and [Profile]. The zero value asks for the best answer at the default effort.
type Options struct {
	Method Method
	// Top is how many disjoint communities to find; 0 means 1.
	Top int
	// CLP solves the LP with COIN-OR CLP and not by minimum cuts. It needs the build tag clp.
	CLP bool
	// Seed varies Auto and Random.
	Seed int64
	// Prove is how long, over all communities, to spend closing the gap after the search.
	Prove time.Duration
	// ProveBy, unless zero, shortens Prove and the brief default proof so that the solve ends by this time. The
	// searches are never shortened. The time kept for those of later ranks is a forecast, so leave a margin.
	ProveBy time.Time
	// Threads limits the threads used; 0 means all. Without Prove or ProveBy it does not affect the answer.
	Threads int
	// Previous holds the members of an earlier answer, by rank. They win ties.
	Previous [][]int
	// Progress is called now and then, one call at a time, and must return quickly.
	Progress func(Progress)

	// Include lists vertices that must be members of the first community. Like Kinds and Connected it is a
	// constraint: only Auto takes it, and bounds then refer to the sets that meet it.
	Include []int
	// Kinds is nil, or gives each vertex's kind as an index into KindSizes. A vertex of kind -1 is never a member.
	Kinds []int8
	// KindSizes says how many members each community has of each kind. They add up to k.
	KindSizes []int
	// Connected asks for communities that are connected by edges of the graph, those of weight 0 too.
	Connected bool
	// DiscountHubs multiplies each edge's weight by its rarity: minus the logarithm of its chance, given the degrees
	// of its ends. All weights and bounds in the result are then the discounted ones.
	DiscountHubs bool
	// Sides is as in [FindOptions]. Only the rarity uses it.
	Sides []bool
}

// Progress is the state of the community being worked on.
type Progress struct {
	Rank, K            int
	Stage              string // words for a person, such as "searching"
	Weight, UpperBound float64
}

// Validate reports what is wrong with k or the options, so that a caller can find out before it reads a graph.
// Kinds and Sides need the graph, and may still be nil.
func (o Options) Validate(k int) error {
	switch {
	case k < 1:
		return fault.New(ErrOptions, "k is %d; it must be at least 1", k)
	case o.Top < 0 || o.Threads < 0 || o.Prove < 0:
		return fault.New(ErrOptions, "top, threads and prove cannot be negative")
	case !slices.Contains([]Method{"", Auto, LP, Peel, Random}, o.Method):
		return fault.New(ErrOptions, "unknown method %q; use auto, lp, peel or random", o.Method)
	case o.CLP && !clp.Available:
		return fault.New(ErrOptions, "%w", clp.ErrNotBuilt)
	}
	return o.validateConstraints(k)
}

func (o Options) check(g *graph.Graph, k int) error {
	if err := o.Validate(k); err != nil {
		return err
	}
	if err := o.checkVertices(g); err != nil {
		return err
	}
	if g.Edges() == 0 {
		return fault.New(ErrTooSmall, "the graph has no edges between different nodes, so there is nothing to solve")
	}
	if k > g.Nodes() {
		return fault.New(ErrTooSmall, "k is %d but the graph has only %d nodes; use a k of at most %[2]d, or a larger graph",
			k, g.Nodes())
	}
	return nil
}

func (o Options) withDefaults() Options {
	o.Method = cmp.Or(o.Method, Auto)
	o.Top = max(o.Top, 1)
	o.Threads = min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), maxThreads)
	if o.Progress == nil {
		o.Progress = func(Progress) {}
	}
	return o
}

// maxThreads keeps a mistyped count from allocating a workspace for each.
const maxThreads = 256
