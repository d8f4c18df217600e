package extract

import (
	"context"
	"slices"

	"densek/internal/neo"
)

// Member is a node with its labels, in order and without those that are marks. A name has none.
type Member struct {
	Node
	Labels []string
}

// Members looks up some vertices, which may repeat, and leaves out those whose nodes have been deleted. The captions are
// as for [Subgraph.Nodes].
func (s *Subgraph) Members(ctx context.Context, vertices []int, caption string) (map[int]Member, error) {
	members := make(map[int]Member, len(vertices))
	if !s.HasNodes() {
		for _, v := range vertices {
			members[v] = Member{Node: Node{ID: s.names[v], Caption: s.names[v]}}
		}
		return members, nil
	}
	vertices = slices.Compact(slices.Sorted(slices.Values(vertices)))
	find := s.nodeFinder()
	cypher := find.match() + " RETURN i, elementId(n), labels(n), " + neo.CaptionProperties()
	rows, err := s.guard.ask(ctx, cypher, neo.Params{"ids": find.keys(s.idsOf(vertices)), "caption": caption, "marks": s.marks.NodeProperties})
	if err != nil {
		return nil, err
	}
	for i, node := range captionRows(rows, 1, 3, caption) {
		v := vertices[neo.As[int64](rows[i][0])]
		members[v] = Member{Node: node, Labels: s.marks.Without(rows[i][2])}
	}
	return members, nil
}

// captionRows names the node of each row, from its element id and its [neo.CaptionProperties].
func captionRows(rows [][]any, idColumn, propertiesColumn int, caption string) []Node {
	ids, properties := make([]string, len(rows)), make([]any, len(rows))
	for i, row := range rows {
		ids[i] = neo.As[string](row[idColumn])
		properties[i] = row[propertiesColumn]
	}
	nodes := make([]Node, len(rows))
	for i, text := range neo.Captions(ids, properties, caption) {
		nodes[i] = Node{ID: ids[i], Caption: text}
	}
	return nodes
}

// Deleted returns those of some vertices whose nodes no longer exist. It asks in the open transaction, so if it succeeds,
// no id of theirs has passed to another node. It needs no further connection.
func (s *Subgraph) Deleted(ctx context.Context, vertices []int) (deleted map[int]bool, err error) {
	if !s.HasNodes() {
		return nil, nil
	}
	find := s.nodeFinder()
	rows, err := s.guard.askInside(ctx, find.match()+" RETURN collect(i)", neo.Params{"ids": find.keys(s.idsOf(vertices))})
	if err != nil {
		return nil, err
	}
	deleted = make(map[int]bool, len(vertices))
	for _, v := range vertices {
		deleted[v] = true
	}
	for _, i := range neo.List[int64](rows[0][0]) {
		delete(deleted, vertices[i])
	}
	return deleted, nil
}
