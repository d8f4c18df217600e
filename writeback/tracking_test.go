package writeback

import (
	"context"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"densek/history"
	"densek/internal/neo"
	"densek/internal/neotest"
	"densek/queries"
)

// tracker runs the nights of a tracked result named Ring, whose groups are named by their members' letters.
type tracker struct {
	*neotest.DB
	Store
	t        *testing.T
	tracking Tracking
}

func newTracker(t *testing.T, db *neotest.DB, tracking Tracking, cliques ...string) *tracker {
	db.Run("MATCH (n) DETACH DELETE n")
	db.Cliques(cliques...)
	tracking.Forget = 1
	return &tracker{DB: db, Store: Store{Driver: db.Driver}, t: t, tracking: tracking}
}

func (k *tracker) result(found ...string) Result {
	result := Result{Marks: Marks{Label: "Ring", NodeProperty: "ring"}, Search: &Search{}, Tracking: new(k.tracking)}
	for _, letters := range found {
		// Equal scores would leave the order of new ids to the element ids.
		c := Community{Group: Group{Score: 5 - float64(letters[0])/1000}, MemberLabels: []string{"P"}}
		for _, row := range k.Run("MATCH (n:P) WHERE $in CONTAINS n.name RETURN elementId(n), n.name ORDER BY n.name", "in", letters) {
			member := Member{ID: neo.As[string](row[0]), Degree: 1}
			if k.tracking.Key != "" {
				member.Key = neo.As[string](row[1])
			}
			c.Members = append(c.Members, member)
		}
		result.Communities = append(result.Communities, c)
	}
	return result
}

// write returns a night's result, with its news undelivered.
func (k *tracker) write(found ...string) Result {
	k.t.Helper()
	change, err := k.Apply(k.t.Context(), k.result(found...), nil)
	neotest.Must(k.t, err)
	return *change.Tracked
}

// night checks a run's events, as in "1 same, 2 new", and delivers the news.
func (k *tracker) night(want string, found ...string) {
	k.t.Helper()
	result := k.write(found...)
	neotest.Must(k.t, k.Delivered(k.t.Context(), result))
	if got := events(result); got != want {
		k.t.Errorf("%v: got %q, want %q", found, got, want)
	}
}

func events(r Result) string {
	var texts []string
	for _, c := range slices.Concat(r.Communities, r.Tracking.Gone) {
		if c.History.Present || c.History.News {
			texts = append(texts, fmt.Sprint(c.History.ID, " ", c.History.Event))
		}
	}
	return strings.Join(texts, ", ")
}

func (k *tracker) refuses(kind error, words string, err error) {
	k.t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		k.t.Errorf("got %v, want %v with %q", err, kind, words)
	}
}

// draws checks the members that a group's Browser link opens.
func (k *tracker) draws(id int, want string) {
	k.t.Helper()
	link, err := queries.View{Label: "Ring", Group: id, Key: k.tracking.Key, MemberLabel: "P"}.Cypher()
	neotest.Must(k.t, err)
	k.Expect("CALL { "+link+" } RETURN DISTINCT a.name", want)
}

const (
	allLinks  = "MATCH (n)-[l]->(g:DensekGroup) RETURN n.name + type(l) + g.id"
	allGroups = "MATCH (g:DensekGroup) RETURN g.id"
)

func TestTracking(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		for _, test := range []struct {
			name string
			run  func(*testing.T, *neotest.DB)
		}{
			{"marks and links hold ids", trackMarks},
			{"an unchanged night touches no member", trackUnchanged},
			{"strangers are no members", trackStrangers},
			{"keys outlive a reload", trackKeys},
			{"changes by hand", trackChangesByHand},
			{"groups outlive their record", trackWithoutRecord},
			{"news is repeated until delivered", trackNews},
			{"a dismissal waits its turn", trackDismissal},
			{"refusals", trackRefusals},
			{"the fixture", trackFixture},
			{"a large clear", trackLargeClear},
		} {
			t.Run(test.name, func(t *testing.T) { test.run(t, db) })
		}
	})
}

