package writeback

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"densek/internal/neo"
	"densek/internal/neotest"
)

func TestMain(m *testing.M) { os.Exit(neotest.Main(m)) }

// answer makes a result whose communities are the nodes named by each string's letters.
func answer(db *neotest.DB, marks Marks, communities ...string) Result {
	marks.Top = max(marks.Top, len(communities))
	result := Result{Marks: marks, K: len(communities[0])}
	for _, letters := range communities {
		c := Community{Relationships: strings.Fields(db.Texts(
			"MATCH (a)-[r]->(b) WHERE $in CONTAINS a.name AND $in CONTAINS b.name RETURN elementId(r)", "in", letters))}
		for _, row := range db.Run("MATCH (n:P) WHERE $in CONTAINS n.name RETURN elementId(n), n.name", "in", letters) {
			c.Members = append(c.Members, Member{ID: neo.As[string](row[0]), Caption: neo.As[string](row[1]), Degree: 1})
		}
		result.Communities = append(result.Communities, c)
	}
	return result
}

func apply(t *testing.T, db *neotest.DB, marks Marks, communities ...string) Change {
	t.Helper()
	change, err := Store{Driver: db.Driver}.Apply(t.Context(), answer(db, marks, communities...), nil)
	neotest.Must(t, err)
	return change
}

func letters(members []Member) string {
	var captions []string
	for _, m := range members {
		captions = append(captions, m.Caption)
	}
	slices.Sort(captions)
	return strings.Join(captions, "")
}

// allMarks lists whatever is on the cliques beyond what they were made with.
const allMarks = `MATCH (n:P) UNWIND [l IN labels(n) WHERE l <> 'P' | ':' + l] + [k IN keys(n) WHERE k <> 'name' | '.' + k + n[k]] AS m
	RETURN n.name + m AS mark UNION ALL MATCH (a)-[r]->(b) UNWIND keys(r) AS k RETURN a.name + b.name + '.' + k + r[k] AS mark`

func TestEachNightReplacesTheLastWhateverItsFlags(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abc", "de")
		store, before := Store{Driver: db.Driver}, db.Snapshot()
		for _, night := range []struct {
			marks              Marks
			communities        []string
			want, joined, left string
		}{
			{Marks{Label: "X", NodeProperty: "k", RelProperty: "r"}, []string{"ab", "de"},
				"a.k1 a:X a:X_1 ab.r1 b.k1 b:X b:X_1 d.k2 d:X d:X_2 de.r2 e.k2 e:X e:X_2", "abde", ""},
			{Marks{Label: "X", RelProperty: "s", Top: 2}, []string{"de"}, "d:X d:X_1 de.s1 e:X e:X_1", "", "ab"},
			{Marks{Label: "X"}, []string{"cd"}, "c:X d:X", "c", "e"},
			{Marks{NodeProperty: "X"}, []string{"bc", "de"}, "b.X1 c.X1 d.X2 e.X2", "be", ""},
			{Marks{NodeProperty: "X"}, []string{"de", "bc"}, "b.X2 c.X2 d.X1 e.X1", "", ""},
			{Marks{RelProperty: "X"}, []string{"ab"}, "ab.X1", "a", "cde"},
			{Marks{RelProperty: "X"}, []string{"bc"}, "bc.X1", "c", "a"},
		} {
			snapshot := db.Snapshot()
			planned, err := store.Plan(t.Context(), answer(db, night.marks, night.communities...))
			if err != nil || db.Snapshot() != snapshot {
				t.Fatalf("the plan wrote something, or failed: %v", err)
			}
			change := apply(t, db, night.marks, night.communities...)
			if letters(change.Joined) != night.joined || letters(change.Left) != night.left || !reflect.DeepEqual(change, planned) {
				t.Errorf("%+v: %+v, planned %+v", night, change, planned)
			}
			db.Expect(allMarks, night.want)
			db.Expect("MATCH (r:DensekResult) RETURN [r.name, COUNT { (r)--() }]", "[X 0]")
			stored, err := store.Read(t.Context(), "X", "")
			if err != nil || letters(stored.Communities[0].Members) != night.communities[0] || time.Since(stored.Time).Abs() > time.Hour {
				t.Errorf("read back %+v, %v", stored, err)
			}
		}
		_, err := store.Clear(t.Context(), "X")
		if err != nil || db.Snapshot() != before+"densek_result_name" {
			t.Errorf("after clear: %v, %s", err, db.Snapshot())
		}
		if _, err := store.Clear(t.Context(), "X"); !errors.Is(err, ErrNotFound) {
			t.Errorf("clearing twice: %v", err)
		}
	})
}

