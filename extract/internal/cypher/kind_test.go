package cypher

import "testing"

func TestColumnKinds(t *testing.T) {
	const match = "MATCH p = (a)-[r]->(b)-[far*]->() ((g)-[s]->())+ ()-[hops]->{2}() CALL { RETURN 1 AS unknown } "
	for ending, want := range map[string]Kind{
		"RETURN a AS x":                                             Node,
		"WITH b AS c RETURN c AS x":                                 Node,
		"WITH a AS x RETURN *":                                      Node,
		"WITH r AS a RETURN a AS x":                                 Relationship,
		"RETURN startNode(r) AS x":                                  Node,
		"RETURN g AS x":                                             Nodes,
		"RETURN collect(DISTINCT a) AS x":                           Nodes,
		"WITH nodes(p) AS n RETURN n[0] AS x":                       Node,
		"WITH collect(a) AS n UNWIND n[1..] AS x RETURN x":          Node,
		"RETURN COLLECT { MATCH (a)--(c) RETURN c } AS x":           Nodes,
		"RETURN COLLECT { MATCH (a)--(c) RETURN c.x } AS x":         Unknown,
		"RETURN COLLECT { RETURN 1 AS c UNION RETURN a AS c } AS x": Unknown,
		"RETURN p AS x":                                             Relationships,
		"RETURN far AS x":                                           Relationships,
		"RETURN s AS x":                                             Relationships,
		"RETURN hops AS x":                                          Relationships,
		"RETURN collect(r) AS x":                                    Relationships,
		"RETURN {from: a, link: r} AS x":                            Relationships,
		"RETURN r.amount * 2 AS x":                                  Value,
		"RETURN count(r) AS x":                                      Value,
		"RETURN max(a.age) AS x":                                    Value,
		"RETURN 'text' AS x":                                        Value,
		"RETURN unknown AS x":                                       Unknown,
		"RETURN unknown.link AS x":                                  Unknown,
		"RETURN head(far) AS x":                                     Unknown,
		"RETURN a AS x UNION RETURN 1 AS x":                         Unknown,
		"RETURN a AS x UNION MATCH ()-[r]->() RETURN r AS x":        Relationships,
	} {
		if got := Parse(match + ending).ColumnKinds()["x"]; got != want {
			t.Errorf("%s: kind %d, want %d", ending, got, want)
		}
	}
}

func TestAliased(t *testing.T) {
	got := Parse("MATCH (a) RETURN a, a.`x y`, size( a.z ) AS n, 1 ORDER BY a.x").Aliased().Body
	if want := "MATCH (a) RETURN a, a.`x y` AS `a.``x y```, size( a.z ) AS n, 1 AS `1` ORDER BY a.x"; got != want {
		t.Error(got)
	}
}

func TestUse(t *testing.T) {
	for text, want := range map[string]struct {
		database string
		switches bool
	}{
		"USE GRAPH shop MATCH (n) RETURN n":                               {"shop", false},
		"USE (shop) MATCH (n) RETURN n":                                   {"shop", false},
		"USE GRAPH ((`my shop`)) RETURN 1":                                {"my shop", false},
		"USE graph MATCH (n) RETURN n":                                    {"graph", false},
		"USE (all.shop) MATCH (n) RETURN n":                               {"", true},
		"UNWIND [1] AS x CALL { WITH x USE shop RETURN 1 AS y } RETURN y": {"", true},
		"MATCH (a {use: 'x'}) WITH a.use AS use RETURN use ORDER BY use":  {"", false},
	} {
		if s := Parse(text); s.Database != want.database || s.SwitchesGraph() != want.switches {
			t.Errorf("%s: database %q, switches %v", text, s.Database, s.SwitchesGraph())
		}
	}
}
