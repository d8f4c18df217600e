package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"densek/internal/demo"
	"densek/internal/neotest"
	"densek/internal/sandbox"
)

func loadDemo(t *testing.T, db *neotest.DB) (ring string) {
	names, err := demo.Load(t.Context(), db.Driver)
	neotest.Must(t, err)
	return strings.Join(names, " ")
}

func TestMarksEqualTheReport(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		ring := loadDemo(t, db)
		answer := runAt(t, "neo4j://"+db.Bolt, demo.Query, "-k", "20", "--top", "2", "--format", "json",
			"--label", "Ring", "--node-property", "ring", "--rel-property", "ring").answer()
		for _, c := range answer.Communities {
			db.Expect(fmt.Sprintf("MATCH (n:Ring:Ring_%d {ring: %[1]d}) RETURN n.name", c.Rank), captions(c.Members))
			db.Expect(fmt.Sprintf("MATCH (a:Ring_%d)-[{ring: %[1]d}]-(b:Ring_%[1]d) RETURN count(DISTINCT [a, b]) / 2", c.Rank), fmt.Sprint(c.Edges))
		}
		db.Expect("MATCH (n:Ring_1) RETURN n.name", ring)
		db.Expect("MATCH (n:Ring) RETURN count(n)", "40")
		db.Expect("MATCH ()-[r]->() WHERE r.ring IS NOT NULL RETURN count(*)", fmt.Sprint(answer.Written.Relationships))
		db.Expect("MATCH (a:Ring)-[r:PAID]->(b:Ring) WHERE a.ring = b.ring AND r.ring IS NULL RETURN r", "")
		if !strings.HasPrefix(answer.BrowserURL, "http://"+db.HTTP+"/browser/?") {
			t.Errorf("the link is %s", answer.BrowserURL)
		}
		at(t, db.URI(), "profile", "--query", demo.Query, "-k", "5..200").expect(0, "Try -k 20.")
	})
}

func TestFromOneNightToTheNext(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abc")
		db.Run("MATCH (a {name: 'a'}), (b {name: 'b'}) CREATE (a)-[:UNASKED]->(b)")
		const query, members = "MATCH (a)-[r:R]->(b) RETURN a, r, b", "MATCH (n:Ring) RETURN n.name"
		night := func(args ...string) *process {
			return runAt(t, db.URI(), query, append(args, "-k", "3", "--label", "Ring", "--rel-property", "ring")...)
		}
		if p := night("--quiet").expect(0); p.stdout.Len()+p.stderr.Len() > 0 {
			t.Errorf("--quiet printed %q, %q", &p.stdout, &p.stderr)
		}
		db.Expect("MATCH ()-[r {ring: 1}]->() RETURN type(r)", "R R R")

		db.Cliques("cde", "ex", "xyz")
		for _, seed := range []string{"1", "2"} {
			night("--seed", seed).expect(0, "0 joined, 0 left since")
		}
		db.Expect(members, "a b c")

		db.Run("MATCH (n)-[r]-() WHERE n.name IN ['a', 'z'] DELETE r")
		before := db.Snapshot()
		night("--dry-run").expect(0, "nothing written", "2 joined, 2 left", "Left: a, b")
		at(t, db.URI(), "clear", "Ring", "--dry-run").expect(0, "Would clear Ring", "3 nodes and 1 relationship.")
		at(t, db.URI(), "clear", "Rng").expect(2, `the stored ones are "Ring"`)
		if db.Snapshot() != before {
			t.Error("a dry run wrote something")
		}
		if w := night("--format", "json").answer().Written; captions(w.JoinedMembers) != "d e" || captions(w.LeftMembers) != "a b" || w.DryRun {
			t.Errorf("%+v", w)
		}

		at(t, db.URI(), "show").expect(0, "Ring", "the relationship property ring")
		if shown := at(t, db.URI(), "show", "Ring", "--format", "json").answer(); captions(shown.Communities[0].Members) != "c d e" || shown.BrowserURL == "" {
			t.Errorf("%+v", shown)
		}
		at(t, db.URI(), "show", "Ring", "--browser-url", "https://proxy.example").expect(0, "https://proxy.example/browser/?", "Or run there: MATCH (a:Ring)")
		at(t, db.URI(), "clear", "Ring").expect(0)
		db.Expect(members, "")
		at(t, db.URI(), "show", "--format", "json").expect(0, `"results": []`)
	})
}

func TestFailuresLeaveLastNightsResult(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abcd")
		runAt(t, db.URI(), everything, "-k", "3", "--label", "Ring").expect(0)
		before := db.Snapshot()
		const explosion = "MATCH (a)-[r]->(b) UNWIND range(0, 100000000) AS i UNWIND range(0, 100000) AS j "
		for _, c := range []struct {
			query, flags string
			code         int
			says         string
		}{
			{"MATCH (a RETURN a", "", 2, "Invalid input"},
			{"MATCH (a)-[r]->(b) DELETE r RETURN a, b", "", 2, "only reads"},
			{"MATCH (a:Typo)-[r]->(b) RETURN r", "", 5, "Typo"},
			{"MATCH (a) RETURN a", "", 2, "and no edges"},
			{everything, "--weight amount", 2, "coalesce"},
			{everything, "-k 5", 5, "only 4 nodes"},
			{"MATCH (a)-->(b) RETURN a.name, b.name", "", 2, "nothing to mark"},
			{"MATCH (a)-->(b) RETURN a, b", "--rel-property ring", 2, "returns none"},
			{everything, "--node-property name", 6, "choose another name"},
			{everything, "--database nowhere", 2, "no such database"},
			{"MATCH ()-[r]->() UNWIND range(9000, 0, -1) AS i RETURN r, 1 / i AS x", "--stream", 2, "by zero"},
			{explosion + "RETURN a, r, b", "--max-edges 10000", 7, "--max-edges"},
			{explosion + "RETURN a.name, b.name", "--max-edges 10000", 7, "--max-edges"},
			{explosion + "WITH * WHERE i + j < rand() RETURN a, r, b", "--timeout 2s", 7, "--timeout"},
		} {
			args := append([]string{"-k", "3", "--label", "Ring", "--format", "json"}, strings.Fields(c.flags)...)
			runAt(t, db.URI(), c.query, args...).expect(c.code, c.says, fmt.Sprintf(`"code": %d`, c.code))
			db.AwaitIdle()
		}
		if db.Snapshot() != before {
			t.Error("the database changed")
		}
	})
}

