package extract

import (
	"context"
	"errors"
	"iter"
	"slices"

	"densek/internal/neo"
)

// Relationships returns the element ids of the pulled relationships that join two of the given vertices and
// still exist. It needs [Query.KeepRelationships]. For a query of one hop it may ask the server again, and then
// also finds a relationship that has since been added beside a pulled one.
func (s *Subgraph) Relationships(ctx context.Context, vertices []int) (elements []string, err error) {
	within, err := s.RelationshipsWithin(ctx, [][]int{vertices})
	if err != nil {
		return nil, err
	}
	return within[0], nil
}

// RelationshipsWithin is [Subgraph.Relationships] for many groups at once. They may overlap.
func (s *Subgraph) RelationshipsWithin(ctx context.Context, groups [][]int) ([][]string, error) {
	within := make([][]string, len(groups))
	if !s.hasRelationships {
		return within, nil
	}
	for b := range s.batches(groups) {
		pulled, err := s.pulledWithin(b)
		if err != nil {
			return nil, err
		}
		rows, err := s.guard.askAside(ctx, lines(pulled.cypher, "RETURN "+s.endsOfR()+", elementId(r)"), pulled.params)
		if err != nil {
			return nil, blameQuery(err)
		}
		for _, row := range rows {
			for from := range s.pulledPairs(b, row[0], row[1]) {
				within[from.group] = append(within[from.group], neo.As[string](row[2]))
			}
		}
	}
	for _, elements := range within {
		slices.Sort(elements)
	}
	return within, nil
}

// fragment is the start of a query, with its parameters.
type fragment struct {
	cypher string
	params neo.Params
}

// endsOfR returns Cypher for the keys of the start and the end of the relationship r.
func (s *Subgraph) endsOfR() string {
	find := s.nodeFinder()
	return find.keyOf("startNode(r)") + " AS source, " + find.keyOf("endNode(r)") + " AS target"
}

// pulledWithin binds r, once, to each pulled relationship inside a batch's groups, and maybe to some more between its
// members, which [Subgraph.pulledPairs] leaves out.
func (s *Subgraph) pulledWithin(b batch) (fragment, error) {
	if s.findRelationships != nil {
		return s.findRelationships(s.idsOf(b.vertices)), nil
	}
	if s.relationships.ends == nil {
		return fragment{}, errors.New("the relationships were not kept; set Query.KeepRelationships or Query.ForEvidence")
	}
	isMember := make([]bool, s.Graph.Nodes())
	for _, v := range b.vertices {
		isMember[v] = true
	}
	var ids []int64
	for i, ends := range s.relationships.ends {
		// A virtual relationship has a negative id, and cannot be looked up.
		if id := s.relationships.keys[i]; isMember[ends[0]] && isMember[ends[1]] && id >= 0 {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	find := s.relationshipFinder()
	return fragment{cypher: find.match() + " WITH n AS r", params: neo.Params{"ids": find.keys(slices.Compact(ids))}}, nil
}

// pulledPairs yields the seats of a relationship's ends in each group that has both. A search also finds loops, and
// pairs that were too light for the filter or have been joined since; those give nothing.
func (s *Subgraph) pulledPairs(b batch, source, target any) iter.Seq2[seat, seat] {
	return func(yield func(from, to seat) bool) {
		for _, from := range b.seats[source] {
			for _, to := range b.seats[target] {
				wasPulled := s.findRelationships == nil || s.adjacent(from.vertex, to.vertex)
				if from.group == to.group && wasPulled && !yield(from, to) {
					return
				}
			}
		}
	}
}

func (s *Subgraph) adjacent(u, v int) bool {
	_, found := slices.BinarySearch(s.Graph.Neighbors(u), int32(v))
	return found
}

// batch is some whole groups, about which the server is asked at once.
type batch struct {
	vertices []int          // each once
	seats    map[any][]seat // by a member's key
}

// seat is a place in a group.
type seat struct{ group, place, vertex int }

// batchEdges limits the edges of a batch's members. An answer about so many takes a few tens of megabytes of the
// server's memory at most, and all but the largest results are one batch.
const batchEdges = 200_000

func (s *Subgraph) batches(groups [][]int) iter.Seq[batch] {
	return func(yield func(batch) bool) {
		b, edges := batch{seats: map[any][]seat{}}, 0
		for group, vertices := range groups {
			for place, key := range s.nodeFinder().keys(s.idsOf(vertices)) {
				v := vertices[place]
				if b.seats[key] == nil {
					b.vertices = append(b.vertices, v)
					edges += len(s.Graph.Neighbors(v))
				}
				b.seats[key] = append(b.seats[key], seat{group: group, place: place, vertex: v})
			}
			if edges < batchEdges && group < len(groups)-1 {
				continue
			}
			if !yield(b) {
				return
			}
			b, edges = batch{seats: map[any][]seat{}}, 0
		}
	}
}
