package report

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"densek/history"
)

func trackedAnswer(groups ...history.Group) *Answer {
	a := &Answer{GroupsFound: new(len(groups)), Written: &Written{Nodes: 7}, Notes: []string{"A note."}}
	a.Tracking = &Tracking{Result: "My ring", Since: time.Date(2026, 5, 1, 2, 0, 0, 0, time.Local), Only: AnyNews, Gone: []int{}}
	for _, g := range groups {
		c := Community{
			Makeup: "7 :Account", Edges: 20, Pairs: 21, Score: new(38.0), ListedAs: AsGroup, BrowserURL: "http://link",
			Members: []Member{{Caption: "Ann"}, {Caption: "Bo\n"}}, History: NewHistory(&g, "All :PAID."),
		}
		if g.Present {
			a.Communities = append(a.Communities, c)
		} else {
			a.GoneNews = append(a.GoneNews, c)
		}
		if g.News {
			a.News++
		}
	}
	return a
}

func TestNewsReadsAsAMail(t *testing.T) {
	a := trackedAnswer(
		history.Group{ID: 8, Present: true, News: true, Event: history.Merged, Parents: []int{12, 13}},
		history.Group{ID: 2, Present: true, Event: history.Split, Parents: []int{1}},
		history.Group{ID: 17, Present: true, News: true, Event: history.Grew, GrewFrom: 3, Note: "a family"},
		history.Group{ID: 41, Present: true, News: true, Event: history.New, Parents: []int{1}},
		history.Group{ID: 40, News: true, Event: history.New, LastSeen: time.Date(2026, 5, 2, 2, 0, 0, 0, time.Local)})
	const start = `My ring: 4 changes since 2026-05-01 02:00.
  new     #41  7 :Account, 20 of 21 edges, score 38.0, split off from #1. All :PAID.
  new     #40  7 :Account, 20 of 21 edges, score 38.0. All :PAID. It is gone, and was last seen 2026-05-02 02:00.
  grew    #17  from 3 to 7 :Account. All :PAID. Noted earlier: a family
  merged  #8   took in #12 and #13; now 7 :Account. All :PAID.

#41: Ann, Bo\n
  Open it in Neo4j Browser: http://link
`
	if text := a.Text(); !strings.HasPrefix(text, start) || !strings.Contains(text, "A note.\n`densek show 'My ring' --id 41`") {
		t.Errorf("got\n%s", text)
	}
}

func TestRepeatedNewsOfAGroupThatHasShrunkSince(t *testing.T) {
	a := trackedAnswer(history.Group{
		ID: 1, Present: true, News: true, Event: history.Grew, GrewFrom: 8, KnownSize: 12, Steps: []history.Step{{Size: 12}, {Size: 7}},
	})
	if text := a.Text(); !strings.Contains(text, "from 8 to 12; now 7 :Account.") {
		t.Errorf("got\n%s", text)
	}
}

func TestWithoutNewsOnlyTheTextIsEmpty(t *testing.T) {
	a := trackedAnswer(history.Group{ID: 3, Present: true, Event: history.Same, Dismissed: true, Note: "known"})
	if a.Text() != "" || a.TellsNews() {
		t.Errorf("got %q", a.Text())
	}
	if row := strings.Join(a.Rows()[1], ","); !strings.HasSuffix(row, ",group,3,same,,0001-01-01T00:00:00Z,true,known,true") {
		t.Errorf("got the row %s", row)
	}
	encoded, err := json.Marshal(a)
	for _, field := range []string{`"news":0`, `"gone":[]`, `"id":3`, `"event":"same"`, `"parents":[]`, `"first_seen"`, `"dismissed":true`, `"note":"known"`} {
		if err != nil || !strings.Contains(string(encoded), field) {
			t.Errorf("no %s in %s, %v", field, encoded, err)
		}
	}
	a.Since = time.Time{}
	if want := "My ring: a baseline of 1 group, with 7 nodes. Later runs report only what changes.\n"; a.Text() != want {
		t.Errorf("got %q", a.Text())
	}
}
