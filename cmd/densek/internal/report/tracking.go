package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"densek/history"
	"densek/internal/words"
)

// Tracking is what the report of a tracked result has besides.
type Tracking struct {
	News  int       `json:"news"`
	Since time.Time `json:"since,omitzero"` // when the time that the news covers began; zero for the baseline
	Gone  []int     `json:"gone"`
	// GoneNews are groups that went before their news was delivered.
	GoneNews []Community `json:"gone_news,omitempty"`

	Result     string `json:"-"` // its name
	Remembered int    `json:"-"` // groups that are not present
	// Only says which text to write.
	Only Part `json:"-"`
}

// Part is some of what there is to say of a tracked result.
type Part int

// The parts.
const (
	AllGroups  Part = iota
	OneGroup        // with its history
	NewsOrNone      // the news, or that there is none
	AnyNews         // the news or the baseline's line, and otherwise nothing
)

// History is what a community of a tracked result has besides.
type History struct {
	ID         int           `json:"id"`
	Event      history.Event `json:"event"`
	IsNews     bool          `json:"news"`
	Parents    []int         `json:"parents"`
	GrewFrom   int           `json:"grew_from,omitempty"`
	MergedInto int           `json:"merged_into,omitempty"`
	Present    bool          `json:"present"`
	FirstSeen  time.Time     `json:"first_seen"`
	LastSeen   time.Time     `json:"last_seen"`
	Dismissed  bool          `json:"dismissed"`
	Note       string        `json:"note"`
	Steps      []Step        `json:"history"`

	// Summary takes the place of the evidence in news that was stored.
	Summary string `json:"-"`
	// knownSize is its size when it became news, which it may have lost before that was delivered.
	knownSize int
}

// Step is a group's size from a run on; 0 while it was gone.
type Step struct {
	Time  time.Time     `json:"time"`
	Size  int           `json:"size"`
	Event history.Event `json:"event"`
}

// NewHistory returns nil for a group that is not tracked.
func NewHistory(g *history.Group, summary string) *History {
	if g == nil {
		return nil
	}
	h := &History{
		ID: g.ID, Event: g.Event, IsNews: g.News, Parents: append([]int{}, g.Parents...), GrewFrom: g.GrewFrom, MergedInto: g.MergedInto,
		Present: g.Present, FirstSeen: g.FirstSeen.UTC(), LastSeen: g.LastSeen.UTC(), Dismissed: g.Dismissed, Note: g.Note, Summary: summary,
		knownSize: g.KnownSize,
	}
	for _, step := range g.Steps {
		h.Steps = append(h.Steps, Step{Time: step.Time.UTC(), Size: step.Size, Event: step.Event})
	}
	return h
}

func (h *History) hasShrunk() bool {
	return h.Present && len(h.Steps) > 0 && h.Steps[len(h.Steps)-1].Size < h.knownSize
}

// Tag writes a group's id, as in #41.
func Tag(id int) string { return "#" + strconv.Itoa(id) }

// Name is a tracked group's tag, and otherwise the rank.
func (c Community) Name() string {
	if c.History != nil {
		return Tag(c.ID)
	}
	return strconv.Itoa(c.Rank)
}

func tags(ids []int) string {
	var texts []string
	for _, id := range ids {
		texts = append(texts, Tag(id))
	}
	return words.List(texts)
}

func (c Community) figures() string {
	judged := "score " + score(*c.Score)
	if c.ListedAs != "" && c.ListedAs != AsGroup {
		judged = "a " + words.Safe(c.ListedAs)
	}
	return fmt.Sprintf("%s, %s of %s edges, %s", words.Safe(c.Makeup), words.Count(c.Edges), words.Count(c.Pairs), judged)
}

// Standing says if a group is gone, dismissed or has a note.
func (h *History) Standing() string {
	var sentences []string
	switch {
	case h.MergedInto > 0:
		sentences = append(sentences, "It has merged into "+Tag(h.MergedInto)+".")
	case !h.Present:
		sentences = append(sentences, "It is gone, and was last seen "+localTime(h.LastSeen)+".")
	}
	switch note := words.Safe(h.Note); {
	case h.Dismissed && note != "":
		sentences = append(sentences, "Dismissed: "+note)
	case h.Dismissed:
		sentences = append(sentences, "Dismissed.")
	case note != "":
		sentences = append(sentences, "Noted earlier: "+note)
	}
	return strings.Join(sentences, " ")
}

// trackedGroups writes a table of a stored result's groups, and their first members.
func (p *page) trackedGroups(a *Answer) {
	if a.Only == OneGroup {
		p.history(a.Communities[0])
		return
	}
	p.line("%s", a.headline())
	if a.Remembered > 0 {
		p.line("It also remembers %s that went; --id shows any of them.", words.Plural(a.Remembered, "group"))
	}
	var shown []Community
	for i, c := range a.Communities {
		if i < groupsShown || c.IsNews {
			shown = append(shown, c)
		}
	}
	if len(shown) == 0 {
		return
	}
	rows := [][]string{{"id", "members", "edges", "score", "first seen", "last run", ""}}
	for _, c := range shown {
		edges := words.Count(c.Edges) + " of " + words.Count(c.Pairs)
		rows = append(rows, []string{
			Tag(c.ID), words.Safe(c.Makeup), edges, score(*c.Score), localTime(c.FirstSeen), string(c.Event), c.Standing(),
		})
	}
	const membersColumn, eventColumn, standingColumn = 1, 5, 6
	p.table(rows, membersColumn, eventColumn, standingColumn)
	for _, c := range shown {
		p.line("%s: %s", Tag(c.ID), names(c.Members, namesShown))
	}
	if hidden := len(a.Communities) - len(shown); hidden > 0 {
		p.line("… and %s more; --format csv lists them all, with every member.", words.Count(hidden))
	}
}

func (p *page) history(c Community) {
	p.line("%s", strings.TrimSpace(fmt.Sprintf("%s: %s. %s", Tag(c.ID), c.figures(), c.Standing())))
	if c.IsNews {
		p.line("The last run's news: %s, %s", c.Event, c.NewsSentence())
	}
	rows := [][]string{{"from", "members", ""}}
	for _, step := range c.Steps {
		rows = append(rows, []string{localTime(step.Time), words.Count(step.Size), string(step.Event)})
	}
	p.table(rows, 0, 2)
	p.line("Members: %s", cmp.Or(names(c.Members, namesShownAlone), "none is left"))
}

// historyColumns follow those of any answer.
var historyColumns = []string{"group_id", "event", "parents", "first_seen", "dismissed", "note", "present"}

func (h *History) cells() []string {
	if h == nil {
		return nil
	}
	return []string{
		strconv.Itoa(h.ID), string(h.Event), strings.Trim(fmt.Sprint(h.Parents), "[]"), h.FirstSeen.Format(time.RFC3339),
		strconv.FormatBool(h.Dismissed), h.Note, strconv.FormatBool(h.Present),
	}
}
