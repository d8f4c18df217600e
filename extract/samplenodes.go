package extract

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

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
			count(*) AS relationships, collect(DISTINCT id(other)) AS ends
		RETURN collect([type, outgoing, labels, relationships, ends[..$ends]]) AS ties
	}
	RETURN id(n), labels(n), ties`

// readTies reads the nodes that a query's start binds to n, by their ids.
func (s *sampler) readTies(ctx context.Context, match, types string, ids []int64) (map[int64]*schema.Node, error) {
	params := neo.Params{"ids": ids, "limit": relationshipsPerNode, "ends": schema.EndsKept}
	rows, err := s.target.Rows(ctx, match+fmt.Sprintf(tiesOfNode, types), params)
	nodes := map[int64]*schema.Node{}
	for _, row := range rows {
		node := &schema.Node{Labels: s.marks.without(row[1])}
		read := 0
		for _, sent := range neo.List[[]any](row[2]) {
			tie := schema.Tie{
				Type: neo.As[string](sent[0]), Outgoing: neo.As[bool](sent[1]), Labels: s.marks.without(sent[2]),
				Relationships: asInt(sent[3]), Ends: neo.List[int64](sent[4]),
			}
			read += tie.Relationships
			if s.sample.Types[tie.Type] > 0 && !slices.ContainsFunc(tie.Labels, isOwnLabel) {
				node.Ties = append(node.Ties, tie)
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
		match := fmt.Sprintf("MATCH (a)-[:%s]->(b) WITH a, b LIMIT %d UNWIND [a, b] AS n WITH DISTINCT n", quoted, rareTypeSample)
		nodes, err := s.readTies(ctx, match, ":"+quoted, nil)
		if err != nil {
			return err
		}
		for _, id := range slices.Sorted(maps.Keys(nodes)) {
			s.addTiesOfType(rare, id, nodes[id])
		}
	}
	return nil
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
		if node.Has(name) {
			label.Extra = append(label.Extra, node)
		}
	}
}

// valueIsDate is a condition that Cypher can read value as a time, with no guess.
const valueIsDate = `(value IS :: DATE OR value IS :: ZONED DATETIME OR value IS :: LOCAL DATETIME
	OR coalesce(toStringOrNull(value), '') =~ '[0-9]{4}-[01][0-9]-[0-3][0-9]([T ][0-9:.]{5,}Z?)?') AND value IS NOT NULL`

// readTimesOfTypes looks at one relationship of each of the largest types. A wrong guess only costs the evidence its dates.
func (s *sampler) readTimesOfTypes(ctx context.Context) error {
	types := makeup.Commonest(s.sample.Types)
	var branches []string
	for i, name := range types[:min(len(types), countsPerQuery)] {
		quoted, err := queries.Quote(name)
		if err != nil {
			return err
		}
		branches = append(branches, fmt.Sprintf("MATCH ()-[r:%s]->() RETURN %d AS i, r LIMIT 1", quoted, i))
	}
	if len(branches) == 0 {
		return nil
	}
	rows, err := s.target.Rows(ctx, "CALL { "+strings.Join(branches, " UNION ALL ")+" } UNWIND keys(r) AS name "+
		"WITH i, name, r[name] AS value WHERE "+valueIsDate+" RETURN i, min(name)", nil)
	for _, row := range rows {
		name := neo.As[string](row[1])
		if _, err := queries.Quote(name); err == nil {
			s.sample.TimeOfType[types[asInt(row[0])]] = name
		}
	}
	return err
}

// propertyCounts compares texts by their starts, to spare the server's memory. A decimal number is no text to compare,
// and a whole number is a time if its property is named like one.
const propertyCounts = matchIDs + `
	UNWIND keys(n) AS name
	WITH name, n[name] AS value
	WITH name, value, ` + valueIsDate + ` AS isDate
	WITH name, isDate, CASE
		WHEN value IS :: STRING THEN value =~ '[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}([T ].*)?'
			OR value =~ '[0-9]{1,2}([/.][0-9]{1,2}[/.][0-9]{2,4}|:[0-9:]{2,5})( .*)?'
		WHEN value IS :: INTEGER THEN name =~ '(?i:.*(time|date|stamp).*|ts|at|when|created)|.*(_at|At)'
		ELSE isDate
	END AS isTime, CASE
		WHEN value IS :: STRING THEN CASE WHEN NOT value =~ ' *|-?[0-9]+[.][0-9]+' THEN left(value, 200) END
	END AS text
	WITH name, isDate, isTime, CASE WHEN NOT isTime THEN text END AS text, count(*) AS nodes
	RETURN name, sum(CASE WHEN text IS NOT NULL THEN nodes END), sum(CASE WHEN isTime THEN nodes END),
		sum(CASE WHEN isDate THEN nodes END), collect(CASE WHEN text IS NOT NULL AND nodes > 1 THEN nodes END)
	ORDER BY name`

func (s *sampler) readProperties(ctx context.Context) error {
	unique, err := s.uniqueProperties(ctx)
	if err != nil {
		return err
	}
	for label, ids := range s.picked {
		rows, err := s.target.Rows(ctx, propertyCounts, neo.Params{"ids": ids})
		if err != nil {
			return err
		}
		for _, row := range rows {
			name := neo.As[string](row[0])
			property := schema.Property{
				Name: name, Texts: asInt(row[1]), Times: asInt(row[2]), Dates: asInt(row[3]), Unique: unique[[2]string{label, name}],
			}
			for _, count := range neo.List[int64](row[4]) {
				property.Repeats = append(property.Repeats, int(count))
			}
			if _, err := queries.Quote(name); err != nil {
				s.sample.Unsafe = append(s.sample.Unsafe, name)
			} else if !slices.Contains(s.marks.nodeProperties, name) {
				s.sample.Labels[label].Properties = append(s.sample.Labels[label].Properties, property)
			}
		}
	}
	slices.Sort(s.sample.Unsafe)
	s.sample.Unsafe = slices.Compact(s.sample.Unsafe)
	return nil
}

// uniqueProperties returns the labels and properties that a constraint keeps unique, if the user may list those.
func (s *sampler) uniqueProperties(ctx context.Context) (map[[2]string]bool, error) {
	const cypher = "SHOW CONSTRAINTS YIELD type, entityType, labelsOrTypes, properties " +
		"WHERE entityType = 'NODE' AND type =~ '.*(UNIQUENESS|KEY)' AND size(properties) = 1 RETURN labelsOrTypes[0], properties[0]"
	rows, err := s.target.Rows(ctx, cypher, nil)
	if err != nil && !neo.Is(err, "Neo.ClientError.") {
		return nil, err
	}
	unique := map[[2]string]bool{}
	for _, row := range rows {
		unique[[2]string{neo.As[string](row[0]), neo.As[string](row[1])}] = true
	}
	return unique, nil
}
