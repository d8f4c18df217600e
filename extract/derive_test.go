package extract

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"densek/internal/neotest"
	"densek/internal/recipe"
	"densek/queries"
)

func bindPreset(t *testing.T, name, params string) queries.Bound {
	t.Helper()
	given := map[string]any{}
	for param := range strings.FieldsSeq(params) {
		key, value, _ := strings.Cut(param, "=")
		given[key] = value
	}
	presets := queries.Presets()
	bound, err := presets[slices.IndexFunc(presets, func(p queries.Preset) bool { return p.Name == name })].Bind(given)
	neotest.Must(t, err)
	return bound
}

func presetQuery(t *testing.T, name, params string) Query {
	t.Helper()
	bound := bindPreset(t, name, params)
	return Query{Cypher: bound.Cypher, Params: bound.Params, Origin: &bound}
}

// loadRandomHoldings has loops, repeats, both directions, holders that are also held, and values of several types.
func loadRandomHoldings(db *neotest.DB) {
	const holders, others, relationships = 30, 25, 220
	random := rand.New(rand.NewPCG(3, 3))
	var rows [][]int
	for i, time := range random.Perm(2 * relationships)[:relationships] {
		rows = append(rows, []int{random.IntN(holders + others/5), random.IntN(holders + others), time - 50, i % 2})
	}
	db.Run(`UNWIND range(0, $nodes - 1) AS i CREATE (n {name: 'n' + i, i: i})
		SET n.code = [i % 9, toString(i % 9), ' ', null][i % 4], n.tags = ['t' + i % 13, 't' + i % 7, toString(i % 9)]
		FOREACH (_ IN CASE WHEN i < $holders THEN [1] ELSE [] END | SET n:H)
		FOREACH (_ IN CASE WHEN i % 10 = 0 THEN [1] ELSE [] END | SET n:G)`, "nodes", holders+others, "holders", holders)
	db.Run(`UNWIND $rows AS row MATCH (a {i: row[0]}), (b {i: row[1]})
		FOREACH (_ IN range(1, row[3]) | CREATE (a)-[:X {at: row[2]}]->(b))
		FOREACH (_ IN range(row[3], 0) | CREATE (a)-[:Y {at: row[2]}]->(b))`, "rows", rows)
}

func TestDerivedPairsAreThoseOfThePresetsCypher(t *testing.T) {
	cases := []struct {
		preset, params string
		filter         Filter
	}{
		{"same-time", "label=H type=X|Y property=at unit=seconds seconds=120 max_actions=4", Filter{}},
		{"shared-neighbours", "label=H|G type=X|Y max_degree=9", Filter{Exclude: []string{"name=n3"}, MinWeight: 2, MaxDegree: 17}},
		{"shared-neighbours", "label=H type=X neighbour=G", Filter{}},
		{"shared-property", "label=H property=code|tags max_degree=4", Filter{}},
	}
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		loadRandomHoldings(db)
		inRanges := 0
		for _, c := range cases {
			q := presetQuery(t, c.preset, c.params)
			q.Filter = &c.filter
			onServer := q
			onServer.Origin = nil
			want := pullAndClose(t, db.Driver, onServer)
			onEveryRoute(t, db, q, func(route string, s *Subgraph) {
				if route == "ranged after all" {
					inRanges++
					checkAgainstPresetsOwnQueries(t, db, bindPreset(t, c.preset, c.params), s)
				}
				if !reflect.DeepEqual(edgesOf(s.Graph), edgesOf(want.Graph)) || !slices.Equal(s.nodeIDs, want.nodeIDs) {
					t.Errorf("%s %s, %s route: %d edges, but Cypher gives %d", c.preset, c.params, route, s.Graph.Edges(), want.Graph.Edges())
				}
				if notes := fmt.Sprint(s.NotesIn(nil)); strings.Contains(c.params, "max_") != strings.Contains(notes, "The cap left out") {
					t.Errorf("%s %s: notes %s", c.preset, c.params, notes)
				}
			})
		}
		if inRanges != len(cases) {
			t.Errorf("only %d of the cases can be pulled in ranges", inRanges)
		}
	})
}

// checkAgainstPresetsOwnQueries recounts on the server what the cap left out, and what all the vertices share.
func checkAgainstPresetsOwnQueries(t *testing.T, db *neotest.DB, bound queries.Bound, s *Subgraph) {
	t.Helper()
	if bound.LeftOut == "" {
		return
	}
	nodes, err := s.Nodes(t.Context(), everyVertex(s), "")
	neotest.Must(t, err)
	var members []string
	for _, node := range nodes {
		members = append(members, node.ID)
	}
	params := []any{"members", members}
	for name, value := range bound.Params {
		params = append(params, name, value)
	}
	counted := 0
	for _, site := range s.sharing.capped {
		counted += site.count
	}
	shared, err := s.SharedWithin(t.Context(), [][]int{everyVertex(s)}, "")
	neotest.Must(t, err)
	got := fmt.Sprint(len(s.sharing.capped), counted, len(shared[0]))
	capped := db.Run(bound.LeftOut+"RETURN count(*), sum(sharers)", params...)[0]
	want := fmt.Sprint(capped[0], capped[1], db.Run(bound.Shared+"WITH n, meetings WHERE size(meetings) > 0 RETURN count(n)", params...)[0][0])
	if got != want {
		t.Errorf("the sites left out, their count and the sites shared are %s, but by Cypher %s", got, want)
	}
}