func TestEightRunsAtOnce(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		cliques := []string{"abc", "def", "ghi", "jkl", "mno", "pqr", "stu", "vwx"}
		db.ForgetDensek()
		db.Cliques(cliques...)
		for range 2 { // the very first runs, and later ones
			var runs []*process
			for _, clique := range cliques {
				runs = append(runs, runAt(t, db.URI(), "MATCH (a)-[r]->(b) WHERE $in CONTAINS a.name RETURN a, r, b",
					"--param", "in="+clique, "-k", "3", "--label", "Ring", "--rel-property", "ring"))
			}
			for _, p := range runs {
				p.expect(0)
			}
			db.Expect("RETURN [COUNT { (:Ring) }, COUNT { (:Ring)-[{ring: 1}]->(:Ring) }, COUNT { ()-[{ring: 1}]->() }, COUNT { (:DensekResult) }]", "[3 3 3 1]")
		}
	})
}

func TestPresets(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run(`CREATE (a:` + "`My P`" + ` {name: 'a', id: '1'}), (b:` + "`My P`" + ` {name: 'b'}), (c:` + "`My P`" + ` {name: 'c'}),
			(d:Q {name: 'd'}), (e:Q {name: 'e'}), (x:S {name: 'x'}), (y:S {name: 'y'}), (hub:S {name: 'hub'}),
			(a)-[:R {at: date('2020-03-01')}]->(b), (b)-[:R {at: '2020-03-02 10:00'}]->(c), (c)-[:R {at: 1583236800}]->(d),
			(d)-[:R {at: localdatetime('2020-03-04T00:00')}]->(e), (e)-[:R {at: datetime() - duration('P1D')}]->(d), (a)-[:R]->(b),
			(a)-[:U]->(x), (a)-[:U]->(x), (b)-[:U]->(x), (a)-[:U]->(y), (b)-[:U]->(y), (a)-[:U]->(hub), (b)-[:U]->(hub), (c)-[:U]->(hub)`)
		for _, c := range []struct {
			preset string
			params []string
			says   []string
		}{
			{"whole-graph", nil, []string{"8 nodes and 11 edges"}},
			{"label-type", []string{"label=My P", "type=R"}, []string{"3 nodes and 2 edges"}},
			{"time-window", []string{"type=R", "property=at", "from=2020-03-01", "to=2020-03-04"}, []string{"4 nodes and 3 edges"}},
			{"time-window", []string{"type=R", "property=at", "from=1583100000000"}, []string{"4 nodes and 3 edges"}},
			{"time-window", []string{"type=R", "property=at", "from=P2D"}, []string{"2 nodes and 1 edge "}},
			{"neighbourhood", []string{"label=My P", "property=id", "value=1", "hops=1"}, []string{"5 nodes and 7 edges"}},
			{"neighbourhood", []string{"label=Q", "property=name", "value=e"}, []string{"3 nodes and 2 edges"}},
			{"shared-neighbours", []string{"label=My P", "type=U"}, []string{"3 nodes and 3 weighted edges", "weight 3,"}},
			{"shared-neighbours", []string{"label=My P", "type=U", "max_degree=2"},
				[]string{"2 nodes and 1 weighted edge", "weight 2,", "left out 1 neighbour shared by more than 2 nodes, or 3 pairs", "hub (3)"}},
		} {
			args := []string{"run", "--preset", c.preset, "-k", "2"}
			for _, param := range c.params {
				args = append(args, "--param", param)
			}
			if p := at(t, db.URI(), args...).expect(0, c.says...); p.stderr.Len() > 0 {
				t.Errorf("%s warns: %s", c.preset, &p.stderr)
			}
		}
	})
}

func TestDemoLeavesTheUsersServerAlone(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	proxy := neotest.NewProxy(t, db.Bolt, func(bool, string) (string, bool) {
		t.Error("the demo connected to NEO4J_URI")
		return "", false
	})
	scratch := t.TempDir()
	env := append(os.Environ(), "NEO4J_URI="+proxy.URI(), "NEO4J_PASSWORD=x", "NEO4J_DATABASE=x", "TMPDIR="+scratch)
	answer := start(t, env, "demo", "--format", "json").expect(0, "Watch: 1 change since", "7 :Account, 21 of 21 edges").answer()
	if got := captions(answer.Communities[0].Members); got != loadDemo(t, db) || answer.BrowserURL == "" {
		t.Errorf("found %s, link %q", got, answer.BrowserURL)
	}
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("left behind %v", left)
	}
}
