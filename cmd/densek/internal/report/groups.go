package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"densek/internal/words"
)

const (
	// groupsShown fit a screen. New groups are shown beyond them.
	groupsShown = 20
	// namesShown fit a line or two, and are enough to recognise a group by.
	namesShown = 8
	// namesShownAlone is for a group that has the screen to itself.
	namesShownAlone = 60
)

// groups writes what find found: the verdict, the new groups, a table, and the other groups.
func (p *page) groups(a *Answer) {
	p.line("%s", a.groupsVerdict())
	var shown, fresh, known []Community
	for i, c := range a.Communities {
		switch {
		case a.isNew(c):
			fresh = append(fresh, c)
		case i < groupsShown || len(a.Communities) == groupsShown+1:
			known = append(known, c)
		default:
			continue
		}
		shown = append(shown, c)
	}
	if len(shown) == 0 {
		return
	}
	limit := namesShown
	if len(shown) == 1 {
		limit = namesShownAlone
	}
	for _, c := range fresh {
		p.line("New: group %d, %s: %s", c.Rank, words.Safe(c.Makeup), names(c.Members, limit))
		p.evidence(c)
		if c.BrowserURL != "" {
			p.line("  Open it in Neo4j Browser: %s", words.Safe(c.BrowserURL))
		}
	}
	p.groupTable(a, shown)
	for _, c := range known {
		p.line("Group %d: %s", c.Rank, names(c.Members, limit))
		p.evidence(c)
	}
	hidesMembers := slices.ContainsFunc(shown, func(c Community) bool { return len(c.Members) > limit+1 })
	if hidden := len(a.Communities) - len(shown); hidden > 0 {
		p.line("… and %s more; --format csv lists them all, with every member.", words.Count(hidden))
	} else if hidesMembers {
		p.line("--format csv lists every member.")
	}
}

// isNew is false on the first run, where every group would be.
func (a *Answer) isNew(c Community) bool {
	return c.New != nil && *c.New && a.Written != nil && !a.Written.Since.IsZero()
}

func (a *Answer) groupsVerdict() string {
	if len(a.Around) > 0 && len(a.Communities) > 0 {
		return a.aroundVerdict(a.Communities[0])
	}
	found := *a.GroupsFound
	verdict := a.countFound()
	if found == 0 {
		return verdict
	}
	var details []string
	switch listed := len(a.Communities); {
	case listed == found || listed == 0:
	case listed == 1:
		details = append(details, fmt.Sprintf("This is number %d", a.Communities[0].Rank))
	case a.Communities[listed-1].Rank == listed:
		details = append(details, "These are the first "+words.Count(listed))
	default:
		details = append(details, "These are "+words.Count(listed)+" of them")
	}
	if a.Written != nil && !a.Written.Since.IsZero() {
		details = append(details, a.countNew(len(details) == 0)+" new since "+localTime(a.Written.Since))
	}
	if len(details) == 0 {
		return verdict
	}
	return verdict + " " + strings.Join(details, "; ") + "."
}

func (a *Answer) countNew(opensSentence bool) string {
	count := 0
	for _, c := range a.Communities {
		if a.isNew(c) {
			count++
		}
	}
	switch {
	case count == 0 && opensSentence:
		return "None is"
	case count == 0:
		return "none is"
	case count == 1:
		return "1 is"
	}
	return words.Count(count) + " are"
}

func (p *page) groupTable(a *Answer, groups []Community) {
	rows := [][]string{{"rank", "members", "edges", "", "score", "", "", ""}}
	const membersColumn, expectedColumn, weightColumn, listingColumn, newColumn = 1, 3, 5, 6, 7
	hasOthers := slices.ContainsFunc(groups, func(c Community) bool { return !c.isGroup() })
	for _, c := range groups {
		edges := words.Count(c.Edges) + " of " + words.Count(c.Pairs)
		row := []string{words.Count(c.Rank), words.Safe(c.Makeup), edges, "", c.ShownScore(), "", "", ""}
		if !c.ScoredOnShared {
			rows[0][expectedColumn] = "expected"
			row[expectedColumn] = expected(*c.ExpectedEdges)
		}
		if a.Graph.Weighted {
			rows[0][weightColumn] = "weight"
			row[weightColumn] = Amount(c.Weight)
		}
		if hasOthers {
			rows[0][listingColumn] = "listed as"
			row[listingColumn] = c.ListedAs
		}
		if a.isNew(c) {
			row[newColumn] = "new"
		}
		rows = append(rows, row)
	}
	p.table(rows, membersColumn, listingColumn)
}

// score rounds down, so that --min-score with the figure shown keeps the group.
func score(value float64) string {
	const wholeFrom = 100
	if math.Abs(value) >= wholeFrom {
		return words.Count(int(math.Floor(value)))
	}
	return fmt.Sprintf("%.1f", math.Floor(10*value)/10)
}

// ShownScore is the score as every report writes it.
func (c Community) ShownScore() string { return score(*c.Score) }

// table aligns its columns to the right, but for those named.
func (p *page) table(rows [][]string, leftColumns ...int) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, i := range leftColumns {
		widths[i] = -widths[i]
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			if widths[i] != 0 {
				fmt.Fprintf(&line, "  %*s", widths[i], cell)
			}
		}
		p.line("%s", strings.TrimRight(line.String(), " "))
	}
}

// expected writes a number of edges, where anything tiny means the same.
func expected(edges float64) string {
	const smallest = 0.1
	if edges < smallest {
		return "< 0.1"
	}
	return roughly(edges)
}

// names lists the first members' captions, with their labels if those differ. It never hides just one, whose name would
// take no more room than saying so.
func names(members []Member, limit int) string {
	if len(members) <= limit+1 {
		limit = len(members)
	}
	var captions []string
	mixed := labelsDiffer(members)
	for _, m := range members[:limit] {
		caption := m.shortCaption()
		if mixed && len(m.Labels) > 0 {
			caption += " [" + m.shortLabels() + "]"
		}
		captions = append(captions, caption)
	}
	if more := len(members) - limit; more > 0 {
		captions = append(captions, "and "+words.Count(more)+" more")
	}
	return strings.Join(captions, ", ")
}
