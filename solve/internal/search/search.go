// Package search improves a set of k vertices by tabu walks from many starts.
//
// A [Searcher] runs the walks in rounds. A planner chooses where each walk starts, from seeds spread over the
// graph and from the best sets so far, and a walker takes it from there one swap at a time.
//
// Under rules the walks visit only feasible sets (constrained.go, constrainedwalk.go, connect.go).
//
// The search is deterministic. A round has a fixed size, each walk has a random stream of its own, a round's
// results are read in order, and work is counted in array entries touched. So neither the number of threads nor
// the machine's load changes the answer.
package search

import (
	"context"
	"math/rand/v2"
	"slices"

	"densek/solve/internal/bound"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/rules"
)

// The search and the clique hunt draw from different random streams of one seed.
const (
	searchStream = 1
	huntStream   = 2
)

const (
	// degreeSlackDivisor lowers the degree of the core that walks keep to by a quarter, to leave room for the
	// looser members of a heavier set.
	degreeSlackDivisor = 4
	// minCorePerMember keeps at least as many outsiders to swap with as there are members.
	minCorePerMember = 2
	// shrinkBelowPercent is the share of the present core below which a smaller one is worth a pass over the graph.
	shrinkBelowPercent = 90
)

// Searcher keeps what searches for different k on one graph share.
type Searcher struct {
	g        *intgraph.Peeled
	threads  int
	rng      *rand.Rand
	walkers  []*walker // one for each thread, made when it first walks
	cohesion []float32 // for a prefix of the vertices

	rules              *rules.Rules // nil for a free search
	constrainedWalkers []*constrainedWalker
}

// New prepares to search a graph.
func New(g *intgraph.Peeled, threads int, seed int64) *Searcher {
	threads = min(threads, maxRoundSize)
	return &Searcher{
		g:       g,
		threads: threads,
		rng:     rand.New(rand.NewPCG(uint64(seed), searchStream)),
		walkers: make([]*walker, threads),
	}
}

// NewConstrained prepares to search for sets that meet rules. A ledger for it need not have an answer yet.
func NewConstrained(g *intgraph.Peeled, r *rules.Rules, threads int, seed int64) *Searcher {
	s := New(g, threads, seed)
	s.rules = r
	s.constrainedWalkers = make([]*constrainedWalker, s.threads)
	return s
}

// Improve offers the ledger heavier sets until it is proven, ctx ends, or `share` of the usual effort is spent.
// Starts may have any size. With a share of 0 it walks only from them.
func (s *Searcher) Improve(ctx context.Context, ledger *bound.Ledger, starts [][]int32, share float64) {
	p := newPlanner(s.g.Graph, ledger.K, s.rng)
	work, _ := s.runRound(ctx, ledger, p, s.firstRound(p, starts))
	if ledger.Best() == nil {
		// So large a set takes more work to build than a walk may have, or else feasible sets are rare.
		s.runRound(ctx, ledger, p, []start{{unhurried: true}})
	}
	if ledger.Proven() || share == 0 || ctx.Err() != nil || len(p.elite) == 0 && s.rules == nil {
		return
	}
	s.confineToCore(p, ledger)
	s.rankSeeds(p)

	budget := newBudget(share, p.g.Edges(), work)
	for !ledger.Proven() && !budget.exhausted(p.walksAtBest) && ctx.Err() == nil {
		work, improved := s.runRound(ctx, ledger, p, p.nextRound(budget.roundSize))
		budget.spend(work, improved)
		if improved {
			s.confineToCore(p, ledger)
		}
	}

	// A last walk may take in vertices from outside the core.
	if !ledger.Proven() && p.g.N() < s.g.N() {
		p.g = s.g.Graph
		s.runRound(ctx, ledger, p, p.startsAt(ledger.Best()))
	}
}

// connectingAttempts is how often each given start is walked when it must be connected, which is done at random.
const connectingAttempts = 4

func (s *Searcher) firstRound(p *planner, sets [][]int32) []start {
	if s.rules != nil && s.rules.Links != nil {
		sets = slices.Repeat(sets, connectingAttempts)
	}
	return p.startsAt(sets...)
}

// cutoff is the weight that a set must exceed to be an improvement.
func cutoff(ledger *bound.Ledger) int64 { return ledger.Value() + ledger.Slack }

// confineToCore keeps the walks to a core, which spares them the long tails of hubs. A heavier set has a part
// whose degrees all exceed the best weight over k. The core's degree is below that, and below the degree of every
// member within the best set. So it holds that set, and with it any required vertices.
func (s *Searcher) confineToCore(p *planner, ledger *bound.Ledger) {
	if ledger.Best() == nil {
		return
	}
	inBest := s.g.Mask(ledger.Best())
	degree := cutoff(ledger) / int64(p.k)
	for _, v := range ledger.Best() {
		degree = min(degree, s.g.WeightTo(v, inBest))
	}
	degree -= degree / degreeSlackDivisor

	size := max(s.g.CoreSize(degree), minCorePerMember*p.k)
	size = min(size, s.g.N())
	if size > p.g.N() || 100*size < shrinkBelowPercent*p.g.N() {
		p.g = s.g.Prefix(size)
	}
}

// rankSeeds fills the planner's queues of seeds.
func (s *Searcher) rankSeeds(p *planner) {
	if len(s.cohesion) < p.g.N() {
		s.cohesion = cohesion(p.g, s.threads)
	}
	p.neighbourhoods = richNeighbourhoods(p.g, s.cohesion, p.k)
	p.runs = heavyRuns(p.g, p.runLength())
}
