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
	members, err := s.Members(ctx, vertices, caption)
	if err != nil {
		return nil, err
	}
	nodes := make([]Node, 0, len(vertices))
	for _, v := range vertices {
		if member, exists := members[v]; exists {
			nodes = append(nodes, member.Node)
		}
	}
	if gone := len(vertices) - len(nodes); gone > 0 {
		return nil, fault.Deleted(ErrDeleted, gone)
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
	ofEach, err := s.VerticesOfEach(ctx, [][]string{elements})
	if err != nil {
		return nil, err
	}
	return ofEach[0], nil
}

// VerticesOfEach is [Subgraph.Vertices] for many groups at once.
func (s *Subgraph) VerticesOfEach(ctx context.Context, groups [][]string) ([][]int, error) {
	ids, err := s.numericNodeIDs(ctx, slices.Concat(groups...))
	if err != nil {
		return nil, err
	}
	vertices := make([][]int, len(groups))
	for i, elements := range groups {
		for _, element := range elements {
			id, exists := ids[element]
			if v, pulled := slices.BinarySearch(s.nodeIDs, id); exists && pulled {
				vertices[i] = append(vertices[i], v)
			}
		}
		slices.Sort(vertices[i])
	}
	return vertices, nil
}

// numericNodeIDs translates the element ids that it can.
func (s *Subgraph) numericNodeIDs(ctx context.Context, elements []string) (map[string]int64, error) {
	ids := map[string]int64{}
	if s.elements != nil {
		sorted := slices.Sorted(slices.Values(elements))
		for id, element := range s.elements.nodes {
			if _, wanted := slices.BinarySearch(sorted, element); wanted {
				ids[element] = id
			}
		}
		return ids, nil
	}
	const cypher = "UNWIND $ids AS key MATCH (n) WHERE elementId(n) = key RETURN collect(key), collect(id(n))"
	rows, err := s.guard.askInside(ctx, cypher, neo.Params{"ids": elements})
	if err != nil {
		return nil, err
	}
	numeric := neo.List[int64](rows[0][1])
	for i, element := range neo.List[string](rows[0][0]) {
		ids[element] = numeric[i]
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