func trackMarks(t *testing.T, db *neotest.DB) {
	k := newTracker(t, db, Tracking{Link: "IN"}, "abc", "cde", "fg")
	k.night("1 baseline", "fg")
	k.night("3 new, 2 new", "cde", "abc")
	k.Expect("CALL { "+allMarks+" UNION ALL "+allLinks+" AS mark } WITH mark WHERE mark IS NOT NULL RETURN mark",
		"a.ring2 a:Ring aIN2 b.ring2 b:Ring bIN2 c.ring3 c:Ring cIN2 cIN3 d.ring3 d:Ring dIN3 e.ring3 e:Ring eIN3")
	k.draws(1, "f g")
	k.draws(2, "a b c")
	k.Run("MATCH (g:DensekGroup {id: 2}) SET g.owner = 'Ann' CREATE (:Case {name: 'x'})-[:IN]->(g)")
	k.night("3 same, 2 same", "cde", "abc")

	k.tracking.Link = "OF"
	k.night("3 same", "de")
	k.Expect(allLinks, "dOF3 eOF3 xIN2")
	k.night("3 same", "de")
	k.Expect("MATCH (g:DensekGroup) RETURN g.id + coalesce(g.owner, '')", "2Ann 3")

	_, err := k.Clear(t.Context(), "Ring")
	k.refuses(ErrConflict, "the group 2 has relationships", err)
	k.Run("MATCH (c:Case) DETACH DELETE c")
	_, err = k.Clear(t.Context(), "Ring")
	neotest.Must(t, err)
	k.Expect("MATCH (n) WHERE labels(n) <> ['P'] OR size(keys(n)) > 1 RETURN n", "")
}

