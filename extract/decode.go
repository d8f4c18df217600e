package extract

import (
	"maps"
	"slices"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/neo"
)

// chunk is one column of a packed row. The tags in wrap.go say what it holds.
type chunk struct {
	tag    int64
	rows   int
	values []any // unless it holds relationships

	weights, starts, ends, ids []any
	firstID                    int64 // of the range, for anchored hops
}

func readChunk(sent any) chunk {
	parts := neo.As[[]any](sent)
	list := func(i int) []any { return neo.As[[]any](parts[i]) }
	tag := neo.As[int64](parts[0])
	switch tag {
	case tagRelationships:
		return chunk{tag: tag, rows: len(list(2)), weights: list(1), starts: list(2), ends: list(3), ids: list(4)}
	case tagAnchoredHops:
		return chunk{tag: tag, rows: len(list(2)), weights: list(1), ends: list(2), firstID: neo.As[int64](parts[3]), ids: list(4)}
	}
	return chunk{tag: tag, rows: len(list(1)), values: list(1)}
}

func slotsTaken(packed []any) int64 { return neo.As[int64](packed[0]) }

// addPackedRow reads a row of chunks, which all have the same length. It takes nothing from a query that ran into
// its limit on slots.
func (c *collector) addPackedRow(packed []any, slotLimit int64) error {
	if slotsTaken(packed) > slotLimit {
		return errOverBudget
	}
	var chunks []chunk
	for _, sent := range packed[1:] {
		chunks = append(chunks, readChunk(sent))
	}
	for row := range chunks[0].rows {
		for i := range chunks {
			c.addFromChunk(&c.columns[i], &chunks[i], row)
		}
		if err := c.endRow(); err != nil {
			return err
		}
	}
	return nil
}

func (c *collector) addFromChunk(col *column, from *chunk, row int) {
	switch from.tag {
	case tagNodes:
		c.addSentNode(col, from.values[row], topLevel)
	case tagAnchoredHops:
		ends := neo.As[int64](from.ends[row])
		id := neo.As[int64](itemOrNil(from.ids, row))
		c.addRelationship(col, id, from.firstID+ends%maxRangeWidth, ends/maxRangeWidth, itemOrNil(from.weights, row))
	case tagRelationships:
		c.addSentRelationship(col, itemOrNil(from.weights, row), from.starts[row], from.ends[row], itemOrNil(from.ids, row))
	case tagScalars:
		c.addValue(col, from.values[row], topLevel)
	case tagMixed:
		c.addTagged(col, from.values[row], topLevel)
	}
}

func itemOrNil(list []any, i int) any {
	if i < len(list) {
		return list[i]
	}
	return nil
}

// addStreamedRow reads a row of tagged values.
func (c *collector) addStreamedRow(row []any) error {
	for i, value := range row {
		c.addTagged(&c.columns[i], value, topLevel)
	}
	return c.endRow()
}

// addUnwrappedRow reads a row of the user's own query.
func (c *collector) addUnwrappedRow(row []any) error {
	for i, value := range row {
		c.addValue(&c.columns[i], value, topLevel)
	}
	return c.endRow()
}

func (c *collector) addTagged(col *column, value any, at level) {
	parts := neo.As[[]any](value)
	switch neo.As[int64](parts[0]) {
	case tagNode:
		c.addSentNode(col, parts[1], at)
	case tagRelationship:
		c.addSentRelationship(col, parts[1], parts[2], parts[3], parts[4])
	case tagPath:
		col.kinds |= kindPath
		for _, item := range neo.As[[]any](parts[1]) {
			c.addTagged(col, item, nested)
		}
	case tagList:
		c.addContainer(col, kindList, at, neo.As[[]any](parts[1]), c.addTagged)
	case tagMap:
		c.addContainer(col, kindMap, at, neo.As[[]any](parts[1]), c.addTagged)
	case tagPlain:
		c.addValue(col, parts[1], at)
	}
}

// addSentNode skips what stands for null.
func (c *collector) addSentNode(col *column, sent any, at level) {
	if id, isID := sent.(int64); isID {
		c.addNode(col, id, at)
	}
}

// addSentRelationship skips a relationship that was deleted while the query ran.
func (c *collector) addSentRelationship(col *column, weight, start, end, id any) {
	startID, hasStart := liveNodeID(start)
	endID, hasEnd := liveNodeID(end)
	if hasStart && hasEnd {
		c.addRelationship(col, neo.As[int64](id), startID, endID, weight)
	}
}

// liveNodeID returns false for the ends of a deleted relationship, which the server sends as null or as -1.
func liveNodeID(sent any) (int64, bool) {
	id, isID := sent.(int64)
	return id, isID && id != -1
}

// addValue walks a value as the driver gives it, into lists and maps as Neo4j Browser does.
//
//nolint:staticcheck // The numeric ids are deprecated, but they number the vertices as the other routes do.
func (c *collector) addValue(col *column, value any, at level) {
	switch value := value.(type) {
	case nil:
	case neo4j.Node:
		c.addNode(col, value.Id, at)
		if c.elements != nil {
			c.elements.nodes[value.Id] = value.ElementId
		}
	case neo4j.Relationship:
		c.addRelationship(col, value.Id, value.StartId, value.EndId, value.Props[c.query.Weight])
		c.noteElementIDs(value)
	case neo4j.Path:
		col.kinds |= kindPath
		c.addValue(col, value.Nodes[0], nested) // A path of length 0 has no relationship to bring it.
		for _, relationship := range value.Relationships {
			c.addValue(col, relationship, nested)
		}
	case []any:
		c.addContainer(col, kindList, at, value, c.addValue)
	case map[string]any:
		c.addContainer(col, kindMap, at, slices.Collect(maps.Values(value)), c.addValue)
	default:
		if at == topLevel {
			c.addScalar(col, value)
		} else {
			col.nestedValues++
		}
	}
}

// addContainer reads the items of a list or a map. One that holds nothing but nulls counts as null: another night it
// may hold relationships.
func (c *collector) addContainer(col *column, kind kindSet, at level, items []any, add func(*column, any, level)) {
	before := col.nestedValues
	for _, item := range items {
		add(col, item, nested)
	}
	if col.nestedValues > before {
		c.noteNonScalar(col, kind, at)
	}
}

//nolint:staticcheck // As in addValue.
func (c *collector) noteElementIDs(r neo4j.Relationship) {
	if c.elements == nil {
		return
	}
	c.elements.nodes[r.StartId] = r.StartElementId
	c.elements.nodes[r.EndId] = r.EndElementId
	if c.query.keepsRelationships() {
		c.elements.relationships[r.Id] = r.ElementId
	}
}
