package extract

import (
	"hash/maphash"
	"iter"
	"slices"
	"strconv"

	"densek/internal/fault"
)

// assembly is a result, ready to become a graph.
type assembly struct {
	ids          idTable
	edges        *edgeSet
	multiplicity multiplicity
	notes        []fault.Sentence
}

// assemble numbers the vertices, leaving out the nodes with the given ids, and finds the edges between them.
// It uses the collector up.
func (c *collector) assemble(leaveOut []int64) (assembly, error) {
	shape, err := c.shape()
	if err != nil {
		return assembly{}, err
	}
	edges, err := c.edges(shape)
	if err != nil {
		return assembly{}, err
	}

	table := idTable{elements: c.elements, findRelationships: c.findRelationships}
	var newNumbers []int32
	if shape.edges == fromNamePairs {
		table.names, newNumbers = c.names.sorted(compareNames)
		table.columns.isTarget = targetsAmong(edges.ends, newNumbers, len(table.names))
	} else {
		isVertex := c.vertexNodes(shape, leaveOut)
		table.nodeIDs, newNumbers = c.nodes.sorted(isVertex)
	}
	notes := append(c.columnNotes(shape), edges.loopsNote(newNumbers)...)
	edges.renumber(newNumbers)
	if len(edges.ends) == 0 {
		return assembly{}, c.noEdgesError()
	}

	switch shape.edges {
	case fromNodePairs:
		c.relationships.renumber(newNumbers) // They are not the edges, but can still be marked.
	case fromNamePairs:
		table.columns.rows.ends = edges.ends
	}
	table.hasRelationships = shape.edges != fromNamePairs && len(c.relationships.ends) > 0
	if table.hasRelationships && c.query.keepsRelationships() && c.findRelationships == nil {
		table.relationships = edgeSet{ends: c.relationships.ends, keys: c.relationships.keys}
	}
	return assembly{ids: table, edges: edges, multiplicity: c.multiplicityOf(shape), notes: notes}, nil
}

func (c *collector) multiplicityOf(shape shape) multiplicity {
	if shape.edges == fromRelationships {
		return c.multiplicity
	}
	return asRows
}

// vertexNodes says, by a node's number, whether it is a vertex. With pairs, nodes of other columns are not.
func (c *collector) vertexNodes(shape shape, leaveOut []int64) []bool {
	if shape.edges == fromNodePairs {
		return c.nodesIn(leaveOut, shape.from, shape.to)
	}
	return c.without(leaveOut, slices.Repeat([]bool{true}, len(c.nodes.ids)))
}

// nodesIn says, by a node's number, whether it is in one of some columns and has none of the given ids.
func (c *collector) nodesIn(leaveOut []int64, columns ...*column) []bool {
	isIn := make([]bool, len(c.nodes.ids))
	for _, col := range columns {
		for _, v := range col.vertices {
			if v != none {
				isIn[v] = true
			}
		}
	}
	return c.without(leaveOut, isIn)
}

func (c *collector) without(ids []int64, chosen []bool) []bool {
	for _, id := range ids {
		if v := c.nodes.find(id); v != none {
			chosen[v] = false
		}
	}
	return chosen
}

func (c *collector) edges(shape shape) (*edgeSet, error) {
	switch {
	case shape.edges == fromRelationships:
		return &c.relationships, nil
	case !c.weighsByProperty():
		return c.pairForEachRow(shape), nil
	case len(c.relationshipRows) > 0:
		return c.pairForEachRelationship(shape), nil
	}
	return nil, fault.New(ErrInput, "%s is no column of values, and the query returns no relationships that could have it as a "+
		"property; give a column's exact name, or return the relationships too", fault.Weight.With(strconv.Quote(c.query.Weight)))
}

// pairForEachRow returns one edge a row, with the row's weight if it has one.
func (c *collector) pairForEachRow(shape shape) *edgeSet {
	set := &edgeSet{ends: make([][2]int32, c.rows), weightList: c.rowWeights}
	for row := range c.rows {
		set.ends[row] = shape.pair(row)
	}
	if len(c.relationshipRows) > 0 {
		seed := maphash.MakeSeed()
		for _, span := range c.relationshipsByRow() {
			set.keys = append(set.keys, rowKey(seed, c.relationships.keys[span.first:span.end]))
		}
	}
	return set
}

// pairForEachRelationship repeats a row's pair for each relationship in the row, with that relationship's weight.
func (c *collector) pairForEachRelationship(shape shape) *edgeSet {
	set := &edgeSet{}
	for row, span := range c.relationshipsByRow() {
		if span.first == span.end {
			set.add(shape.pair(row), nullWeight, noKey)
		}
		for i := span.first; i < span.end; i++ {
			set.add(shape.pair(row), c.relationships.weightAt(i), c.relationships.keys[i])
		}
	}
	return set
}

func (s shape) pair(row int) [2]int32 { return [2]int32{s.from.vertices[row], s.to.vertices[row]} }

// indexSpan is the indices from first up to, but not including, end.
type indexSpan struct{ first, end int }

// relationshipsByRow yields every row, and where its relationships are in c.relationships.
func (c *collector) relationshipsByRow() iter.Seq2[int, indexSpan] {
	return func(yield func(int, indexSpan) bool) {
		var span indexSpan
		for row := range c.rows {
			span.first = span.end
			for span.end < len(c.relationshipRows) && int(c.relationshipRows[span.end]) == row {
				span.end++
			}
			if !yield(row, span) {
				return
			}
		}
	}
}

// rowKey identifies a row by its relationships, in any order: an undirected pattern gives each such row twice.
func rowKey(seed maphash.Seed, relationshipIDs []int64) int64 {
	switch len(relationshipIDs) {
	case 0:
		return noKey
	case 1:
		return relationshipIDs[0]
	}
	var sum int64
	for _, id := range relationshipIDs {
		sum += int64(maphash.Comparable(seed, id))
	}
	return sum
}
