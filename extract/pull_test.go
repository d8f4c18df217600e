package extract

import (
	"errors"
	"strings"
	"sync"
	"testing"

	"densek/internal/neotest"
)

const endlessQuery = "UNWIND range(0, 1000000000) AS i UNWIND range(0, 1000) AS j RETURN i + 1, j"

func weighedBy(expression string) string {
	return "MATCH (a)-[r:R {w: 1}]->(b) RETURN r, " + expression + " AS weight"
}

// badQueries fail on the fixture.
var badQueries = []struct {
	query Query
	kind  error
	says  string
}{
	{Query{Cypher: "MATCH (a RETURN a"}, ErrInput, "Invalid input"},
	{Query{Cypher: " ; "}, ErrInput, "the query is empty"},
	{Query{Cypher: "EXPLAIN MATCH ()-[r]->() RETURN r"}, ErrInput, "remove that word"},
	{Query{Cypher: "RETURN 1; MATCH (n) DETACH DELETE n"}, ErrInput, "one statement"},
	{Query{Cypher: "MATCH (a)-[r]->(b) SET a.x = 1 RETURN r"}, ErrInput, "would change the database"},
	{Query{Cypher: "CREATE INDEX FOR (n:P) ON n.name"}, ErrInput, "would change the database"},
	{Query{Cypher: "MATCH (a)-[r]->(b) WHERE a.x = $x RETURN r"}, ErrInput, "Give it with Params"},
	{Query{Cypher: "MATCH (a:Typo)-[r]->(b) RETURN a, r, b"}, ErrEmpty, "Typo"},
	{Query{Cypher: "MATCH (a:P) OPTIONAL MATCH (a)-[r:R {w: 9}]->(b) RETURN a, r, b"}, ErrEmpty, "4 rows but no edge"},
	{Query{Cypher: "MATCH (a)-[r]->(a) RETURN r"}, ErrEmpty, "no edge"},
	{Query{Cypher: "MATCH (a:P) RETURN a"}, ErrInput, "a (node), and no edges. Neo4j Browser adds"},
	{Query{Cypher: "MATCH (a:P) CALL (a) { MATCH (a)-[r]->() RETURN r } IN TRANSACTIONS RETURN r"}, ErrInput, "remove IN TRANSACTIONS"},
	{Query{Cypher: "MATCH (a)-->(b)-->(c) RETURN a, b, c"}, ErrInput, "c (node)"},
	{Query{Cypher: "MATCH (a)-->(b) RETURN a AS source, b.name AS target"}, ErrInput, "target (scalar)"},
	{Query{Cypher: "MATCH (a)-[r]->(b) RETURN a, r, b", Weight: "w"}, ErrInput, "is null; give a default"},
	{Query{Cypher: "MATCH (a)-[r]->(b) RETURN a, b", Weight: "w"}, ErrInput, "is no column of values"},
	{Query{Cypher: "MATCH (a)-[r]->(b) RETURN a.name, b.name, r.w"}, ErrInput, "AS weight"},
	{Query{Cypher: "MATCH (a)-[r]->(b) RETURN r", Weight: "w", CountRepeats: true}, ErrInput, "leave out one"},
	{Query{Cypher: "MATCH (a)-[r]->(b) RETURN r, 1 AS Weight", CountRepeats: true}, ErrInput, "leave out one"},
	{Query{Cypher: "MATCH (a)-[r]->(b) RETURN r", Filter: &Filter{MinWeight: 1}}, ErrInput, "needs weights"},
	{Query{Cypher: "MATCH (a)-[r]->(b) RETURN r", Weight: `w\u0060`}, ErrInput, "backslash"},
	{Query{Cypher: weighedBy("null")}, ErrInput, `"b" (`},
	{Query{Cypher: weighedBy("null")}, ErrInput, "is null"},
	{Query{Cypher: weighedBy("'7'")}, ErrInput, "is text; convert it, as in `toFloat"},
	{Query{Cypher: weighedBy("-1")}, ErrInput, "is -1"},
	{Query{Cypher: weighedBy("0.0 / 0.0")}, ErrInput, "is NaN"},
	{Query{Cypher: weighedBy("1 / 0.0")}, ErrInput, "is +Inf"},
	{Query{Cypher: weighedBy("[1]")}, ErrInput, "not a number"},
	{Query{Cypher: "MATCH (a)-[r]->(b) RETURN a, b, r AS weight"}, ErrInput, "not a number"},
	{Query{Cypher: "UNWIND range(20000, 0, -1) AS i RETURN i AS source, 7 / i AS target"}, ErrInput, "by zero"},
	{Query{Cypher: "MATCH (a)-[r]->(b) RETURN r", MaxEdges: 5}, ErrTooLarge, "more than 5"},
	{Query{Cypher: "MATCH ()-[r]->() RETURN collect(r) AS all", MaxEdges: 5}, ErrTooLarge, "raise MaxEdges"},
	{Query{Cypher: endlessQuery, MaxEdges: 999}, ErrTooLarge, "more than 999"},
}

func TestBadQueriesNameTheCauseAndChangeNothing(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run(fixture)
		before := db.Snapshot()
		for _, c := range sample(db, badQueries) {
			for _, stream := range []bool{false, true} {
				q := c.query
				q.Stream = stream
				_, err := Pull(t.Context(), db.Driver, q)
				if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.says) {
					t.Errorf("%s, stream %v: got %v, want %v that says %q", q.Cypher, stream, err, c.kind, c.says)
				}
			}
		}
		db.AwaitIdle()
		if db.Snapshot() != before {
			t.Error("the database changed")
		}
	})
}

// Whether a pull meets a half-deleted relationship here is up to chance. TestDeletedRelationshipsAreSkipped makes sure of it.
func TestPullSurvivesRelationshipsBeingDeleted(t *testing.T) {
	const edges, parts, deletedParts, partsPerPull = 10_000, 50, 40, 10
	const survivors = edges / parts * (parts - deletedParts)
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run("UNWIND range(1, $edges) AS i CREATE (:P {name: i})-[:R {i: i}]->(:P {name: -i})", "edges", edges)
		q := Query{Cypher: "MATCH (:P)-[r]->() RETURN r"}
		// Each round deletes some parts, one after another, while a pull runs.
		for first := 0; first < deletedParts; first += partsPerPull {
			var deleter sync.WaitGroup
			deleter.Go(func() {
				for part := first; part < first+partsPerPull; part++ {
					db.Run("MATCH (a)-[r]->() WHERE r.i % $parts = $part DETACH DELETE a", "parts", parts, "part", part)
				}
			})
			g := pullAndClose(t, db.Driver, q).Graph
			deleter.Wait()
			before, after := edges/parts*(parts-first), edges/parts*(parts-first-partsPerPull)
			if g.Edges() < after || g.Edges() > before || g.Nodes() != 2*g.Edges() {
				t.Errorf("%d nodes and %d edges are no matching of %d to %d edges", g.Nodes(), g.Edges(), after, before)
			}
		}
		if got := pullAndClose(t, db.Driver, q).Graph.Edges(); got != survivors {
			t.Errorf("%d edges are left, want %d", got, survivors)
		}
	})
}
