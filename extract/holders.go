package extract

import (
	"context"
	"math/rand/v2"

	"densek/graph"
	"densek/internal/neo"
)

// Holders is the two-sided graph from which a subgraph's pairs were derived.
type Holders struct {
	// Graph joins each holder to the things that it holds. Its first vertices are the subgraph's, then come the holders
	// that share nothing, and the last are the things. The nodes that the filter left out are not in it. Of very many
	// things that have just one holder, it has a sample.
	Graph  *graph.Graph
	Things int
	// Population counts the nodes that have the members' label.
	Population int
}

// Holders returns nil unless the pairs were derived for a [Query.Origin]. With an error, only their Population is missing.
func (s *Subgraph) Holders(ctx context.Context) (*Holders, error) {
	if s.sharing == nil {
		return nil, nil
	}
	holders := s.holders()
	counted, err := s.guard.askAside(ctx, s.sharing.Members+"RETURN count(n)", nil)
	if err != nil {
		return holders, err
	}
	holders.Population = neo.Int(counted[0][0])
	return holders, nil
}

func (s *Subgraph) holders() *Holders {
	vertexOf := s.verticesOfHolders()
	alone := s.sharing.sampleUnshared(maxUnshared)
	holders := int32(len(s.nodeIDs))
	for holder, place := range placesAmong(s.leftOutIDs, s.sharing.holderIDs) {
		if isLeftOut := place != none; vertexOf[holder] == none && !isLeftOut && alone[holder] > 0 {
			vertexOf[holder] = holders
			holders++
		}
	}
	g := s.sharing.twoSided(vertexOf, alone, holders)
	return &Holders{Graph: g, Things: g.Nodes() - int(holders)}
}

// maxUnshared limits the things that have just one holder. They make what others share the more unusual, but only by
// the logarithm of their number, while each costs a search over 100 bytes. Among identifiers they are nearly all.
const maxUnshared = 1 << 18

// sampleUnshared says how many things each holder has by itself, scaled down to about so many in all. A holder's count
// is rounded by its id, so that it stays the same from one night to the next.
func (s *sharing) sampleUnshared(most int) []int32 {
	total := 0
	for _, count := range s.alone {
		total += int(count)
	}
	if total <= most {
		return s.alone
	}
	share := float64(most) / float64(total)
	sample := make([]int32, len(s.alone))
	source := rand.NewPCG(0, 0)
	random := rand.New(source)
	for holder, id := range s.holderIDs {
		source.Seed(uint64(id), 0)
		sample[holder] = int32(share*float64(s.alone[holder]) + random.Float64())
	}
	return sample
}

// twoSided numbers the things from firstThing, the shared ones first.
func (h *holdings) twoSided(vertexOf, alone []int32, firstThing int32) *graph.Graph {
	edges := func(yield func(holder, thing int32) bool) {
		thing := firstThing
		for holders := range h.things {
			isHeld := false
			for _, holder := range holders {
				if v := vertexOf[holder]; v != none {
					isHeld = true
					if !yield(v, thing) {
						return
					}
				}
			}
			if isHeld {
				thing++
			}
		}
		for holder, v := range vertexOf {
			for i := int32(0); v != none && i < alone[holder]; i++ {
				if !yield(v, thing) {
					return
				}
				thing++
			}
		}
	}
	vertices := firstThing
	for _, thing := range edges {
		vertices = thing + 1
	}
	return graph.FromPairs(int(vertices), edges)
}
