package extract

import "testing"

func TestParseStatement(t *testing.T) {
	for text, want := range map[string][3]string{
		"RETURN 1 ; // done\n":                           {"", "", "RETURN 1"},
		"\ufeff/* a; */ CYPHER 25 RETURN ';' // b\n;;":   {"CYPHER 25 ", "", "RETURN ';'"},
		"cypher 5 runtime = slotted PROFILE RETURN `a;`": {"cypher 5 runtime = slotted ", "", "RETURN `a;`"},
		"USE `my db` RETURN 'http://x\\';'":              {"", "my db", "RETURN 'http://x\\';'"},
		"USE graph.byName('x') RETURN 1":                 {"", "", "USE graph.byName('x') RETURN 1"},
		"// nothing":                                     {},
	} {
		if s := parseStatement(text); [3]string{s.options, s.database, s.body} != want {
			t.Errorf("%q: %q", text, [3]string{s.options, s.database, s.body})
		}
	}
}

func TestOnlyAPlainHopIsRecognised(t *testing.T) {
	for text, want := range map[string]bool{
		"MATCH (a:A)-[r:T|U]->(b:`B c`) RETURN a, r, b":                 true,
		"match (a)<-[r]-(b) where a.x > 'RETURN' and $y // c\nreturn r": true,
		"MATCH (a)-[r*]->(b) RETURN a, r, b":                            false,
		"MATCH (a)-[r]->(b) RETURN a, b":                                false,
		"MATCH (a)-[r]->(b) RETURN a, r, b LIMIT 5":                     false,
		"MATCH (a)-[r]->(b)-->(c) RETURN a, r, c":                       false,
		"MATCH (a)-[r]->(b) WHERE true WITH a, r MATCH (b) RETURN r, b": false,
		"OPTIONAL MATCH (a)-[r]->(b) RETURN a, r, b":                    false,
		"MATCH (a)-[r]->(weight) RETURN a, r, weight":                   false,
		`MATCH (a)-[r]->(b) WHERE a.x = '\u0027' RETURN r`:              false,
	} {
		if _, got := parseStatement(text).singleHop(); got != want {
			t.Errorf("%s: %v", text, got)
		}
	}
}