func TestOnlyWhatDensekOwnsIsRemoved(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abcd")
		db.Run("CREATE (:Mine_2)-[:R {since: 1}]->()")
		apply(t, db, Marks{Label: "Other", NodeProperty: "rank"}, "ab", "cd")
		apply(t, db, Marks{NodeProperty: "score"}, "ab")
		apply(t, db, Marks{Label: "Taken"}, "ab")
		apply(t, db, Marks{Label: "Future"}, "ab")
		db.Run(`MATCH (r:DensekResult {name: 'Future'}), (n {name: 'd'}) SET r.version = 2, n.score = 0.9
			CREATE (:DensekResult {name: 'Odd'}) WITH 1 AS one UNWIND range(1, 200) AS i CREATE (:Taken)`)
		store, before := Store{Driver: db.Driver}, db.Snapshot()
		for marks, says := range map[Marks]string{
			{Label: "P"}:                         "already in use",
			{NodeProperty: "name"}:               "already in use",
			{Label: "New", RelProperty: "since"}: "already in use",
			{Label: "Mine", Top: 2}:              `"Mine_2" is already in use`,
			{Label: "Other_1"}:                   `densek clear "Other"`,
			{Label: "New", NodeProperty: "rank"}: `densek clear "Other"`,
			{NodeProperty: "score"}:              "densek did not write",
			{Label: "Taken"}:                     "densek did not write",
			{Label: "Future"}:                    "upgrade densek",
			{Label: "Odd"}:                       "damaged",
		} {
			_, checked := store.Check(t.Context(), marks)
			_, applied := store.Apply(t.Context(), answer(db, marks, []string{"ab", "cd"}[:max(marks.Top, 1)]...), nil)
			for _, err := range []error{checked, applied} {
				if !errors.Is(err, ErrConflict) || !strings.Contains(err.Error(), says) {
					t.Errorf("%+v: %v", marks, err)
				}
			}
		}
		for _, name := range []string{"Future", "Taken", "score"} {
			if _, err := store.Clear(t.Context(), name); !errors.Is(err, ErrConflict) {
				t.Errorf("clearing %s: %v", name, err)
			}
		}
		if results, err := store.List(t.Context()); len(results) != 3 || !errors.Is(err, ErrConflict) || db.Snapshot() != before {
			t.Errorf("listed %d, %v; or the database changed", len(results), err)
		}
	})
}

func TestNamesStayTextOrAreRefused(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abc")
		store := Store{Driver: db.Driver}
		for _, name := range []string{"two words", "x` DETACH DELETE x //", "Zoë 環", "$ids", "a'b\"c", "MATCH"} {
			apply(t, db, Marks{Label: name, NodeProperty: name, RelProperty: name}, "ab")
			db.Expect(allMarks, strings.ReplaceAll("a.@1 a:@ ab.@1 b.@1 b:@", "@", name))
			_, err := store.Clear(t.Context(), name)
			neotest.Must(t, err)
		}
		for _, name := range []string{`x\u0060 DETACH DELETE x //`, "a\nb", "\x00", " ", "\xff", "DensekResult", strings.Repeat("x", 2000)} {
			if _, err := store.Apply(t.Context(), answer(db, Marks{Label: name}, "ab"), nil); !errors.Is(err, ErrInvalid) {
				t.Errorf("%q: %v", name, err)
			}
		}
		db.Expect("MATCH (n) RETURN n.name", "a b c")
	})
}

