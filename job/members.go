package job

import (
	"context"
	"slices"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/makeup"
	"densek/internal/neo"
	"densek/internal/words"
	"densek/solve"
)

func (r *run) newCommunity(community solve.Community) Community {
	c := Community{Community: community, Pairs: allPairs(len(community.Members))}
	c.OutsideEdges = r.edgesLeaving(c, c.vertices())
	return c
}

// edgesLeaving counts the edges from some of a community's members to vertices outside it. Their degrees would not tell,
// since those leave out the edges that a search passed over.
func (r *run) edgesLeaving(c Community, members []int) (count int) {
	inside := slices.Sorted(slices.Values(c.vertices()))
	for _, v := range members {
		for _, u := range r.result.Graph.Neighbors(v) {
			if _, isInside := slices.BinarySearch(inside, int(u)); !isInside {
				count++
			}
		}
	}
	return count
}

func allPairs(size int) int { return size * (size - 1) / 2 }

func (r *run) newCommunities(solved []solve.Community) []Community {
	var communities []Community
	for _, community := range solved {
		communities = append(communities, r.newCommunity(community))
	}
	return communities
}

// describe looks the members up, judges them, and puts the communities in the result.
func (r *run) describe(ctx context.Context, communities []Community) error {
	found, err := r.subgraph.Members(ctx, verticesOf(communities), r.Caption)
	if err != nil {
		return err
	}
	communities, err = r.dropDeleted(communities, found)
	if err != nil {
		return err
	}
	for i := range communities {
		c := &communities[i]
		c.Rank = i + 1
		for _, v := range c.vertices() {
			c.Nodes = append(c.Nodes, found[v].Node)
			c.Labels = append(c.Labels, r.labelsOf(v, found[v]))
		}
		if r.search == nil && r.sides != nil {
			c.Pairs = r.pairsAcross(*c)
		}
		c.Makeup = r.makeup(*c)
	}
	r.result.Communities = communities
	defer r.explain(ctx) // It comes last, since the answer can do without it if time runs out.
	if r.search != nil {
		return nil // The search has judged its groups.
	}
	return r.assess(ctx, communities)
}

// explain adds to the result's communities what only helps to read them.
func (r *run) explain(ctx context.Context) {
	r.explainPreset(ctx)
	if r.hasNodes() {
		r.checkCaption(ctx, captionedIDs(r.result.Communities))
	}
	r.addEvidence(ctx)
}

// captionedIDs lists the members, and the nodes that they share.
func captionedIDs(communities []Community) (ids []string) {
	for _, c := range communities {
		for _, node := range c.Nodes {
			ids = append(ids, node.ID)
		}
		for _, thing := range c.Shared {
			ids = append(ids, thing.ID)
		}
	}
	return ids
}

// checkCaption warns of each property that was asked for, and that none of some nodes has.
func (r *run) checkCaption(ctx context.Context, ids []string) {
	target := neo.Target{Driver: r.Driver, Database: r.result.Database, Step: "check"}
	missing, err := neo.MissingCaptions(ctx, target, ids, r.Caption)
	for _, property := range missing {
		r.warn("No member has the property %s; check %s.", property, fault.Caption)
	}
	if err != nil && ctx.Err() == nil {
		r.warn("Could not check %s: %v", fault.Caption, r.situation().Explain(err))
	}
}

func verticesOfEach(communities []Community) [][]int {
	vertices := make([][]int, len(communities))
	for i, c := range communities {
		vertices[i] = c.vertices()
	}
	return vertices
}

func verticesOf(communities []Community) []int { return slices.Concat(verticesOfEach(communities)...) }

// hasNodes is false for a graph of names.
func (r *run) hasNodes() bool { return r.subgraph != nil && r.subgraph.HasNodes() }

// The sides of a two-sided graph of names go by their columns.
const firstColumn, secondColumn = "source", "target"

func (r *run) labelsOf(v int, member extract.Member) []string {
	switch {
	case r.hasNodes() || r.sides == nil:
		return member.Labels
	case r.sides[v]:
		return []string{secondColumn}
	}
	return []string{firstColumn}
}

// makeup says what a community consists of, as in "20 :Account by 12 :Merchant".
func (r *run) makeup(c Community) string {
	maxLabels := makeup.InSentence
	if r.search != nil {
		maxLabels = makeup.InTable
	}
	if r.sides == nil && !c.isAcross() {
		return makeup.Of(c.Labels, maxLabels)
	}
	var sides [2][][]string
	for i, member := range c.Members {
		side := r.side(member.Vertex)
		sides[side] = append(sides[side], c.Labels[i])
	}
	if !r.hasNodes() {
		return words.Plural(len(sides[0]), firstColumn) + " by " + words.Plural(len(sides[1]), secondColumn)
	}
	return makeup.OfBlock(sides[0], sides[1], maxLabels)
}

// side is 1 for a vertex on the second side of a graph that is two-sided, or nearly so, and otherwise 0.
func (r *run) side(v int) int {
	if r.division.Sides != nil && r.division.Sides[v] {
		return 1
	}
	return 0
}

func (r *run) pairsAcross(c Community) int {
	var sizes [2]int
	for _, member := range c.Members {
		sizes[r.side(member.Vertex)]++
	}
	return sizes[0] * sizes[1]
}
