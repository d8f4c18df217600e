package extract

import (
	"densek/internal/fault"
	"densek/internal/neo"
)

// collector takes the values of a result, however they travelled, and keeps them as compact arrays. The edges are
// either its relationships or a pair of vertices from each row. That is decided at the end, since the first rows may
// be all nulls, so it keeps both for as long as both are possible.
type collector struct {
	query                  Query
	columns                []column
	source, target, weight *column // nil where absent
	overridden             *column // likewise; see [roles]

	nodes    nodeNumbering
	names    numbering[string]
	elements *elementIDs // nil unless the query runs unwrapped

	rows       int
	mayBePairs bool
	rowWeight  weight     // of the row being read
	rowWeights weightList // by row, if a column gives the weights and the edges may be pairs

	relationships       edgeSet // its keys are the relationships' ids
	keepRelationshipIDs bool
	multiplicity        multiplicity
	relationshipRows    []int32            // the row of each relationship, if the ends are named and there are weights
	findRelationships   relationshipSearch // set by a route that leaves their ids for later

	composite bool  // the database is one, so its nodes are of no use
	refusal   error // why the rows cannot be used, as soon as a value shows it
}

// level says whether a value fills its cell of the result, or is inside a list, a map or a path.
type level uint8

const (
	topLevel level = iota
	nested
)

func newCollector(q Query, columnNames []string, r roles) *collector {
	c := &collector{
		query:               q,
		columns:             make([]column, len(columnNames)),
		mayBePairs:          true,
		rowWeight:           nullWeight,
		keepRelationshipIDs: true,
	}
	for i, name := range columnNames {
		c.columns[i] = column{name: name, current: none}
		switch name {
		case r.source:
			c.source = &c.columns[i]
		case r.target:
			c.target = &c.columns[i]
		case r.weight:
			c.weight = &c.columns[i]
		case r.overridden:
			c.overridden = &c.columns[i]
		}
	}
	for _, col := range c.nameColumns() {
		col.mayName = true
	}
	return c
}

// nameColumns returns the two columns whose scalars would name vertices, or nil.
func (c *collector) nameColumns() []*column {
	if c.hasNamedEnds() {
		return []*column{c.source, c.target}
	}
	if columns := c.columnsButWeight(); len(columns) == 2 {
		return columns
	}
	return nil
}

func (c *collector) columnsButWeight() []*column {
	var columns []*column
	for i := range c.columns {
		if col := &c.columns[i]; col != c.weight && col != c.overridden {
			columns = append(columns, col)
		}
	}
	return columns
}

func (c *collector) hasNamedEnds() bool { return c.source != nil && c.target != nil }

func (c *collector) weighsByProperty() bool { return c.query.Weight != "" }

func (c *collector) weighsByColumn() bool { return c.weight != nil }

func (c *collector) addNode(col *column, id int64, at level) {
	c.noteNonScalar(col, kindNode, at)
	v := c.numberNode(id)
	if at == topLevel {
		col.current = v
	} else {
		col.nestedValues++
	}
}

// A virtual node or relationship is one that a procedure or function has made up. It has a negative id.
var (
	errVirtualNodes = fault.New(ErrInput, "the query returns virtual nodes, which are not in the database and so cannot be "+
		"looked up or marked; return a property of each end, as in `RETURN a.name AS source, b.name AS target`")
	errVirtualRelationships = fault.New(ErrInput, "the query returns virtual relationships, which are not in the database and "+
		"so cannot be marked; use %s or %s in place of %s", fault.Label, fault.NodeMark, fault.RelMark)
)

func (c *collector) numberNode(id int64) int32 {
	switch {
	case c.composite:
		c.refusal = errComposite
	case id < 0:
		c.refusal = errVirtualNodes
	}
	return c.nodes.number(id)
}

func (c *collector) noteVirtualRelationship() {
	switch {
	case c.refusal != nil:
	case c.query.KeepRelationships:
		c.refusal = errVirtualRelationships
	case c.weighsByProperty() && c.elements == nil:
		// A wrapping query would look for its property in the database.
		c.refusal = errRouteUnfit
	}
}

func (c *collector) addScalar(col *column, value any) {
	col.kinds |= kindScalar
	col.scalars |= scalarType(value)
	switch {
	case col == c.weight:
		c.rowWeight = toWeight(value)
	case col.mayName:
		col.current = c.names.number(neo.Text(value))
	}
}

func (c *collector) noteNonScalar(col *column, kind kindSet, at level) {
	if at == topLevel {
		col.kinds |= kind
	}
	if col == c.weight {
		c.rowWeight = weight{flaw: flawOtherType}
	}
}

// addRelationship takes a relationship as an edge however deeply it is nested.
func (c *collector) addRelationship(col *column, id, start, end int64, weightProperty any) {
	c.noteNonScalar(col, kindRelationship, topLevel)
	if !c.hasNamedEnds() && col != c.weight && col != c.overridden {
		c.mayBePairs = false
	}
	set := &c.relationships
	set.ends = append(set.ends, [2]int32{c.numberNode(start), c.numberNode(end)})
	if id < 0 {
		c.noteVirtualRelationship()
	}
	if c.keepRelationshipIDs {
		set.keys = append(set.keys, id)
	}
	if c.weighsByProperty() {
		set.addWeight(toWeight(weightProperty))
	}
	if c.hasNamedEnds() && (c.weighsByProperty() || c.weighsByColumn() || c.query.CountRepeats) {
		c.relationshipRows = append(c.relationshipRows, int32(c.rows))
	}
}

// endRow follows the last value of each row.
func (c *collector) endRow() error {
	if c.mayBePairs {
		c.keepRowVertices()
	}
	if c.weighsByColumn() {
		c.keepRowWeight()
	}
	c.rows++
	if max(c.rows, len(c.relationships.ends)) > c.query.MaxEdges {
		return tooManyRows(c.query.MaxEdges)
	}
	return c.refusal
}

func (c *collector) keepRowVertices() {
	for i := range c.columns {
		col := &c.columns[i]
		mayBeNodeEnd := col.kinds.hasAny(kindNode) && !c.hasNamedEnds()
		if col.mayName || mayBeNodeEnd {
			col.keepVertex(c.rows)
		}
		col.current = none
	}
}

// keepRowWeight gives the row's weight to its pair, and to each of its relationships, if they may be the edges.
func (c *collector) keepRowWeight() {
	if c.mayBePairs {
		c.rowWeights.addWeight(c.rowWeight)
	}
	if !c.hasNamedEnds() {
		for len(c.relationships.weights) < len(c.relationships.ends) {
			c.relationships.addWeight(c.rowWeight)
		}
	}
	c.rowWeight = nullWeight
}

func tooManyRows(limit int) error {
	return fault.New(ErrTooLarge, "the query returns more than %d rows or relationships, so it was stopped; "+
		"narrow it (a self-join through a busy node is the usual cause), or raise %s", limit, fault.MaxEdges)
}
