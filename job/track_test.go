package job_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"densek/extract"
	"densek/internal/neotest"
	"densek/job"
	"densek/solve"
)

const accountsPaid = "label=Account type=PAID"

// loadAccounts stores 200 accounts that each paid two others in January, and so form no group.
func loadAccounts(db *neotest.DB) {
	db.Run("MATCH (n) WHERE NOT (n:DensekResult OR n:DensekGroup) DETACH DELETE n")
	db.Run(`UNWIND range(0, 199) AS i CREATE (a:Account {i: i, name: 'a' + i}) WITH collect(a) AS accounts
		UNWIND accounts AS a UNWIND [13, 47] AS step WITH a, accounts[(a.i + step) % 200] AS b
		CREATE (a)-[:PAID {on: date('2026-01-15')}]->(b)`)
}

// payEachOther makes a ring in March of the accounts from first to last.
func payEachOther(db *neotest.DB, first, last int) {
	db.Run(`MATCH (a:Account), (b:Account) WHERE $first <= a.i < b.i <= $last
		MERGE (a)-[:PAID {on: date('2026-03-01')}]->(b)`, "first", first, "last", last)
}

// trackNight checks each group's id, event and size, and delivers the news.
func trackNight(t *testing.T, j job.Job, tracking job.Tracking, want string) job.Result {
	t.Helper()
	j.Marks.Label = "Watch"
	result, err := j.Track(t.Context(), tracking)
	neotest.Must(t, err)
	neotest.Must(t, j.Delivered(t.Context(), result))
	var groups []string
	for _, c := range result.Communities {
		groups = append(groups, fmt.Sprint(c.History.ID, " ", c.History.Event, " ", len(c.Nodes)))
	}
	slices.Sort(groups)
	if got := strings.Join(groups, ", "); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	return result
}

func refusesToTrack(t *testing.T, j job.Job, tracking job.Tracking, kind job.Kind, words string) {
	t.Helper()
	j.Marks.Label = "Watch"
	if _, err := j.Track(t.Context(), tracking); err == nil || job.KindOf(err) != kind || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want %q", err, words)
	}
}

func TestTrack(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		for _, check := range []struct {
			name string
			run  func(*testing.T, *neotest.DB)
		}{
			{"scores", checkTrackedScores}, {"keys", checkTrackedKeys}, {"labels", checkKeysFindMembers},
			{"windows", checkTrackedWindows}, {"links", checkLinksAreNoEdges},
		} {
			t.Run(check.name, func(t *testing.T) {
				db.Run("MATCH (n:DensekResult|DensekGroup) DETACH DELETE n")
				loadAccounts(db)
				payEachOther(db, 0, 5)
				check.run(t, db)
			})
		}
	})
}

func checkTrackedScores(t *testing.T, db *neotest.DB) {
	j := presetJob(t, db, "label-type", accountsPaid)
	j.Marks.RelProperty = "watch"
	trackNight(t, j, job.Tracking{}, "1 baseline 6")
	payEachOther(db, 100, 105)
	strict := job.Tracking{MinScore: 1000}
	trackNight(t, j, strict, "1 same 6")
	j.DryRun = true
	trackNight(t, j, job.Tracking{}, "1 same 6, 2 new 6")
	j.DryRun = false
	trackNight(t, j, job.Tracking{}, "1 same 6, 2 new 6")

	db.Run("MATCH (a)-[r {on: date('2026-03-01')}]->() WHERE a.i < 6 DELETE r")
	if gone := trackNight(t, j, strict, "2 same 6").Tracked.Gone; !slices.Equal(gone, []int{1}) {
		t.Errorf("gone: %v", gone)
	}
	db.Expect("MATCH ()-[r WHERE r.watch > 0]->() WITH r.watch AS id, count(*) AS n RETURN [id, n]", "[2 15]")
	shown, err := j.Show(t.Context(), "Watch", job.Selection{ID: 1})
	if err != nil || captionsOf(shown.Communities[0]) != "a0 a1 a2 a3 a4 a5" {
		t.Fatalf("got %+v, %v", shown, err)
	}
	db.Expect("CALL { "+shown.View+" } RETURN DISTINCT a.i", "0 1 2 3 4 5")
	for _, mixed := range []job.Selection{{ID: 2, Node: "i=7"}, {ID: 2, News: true}, {Rank: 1, News: true}} {
		if _, err := j.Show(t.Context(), "Watch", mixed); job.KindOf(err) != job.BadInput {
			t.Errorf("%+v: got %v", mixed, err)
		}
	}

	payEachOther(db, 105, 111)
	overlap := job.Tracking{Options: solve.FindOptions{Overlap: true}}
	refusesToTrack(t, j, overlap, job.Conflict, "Overlap")
	overlap.Redefine = true
	trackNight(t, j, overlap, "2 same 6, 3 new 7")
}

