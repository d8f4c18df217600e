package history

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

const minScore, forget = 3, 2

// nightOf reads groups whose members are letters. One scores 10 unless it ends in ? (1), ! (100) or * (-5, but exempt).
func nightOf(groups string) Run {
	run := Run{MinScore: minScore, Forget: forget}
	for _, group := range strings.Fields(groups) {
		members := strings.TrimRight(group, "?!*")
		suffix := group[len(members):]
		score := map[string]float64{"": 10, "?": 1, "!": 100, "*": -5}[suffix]
		run.Sightings = append(run.Sightings, Sighting{Members: strings.Split(members, ""), Score: score, Exempt: suffix == "*"})
	}
	return run
}

// replay takes nights, and between them "dismiss ID", "delete ID" or "lost", for news that is not delivered. It
// describes the last night's sightings in their order, and then any news of groups that are gone. News is in capitals.
func replay(story string) (Memory, string) {
	var m Memory
	var ids []int
	lost := false
	for step := range strings.SplitSeq(story, "|") {
		step = strings.TrimSpace(step)
		verb, id, _ := strings.Cut(step, " ")
		named := slices.IndexFunc(m.Groups, func(g Group) bool { return fmt.Sprint(g.ID) == id })
		switch verb {
		case "dismiss":
			m.Groups[named].Dismissed = true
			m.Groups[named].DismissedSize = len(m.Groups[named].Members)
		case "delete":
			m.Groups = slices.Delete(m.Groups, named, named+1)
		case "lost":
			lost = true
		default:
			m.Undelivered = m.Undelivered && lost
			lost = false
			m, ids = m.Advance(nightOf(step))
		}
	}
	var told []string
	for _, id := range ids {
		told = append(told, describe(m, id))
	}
	for _, g := range m.Groups {
		if g.News && !g.Present {
			told = append(told, "gone "+describe(m, g.ID))
		}
	}
	return m, strings.Join(told, ", ")
}

func describe(m Memory, id int) string {
	if id == 0 {
		return "-"
	}
	g := groupOf(m, id)
	text := fmt.Sprint(id, " ", g.Event)
	if g.News {
		text = strings.ToUpper(text)
	}
	if g.Parents != nil {
		text += fmt.Sprint(" ", g.Parents)
	}
	if g.GrewFrom > 0 {
		text += fmt.Sprint(" from ", g.GrewFrom)
	}
	if g.Dismissed {
		text += " dismissed"
	}
	return text
}

func groupOf(m Memory, id int) Group {
	return m.Groups[slices.IndexFunc(m.Groups, func(g Group) bool { return g.ID == id })]
}

