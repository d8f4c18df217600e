package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/extract"
	"densek/internal/neo"
	"densek/job"
	"densek/queries"
	"densek/solve"
)

// evidenceGraph has two rings of payments that share an account, and one each of transfers, devices, likes and e-mail
// addresses. Beside each lies something that a query leaves out. The first ring's times are stored in three forms.
var evidenceGraph = []string{
	`UNWIND range(0, 299) AS n CREATE (:A {n: n, name: 'a' + n, tier: n % 3, town: 'town ' + n % 4, email: n + '@mail'})`,
	`MATCH (a:A), (b:A {n: (a.n * 11 + 5) % 300}) CREATE (a)-[:PAID {amount: 60, day: date('2026-01-15')}]->(b),
		(a)-[:SENT]->(:Transfer {day: date('2026-01-15')})-[:TO]->(b), (a)-[:USES]->(:Device {name: 'd' + a.n})`,
	`UNWIND [[0, 1, 2, 3, 4, 5, 6], [0, 20, 21, 22, 23, 24]] AS ring MATCH (a:A), (b:A) WHERE a.n IN ring AND b.n IN ring AND a.n < b.n
		CREATE (a)-[:PAID {amount: 100, day: date('2026-03-01') + duration({days: b.n})}]->(b)`,
	`MATCH (a:A), (b:A) WHERE a.n < b.n < 4
		CREATE (a)<-[:PAID {amount: 1, day: date('2025-12-24')}]-(b), (a)-[:PAID {amount: 70}]->(b), (a)<-[:LENT]-(b), (a)-[:PAID]->(a)`,
	`MATCH ()-[r:PAID]->() WHERE r.day IS NOT NULL SET r.text = toString(r.day) + ' 00:00', r.millis = datetime({date: r.day}).epochMillis`,
	`MATCH (a:A) WHERE a.n < 7 OR a.n = 250 SET a.town = 'Quay', a.agent = CASE WHEN a.n < 4 THEN 7 END, a.fax = CASE WHEN a.n < 3 THEN 1 END`,
	`MATCH (a:A), (b:A) WHERE 40 <= a.n < 46 AND 40 <= b.n < 46 AND (a.n < b.n OR b.n = 40 < a.n)
		CREATE (a)-[:SENT]->(:Transfer {day: date('2026-04-01') + duration({days: a.n - 40})})-[:TO]->(b),
			(a)<-[:TO]-(:Transfer {day: date('2025-01-01')})<-[:SENT]-(b)`,
	`UNWIND range(0, 3) AS i CREATE (d:Device {name: 'shared ' + i}) WITH i, d MATCH (a:A) WHERE 60 + i / 3 <= a.n < 66
		CREATE (a)-[:USES]->(d), (a)-[:SOLD]->(d)`,
	`UNWIND range(0, 3) AS i CREATE (p:Post {name: 'post ' + i}) WITH i, p MATCH (a:A) WHERE 80 <= a.n < 85
		CREATE (a)-[:LIKED {second: 1780000000 + 1000 * i + a.n}]->(p), (a)-[:LIKED {second: 1770000000 + 1000 * a.n}]->(p)`,
	`MATCH (a:A) WHERE 100 <= a.n < 104 SET a.email = 'one@mail'`,
}

func loadEvidenceCases(ctx context.Context, driver neo4j.DriverWithContext) error {
	for _, cypher := range evidenceGraph {
		if _, err := (neo.Target{Driver: driver, Write: true, Step: "test"}).Rows(ctx, cypher, nil); err != nil {
			return err
		}
	}
	return nil
}

// evidenceCase is a job, and Cypher that finds the same evidence for one group, whose nodes are in members.
type evidenceCase struct {
	name   string
	query  extract.Query
	preset string // takes the query's parameters
	time   string
	k      int // 0 for a search
	search solve.FindOptions

	// pulled binds r to the relationships that count. Each of the others is "" where there is nothing to find: arcs binds
	// a and b to members where something leads from a to b, times binds t, and shared binds a member a to a caption.
	pulled, arcs, times, shared string
}

const (
	bothAreMembers = " a IN members AND b IN members AND a <> b "
	endsOfPulled   = " WITH startNode(r) AS a, endNode(r) AS b"
	dayOfR         = " WITH datetime({date: r.day}) AS t WHERE t IS NOT NULL"
)

