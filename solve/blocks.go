package solve

import (
	"context"
	"slices"

	"densek/solve/internal/surprise"
)

// A dominant set bends the model for all the rest: beside a clique that has most of the edges, any path seems a surprise.
// So the rest is judged without its edges. It is a block, unless its score on the whole layer can stand for it.
const (
	// maxGroupShare of the edges leaves as many to compare a group with.
	maxGroupShare = 0.5
	// safeScore is more than luck gives.
	safeScore = 3
	// rimShare of the edges that a member has inside, on average, brings an outsider into a block. A core lacks the
	// members that have a few less than the others.
	rimShare = 0.75
)

// searchPastBlocks lists a layer's dominant sets, and returns the disjoint groups of what is left. Each takes a quarter
// of the edges or more, so all rounds cost at most four times the first.
func (f *finder) searchPastBlocks(ctx context.Context, l *layer) ([]surprise.Group, error) {
	whole := *l
	for {
		groups := l.searcher.Disjoint(ctx)
		block := l.dominantSet(ctx, groups)
		if block == nil {
			return groups, ctx.Err()
		}
		f.listDominant(&whole, block)
		l.scored.Graph = l.scored.Filter(func(u, v int32, _ float64) bool { return !contains(block, u) || !contains(block, v) })
		if err := f.prepare(ctx, l); err != nil {
			return nil, err
		}
	}
}

// dominantSet returns the one with most edges, or nil. It is one of the groups, or the core of what they leave.
func (l *layer) dominantSet(ctx context.Context, groups []surprise.Group) []int32 {
	candidates := slices.Clone(groups)
	for _, core := range l.searcher.Cores(ctx, groups) {
		if float64(l.scored.pairs(core))*tightDensity <= float64(l.scored.Edges()) {
			candidates = append(candidates, l.searcher.Scored(core))
		}
	}
	var best surroundings
	for _, candidate := range candidates {
		if float64(candidate.Edges) < minDominantShare*float64(l.scored.Edges()) || candidate.Edges <= best.inside.count {
			continue
		}
		if around := l.scored.surroundingsOf(candidate.Vertices); around.dominant() {
			best = around
		}
	}
	return best.withRim()
}

func (s surroundings) withRim() []int32 {
	vertices := slices.Clone(s.set)
	for v, toMembers := range s.toOutsider {
		density := float64(s.inside.count) / float64(s.graph.pairs(s.set))
		if toMembers.count > 1 && float64(toMembers.count) >= rimShare*density*float64(s.sizes[s.graph.partnerSide(v)]) {
			vertices = append(vertices, v)
		}
	}
	slices.Sort(vertices)
	return vertices
}

// listDominant leaves out the members that a listed set may not share, and the whole set if those are most of it.
func (f *finder) listDominant(whole *layer, vertices []int32) {
	all := whole.searcher.Paired(whole.searcher.Scored(vertices).Members)
	members := slices.DeleteFunc(slices.Clone(all), surprise.NewIndex(memberSets(f.clusters)).Holds)
	if listed := surprise.NewIndex(memberSets(f.listed)); !f.Overlap || listed.HasNearCopy(members) {
		members = whole.searcher.Paired(slices.DeleteFunc(members, listed.Holds))
	}
	if 2*len(members) <= len(all) {
		return
	}
	set := whole.searcher.Judge(members)
	intact := len(members) == len(all) && len(members) <= f.MaxSize
	switch {
	case len(members) < f.MinSize:
		f.passedOver = append(f.passedOver, set)
	case intact && set.Score >= max(safeScore, f.MinScore) && float64(set.Edges) <= maxGroupShare*float64(whole.scored.Edges()):
		f.listed = append(f.listed, whole.finding(set, AsGroup))
	default:
		f.listed = append(f.listed, whole.finding(set, AsBlock))
	}
}
