package extract

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"densek/graph"
	"densek/internal/fault"
	"densek/internal/neo"
)

// Subgraph is a pulled graph, with the way back to its nodes.
//
// Neo4j gives a deleted node's id to a new one within a second, but not while a transaction from before the
// delete is open. So a Subgraph keeps its read transaction open until Close; close it only after writing.
type Subgraph struct {
	Graph *graph.Graph
	// Database is where the query ran.
	Database string
	// Warnings are sentences for the user, such as the server's about an unknown label.
	Warnings []string
	// Streamed reports that the rows came one by one, and not packed.
	Streamed bool

	nodeIDs          []int64  // by vertex, increasing
	names            []string // in their place, for scalar columns
	hasRelationships bool
	relationships    edgeSet
	elements         *elementIDs

	mu         sync.Mutex // guards tx and lost
	tx         *neo.Tx
	lost       error
	stopPinger func()
}

// Node is a vertex as the user knows it.
type Node struct {
	ID      string // the element id, or the value in a scalar column
	Caption string
}

// HasNodes is false when the query returned scalars, which can be solved but not marked.
func (s *Subgraph) HasNodes() bool { return s.names == nil }

// HasRelationships reports whether the query returned relationships between vertices.
func (s *Subgraph) HasRelationships() bool { return s.hasRelationships }

type entity int

const (
	nodeEntity entity = iota
	relationshipEntity
)

// elementIDs maps numeric ids to element ids, so that an unwrapped pull never needs Cypher's id().
type elementIDs [2]map[int64]string

func (e *elementIDs) note(kind entity, id int64, element string) {
	if e != nil {
		e[kind][id] = element
	}
}

// find returns, for each id that still exists, a row of its index and the given expressions about n.
func (s *Subgraph) find(ctx context.Context, kind entity, ids []int64, returns string, params neo.Params) ([][]any, error) {
	function, keys := "id", make([]any, len(ids))
	for i, id := range ids {
		if keys[i] = id; s.elements != nil {
			function, keys[i] = "elementId", s.elements[kind][id]
		}
	}
	params["ids"] = keys
	pattern := [...]string{"(n)", "()-[n]->()"}[kind]
	return s.ask(ctx, fmt.Sprintf("UNWIND range(0, size($ids) - 1) AS i WITH i, $ids[i] AS key MATCH %s WHERE %s(n) = key RETURN i, %s",
		pattern, function, returns), params)
}

// Nodes looks up some vertices. The caption is the given property or, for "", name, title or the like; without
// one it is the id. It returns ErrDeleted if one of them is gone.
func (s *Subgraph) Nodes(ctx context.Context, vertices []int, caption string) ([]Node, error) {
	nodes, ids := make([]Node, len(vertices)), make([]int64, len(vertices))
	for i, v := range vertices {
		if s.HasNodes() {
			ids[i] = s.nodeIDs[v]
		} else {
			nodes[i] = Node{s.names[v], s.names[v]}
		}
	}
	if !s.HasNodes() {
		return nodes, nil
	}
	rows, err := s.find(ctx, nodeEntity, ids, "elementId(n), "+neo.CaptionProperties(), neo.Params{"caption": caption})
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		id := neo.As[string](row[1])
		nodes[neo.As[int64](row[0])] = Node{id, neo.Caption(row[2], id)}
	}
	if gone := len(nodes) - len(rows); gone > 0 {
		return nil, fault.New(ErrDeleted, "%d of the members were deleted while densek was working; run it again", gone)
	}
	return nodes, nil
}

// Relationships returns the element ids of the pulled relationships that join two of the given vertices and
// still exist. It needs [Query.KeepRelationships].
func (s *Subgraph) Relationships(ctx context.Context, vertices []int) (elements []string, err error) {
	if s.hasRelationships && s.relationships.ends == nil {
		return nil, errors.New("the relationships were not kept; set Query.KeepRelationships")
	}
	in := make([]bool, s.Graph.Nodes())
	for _, v := range vertices {
		in[v] = true
	}
	var ids []int64
	for i, ends := range s.relationships.ends {
		if in[ends[0]] && in[ends[1]] {
			ids = append(ids, s.relationships.keys[i])
		}
	}
	slices.Sort(ids)
	rows, err := s.find(ctx, relationshipEntity, slices.Compact(ids), "elementId(n)", neo.Params{})
	for _, row := range rows {
		elements = append(elements, neo.As[string](row[1]))
	}
	return elements, err
}

// Vertices returns the vertices of the nodes with the given element ids, leaving out those that were not pulled.
func (s *Subgraph) Vertices(ctx context.Context, elements []string) (vertices []int, err error) {
	var ids []int64
	if s.elements == nil {
		rows, err := s.ask(ctx, "UNWIND $ids AS key MATCH (n) WHERE elementId(n) = key RETURN collect(id(n))", neo.Params{"ids": elements})
		if err != nil {
			return nil, err
		}
		ids = neo.List[int64](rows[0][0])
	} else {
		sorted := slices.Sorted(slices.Values(elements))
		for id, element := range s.elements[nodeEntity] {
			if _, wanted := slices.BinarySearch(sorted, element); wanted {
				ids = append(ids, id)
			}
		}
	}
	for _, id := range ids {
		if v, pulled := slices.BinarySearch(s.nodeIDs, id); pulled {
			vertices = append(vertices, v)
		}
	}
	slices.Sort(vertices)
	return vertices, nil
}

func (s *Subgraph) checkWeights(ctx context.Context, edges *edgeSet) error {
	i := slices.IndexFunc(edges.weights, func(w float64) bool { return weightProblem(w) != "" })
	if i < 0 {
		return nil
	}
	ends, err := s.Nodes(ctx, []int{int(edges.ends[i][0]), int(edges.ends[i][1])}, "")
	if err != nil {
		return err
	}
	name := func(n Node) string {
		if n.ID == n.Caption {
			return fmt.Sprintf("%q", n.ID)
		}
		return fmt.Sprintf("%q (%s)", n.Caption, n.ID)
	}
	return fault.New(ErrInput, "the weight between %s and %s %s", name(ends[0]), name(ends[1]), weightProblem(edges.weights[i]))
}

// ask runs a query in the read transaction. After a failure that transaction is gone, and so is its guarantee.
func (s *Subgraph) ask(ctx context.Context, cypher string, params neo.Params) (rows [][]any, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lost == nil {
		rows, s.lost = s.tx.Rows(ctx, cypher, params)
		if neo.Is(s.lost, "EntityNotFound") {
			s.lost = fault.New(ErrDeleted, "a member was deleted while densek was working; run it again")
		}
	}
	return rows, s.lost
}

// pingEvery is well inside the idle limits of load balancers and Aura.
const pingEvery = 20 * time.Second

func (s *Subgraph) keepAlive() {
	ctx, cancel := context.WithCancel(context.Background())
	s.stopPinger = cancel
	go func() {
		for neo.Sleep(ctx, pingEvery) == nil {
			_, _ = s.ask(ctx, "RETURN 1", nil) // The next caller gets the error.
		}
	}()
}

// Close ends the read transaction. Graph stays usable.
func (s *Subgraph) Close() {
	s.stopPinger()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.tx.Close()
	s.lost = errors.New("the subgraph is closed")
}
