package main

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"densek/cmd/densek/internal/report"
	"densek/internal/neotest"
	"densek/internal/sandbox"
)

// addCliques makes cliques of the given sizes, named by a prefix, their number and the member's: g0-0, g0-1 and so on.
func addCliques(db *neotest.DB, prefix string, sizes ...int) {
	db.Run(`UNWIND range(0, size($sizes) - 1) AS g UNWIND range(0, $sizes[g] - 1) AS i
		CREATE (n:P {name: $prefix + g + '-' + i}) WITH g, collect(n) AS members
		UNWIND members AS a UNWIND members AS b WITH a, b WHERE a.name < b.name CREATE (a)-[:R]->(b)`, "prefix", prefix, "sizes", sizes)
}

// addChain makes a background with no dense group in it.
func addChain(db *neotest.DB) {
	db.Run(`UNWIND range(0, 999) AS i CREATE (n:P {name: 'c' + i}) WITH collect(n) AS chain
		UNWIND range(1, 999) AS i WITH chain[i - 1] AS a, chain[i] AS b CREATE (a)-[:R]->(b)`)
}

func findAt(t *testing.T, db *neotest.DB, args ...string) *process {
	t.Helper()
	return at(t, db.URI(), append([]string{"find", "--query", everything}, args...)...)
}

// drawn runs the query in a Browser link, and returns the names of the nodes in its first column.
func drawn(t *testing.T, db *neotest.DB, link string) string {
	t.Helper()
	address, err := url.Parse(link)
	neotest.Must(t, err)
	return db.Texts("CALL () { " + address.Query().Get("arg") + " } RETURN DISTINCT a.name")
}

func TestFindFromOneNightToTheNext(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		addChain(db)
		addCliques(db, "g", 12, 8, 6)
		marks := []string{"--label", "Ring", "--node-property", "ring", "--rel-property", "ring"}
		findAt(t, db, marks...).expect(0, "3 groups are far denser", "12 :P", "66 of 66", "26 nodes, 109 relationships, a new result")
		db.Expect("MATCH (n:Ring:Ring_2 {ring: 2}) RETURN DISTINCT left(n.name, 2)", "g1")
		findAt(t, db, marks...).expect(0, "None is new since", "0 joined, 0 left")

		addCliques(db, "new", 10)
		before := db.Snapshot()
		findAt(t, db, append(marks, "--dry-run")...).expect(0, "1 is new since", "New: group 2, 10 :P: new0-", "nothing written")
		if db.Snapshot() != before {
			t.Error("a dry run wrote something")
		}
		p := findAt(t, db, append(marks, "--top", "3", "--format", "json")...)
		checkSecondNight(t, p.answer())
		for _, field := range []string{"k", "upper_bound", "bound", "gap", "optimal", "lp_value", "lp_exact"} {
			if strings.Contains(p.stdout.String(), `"`+field+`"`) {
				t.Errorf("find has the field %s", field)
			}
		}
		at(t, db.URI(), "show").expect(0, "Ring", "any")
		at(t, db.URI(), "show", "Ring").expect(0, "4 groups are far denser", "These are the first 3", "45 of 45", "Group 3: g1-")

		db.Run("MATCH (n) WHERE NOT n.name STARTS WITH 'c' MATCH (n)-[r]-() DELETE r")
		findAt(t, db, append(marks, "--format", "json")...).expect(0, `"communities": []`, `"groups_found": 0`)
		db.Expect("MATCH (n) WHERE n:Ring OR n:Ring_1 OR n.ring IS NOT NULL RETURN n", "")
		at(t, db.URI(), "show", "Ring").expect(0, "No group was found")
		at(t, db.URI(), "show", "--format", "csv").expect(0, "Ring")
		at(t, db.URI(), "clear", "Ring").expect(0)
	})
}

func checkSecondNight(t *testing.T, answer report.Answer) {
	t.Helper()
	var got []string
	for _, c := range answer.Communities {
		got = append(got, fmt.Sprint(len(c.Members), c.Members[0].Labels, *c.New, c.PreviousRank))
	}
	if want := "12 [P] false 1; 10 [P] true 0; 8 [P] false 2"; strings.Join(got, "; ") != want || *answer.GroupsFound != 4 {
		t.Errorf("%q of %d, want %q of 4", got, *answer.GroupsFound, want)
	}
}

func TestGroupsBeyondTheLabelledOnesKeepTheirRanks(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	addChain(db)
	var sizes []int
	for i := range 23 {
		sizes = append(sizes, 6+i/3)
	}
	addCliques(db, "g", sizes...)
	night := func() report.Answer {
		return findAt(t, db, "--label", "R&D's", "--top", "50", "--format", "json").answer()
	}
	first := night()
	db.Expect("MATCH (n:P) UNWIND labels(n) AS label RETURN count(DISTINCT label)", "22")
	for i, c := range night().Communities {
		if *c.New || c.PreviousRank != c.Rank || captions(c.Members) != captions(first.Communities[i].Members) {
			t.Errorf("rank %d was %d, and is new: %v", c.Rank, c.PreviousRank, *c.New)
		}
	}
	for _, rank := range []int{2, 22} {
		shown := at(t, db.URI(), "show", "R&D's", "--group", fmt.Sprint(rank), "--format", "json").answer()
		want := captions(first.Communities[rank-1].Members)
		if got := drawn(t, db, shown.BrowserURL); got != want || captions(shown.Communities[0].Members) != want {
			t.Errorf("the link to group %d draws %s, want %s", rank, got, want)
		}
	}
	at(t, db.URI(), "show", "R&D's", "--group", "24").expect(2, "only 23 groups")
}

func TestFindOnTwoSidesAndAroundANode(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Run(`UNWIND range(0, 599) AS i CREATE (a:Party:Account {name: 'a' + i, number: i}), (m:Party:Merchant {name: 'm' + i})
		WITH collect(a) AS accounts, collect(m) AS merchants
		UNWIND range(0, 599) AS i UNWIND CASE WHEN i < 7 THEN range(0, 4) ELSE [i, (i + 1) % 600] END AS j
		WITH accounts[i] AS a, merchants[j] AS m CREATE (a)-[:PAID {amount: 2}]->(m)`)
	findAt(t, db, "--weight", "amount").expect(0, "7 :Account by 5 :Merchant", "35 of 35", "not their weights", "70")
	runAt(t, db.URI(), everything, "-k", "12", "--label", "Block").expect(0, "7 :Account by 5 :Merchant", "35 of 35")
	at(t, db.URI(), "show", "Block").expect(0, "7 :Account by 5 :Merchant", "35 of 35")
	findAt(t, db, "--around", "Account.number=3").expect(0, "around Account.number=3 is far denser", "7 :Account by 5 :Merchant")
	findAt(t, db, "--around", "name=a300").expect(0, "no more than chance", "a300")
	findAt(t, db, "--around", "Merchant.name=a3").expect(2, "--around: no node that the query returned matches")
}
