// Package htmlreport writes an answer as one HTML page, which needs no network and no script. The verdicts are those
// of package report, so that the page and the text say the same.
package htmlreport

import (
	"bytes"
	"cmp"
	_ "embed"
	"html/template"
	"slices"
	"strings"
	"time"

	"densek/cmd/densek/internal/report"
	"densek/graph"
	"densek/internal/words"
)

// Page is an answer, with what a page needs besides.
type Page struct {
	Answer *report.Answer
	// Graph has the edges to draw. For a stored result, they are the relationships among its members now.
	Graph *graph.Graph
	// Vertices has, for each of the answer's communities, its members' vertices in Graph, in their order.
	Vertices [][]int
	Warnings []string
	Time     time.Time

	// These are set while the page is made.
	palettes *palettes
	period   period
}

var (
	//go:embed page.html
	pageSource string
	//go:embed pictures.html
	picturesSource string
	//go:embed survey.html
	surveySource string
	//go:embed page.css
	stylesheet template.CSS
)

// HTML returns the page.
func (p Page) HTML() ([]byte, error) { return execute("page", p.document()) }

// execute fills a template in. All text goes through html/template, and users' text through package words before that.
func execute(name string, document any) ([]byte, error) {
	layout, err := template.New("page").Parse(pageSource + picturesSource + surveySource)
	if err != nil {
		return nil, err
	}
	var page bytes.Buffer
	if err := layout.ExecuteTemplate(&page, name, document); err != nil {
		return nil, err
	}
	return page.Bytes(), nil
}

// document is what page.html shows.
type document struct {
	Style   template.CSS
	Title   string
	Verdict string
	News    []newsItem
	Tracked bool
	DryRun  bool
	Facts   []fact
	Notes   []string
	Query   string
	Link    string
	// Left names those who left a group that is no longer listed.
	Left   string
	Groups []group // those with a badge first
}

type fact struct{ Name, Value string }

func (p Page) document() document {
	a := p.Answer
	p.palettes = newPalettes()
	p.period = periodOf(a.Communities)
	leftByGroup, otherLeft := p.leavers()
	d := document{
		Style:   stylesheet,
		Title:   p.title(),
		Verdict: words.SafeLines(a.Verdict()),
		News:    p.news(),
		Tracked: a.Tracking != nil,
		DryRun:  a.Written != nil && a.Written.DryRun,
		Facts:   p.facts(),
		Notes:   safeLines(slices.Concat(p.Warnings, a.Notes)),
		Query:   words.SafeLines(strings.TrimSpace(a.Query)),
		Link:    webLink(a.BrowserURL),
		Left:    names(otherLeft, changesListed),
	}
	joined := p.joined()
	limit := memberLimit(a.Communities)
	var fresh, known []group
	for i := range a.Communities {
		g := p.group(i, limit, joined, leftByGroup[i])
		if g.Badge != "" {
			fresh = append(fresh, g)
		} else {
			known = append(known, g)
		}
	}
	d.Groups = slices.Concat(fresh, known)
	return d
}

func (p Page) title() string {
	a := p.Answer
	subject := "tight groups"
	if a.GroupsFound == nil {
		subject = "the densest " + words.Plural(a.K, "node")
	}
	name := a.Name
	if a.Written != nil {
		name = a.Written.Name
	}
	if a.Tracking != nil {
		name = a.Result
		subject = "tracked groups"
	}
	return cmp.Or(words.Short(name), "densek") + ": " + subject
}

func (p Page) facts() []fact {
	a := p.Answer
	edge := "edge"
	if a.Graph.Weighted {
		edge = "weighted edge"
	}
	facts := []fact{
		{"Page made", timeWithZone(p.Time)},
		{"Graph", words.Plural(a.Graph.Nodes, "node") + ", " + words.Plural(a.Graph.Edges, edge)},
	}
	if p.isStored() {
		facts = append(facts, fact{"Stored", timeWithZone(a.Time)}, fact{"Marked with", a.Marks.String()})
	}
	if a.Written != nil {
		facts = append(facts, p.writeFacts()...)
	}
	return facts
}

func (p Page) writeFacts() []fact {
	w := p.Answer.Written
	marked := fact{"Marked", words.Plural(w.Nodes, "node")}
	if w.DryRun {
		marked.Name = "Would mark"
	}
	if p.Answer.Marks.RelProperty != "" {
		marked.Value += ", " + words.Plural(w.Relationships, "relationship")
	}
	marked.Value += " with " + p.Answer.Marks.String()
	if !p.replacesAResult() {
		marked.Value += ", a new result"
		return []fact{marked}
	}
	return []fact{marked, {"Since " + timeWithZone(w.Since), words.Count(w.Joined) + " joined, " + words.Count(w.Left) + " left"}}
}

func (p Page) isStored() bool { return p.Answer.Name != "" }

// replacesAResult is false on the first run, where every group would be new, and every member would have joined.
func (p Page) replacesAResult() bool {
	return p.Answer.Written != nil && !p.Answer.Written.Since.IsZero()
}

// joined returns the ids of those who were in no group of the replaced result.
func (p Page) joined() map[string]bool {
	ids := map[string]bool{}
	if p.replacesAResult() {
		for _, member := range p.Answer.Written.JoinedMembers {
			ids[member.ID] = true
		}
	}
	return ids
}

// leavers puts each node that left under the index of the first community that continues its old one.
func (p Page) leavers() (byGroup map[int][]report.Member, others []report.Member) {
	if !p.replacesAResult() {
		return nil, nil
	}
	successors := map[int]int{}
	for i, c := range slices.Backward(p.Answer.Communities) {
		if c.PreviousRank > 0 {
			successors[c.PreviousRank] = i
		}
	}
	byGroup = map[int][]report.Member{}
	for _, member := range p.Answer.Written.LeftMembers {
		if i, continues := successors[member.PreviousRank]; continues {
			byGroup[i] = append(byGroup[i], member)
		} else {
			others = append(others, member)
		}
	}
	return byGroup, others
}
