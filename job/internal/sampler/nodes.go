package sampler

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"densek/internal/makeup"
	"densek/internal/neo"
	"densek/internal/schema"
	"densek/queries"
)

const (
	// relationshipsPerNode bounds the work for a hub.
	relationshipsPerNode = 64
	// nodesPerQuery keeps each transaction short.
	nodesPerQuery = 2000
	// A type of which the sampled nodes have fewer than rareTypeSample relationships gets that many more, if it is among
	// the maxRareTypes largest such types.
	rareTypeSample = 20
	maxRareTypes   = 50
)

// tiesOfNode ends a query in which n is a node. It takes a choice of types, or "".
const tiesOfNode = `
	CALL {
		WITH n MATCH (n)-[r%s]-(other) WHERE other <> n
		WITH n, r, other LIMIT $limit
		WITH type(r) AS type, startNode(r) = n AS outgoing, labels(other) AS labels,
			count(*) AS relationships, collect(DISTINCT id(other)) AS ends, min(id(r)) AS example
		RETURN collect([type, outgoing, labels, relationships, ends[..$ends], example]) AS ties
	}
	RETURN id(n), labels(n), ties`

// readTies reads the nodes that a query's start binds to n, by their ids.
func (s *sampler) readTies(ctx context.Context, match, types string, ids []int64) (map[int64]*schema.Node, error) {
	params := neo.Params{"ids": ids, "limit": relationshipsPerNode, "ends": schema.EndsKept}
	rows, err := s.target.Rows(ctx, match+fmt.Sprintf(tiesOfNode, types), params)
	nodes := map[int64]*schema.Node{}
	for _, row := range rows {
		node := &schema.Node{Labels: s.marks.Without(row[1])}
		read := 0
		for _, sent := range neo.List[[]any](row[2]) {
			tie := schema.Tie{
				Type: neo.As[string](sent[0]), Outgoing: neo.As[bool](sent[1]), Labels: s.marks.Without(sent[2]),
				Relationships: neo.Int(sent[3]), Ends: neo.List[int64](sent[4]),
			}
			read += tie.Relationships
			if s.sample.Types[tie.Type] > 0 && !slices.ContainsFunc(tie.Labels, isOwnLabel) {
				node.Ties = append(node.Ties, tie)
				s.examples[tie.Type] = neo.As[int64](sent[5])
			}
		}
		node.Cut = read >= relationshipsPerNode
		nodes[neo.As[int64](row[0])] = node
	}
	return nodes, err
}

func (s *sampler) readNodes(ctx context.Context) error {
	ids := slices.Concat(slices.Collect(maps.Values(s.picked))...)
	slices.Sort(ids)
	for some := range slices.Chunk(slices.Compact(ids), nodesPerQuery) {
		nodes, err := s.readTies(ctx, matchIDs, "", some)
		if err != nil {
			return err
		}
		maps.Copy(s.nodes, nodes)
	}
	for label, picked := range s.picked {
		for _, id := range picked {
			if node := s.nodes[id]; node != nil { // It may have been deleted since.
				s.sample.Labels[label].Nodes = append(s.sample.Labels[label].Nodes, node)
			}
		}
	}
	return nil
}

// readRareTypes adds nodes for the types that the sample has all but missed, for being few or for lying behind the
// other relationships of hubs. A ring can have a type to itself.
func (s *sampler) readRareTypes(ctx context.Context) error {
	for _, rare := range s.rareTypes() {
		quoted, err := queries.Quote(rare)
		if err != nil {
			return err
		}
		if err := s.readSomeOfType(ctx, rare, "(a)-[:"+quoted+"]->(b)"); err != nil {
			return err
		}
	}
	return nil
}

// readSomeOfType adds the ends, a and b, of the first relationships of a type that match a pattern.
func (s *sampler) readSomeOfType(ctx context.Context, name, pattern string) error {
	quoted, err := queries.Quote(name)
	if err != nil {
		return err
	}
	match := fmt.Sprintf("MATCH %s WITH a, b LIMIT %d UNWIND [a, b] AS n WITH DISTINCT n", pattern, rareTypeSample)
	nodes, err := s.readTies(ctx, match, ":"+quoted, nil)
	for _, id := range slices.Sorted(maps.Keys(nodes)) {
		s.addTiesOfType(name, id, nodes[id])
	}
	return err
}

func (s *sampler) rareTypes() []string {
	seen := map[string]int{}
	for _, node := range s.nodes {
		for _, tie := range node.Ties {
			seen[tie.Type] += tie.Relationships
		}
	}
	counts := s.sample.Types
	rare := slices.DeleteFunc(makeup.Commonest(counts), func(name string) bool {
		return seen[name] >= min(2*counts[name], rareTypeSample) // A relationship can be seen from both ends.
	})
	return rare[:min(len(rare), maxRareTypes)]
}

// addTiesOfType adds a node of which just one type was read, or puts its ties in place of those known of that type.
func (s *sampler) addTiesOfType(name string, id int64, node *schema.Node) {
	if known := s.nodes[id]; known != nil {
		others := slices.DeleteFunc(known.Ties, func(tie schema.Tie) bool { return tie.Type == name })
		known.Ties = slices.Concat(others, node.Ties)
		return
	}
	s.nodes[id] = node
	for name, label := range s.sample.Labels {
		if node.Has(name) && !slices.ContainsFunc(node.Labels, isOwnLabel) {
			label.Extra = append(label.Extra, node)
		}
	}
}
