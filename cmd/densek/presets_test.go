package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/neotest"
	"densek/internal/sandbox"
)

// runWindow runs the time-window preset on the property at of the relationships :R.
func runWindow(t *testing.T, db *neotest.DB, params ...string) *process {
	t.Helper()
	args := []string{"run", "--preset", "time-window", "-k", "2", "--param", "type=R", "--param", "property=at"}
	for _, param := range params {
		args = append(args, "--param", param)
	}
	return at(t, db.URI(), args...)
}

// storeTimes replaces the graph by one relationship for each time in a Cypher list.
func storeTimes(db *neotest.DB, times string) {
	db.Run("MATCH (n) DETACH DELETE n")
	db.Run("UNWIND " + times + " AS time CREATE ()-[:R {at: time}]->()")
}

// selectedTimes runs the preset without the command line, and returns the times that lie in the window.
func selectedTimes(t *testing.T, db *neotest.DB, from, to any, unit string) string {
	t.Helper()
	preset, err := findPreset("time-window")
	neotest.Must(t, err)
	bound, err := preset.Bind(map[string]any{"type": "R", "property": "at", "from": from, "to": to, "unit": unit})
	neotest.Must(t, err)
	var params []any
	for name, value := range bound.Params {
		params = append(params, name, value)
	}
	return db.Texts(strings.Replace(bound.Cypher, "RETURN a, r, b", "RETURN r.at", 1), params...)
}

func TestTimeWindowReadsDigitsAsMeant(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		storeTimes(db, `[0, -315619200, -315619200000, 2025, 202602, 20260228, 20260301, 20260302.0, '20260303', '2026-03-04 10:00',
			20260305120000, 1772798400, '1772884800', 1772971200.5, 1773057600000, 253402300799000, 0.0 / 0.0, null]`)
		for _, c := range []struct {
			from, to any
			want     string
		}{
			{"1960-01-01", "1960-01-02", "-315619200 -315619200000"},
			{0, 2025, "0"},
			{2025, 2026, "2025"},
			{2026, 20260301, "202602 20260228"},
			{20260301, "20260304", "20260301 20260302 20260303"},
			{"2026-W10-3", int64(20260305120000), "2026-03-04 10:00"},
			{"2026-03-05T13:00+0100", "2026-03-05T13:01[Europe/Paris]", "20260305120000"},
			{"2026-03-05", "2026-03-05T13:00+01:00", ""},
			{1772798400, int64(1772971200500), "1772798400 1772884800"},
			{1772971200.5, "2026-03-10", "1772971200.5 1773057600000"},
			{"P-100Y", "9999-12-31T23:59:59.5Z", "253402300799000"},
		} {
			if got := selectedTimes(t, db, c.from, c.to, "auto"); got != c.want {
				t.Errorf("from %v to %v: got %q, want %q", c.from, c.to, got, c.want)
			}
		}
		runWindow(t, db, "from=20260301", "to=20260304").expect(0, "6 nodes and 3 edges")
		runWindow(t, db, "from=202603").expect(2, "--param from=2026-03-01")
		runWindow(t, db, "from=2026", "to=2025").expect(2, "the time window is empty")
		runWindow(t, db, "from=2026", "unit=days").expect(2, "auto, seconds or milliseconds")
	})
}

func TestTimeWindowStopsAtAnUnclearStoredTime(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		for _, unclear := range []string{"'260301'", "20261301", "2026.03", "2026030112", "202603011200", "1772366400000000"} {
			storeTimes(db, "[20260301, "+unclear+"]")
			runWindow(t, db, "from=2026").expect(2, "the stored time "+strings.Trim(unclear, "'"), "set the parameter unit")
		}
		storeTimes(db, "[5, 20260301, 2026030112]")
		if got := selectedTimes(t, db, "1970-08-01", 2035, "seconds"); got != "20260301 2026030112" {
			t.Errorf("as seconds: %q", got)
		}
		if got := selectedTimes(t, db, 0, "1970-01-02", "milliseconds"); got != "20260301 5" {
			t.Errorf("as milliseconds: %q", got)
		}
	})
}

