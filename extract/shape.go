package extract

import (
	"errors"
	"fmt"
	"strings"

	"densek/internal/fault"
	"densek/internal/neo"
)

// shape says where a result's edges are.
type shape struct {
	edges    edgeSource
	from, to *column // for pairs
}

type edgeSource uint8

const (
	fromRelationships edgeSource = iota
	fromNodePairs
	fromNamePairs
)

// relationshipsAmongNodes ends a query that has matched some nodes n.
const relationshipsAmongNodes = "WITH collect(DISTINCT n) AS nodes UNWIND nodes AS a " +
	"MATCH (a)-[r]->(b) WHERE b IN nodes RETURN a, r, b"

// shape decides where the edges are, in the order of preference that [Query] gives. A column that happens to be null
// in every row never changes that: if its meaning is unknown, and matters, there is no graph.
func (c *collector) shape() (shape, error) {
	if c.hasNamedEnds() {
		return c.shapeOfNamedEnds()
	}
	var nodeColumns, nameColumns, unknownColumns []*column
	for _, col := range c.columnsButWeight() {
		switch meaning := col.meaning(); {
		case meaning.hasAny(kindRelationship | kindPath):
			return shape{edges: fromRelationships}, nil
		case meaning == kindNode:
			nodeColumns = append(nodeColumns, col)
		case meaning == kindScalar && col.mayName:
			nameColumns = append(nameColumns, col)
		case meaning == 0:
			unknownColumns = append(unknownColumns, col)
		}
	}
	switch {
	case c.rows == 0:
		return shape{}, c.noEdgesError()
	case len(unknownColumns) > 0 && len(nodeColumns) == 2:
		return shape{}, fault.New(ErrEmpty, "the column %q is null or empty in all %d rows, and could be the one for relationships; "+
			"if each row is an edge, leave that column out or name the ends, as in `RETURN a AS source, b AS target`",
			unknownColumns[0].name, c.rows)
	case len(unknownColumns) > 0:
		return shape{}, c.noEdgesError()
	case len(nodeColumns) == 2:
		return c.pairs(fromNodePairs, nodeColumns[0], nodeColumns[1])
	case len(nameColumns) == 2:
		return c.pairs(fromNamePairs, nameColumns[0], nameColumns[1])
	case len(nodeColumns) == 1 && len(c.columns) == 1:
		return shape{}, fault.New(ErrInput, "the query returns only the column %s (node), and no edges. Neo4j Browser adds the "+
			"relationships between the nodes that it draws, but densek does not. To get them, end the query as in `%s`",
			nodeColumns[0].name, relationshipsAmongNodes)
	}
	return shape{}, c.notAGraphError("the query's columns are not a graph")
}

func (c *collector) pairs(edges edgeSource, from, to *column) (shape, error) {
	if from.kinds == 0 || to.kinds == 0 {
		return shape{}, c.noEdgesError()
	}
	return shape{edges: edges, from: from, to: to}, nil
}

func (c *collector) shapeOfNamedEnds() (shape, error) {
	switch c.source.kinds | c.target.kinds {
	case kindNode:
		return shape{edges: fromNodePairs, from: c.source, to: c.target}, nil
	case kindScalar:
		return shape{edges: fromNamePairs, from: c.source, to: c.target}, nil
	case 0:
		return shape{}, c.noEdgesError()
	}
	return shape{}, c.notAGraphError("`source` and `target` must both be nodes, or both be names")
}

func (c *collector) notAGraphError(problem string) error {
	found := make([]string, len(c.columns))
	for i, col := range c.columns {
		found[i] = fmt.Sprintf("%s (%s)", col.name, col.meaning())
	}
	return fault.New(ErrInput, "%s: it returns %s.\nReturn relationships, paths or a pair of nodes, as in `%s`, "+
		"or name the ends, as in `RETURN a AS source, b AS target`. A number beside them is the weight if it is "+
		"named so, as in `count(*) AS weight`, or given with %s", problem, strings.Join(found, ", "), exampleQuery, fault.Weight)
}

var errNoRows = fault.New(errors.Join(ErrEmpty, neo.ErrNoRows),
	"the query returned no rows; check its labels, types and parameters in Neo4j Browser")

func (c *collector) noEdgesError() error {
	if c.rows == 0 {
		return errNoRows
	}
	return fault.New(ErrEmpty, "the query returned %d rows but no edge between two different nodes; "+
		"check it in Neo4j Browser", c.rows)
}
