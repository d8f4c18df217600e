package job_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"densek/extract"
	"densek/internal/neotest"
	"densek/job"
	"densek/queries"
	"densek/writeback"
)

// loadTransfers stores payments as nodes. In January each of 120 accounts pays another, and on 5 March the first six
// all pay each other, and one shop within the same minute. Two of the six are firms.
func loadTransfers(db *neotest.DB) {
	db.Run(`UNWIND range(0, 119) AS i CREATE (:Account {i: i, name: 'a' + i})`)
	db.Run(`MATCH (a:Account), (b:Account) WHERE a.i > 5 AND b.i = 6 + (a.i * 5 + 2) % 114 AND a <> b
		CREATE (a)-[:SENT]->(:Transfer {at: date('2026-01-01') + duration({days: a.i % 20})})-[:TO]->(b)`)
	db.Run(`MATCH (a:Account), (b:Account) WHERE a.i < b.i < 6
		CREATE (a)-[:SENT]->(:Transfer {at: datetime('2026-03-05T00:00Z') + duration({hours: a.i + b.i}), amount: b.i})-[:TO]->(b)`)
	db.Run(`CREATE (shop:Shop {name: 'shop'}) WITH shop MATCH (a:Account) WHERE a.i < 6
		CREATE (a)-[:SENT]->(:Transfer {at: '2026-03-05 23:00:0' + a.i, amount: 100})-[:TO]->(shop)`)
	db.Run(`MATCH (a:Account) WHERE a.i < 2 SET a:Firm`)
}

func presetJob(t *testing.T, db *neotest.DB, name, params string) job.Job {
	t.Helper()
	given := map[string]any{}
	for param := range strings.FieldsSeq(params) {
		key, value, _ := strings.Cut(param, "=")
		given[key] = value
	}
	presets := queries.Presets()
	bound, err := presets[slices.IndexFunc(presets, func(p queries.Preset) bool { return p.Name == name })].Bind(given)
	neotest.Must(t, err)
	return job.Job{Driver: db.Driver, Preset: &bound}
}

func captionsOf(c job.Community) string {
	var captions []string
	for _, node := range c.Nodes {
		captions = append(captions, node.Caption)
	}
	slices.Sort(captions)
	return strings.Join(captions, " ")
}

func TestPresetsOnEventNodes(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		loadTransfers(db)
		t.Run("pairs", func(t *testing.T) { checkPairsThroughEvents(t, db) })
		t.Run("weights", func(t *testing.T) { checkWeightsOfEvents(t, db) })
		t.Run("advice", func(t *testing.T) { checkAdviceOnEvents(t, db) })
		t.Run("views", func(t *testing.T) { checkViewsDrawEvents(t, db) })
		t.Run("errors", func(t *testing.T) { checkErrorsOfTimes(t, db) })
	})
}

func checkPairsThroughEvents(t *testing.T, db *neotest.DB) {
	const times = "type=SENT|TO property=at "
	for _, c := range []struct{ preset, params, want string }{
		{"through", "label=Account via=Transfer property=at from=2026-03-01", "6 nodes, 15 edges"},
		{"through", "label=Firm|Shop via=Transfer", "3 nodes, 3 edges"},
		{"through", "label=* via=Transfer type=SENT|TO property=at from=2026-03-05T22:00Z", "7 nodes, 6 edges"},
		{"time-window", times + "from=2026-03-01 via=Transfer", "7 nodes, 21 edges"},
		{"time-window", times + "from=2026-03-01", "7 nodes, 21 edges"},
		{"new-pairs", times + "from=2026-03-05T09:00Z", "7 nodes, 7 edges"},
		{"same-time", times + "label=Account seconds=1 from=2026-03-01", "6 nodes, 5 edges"},
	} {
		result, err := presetJob(t, db, c.preset, c.params).Find(t.Context(), job.Search{})
		if err != nil {
			t.Errorf("%s %s: %v", c.preset, c.params, err)
			continue
		}
		if got := fmt.Sprintf("%d nodes, %d edges", result.Graph.Nodes(), result.Graph.Edges()); got != c.want {
			t.Errorf("%s %s: got %s, want %s", c.preset, c.params, got, c.want)
		}
		isNoted := strings.Contains(strings.Join(result.Notes, ""), "property at is on the :Transfer nodes")
		if isNoted == strings.Contains(c.params, "via=") || len(result.Warnings) > 0 {
			t.Errorf("%s %s: %q, %q", c.preset, c.params, result.Notes, result.Warnings)
		}
	}
}

