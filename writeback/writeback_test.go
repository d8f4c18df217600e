package writeback

import (
	"context"
	"errors"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"densek/internal/neo"
	"densek/internal/neotest"
	"densek/internal/sandbox"
)

// answer makes a result whose communities are the nodes named by each string's letters.
func answer(db *neotest.DB, marks Marks, communities ...string) Result {
	marks.Top = max(marks.Top, len(communities))
	result := Result{Marks: marks, K: len(communities[0])}
	for _, letters := range communities {
		c := Community{Relationships: relationshipsAmong(db, letters)}
		for _, row := range db.Run("MATCH (n:P) WHERE $in CONTAINS n.name RETURN elementId(n), n.name", "in", letters) {
			c.Members = append(c.Members, Member{ID: neo.As[string](row[0]), Caption: neo.As[string](row[1]), Degree: 1})
		}
		result.Communities = append(result.Communities, c)
	}
	return result
}

func relationshipsAmong(db *neotest.DB, letters string) []string {
	const cypher = "MATCH (a)-[r]->(b) WHERE $in CONTAINS a.name AND $in CONTAINS b.name RETURN elementId(r)"
	return strings.Fields(db.Texts(cypher, "in", letters))
}

func apply(t *testing.T, db *neotest.DB, marks Marks, communities ...string) Change {
	t.Helper()
	change, err := Store{Driver: db.Driver}.Apply(t.Context(), answer(db, marks, communities...), nil)
	neotest.Must(t, err)
	return change
}

// letters joins the members' captions in order.
func letters(members []Member) string {
	var captions []string
	for _, m := range members {
		captions = append(captions, m.Caption)
	}
	slices.Sort(captions)
	return strings.Join(captions, "")
}

// allMarks lists whatever is on the cliques beyond what they were made with.
const allMarks = `MATCH (n:P)
	UNWIND [l IN labels(n) WHERE l <> 'P' | ':' + l] + [k IN keys(n) WHERE k <> 'name' | '.' + k + n[k]] AS m
	RETURN n.name + m AS mark
	UNION ALL MATCH (a)-[r]->(b) UNWIND keys(r) AS k RETURN a.name + b.name + '.' + k + r[k] AS mark`

// night is one run of a scheduled job, and what it should leave.
type night struct {
	marks        Marks
	communities  []string
	joined, left string
	allMarks     string
}

var nights = []night{
	{
		marks: Marks{Label: "X", NodeProperty: "k", RelProperty: "r"}, communities: []string{"ab", "de"}, joined: "abde",
		allMarks: "a.k1 a:X a:X_1 ab.r1 b.k1 b:X b:X_1 d.k2 d:X d:X_2 de.r2 e.k2 e:X e:X_2",
	},
	{
		marks: Marks{Label: "X", RelProperty: "s", Top: 2}, communities: []string{"de"}, left: "ab",
		allMarks: "d:X d:X_1 de.s1 e:X e:X_1",
	},
	{marks: Marks{Label: "X"}, communities: []string{"cd"}, joined: "c", left: "e", allMarks: "c:X d:X"},
	{marks: Marks{NodeProperty: "X"}, communities: []string{"bc", "de"}, joined: "be", allMarks: "b.X1 c.X1 d.X2 e.X2"},
	{marks: Marks{NodeProperty: "X"}, communities: []string{"de", "bc"}, allMarks: "b.X2 c.X2 d.X1 e.X1"},
	{marks: Marks{RelProperty: "X"}, communities: []string{"ab"}, joined: "a", left: "cde", allMarks: "ab.X1"},
	{marks: Marks{RelProperty: "X"}, communities: []string{"bc"}, joined: "c", left: "a", allMarks: "bc.X1"},
}

// run plans the night's result, applies it and reads it back.
func (n night) run(t *testing.T, db *neotest.DB) {
	store := Store{Driver: db.Driver}
	before := db.Snapshot()
	planned, err := store.Plan(t.Context(), answer(db, n.marks, n.communities...))
	neotest.Must(t, err)
	if db.Snapshot() != before {
		t.Fatalf("%+v: the plan wrote something", n)
	}

	change := apply(t, db, n.marks, n.communities...)
	if letters(change.Joined) != n.joined || letters(change.Left) != n.left || !reflect.DeepEqual(change, planned) {
		t.Errorf("%+v: %+v, planned %+v", n, change, planned)
	}
	db.Expect(allMarks, n.allMarks)
	db.Expect("MATCH (r:DensekResult) RETURN [r.name, COUNT { (r)--() }]", "[X 0]")

	stored, err := store.Read(t.Context(), "X", "")
	neotest.Must(t, err)
	var communities []string
	for _, c := range stored.Communities {
		communities = append(communities, letters(c.Members))
	}
	if !slices.Equal(communities, n.communities) || !stored.Time.After(change.Since) {
		t.Errorf("%+v: read back %+v", n, stored)
	}
}

