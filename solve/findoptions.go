package solve

import (
	"cmp"
	"math"
	"runtime"
	"slices"

	"densek/graph"
	"densek/internal/fault"
)

// The default limits on a group: three vertices are just a triangle, and nobody reviews more than a thousand.
const (
	DefaultMinSize = 4
	DefaultMaxSize = 1000
)

// FindOptions tune [Search] and [Find]. The zero value asks for all groups of a one-sided graph.
type FindOptions struct {
	// MinSize and MaxSize limit a group's members; 0 means the default. A smaller group is passed over, and not padded.
	MinSize, MaxSize int
	// Sides is nil, or true for each vertex on the second side of a two-sided graph. Every edge must then cross, unless
	// NearlyTwoSided is set.
	Sides []bool
	// Around asks for just the group that holds these vertices.
	Around []int
	// Previous holds the members of an earlier answer, by rank. They may overlap. They are starts, and win ties.
	// Vertices that the graph does not have are ignored.
	Previous [][]int
	// Seed varies the order of equally promising starts.
	Seed int64
	// Threads limits the threads used; 0 means all. It does not affect the answer.
	Threads int
	// Progress is called now and then, one call at a time, with an estimate that rises from 0 to 1. It must return
	// quickly.
	Progress func(done float64)

	// Overlap lets a vertex be in several groups. No two share more than half of the smaller.
	Overlap bool
	// Clusters lists each connected part of an allowed size whole, in place of the groups inside it and whatever its
	// score. A part with over half of the vertices is searched as usual.
	Clusters bool
	// MinScore passes over the groups that score less, but no block or cluster, nor the group Around some vertices.
	MinScore float64
	// KeepFaint is for a caller that has its own threshold for news. Previous then keeps out only a group far down the
	// ranking that owes its whole score to the edges of earlier groups.
	KeepFaint bool
	// NearlyTwoSided allows edges within a side. Those across are searched as a two-sided graph, and then the others as
	// a one-sided one. A group's fields count the edges of its own search.
	NearlyTwoSided bool
	// Shared is set if the graph's edges are pairs that were derived from shared things. Sides must then be nil.
	Shared *Shared
}

// Shared is the two-sided graph of holders and things from which a graph of pairs was derived. Groups are chosen and
// scored on it, so that one thing is one fact, however many pairs it makes. Only holders are members and count towards
// a size, each member has a pair in its group, and all of a group's fields but Score speak of the pairs.
type Shared struct {
	// Graph starts with the vertices of the graph of pairs. Any further holders follow, which count towards what is
	// likely but are never members, and last the things. Its weights are ignored.
	Graph *graph.Graph
	// Things counts the last vertices.
	Things int
	// Population counts all that could be holders. If it is more than the graph of pairs has, it stands for that
	// graph's vertices in the rule of [FindOptions.Clusters].
	Population int
}

func (s *Shared) sided() sidedGraph {
	sides := make([]bool, s.Graph.Nodes())
	for v := len(sides) - s.Things; v < len(sides); v++ {
		sides[v] = true
	}
	return sidedGraph{Graph: s.Graph, sides: sides}
}

// Validate reports what is wrong with the options, so that a caller can find out before it reads a graph.
func (o FindOptions) Validate() error {
	if o.MinSize < 0 || o.MaxSize < 0 || o.Threads < 0 {
		return fault.New(ErrOptions, "the sizes of a group and the threads cannot be negative")
	}
	if o.MinScore < 0 || math.IsNaN(o.MinScore) {
		return fault.New(ErrOptions, "the least score must be a number of at least 0, since every group scores above 0")
	}
	o = o.withDefaults()
	if o.MinSize > o.MaxSize {
		return fault.New(ErrOptions, "no group has at least %d nodes and at most %d; lower %s or raise %s",
			o.MinSize, o.MaxSize, fault.MinSize, fault.MaxSize)
	}
	if held := len(slices.Compact(slices.Sorted(slices.Values(o.Around)))); held > o.MaxSize {
		return fault.New(ErrOptions, "the group must hold %d nodes but may have at most %d; name fewer or raise %s",
			held, o.MaxSize, fault.MaxSize)
	}
	return nil
}

func (o FindOptions) check(g *graph.Graph) error {
	if err := o.Validate(); err != nil {
		return err
	}
	for _, v := range o.Around {
		if v < 0 || v >= g.Nodes() {
			return fault.New(ErrOptions, "Around has the vertex %d, but the graph has %d, numbered from 0", v, g.Nodes())
		}
	}
	switch {
	case o.Shared != nil:
		return o.checkShared(g)
	case o.Sides == nil:
		return nil
	case len(o.Sides) != g.Nodes():
		return fault.New(ErrOptions, "Sides has %d entries for %d vertices; give one for each, or nil", len(o.Sides), g.Nodes())
	case o.NearlyTwoSided:
		return nil
	}
	return sidedGraph{Graph: g, sides: o.Sides}.checkCrossing("Sides, or leave it nil")
}

func (o FindOptions) checkShared(g *graph.Graph) error {
	if o.Sides != nil {
		return fault.New(ErrOptions, "derived pairs have no sides; leave Sides nil, or Shared")
	}
	if o.Shared.Graph == nil || o.Shared.Things < 0 || o.Shared.Graph.Nodes() < g.Nodes()+o.Shared.Things {
		return fault.New(ErrOptions, "Shared.Graph must have the %d vertices of the pairs, and then its %d things", g.Nodes(), o.Shared.Things)
	}
	return o.Shared.sided().checkCrossing("Shared")
}

func (g sidedGraph) checkCrossing(remedy string) error {
	for v, side := range g.sides {
		for _, u := range g.Neighbors(v) {
			if g.sides[u] == side {
				return fault.New(ErrOptions, "the vertices %d and %d are adjacent and on one side; correct %s", v, u, remedy)
			}
		}
	}
	return nil
}

func (o FindOptions) withDefaults() FindOptions {
	o.MinSize = cmp.Or(o.MinSize, DefaultMinSize)
	o.MaxSize = cmp.Or(o.MaxSize, DefaultMaxSize)
	o.Threads = min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), maxThreads)
	if o.Progress == nil {
		o.Progress = func(float64) {}
	}
	return o
}
