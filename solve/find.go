package solve

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"densek/graph"
	"densek/internal/fault"
	"densek/solve/internal/chance"
	"densek/solve/internal/surprise"
)

// The default limits on a group: three vertices are just a triangle, and nobody reviews more than a thousand.
const (
	defaultMinSize = 4
	defaultMaxSize = 1000
)

// FindOptions tune [Find]. The zero value asks for all groups of a one-sided graph.
type FindOptions struct {
	// MinSize and MaxSize limit a group's members; 0 means 4 and 1,000.
	MinSize, MaxSize int
	// Sides is nil, or true for each vertex on the second side of a two-sided graph. Every edge must then cross.
	Sides []bool
	// Around asks for just the group that holds these vertices.
	Around []int
	// Previous holds the members of an earlier answer, by rank. They are starts, and win ties. Vertices that the
	// graph does not have are ignored.
	Previous [][]int
	// Seed varies the order of equally promising starts.
	Seed int64
	// Threads limits the threads used; 0 means all. It does not affect the answer.
	Threads int
	// Progress is called now and then, one call at a time, with an estimate that rises from 0 to 1. It must return
	// quickly.
	Progress func(done float64)
}

// Group is a set of vertices, with its edges against those that its members' degrees predict.
type Group struct {
	// Members are listed best connected first.
	Members []Member
	// Edges counts the adjacent pairs of members.
	Edges int
	// Weight is the weight of those edges, or their number in a graph without weights.
	Weight float64
	// Pairs counts the pairs of members; in a two-sided graph, only those across.
	Pairs int
	// ExpectedEdges is the mean of Edges over random graphs in which each vertex expects the degree that it has.
	ExpectedEdges float64
	// Score is above 0 for a group that is denser than chance explains. It counts edges, and not their weights.
	Score float64
	// Components counts the connected parts. It can exceed 1 only with several vertices in [FindOptions.Around].
	Components int
}

// Find returns groups that are far denser than their members' degrees predict. They are disjoint and connected,
// have a positive score, and are ranked by their score a member. Finding none is no error. The search is a
// heuristic: it can miss a group, and gives no bound.
//
// With [FindOptions.Around] it returns exactly one group, whatever its score. Each of its connected parts holds one
// of those vertices, and no path is added just to join them. It is smaller than MinSize only if no more vertices
// can be reached.
//
// The same graph and options give the same groups. So does passing them back as Previous, and if only the first 100
// or fewer are passed back, those stay the first. So that a few more edges do not make many groups seem new, Previous
// keeps out a group that continues none of its own, ranks below the first 100, and scores under 5·ln(vertices)
// without the edges among the members that shared a group of Previous with another. Below the first 100, a group of
// Previous also keeps each member that adds to it, unless a clearly better group takes its place.
//
// When ctx ends, Find returns ctx's error and no groups.
func Find(ctx context.Context, g *graph.Graph, options FindOptions) ([]Group, error) {
	if err := options.check(g); err != nil {
		return nil, err
	}
	options = options.withDefaults()
	options.Progress(0)
	model, err := chance.Fit(ctx, g, options.Sides)
	if err != nil {
		return nil, err
	}
	sets, err := findSets(ctx, g, model, options)
	if err != nil {
		return nil, err
	}
	groups := describeGroups(g, model, sets)
	options.Progress(1)
	return groups, nil
}

func findSets(ctx context.Context, g *graph.Graph, model *chance.Model, o FindOptions) ([][]int32, error) {
	searcher := surprise.New(ctx, g, model, surprise.Options{
		MinSize:  o.MinSize,
		MaxSize:  o.MaxSize,
		Seed:     o.Seed,
		Threads:  o.Threads,
		Progress: o.Progress,
	})
	var previous [][]int32
	for _, members := range o.Previous {
		previous = append(previous, sortedVertices(g, members))
	}
	if len(o.Around) == 0 {
		return searcher.Groups(ctx, previous)
	}
	set, err := searcher.Around(ctx, sortedVertices(g, o.Around), previous)
	if err != nil {
		return nil, err
	}
	return [][]int32{set}, nil
}

// sortedVertices leaves out repeats, and what is no vertex of g.
func sortedVertices(g *graph.Graph, vertices []int) (set []int32) {
	for _, v := range vertices {
		if v >= 0 && v < g.Nodes() {
			set = append(set, int32(v))
		}
	}
	slices.Sort(set)
	return slices.Compact(set)
}

// describeGroups shares one mask, so that thousands of groups do not cost O(n) each.
func describeGroups(g *graph.Graph, model *chance.Model, sets [][]int32) (groups []Group) {
	in := make([]bool, g.Nodes())
	for _, set := range sets {
		tally := model.Tally(set)
		group := Group{
			Edges:         tally.Edges,
			Pairs:         model.Pairs(tally),
			ExpectedEdges: model.ExpectedEdges(set),
			Score:         model.Score(tally),
			Components:    1,
		}
		for _, v := range set {
			in[v] = true
		}
		if len(sets) == 1 { // Only the one group around given vertices can be in parts.
			group.Components = len(connectedParts(g, set))
		}
		for _, v := range set {
			member := describeMember(g, int(v), in)
			group.Members = append(group.Members, member)
			group.Weight += member.Weight / 2
		}
		for _, v := range set {
			in[v] = false
		}
		slices.SortFunc(group.Members, func(a, b Member) int {
			return cmp.Or(cmp.Compare(b.Degree, a.Degree), cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Vertex, b.Vertex))
		})
		groups = append(groups, group)
	}
	return groups
}

// Validate reports what is wrong with the options, so that a caller can find out before it reads a graph.
func (o FindOptions) Validate() error {
	if o.MinSize < 0 || o.MaxSize < 0 || o.Threads < 0 {
		return fault.New(ErrOptions, "the sizes of a group and the threads cannot be negative")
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
	if o.Sides == nil {
		return nil
	}
	if len(o.Sides) != g.Nodes() {
		return fault.New(ErrOptions, "Sides has %d entries for %d vertices; give one for each, or nil", len(o.Sides), g.Nodes())
	}
	for v, side := range o.Sides {
		for _, u := range g.Neighbors(v) {
			if o.Sides[u] == side {
				return fault.New(ErrOptions, "the vertices %d and %d are adjacent and on one side; correct Sides, or leave it nil", v, u)
			}
		}
	}
	return nil
}

func (o FindOptions) withDefaults() FindOptions {
	o.MinSize = cmp.Or(o.MinSize, defaultMinSize)
	o.MaxSize = cmp.Or(o.MaxSize, defaultMaxSize)
	o.Threads = min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), maxThreads)
	if o.Progress == nil {
		o.Progress = func(float64) {}
	}
	return o
}