func checkWeightsOfEvents(t *testing.T, db *neotest.DB) {
	const march = "type=SENT|TO property=at from=2026-03-01"
	// Each of the six is paid its own number by all before it, and the shop 100 by each.
	for _, c := range []struct {
		preset, params string
		want           float64
	}{
		{"through", march + " label=Account via=Transfer", 55},
		{"new-pairs", march, 655},
	} {
		j := presetJob(t, db, c.preset, c.params)
		j.Query.Weight = "amount"
		result, err := j.Find(t.Context(), job.Search{})
		neotest.Must(t, err)
		if len(result.Communities) != 1 || result.Communities[0].Weight != c.want {
			t.Errorf("%s: got %+v, want one group of weight %v", c.preset, result.Communities, c.want)
		}
	}
}

func checkAdviceOnEvents(t *testing.T, db *neotest.DB) {
	paths := extract.Query{Cypher: "MATCH p = (:Account)-->(:Transfer)-->(:Account) RETURN p"}
	for name, j := range map[string]job.Job{
		"whole-graph": presetJob(t, db, "whole-graph", ""),
		"label-type":  presetJob(t, db, "label-type", "label=Account type=SENT|TO"),
		"paths":       {Driver: db.Driver, Query: paths},
	} {
		result, _ := j.Find(t.Context(), job.Search{})
		notes := strings.Join(result.Notes, "\n")
		if !strings.Contains(notes, "Preset (through) Params (label=Account) Params (via=Transfer) Params ('type=SENT|TO'); Job.Survey") {
			t.Errorf("%s notes %q", name, notes)
		}
	}
}

func checkViewsDrawEvents(t *testing.T, db *neotest.DB) {
	pairs := extract.Query{Cypher: "MATCH (a:Account)-[:SENT]->(:Transfer)-[:TO]->(b:Account) RETURN a, b"}
	for _, j := range []job.Job{presetJob(t, db, "through", "label=Account via=Transfer"), {Driver: db.Driver, Query: pairs}} {
		j.Marks = writeback.Marks{Label: "Ring"}
		result, err := j.Find(t.Context(), job.Search{Top: 1})
		neotest.Must(t, err)
		db.Expect("CALL { "+result.Communities[0].View+" } UNWIND drawn AS one WITH one IS :: PATH AS isEvent, count(*) AS n RETURN n",
			"15 6")
	}
}

func checkErrorsOfTimes(t *testing.T, db *neotest.DB) {
	find := func(preset, params string) error {
		_, err := presetJob(t, db, preset, params).Find(t.Context(), job.Search{})
		return err
	}
	for _, c := range []struct {
		preset, params string
		isWindow       bool
	}{
		{"time-window", "type=SENT|TO property=at from=2026-02-01 to=2026-03-01", true},
		{"through", "label=Account via=Transfer property=at from=2027", true},
		{"through", "label=Acount via=Transfer property=at from=2027", false},
		{"through", "label=Account via=Transfer type=SENT property=at from=2026", false},
		{"time-window", "type=SENT|TO property=when from=2026", false},
	} {
		err := find(c.preset, c.params)
		if job.KindOf(err) != job.NothingToSolve || errors.Is(err, job.ErrEmptyWindow) != c.isWindow {
			t.Errorf("%s %s: %v", c.preset, c.params, err)
		}
	}

	for _, stored := range []any{"5 March", "2026-02-30", true} {
		id := db.Texts(`MERGE (a:Shop) MERGE (a)-[:RENTS {since: '2026-01-31'}]->(:Room)
			MERGE (a)-[r:RENTS]->(:Hall) SET r.since = $stored RETURN elementId(r)`, "stored", stored)
		err := find("time-window", "type=RENTS property=since from=2026")
		want := fmt.Sprintf(`the :RENTS relationship %s has "%v" in since`, id, stored)
		if job.KindOf(err) != job.BadInput || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
