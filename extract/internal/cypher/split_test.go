package cypher

import (
	"strings"
	"testing"
)

func TestAnchors(t *testing.T) {
	for text, want := range map[string]string{
		"MATCH (a:A:B)-[r]->(b:A|B) WHERE a.x > 1 RETURN a, r, b ORDER BY r.w":                               "a:A b",
		"MATCH (:A)-[r*1..2]->() RETURN r":                                                                   "densek_anchor:A densek_anchor",
		"MATCH (a)-->(m)<--(b) RETURN a, b, count(m) AS weight":                                              "a b",
		"MATCH (a)-->(b) WITH a AS x, b WITH x, collect(b) AS all UNWIND all AS y RETURN x, y":               "a",
		"MATCH (a)-->(b) WITH b AS a RETURN a, count(*) AS n":                                                "b",
		"MATCH (a)-->(b) WITH *, b.x AS a RETURN DISTINCT a, 1 AS n":                                         "",
		"MATCH (a) OPTIONAL MATCH (a)-[r]->(b) RETURN DISTINCT *":                                            "a",
		"WITH $x + 1 AS least MATCH (a)-[r]->(b) WHERE r.w > least RETURN r":                                 "a b",
		"MATCH (a) CALL (a) { MATCH (a)-[r]->() RETURN r LIMIT 3 } RETURN r":                                 "a",
		"MATCH (a) ((x)-[r]->(y)){1,2} (b) RETURN r":                                                         "a b",
		"MATCH p = SHORTEST 1 (a)-->+(m)-->+(b) RETURN p":                                                    "a b",
		"MATCH p = shortestPath((a)-[*]-(b)) RETURN p":                                                       "a b",
		"MATCH (a)-[r]->(b) RETURN r UNION ALL MATCH (c)-[r:T]->(c) RETURN r":                                "a b | c c",
		"MATCH (a)-[r]->(b) RETURN r UNION MATCH (c)-[r]->(d) RETURN r":                                      "",
		"MATCH (a)-[r]->(b) RETURN r LIMIT 5":                                                                "",
		"MATCH (a)-[r]->(b) WITH r SKIP 5 RETURN r":                                                          "",
		"MATCH (a)-[r]->(b) RETURN collect(r) AS all":                                                        "",
		"MATCH (a)-[r]->(b) RETURN a.city AS x, b.city AS y, COUNT (*) AS weight":                            "",
		"MATCH (a)-[r]->(b) RETURN DISTINCT r":                                                               "",
		"MATCH (a)-->(b) WITH b GROUP BY b MATCH (b)-[r]->() RETURN r":                                       "",
		"MATCH (a)-->(b) RETURN ALL a, b, count(*) AS weight":                                                "a b",
		"OPTIONAL MATCH (a)-[r]->(b) RETURN r":                                                               "",
		"UNWIND $names AS name MATCH (a {name: name})-[r]->() RETURN r":                                      "",
		"WITH rand() AS chance MATCH (a)-[r]->(b) WHERE r.w < chance RETURN r":                               "",
		"WITH plugin.pick($cities) AS city MATCH (a {city: city})-[r]->() RETURN r":                          "",
		"WITH [(x:Seed)-->(y) | y.city] AS cities MATCH (a)-[r]->(b) WHERE a.city IN cities RETURN r":        "",
		"WITH datetime.realtime() - duration('P1D') AS since MATCH (a)-[r]->(b) WHERE r.at > since RETURN r": "a b",
		"MATCH (a) RETURN a NEXT MATCH (a)-[r]->() RETURN r":                                                 "",
	} {
		if got := spellSplits(Parse(text).Splits(false)); got != want {
			t.Errorf("%s: anchors %q, want %q", text, got, want)
		}
	}
}

func TestAnUnknownFunctionMayBeTheAggregation(t *testing.T) {
	for text, want := range map[string]string{
		"MATCH (a)-[r]->(b) RETURN a.x AS x, b.x AS y, plugin.median(r.w) AS weight": "",
		"MATCH (a)-[r]->(b) RETURN a.x AS x, b.x AS y, median(r.w) AS weight":        "",
		"MATCH (a)-[r]->(b) RETURN a, b.x AS y, plugin.median(r.w) AS weight":        "a",
	} {
		if got := spellSplits(Parse(text).Splits(true)); got != want {
			t.Errorf("%s: anchors %q, want %q", text, got, want)
		}
	}
}

func spellSplits(branches [][]Split) string {
	var words []string
	for i, splits := range branches {
		if i > 0 {
			words = append(words, "|")
		}
		for _, split := range splits {
			words = append(words, strings.TrimSuffix(split.Anchor+":"+split.Label, ":"))
		}
	}
	return strings.Join(words, " ")
}