// runPreset runs a preset for k nodes and marks them. The parameters have blanks between them.
func runPreset(t *testing.T, db *neotest.DB, preset string, k int, params string, more ...string) *process {
	t.Helper()
	args := []string{"run", "--preset", preset, "-k", fmt.Sprint(k), "--label", "Ring"}
	for param := range strings.FieldsSeq(params) {
		args = append(args, "--param", param)
	}
	return at(t, db.URI(), append(args, more...)...)
}

// expectDrawn checks the names of the nodes that the stored Browser query returns.
func expectDrawn(t *testing.T, db *neotest.DB, want string) {
	t.Helper()
	names := map[string]bool{}
	var add func(value any)
	add = func(value any) {
		switch value := value.(type) {
		case neo4j.Node:
			names[fmt.Sprint(value.Props["name"])] = true
		case neo4j.Path:
			for _, node := range value.Nodes {
				add(node)
			}
		case []any:
			for _, item := range value {
				add(item)
			}
		}
	}
	view := db.Texts("MATCH (result:DensekResult) RETURN result.view")
	for _, row := range db.Run(view) {
		add(row)
	}
	if got := strings.Join(slices.Sorted(maps.Keys(names)), " "); got != want {
		t.Errorf("%s draws %q, want %q", view, got, want)
	}
}

func TestPresetsSayWhatMembersShareAndDrawOnlyThat(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run(`CREATE (a:N {name: 'a'}), (b:N {name: 'b'}), (c:N {name: 'c'}), (d:N {name: 'd'}),
			(phone {name: 'phone'}), (mail {name: 'mail'}), (hub {name: 'hub'}), (town {name: 'town'}), (shop {name: 'shop'})
			CREATE (a)-[:PHONE {at: 10}]->(phone), (b)-[:PHONE {at: 15}]->(phone), (c)-[:PHONE {at: 99}]->(phone),
				(a)-[:MAIL {at: 10}]->(mail), (b)-[:MAIL {at: 99}]->(mail), (a)-[:IN]->(town), (b)-[:IN]->(town),
				(:Other)-[:PHONE]->(phone), (c)-[:MAIL]->(shop), (d)-[:MAIL]->(shop)
			FOREACH (n IN [a, b, c, d] | CREATE (n)-[:MAIL {at: 10}]->(hub))`)

		const sharing = "label=N type=PHONE|MAIL max_degree=3"
		runPreset(t, db, "shared-neighbours", 3, sharing).
			expect(0, "weight 4,", "all share phone; 2 of 3 share mail.", "hub (4)")
		expectDrawn(t, db, "a b c mail phone")
		db.Expect("MATCH (result:DensekResult) RETURN result.query CONTAINS '//'", "false")
		runPreset(t, db, "shared-neighbours", 2, sharing, "--top", "2").
			expect(0, "both share mail and phone.", "both share shop.")
		expectDrawn(t, db, "a b c d mail phone shop")
		runPreset(t, db, "shared-neighbours", 2, sharing+" min_shared=2").expect(0, "1 weighted edge", "--param min_shared=2 left out", "weight 2,")

		runPreset(t, db, "same-time", 2, `label=N type=["PHONE","MAIL"] property=at unit=seconds seconds=5 max_actions=3`).
			expect(0, "weight 1,", "both acted together at phone.", "left out 1 target", "hub (4)", "max_actions=N")
		expectDrawn(t, db, "a b phone")

		runAt(t, db.URI(), "MATCH (a:N)-[:PHONE]->()<-[:PHONE]-(b:N) RETURN a, b", "-k", "3", "--label", "Ring").expect(0)
		expectDrawn(t, db, "a b c")
	})
}

func TestShowDrawsWhatOneRankOfDerivedPairsShares(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Run("UNWIND [1, 2] AS i CREATE (:N)-[:HAS]->(:Phone)<-[:HAS]-(:N)")
	runPreset(t, db, "shared-neighbours", 2, "label=N type=HAS", "--top", "2", "--label", "Pair").expect(0)
	at(t, db.URI(), "show", "Pair", "--group", "2").expect(0, "draws all of this result's communities", "(shared)")
}