// direct is a case whose edges are the relationships r, from a to b, that meet a condition.
func direct(c evidenceCase, condition string) evidenceCase {
	c.pulled = "MATCH (a)-[r]->(b) WHERE" + bothAreMembers + "AND " + condition
	c.arcs = c.pulled + endsOfPulled
	if c.time != "" || c.preset == "time-window" {
		c.times = c.pulled + " AND r.day IS NOT NULL" + dayOfR
	}
	return c
}

const (
	paidQuery = "MATCH (a:A)-[r:PAID]->(b:A) RETURN a, r, b"
	transfers = "MATCH (a)-[sent:SENT]->(event:Transfer)-[to:TO]->(b) WHERE" + bothAreMembers + "AND event.day >= date('2026-01-01')"
	devices   = "MATCH (a)-[r:USES]->(thing)<-[:USES]-(b) WHERE" + bothAreMembers
	likes     = "MATCH (a)-[r:LIKED]->(thing)<-[other:LIKED]-(b) WHERE" + bothAreMembers + "AND abs(r.second - other.second) <= 60"
)

var evidenceCases = []evidenceCase{
	direct(evidenceCase{name: "one type, with dates", query: extract.Query{Cypher: paidQuery}, time: "day"}, "r:PAID"),
	direct(evidenceCase{
		name: "groups that overlap", query: extract.Query{Cypher: paidQuery}, time: "day", search: solve.FindOptions{Overlap: true},
	}, "r:PAID"),
	direct(evidenceCase{
		name: "two types in either direction, with times as text", time: "text",
		query: extract.Query{Cypher: "MATCH (a:A)-[r:PAID|LENT]-(b:A) RETURN a, r, b"},
	}, "(r:PAID OR r:LENT)"),
	direct(evidenceCase{
		name: "a WHERE, with times as numbers", time: "millis",
		query: extract.Query{Cypher: "MATCH (a:A)-[r:PAID]->(b) WHERE r.amount > $unit RETURN r", Params: neo.Params{"unit": 50}},
	}, "r.amount > 50"),
	direct(evidenceCase{
		name: "time-window", preset: "time-window",
		query: extract.Query{Params: neo.Params{"type": "PAID", "property": "day", "from": "2026-01-01"}},
	}, "r.day >= date('2026-01-01')"),
	direct(evidenceCase{
		name: "paths", k: 7, query: extract.Query{Cypher: "MATCH p = (:A)-[:PAID*1..2]->(:A) RETURN p"},
	}, "r:PAID"),
	direct(evidenceCase{
		name: "a least weight", k: 7,
		query: extract.Query{Cypher: paidQuery, CountRepeats: true, Filter: &extract.Filter{MinWeight: 2, Exclude: []string{"n=1"}}},
	}, "r:PAID AND size([(a)-[p:PAID]-(b) | p]) >= 2"),
	{name: "only nodes", query: extract.Query{Cypher: "MATCH (a:A)-[:PAID]->(b:A) RETURN a, b"}},
	{
		name: "through", preset: "through",
		query:  extract.Query{Params: neo.Params{"label": "A", "via": "Transfer", "property": "day", "from": "2026-01-01"}},
		pulled: transfers + " UNWIND [sent, to] AS r", arcs: transfers, times: transfers + " WITH event AS r" + dayOfR,
	},
	{
		name: "shared-neighbours", preset: "shared-neighbours", query: extract.Query{Params: neo.Params{"label": "A", "type": "USES"}},
		pulled: devices, shared: devices + "WITH a, thing.name AS caption",
	},
	{
		name: "same-time", preset: "same-time",
		query:  extract.Query{Params: neo.Params{"label": "A", "type": "LIKED", "property": "second", "seconds": 60}},
		pulled: likes, times: likes + " WITH datetime({epochSeconds: r.second}) AS t", shared: likes + " WITH a, thing.name AS caption",
	},
	{
		name: "shared-property", preset: "shared-property", query: extract.Query{Params: neo.Params{"label": "A", "property": "email"}},
		search: solve.FindOptions{Clusters: true}, shared: "UNWIND members AS a WITH a, a.email AS caption",
	},
}

