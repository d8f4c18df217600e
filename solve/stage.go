package solve

import (
	"context"
	"time"

	"densek/graph"
	"densek/solve/internal/bound"
	"densek/solve/internal/clp"
	"densek/solve/internal/cutlp"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/search"
)

// stage is the user's graph without the communities found so far, and the work on it that any k can reuse.
type stage struct {
	*intgraph.Peeled
	source    *graph.Graph
	scale     intgraph.Scale
	original  []int32 // each vertex's number in source
	buildTime time.Duration

	// The LP and its rounding work on coarse, in which a weight of 1 stands for coarseUnit.
	coarse     *intgraph.Peeled
	coarseUnit int64

	envelope     *cutlp.Envelope
	searcher     *search.Searcher
	cheapProvers []bound.Prover
}

func newStage(source *graph.Graph) *stage {
	began := time.Now()
	peeled, scale := intgraph.PeelFrom(source)
	s := &stage{source: source, scale: scale}
	s.setGraph(peeled, peeled.Source)
	s.buildTime = time.Since(began)
	return s
}

// peel gives a new stage its graph, whose vertex v is original[v] in the user's graph.
func (s *stage) peel(g *intgraph.Graph, original []int32) {
	peeled := intgraph.Peel(g)
	s.setGraph(peeled, intgraph.Map(peeled.Source, original))
}

// setGraph is peel for a graph that is peeled already.
func (s *stage) setGraph(g *intgraph.Peeled, original []int32) {
	s.Peeled = g
	s.original = original
	s.coarse, s.coarseUnit = s.Coarse()
	s.cheapProvers = []bound.Prover{bound.Degrees{}, &bound.Colouring{}}
}

// without returns the next stage. The members are numbered as in the user's graph.
func (s *stage) without(members []int32) *stage {
	return s.only(s.Except(intgraph.First(s.N()), s.locals(members)))
}

// only returns the stage of some of this one's vertices.
func (s *stage) only(vertices []int32) *stage {
	began := time.Now()
	next := &stage{source: s.source, scale: s.scale}
	next.peel(s.Induced(vertices), s.originals(vertices))
	next.buildTime = time.Since(began)
	return next
}

// stageAfter is [stage.without] for a stage of which only the answer was kept. Its numbering is needed because
// the order of the vertices decides ties in peeling.
func stageAfter(a answer) *stage {
	began := time.Now()
	whole, scale := intgraph.From(a.source)
	rest := whole.Except(a.numbering, a.members)
	next := &stage{source: a.source, scale: scale}
	next.peel(whole.Induced(rest), rest)
	next.buildTime = time.Since(began)
	return next
}

// linearProgram solves the paper's LP, by minimum cuts unless CLP is asked for.
func (s *stage) linearProgram(ctx context.Context, k int, useCLP bool, effort cutlp.Effort) (lp cutlp.Solution, err error) {
	if useCLP {
		lp, err = clp.Solve(ctx, s.coarse.Graph, k)
	} else {
		if s.envelope == nil {
			s.envelope = cutlp.New(s.coarse)
		}
		lp, err = s.envelope.Solve(ctx, k, effort)
	}
	if err != nil {
		return cutlp.Solution{}, err
	}
	lp.Value *= float64(s.coarseUnit)
	lp.Bound *= s.coarseUnit
	return lp, nil
}

func (s *stage) searcherFor(o Options) *search.Searcher {
	if s.searcher == nil {
		s.searcher = search.New(s.Peeled, o.Threads, o.Seed)
	}
	return s.searcher
}

// originals renumbers a set as in the user's graph.
func (s *stage) originals(set []int32) []int32 { return intgraph.Map(set, s.original) }

// locals is the reverse of originals. It leaves out repeats and vertices that this stage does not have.
func (s *stage) locals(originals []int32) (set []int32) {
	wanted := make([]bool, s.source.Nodes())
	for _, v := range originals {
		wanted[v] = true
	}
	for v, original := range s.original {
		if wanted[original] {
			set = append(set, int32(v))
		}
	}
	return set
}
