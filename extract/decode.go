package extract

import (
	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/neo"
)

// addPacked reads a row that packed or packedHop sent.
func (c *collector) addPacked(row []any) error {
	type stretch struct {
		tag   int64
		lists [4][]any
	}
	stretches, rows := make([]stretch, len(row)), 0
	for i, value := range row {
		parts := neo.As[[]any](value)
		stretches[i].tag = neo.As[int64](parts[0])
		for j, part := range parts[1:] {
			stretches[i].lists[j] = neo.As[[]any](part)
			rows = max(rows, len(stretches[i].lists[j]))
		}
	}
	for at := range rows {
		for i := range stretches {
			lists, column := &stretches[i].lists, &c.columns[i]
			switch stretches[i].tag {
			case tagNodes:
				c.addNode(column, neo.As[int64](lists[0][at]), false)
			case tagRelationships:
				c.addSentRelationship(column, itemAt(lists[0], at), lists[1][at], lists[2][at], itemAt(lists[3], at))
			case tagScalars:
				c.addValue(column, lists[0][at], false)
			default:
				c.addTagged(column, lists[0][at], false)
			}
		}
		if err := c.endRow(); err != nil {
			return err
		}
	}
	return nil
}

func itemAt(list []any, i int) any {
	if i < len(list) {
		return list[i]
	}
	return nil
}

// addStreamed reads a row that streamed sent.
func (c *collector) addStreamed(row []any) error {
	for i, value := range row {
		c.addTagged(&c.columns[i], value, false)
	}
	return c.endRow()
}

// addRaw reads a row of the user's own query.
func (c *collector) addRaw(row []any) error {
	for i, value := range row {
		c.addValue(&c.columns[i], value, false)
	}
	return c.endRow()
}

func (c *collector) addTagged(column *column, value any, nested bool) {
	parts := neo.As[[]any](value)
	switch tag := neo.As[int64](parts[0]); tag {
	case tagNode:
		c.addNode(column, neo.As[int64](parts[1]), nested)
	case tagRelationship:
		c.addSentRelationship(column, parts[1], parts[2], parts[3], parts[4])
	case tagPath, tagList:
		for _, item := range neo.As[[]any](parts[1]) {
			if tag == tagPath {
				column.kinds |= kindPath
			} else {
				c.addOther(column, kindList, nested)
			}
			c.addTagged(column, item, true)
		}
	default:
		c.addValue(column, parts[1], nested)
	}
}

func (c *collector) addSentRelationship(column *column, weight, start, end, id any) {
	// A relationship that was deleted while the query ran has no ends.
	if from, to := neo.As[int64](start), neo.As[int64](end); start != nil && end != nil && from != -1 && to != -1 {
		c.addRelationship(column, neo.As[int64](id), from, to, weight)
	}
}

// addValue walks a value as the driver gives it, into lists and maps as Neo4j Browser does.
//
//nolint:staticcheck // The numeric ids are deprecated, but they number the vertices as the packed path does.
func (c *collector) addValue(column *column, value any, nested bool) {
	switch value := value.(type) {
	case nil:
	case neo4j.Node:
		c.addNode(column, value.Id, nested)
		c.elements.note(nodeEntity, value.Id, value.ElementId)
	case neo4j.Relationship:
		c.addRelationship(column, value.Id, value.StartId, value.EndId, value.Props[c.query.Weight])
		c.elements.note(nodeEntity, value.StartId, value.StartElementId)
		c.elements.note(nodeEntity, value.EndId, value.EndElementId)
		if c.query.KeepRelationships {
			c.elements.note(relationshipEntity, value.Id, value.ElementId)
		}
	case neo4j.Path:
		column.kinds |= kindPath
		c.addValue(column, value.Nodes[0], true)
		for _, relationship := range value.Relationships {
			c.addValue(column, relationship, true)
		}
	case []any:
		for _, item := range value {
			c.addOther(column, kindList, nested)
			c.addValue(column, item, true)
		}
	case map[string]any:
		c.addOther(column, kindMap, nested)
		for _, item := range value {
			c.addValue(column, item, true)
		}
	default:
		if !nested {
			c.addScalar(column, value)
		}
	}
}
