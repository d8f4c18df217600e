package htmlreport

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"densek/cmd/densek/internal/report"
	"densek/internal/words"
)

// newsItem is a line of the list with which the page of a tracked result opens.
type newsItem struct {
	Event, Tag, Sentence string
	Rank                 int // of its section; 0 if it has none, being gone
}

func (p Page) news() (items []newsItem) {
	if p.Answer.Tracking == nil {
		return nil
	}
	for _, c := range p.Answer.NewsItems() {
		items = append(items, newsItem{Event: string(c.Event), Tag: report.Tag(c.ID), Sentence: c.NewsSentence(), Rank: c.Rank})
	}
	return items
}

func (g *group) addHistory(h *report.History) {
	if h == nil {
		return
	}
	if h.IsNews {
		g.Badge = string(h.Event)
	}
	if standing := h.Standing(); standing != "" {
		g.Verdict = append(g.Verdict, standing)
	}
	g.Dismissed = h.Dismissed
	g.Evidence = cmp.Or(g.Evidence, words.Safe(h.Summary))
}

// The plot of a group's sizes, in pixels. The margin has room for a dot and its number.
const (
	plotWidth, plotHeight = 320, 44
	plotMargin            = 16
	// lastRunX leaves room to show the size that the last run found.
	lastRunX = plotWidth - 32
	// numberWidth keeps the numbers of steps that are close in time from running into each other.
	numberWidth = 20
)

// period is the time axis that all plots of a page share, so that an old group looks older than a new one.
type period struct{ first, last time.Time }

func periodOf(communities []report.Community) (p period) {
	for _, c := range communities {
		if c.History == nil || len(c.Steps) == 0 {
			continue
		}
		if p.first.IsZero() || c.Steps[0].Time.Before(p.first) {
			p.first = c.Steps[0].Time
		}
		p.last = slices.MaxFunc([]time.Time{p.last, c.LastSeen, c.Steps[len(c.Steps)-1].Time}, time.Time.Compare)
	}
	return p
}

// sizes is a group's size over time, as steps.
type sizes struct {
	ViewBox, Path string
	Dots          []sizeDot
	// From and To label the ends of the axis, at the height LabelY.
	From, To              string
	Width, Height, LabelY int
	Words                 string // for a reader who cannot see it
}

type sizeDot struct {
	X, Y          int
	Number, Title string
}

func (p Page) sizes(h *report.History) *sizes {
	if h == nil || len(h.Steps) == 0 {
		return nil
	}
	first, last := p.period.first, p.period.last
	largest := 1
	for _, step := range h.Steps {
		largest = max(largest, step.Size)
	}
	s := &sizes{
		ViewBox: fmt.Sprint(-plotMargin, -plotMargin, plotWidth+2*plotMargin, plotHeight+2*plotMargin),
		Width:   plotWidth, Height: plotHeight, LabelY: plotHeight + plotMargin*2/3,
	}
	s.From, s.To = span(first, last)
	var told []string
	for _, step := range h.Steps {
		s.Dots = append(s.Dots, sizeDot{
			X:      int(lastRunX * step.Time.Sub(first).Seconds() / max(last.Sub(first).Seconds(), time.Millisecond.Seconds())),
			Y:      plotHeight - plotHeight*step.Size/largest,
			Number: words.Count(step.Size),
			Title:  fmt.Sprintf("%s: %s, %s", timeWithZone(step.Time), step.Event, words.Plural(step.Size, "member")),
		})
		told = append(told, words.Count(step.Size))
	}
	s.Words = "Members over time: " + strings.Join(told, ", ")
	s.Path = fmt.Sprintf("M%d %dV%d", s.Dots[0].X, plotHeight, s.Dots[0].Y)
	for i, dot := range s.Dots[1:] {
		s.Path += fmt.Sprintf("H%dV%d", dot.X, dot.Y)
		if dot.X-s.Dots[i].X < numberWidth {
			s.Dots[i].Number = ""
		}
	}
	s.Path += fmt.Sprintf("H%dV%d", plotWidth, plotHeight)
	return s
}

// span writes two times as days, unless they are on the same one.
func span(first, last time.Time) (from, to string) {
	layout := time.DateOnly
	if first.Local().Format(layout) == last.Local().Format(layout) {
		layout = "2006-01-02 15:04"
	}
	return first.Local().Format(layout), last.Local().Format(layout)
}