// A write that touched a member would wait for the lock that this test holds.
func trackUnchanged(t *testing.T, db *neotest.DB) {
	k := newTracker(t, db, Tracking{Link: "IN"}, "abc")
	k.night("1 baseline", "abc")
	next := k.result("abc")
	other, err := neo.Target{Driver: db.Driver, Write: true, Step: "test"}.Begin(t.Context())
	neotest.Must(t, err)
	defer other.Close()
	_, err = other.Rows(t.Context(), "MATCH (n:P) SET n.locked = true CREATE (n)-[:LOCKED]->(n)", nil)
	neotest.Must(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	_, err = k.Apply(ctx, next, nil)
	neotest.Must(t, err)
}

// To densek, a node that has lost its labels and properties is no different from a new one with its id.
func trackStrangers(t *testing.T, db *neotest.DB) {
	k := newTracker(t, db, Tracking{}, "abc", "def", "ghi")
	k.night("1 baseline, 2 baseline, 3 baseline", "abc", "def", "ghi")
	k.night("1 same, 3 same", "abc", "ghi")
	k.Run("MATCH (n:P) WHERE n.name < 'g' SET n = {name: toUpper(n.name)} REMOVE n:Ring")
	k.Run("MATCH (n:P {name: 'g'}) SET n.name = 'G'")
	k.Run("MATCH (n:P {name: 'h'}) SET n.name = 'H'")
	k.tracking.Forget = 5
	k.night("4 new, 5 new, 3 same", "ABC", "DEF", "GHi")
	k.draws(1, "")
	k.draws(2, "")

	// What changed while they had the label does not make strangers of them.
	k.Run("MATCH (n:P) WHERE n.name IN ['A', 'B', 'C'] SET n.name = toLower(n.name)")
	k.night("5 same, 3 same", "DEF", "GHi")
	k.night("4 back, 5 same, 3 same", "abc", "DEF", "GHi")
}

func trackKeys(t *testing.T, db *neotest.DB) {
	k := newTracker(t, db, Tracking{}, "abc", "def")
	k.tracking.Forget = 5
	k.night("1 baseline, 2 baseline", "abc", "def")
	k.tracking.Key = "name"
	k.night("1 same", "abc")
	k.Run("MATCH (n:P) REMOVE n:P, n:Ring SET n = {}")
	k.Cliques("fed", "cba")
	k.draws(2, "d e f")
	read, err := k.Read(t.Context(), "Ring", "")
	if err != nil || letters(read.Communities[0].Members)+letters(read.Tracking.Gone[0].Members) != "abcdef" {
		t.Errorf("after a reload, read %+v, %v", read, err)
	}
	if plan, err := k.Plan(t.Context(), k.result("abcd")); err != nil || len(plan.Joined) != 1 || len(plan.Left) != 0 {
		t.Errorf("after a reload, planned %+v, %v", plan, err)
	}
	k.night("2 back", "def")

	k.Run("MATCH (n:P) SET n.title = n.name")
	k.tracking.Key = "title"
	k.night("2 same", "def")
	k.Run("MATCH (n:P) REMOVE n.title")
	k.tracking.Key = "name"
	k.night("1 back, 2 same", "abc", "def")
	k.night("2 same", "def")
	k.tracking.Key = ""
	k.night("1 back, 2 same", "abc", "def")
}

func trackChangesByHand(t *testing.T, db *neotest.DB) {
	k := newTracker(t, db, Tracking{Link: "IN"}, "abc", "def", "ghij", "z")
	k.night("1 baseline, 2 baseline, 3 baseline", "abc", "def", "ghi")
	k.Run("MATCH (n:P) WHERE n.name <= 'c' REMOVE n:Ring SET n:Suspect, n.seen = n.name")
	k.Run("MATCH (n:P {name: 'z'}) SET n:Ring")
	k.Run("MATCH (n:P {name: 'd'}) DETACH DELETE n")
	k.Run("MATCH (g:DensekGroup {id: 3}) DETACH DELETE g")
	k.night("1 same, 2 same, 4 new", "abc", "ef", "ghi")
	k.Expect("MATCH (n:Ring) RETURN n.name + n.ring", "a1 b1 c1 e2 f2 g4 h4 i4")
}

func trackWithoutRecord(t *testing.T, db *neotest.DB) {
	k := newTracker(t, db, Tracking{Key: "name", Link: "IN"}, "abc", "def")
	k.night("1 baseline", "abc")
	k.Run("MATCH (r:DensekResult) DELETE r")
	k.Run("MATCH (n:Ring) REMOVE n:Ring, n.ring")
	next := k.write("abc", "def")
	if events(next) != "1 same, 2 new" || next.Tracking.Since.IsZero() {
		t.Errorf("got %q since %v", events(next), next.Tracking.Since)
	}
	k.Expect(allLinks, "aIN1 bIN1 cIN1 dIN2 eIN2 fIN2")

	k.Run("MATCH (r:DensekResult) DELETE r")
	if change, err := k.Clear(t.Context(), "Ring"); err != nil || change.Groups != 2 {
		t.Errorf("cleared %+v, %v", change, err)
	}
	k.Expect(allGroups, "")
	_, err := k.Clear(t.Context(), "Ring")
	k.refuses(ErrNotFound, "no result is named", err)
}

func trackNews(t *testing.T, db *neotest.DB) {
	k := newTracker(t, db, Tracking{}, "abc", "def")
	k.night("")
	first := k.write("abc")
	if plan, err := k.Plan(t.Context(), k.result("abc", "def")); err != nil || events(*plan.Tracked) != "1 new, 2 new" {
		t.Errorf("planned %+v, %v", plan, err)
	}
	second := k.write("def")
	if events(second) != "2 new, 1 new" || letters(second.Tracking.Gone[0].Members) != "abc" || !second.Tracking.Since.Equal(first.Tracking.Since) {
		t.Errorf("got %+v", second)
	}
	neotest.Must(t, k.Delivered(t.Context(), first))
	for _, want := range []string{"2 new, 1 new", "2 same"} {
		paused, err := k.Pause(t.Context(), k.result())
		if err != nil || events(paused) != want {
			t.Errorf("paused with %q, %v; want %q", events(paused), err, want)
		}
		neotest.Must(t, k.Delivered(t.Context(), paused))
	}
	k.night("2 same", "def")
}

func trackDismissal(t *testing.T, db *neotest.DB) {
	k := newTracker(t, db, Tracking{}, "abcdefgh")
	k.night("1 baseline", "abc")
	var dismissing sync.WaitGroup
	_, err := k.Apply(t.Context(), k.result("abcd"), func(ctx context.Context) error {
		dismissing.Go(func() {
			if _, err := k.Dismiss(ctx, "Ring", Dismissal{IDs: []int{1}, Note: "known"}); err != nil {
				t.Error(err)
			}
		})
		k.Await("SHOW TRANSACTIONS YIELD metaData, status WHERE status STARTS WITH 'Blocked' RETURN metaData.step", "dismiss")
		return nil
	})
	neotest.Must(t, err)
	dismissing.Wait()
	k.night("1 same", "abcdefg")
	k.Expect("MATCH (g:DensekGroup) RETURN [g.dismissed, g.note]", "[true known]")

	_, err = k.Dismiss(t.Context(), "Ring", Dismissal{IDs: []int{1, 2}, Undo: true})
	k.refuses(ErrNotFound, "no group 2", err)
	k.night("1 same", "abcdefg")
	_, err = k.Dismiss(t.Context(), "Ring", Dismissal{IDs: []int{1}, Undo: true})
	neotest.Must(t, err)
	k.night("1 grew", "abcdefg")
}

func trackRefusals(t *testing.T, db *neotest.DB) {
	k := newTracker(t, db, Tracking{}, "abc")
	apply(t, db, Marks{Label: "Ring", Top: 2}, "ab")
	_, err := k.CheckTracked(t.Context(), k.result())
	k.refuses(ErrConflict, "not tracked", err)
	_, err = k.Dismiss(t.Context(), "Ring", Dismissal{IDs: []int{1}})
	k.refuses(ErrInvalid, "not tracked", err)

	defined := func(query string) Result {
		result := k.result("abc")
		result.Definition = map[string]string{"query": query}
		return result
	}
	k.tracking.Redefine = true
	_, err = k.Apply(t.Context(), defined("first"), nil)
	neotest.Must(t, err)
	k.Expect(allMarks, "a.ring1 a:Ring b.ring1 b:Ring c.ring1 c:Ring")

	k.tracking.Redefine = false
	before := k.Snapshot()
	_, err = k.Apply(t.Context(), defined("second"), nil)
	k.refuses(ErrConflict, "another definition", err)
	_, err = k.Apply(t.Context(), answer(db, Marks{Label: "Ring"}, "ab"), nil)
	k.refuses(ErrConflict, "is tracked", err)
	_, err = k.Check(t.Context(), Marks{NodeProperty: "Ring"})
	k.refuses(ErrConflict, "is tracked", err)
	k.tracking.Link = "R"
	_, err = k.Apply(t.Context(), defined("first"), nil)
	k.refuses(ErrConflict, `"R" is already in use`, err)
	k.tracking.Link = "IN"
	_, err = k.Apply(t.Context(), defined("first"), func(context.Context) error { return os.ErrClosed })
	k.refuses(os.ErrClosed, "", err)
	if k.Snapshot() != before {
		t.Error("a refused write changed the database")
	}
	// The properties of densek's own nodes are not the user's.
	apply(t, db, Marks{NodeProperty: "score"}, "ab")
}

func trackFixture(t *testing.T, db *neotest.DB) {
	k := newTracker(t, db, Tracking{Key: "name", Link: "IN"})
	fixture, err := os.ReadFile("testdata/format-3-tracked.cypher")
	neotest.Must(t, err)
	k.Run(string(fixture))
	read, err := k.Read(t.Context(), "Ring", "")
	neotest.Must(t, err)
	night := func(day int) time.Time { return time.Date(2026, 12, day, 2, 0, 0, 0, time.UTC) }
	wantGroup := Group{Size: 3, Pairs: 3, ExpectedEdges: 0.25, Score: 9, Makeup: "3 :P", View: "RETURN 4", ListedAs: "group", Summary: "All :R."}
	wantHistory := &history.Group{
		ID: 4, Score: 9, Present: true, FirstSeen: night(21), LastSeen: night(22), LastRun: 3, Event: history.Grew, News: true,
		GrewFrom: 2, KnownSize: 3, Unmerged: []string{},
		Steps: []history.Step{{Time: night(21), Size: 2, Event: history.New}, {Time: night(22), Size: 3, Event: history.Grew}},
	}
	first, second, gone := read.Communities[0], read.Communities[1].History, read.Tracking.Gone[0]
	if first.Group != wantGroup || !reflect.DeepEqual(first.History, wantHistory) || first.Members[0].Degree != 2 || letters(first.Members) != "def" {
		t.Errorf("got %+v with %+v", first, first.History)
	}
	if !second.Dismissed || second.Note != "a family" || letters(gone.Members) != "gh" || !read.Tracking.Since.Equal(night(21)) {
		t.Errorf("got %+v, %+v and %+v", second, gone, read.Tracking)
	}
	listed, err := k.List(t.Context())
	if err != nil || events(listed[0]) != "4 grew, 1 same" || !listed[0].Communities[1].History.Dismissed {
		t.Errorf("listed %+v, %v", listed, err)
	}
	if starts, err := k.CheckTracked(t.Context(), k.result()); err != nil || fmt.Sprint(starts) != "[[e d f] [b a c] [i j]]" {
		t.Errorf("got the starts %v, %v", starts, err)
	}
	k.night("1 same, 4 grew, 2 back, 6 new", "abc", "def", "gh", "ij")
	k.Expect(allLinks, "aIN1 bIN1 cIN1 dIN4 eIN4 fIN4 gIN2 hIN2 iIN6 jIN6")
}

func trackLargeClear(t *testing.T, db *neotest.DB) {
	k := newTracker(t, db, Tracking{Link: "IN"})
	k.Run("UNWIND range(1, $count) AS i CREATE (:P {name: 'a'})", "count", clearBatch/3+1)
	k.night("1 baseline", "a")
	_, err := k.Clear(t.Context(), "Ring")
	neotest.Must(t, err)
	k.Expect(allMarks+" UNION ALL "+allGroups+" AS mark", "")
}