// spellShared lists what all the subgraph's vertices share, with the number of members that have it.
func spellShared(t *testing.T, s *Subgraph, caption string) string {
	t.Helper()
	shared, err := s.SharedWithin(t.Context(), [][]int{everyVertex(s), {0}}, caption)
	neotest.Must(t, err)
	var items []string
	for _, thing := range slices.Concat(shared...) {
		items = append(items, fmt.Sprintf("%s %v", thing.shortName(), thing.Members))
	}
	return strings.Join(items, ", ")
}

func TestWhatDerivedPairsShare(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run(`CREATE (a:H {name: 'a', ip: '1', ssn: 5}), (b:H {name: 'b', ip: '1', ssn: 5}), (c:H {name: 'c', ip: '1'}), (d:H {name: 'd'}),
			(:H {name: 'idle'}), (x {name: 'x'}), (y {name: 'y'}), (z {name: 'z'}), (record:DensekResult {name: 'Old'})
			FOREACH (act IN [[a, x, 0], [b, x, 5], [a, x, 50], [b, x, 55], [c, x, 99], [b, y, 0], [c, y, 0], [d, z, 0], [a, record, 0],
				[d, record, 0]] | FOREACH (from IN [act[0]] | FOREACH (to IN [act[1]] | CREATE (from)-[:DID {at: act[2]}]->(to))))`)
		const timed = "label=H type=DID property=at unit=seconds seconds=5"
		for _, c := range []struct {
			preset, params, caption, exclude string
			shared                           string
			holders, things, edges           int
		}{
			{"shared-neighbours", "label=H type=DID", "", "nobody", "x [0 1 2], y [1 2]", 4, 3, 6},
			{"shared-neighbours", "label=H type=DID", "", "name=b", "x [0 1]", 3, 3, 4},
			{"same-time", timed, "", "nobody", "x [0 1], y [1 2]", 4, 5, 8},
			{"shared-property", "label=H property=ip|ssn", "", "nobody", "ip 1 [0 1 2], a withheld ssn [0 1]", 3, 2, 5},
			{"shared-property", "label=H property=ip|ssn", "ssn", "nobody", "ip 1 [0 1 2], ssn 5 [0 1]", 3, 2, 5},
		} {
			q := presetQuery(t, c.preset, c.params)
			q.Filter = &Filter{Exclude: []string{c.exclude}}
			s, err := Pull(t.Context(), db.Driver, q)
			neotest.Must(t, err)
			if got := spellShared(t, s, c.caption); got != c.shared {
				t.Errorf("%s: they share %q, want %q", c.preset, got, c.shared)
			}
			h, err := s.Holders(t.Context())
			neotest.Must(t, err)
			if h.Graph.Nodes() != c.holders+c.things || h.Things != c.things || h.Graph.Edges() != c.edges || h.Population != 5 {
				t.Errorf("%s: %+v has %d vertices and %d edges", c.preset, h, h.Graph.Nodes(), h.Graph.Edges())
			}
			s.Close()
		}

		q := presetQuery(t, "shared-neighbours", "label=H type=DID max_degree=1")
		if _, err := Pull(t.Context(), db.Driver, q); !errors.Is(err, ErrEmpty) || !strings.Contains(err.Error(), "x (3), y (2)") {
			t.Errorf("with everything over the cap: %v", err)
		}
		q = presetQuery(t, "shared-neighbours", "label=H type=DID")
		q.MaxEdges = 4
		pullAndClose(t, db.Driver, q)
		q.MaxEdges = 3
		if _, err := Pull(t.Context(), db.Driver, q); !errors.Is(err, ErrTooLarge) {
			t.Errorf("4 pairs, and at most 3: %v", err)
		}
	})
}

func TestRecurringCrowd(t *testing.T) {
	site := func(first, end int32) (s cappedSite) {
		for holder := first; holder < end; holder++ {
			s.holders = append(s.holders, holder)
		}
		return s
	}
	for name, c := range map[string]struct {
		sites       []cappedSite
		size, count int
	}{
		"bots inside a town":   {[]cappedSite{site(0, 450), site(0, 120), site(500, 615), site(5, 115), site(0, 100)}, 120, 3},
		"crowded addresses":    {[]cappedSite{site(0, 120), site(100, 210), site(200, 300)}, 120, 1},
		"what nearly all have": {[]cappedSite{site(0, 990), site(0, 980), site(0, 970)}, 0, 0},
	} {
		if first, count := recurringCrowd(c.sites, 1000); len(first.holders) != c.size || count != c.count {
			t.Errorf("%s: %d holders at %d sites, want %d at %d", name, len(first.holders), count, c.size, c.count)
		}
	}
}

func TestVeryManyUnsharedThingsAreSampled(t *testing.T) {
	const holders, each = maxUnshared / 2, 8
	s := &Subgraph{sharing: &sharing{holdings: newHoldings(&recipe.Sharing{Cap: 2}, holders)}}
	for holder := range holders {
		s.sharing.holderIDs = append(s.sharing.holderIDs, int64(holder))
		s.sharing.alone[holder] = int32(1 + holder%2*(2*each-2))
	}
	s.sharing.add(0, []holding{{holder: 0}, {holder: 1}})
	s.nodeIDs = []int64{0, 1}
	h := s.holders()
	// A quarter of the things stay, and so do all the holders of 15, and a quarter of those of 1.
	isNear := func(got, want int) bool {
		return 0.99*float64(want) < float64(got) && float64(got) < 1.01*float64(want)
	}
	if !isNear(h.Things, maxUnshared) || !isNear(h.Graph.Nodes()-h.Things, holders*5/8) || h.Graph.Edges() != h.Things+1 {
		t.Errorf("%d things and %d edges among %d vertices", h.Things, h.Graph.Edges(), h.Graph.Nodes())
	}
}
