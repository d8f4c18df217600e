package solve

import (
	"slices"

	"densek/graph"
	"densek/solve/internal/bound"
	"densek/solve/internal/cutlp"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/search"
)

// stage is the user's graph without the communities found so far, and the work on it that any k can reuse.
type stage struct {
	*intgraph.Peeled
	source      *graph.Graph
	scale       intgraph.Scale
	original    []int32 // each vertex's number in source
	envelope    *cutlp.Envelope
	searcher    *search.Searcher
	cheapBounds []bound.Bound
}

func newStage(g *graph.Graph) *stage {
	whole, scale := intgraph.From(g)
	peeled := intgraph.Peel(whole)
	return &stage{Peeled: peeled, source: g, scale: scale, original: peeled.Source, cheapBounds: cheapBounds()}
}

func (s *stage) without(members []int32) *stage {
	taken := s.Mask(members)
	rest := slices.DeleteFunc(intgraph.First(s.N()), func(v int32) bool { return taken[v] })
	peeled := intgraph.Peel(s.Induced(rest))
	original := s.originals(intgraph.Map(peeled.Source, rest))
	return &stage{Peeled: peeled, source: s.source, scale: s.scale, original: original, cheapBounds: cheapBounds()}
}

func cheapBounds() []bound.Bound { return []bound.Bound{bound.Degrees{}, &bound.Colouring{}} }

func (s *stage) search(o Options) *search.Searcher {
	if s.searcher == nil {
		s.searcher = search.New(s.Peeled, o.Threads, o.Seed)
	}
	return s.searcher
}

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

// roundingTolerance is the relative gap that counts as none when weights had to be rounded. Adding them up as
// floats loses about as much.
const roundingTolerance = 1e-12

func (s *stage) community(ledger *bound.Ledger, lpValue float64) Community {
	c := describe(s.source, s.originals(ledger.Best()))
	if s.scale.Exact {
		c.Weight = s.scale.Float(float64(ledger.Lower()))
	}
	c.LPValue = s.scale.Float(lpValue)
	c.UpperBound, c.Bound = max(s.scale.Bound(ledger.Upper()), c.Weight), ledger.Reason()
	c.Optimal = ledger.Closed() && (s.scale.Exact || c.Gap() <= roundingTolerance || len(c.Members) == s.source.Nodes())
	if c.Optimal {
		c.UpperBound = c.Weight
	}
	return c
}