func TestEvents(t *testing.T) {
	for _, c := range []struct{ name, story, want string }{
		{"the first run", "abcd efghi!", "2 baseline, 1 baseline"},
		{"after an empty first run", " | abcd", "1 NEW"},
		{"a birth", "abcd | abcd efgh", "1 same, 2 NEW"},
		{"half is not enough", "abcd | abxy", "2 NEW"},
		{"a ring that triples", "abcd | abcdefghijkl", "1 GREW from 4"},
		{"growth adds up", "abcd | abcde | abcdef", "1 GREW from 4"},
		{"growth is told once", "abcd | abcdef | abcdefgh", "1 same"},
		{"regaining members", "abcdef | abcd | abcdef", "1 same"},
		{"a merge", "abcd efghij | abcdefghij", "1 MERGED [2]"},
		{"taking a few is no merge", "abcd efghij | abcde fghij", "1 same, 2 same"},
		{"taking in a group that was gone", "abcd efgh | abcd | abcdefgh", "1 GREW from 4"},
		{"a split", "abcdefghij! | abcd efghij", "2 split [1], 1 split"},
		{"a ring that its parent hid", "abcdefghij | abcd! efghij", "2 NEW [1], 1 split"},
		{"a merge undone", "abcdef! ghij | abcdefghij | abcdef ghij!", "1 split, 2 split [1]"},
		{"a merge undone, the older being smaller", "abcd! efghij | abcdefghij | abcd! efghij", "3 split [1], 1 split"},
		{"a ring inside a merged group", "abcdefghij! klmnopqrst | abcdefghijklmnopqrst | abcdefghijklmnop qrst!", "1 split, 3 NEW [1]"},
		{"the rest of a group that merged", "abcd! efghijklmn! | abcdefghij klmn", "1 MERGED [2], 3 split [2]"},
		{"a return", "abcd | | | abcd", "1 back"},
		{"a return, larger", "abcd | | abcdef", "1 GREW from 4"},
		{"forgotten", "abcd | | | | abcd", "2 NEW"},
		{"a present group comes before an older one", "abcd | | cdefgh | abcdef", "2 same"},
		{"deleted by the user", "abcd | delete 1 | abcd", "2 NEW"},

		{"too faint to take up", "abcd? | abcd?", "-"},
		{"faint, and then strong", "abcd? | abcd", "1 NEW"},
		{"kept while faint", "abcd | abcd? | abcd?", "1 same"},
		{"too faint to come back", "abcd | | abcd?", "-"},
		{"a faint part", "abcdefghij | abcd? efghij?", "-, 1 same"},
		{"exempt", " | abcd*", "1 NEW"},

		{"dismissed, and grown by half", "abcd | dismiss 1 | abcdefg", "1 same dismissed"},
		{"dismissed, and doubled", "abcd | abcde | dismiss 1 | abcdefghi | abcdefghij", "1 GREW from 5"},
		{"dismissed for good", "abcd | dismiss 1 | | | | | abcd", "1 back dismissed"},
		{"dismissed, and merged with another", "abcd efgh | dismiss 1 | abcdefgh", "1 MERGED [2]"},
		{"two dismissed ones merge", "abcd efgh | dismiss 1 | dismiss 2 | abcdefgh", "1 merged [2] dismissed"},
		{"and stay quiet", "abcd efgh | dismiss 1 | dismiss 2 | abcdefgh | abcdefghi", "1 same dismissed"},
		{"or double as they merge", "abcd efgh | dismiss 1 | dismiss 2 | abcdefghijklmnop", "1 MERGED [2]"},
		{"a dismissed one splits", "abcdefghij! | dismiss 1 | abcdef ghij", "1 split dismissed, 2 split [1] dismissed"},
		{"and rejoins", "abcdefghij! | dismiss 1 | abcdef ghij | abcdefghij", "1 merged [2] dismissed"},
		{"and then doubles", "abcdefghij! | dismiss 1 | abcdef ghij | abcdefghij! | abcdef ghij | abcdefghijklmnopqrst", "1 MERGED [2]"},

		{"lost news", " | abcd | lost | abcd | lost | abcd", "1 NEW"},
		{"repeated once", " | abcd | lost | abcd | abcd", "1 same"},
		{"lost, and grown since", " | abcd | lost | abcdef", "1 NEW"},
		{"lost growth, and more", "abcd | abcdef | lost | abcdefghi", "1 GREW from 4"},
		{"a lost merge, and another", "abcd efgh ijkl | abcdefgh ijkl | lost | abcdefghijkl", "1 MERGED [2 3]"},
		{"lost, and gone since", " | abcd | lost | | lost | | lost | ", "gone 1 NEW"},
		{"lost, and merged since", "abcd | abcd efgh | lost | abcdefgh", "1 MERGED [2]"},
		{"lost, and dismissed since", " | abcd | lost | dismiss 1 | abcd", "1 same dismissed"},
		{"lost growth, and dismissed since", "abcd | abcdefgh | lost | dismiss 1 | abcdefgh", "1 GREW from 4 dismissed"},
	} {
		if _, got := replay(c.story); got != c.want {
			t.Errorf("%s (%s): got %q, want %q", c.name, c.story, got, c.want)
		}
	}
}

func TestDeletedMembersStillCountTowardsTheSize(t *testing.T) {
	m, _ := replay("abcdef")
	m.Groups[0].Members = []string{"a", "", "", "", "", ""}
	if m, ids := m.Advance(nightOf("awxyz")); describe(m, ids[0]) != "2 NEW" {
		t.Errorf("one survivor made another group %q", describe(m, ids[0]))
	}
}

func TestAGroupThatIsTakenInSaysWhere(t *testing.T) {
	m, _ := replay("abcd efgh | abcdefgh | abcdefgh")
	if g := groupOf(m, 2); g.Present || g.MergedInto != 1 || len(g.Steps) != 2 || g.Steps[1] != (Step{Event: Merged}) {
		t.Errorf("got %+v", g)
	}
}

func TestPauseKeepsOnlyUndeliveredNews(t *testing.T) {
	m, _ := replay("abcd | | abcd efgh")
	if paused := m.Pause(); describe(paused, 1) != "1 same" || describe(paused, 2) != "2 NEW" {
		t.Errorf("got %+v", paused)
	}
	m.Undelivered = false
	if got := describe(m.Pause(), 2); got != "2 same" {
		t.Errorf("delivered news is %q", got)
	}
}

func TestStepsKeepTheFirstAndTheLatestChanges(t *testing.T) {
	var m Memory
	for day := range 100 {
		run := nightOf([]string{"abcd", "abcd", "abcde", ""}[day%4])
		run.Time = time.Unix(int64(day), 0)
		m, _ = m.Advance(run)
	}
	steps := m.Groups[0].Steps
	want := []Step{{time.Unix(96, 0), 4, Back}, {time.Unix(98, 0), 5, Same}, {time.Unix(99, 0), 0, Gone}}
	if len(steps) != maxSteps || steps[0].Event != Baseline || !slices.Equal(steps[maxSteps-3:], want) {
		t.Errorf("got %v", steps)
	}
}
