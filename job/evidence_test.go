package job

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/extract"
	"densek/internal/neotest"
	"densek/queries"
	"densek/writeback"
)

// twelveRings are cliques of six among 600 accounts. The first has a secret and some odd values in common, and shares
// two nodes that are secrets themselves.
const twelveRings = `UNWIND range(0, 599) AS n CREATE (:Acct {n: n, name: 'a' + n, ring: CASE WHEN n < 72 THEN n / 6 END, open: true})
	WITH count(*) AS made MATCH (a:Acct), (b:Acct) WHERE a.n < b.n AND (a.ring = b.ring OR b.n = a.n + 1 > 72)
	CREATE (a)-[:PAID {on: CASE WHEN a.n = 0 THEN 'last week' ELSE '2026-01-01' END}]->(b)
	WITH count(*) AS made CREATE (card:Card {pin: 'hush-1'}), (ssn:SSN {value: 'hush-2'})
	WITH card, ssn MATCH (a:Acct {ring: 0}) CREATE (a)-[:HAS]->(card), (a)-[:HAS]->(ssn)
	SET a.password = 'hush-3', a.gap = 0.0 / 0.0, a.spot = point({x: 1, y: 2}), a.tags = ['p', 'q']`

// traffic is what a driver has sent and received.
type traffic struct {
	mu             sync.Mutex
	sent, received strings.Builder
}

// watch returns a driver whose queries go through spoil.
func (tr *traffic) watch(t *testing.T, db *neotest.DB, spoil *strings.Replacer) neo4j.DriverWithContext {
	return driverThrough(t, db, func(toServer bool, data string) (string, bool) {
		tr.mu.Lock()
		defer tr.mu.Unlock()
		if toServer {
			tr.sent.WriteString(data)
			return spoil.Replace(data), true
		}
		tr.received.WriteString(data)
		return data, true
	})
}

func driverThrough(t *testing.T, db *neotest.DB, tap neotest.Tap) neo4j.DriverWithContext {
	driver, err := neo4j.NewDriverWithContext(neotest.NewProxy(t, db.Bolt, tap).URI(), neo4j.NoAuth())
	neotest.Must(t, err)
	t.Cleanup(func() { _ = driver.Close(t.Context()) })
	return driver
}

func (tr *traffic) count(text *strings.Builder, word string) int {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return strings.Count(text.String(), word)
}

func spellCommon(c Community) string {
	var values []string
	for _, common := range c.Evidence.Common {
		values = append(values, fmt.Sprintf("%s=%.12s", common.Property, fmt.Sprint(common.Value)))
	}
	return strings.Join(values, " ")
}

func expectSentence(t *testing.T, sentences []string, want string) {
	t.Helper()
	if !slices.ContainsFunc(sentences, func(s string) bool { return strings.Contains(s, want) }) {
		t.Errorf("%q is not in %q", want, sentences)
	}
}

