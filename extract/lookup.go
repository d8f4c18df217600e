package extract

import (
	"context"
	"fmt"
	"slices"

	"densek/internal/fault"
	"densek/internal/neo"
)

// Node is a vertex as the user knows it.
type Node struct {
	ID      string // the element id, or the value in a scalar column
	Caption string
}

// Nodes looks up some vertices. A caption is made of the given properties, with commas between them. For a node with
// none of those it is name, title or the like, any other short text, or at last the id. A caption that repeats among
// these vertices gets a second property. It returns ErrDeleted if one of them is gone.
func (s *Subgraph) Nodes(ctx context.Context, vertices []int, caption string) ([]Node, error) {
	nodes := make([]Node, len(vertices))
	if !s.HasNodes() {
		for i, v := range vertices {
			nodes[i] = Node{ID: s.names[v], Caption: s.names[v]}
		}
		return nodes, nil
	}

	find := s.nodeFinder()
	cypher := find.match() + " RETURN i, elementId(n), " + neo.CaptionProperties()
	rows, err := s.guard.ask(ctx, cypher, neo.Params{"ids": find.keys(s.idsOf(vertices)), "caption": caption, "marks": s.marks.nodeProperties})
	if err != nil {
		return nil, err
	}
	if gone := len(nodes) - len(rows); gone > 0 {
		return nil, fault.New(ErrDeleted, "%d of the members were deleted while densek was working; run it again", gone)
	}
	elements := make([]string, len(nodes))
	properties := make([]any, len(nodes))
	for _, row := range rows {
		i := neo.As[int64](row[0])
		elements[i] = neo.As[string](row[1])
		properties[i] = row[2]
	}
	for i, text := range neo.Captions(elements, properties, caption) {
		nodes[i] = Node{ID: elements[i], Caption: text}
	}
	return nodes, nil
}

func (s *Subgraph) idsOf(vertices []int) []int64 {
	ids := make([]int64, len(vertices))
	for i, v := range vertices {
		ids[i] = s.nodeIDs[v]
	}
	return ids
}

// Vertices returns the vertices of the nodes with the given element ids, leaving out those that were not pulled.
func (s *Subgraph) Vertices(ctx context.Context, elements []string) (vertices []int, err error) {
	ids, err := s.numericNodeIDs(ctx, elements)
	if err != nil {
		return nil, err
	}
	for _, id := range ids {
		if v, pulled := slices.BinarySearch(s.nodeIDs, id); pulled {
			vertices = append(vertices, v)
		}
	}
	slices.Sort(vertices)
	return vertices, nil
}

// numericNodeIDs translates the element ids that it can, in no order.
func (s *Subgraph) numericNodeIDs(ctx context.Context, elements []string) ([]int64, error) {
	if s.elements == nil {
		const cypher = "UNWIND $ids AS key MATCH (n) WHERE elementId(n) = key RETURN collect(id(n))"
		rows, err := s.guard.ask(ctx, cypher, neo.Params{"ids": elements})
		if err != nil {
			return nil, err
		}
		return neo.List[int64](rows[0][0]), nil
	}
	var ids []int64
	sorted := slices.Sorted(slices.Values(elements))
	for id, element := range s.elements.nodes {
		if _, wanted := slices.BinarySearch(sorted, element); wanted {
			ids = append(ids, id)
		}
	}
	return ids, nil
}

// finder matches pulled nodes or relationships again: by element id if the pull brought those, else by numeric id.
type finder struct {
	pattern  string // binds n
	elements map[int64]string
}

func (s *Subgraph) nodeFinder() finder {
	f := finder{pattern: "(n)"}
	if s.elements != nil {
		f.elements = s.elements.nodes
	}
	return f
}

func (s *Subgraph) relationshipFinder() finder {
	f := finder{pattern: "()-[n]->()"}
	if s.elements != nil {
		f.elements = s.elements.relationships
	}
	return f
}

// match returns Cypher that gives a row for each key in $ids that still exists, with its index as i.
func (f finder) match() string {
	return fmt.Sprintf("UNWIND range(0, size($ids) - 1) AS i WITH i, $ids[i] AS key MATCH %s WHERE %s = key", f.pattern, f.keyOf("n"))
}

// keyOf returns Cypher for the key of a node or a relationship.
func (f finder) keyOf(entity string) string {
	if f.elements != nil {
		return "elementId(" + entity + ")"
	}
	return "id(" + entity + ")"
}

// keys returns the value of $ids for some numeric ids.
func (f finder) keys(ids []int64) []any {
	keys := make([]any, len(ids))
	for i, id := range ids {
		if f.elements != nil {
			keys[i] = f.elements[id]
		} else {
			keys[i] = id
		}
	}
	return keys
}
