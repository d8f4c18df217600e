package extract

import (
	"context"
	"slices"
	"strconv"

	"densek/graph"
	"densek/internal/fault"
	"densek/internal/recipe"
	"densek/internal/words"
)

// For a [Query.Origin] that pairs nodes by what they share, the rows say who holds what. The pairs are derived
// here, and not on the server.

// sharing is what a subgraph of derived pairs keeps of their origin.
type sharing struct {
	*recipe.Sharing
	*holdings
	holderIDs []int64  // increasing
	values    []string // by site, unless those are nodes
}

// forHoldings returns the query that is sent in the place of one with sharing, whose limit on edges is for the pairs.
// Any other query stays as it is.
func (q Query) forHoldings(sharing *recipe.Sharing) (Query, error) {
	if sharing == nil {
		return q, nil
	}
	const alreadyWeighed = "this preset weighs each pair by what it shares; leave out %s"
	if q.CountRepeats {
		return q, fault.New(ErrInput, alreadyWeighed, fault.CountRepeats)
	}
	if q.Weight != "" && q.Weight != weightColumn {
		return q, fault.New(ErrInput, alreadyWeighed, fault.Weight.With(strconv.Quote(q.Weight)))
	}
	q.Cypher = sharing.Holdings
	q.Weight = ""
	q.MaxEdges = highestMaxEdges
	return q, nil
}

// derive gives the subgraph its ids, its graph before any filter, and the notes on that. It uses the collector up.
func (p *pull) derive(ctx context.Context, c *collector, leaveOut []int64, s *Subgraph) error {
	s.elements = c.elements
	s.sharing = c.sharing(p.sharing, leaveOut)
	*c = collector{} // Its rows take as much memory as the graph.
	s.noteCap(ctx)
	isPaired := make([]bool, len(s.sharing.holderIDs))
	rows := 0
	for a, b := range s.sharing.pairs {
		isPaired[a], isPaired[b] = true, true
		rows++
		if rows > p.maxPairs {
			return fault.New(ErrTooLarge, "the preset makes more than %d pairs, counting each once for every %s that it shares; "+
				"lower %s, or raise %s", p.maxPairs, s.sharing.words().site, s.sharing.capSetting(), fault.MaxEdges)
		}
	}
	if rows == 0 {
		return s.noPairsError()
	}
	for holder, id := range s.sharing.holderIDs {
		if isPaired[holder] {
			s.nodeIDs = append(s.nodeIDs, id)
		}
	}
	vertexOf := s.verticesOfHolders()
	s.Graph = graph.CountPairs(len(s.nodeIDs), func(yield func(u, v int32) bool) {
		s.sharing.pairs(func(a, b int32) bool { return yield(vertexOf[a], vertexOf[b]) })
	})
	return nil
}

func (s *Subgraph) noPairsError() error {
	if len(s.sharing.holderIDs) == 0 {
		return errNoRows
	}
	opening := "no"
	if len(s.sharing.capped) > 0 {
		opening = "Apart from that, no"
	}
	return errorAfter(s.sentences, ErrEmpty, fault.Say("%s two of the %s that the preset read %s",
		opening, words.Plural(len(s.sharing.holderIDs), "node"), s.sharing.words().pairing))
}

// sharing sorts the rows by their targets, without the nodes that have the given ids.
func (c *collector) sharing(kind *recipe.Sharing, leaveOut []int64) *sharing {
	s := &sharing{Sharing: kind}
	var holderOf, siteOf []int32
	var siteIDs []int64
	s.holderIDs, holderOf = c.nodes.sorted(c.nodesIn(leaveOut, c.source))
	if kind.Kind == recipe.SharedValues {
		s.values, siteOf = c.names.sorted(compareNames)
	} else {
		siteIDs, siteOf = c.nodes.sorted(c.nodesIn(leaveOut, c.target))
	}
	c.nodes, c.names = nodeNumbering{}, numbering[string]{}
	holders, sites := mapped(c.source.vertices, holderOf), mapped(c.target.vertices, siteOf)

	// Each site's rows form a chain, from its last row back.
	last := slices.Repeat([]int32{none}, max(len(siteIDs), len(s.values)))
	before := sites // A row's site is read before its place is used for the chain.
	for row, site := range sites {
		if site != none && holders[row] != none {
			before[row], last[site] = last[site], int32(row)
		}
	}
	s.holdings = newHoldings(kind, len(s.holderIDs))
	var all []holding
	for site, row := range last {
		all = all[:0]
		for ; row != none; row = before[row] {
			held := holding{holder: holders[row]}
			if s.timed {
				held.millis = int64(c.rowWeights.weights[row])
			}
			all = append(all, held)
		}
		if siteIDs != nil {
			s.add(siteIDs[site], all)
		} else {
			s.add(int64(site), all)
		}
	}
	return s
}

// mapped replaces each number but none by its new one, in place.
func mapped(numbers, newNumbers []int32) []int32 {
	for i, number := range numbers {
		if number != none {
			numbers[i] = newNumbers[number]
		}
	}
	return numbers
}

// verticesOfHolders gives each holder's vertex, or none.
func (s *Subgraph) verticesOfHolders() []int32 { return placesAmong(s.nodeIDs, s.sharing.holderIDs) }

// placesAmong gives each id its place among some of the ids, or none. Both lists increase.
func placesAmong(some, ids []int64) []int32 {
	places := slices.Repeat([]int32{none}, len(ids))
	next := 0
	for i, id := range ids {
		if next < len(some) && some[next] == id {
			places[i] = int32(next)
			next++
		}
	}
	return places
}
