package report

import (
	"cmp"
	"fmt"
	"slices"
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
	}
	for _, step := range g.Steps {
		h.Steps = append(h.Steps, Step{Time: step.Time.UTC(), Size: step.Size, Event: step.Event})
	}
	return h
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

// newsOrder has what a reader has never seen first.
var newsOrder = []history.Event{history.New, history.Grew, history.Merged}

// NewsItems returns the groups that are news.
func (a *Answer) NewsItems() []Community {
	items := slices.DeleteFunc(slices.Concat(a.Communities, a.GoneNews), func(c Community) bool { return !c.IsNews })
	slices.SortStableFunc(items, func(a, b Community) int {
		return cmp.Compare(slices.Index(newsOrder, a.Event), slices.Index(newsOrder, b.Event))
	})
	return items
}

func (a *Answer) isOfNews() bool {
	return a.Tracking != nil && (a.Only == AnyNews || a.Only == NewsOrNone)
}

// TellsNews reports whether the text is news, which must not be silenced.
func (a *Answer) TellsNews() bool { return a.isOfNews() && a.News > 0 }

// headline says what the last run brought.
func (a *Answer) headline() string {
	name := words.Safe(a.Result)
	switch {
	case a.Since.IsZero() && a.Only == AnyNews && a.Written == nil:
		return name + ": nothing is tracked yet."
	case a.Since.IsZero() && a.Only == AnyNews:
		return fmt.Sprintf("%s: a baseline of %s, with %s. Later runs report only what changes.",
			name, words.Plural(len(a.Communities), "group"), words.Plural(a.Written.Nodes, "node"))
	case a.Since.IsZero():
		return name + ": no news, since the last run was the baseline."
	case a.News == 0:
		return fmt.Sprintf("%s: no news since %s.", name, localTime(a.Since))
	}
	return fmt.Sprintf("%s: %s since %s.", name, words.Plural(a.News, "change"), localTime(a.Since))
}

// NewsSentence says what happened to a group that is news, and what ties it together.
func (c Community) NewsSentence() string {
	makeup := words.Safe(c.Makeup)
	var sentence string
	switch {
	case c.Event == history.Merged:
		sentence = fmt.Sprintf("took in %s; now %s.", tags(c.Parents), makeup)
	case c.Event == history.Grew:
		sentence = fmt.Sprintf("from %s to %s.", words.Count(c.GrewFrom), makeup)
	case len(c.Parents) > 0:
		sentence = fmt.Sprintf("%s, split off from %s.", c.figures(), tags(c.Parents))
	default:
		sentence = c.figures() + "."
	}
	parts := []string{sentence, cmp.Or(c.EvidenceSentence(), words.Safe(c.Summary)), c.Standing()}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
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

// namesInNews are enough to act on without opening anything, and fit a few lines of a mail.
const namesInNews = 20

// newsText reads as a mail: a line for each change, and then their members and links, which are long.
func (a *Answer) newsText() string {
	items := a.NewsItems()
	isBaseline := a.Since.IsZero() && a.Written != nil
	if a.Only == AnyNews && len(items) == 0 && !isBaseline {
		return ""
	}
	var p page
	if a.Written != nil && a.Written.DryRun {
		p.line("%s Dry run, nothing written.", a.headline())
	} else {
		p.line("%s", a.headline())
	}
	if len(items) == 0 {
		return p.String()
	}
	var rows [][]string
	for _, c := range items {
		rows = append(rows, []string{string(c.Event), Tag(c.ID), c.NewsSentence()})
	}
	p.table(rows, 0, 1, 2)
	for _, c := range items {
		p.line("")
		p.line("%s: %s", Tag(c.ID), cmp.Or(names(c.Members, namesInNews), "none of its members is left"))
		if c.BrowserURL != "" {
			p.line("  Open it in Neo4j Browser: %s", words.Safe(c.BrowserURL))
		}
	}
	p.line("")
	for _, note := range a.Notes {
		p.line("%s", words.SafeLines(note))
	}
	name := words.ShellQuoted(a.Result)
	p.line("`densek show %[1]s --id %[2]d` gives a group's history, and `densek dismiss %[1]s %[2]d` says that it is known.", name, items[0].ID)
	return p.String()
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

// Dismissed is the report of dismiss.
type Dismissed struct {
	Name   string     `json:"name"`
	Groups []*History `json:"groups"`
}

// Text implements [Report].
func (d Dismissed) Text() string {
	var p page
	for _, h := range d.Groups {
		subject := words.Safe(d.Name) + " " + Tag(h.ID)
		switch {
		case !h.Dismissed:
			p.line("%s is no longer dismissed.", subject)
		case h.MergedInto > 0:
			p.line("%s is dismissed, but it has merged into %s, which this does not change.", subject, Tag(h.MergedInto))
		default:
			p.line("%s is dismissed. It is news again only if it doubles, or merges with a group that is not dismissed.", subject)
		}
	}
	return p.String()
}

// Rows implements [Report].
func (d Dismissed) Rows() [][]string {
	rows := [][]string{append([]string{"name"}, historyColumns...)}
	for _, h := range d.Groups {
		rows = append(rows, append([]string{d.Name}, h.cells()...))
	}
	return rows
}
