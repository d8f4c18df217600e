// Package surprise searches for the groups that are far denser than their members' degrees predict, by the score
// of package chance.
//
// A climb adds and drops one vertex at a time. Climbs start from seeds, which are pairs of vertices that close
// surprising triangles or squares, and from the parts that peeling by rarity leaves. Where results overlap, the higher
// score a member wins. The vertices that are left get another pass. Groups that may overlap are built on those.
//
// The search is deterministic. Sums of rarities are integers, parallel climbs do not see each other, their results
// are read in order, and work is counted in array entries. All sets of vertices are in increasing order.
package surprise

import (
	"context"
	"math"
	"slices"

	"densek/graph"
	"densek/internal/parallel"
	"densek/solve/internal/chance"
	"densek/solve/internal/intgraph"
)

// unitsPerNat makes a rarity fit 16 bits. That holds up to 64, and an edge among 2^31 has about 22.
const unitsPerNat = 1024

// The owners of the vertices that are in no group.
const (
	unowned = math.MaxInt32
	barred  = -1
)

// Options say which groups are wanted.
type Options struct {
	// MinSize and MinScore only filter what is found, so that no ring is padded to reach them.
	MinSize, MaxSize int
	MinScore         float64
	Overlap          bool
	// KeepFaint lets a group join an earlier answer without being significant.
	KeepFaint bool
	// Pairs is nil, or says that the graph's second side are things, which are numbered last. Groups may share them, and
	// they are not members. The members are vertices of Pairs, and each has a neighbour there in its group.
	Pairs *graph.Graph
	// Listed are the members of groups that are in the answer already.
	Listed [][]int32
	// Closed vertices are never members.
	Closed  []int32
	Seed    int64
	Threads int
	// Progress gets the share of the work that is done, from the calling goroutine.
	Progress func(done float64)
}

// A Searcher searches one graph. Its methods must not run at the same time. If the context ends, what they return means
// nothing.
type Searcher struct {
	Options
	graph      *graph.Graph
	model      *chance.Model
	firstThing int32
	rarities   []uint16 // by arc, in units
	owner      []int32  // the rank of each vertex's group
	climbers   []*climber
	// threshold is the score that a group must exceed. It is 0, unless the groups are only starts for another search.
	threshold float64
}

// New prepares to search a graph.
func New(ctx context.Context, g *graph.Graph, model *chance.Model, options Options) *Searcher {
	s := &Searcher{
		Options:    options,
		graph:      g,
		model:      model,
		firstThing: int32(g.Nodes()),
		rarities:   make([]uint16, 2*g.Edges()),
		owner:      make([]int32, g.Nodes()),
		climbers:   make([]*climber, options.Threads),
	}
	for s.Pairs != nil && s.firstThing > 0 && model.Side(s.firstThing-1) == 1 {
		s.firstThing--
	}
	s.each(ctx, g.Nodes(), func(_ *climber, v int) {
		neighbors, rarities := s.arcs(int32(v))
		for i, u := range neighbors {
			rarities[i] = uint16(min(math.Round(unitsPerNat*model.Rarity(u, int32(v))), math.MaxUint16))
		}
	})
	return s
}

func (s *Searcher) arcs(v int32) (neighbors []int32, rarities []uint16) {
	neighbors = s.graph.Neighbors(int(v))
	return neighbors, s.rarities[s.graph.FirstArc(int(v)):][:len(neighbors)]
}

func (s *Searcher) free(v int32) bool { return s.owner[v] == unowned }

// own gives the groups their members, and frees all other vertices that can be members.
func (s *Searcher) own(groups [][]int32) {
	for v := range int32(len(s.owner)) {
		s.owner[v] = unowned
		if !s.isThing(v) && !s.hasPair(v) {
			s.owner[v] = barred
		}
	}
	s.give(s.Closed, barred)
	for rank, members := range groups {
		s.give(members, int32(rank))
	}
}