func checkTrackedKeys(t *testing.T, db *neotest.DB) {
	j := presetJob(t, db, "label-type", accountsPaid)
	byNumber := job.Tracking{Key: "i"}
	trackNight(t, j, byNumber, "1 baseline 6")
	loadAccounts(db)
	payEachOther(db, 0, 8)
	db.Run("MATCH (a:Account {i: 150}) REMOVE a.i")
	trackNight(t, j, byNumber, "1 grew 9")

	db.Run("MATCH (a:Account {name: 'a150'}) SET a.i = 3")
	refusesToTrack(t, j, byNumber, job.BadInput, "not unique, since a3 and a150")
	db.Run("MATCH (a:Account {name: 'a3'}) REMOVE a.i")
	refusesToTrack(t, j, byNumber, job.BadInput, "missing on the member a3")
	refusesToTrack(t, j, job.Tracking{Key: "nmae", Redefine: true}, job.BadInput, "no pulled node")
	refusesToTrack(t, j, job.Tracking{}, job.Conflict, "Tracking.Key")
	trackNight(t, j, job.Tracking{Key: "name", Redefine: true}, "1 same 9")
}

// The ring has members of two labels, and a node of a third shares a key with one.
func checkKeysFindMembers(t *testing.T, db *neotest.DB) {
	reload := func() {
		loadAccounts(db)
		payEachOther(db, 0, 5)
		db.Run("MATCH (a:Account {i: 5}) REMOVE a:Account SET a:Company CREATE (:Order {i: 3, name: 'order'})")
	}
	j := presetJob(t, db, "label-type", "label=Account|Company type=PAID")
	reload()
	trackNight(t, j, job.Tracking{Key: "i"}, "1 baseline 6")
	db.Run("MATCH (a:Watch) SET a:Accused")
	trackNight(t, j, job.Tracking{Key: "i"}, "1 same 6")
	reload()
	shown, err := j.Show(t.Context(), "Watch", job.Selection{ID: 1})
	if err != nil || captionsOf(shown.Communities[0]) != "a0 a1 a2 a3 a4 a5" {
		t.Fatalf("got %+v, %v", shown, err)
	}
	db.Expect("CALL { "+shown.View+" } RETURN DISTINCT a.name", "a0 a1 a2 a3 a4 a5")
}

func checkTrackedWindows(t *testing.T, db *neotest.DB) {
	since := func(from string) job.Job { return presetJob(t, db, "time-window", "type=PAID property=on from="+from) }
	trackNight(t, since("2027-01-01"), job.Tracking{}, "")
	trackNight(t, since("2026-01-01"), job.Tracking{}, "1 baseline 6")
	before := db.Snapshot()
	quiet := trackNight(t, since("2027-01-01"), job.Tracking{}, "1 same 6")
	if !quiet.Tracked.Paused || quiet.Tracked.News != 0 || db.Snapshot() != before {
		t.Errorf("an empty window gave %+v, or wrote something", quiet.Tracked)
	}
	refusesToTrack(t, presetJob(t, db, "label-type", "label=Account type=LENT"), job.Tracking{}, job.NothingToSolve, "no rows")
}

func checkLinksAreNoEdges(t *testing.T, db *neotest.DB) {
	sizes := func() (texts []string) {
		for _, j := range []job.Job{
			presetJob(t, db, "whole-graph", ""),
			presetJob(t, db, "shared-neighbours", "label=Account type=*"),
			presetJob(t, db, "neighbourhood", "label=Account property=name value=a150 hops=2"),
		} {
			result, err := j.Find(t.Context(), job.Search{})
			neotest.Must(t, err)
			texts = append(texts, fmt.Sprint(result.Graph.Nodes(), result.Graph.Edges(), result.GroupsFound, result.Notes))
		}
		return texts
	}
	before := sizes()
	trackNight(t, presetJob(t, db, "label-type", accountsPaid), job.Tracking{Link: "IN"}, "1 baseline 6")
	db.Run("MATCH (a:Account {i: 150}), (g:DensekGroup) CREATE (a)-[:IN]->(g)")
	if after := sizes(); !slices.Equal(before, after) {
		t.Errorf("before the links: %q\nafter: %q", before, after)
	}
	// A column without a name keeps a query from being wrapped, and so from using numeric ids.
	for cypher, hidesGroups := range map[string]bool{
		"MATCH (a)-[r]->(b) RETURN a, r, b, a.i":           false,
		"MATCH (a:Account)-->()<--(b:Account) RETURN a, b": true,
	} {
		result, err := job.Job{Driver: db.Driver, Query: extract.Query{Cypher: cypher}}.Find(t.Context(), job.Search{})
		neotest.Must(t, err)
		if result.Graph.Nodes() != 200 || strings.Contains(fmt.Sprint(result.Notes), ":DensekGroup") != hidesGroups {
			t.Errorf("%s: %d nodes, and the notes %q", cypher, result.Graph.Nodes(), result.Notes)
		}
	}
}
