package job

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/neo"
	"densek/internal/neotest"
	"densek/internal/sandbox"
	"densek/solve"
	"densek/writeback"
)

// loadRings makes a clique of each string's letters, beside a long path that lets them stand out.
func loadRings(db *neotest.DB, rings ...string) {
	db.Cliques(rings...)
	db.Run(`UNWIND range(0, 300) AS i CREATE (n:P {name: 'path' + i}) WITH collect(n) AS path
		UNWIND range(1, 300) AS i WITH path[i - 1] AS a, path[i] AS b CREATE (a)-[:R]->(b)`)
}

// inLetters writes communities as in "abcd efgh".
func inLetters(communities []Community) string {
	var groups []string
	for _, c := range communities {
		var letters []string
		for _, node := range c.Nodes {
			letters = append(letters, node.Caption)
		}
		slices.Sort(letters)
		groups = append(groups, strings.Join(letters, ""))
	}
	return strings.Join(groups, " ")
}

// deletingAt returns a Progress that deletes the nodes named by some letters when a step begins.
func deletingAt(db *neotest.DB, step Step, letters string, afterwards func(*neotest.DB)) func(Progress) {
	return func(progress Progress) {
		if progress == (Progress{Step: step}) {
			db.Run("MATCH (n:P) WHERE $letters CONTAINS n.name DETACH DELETE n", "letters", letters)
			afterwards(db)
		}
	}
}

func TestFindOutlivesItsDeletedMembers(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		loadRings(db, "abcdefgh", "pqrstu", "vwxyz")
		job := markRing(db.Driver)
		job.Marks.RelProperty = "ring"

		job.Progress = deletingAt(db, Searching, "aqrstu", func(*neotest.DB) {})
		result, err := job.Find(t.Context(), Search{})
		neotest.Must(t, err)
		first := result.Communities[0]
		got := fmt.Sprintln(inLetters(result.Communities), result.GroupsFound, first.Edges, first.Pairs, first.Members[0].Degree, first.Makeup)
		if got != "bcdefgh vwxyz 2 21 21 6 7 :P\n" || len(result.Warnings) != 2 || !strings.Contains(result.Warnings[0], "6 members") {
			t.Errorf("deleted in the search: %s%q", got, result.Warnings)
		}
		db.Expect("MATCH (n:Ring_2) RETURN n.name", "v w x y z")

		db.Cliques("ijklmn")
		job.Progress = deletingAt(db, Writing, "bi", useUpFreeIDs)
		result, err = job.Find(t.Context(), Search{})
		neotest.Must(t, err)
		change := result.Change
		if change.Nodes != 16 || change.Relationships != 35 || len(change.Joined) != 5 || !strings.Contains(fmt.Sprint(result.Warnings), "b, i") {
			t.Errorf("deleted before the write: %+v, %q", change, result.Warnings)
		}
		db.Expect(ringMembers, "c d e f g h j k l m n v w x y z")
	})
}

func TestAMemberDeletedWhileTheWriteWaitsForItCostsAWarning(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		loadRings(db, "abcdef")
		deleter, err := neo.Target{Driver: db.Driver, Write: true, Step: "test"}.Begin(t.Context())
		neotest.Must(t, err)
		defer deleter.Close()
		_, err = deleter.Rows(t.Context(), "MATCH (n:P {name: 'c'}) DETACH DELETE n", nil)
		neotest.Must(t, err)
		committed := make(chan error)
		go func() {
			db.Await("SHOW TRANSACTIONS YIELD status, metaData WHERE status STARTS WITH 'Blocked' RETURN metaData.step", "write")
			committed <- deleter.Commit(t.Context())
		}()
		result, err := markRing(db.Driver).Find(t.Context(), Search{})
		neotest.Must(t, <-committed)
		if err != nil || result.Change.Nodes != 5 || len(result.Warnings) != 1 {
			t.Errorf("%v, with %+v and %q", err, result.Change, result.Warnings)
		}
		db.Expect(ringMembers, "a b d e f")
	})
}

