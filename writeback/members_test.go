package writeback

import (
	"slices"
	"strings"
	"testing"
)

// lettered makes communities from text such as "abcd cdef", in which each letter is a node's id.
func lettered(text string) (communities []Community) {
	for group := range strings.FieldsSeq(text) {
		var c Community
		for _, letter := range group {
			c.Members = append(c.Members, Member{ID: string(letter), Degree: 1})
		}
		communities = append(communities, c)
	}
	return communities
}

// withUnknownInCapitals writes members as lettered reads them, with a capital for one whose degree is unknown.
func withUnknownInCapitals(byRank ...[]Member) string {
	var text strings.Builder
	for _, members := range byRank {
		for _, member := range members {
			if member.Degree == unknownDegree {
				member.ID = strings.ToUpper(member.ID)
			}
			text.WriteString(member.ID)
		}
		text.WriteString(" ")
	}
	return strings.TrimSpace(text.String())
}

func TestMembersGoByTheRecordWhereTheMarksAgreeWithIt(t *testing.T) {
	for name, c := range map[string]struct {
		recorded      string
		labels        [3]string // who has X, X_1 and X_2
		members, gone string
	}{
		"unchanged":             {"abc cde efg", [3]string{"abcdefg", "abc", "cde"}, "abc cde efg", ""},
		"a shared member gone":  {"abc cde efg", [3]string{"abcdfg", "abc", "cd"}, "abc cd fg", "e"},
		"one added, one gone":   {"abc def ghi", [3]string{"abdefghix", "abx", "def"}, "abX def ghi", "c"},
		"one added, rankless":   {"abc def ghi", [3]string{"abcdefghix", "abc", "def"}, "abc def ghiX", ""},
		"many added":            {"ab cd", [3]string{"abcdstuvwxyz", "abstuvwxyz", "cd"}, "abSTUVWXYZ cd", ""},
		"most gone, one added":  {"abcdef ghijkl", [3]string{"abx", "ab", "x"}, "ab X", "cdefghijkl"},
		"one moved":             {"abc def", [3]string{"abcdef", "ab", "cdef"}, "ab defC", ""},
		"all gone":              {"abc cde", [3]string{}, "", "abcde"},
		"restored":              {"abc cde fg", [3]string{"tuvwxyz", "tuv", "vwx"}, "TUV VWX YZ", ""},
		"restored, some ids do": {"abc def", [3]string{"adwxyz", "adw", "xyz"}, "ADW XYZ", ""},
	} {
		stored := Result{Marks: Marks{Label: "X", RankLabels: 2}, Search: &Search{}, Communities: lettered(c.recorded)}
		s := state{stored: &stored, held: map[mark][]holding{}}
		for i, m := range stored.marks() {
			for _, id := range c.labels[i] {
				s.held[m.mark] = append(s.held[m.mark], holding{id: string(id)})
			}
		}
		byRank, gone := s.members()
		if members := withUnknownInCapitals(byRank...); members != c.members || letters(gone) != c.gone {
			t.Errorf("%s: the members are %q, and %q are gone", name, members, letters(gone))
		}
	}
}

func TestGroupIsNewUnlessAStoredOneHandedOnHalfOfIt(t *testing.T) {
	for name, c := range map[string]struct {
		stored, next string
		want         []int
	}{
		"disjoint":                      {"abcd efgh", "efxy gvw abh z", []int{2, 0, 1, 0}},
		"half from each":                {"abcd efgh", "efab", []int{1}},
		"unchanged, sharing half":       {"abcd cdef", "cdef abcd", []int{2, 1}},
		"the one that held most":        {"abcd cdef", "cdef", []int{2}},
		"a new ring, half from a team":  {"abcdef", "abxy abcdef", []int{0, 1}},
		"a team that splits in overlap": {"abcdefg", "abcd defg", []int{1, 1}},
	} {
		if got := previousRanks(membersByRank(lettered(c.stored)), lettered(c.next)); !slices.Equal(got, c.want) {
			t.Errorf("%s: previous ranks %v", name, got)
		}
	}
}
