package report

import (
	"slices"
	"strconv"
	"strings"

	"densek/internal/words"
)

const (
	// membersListed is shared among the communities, so that the text fits a screen.
	membersListed = 20
	// minMembersListed is enough to recognise a community by, however many there are.
	minMembersListed = 5
	// smallGroup is the most members that are always listed in full.
	smallGroup = 12
)

// Text implements [Report].
func (a *Answer) Text() string {
	if a.isOfNews() {
		return a.newsText()
	}
	var p page
	if a.Name != "" {
		p.line("The result %s was stored at %s, and is marked with %s.", words.Safe(a.Name), localTime(a.Time), a.Marks)
		p.line("Its query: %s", words.SafeLines(withoutComments(a.Query)))
	}
	p.graph(a.Verb, a.Graph, a.Seconds, a.Notes)
	switch {
	case a.Tracking != nil:
		p.trackedGroups(a)
	case a.GroupsFound != nil:
		p.groups(a)
	default:
		p.communities(a)
	}
	if a.Written != nil {
		p.written(a.Written, a.Marks)
	}
	if a.BrowserURL != "" {
		p.line("Open in Neo4j Browser: %s", words.Safe(a.BrowserURL))
		p.line("Or run there: %s", words.Safe(a.BrowserQuery))
	}
	return p.String()
}

func (p *page) communities(a *Answer) {
	several := len(a.Communities) > 1
	for _, c := range a.Communities {
		if several {
			p.line("")
		}
		p.community(a, c)
	}
	if several && (a.Written != nil || a.BrowserURL != "") {
		p.line("")
	}
}

func (p *page) community(a *Answer, c Community) {
	verdict := a.CommunityVerdict(c)
	p.line("%s", verdict[0])
	p.members(c.Members, max(membersListed/len(a.Communities), minMembersListed), a.objective())
	p.evidence(c)
	for _, sentence := range verdict[1:] {
		p.line("%s", sentence)
	}
}

// members lists the first members, with whichever of their figures are known.
func (p *page) members(members []Member, limit int, o objective) {
	if len(members) == 0 {
		return
	}
	if len(members) <= max(limit+1, smallGroup) {
		limit = len(members)
	}
	columns := memberColumns(members, o)
	rows := make([][]string, 1+limit)
	for _, column := range columns {
		rows[0] = append(rows[0], column.header)
		for i, m := range members[:limit] {
			rows[i+1] = append(rows[i+1], column.cell(m))
		}
	}
	var toLeft []int
	for i, column := range columns {
		if column.isText {
			toLeft = append(toLeft, i)
		}
	}
	p.table(rows, toLeft...)
	if more := len(members) - limit; more > 0 {
		p.line("  … and %s more; --format csv lists them all.", words.Count(more))
	}
}

type memberColumn struct {
	header string
	cell   func(Member) string
	isText bool
}

// memberColumns leaves out what is not known, and the labels if all members have the same.
func memberColumns(members []Member, o objective) (columns []memberColumn) {
	if !slices.ContainsFunc(members, func(m Member) bool { return m.Degree == nil }) {
		columns = append(columns, memberColumn{header: "edges inside", cell: func(m Member) string { return words.Count(*m.Degree) }})
	}
	if o != edgeCount && members[0].Weight != nil {
		columns = append(columns, memberColumn{header: string(o), cell: func(m Member) string { return Amount(*m.Weight) }})
	}
	if members[0].Part > 0 {
		columns = append(columns, memberColumn{header: "part", cell: func(m Member) string { return words.Count(m.Part) }})
	}
	if labelsDiffer(members) {
		columns = append(columns, memberColumn{header: "label", cell: Member.shortLabels, isText: true})
	}
	return append(columns, memberColumn{header: "member", cell: Member.shortCaption, isText: true})
}

func labelsDiffer(members []Member) bool {
	return slices.ContainsFunc(members, func(m Member) bool { return !slices.Equal(m.Labels, members[0].Labels) })
}

func (m Member) shortLabels() string { return words.Short(strings.Join(m.Labels, ":")) }

// shortCaption cuts the middle out of a long caption, since its end may be what tells it from another.
func (m Member) shortCaption() string {
	const kept = 30 // at each end
	runes := []rune(words.Safe(m.Caption))
	if len(runes) <= 2*kept+1 {
		return string(runes)
	}
	return string(runes[:kept]) + "…" + string(runes[len(runes)-kept:])
}

// withoutComments leaves out the lines of a query that are only a comment, as a preset has many of.
func withoutComments(query string) string {
	isComment := func(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), "//") }
	return strings.TrimSpace(strings.Join(slices.DeleteFunc(strings.Split(query, "\n"), isComment), "\n"))
}

// Rows implements [Report], with a row for each member. A cell is empty where its value is not known.
func (a *Answer) Rows() [][]string {
	rows := [][]string{{"rank", "id", "caption", "degree", "weight", "labels", "expected_edges", "score", "new", "part"}}
	isSearch := a.GroupsFound != nil
	if isSearch {
		rows[0] = append(rows[0], "listed_as")
	}
	communities := a.Communities
	if a.Tracking != nil {
		rows[0] = append(rows[0], historyColumns...)
		communities = slices.Concat(communities, a.GoneNews)
	}
	for _, c := range communities {
		for _, m := range c.Members {
			part := ""
			if m.Part > 0 {
				part = strconv.Itoa(m.Part)
			}
			row := []string{
				strconv.Itoa(c.Rank), m.ID, m.Caption, ifKnown(m.Degree, strconv.Itoa), ifKnown(m.Weight, exact),
				strings.Join(m.Labels, ":"), ifKnown(c.ExpectedEdges, exact), ifKnown(c.Score, exact),
				ifKnown(c.New, strconv.FormatBool), part,
			}
			if isSearch {
				row = append(row, c.ListedAs)
			}
			rows = append(rows, append(row, c.cells()...))
		}
	}
	return rows
}

func ifKnown[T any](value *T, write func(T) string) string {
	if value == nil {
		return ""
	}
	return write(*value)
}
