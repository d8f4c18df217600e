package htmlreport

import (
	"fmt"
	"slices"

	"densek/cmd/densek/internal/report"
	"densek/internal/words"
)

const (
	// membersListed is shared among the groups. It keeps the lists under a megabyte, which a mail can carry.
	membersListed = 5000
	// maxMembersListed is the size of the largest group that a search gives by default.
	maxMembersListed = 1000
	// membersBeside is about as many rows as a picture is tall. Every group lists so many, and folds the others away.
	membersBeside = 20
	// minFolded is the fewest rows that are worth a click.
	minFolded = 6
	// changesListed is how many of those who joined a group, or left it, are named. More would bury the pictures.
	changesListed = 25
	// namesInOverview fit a line.
	namesInOverview = 3
)

// group is one section of the page, and one row of its overview.
type group struct {
	Rank       int
	Makeup     string
	Edges      string
	FirstNames string
	Name       string // its rank, or its id if it is tracked
	Badge      string // "new", or what else makes it news
	Sizes      *sizes
	Dismissed  bool
	Change     string // such as "2 joined, 1 left"
	Heading    string
	Verdict    []string
	Evidence   string
	Figures    []fact
	Joined     string
	Left       string
	Link       string
	Picture    picture
	Members    memberTable
	Folded     memberTable
	Unlisted   string // how many members are in neither table
}

type memberTable struct {
	Labelled, Weighted bool
	Rows               []memberRow
}

type memberRow struct {
	Caption, Labels, Degree, Weight string
	Joined                          bool
}

// group describes the community with the given index, and lists at most limit of its members.
func (p Page) group(index, limit int, hasJoined map[string]bool, left []report.Member) group {
	c := p.Answer.Communities[index]
	g := group{
		Rank:       c.Rank,
		Makeup:     words.Safe(c.Makeup),
		Edges:      words.Count(c.Edges) + " of " + words.Count(c.Pairs),
		FirstNames: names(c.Members[:min(len(c.Members), namesInOverview)], namesInOverview),
		Name:       c.Name(),
		Sizes:      p.sizes(c.History),
		Evidence:   c.EvidenceSentence(),
		Figures:    p.figures(c),
		Left:       names(left, changesListed),
		Link:       webLink(c.BrowserURL),
	}
	if g.Makeup == "" {
		g.Makeup = words.Plural(len(c.Members), "node")
	}
	p.addVerdict(&g, c)
	isNew := p.replacesAResult() && c.New != nil && *c.New
	if isNew {
		g.Badge = "new"
	}
	g.addHistory(c.History)
	joined := slices.DeleteFunc(slices.Clone(c.Members), func(m report.Member) bool { return !hasJoined[m.ID] })
	if isNew && len(joined) == len(c.Members) {
		// Marking every member of a new group would add nothing.
		joined = nil
		hasJoined = nil
	}
	g.Joined = names(joined, changesListed)
	if len(joined)+len(left) > 0 {
		g.Change = words.Count(len(joined)) + " joined, " + words.Count(len(left)) + " left"
	}
	p.listMembers(&g, c.Members, limit, hasJoined)
	g.Picture = p.picture(c, newSubgraph(p.Graph, p.Vertices[index], c, hasJoined))
	return g
}

// addVerdict leaves out a first line that is the heading, or that stands just above as the page's verdict.
func (p Page) addVerdict(g *group, c report.Community) {
	lines := safeLines(p.Answer.CommunityVerdict(c))
	g.Heading = fmt.Sprintf("Community %d: %s", c.Rank, g.Makeup)
	switch {
	case p.Answer.GroupsFound != nil:
		g.Heading = lines[0]
		g.Verdict = lines[1:]
	case len(p.Answer.Communities) == 1:
		g.Verdict = lines[1:]
	default:
		g.Verdict = lines
	}
}

func (p Page) figures(c report.Community) []fact {
	figures := []fact{{"Density", report.Percent(c.Density)}}
	if p.Answer.Discounted {
		figures = append(figures, fact{"Discounted weight", report.Amount(c.Weight)})
	} else if p.Answer.Graph.Weighted {
		figures = append(figures, fact{"Weight", report.Amount(c.Weight)})
	}
	if c.Score != nil {
		figures = append(figures, fact{"Score", c.ShownScore()})
	}
	if c.Proof != nil {
		figures = append(figures, fact{"Gap", report.Percent(c.Gap)})
	}
	if c.Outside != nil {
		figures = append(figures, fact{"Edges to the rest", words.Count(*c.Outside)})
	}
	if c.Components > 1 {
		figures = append(figures, fact{"Separate parts", words.Count(c.Components)})
	}
	if c.History != nil {
		figures = append(figures, fact{"First seen", timeWithZone(c.FirstSeen)})
	} else if c.PreviousRank > 0 {
		figures = append(figures, fact{"Previous rank", words.Count(c.PreviousRank)})
	}
	return figures
}

// memberLimit is how many members each group may list. The longest lists are cut first.
func memberLimit(communities []report.Community) int {
	limit := maxMembersListed
	for ; limit > membersBeside; limit-- {
		rows := 0
		for _, c := range communities {
			rows += min(len(c.Members), limit)
		}
		if rows <= membersListed {
			break
		}
	}
	return limit
}

func (p Page) listMembers(g *group, members []report.Member, limit int, hasJoined map[string]bool) {
	listed := members[:min(len(members), limit)]
	beside := len(listed)
	if beside >= membersBeside+minFolded {
		beside = membersBeside
	}
	g.Members = p.memberTable(listed[:beside], hasJoined)
	g.Folded = p.memberTable(listed[beside:], hasJoined)
	if more := len(members) - len(listed); more > 0 {
		g.Unlisted = words.Count(more)
	}
}

func (p Page) memberTable(members []report.Member, hasJoined map[string]bool) memberTable {
	var table memberTable
	for _, member := range members {
		row := memberRow{Caption: words.Short(member.Caption), Labels: labelList(member.Labels), Joined: hasJoined[member.ID]}
		table.Labelled = table.Labelled || row.Labels != ""
		if member.Degree != nil {
			row.Degree = words.Count(*member.Degree)
		}
		if (p.Answer.Graph.Weighted || p.Answer.Discounted) && member.Weight != nil {
			table.Weighted = true
			row.Weight = report.Amount(*member.Weight)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}