func TestNeighbourhoodSaysWhenItsCentreIsLeftOut(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run(`CREATE (centre:N {name: 'a&b'}), (x:N {name: 'x'}), (y:N), (z:N),
			(centre)-[:E]->(x), (x)-[:E]->(y), (y)-[:E]->(z), (z)-[:E]->(x), (centre)-[:F]->(:N), (centre)-[:F]->(y)`)
		const around = "label=N property=name type=E value="
		runPreset(t, db, "neighbourhood", 3, around+"a&b").
			expect(0, "4 nodes and 4 edges", "not in the answer", "--include 'N.name=a&b'", "--around 'N.name=a&b'")
		out := runPreset(t, db, "neighbourhood", 3, around+"a&b", "--include", "N.name=a&b").expect(0).stdout.String()
		if strings.Contains(out, "centre") {
			t.Errorf("--include settles it, but:\n%s", out)
		}
		runPreset(t, db, "neighbourhood", 2, around+"x", "--max-degree", "2").expect(0, "N.name=x, was left out of the graph")
		runPreset(t, db, "neighbourhood", 3, around+"a&b", "--exclude", "N.name=a&b").expect(0, "was left out of the graph")
	})
}

// action is a relationship between numbered nodes, at a time in seconds.
type action struct{ from, to, at int }

// weighPairs runs a preset, and counts the rows of each pair of numbered nodes.
func weighPairs(t *testing.T, db *neotest.DB, preset string, given map[string]any) map[[2]int]int {
	t.Helper()
	bound, err := bindPreset(preset, given)
	neotest.Must(t, err)
	var params []any
	for name, value := range bound.Params {
		params = append(params, name, value)
	}
	weights := map[[2]int]int{}
	for _, row := range db.Run(bound.Cypher, params...) {
		var ends []int
		for _, value := range row {
			if node, isNode := value.(neo4j.Node); isNode {
				ends = append(ends, int(node.Props["i"].(int64)))
			}
		}
		weights[pairOf(ends[0], ends[1])]++
	}
	return weights
}

func pairOf(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }

func newPairsByBruteForce(actions []action, from, to int) map[[2]int]int {
	weights := map[[2]int]int{}
	for _, a := range actions {
		pair := pairOf(a.from, a.to)
		isEarlier := func(b action) bool { return pairOf(b.from, b.to) == pair && b.at < from }
		if a.from != a.to && a.at < to && !slices.ContainsFunc(actions, isEarlier) {
			weights[pair]++
		}
	}
	return weights
}

func sameTimeByBruteForce(actions []action, seconds int) map[[2]int]int {
	weights := map[[2]int]int{}
	counted := map[[3]int]bool{}
	for _, a := range actions {
		for _, b := range actions {
			meeting := [3]int{a.from, b.from, a.to}
			if a.from < b.from && a.to == b.to && max(a.at-b.at, b.at-a.at) <= seconds && !counted[meeting] {
				counted[meeting] = true
				weights[pairOf(a.from, b.from)]++
			}
		}
	}
	return weights
}

func TestTimedPresetsMatchBruteForce(t *testing.T) {
	const nodes, relationships, span = 12, 200, 40
	rng := rand.New(rand.NewPCG(1, 1))
	var actions []action
	var rows [][]int
	for range relationships {
		a := action{from: rng.IntN(nodes), to: rng.IntN(nodes), at: rng.IntN(span)}
		actions = append(actions, a)
		rows = append(rows, []int{a.from, a.to, a.at})
	}
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run("UNWIND range(0, $nodes - 1) AS i CREATE (:N {i: i})", "nodes", nodes)
		db.Run("UNWIND $rows AS row MATCH (a:N {i: row[0]}), (b:N {i: row[1]}) CREATE (a)-[:R {at: row[2]}]->(b)", "rows", rows)

		got := weighPairs(t, db, "new-pairs", map[string]any{
			"type": "R", "property": "at", "unit": "seconds", "from": "1970-01-01T00:00:10Z", "to": "1970-01-01T00:00:30Z",
		})
		if want := newPairsByBruteForce(actions, 10, 30); len(want) == 0 || !maps.Equal(got, want) {
			t.Errorf("new pairs: got %v, want %v", got, want)
		}
		got = weighPairs(t, db, "same-time", map[string]any{"label": "N", "type": "R", "property": "at", "unit": "seconds", "seconds": 3})
		if want := sameTimeByBruteForce(actions, 3); len(want) == 0 || !maps.Equal(got, want) {
			t.Errorf("same time: got %v, want %v", got, want)
		}
	})
}