// ownDisjoint is own, but also bars the members of the listed groups.
func (s *Searcher) ownDisjoint(groups [][]int32) {
	s.own(groups)
	for _, members := range s.Listed {
		s.give(members, barred)
	}
}

func (s *Searcher) give(vertices []int32, owner int32) {
	for _, v := range vertices {
		s.owner[v] = owner
	}
}

// climber returns a thread's workspace. Its larger arrays come with their first use, since no step needs them all.
func (s *Searcher) climber(thread int) *climber {
	if s.climbers[thread] == nil {
		s.climbers[thread] = &climber{set: set{Searcher: s}, scratch: make([]bool, s.graph.Nodes())}
	}
	return s.climbers[thread]
}

// batchesPerThread balances the threads' loads against their contention for the counter.
const batchesPerThread = 256

// each calls do for 0..count-1 on all threads, until ctx ends.
func (s *Searcher) each(ctx context.Context, count int, do func(c *climber, i int)) {
	batch := max(1, count/(batchesPerThread*s.Threads))
	parallel.For(s.Threads, (count+batch-1)/batch, func(thread, task int) {
		for i := task * batch; i < min((task+1)*batch, count) && ctx.Err() == nil; i++ {
			do(s.climber(thread), i)
		}
	})
}

// gather is each, and joins the results in order.
func (s *Searcher) gather(ctx context.Context, count int, find func(c *climber, i int) []Group) []Group {
	found := make([][]Group, count)
	s.each(ctx, count, func(c *climber, i int) { found[i] = find(c, i) })
	return slices.Concat(found...)
}

func (s *Searcher) workDone() (work int) {
	for _, c := range s.climbers {
		if c != nil {
			work += c.work
		}
	}
	return work
}

// maxPasses is a guard: each pass has far fewer vertices to try than the one before.
const maxPasses = 8

// Disjoint returns disjoint groups of any size and positive score, by rank. It ends with the first later pass that finds
// no significant group.
func (s *Searcher) Disjoint(ctx context.Context) (groups []Group) {
	s.ownDisjoint(nil)
	vertices := slices.DeleteFunc(intgraph.First(s.graph.Nodes()), s.unavailable)
	done := 0.0
	for pass := range maxPasses {
		share := (1 - done) / 2 // Nobody knows how many passes there will be.
		seeds := s.seedsAt(ctx, vertices)
		swept := s.sweepSeeds(ctx, seeds, s.allowance()>>pass, func(part float64) { s.Progress(done + part*share) })
		starts := s.peelingStarts(ctx)
		peeled := s.gather(ctx, len(starts), func(c *climber, i int) []Group { return c.groupsFrom(ctx, starts[i]) })
		found := slices.Concat(swept.found, peeled)
		done += share
		groups = s.chooseDisjoint(ctx, slices.Concat(found, groups), func(Group) bool { return true })
		if len(found) == 0 || pass > 0 && !slices.ContainsFunc(found, s.significant) {
			break
		}
		vertices = slices.DeleteFunc(swept.again, s.unavailable)
	}
	return s.reassign(ctx, groups)
}

func (s *Searcher) unavailable(v int32) bool { return !s.free(v) }

// Answer makes the answer from the groups of [Searcher.Disjoint] and the members of an earlier answer, by rank. It also
// returns the groups that are left out only for their size or score.
func (s *Searcher) Answer(ctx context.Context, groups []Group, previous [][]int32) (answer, passedOver []Group) {
	if s.Overlap {
		groups = s.overlapping(ctx, groups)
	}
	fresh := slices.DeleteFunc(slices.Clone(groups), s.unwanted)
	answer = s.reconcile(ctx, fresh, previous)
	listed := NewIndex(slices.Concat(s.Listed, membersOf(answer)))
	for _, g := range groups {
		if s.unwanted(g) && !listed.HasNearCopy(g.Members) {
			passedOver = append(passedOver, g)
		}
	}
	return answer, passedOver
}

func (s *Searcher) unwanted(g Group) bool { return len(g.Members) < s.MinSize || g.Score < s.MinScore }
