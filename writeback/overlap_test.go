package writeback

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"densek/internal/neo"
	"densek/internal/neotest"
	"densek/queries"
)

// byLetters writes the members of each rank, as in "abcd cdef".
func byLetters(byRank [][]Member) string {
	var groups []string
	for _, members := range byRank {
		groups = append(groups, letters(members))
	}
	return strings.Join(groups, " ")
}

// groups makes the result of a search, whose groups are the nodes named by each string's letters.
func groups(db *neotest.DB, marks Marks, communities ...string) Result {
	result := answer(db, marks, communities...)
	result.K = 0
	result.Search = &Search{}
	return result
}

func TestFormat3IsReadWrittenReplacedAndCleared(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		fixture, err := os.ReadFile("testdata/format-3-overlap.cypher")
		neotest.Must(t, err)
		db.Run(string(fixture))
		store := Store{Driver: db.Driver}
		read, err := store.Read(t.Context(), "Ring", "")
		neotest.Must(t, err)
		last := read.Communities[2]
		got := fmt.Sprintln(byLetters(membersByRank(read.Communities)), read.Definition, last.Members[0].Degree, last.Group)
		if want := "abcd cdef dgh map[overlap:11 query:22] 2 {3 3 0.125 -1 3 :P RETURN 3 cluster }\n"; got != want {
			t.Errorf("read %s", got)
		}

		record := func() map[string]any {
			return neo.As[map[string]any](db.Run("MATCH (r:DensekResult) RETURN r {.*, run: null, time: null}")[0][0])
		}
		originalRecord, originalMarks := record(), db.Texts(allMarks)
		cleared, err := store.Clear(t.Context(), "Ring")
		if err != nil || cleared.Nodes != 8 || cleared.Relationships != 7 {
			t.Errorf("cleared %+v, %v", cleared, err)
		}
		db.Expect(allMarks, "")

		for i, c := range read.Communities {
			read.Communities[i].Relationships = relationshipsAmong(db, letters(c.Members))
		}
		change, err := store.Apply(t.Context(), read, nil)
		neotest.Must(t, err)
		db.Expect(allMarks, originalMarks)
		if !reflect.DeepEqual(record(), originalRecord) || change.Nodes != 8 || change.Relationships != 7 || letters(change.Joined) != "abcdefgh" {
			t.Errorf("wrote %v with %+v\nfixture %v", record(), change, originalRecord)
		}

		change, err = store.Apply(t.Context(), groups(db, Marks{Label: "Ring", RankLabels: 1}, "ghi", "abc"), nil)
		neotest.Must(t, err)
		if letters(change.Joined) != "i" || letters(change.Left) != "def" || !slices.Equal(change.PreviousRanks, []int{3, 1}) {
			t.Errorf("replaced with %+v", change)
		}
		db.Expect(allMarks, "a:Ring b:Ring c:Ring g:Ring g:Ring_1 h:Ring h:Ring_1 i:Ring i:Ring_1")
		db.Expect("MATCH (r:DensekResult) RETURN r.version", "2")
	})
}

func TestOverlappingGroupsAreReadAndDrawnWholeWhateverTheirMarks(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abcd", "cdef", "dgh")
		store := Store{Driver: db.Driver}
		for _, marks := range []Marks{{Label: "X", RankLabels: 1}, {Label: "X", NodeProperty: "p", RankLabels: 1}, {NodeProperty: "X"}, {RelProperty: "X"}} {
			_, err := store.Apply(t.Context(), groups(db, marks, "abcd", "cdef", "dgh"), nil)
			neotest.Must(t, err)
			read, err := store.Read(t.Context(), "X", "")
			neotest.Must(t, err)
			if got := byLetters(membersByRank(read.Communities)); got != "abcd cdef dgh" {
				t.Errorf("%+v: read %s", marks, got)
			}
			view := queries.View{Label: marks.Label, NodeProperty: marks.NodeProperty, RelProperty: marks.RelProperty, Rank: 2, RankIsShadowed: true}
			link, err := view.Cypher()
			neotest.Must(t, err)
			db.Expect("CALL { "+link+" } WITH a, b WHERE b IS NOT NULL RETURN DISTINCT a.name + b.name", "cd ce cf de df ef")
		}
	})
}
