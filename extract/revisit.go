package extract

import (
	"cmp"
	"context"
	"slices"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/graph"
	"densek/internal/neo"
	"densek/internal/neobase"
)

// Revisit looks at groups that were found earlier, whose edges are no longer known.
type Revisit struct {
	Driver   neo4j.DriverWithContext
	Database string
	// IDs has each vertex's element id, and Graph the pairs that a relationship joins now.
	IDs   []string
	Graph *graph.Graph
}

// Links returns, for each group, the links that all relationships between its members make.
func (v Revisit) Links(ctx context.Context, groups []Group) ([][]Link, error) {
	evidence, err := v.subgraph().Evidence(ctx, groups, "")
	links := make([][]Link, len(evidence))
	for i, e := range evidence {
		links[i] = e.Links
	}
	return links, err
}

// Shared returns, for each group, the nodes that several members are linked to, the most shared first, and those links.
// The caption is as for [Subgraph.SharedWithin].
func (v Revisit) Shared(ctx context.Context, groups []Group, caption string) ([][]Shared, [][]Link, error) {
	s := v.subgraph()
	records, err := neo.ReadRecords(ctx, s.guard.reader)
	if err != nil {
		return nil, nil, err
	}
	s.marks = records.Marks
	anyTie := fragment{cypher: lines(
		"MATCH (member)-[tie]-(n) WHERE "+neobase.NotOwn("n"),
		"WITH member, tie, n, null AS event, null AS acted, null AS instant",
	)}
	var junctions []junction
	for b := range s.batches(verticesOfEach(groups)) {
		found, err := s.junctions(ctx, b, anyTie)
		if err != nil {
			return nil, nil, err
		}
		junctions = append(junctions, found...)
	}
	slices.SortFunc(junctions, func(a, b junction) int { return cmp.Or(cmp.Compare(len(b.ties), len(a.ties)), cmp.Compare(a.id, b.id)) })

	shared, links := make([][]Shared, len(groups)), make([][]Link, len(groups))
	for _, j := range junctions {
		var members []int
		for _, t := range j.ties {
			members = append(members, t.place)
			links[j.group] = append(links[j.group], t.linkTo(len(groups[j.group].Vertices)+len(shared[j.group])))
		}
		slices.Sort(members)
		shared[j.group] = append(shared[j.group], Shared{Node: Node{ID: j.id}, Members: slices.Compact(members)})
	}
	var things []*Shared
	for _, ofGroup := range shared {
		for i := range ofGroup {
			things = append(things, &ofGroup[i])
		}
	}
	return shared, links, s.nameShared(ctx, things, caption)
}

// subgraph stands for a pull of all relationships between the nodes. It has no open transaction, and needs no Close.
func (v Revisit) subgraph() *Subgraph {
	s := &Subgraph{Graph: v.Graph, guard: &guard{reader: neo.Target{Driver: v.Driver, Database: v.Database, Step: "show"}}}
	s.elements = newElementIDs()
	for i, id := range v.IDs {
		s.nodeIDs = append(s.nodeIDs, int64(i))
		s.elements.nodes[int64(i)] = id
	}
	s.hasRelationships = true
	s.findRelationships = func(nodeIDs []int64) fragment {
		return fragment{
			cypher: lines(s.nodeFinder().match(), "MATCH (n)-[r]->(other)", amongMembers("elementId(other)", "$ids"), "WITH r"),
			params: neo.Params{"ids": s.nodeFinder().keys(nodeIDs)},
		}
	}
	return s
}
