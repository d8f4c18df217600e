package solve

import (
	"context"
	"slices"

	"densek/graph"
	"densek/solve/internal/chance"
	"densek/solve/internal/surprise"
)

// A finder is the state of one call of [Search].
type finder struct {
	FindOptions
	graph    *graph.Graph // without the edges of weight 0
	previous [][]int32
	// clusters are the connected parts that are listed whole, and listed the blocks and groups so far.
	clusters, listed []finding
	passedOver       []surprise.Group
	done             float64 // the share of the work
	scratch          []bool  // by vertex, all false
}

// A finding is a set that will be listed.
type finding struct {
	surprise.Group
	listing Listing
	shown   sidedGraph // the graph whose edges its fields count
	// model gives its expected edges, unless the pairs are derived.
	model *chance.Model
}

// A layer is a graph that is searched by itself.
type layer struct {
	shown  sidedGraph
	scored sidedGraph // It loses the edges of its blocks.
	// These belong to scored.
	model    *chance.Model
	searcher *surprise.Searcher
}

func newFinder(g *graph.Graph, options FindOptions) *finder {
	f := &finder{FindOptions: options, graph: withoutWeightless(g), scratch: make([]bool, g.Nodes())}
	for _, members := range options.Previous {
		f.previous = append(f.previous, sortedVertices(g, members))
	}
	return f
}

func withoutWeightless(g *graph.Graph) *graph.Graph {
	for v := range g.Nodes() {
		if slices.Contains(g.Weights(v), 0) {
			return g.Filter(func(_, _ int32, weight float64) bool { return weight > 0 })
		}
	}
	return g
}

func (f *finder) layers() []*layer {
	whole := sidedGraph{Graph: f.graph, sides: f.Sides}
	if f.Shared != nil {
		return []*layer{{shown: whole, scored: f.Shared.sided()}}
	}
	if f.Sides == nil || !f.NearlyTwoSided {
		return []*layer{{shown: whole, scored: whole}}
	}
	across := sidedGraph{Graph: f.graph.Filter(func(u, v int32, _ float64) bool { return f.Sides[u] != f.Sides[v] }), sides: f.Sides}
	within := sidedGraph{Graph: f.graph.Filter(func(u, v int32, _ float64) bool { return f.Sides[u] == f.Sides[v] })}
	return []*layer{{shown: across, scored: across}, {shown: within, scored: within}}
}

func (f *finder) find(ctx context.Context) (Findings, error) {
	if len(f.Around) > 0 {
		return f.findAround(ctx, sortedVertices(f.graph, f.Around))
	}
	parts := f.minorParts()
	if f.Clusters {
		f.takeClusters(parts)
	}
	for _, l := range f.layers() {
		if err := f.prepare(ctx, l); err != nil {
			return Findings{}, err
		}
		disjoint, err := f.searchPastBlocks(ctx, l)
		if err != nil {
			return Findings{}, err
		}
		groups, passedOver := l.searcher.Answer(ctx, disjoint, f.previousIn(l))
		for _, group := range groups {
			f.listed = append(f.listed, l.finding(group, AsGroup))
		}
		f.passedOver = append(f.passedOver, passedOver...)
	}
	ranked := f.ranked()
	findings := f.countPassedOver(parts, ranked)
	var err error
	findings.Groups, err = f.describeAll(ctx, ranked)
	return findings, err
}

func (l *layer) finding(group surprise.Group, listing Listing) finding {
	return finding{Group: group, listing: listing, shown: l.shown, model: l.model}
}

// prepare fits a layer's model to the edges that it has now.
func (f *finder) prepare(ctx context.Context, l *layer) (err error) {
	l.model, err = chance.Fit(ctx, l.scored.Graph, l.scored.sides)
	if err != nil {
		return err
	}
	options := surprise.Options{
		MinSize:   f.MinSize,
		MaxSize:   f.MaxSize,
		MinScore:  f.MinScore,
		Overlap:   f.Overlap,
		KeepFaint: f.KeepFaint,
		Listed:    memberSets(f.listed),
		Closed:    slices.Concat(memberSets(f.clusters)...),
		Seed:      f.Seed,
		Threads:   f.Threads,
		Progress:  f.progressOfSearches(ctx),
	}
	if f.Shared != nil {
		options.Pairs = f.graph
	}
	l.searcher = surprise.New(ctx, l.scored.Graph, l.model, options)
	f.judgeClusters(ctx, l)
	return ctx.Err()
}

// progressOfSearches makes one rising estimate of those of any number of searches, each of which starts again from 0.
func (f *finder) progressOfSearches(ctx context.Context) func(done float64) {
	before, last := f.done, 0.0
	return func(done float64) {
		if done < last {
			before = f.done
		}
		last = done
		f.done = max(f.done, before+done*(1-before))
		if ctx.Err() == nil {
			f.Progress(f.done)
		}
	}
}

// previousIn leaves out the earlier groups that are another layer's, or that a listed set continues.
func (f *finder) previousIn(l *layer) [][]int32 {
	taken := surprise.NewIndex(memberSets(slices.Concat(f.listed, f.clusters)))
	return slices.DeleteFunc(slices.Clone(f.previous), func(members []int32) bool {
		return taken.HasNearCopy(members) || f.NearlyTwoSided && l.model.Tally(members).Edges == 0
	})
}

func memberSets(found []finding) (sets [][]int32) {
	for _, one := range found {
		sets = append(sets, one.Members)
	}
	return sets
}

// findAround searches a whole layer only if it has a block, on which all else depends.
func (f *finder) findAround(ctx context.Context, pinned []int32) (Findings, error) {
	holdsPinned := func(set []int32) bool {
		return !slices.ContainsFunc(pinned, func(v int32) bool { return !contains(set, v) })
	}
	if f.Clusters {
		f.takeClusters(slices.DeleteFunc(f.minorParts(), func(part []int32) bool { return !holdsPinned(part) }))
	}
	var options []finding
	for _, l := range f.layers() {
		if err := f.prepare(ctx, l); err != nil {
			return Findings{}, err
		}
		if len(f.clusters) > 0 {
			continue
		}
		if l.dominantSet(ctx, nil) != nil {
			unblocked := *l
			if _, err := f.searchPastBlocks(ctx, &unblocked); err != nil {
				return Findings{}, err
			}
			if !slices.ContainsFunc(pinned, surprise.NewIndex(memberSets(f.listed)).Holds) {
				l = &unblocked
			}
		}
		options = append(options, l.finding(l.searcher.Around(ctx, pinned, f.previous), AsGroup))
	}
	whole := slices.DeleteFunc(slices.Concat(f.clusters, f.listed), func(one finding) bool {
		return len(one.Members) > f.MaxSize || !holdsPinned(one.Members)
	})
	if len(whole) == 0 {
		whole = []finding{slices.MinFunc(options, byUse)}
	}
	groups, err := f.describeAll(ctx, whole[:1])
	return Findings{Groups: groups}, err
}

// byUse prefers a set that has edges, and then the higher score a member.
func byUse(a, b finding) int {
	if (a.Edges == 0) != (b.Edges == 0) {
		return b.Edges - a.Edges
	}
	return surprise.ByScore(a.Group, b.Group)
}

func contains(set []int32, v int32) bool {
	_, found := slices.BinarySearch(set, v)
	return found
}