func TestFindWarnsWhenItReplacesAResultOfOtherSettings(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	loadRings(db, "abcdef", "vwxyz")
	job := markRing(db.Driver)
	for i, night := range []struct {
		search Search
		from   string
		warns  string
	}{
		{Search{Top: 50}, "Monday", ""},
		{Search{Top: 50}, "Tuesday", ""},
		{Search{Around: []string{"name=a"}}, "Tuesday", "other settings (Search.Around, Top)"},
	} {
		job.Query.Params = map[string]any{"from": night.from}
		result, err := job.Find(t.Context(), night.search)
		neotest.Must(t, err)
		if got := strings.Join(result.Warnings, " "); !strings.Contains(got, night.warns) || (got == "") != (night.warns == "") {
			t.Errorf("night %d: %q", i, got)
		}
	}
}

func TestShowSelectsByRankAndByNode(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	loadRings(db, "abcdef", "vwxyz")
	job := markRing(db.Driver)
	job.Marks = writeback.Marks{NodeProperty: "ring"}
	_, err := job.Find(t.Context(), Search{})
	neotest.Must(t, err)
	elementOfW := db.Texts("MATCH (n {name: 'w'}) RETURN elementId(n)")
	for selection, want := range map[Selection]string{
		{}:                        "abcdef vwxyz []",
		{Rank: 2}:                 "vwxyz []",
		{Node: "P.name=w"}:        "vwxyz [P.name=w is in 1 of 2 groups.]",
		{Node: elementOfW}:        "vwxyz [",
		{Node: ":P"}:              "abcdef vwxyz [:P matches 11 members, in 2 of 2 groups.]",
		{Node: "name=path7"}:      " [No member of the 2 groups matches name=path7.",
		{Node: "name=w", Rank: 1}: " [No member",
	} {
		shown, err := job.Show(t.Context(), "ring", selection)
		neotest.Must(t, err)
		if got := fmt.Sprint(inLetters(shown.Communities), " ", shown.Notes); !strings.HasPrefix(got, want) {
			t.Errorf("%+v: %s", selection, got)
		}
	}
	if _, err := job.Show(t.Context(), "ring", Selection{Rank: 3}); KindOf(err) != BadInput {
		t.Errorf("a rank too many: %v", err)
	}
}

func TestOverlappingGroupsFromOneNightToTheNext(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		loadRings(db, "abcdefgh")
		job := markRing(db.Driver)
		job.Marks = writeback.Marks{NodeProperty: "ring"}
		search := Search{Options: solve.FindOptions{Overlap: true}}
		_, err := job.Find(t.Context(), search)
		neotest.Must(t, err)
		db.Expect("MATCH (r:DensekResult) RETURN r.version", "2")

		db.Cliques("abwxyz")
		result, err := job.Find(t.Context(), search)
		neotest.Must(t, err)
		shown, err := job.Show(t.Context(), "ring", Selection{Node: "name=a", Graph: true})
		neotest.Must(t, err)
		change := result.Change
		got := fmt.Sprintln(inLetters(result.Communities), change.PreviousRanks, change.Nodes, len(change.Joined),
			inLetters(shown.Communities), shown.Graph.Nodes(), shown.Graph.Edges())
		if got != "abcdefgh abwxyz [1 0] 12 4 abcdefgh abwxyz 12 42\n" {
			t.Fatal(got)
		}
		db.Expect("MATCH (r:DensekResult) RETURN r.version", "3")
		db.Expect("MATCH (n:P {ring: 2}) RETURN n.name", "w x y z")
		db.Expect("CALL { "+shown.Communities[1].View+" } RETURN DISTINCT a.name", "a b w x y z")
	})
}

func TestMoreGroupsTakeNoMoreRoundTrips(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	loadRings(db, "abcde", "fghij", "klmno", "pqrst", "uvwxy")
	var queries atomic.Int64
	cluster := neotest.NewCluster(t, db.Bolt)
	cluster.Follow(func(request neotest.Request) *neo4j.Neo4jError {
		if request.Kind == "RUN" {
			queries.Add(1)
		}
		return nil
	})
	job := markRing(cluster.Driver("bolt"))
	job.Marks = writeback.Marks{NodeProperty: "ring", RelProperty: "ring"}
	job.Evidence = true
	// Only the second run compares groups with stored ones.
	secondNight := func(top int) int64 {
		for range 2 {
			queries.Store(0)
			result, err := job.Find(t.Context(), Search{Top: top})
			if err != nil || len(result.Communities) != top {
				t.Fatalf("%d groups: %v", len(result.Communities), err)
			}
		}
		return queries.Load()
	}
	if few, many := secondNight(1), secondNight(5); many != few {
		t.Errorf("%d queries for one group, and %d for five", few, many)
	}
}