func TestEvidence(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run(twelveRings)
		payments := Job{Driver: db.Driver, Query: extract.Query{Cypher: "MATCH (a:Acct)-[r:PAID]->(b:Acct) RETURN a, r, b"}, Evidence: true}
		firstRing := Search{Around: []string{"n=0"}}
		find := func(t *testing.T, j Job, search Search) Result {
			t.Helper()
			result, err := j.Find(t.Context(), search)
			neotest.Must(t, err)
			return result
		}
		watched := func(t *testing.T, j Job, spoil ...string) (Job, *traffic) {
			var tr traffic
			j.Driver = tr.watch(t, db, strings.NewReplacer(spoil...))
			return j, &tr
		}

		t.Run("a secret stays on the server unless the caption names it", func(t *testing.T) {
			j, tr := watched(t, payments)
			result := find(t, j, firstRing)
			if got := spellCommon(result.Communities[0]); got != "password=<nil> ring=0 spot=Point{Spatia tags=[p q]" {
				t.Errorf("in common: %s", got)
			}
			expectSentence(t, result.Notes, "The values of password may be secrets")
			if tr.count(&tr.received, "hush") > 0 {
				t.Error("a secret left the server")
			}
			j.Caption = "name,password"
			if got := spellCommon(find(t, j, firstRing).Communities[0]); !strings.HasPrefix(got, "password=hush-3") {
				t.Errorf("in common: %s", got)
			}
		})

		t.Run("the queries do not grow with the groups, and are only made if asked for", func(t *testing.T) {
			transactions := func(evidence bool, top int) int {
				j, tr := watched(t, payments)
				j.Evidence = evidence
				if last := find(t, j, Search{Top: top}).Communities[top-1]; (last.Evidence != nil) != evidence {
					t.Errorf("the evidence is %v", last.Evidence)
				}
				return tr.count(&tr.sent, "RETURN")
			}
			if without, few, many := transactions(false, 2), transactions(true, 2), transactions(true, 12); few != many || few <= without {
				t.Errorf("%d without evidence, %d for 2 groups, %d for 12", without, few, many)
			}
		})

		t.Run("a time that cannot be read costs only the times", func(t *testing.T) {
			j := payments
			j.Time = "on"
			result := find(t, j, firstRing)
			expectSentence(t, result.Warnings, "lacks the times")
			if e := result.Communities[0].Evidence; e.Types["PAID"] != 15 || !e.First.IsZero() {
				t.Errorf("%+v", e)
			}
		})

		t.Run("a failure costs a warning, and marks are nothing in common", func(t *testing.T) {
			j := payments
			j.Marks = writeback.Marks{NodeProperty: "gang"}
			spoilt, _ := watched(t, j, "$groups", "$absent", "type(r)", "nope(r)")
			result := find(t, spoilt, firstRing)
			expectSentence(t, result.Warnings, "lacks the relationships")
			expectSentence(t, result.Warnings, "lacks what the members have in common")
			db.Expect("MATCH (a {gang: 1}) RETURN count(a)", "6")
			if got := spellCommon(find(t, j, firstRing).Communities[0]); strings.Contains(got, "gang") || got == "" {
				t.Errorf("in common: %s", got)
			}
		})

		t.Run("slow evidence leaves time for the write", func(t *testing.T) {
			neotest.Long(t)
			ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
			defer cancel()
			j := payments
			j.Marks = writeback.Marks{NodeProperty: "gang"}
			j.Driver = driverThrough(t, db, neotest.Before("$groups", func() { <-ctx.Done() }))
			result, err := j.Find(ctx, firstRing)
			neotest.Must(t, err)
			expectSentence(t, result.Warnings, "to finish within")
		})

		t.Run("a shared secret is withheld, in a stored result too", func(t *testing.T) {
			preset := queries.Presets()[slices.IndexFunc(queries.Presets(), func(p queries.Preset) bool { return p.Name == "shared-neighbours" })]
			bound, err := preset.Bind(map[string]any{"label": "Acct", "type": "HAS"})
			neotest.Must(t, err)
			j, tr := watched(t, Job{Preset: &bound, Evidence: true, Marks: writeback.Marks{Label: "Sharers"}})
			found := find(t, j, firstRing)
			expectSentence(t, found.Notes, "password, pin and value may be secrets")
			db.Run("MATCH (:Acct {ring: 0})-[r:PAID]-() DELETE r")
			shown, err := j.Show(t.Context(), "Sharers", Selection{Graph: true})
			neotest.Must(t, err)
			for _, c := range []Community{found.Communities[0], shown.Communities[0]} {
				isOpen := func(thing extract.Shared) bool {
					return thing.Caption != "" || len(thing.Labels) != 1 || len(thing.Members) != 6
				}
				if len(c.Shared) != 2 || slices.ContainsFunc(c.Shared, isOpen) || len(c.Evidence.Links) != 12 {
					t.Errorf("they share %+v, by %v", c.Shared, c.Evidence.Links)
				}
			}
			if tr.count(&tr.received, "hush") > 0 {
				t.Error("a secret left the server")
			}
			j.Caption = "name,value"
			found = find(t, j, firstRing)
			if !slices.ContainsFunc(found.Communities[0].Shared, func(thing extract.Shared) bool { return thing.Caption == "hush-2" }) ||
				len(found.Warnings) > 0 {
				t.Errorf("they share %+v, with the warnings %q", found.Communities[0].Shared, found.Warnings)
			}
		})
	})
}