func TestEachNightReplacesTheLastWhateverItsMarks(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.ForgetDensek()
		db.Cliques("abc", "de")
		store := Store{Driver: db.Driver}
		before := db.Snapshot()
		for _, n := range nights {
			n.run(t, db)
		}
		planned, err := store.PlanClear(t.Context(), "X")
		neotest.Must(t, err)
		cleared, err := store.Clear(t.Context(), "X")
		neotest.Must(t, err)
		if cleared.Nodes != 2 || cleared.Relationships != 1 || !reflect.DeepEqual(cleared, planned) {
			t.Errorf("cleared %+v, planned %+v", cleared, planned)
		}
		const constraint = "densek_result_name"
		if after := db.Snapshot(); after != before+constraint {
			t.Errorf("after clear: %s", after)
		}
		if _, err := store.Clear(t.Context(), "X"); !errors.Is(err, ErrNotFound) {
			t.Errorf("clearing twice: %v", err)
		}
	})
}

func TestRefusedConfirmationUndoesTheWrite(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Cliques("abc")
	apply(t, db, Marks{Label: "X"}, "ab")
	before := db.Snapshot()
	refusal := errors.New("a member is gone")
	refuse := func(context.Context) error { return refusal }
	_, err := Store{Driver: db.Driver}.Apply(t.Context(), answer(db, Marks{Label: "X"}, "bc"), refuse)
	if !errors.Is(err, refusal) || db.Snapshot() != before {
		t.Errorf("got %v, and the marks %s", err, db.Texts(allMarks))
	}
}

// expectConflict checks that Check, Plan and Apply refuse the marks, with the given words.
func expectConflict(t *testing.T, db *neotest.DB, marks Marks, says string) {
	store := Store{Driver: db.Driver}
	communities := []string{"ab", "cd"}[:max(marks.Top, 1)]
	_, checked := store.Check(t.Context(), marks)
	_, planned := store.Plan(t.Context(), answer(db, marks, communities...))
	_, applied := store.Apply(t.Context(), answer(db, marks, communities...), nil)
	for _, err := range []error{checked, planned, applied} {
		if !errors.Is(err, ErrConflict) || !strings.Contains(err.Error(), says) {
			t.Errorf("%+v: %v", marks, err)
		}
	}
}

