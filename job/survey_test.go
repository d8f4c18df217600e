package job_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"densek/extract"
	"densek/internal/neotest"
	"densek/job"
	"densek/writeback"
)

// loadRings adds to [loadTransfers] a ring of each other kind: 10 to 16 know each other, 20 to 24 share a phone, and 30
// to 33 an address. The first of these also lend to each other.
func loadRings(db *neotest.DB) {
	loadTransfers(db)
	db.Run(`MATCH (a:Account), (b:Account) WHERE b.i IN [(a.i * 7 + 3) % 120, (a.i * 11 + 50) % 120] OR 10 <= a.i < b.i <= 16
		CREATE (a)-[:KNOWS]->(b)
		FOREACH (_ IN CASE WHEN 10 <= a.i < b.i <= 16 OR a.i > 60 THEN [1] ELSE [] END | CREATE (a)-[:LENT]->(b))`)
	db.Run(`MATCH (a:Account) SET a.ip = 'ip' + CASE WHEN 30 <= a.i <= 33 THEN 30 ELSE a.i END
		MERGE (p:Phone {i: CASE WHEN 20 <= a.i <= 24 THEN 20 ELSE a.i END}) CREATE (a)-[:HAS]->(p)
		MERGE (t:Town {i: a.i % 3}) CREATE (a)-[:HAS]->(t)`)
}

// bestGroups has a line for each question with a group or a reason, in the order of the alphabet.
func bestGroups(survey job.Survey) string {
	var lines []string
	for _, q := range survey.Questions {
		if len(q.Result.Communities) > 0 {
			lines = append(lines, q.Kind+": "+captionsOf(q.Result.Communities[0]))
		} else if q.Skipped != "" {
			lines = append(lines, q.Kind+" skipped")
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

const ringsOfEachKind = `direct: a10 a11 a12 a13 a14 a15 a16
property: a30 a31 a32 a33
shared: a20 a21 a22 a23 a24
through: a0 a1 a2 a3 a4 a5`

func TestSurvey(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		j := job.Job{Driver: db.Driver}
		empty, err := j.Survey(t.Context(), job.Scope{})
		if err != nil || empty.Nodes != 0 || len(empty.Questions) > 0 {
			t.Errorf("an empty database gives %+v, %v", empty, err)
		}

		loadRings(db)
		before := db.Snapshot()
		survey, err := j.Survey(t.Context(), job.Scope{})
		neotest.Must(t, err)
		if got := bestGroups(survey); got != ringsOfEachKind || db.Snapshot() != before {
			t.Errorf("it found, and may have written:\n%s", got)
		}
		direct := survey.Questions[slices.IndexFunc(survey.Questions, func(q job.Question) bool { return q.Kind == "direct" })]
		if len(direct.AlsoFoundBy) != 2 {
			t.Errorf("%s was also found by %q", direct.Title, direct.AlsoFoundBy)
		}

		t.Run("marks", func(t *testing.T) { checkMarksAreNoPartOfTheShape(t, db, survey) })
		t.Run("skipping", func(t *testing.T) { checkSurveySkips(t, db) })
	})
}

func checkMarksAreNoPartOfTheShape(t *testing.T, db *neotest.DB, unmarked job.Survey) {
	marking := presetJob(t, db, "through", "label=Account via=Transfer")
	marking.Marks = writeback.Marks{Label: "Ring", NodeProperty: "rank"}
	_, err := marking.Find(t.Context(), job.Search{})
	neotest.Must(t, err)
	db.Run("CREATE (g:DensekGroup) WITH g MATCH (a:Ring) CREATE (a)-[:IN_RING]->(g), (a)-[:KNOWS]->(g)")

	marked, err := job.Job{Driver: db.Driver}.Survey(t.Context(), job.Scope{Labels: []string{"Account"}})
	neotest.Must(t, err)
	shape := func(s job.Survey) string { return fmt.Sprint(s.Nodes, s.Relationships, s.Labels, s.Links) }
	if shape(marked) != shape(unmarked) || bestGroups(marked) != ringsOfEachKind {
		t.Errorf("with marks: %s\n%s\nwithout: %s", shape(marked), bestGroups(marked), shape(unmarked))
	}
	_, err = job.Job{Driver: db.Driver}.Survey(t.Context(), job.Scope{Labels: []string{"Ring_1"}})
	if job.KindOf(err) != job.BadInput || !strings.Contains(err.Error(), ":Account") {
		t.Errorf("a mark as the scope: %v", err)
	}
}

func checkSurveySkips(t *testing.T, db *neotest.DB) {
	limited := job.Job{Driver: db.Driver, Query: extract.Query{MaxEdges: 200}}
	survey, err := limited.Survey(t.Context(), job.Scope{})
	neotest.Must(t, err)
	if got := bestGroups(survey); !strings.Contains(got, "direct skipped") || !strings.Contains(got, "through: a0") {
		t.Errorf("with few edges allowed:\n%s", got)
	}
}