// compare returns how many groups it compared, or an error at the first difference.
func (c evidenceCase) compare(ctx context.Context, driver neo4j.DriverWithContext) (int, error) {
	result, err := c.run(ctx, driver)
	if err != nil {
		return 0, err
	}
	if len(result.Communities) == 0 || len(result.Warnings) > 0 {
		return 0, fmt.Errorf("%d groups, with the warnings %q", len(result.Communities), result.Warnings)
	}
	for _, community := range result.Communities {
		want, err := c.recount(ctx, driver, community.Nodes)
		if err != nil {
			return 0, err
		}
		if got := evidenceFacts(community); !slices.Equal(got, want) {
			return 0, fmt.Errorf("rank %d has\n%s\nbut the recount gives\n%s", community.Rank, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
	return len(result.Communities), nil
}

func (c evidenceCase) run(ctx context.Context, driver neo4j.DriverWithContext) (job.Result, error) {
	j := job.Job{Driver: driver, Query: c.query, Evidence: true, Time: c.time}
	for _, preset := range queries.Presets() {
		if preset.Name == c.preset {
			bound, err := preset.Bind(c.query.Params)
			if err != nil {
				return job.Result{}, err
			}
			j.Preset = &bound
		}
	}
	if c.k > 0 {
		return j.Densest(ctx, c.k, solve.Options{})
	}
	return j.Find(ctx, job.Search{Options: c.search})
}

// evidenceFacts writes each field as a line, in order.
func evidenceFacts(c job.Community) []string {
	var facts []string
	add := func(fields ...any) { facts = append(facts, fact(fields)) }
	e := c.Evidence
	for name, count := range e.Types {
		add("type", name, count)
	}
	if e.OneWay+e.BothWays > 0 {
		add("directions", e.OneWay, e.BothWays)
	}
	if !e.First.IsZero() {
		add("span", e.First, e.Last)
	}
	for _, thing := range c.Shared {
		add("shared", thing.Caption, len(thing.Members))
	}
	for _, common := range e.Common {
		add("common", common.Property, common.Value, common.Members, common.Share)
	}
	slices.Sort(facts)
	return facts
}

func fact(fields []any) string {
	texts := make([]string, len(fields))
	for i, field := range fields {
		if instant, isTime := field.(time.Time); isTime {
			field = instant.UTC()
		}
		texts[i] = neo.Text(field)
	}
	return strings.Join(texts, " ")
}

// recount gives the lines of evidenceFacts from plain Cypher. In this graph a value is either on a quarter of the
// accounts or more, or on very few.
func (c evidenceCase) recount(ctx context.Context, driver neo4j.DriverWithContext, members []extract.Node) ([]string, error) {
	var ids, facts []string
	for _, member := range members {
		ids = append(ids, member.ID)
	}
	for _, question := range [][2]string{
		{c.pulled, "RETURN 'type', type(r), count(DISTINCT r)"},
		{c.arcs, `WITH CASE WHEN a.n < b.n THEN [a, b] ELSE [b, a] END AS pair, count(DISTINCT a) AS ways
			WITH sum(2 - ways) AS one, sum(ways - 1) AS both WHERE one + both > 0 RETURN 'directions', one, both`},
		{c.times, "WITH min(t) AS first, max(t) AS last WHERE first IS NOT NULL RETURN 'span', first, last"},
		{c.shared, "RETURN 'shared', caption, count(DISTINCT a)"},
		{"UNWIND members AS a UNWIND keys(a) AS key", `WITH size(members) AS total, key, a[key] AS value, count(*) AS holders
			WHERE 2 * holders >= total MATCH (n:A) WITH key, value, holders,
				toFloat(count(CASE WHEN n[key] = value THEN 1 END)) / count(*) AS share
			WHERE share < 0.05 RETURN 'common', key, value, holders, share`},
	} {
		if question[0] == "" {
			continue
		}
		cypher := "MATCH (member:A) WHERE elementId(member) IN $ids WITH collect(member) AS members\n" + question[0] + "\n" + question[1]
		rows, err := neo.Target{Driver: driver, Step: "test"}.Rows(ctx, cypher, neo.Params{"ids": ids})
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			facts = append(facts, fact(row))
		}
	}
	slices.Sort(facts)
	return facts, nil
}
