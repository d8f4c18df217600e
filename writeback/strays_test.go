package writeback

import (
	"errors"
	"strings"
	"testing"

	"densek/internal/neo"
	"densek/internal/neotest"
)

// createPaths makes paths of :N nodes, numbered by i from first on, and returns each as a community.
func createPaths(db *neotest.DB, first, length, count int) []Community {
	const create = `UNWIND range($first, $first + $length - 1) AS i CREATE (n:N {i: i}) WITH collect(n) AS nodes
		UNWIND range(1, size(nodes) - 1) AS j WITH nodes[j - 1] AS a, nodes[j] AS b CREATE (a)-[r:R]->(b)
		RETURN elementId(a), elementId(b), elementId(r)`
	var communities []Community
	for path := range count {
		rows := db.Run(create, "first", first+path*length, "length", length)
		c := Community{Members: []Member{{ID: neo.As[string](rows[0][0]), Degree: 1}}}
		for _, row := range rows {
			c.Members = append(c.Members, Member{ID: neo.As[string](row[1]), Degree: 2})
			c.Relationships = append(c.Relationships, neo.As[string](row[2]))
		}
		c.Members[length-1].Degree = 1
		communities = append(communities, c)
	}
	return communities
}

func applyCommunities(t *testing.T, db *neotest.DB, marks Marks, communities []Community) {
	t.Helper()
	marks.Top = len(communities)
	result := Result{Marks: marks, K: len(communities[0].Members), Communities: communities}
	_, err := Store{Driver: db.Driver}.Apply(t.Context(), result, nil)
	neotest.Must(t, err)
}

const (
	// restore makes every recorded id stale.
	restore = "MATCH (r:DensekResult) SET r.members = [id IN r.members | 'old ' + id]"
	// restoreWithChanceMatches leaves every tenth id as it is.
	restoreWithChanceMatches = `MATCH (r:DensekResult)
		SET r.members = [i IN range(0, size(r.members) - 1) | CASE i % 10 WHEN 0 THEN '' ELSE 'old ' END + r.members[i]]`
)

// The result is two paths, of the nodes 0 to 149 and 150 to 299. The nodes 300 to 599 are a path of strangers.
var strayCases = []struct {
	name    string
	changes []string
	refused bool
	// nodes and relationships are what a clear that is not refused reports.
	nodes, relationships int
}{
	{name: "100 on each mark", nodes: 400, relationships: 398, changes: []string{
		"MATCH (n:N)-[r]->() WHERE 300 <= n.i < 400 SET n:X:X_1:X_2, n.p = 1, r.q = 1"}},
	{name: "101 on one rank's label", refused: true, changes: []string{"MATCH (n:N) WHERE 300 <= n.i <= 400 SET n:X_1"}},
	{name: "another rank's members", refused: true, changes: []string{"MATCH (n:X_2) SET n:X_1"}},
	{name: "strangers in place of members", refused: true, changes: []string{
		"MATCH (n:N) WHERE n.i < 120 REMOVE n:X", "MATCH (n:N) WHERE n.i >= 360 AND n.i % 2 = 0 SET n:X"}},
	{name: "strangers in place of members' properties", refused: true, changes: []string{
		"MATCH (n:N) WHERE n.i < 200 REMOVE n.p", "MATCH (n:N) WHERE n.i >= 450 SET n.p = 1"}},
	{name: "strangers in place of relationships", refused: true, changes: []string{
		"MATCH (n:N)-[r]->() WHERE n.i < 120 DELETE r", "MATCH (n:N)-[r]->() WHERE n.i >= 360 AND n.i % 2 = 0 SET r.q = 1"}},
	{name: "more relationships between members", refused: true, changes: []string{
		"MATCH (a:N {i: 0}), (b:N {i: 1}) UNWIND range(1, 101) AS i CREATE (a)-[:R {q: 1}]->(b)"}},
	{name: "a restore", nodes: 300, relationships: 298, changes: []string{restore}},
	{name: "a restore and one more node", refused: true, changes: []string{restore, "CREATE (:X)"}},
	{name: "a restore and one more relationship", refused: true, changes: []string{restore, "CREATE ()-[:R {q: 1}]->()"}},
	{name: "a restore where ids match by chance", nodes: 300, relationships: 298, changes: []string{restoreWithChanceMatches}},
	{name: "new nodes that reuse every id", refused: true, changes: []string{
		"MATCH ()-[r]->() DELETE r", "MATCH (n:N) WHERE n.i < 400 SET n:X"}},
	{name: "members whose relationships expired", nodes: 300, changes: []string{"MATCH ()-[r]->() DELETE r"}},
}

