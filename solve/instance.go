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

// instance is the user's graph without the communities found so far, and the work on it that any k can reuse.
type instance struct {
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

func newInstance(source *graph.Graph) *instance {
	began := time.Now()
	peeled, scale := intgraph.PeelFrom(source)
	inst := &instance{source: source, scale: scale}
	inst.setGraph(peeled, peeled.Source)
	inst.buildTime = time.Since(began)
	return inst
}

// peel gives a new instance its graph, whose vertex v is original[v] in the user's graph.
func (inst *instance) peel(g *intgraph.Graph, original []int32) {
	peeled := intgraph.Peel(g)
	inst.setGraph(peeled, intgraph.Map(peeled.Source, original))
}

// setGraph is peel for a graph that is peeled already.
func (inst *instance) setGraph(g *intgraph.Peeled, original []int32) {
	inst.Peeled = g
	inst.original = original
	inst.coarse, inst.coarseUnit = inst.Coarse()
	inst.cheapProvers = []bound.Prover{bound.Degrees{}, &bound.Colouring{}}
}

// without returns the next instance. The members are numbered as in the user's graph.
func (inst *instance) without(members []int32) *instance {
	return inst.only(inst.Except(intgraph.First(inst.N()), inst.locals(members)))
}

// only returns the instance of some of this one's vertices.
func (inst *instance) only(vertices []int32) *instance {
	began := time.Now()
	next := &instance{source: inst.source, scale: inst.scale}
	next.peel(inst.Induced(vertices), inst.originals(vertices))
	next.buildTime = time.Since(began)
	return next
}

// instanceAfter is [instance.without] for an instance of which only the answer was kept. Its numbering is needed because
// the order of the vertices decides ties in peeling.
func instanceAfter(a answer) *instance {
	began := time.Now()
	whole, scale := intgraph.From(a.source)
	rest := whole.Except(a.numbering, a.members)
	next := &instance{source: a.source, scale: scale}
	next.peel(whole.Induced(rest), rest)
	next.buildTime = time.Since(began)
	return next
}

// linearProgram solves the paper's LP, by minimum cuts unless CLP is asked for.
func (inst *instance) linearProgram(ctx context.Context, k int, useCLP bool, effort cutlp.Effort) (lp cutlp.Solution, err error) {
	if useCLP {
		lp, err = clp.Solve(ctx, inst.coarse.Graph, k)
	} else {
		if inst.envelope == nil {
			inst.envelope = cutlp.New(inst.coarse)
		}
		lp, err = inst.envelope.Solve(ctx, k, effort)
	}
	if err != nil {
		return cutlp.Solution{}, err
	}
	lp.Value *= float64(inst.coarseUnit)
	lp.Bound *= inst.coarseUnit
	return lp, nil
}

func (inst *instance) searcherFor(o Options) *search.Searcher {
	if inst.searcher == nil {
		inst.searcher = search.New(inst.Peeled, o.Threads, o.Seed)
	}
	return inst.searcher
}

// originals renumbers a set as in the user's graph.
func (inst *instance) originals(set []int32) []int32 { return intgraph.Map(set, inst.original) }

// locals is the reverse of originals. It leaves out repeats and vertices that this instance does not have.
func (inst *instance) locals(originals []int32) (set []int32) {
	wanted := make([]bool, inst.source.Nodes())
	for _, v := range originals {
		wanted[v] = true
	}
	for v, original := range inst.original {
		if wanted[original] {
			set = append(set, int32(v))
		}
	}
	return set
}
