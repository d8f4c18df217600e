package extract

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"densek/internal/neotest"
)

func secondSide(names []string, sides []bool) string {
	if sides == nil {
		return "one-sided"
	}
	var second []string
	for v, name := range names {
		if sides[v] {
			second = append(second, name)
		}
	}
	slices.Sort(second)
	return strings.Join(second, " ")
}

func TestFileIsTwoSidedIfNoNameIsInBothColumnsAfterTheFilter(t *testing.T) {
	for _, c := range []struct {
		file   string
		filter Filter
		want   string
	}{
		{"b x\na x\na y\n", Filter{}, "x y"},
		{"a x\nx b\n", Filter{}, "one-sided"},
		{"b x\na x\na a\nx x\n", Filter{}, "x"},
		{"b x\na x\na y\nc a\n", Filter{Exclude: []string{"c"}}, "x y"},
		{"b x 2\na x 2\na y 2\nb a 1\n", Filter{MinWeight: 2}, "x y"},
		{"b x\na y\nx h\ny h\nh a\n", Filter{MaxDegree: 2}, "x y"},
	} {
		list, err := ReadEdgeList(t.Context(), strings.NewReader(c.file), EdgeListOptions{Filter: &c.filter})
		neotest.Must(t, err)
		if got := secondSide(list.Names, list.Sides()); got != c.want {
			t.Errorf("%q with %+v: %s, want %s", c.file, c.filter, got, c.want)
		}
	}
}

func TestNamesInBothColumnsAreListedIfFew(t *testing.T) {
	for buyers, want := range map[int][]string{30: {"buyer1"}, 5: nil} {
		file := "buyer0 buyer1\n"
		for i := range buyers {
			file += fmt.Sprintf("buyer%d shop%[1]d\n", i)
		}
		list, err := ReadEdgeList(t.Context(), strings.NewReader(file), EdgeListOptions{})
		neotest.Must(t, err)
		division, err := list.Subgraph().Divide(t.Context())
		if err != nil || division.Sides != nil || !slices.Equal(division.InBothColumns, want) {
			t.Errorf("%d buyers: %+v, %v", buyers, division, err)
		}
	}
}

func TestSidesOutlastStrayEdgesAndDeletedNodes(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run(`UNWIND range(1, 400) AS i CREATE (:Card {n: i})-[:AT]->(:Till {n: i})<-[:AT]-(:Card {n: -i})
			WITH i WHERE i <= 100 MATCH (a:Card {n: i}), (b:Card {n: -i}) CREATE (a)-[:LIKE {n: i}]->(b)`)
		divide := func(strays int, meanwhile string) Division {
			q := Query{Cypher: "MATCH ()-[r]->() WHERE coalesce(r.n, 0) <= $strays RETURN r", Params: map[string]any{"strays": strays}}
			s, err := Pull(t.Context(), db.Driver, q)
			neotest.Must(t, err)
			defer s.Close()
			db.Run(meanwhile)
			division, err := s.Divide(t.Context())
			neotest.Must(t, err)
			return division
		}
		if d := divide(88, "RETURN 1"); d.Label != "Card" || d.Within != 88 || d.ExactSides() != nil {
			t.Errorf("88 strays beside 800 edges: divided by %q, with %d within", d.Label, d.Within)
		}
		if d := divide(89, "RETURN 1"); d.Sides != nil {
			t.Errorf("89 strays beside 800 edges: divided by %q", d.Label)
		}
		if d := divide(0, "MATCH (n) WHERE n:Card AND n.n IN [1, 3, -3, 4] OR n:Till AND n.n IN [2, 3, 4] DETACH DELETE n"); d.ExactSides() == nil {
			t.Errorf("with deleted nodes: divided by %q, with %d within", d.Label, d.Within)
		}
	})
}

const shopping = `CREATE (a:Party:Buyer:Ring {name: 'a', code: 7, note: 'p, q'}), (b:Party:Buyer {name: 'b', code: '7'}), (c:Party:Buyer {name: 'c', note: '1,name=y'}),
	(x:Party:Shop {name: 'x', code: 7, ` + "`geo.city`" + `: 'Oslo'}), (y:Kiosk {name: 'y'}), (:DensekResult {name: 'Ring', labels: ['Ring']}),
	(a)-[:BUYS]->(x), (x)-[:BUYS]->(b), (c)-[:BUYS]->(y), (a)-[:KNOWS]->(b), (a)-[:KNOWS]->(c)`

func pullShopping(t *testing.T, db *neotest.DB, cypher string) (*Subgraph, []string) {
	s, err := Pull(t.Context(), db.Driver, Query{Cypher: cypher})
	neotest.Must(t, err)
	t.Cleanup(s.Close)
	nodes, err := s.Nodes(t.Context(), everyVertex(s), "")
	neotest.Must(t, err)
	var names []string
	for _, node := range nodes {
		names = append(names, node.Caption)
	}
	return s, names
}

func TestSidesLabelsAndSelectors(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run(shopping)
		for cypher, want := range map[string]string{
			"MATCH (a)-[r:BUYS]->(b) RETURN r":               "x y",
			"MATCH (a)-[r:KNOWS]->(b) RETURN r":              "one-sided", // Only a mark tells its ends apart.
			"MATCH (a)-[r]->(b) RETURN r":                    "one-sided",
			"MATCH (a)-[r:KNOWS]->(b) RETURN a.name, b.name": "b c",
		} {
			s, names := pullShopping(t, db, cypher)
			sides, err := s.Sides(t.Context())
			if got := secondSide(names, sides); got != want || err != nil {
				t.Errorf("%s: %s, %v", cypher, got, err)
			}
		}

		s, names := pullShopping(t, db, "MATCH (a)-[r]->(b) RETURN r")
		labels, err := s.Labels(t.Context(), []int{slices.Index(names, "a")})
		if err != nil || !slices.Equal(labels[0], []string{"Buyer", "Party"}) {
			t.Errorf("the labels of a: %v, %v", labels, err)
		}
		for selector, want := range map[string]string{
			"code=7": "a b x", "Buyer.code=7": "a b", "Shop.name=a": "", "geo.city=Oslo": "x", "name=a' OR true": "", "nonsense": "",
			"Buyer.code=7,name=b": "b", "code=7, geo.city=Oslo": "x", "name=a,code=8": "", "note=1,name=y": "c", "code=7,note=p, q": "a",
			":Buyer": "a b c", ":Kiosk": "y", ":buyer": "", ":Shop.code=7": "x",
			db.Texts("MATCH (n:Kiosk) RETURN elementId(n)"): "y",
		} {
			vertices, err := s.Select(t.Context(), selector)
			neotest.Must(t, err)
			selected := make([]bool, len(names))
			for _, v := range vertices {
				selected[v] = true
			}
			if got := secondSide(names, selected); got != want {
				t.Errorf("%s selects %q, want %q", selector, got, want)
			}
		}
	})
}
