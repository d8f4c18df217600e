package cypher

import (
	"fmt"
	"testing"
)

func TestUnrestrictedNodes(t *testing.T) {
	for query, want := range map[string]string{
		"MATCH (a:A)-->(x)<--(b:A) RETURN a, b":               `["x"]`,
		"MATCH (a:A)-[r]-()-[:T]-(b:A) RETURN a, b":           `[""]`,
		"MATCH (a:A)-[*..2]-(b:A) RETURN a, b":                `[""]`,
		"MATCH (a)-[r]->(b) RETURN a.name, b.name":            `["a" "b"]`,
		"MATCH (a:A)-[:T]->(x)<-[:T]-(b:A) RETURN a, b":       `[]`,
		"MATCH (a:A), (b:B) MATCH (a)-->(b), (c) RETURN a, b": `[]`,
	} {
		if got := fmt.Sprintf("%q", Parse(query).UnrestrictedNodes()); got != want {
			t.Errorf("%s: got %s, want %s", query, got, want)
		}
	}
}