func TestNoStaleMarkAfterIDsChange(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abcd")
		marks := Marks{Label: "X", NodeProperty: "k", RelProperty: "r"}
		apply(t, db, marks, "ab")
		// As a restore would: the marked nodes get new ids, and the recorded ids now belong to strangers.
		db.Run(`MATCH (a {name: 'a'})-[old]->(b {name: 'b'}), (c {name: 'c'})-[new]->(d {name: 'd'})
			SET c = properties(a), d = properties(b), c:X, d:X, new.r = 1, a = {name: 'c'}, b = {name: 'd'} REMOVE a:X, b:X, old.r`)
		if change := apply(t, db, marks, "bc"); letters(change.Joined) != "c" || letters(change.Left) != "a" {
			t.Errorf("%+v", change)
		}
		db.Expect(allMarks, "b.k1 b:X c.k1 c:X cb.r1")
	})
}

func TestDeletedMembers(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abcd")
		apply(t, db, Marks{Label: "X"}, "ab")
		next := answer(db, Marks{Label: "X"}, "bc")
		db.Run("MATCH (n) WHERE n.name IN ['b', 'c'] DETACH DELETE n")
		if _, err := (Store{Driver: db.Driver}).Apply(t.Context(), next, nil); !errors.Is(err, ErrConflict) {
			t.Errorf("got %v", err)
		}
		db.Expect(allMarks, "a:X")
		if change := apply(t, db, Marks{Label: "X"}, "ad"); len(change.Joined) != 1 || len(change.Left) != 1 {
			t.Errorf("a deleted member has left too: %+v", change)
		}
	})
}

func TestFormat1OpensWhole(t *testing.T) {
	fixture, err := os.ReadFile("testdata/format-1.cypher")
	neotest.Must(t, err)
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run(string(fixture))
		store := Store{Driver: db.Driver}
		member := func(name string) Member {
			return Member{db.Texts("MATCH (n:P {name: $name}) RETURN elementId(n)", "name", name), name, 1}
		}
		want := Result{
			Marks: Marks{"Ring", "rank", "inside", 3}, K: 2, Query: "MATCH ()-[r]->() RETURN r", View: "MATCH (a:Ring) RETURN a",
			Caption: "name", GraphNodes: 5, GraphEdges: 3, Weighted: true, Time: time.Date(2026, 12, 19, 2, 0, 0, 0, time.UTC),
			Communities: []Community{
				{[]Member{member("b"), member("a")}, nil, 1, 7.5, 1, 7.5, "degrees", true, 7.5},
				{[]Member{member("c"), member("d")}, nil, 1, 2, 1, 2.25, "lp", false, 2.25},
			},
		}
		if got, err := store.Read(t.Context(), "Ring", ""); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v\nwant %+v", got, err, want)
		}
		if got, err := store.Read(t.Context(), "tie", ""); err != nil || letters(got.Communities[0].Members) != "de" {
			t.Errorf("got %+v, %v", got, err)
		}

		// What this version writes is format 1 too, for as long as it says so.
		const stored = "MATCH (r:DensekResult {name: 'Ring'}) RETURN properties(r)"
		original := neo.As[map[string]any](db.Run(stored)[0][0])
		want.Communities[0].Relationships = answer(db, Marks{}, "ab").Communities[0].Relationships
		want.Communities[1].Relationships = answer(db, Marks{}, "cd").Communities[0].Relationships
		_, err := store.Apply(t.Context(), want, nil)
		neotest.Must(t, err)
		rewritten := neo.As[map[string]any](db.Run(stored)[0][0])
		maps.Copy(rewritten, map[string]any{"run": original["run"], "time": original["time"]})
		if fmt.Sprintf("%#v", rewritten) != fmt.Sprintf("%#v", original) {
			t.Errorf("wrote %v\nfixture %v", rewritten, original)
		}

		apply(t, db, Marks{Label: "Ring"}, "ae")
		_, err = store.Clear(t.Context(), "tie")
		neotest.Must(t, err)
		db.Expect(allMarks, "a:Ring e:Ring")
	})
}
