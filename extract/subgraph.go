package extract

import (
	"densek/graph"
	"densek/internal/fault"
	"densek/internal/neo"
	"densek/queries"
)

// Subgraph is a pulled graph, with the way back to its nodes, or a graph of names.
//
// Neo4j gives a deleted node's id to a new one within a second, but not while a transaction from before the
// delete is open. So a Subgraph keeps an idle transaction open until Close; close it only after writing.
type Subgraph struct {
	Graph *graph.Graph
	// Database is where the query ran.
	Database string
	// Warnings are sentences for the user, such as the server's about an unknown label.
	Warnings []string
	// Streamed reports that the rows came one by one, and not packed.
	Streamed bool

	idTable
	origin    *queries.Bound
	sharing   *sharing // nil unless the pairs were derived here
	guard     *guard   // nil for a file
	marks     neo.MarkNames
	sentences []fault.Sentence // the notes, with their options not yet spelled
}

// idTable leads from a graph back to what the query returned.
type idTable struct {
	nodeIDs           []int64     // by vertex, increasing
	names             []string    // in their place, for scalar columns
	columns           nameColumns // of the names
	hasRelationships  bool
	relationships     edgeSet            // with their ids as keys, if the query asked to keep them
	findRelationships relationshipSearch // in their place, if they are cheaper to find again
	elements          *elementIDs        // nil unless the query ran unwrapped

	// These are nodeIDs and names for the nodes that the filter left out.
	leftOutIDs   []int64
	leftOutNames []string
}

func (t *idTable) vertexCount() int { return max(len(t.nodeIDs), len(t.names)) }

// elementIDs maps numeric ids to element ids, so that an unwrapped pull never needs Cypher's id().
type elementIDs struct {
	nodes, relationships map[int64]string
}

func newElementIDs() *elementIDs {
	return &elementIDs{nodes: map[int64]string{}, relationships: map[int64]string{}}
}

// HasNodes is false when the query returned scalars, which can be solved but not marked.
func (s *Subgraph) HasNodes() bool { return s.names == nil }

// HasRelationships reports whether the query returned relationships between vertices.
func (s *Subgraph) HasRelationships() bool { return s.hasRelationships }

// Close ends the open transaction. Graph stays usable.
func (s *Subgraph) Close() {
	if s.guard != nil {
		s.guard.close()
	}
}