func TestTheAllowanceCountsEachMarksStrays(t *testing.T) {
	const marked = "RETURN COUNT { (n:X|X_1|X_2) } + COUNT { (n WHERE n.p > 0) } + COUNT { ()-[r WHERE r.q > 0]->() }"
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		for _, c := range strayCases {
			db.Run("MATCH (n) DETACH DELETE n")
			applyCommunities(t, db, Marks{Label: "X", NodeProperty: "p", RelProperty: "q"}, createPaths(db, 0, 150, 2))
			createPaths(db, 300, 300, 1)
			for _, change := range c.changes {
				db.Run(change)
			}
			want := "0"
			if c.refused {
				want = db.Texts(marked)
			}
			change, err := Store{Driver: db.Driver}.Clear(t.Context(), "X")
			if errors.Is(err, ErrConflict) != c.refused || db.Texts(marked) != want {
				t.Errorf("%s: %v, with %s marks left", c.name, err, db.Texts(marked))
			}
			if change.Nodes != c.nodes || len(change.Left) != c.nodes || change.Relationships != c.relationships {
				t.Errorf("%s: %d nodes, %d who left and %d relationships", c.name, change.Nodes, len(change.Left), change.Relationships)
			}
		}
	})
}

func TestAMarkWithAConstraintIsTheUsers(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abcd")
		store := Store{Driver: db.Driver}
		apply(t, db, Marks{Label: "Case"}, "ab")
		db.Run("CREATE CONSTRAINT of_case FOR (n:Case) REQUIRE n.number IS UNIQUE")
		db.Run("CREATE CONSTRAINT of_rank FOR (n:Sus_2) REQUIRE n.city IS UNIQUE")
		db.Run("CREATE CONSTRAINT of_relationship FOR ()-[r:R]-() REQUIRE r.serial IS UNIQUE")
		for marks, says := range map[Marks]string{
			{Label: "Case"}:         "of_case",
			{Label: "Sus", Top: 2}:  "of_rank",
			{NodeProperty: "city"}:  "of_rank",
			{RelProperty: "serial"}: "of_relationship",
		} {
			expectConflict(t, db, marks, says)
		}
		apply(t, db, Marks{NodeProperty: "serial", RelProperty: "city"}, "ab")

		db.Run("CREATE (:Case {number: 1})")
		if _, err := store.Clear(t.Context(), "Case"); !errors.Is(err, ErrConflict) {
			t.Errorf("clearing the user's case: %v", err)
		}
		db.Run("MATCH (n:Case {number: 1}) DELETE n")
		_, err := store.Clear(t.Context(), "Case")
		neotest.Must(t, err)
	})
}

func TestAnUnforeseenViolationIsAConflict(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("ab")
		db.Run("MATCH (n:P) SET n.city = 'X', n.essay = $long", "long", strings.Repeat("x", 20_000))
		db.Run("CREATE CONSTRAINT FOR (n:Sus) REQUIRE n.city IS UNIQUE")
		db.Run("CREATE INDEX FOR (n:Wordy) ON n.essay")
		db.Run("CALL db.awaitIndexes()")
		unprivileged := Store{Driver: &interceptingDriver{db.Driver, forbid("SHOW CONSTRAINTS")}}
		for name, says := range map[string]string{"Sus": "drop the constraint", "Wordy": "drop the index"} {
			_, err := unprivileged.Apply(t.Context(), answer(db, Marks{Label: name}, "ab"), nil)
			if !errors.Is(err, ErrConflict) || !strings.Contains(err.Error(), says) {
				t.Errorf("%s: %v", name, err)
			}
		}
		db.Expect("MATCH (n:Sus|Wordy|DensekResult) RETURN count(n)", "0")
	})
}
