package solve

import (
	"cmp"
	"context"
	"slices"

	"densek/graph"
)

// Listing says why a set is listed.
type Listing string

// The listings.
const (
	// AsGroup is a set that is denser than chance explains, and no tree. [FindOptions.Around] can give any set.
	AsGroup Listing = "group"
	// AsBlock is a tight set that has too many of the graph's edges to be compared with the rest.
	AsBlock Listing = "block"
	// AsCluster is a whole connected part.
	AsCluster Listing = "cluster"
)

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
	// Components counts the connected parts. A group has more than 1 only with several vertices in
	// [FindOptions.Around], or if its members share things without being pairs.
	Components int

	ListedAs Listing
	// Omitted counts the members of a block that MaxSize leaves out. Its best connected ones are listed, with the
	// score of them all.
	Omitted int
}

// Findings are what [Search] lists, and what it passes over.
type Findings struct {
	// Groups has the blocks first, and then the others by their score a member.
	Groups []Group
	// Clusters counts the connected parts that are not listed whole, but would be with [FindOptions.Clusters].
	// SmallClusters counts those that would need a lower MinSize as well.
	Clusters, SmallClusters int
	// SmallGroups counts the groups and blocks that are under MinSize, and FaintGroups the others under MinScore.
	SmallGroups, FaintGroups int
}

// Search finds the groups that are far denser than their members' degrees predict, and the blocks. Beside a tight set
// that has a quarter of the edges, the rest is judged without those. An edge of weight 0 is no edge. Finding nothing is
// no error. The search is a heuristic: it can miss a group, and gives no bound.
//
// With [FindOptions.Around] it lists exactly one set, whatever its score, and counts nothing as passed over. Each of
// its connected parts holds one of those vertices, and no path is added just to join them. It is smaller than MinSize
// only if it is a ring that outsiders would pad, or if no more members can be reached.
//
// The same graph and options give the same groups. So does passing them back as Previous, and if only the first 100
// or fewer are passed back, those stay the first. So that a few more edges do not make many groups seem new, Previous
// may keep out a group that continues none of its own, ranks below the first 100, and scores under 5·ln(vertices)
// without the edges among the members that shared a group of Previous with another. Below the first 100, a group of
// Previous also keeps each member that adds to it, unless a clearly better group takes its place.
//
// When ctx ends, Search returns ctx's error and nothing else.
func Search(ctx context.Context, g *graph.Graph, options FindOptions) (Findings, error) {
	if err := options.check(g); err != nil {
		return Findings{}, err
	}
	f := newFinder(g, options.withDefaults())
	f.Progress(0)
	findings, err := f.find(ctx)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return Findings{}, err
	}
	f.Progress(1)
	return findings, nil
}

// Find returns the groups of [Search], all ranked by their score a member. Unless [FindOptions.Around] asks for it, it
// leaves out a block that has no positive score.
func Find(ctx context.Context, g *graph.Graph, options FindOptions) ([]Group, error) {
	findings, err := Search(ctx, g, options)
	groups := findings.Groups
	if len(options.Around) > 0 || len(groups) == 0 || groups[0].ListedAs != AsBlock {
		return groups, err
	}
	groups = slices.DeleteFunc(groups, func(g Group) bool { return g.ListedAs == AsBlock && g.Score <= 0 })
	slices.SortStableFunc(groups, func(a, b Group) int {
		return cmp.Compare(b.Score/float64(len(b.Members)), a.Score/float64(len(a.Members)))
	})
	return groups, nil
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