func TestOnlyWhatDensekOwnsIsRemoved(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abcd")
		db.Run("CREATE (:Mine_2)-[:R {since: 1}]->()")
		apply(t, db, Marks{Label: "Other", NodeProperty: "rank"}, "ab", "cd")
		apply(t, db, Marks{NodeProperty: "score"}, "ab")
		apply(t, db, Marks{Label: "Taken"}, "ab")
		apply(t, db, Marks{Label: "Future"}, "ab")
		db.Run("MATCH (n {name: 'd'}) SET n.score = 0.9")
		db.Run("UNWIND range(1, 200) AS i CREATE (:Taken)")
		db.Run("MATCH (r:DensekResult {name: 'Future'}) SET r.version = 99")
		db.Run("CREATE (:DensekResult {name: 'Odd'})")
		store := Store{Driver: db.Driver}
		before := db.Snapshot()

		// The cases run together, since Check pauses before it believes a conflict.
		var cases sync.WaitGroup
		for marks, says := range map[Marks]string{
			{Label: "P"}:                         "already in use",
			{NodeProperty: "name"}:               "already in use",
			{Label: "New", RelProperty: "since"}: "already in use",
			{Label: "Mine", Top: 2}:              `"Mine_2" is already in use`,
			{Label: "Other_1"}:                   `Store.Clear ("Other")`,
			{Label: "New", NodeProperty: "rank"}: `Store.Clear ("Other")`,
			{NodeProperty: "score"}:              "densek did not write",
			{Label: "Taken"}:                     "densek did not write",
			{Label: "Future"}:                    "upgrade densek",
			{Label: "Odd"}:                       "damaged",
		} {
			cases.Go(func() { expectConflict(t, db, marks, says) })
		}
		cases.Wait()
		for _, name := range []string{"Future", "Taken", "score"} {
			if _, err := store.Clear(t.Context(), name); !errors.Is(err, ErrConflict) {
				t.Errorf("clearing %s: %v", name, err)
			}
		}
		if results, err := store.List(t.Context()); len(results) != 3 || !errors.Is(err, ErrConflict) {
			t.Errorf("listed %d of the 3 readable results, with %v", len(results), err)
		}
		if db.Snapshot() != before {
			t.Error("the database changed")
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
		tooLong := strings.Repeat("x", 2000)
		for _, name := range []string{`x\u0060 DETACH DELETE x //`, "a\nb", "\x00", " ", "\xff", "DensekResult", tooLong} {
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
		// As a restore would: the marked nodes get new ids, and the recorded ids now belong to other nodes.
		db.Run(`MATCH (a {name: 'a'})-[old]->(b {name: 'b'}), (c {name: 'c'})-[new]->(d {name: 'd'})
			SET c = properties(a), d = properties(b), c:X, d:X, new.r = 1, a = {name: 'c'}, b = {name: 'd'}
			REMOVE a:X, b:X, old.r`)
		change := apply(t, db, marks, "bc")
		if letters(change.Joined) != "c" || letters(change.Left) != "a" {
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
		change := apply(t, db, Marks{Label: "X"}, "ad")
		if letters(change.Joined) != "d" || len(change.Left) != 1 {
			t.Errorf("a deleted member has left too: %+v", change)
		}
	})
}

// loadFormat1 stores the results in testdata, and returns what the one named Ring should read as.
func loadFormat1(t *testing.T, db *neotest.DB) Result {
	fixture, err := os.ReadFile("testdata/format-1.cypher")
	neotest.Must(t, err)
	db.Run(string(fixture))
	member := func(name string) Member {
		id := db.Texts("MATCH (n:P {name: $name}) RETURN elementId(n)", "name", name)
		return Member{ID: id, Caption: name, Degree: 1}
	}
	return Result{
		Marks:      Marks{Label: "Ring", NodeProperty: "rank", RelProperty: "inside", Top: 3},
		K:          2,
		Query:      "MATCH ()-[r]->() RETURN r",
		View:       "MATCH (a:Ring) RETURN a",
		Caption:    "name",
		GraphNodes: 5,
		GraphEdges: 3,
		Weighted:   true,
		Time:       time.Date(2026, 12, 19, 2, 0, 0, 0, time.UTC),
		Communities: []Community{
			{
				Members: []Member{member("b"), member("a")}, Edges: 1, Weight: 7.5, Components: 1,
				UpperBound: 7.5, Bound: "degrees", Optimal: true, LPValue: 7.5,
			},
			{
				Members: []Member{member("c"), member("d")}, Edges: 1, Weight: 2, Components: 1,
				UpperBound: 2.25, Bound: "lp", LPValue: 2.25,
			},
		},
	}
}

func TestFormat1IsReadReplacedAndCleared(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		want := loadFormat1(t, db)
		store := Store{Driver: db.Driver}
		if got, err := store.Read(t.Context(), "Ring", ""); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v\nwant %+v", got, err, want)
		}
		if got, err := store.Read(t.Context(), "tie", ""); err != nil || letters(got.Communities[0].Members) != "de" {
			t.Errorf("got %+v, %v", got, err)
		}
		apply(t, db, Marks{Label: "Ring"}, "ae")
		_, err := store.Clear(t.Context(), "tie")
		neotest.Must(t, err)
		db.Expect(allMarks, "a:Ring e:Ring")
	})
}

func TestFormat1IsWhatIsWritten(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		result := loadFormat1(t, db)
		properties := func() map[string]any {
			return neo.As[map[string]any](db.Run("MATCH (r:DensekResult {name: 'Ring'}) RETURN properties(r)")[0][0])
		}
		original := properties()
		result.Communities[0].Relationships = relationshipsAmong(db, "ab")
		result.Communities[1].Relationships = relationshipsAmong(db, "cd")
		_, err := Store{Driver: db.Driver}.Apply(t.Context(), result, nil)
		neotest.Must(t, err)
		rewritten := properties()
		for _, key := range []string{"run", "time"} {
			if reflect.DeepEqual(rewritten[key], original[key]) || reflect.TypeOf(rewritten[key]) != reflect.TypeOf(original[key]) {
				t.Errorf("%s should be a new value of the same type, but is %#v", key, rewritten[key])
			}
			rewritten[key] = original[key]
		}
		if !reflect.DeepEqual(rewritten, original) {
			t.Errorf("wrote %v\nfixture %v", rewritten, original)
		}

		result.Communities[1].LPInexact = true
		store := Store{Driver: db.Driver}
		_, err = store.Apply(t.Context(), result, nil)
		neotest.Must(t, err)
		got, err := store.Read(t.Context(), "Ring", "")
		neotest.Must(t, err)
		stored := properties()
		if got.Communities[0].LPInexact || !got.Communities[1].LPInexact ||
			stored["version"] != int64(sizedFormat) || !reflect.DeepEqual(stored["lpExact"], []any{true, false}) {
			t.Errorf("with an LP that is not exact, wrote %v and read %+v", stored, got.Communities)
		}
	})
}
