package writeback

import (
	"os"
	"reflect"
	"slices"
	"testing"
	"time"

	"densek/internal/neo"
	"densek/internal/neotest"
)

// loadFormat2 stores the results in testdata, and returns what the one named Ring should read as.
func loadFormat2(t *testing.T, db *neotest.DB) Result {
	fixture, err := os.ReadFile("testdata/format-2.cypher")
	neotest.Must(t, err)
	db.Run(string(fixture))
	member := func(name string, degree int) Member {
		return Member{ID: db.Texts("MATCH (n:P {name: $name}) RETURN elementId(n)", "name", name), Caption: name, Degree: degree}
	}
	return Result{
		Marks:  Marks{Label: "Ring", RelProperty: "inside", Top: 3, RankLabels: 1},
		Search: &Search{GroupsFound: 12, Around: []string{}},
		Query:  "MATCH ()-[r]->() RETURN r", View: "MATCH (a:Ring) RETURN a", Caption: "name",
		GraphNodes: 7, GraphEdges: 4, Weighted: true,
		Time: time.Date(2026, 12, 19, 2, 0, 0, 0, time.UTC),
		Communities: []Community{
			{
				Members: []Member{member("b", 2), member("a", 1), member("c", 1)}, Edges: 2, Weight: 7.5, Components: 1,
				Group: Group{Size: 3, Pairs: 3, ExpectedEdges: 0.5, Score: 9, Makeup: "3 :P", View: "RETURN 1"},
			},
			{
				Members: []Member{member("d", 1), member("e", 1)}, Edges: 1, Weight: 2, Components: 1,
				Group: Group{Size: 2, Pairs: 1, ExpectedEdges: 0.25, Score: 4, Makeup: "2 :P", View: "RETURN 2"},
			},
			{
				Members: []Member{member("f", 1), member("g", 1)}, Edges: 1, Weight: 1, Components: 1,
				Group: Group{Size: 2, Pairs: 1, ExpectedEdges: 0.125, Score: 3, Makeup: "2 :P", View: "RETURN 3"},
			},
		},
	}
}

func TestFormat2IsReadWrittenReplacedAndCleared(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		want := loadFormat2(t, db)
		store := Store{Driver: db.Driver}
		if got, err := store.Read(t.Context(), "Ring", ""); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v\nwant %+v", got, err, want)
		}
		if got, err := store.Read(t.Context(), "none", ""); err != nil || got.Search == nil || len(got.Communities) > 0 {
			t.Errorf("a result without groups: %+v, %v", got, err)
		}

		properties := func() map[string]any {
			const cypher = "MATCH (r:DensekResult {name: 'Ring'}) RETURN r {.*, run: null, time: null}"
			return neo.As[map[string]any](db.Run(cypher)[0][0])
		}
		original := properties()
		for i, letters := range []string{"abc", "de", "fg"} {
			want.Communities[i].Relationships = relationshipsAmong(db, letters)
		}
		change, err := store.Apply(t.Context(), want, nil)
		neotest.Must(t, err)
		if !reflect.DeepEqual(properties(), original) || !slices.Equal(change.PreviousRanks, []int{1, 2, 3}) {
			t.Errorf("wrote %v with %+v\nfixture %v", properties(), change, original)
		}

		apply(t, db, Marks{Label: "Ring"}, "ae")
		_, err = store.Clear(t.Context(), "none")
		neotest.Must(t, err)
		db.Expect(allMarks, "a:Ring e:Ring")
		db.Expect("MATCH (r:DensekResult) RETURN r.version", "1")
	})
}
