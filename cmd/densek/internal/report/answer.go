package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// screenful is how many members the text lists, over all communities.
const screenful = 20

type page struct{ strings.Builder }

func (p *page) line(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

func (p *page) graph(verb string, g Graph, seconds *Seconds, notes []string) {
	edges := "edge"
	if g.Weighted {
		edges = "weighted edge"
	}
	size := Plural(g.Nodes, "node") + " and " + Plural(g.Edges, edges)
	if seconds != nil {
		size += fmt.Sprintf(" in %.1f s", seconds.Read)
	}
	p.line("%s %s.", verb, size)
	for _, note := range notes {
		p.line("%s", SafeLines(note))
	}
}

// Text implements [Report].
func (a *Answer) Text() string {
	var p page
	if a.Name != "" {
		p.line("%s, stored %s, marks %s.", Safe(a.Name), moment(a.Time), a.Marks)
		p.line("Its query: %s", SafeLines(strings.TrimSpace(a.Query)))
	}
	p.graph(a.Verb, a.Graph, a.Seconds, a.Notes)
	for _, c := range a.Communities {
		if len(a.Communities) > 1 {
			p.line("")
		}
		p.line("%s", a.verdict(c))
		p.members(c.Members, max(screenful/len(a.Communities), 5), a.Graph.Weighted)
		if line := a.contrast(c); line != "" {
			p.line("%s", line)
		}
		if c.Components > 1 {
			p.line("They are not connected: they form %d separate parts, so k may be too large. `densek profile` helps to choose it.", c.Components)
		}
	}
	if len(a.Communities) > 1 && (a.Written != nil || a.BrowserURL != "") {
		p.line("")
	}
	if a.Written != nil {
		p.written(a.Written, a.Marks)
	}
	if a.BrowserURL != "" {
		p.line("Open in Neo4j Browser: %s", Safe(a.BrowserURL))
		p.line("Or run there: %s", Safe(a.BrowserQuery))
	}
	return p.String()
}

var boundWords = map[string]string{
	"lp": "the linear program", "degrees": "the nodes' degrees", "colouring": "a colouring",
	"exact-search": "exact search", "semidefinite": "the semidefinite bound", "branch-and-bound": "branch and bound",
}

func (a *Answer) verdict(c Community) string {
	nodes := Plural(a.K, "node")
	found := fmt.Sprintf("%s of %s possible edges", Count(c.Edges), Count(a.K*(a.K-1)/2))
	if a.Graph.Weighted {
		found = "weight " + Amount(c.Weight) + ", on " + found
	}
	title, others := "Densest "+nodes, nodes
	if c.Rank > 1 {
		title, others = fmt.Sprintf("Community %d, %s", c.Rank, nodes), Count(a.K)+" of the other nodes"
	}
	by := cmp.Or(boundWords[c.Bound], Safe(c.Bound))
	switch {
	case c.Optimal && !a.Graph.Weighted && c.Edges == a.K*(a.K-1)/2:
		return fmt.Sprintf("%s: %s. Every pair is joined, so this is proven optimal.", title, found)
	case c.Optimal:
		return fmt.Sprintf("%s: %s. Proven optimal, by %s: no %s have more.", title, found, by, others)
	}
	return fmt.Sprintf("%s: %s. No %s have more than %s (gap %s), by %s.", title, found, others, Amount(c.UpperBound), Percent(c.Gap), by)
}

func (p *page) members(members []Member, limit int, weighted bool) {
	shown := members[:min(len(members), limit)]
	if len(shown) > 0 && shown[0].Degree != nil {
		weights := ""
		if weighted && shown[0].Weight != nil {
			weights = fmt.Sprintf("  %12s", "weight")
		}
		p.line("  %s%s  member", "edges inside", weights)
	}
	for _, m := range shown {
		figures := ""
		if m.Degree != nil {
			figures = fmt.Sprintf("  %12s", Count(*m.Degree))
		}
		if weighted && m.Weight != nil {
			figures += fmt.Sprintf("  %12s", Amount(*m.Weight))
		}
		p.line("%s  %s", figures, Short(m.Caption))
	}
	if more := len(members) - len(shown); more > 0 {
		p.line("  … and %s more; --format csv lists them all.", Count(more))
	}
}

func (a *Answer) contrast(c Community) string {
	n := float64(a.Graph.Nodes)
	if c.Edges == 0 || a.K == a.Graph.Nodes || a.Graph.Edges == 0 {
		return ""
	}
	line := fmt.Sprintf("They are %s times as dense as the whole graph", roughly(c.Density*n*(n-1)/2/float64(a.Graph.Edges)))
	if c.Outside != nil {
		line += fmt.Sprintf(", and have %s to the rest of it", Plural(*c.Outside, "edge"))
	}
	return line + "."
}

func (m *Marks) String() string {
	var parts []string
	for _, mark := range [][2]string{{":", m.Label}, {"the node property ", m.NodeProperty}, {"the relationship property ", m.RelProperty}} {
		if mark[1] != "" {
			parts = append(parts, mark[0]+Safe(mark[1]))
		}
	}
	return strings.Join(parts, " and ")
}

func (p *page) written(w *Written, marks *Marks) {
	verb := "Marked"
	if w.DryRun {
		verb = "Dry run, nothing written. Would mark"
	}
	what := Plural(w.Nodes, "node")
	if marks.RelProperty != "" {
		what += ", " + Plural(w.Relationships, "relationship")
	}
	if w.Since.IsZero() {
		p.line("%s %s (%s, a new result).", verb, marks, what)
		return
	}
	p.line("%s %s (%s; %s joined, %s left since %s).", verb, marks, what, Count(w.Joined), Count(w.Left), moment(w.Since))
	p.names("Joined", w.JoinedMembers)
	p.names("Left", w.LeftMembers)
}

func (p *page) names(title string, members []Member) {
	var names []string
	for _, m := range members[:min(len(members), screenful/2)] {
		names = append(names, Short(m.Caption))
	}
	if more := len(members) - len(names); more > 0 {
		names = append(names, "and "+Count(more)+" more")
	}
	if len(names) > 0 {
		p.line("  %s: %s", title, strings.Join(names, ", "))
	}
}

// Rows implements [Report], with a row for each member.
func (a *Answer) Rows() [][]string {
	rows := [][]string{{"rank", "id", "caption", "degree", "weight"}}
	for _, c := range a.Communities {
		for _, m := range c.Members {
			row := []string{strconv.Itoa(c.Rank), m.ID, m.Caption, "", ""}
			if m.Degree != nil {
				row[3] = strconv.Itoa(*m.Degree)
			}
			if m.Weight != nil {
				row[4] = exact(*m.Weight)
			}
			rows = append(rows, row)
		}
	}
	return rows
}
