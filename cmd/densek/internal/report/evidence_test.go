package report

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/extract"
)

func communityWith(e extract.Evidence, shared ...extract.Shared) Community {
	return Community{Members: make([]Member, 4), Evidence: NewEvidence(&e, shared)}
}

func TestEvidenceSentences(t *testing.T) {
	day := time.Date(2001, 5, 6, 0, 0, 0, 0, time.UTC)
	everyone := []int{0, 1, 2, 3}
	ssn := extract.Shared{Labels: []string{"SSN"}, Withheld: []string{"ssn"}, Members: everyone}
	phone := func(number string, members ...int) extract.Shared {
		return extract.Shared{Node: extract.Node{Caption: number}, Labels: []string{"Phone"}, Members: members}
	}
	for want, c := range map[string]Community{
		"": communityWith(extract.Evidence{}),
		"All :PAID, one way, 6 May 2001; all have city Hull (2.0% of :Account).": communityWith(extract.Evidence{
			Types: map[string]int{"PAID": 6}, Links: make([]extract.Link, 6), OneWay: 6, First: day, Last: day,
			Common: []extract.Common{{Property: "city", Value: "Hull", Members: 4, Label: "Account", Share: 0.02}},
		}),
		"90 :PAID, both ways in 2 of 6 pairs, 6 May 2001 (and 89 without a time).": communityWith(extract.Evidence{
			Types: map[string]int{"PAID": 90}, Links: make([]extract.Link, 8), OneWay: 4, BothWays: 2, First: day, Last: day, Untimed: 89,
		}),
		"5 :E, 4 :D, 3 :C and 3 others.": communityWith(extract.Evidence{Types: map[string]int{"A": 1, "B": 2, "C": 3, "D": 4, "E": 5}}),
		"Through 7 :Call.":               communityWith(extract.Evidence{Types: map[string]int{"BY": 14}, Events: map[string]int{"Call": 7}}),
		"All share 2 :SSN (withheld) and :Phone 1; 2 of 4 share :Phone 2 and :Phone 3; 1 more shared thing.": communityWith(
			extract.Evidence{}, ssn, ssn, phone("1", everyone...), phone("2", 0, 1), phone("3", 0, 2), phone("4", 0, 3)),
		"3 of 4 have the same pin (withheld; under 0.1% of all nodes, in a sample).": communityWith(extract.Evidence{
			Common: []extract.Common{{Property: "pin", Members: 3, Share: 1e-6, Sample: 9}},
		}),
		"All share email e@f.": communityWith(
			extract.Evidence{Common: []extract.Common{{Property: "email", Value: "e@f", Members: 4}}},
			extract.Shared{Node: extract.Node{Caption: "e@f"}, Property: "email", Members: everyone}),
	} {
		if got := c.EvidenceSentence(); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestSpansAreBrief(t *testing.T) {
	for want, ends := range map[string][2]string{
		"20 to 22 December":                   {"2030-12-20T08:00:00Z", "2030-12-22T00:00:00Z"},
		"20 May to 2 June 2029":               {"2029-05-20T00:00:00Z", "2029-06-02T00:00:00Z"},
		"31 December 2029 to 31 January 2030": {"2029-12-31T00:00:00Z", "2030-01-31T00:00:00Z"},
		"4 July from 00:30 to 23:10":          {"2030-07-04T00:30:00+09:00", "2030-07-04T14:10:00Z"},
		"4 July at 09:15":                     {"2030-07-04T09:15:01Z", "2030-07-04T09:15:40Z"},
	} {
		first, _ := time.Parse(time.RFC3339, ends[0])
		last, _ := time.Parse(time.RFC3339, ends[1])
		if got := span(first, last, 2030); got != want {
			t.Errorf("%v is %q, want %q", ends, got, want)
		}
	}
}

func TestOddValuesAreSafe(t *testing.T) {
	farOff := time.Date(55000, 1, 1, 0, 0, 0, 0, time.UTC)
	for want, value := range map[string]any{
		`"+Inf"`:                           math.Inf(1),
		`["NaN",1.5]`:                      []any{math.NaN(), 1.5},
		`"0x00ff"`:                         []byte{0, 255},
		`"point({x: 1, y: 2.5, srid: 7})"`: neo4j.Point2D{X: 1, Y: 2.5, SpatialRefId: 7},
		`"2001-02-03"`:                     neo4j.DateOf(time.Date(2001, 2, 3, 0, 0, 0, 0, time.UTC)),
		`"\u001b[2J\n"`:                    "\x1b[2J\n",
		`éé","shortened":true`:             strings.Repeat("é", 100_000),
		`true],"shortened":true`:           slices.Repeat([]any{true}, 100_000),
	} {
		c := communityWith(extract.Evidence{First: farOff, Last: farOff, Common: []extract.Common{{Property: "p\x1b", Value: value}}})
		encoded, err := json.Marshal(c.Evidence)
		if err != nil || !strings.Contains(string(encoded), want) || len(encoded) > 1000 {
			t.Errorf("%s is not in %.1000s (%v)", want, encoded, err)
		}
		if sentence := c.EvidenceSentence(); strings.ContainsAny(sentence, "\x1b\n") || len(sentence) > 300 {
			t.Errorf("the sentence is %q", sentence)
		}
	}
}

func TestWhatIsUnknownIsAbsent(t *testing.T) {
	for want, e := range map[string]extract.Evidence{
		`{}`: {},
		`{"types":{},"one_way":0,"both_ways":0,"common":[]}`: {Types: map[string]int{}, Common: []extract.Common{}},
		`{"types":{"BY":2},"events":{"Call":1}}`: {
			Types: map[string]int{"BY": 2}, Events: map[string]int{"Call": 1}, Links: []extract.Link{{To: 1, Undirected: true}},
		},
	} {
		if encoded, _ := json.Marshal(NewEvidence(&e, nil)); string(encoded) != want {
			t.Errorf("got %s, want %s", encoded, want)
		}
	}
}
