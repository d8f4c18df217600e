package writeback

import (
	"context"

	"densek/internal/neo"
)

// holding is a node or relationship that was found with a mark.
type holding struct {
	id       string
	rank     int64     // as in holders
	ends     [2]string // of a relationship
	isolated bool      // a node without relationships
}

// read returns up to limit holders. For a property that takes a scan of all nodes or relationships.
func (m mark) read(ctx context.Context, tx *neo.Tx, limit int) ([]holding, error) {
	c, err := m.clauses()
	if err != nil {
		return nil, err
	}
	return m.fetch(ctx, tx, c.matchHolders+" WITH x LIMIT $limit", neo.Params{"limit": limit})
}

// readFrom returns the holders of a relationship property that start at the given nodes. It scans nothing.
func (m mark) readFrom(ctx context.Context, tx *neo.Tx, nodes []string) ([]holding, error) {
	c, err := m.clauses()
	if err != nil {
		return nil, err
	}
	match := "UNWIND $ids AS id MATCH (a) WHERE elementId(a) = id MATCH (a)-[x]->() WHERE " + c.holds
	return m.fetch(ctx, tx, match, neo.Params{"ids": nodes})
}

// sampleSize is how many relationships a server reads in a few hundredths of a second.
const sampleSize = 20_000

// readSample returns a holder of a relationship property, if there is one among the database's first relationships.
func (m mark) readSample(ctx context.Context, tx *neo.Tx) ([]holding, error) {
	c, err := m.clauses()
	if err != nil {
		return nil, err
	}
	match := "MATCH ()-[x]->() WITH x LIMIT $size WITH x WHERE " + c.holds + " WITH x LIMIT 1"
	return m.fetch(ctx, tx, match, neo.Params{"size": sampleSize})
}

// fetch describes each x that match finds. It asks for a row each, because a list would count against the
// transaction's memory.
func (m mark) fetch(ctx context.Context, tx *neo.Tx, match string, params neo.Params) ([]holding, error) {
	c, err := m.clauses()
	if err != nil {
		return nil, err
	}
	surroundings := "'' AS a, '' AS b, NOT EXISTS { (x)--() }"
	if m.kind == relProperty {
		surroundings = "elementId(startNode(x)), elementId(endNode(x)), false"
	}
	var found []holding
	_, _, err = tx.Each(ctx, match+" RETURN elementId(x), "+c.rank+", "+surroundings, params, func(row []any) error {
		found = append(found, holding{
			id:       neo.As[string](row[0]),
			rank:     neo.As[int64](row[1]),
			ends:     [2]string{neo.As[string](row[2]), neo.As[string](row[3])},
			isolated: neo.As[bool](row[4]),
		})
		return nil
	})
	return found, err
}

// sumInsideDegrees adds up, over the given nodes, their neighbours that carry this label or node property.
func (m mark) sumInsideDegrees(ctx context.Context, tx *neo.Tx, nodes []holding) (int, error) {
	c, err := m.clauses()
	if err != nil {
		return 0, err
	}
	cypher := "UNWIND $ids AS id MATCH (n) WHERE elementId(n) = id " +
		"CALL { WITH n MATCH (n)--(x) WHERE x <> n AND " + c.holds + " RETURN count(DISTINCT x) AS degree } RETURN sum(degree)"
	rows, err := tx.Rows(ctx, cypher, neo.Params{"ids": idsOf(nodes)})
	if err != nil {
		return 0, err
	}
	return neo.Int(rows[0][0]), nil
}

func idsOf(found []holding) []string {
	ids := make([]string, len(found))
	for i, h := range found {
		ids[i] = h.id
	}
	return ids
}

func ranksOf(found []holding) holders {
	ranks := holders{}
	for _, h := range found {
		ranks[h.id] = h.rank
	}
	return ranks
}
