package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"densek/history"
	"densek/internal/words"
)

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
	case c.Event == history.Grew && c.hasShrunk():
		sentence = fmt.Sprintf("from %s to %s; now %s.", words.Count(c.GrewFrom), words.Count(c.knownSize), makeup)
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
