package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"densek/internal/words"
)

// Survey is the report of survey.
type Survey struct {
	Shape     Shape         `json:"shape"`
	Questions []Question    `json:"questions"`
	Notes     []string      `json:"notes,omitempty"`
	Seconds   SurveySeconds `json:"seconds"`
}

// SurveySeconds is the time that a survey took.
type SurveySeconds struct {
	Total float64 `json:"total"`
}

// Shape is how a database is built. Its labels and links come the largest first.
type Shape struct {
	Nodes         int     `json:"nodes"`
	Relationships int     `json:"relationships"`
	Labels        []Label `json:"labels"`
	Links         []Link  `json:"links"`
}

// Label is a kind of node. "" stands for no label.
type Label struct {
	Label  string `json:"label"`
	Nodes  int    `json:"nodes"`
	Events bool   `json:"events"`
}

// Link is the relationships of one type from one label to another.
type Link struct {
	From          string `json:"from"`
	Type          string `json:"type"`
	To            string `json:"to"`
	Relationships int    `json:"relationships"`
	Exact         bool   `json:"exact"`
}

// Question is one that a survey asked, or skipped.
type Question struct {
	Kind        string   `json:"kind"`
	Title       string   `json:"title"`
	Args        []string `json:"args"`
	*Findings            // nil if it was skipped
	Skipped     string   `json:"skipped,omitempty"`
	AlsoFoundBy []string `json:"also_found_by,omitempty"`

	// Command has the connection's flags too, and can be pasted into a shell.
	Command string `json:"-"`
	// Answer is nil unless there are groups. Repeats says of each whether an earlier question shows it.
	Answer  *Answer `json:"-"`
	Repeats []bool  `json:"-"`
	// Minor questions come after the others that have groups, and get just two lines.
	Minor bool `json:"-"`
}

// Findings answer a question.
type Findings struct {
	Graph       Graph       `json:"graph"`
	GroupsFound int         `json:"groups_found"`
	Communities []Community `json:"communities"`
	Notes       []string    `json:"notes,omitempty"`
}

const (
	// screenLines is what a terminal shows without scrolling, on a laptop.
	screenLines = 45
	// linesOfQuestion are a blank, its title, its best group, the evidence for that, and its command.
	linesOfQuestion      = 5
	linesOfMinorQuestion = 2
	// leastQuestionsShown has room for each kind, however many notes there are.
	leastQuestionsShown = 4
	// shapeWidth is the length of a line on labels or on links, before it says how many more there are.
	shapeWidth = 100
	// namesInSurvey keeps a group to a line.
	namesInSurvey = 5
)

// Text implements [Report].
func (s *Survey) Text() string {
	var head, tail, p page
	head.shape(s.Shape)
	for _, note := range s.Notes {
		head.line("%s", words.SafeLines(note))
	}
	head.line("%s", s.Verdict())
	tail.skipped(s.Skipped())

	const closingLines = 3
	found := s.Found()
	groups := groupsThatFit(found, screenLines-strings.Count(head.String()+tail.String(), "\n")-closingLines)
	p.WriteString(head.String())
	for i, count := range groups {
		if count > 0 || groups[i-1] > 0 {
			p.line("")
		}
		p.question(i+1, found[i], count)
	}
	if hidden := len(found) - len(groups); hidden > 0 {
		p.line("\nThe weaker answers to %s are in --html and --format json.", words.Plural(hidden, "more question"))
	}
	return p.String() + tail.String()
}

// groupsThatFit says how many groups to show of each question that has room. Every question's best group comes before
// any one's second.
func groupsThatFit(found []Question, lines int) (groups []int) {
	for i, q := range found {
		count, needed := 1, linesOfQuestion
		if q.Minor && !found[0].Minor {
			count, needed = 0, linesOfMinorQuestion
		}
		if needed > lines && i >= leastQuestionsShown {
			break
		}
		lines -= needed
		groups = append(groups, count)
	}
	for i, count := range groups {
		if count > 0 {
			others := min(len(found[i].NewGroups())-1, max(lines, 0))
			groups[i] += others
			lines -= others
		}
	}
	return groups
}

// Found returns the questions that have groups.
func (s *Survey) Found() []Question {
	return slices.DeleteFunc(slices.Clone(s.Questions), func(q Question) bool { return q.Answer == nil })
}

// Skipped returns the questions that have no answer.
func (s *Survey) Skipped() []Question {
	return slices.DeleteFunc(slices.Clone(s.Questions), func(q Question) bool { return q.Skipped == "" })
}

// NewGroups returns those that no earlier question shows.
func (q Question) NewGroups() (groups []Community) {
	for i, group := range q.Communities {
		if !q.Repeats[i] {
			groups = append(groups, group)
		}
	}
	return groups
}

// Verdict says what came of the questions.
func (s *Survey) Verdict() string {
	switch {
	case s.Shape.Nodes == 0:
		return "There is nothing to ask. If this is the wrong database, name the right one with --database."
	case len(s.Questions) == 0:
		return "No question fits. A group needs relationships that are more than a tree or a hierarchy, or a text property that is nearly unique."
	}
	repeated := 0
	for _, q := range s.Questions {
		repeated += len(q.AlsoFoundBy)
	}
	asked := len(s.Questions) + repeated - len(s.Skipped())
	verdict := fmt.Sprintf("Answered %s in %.1f s", words.Plural(asked, "question"), s.Seconds.Total)
	switch found := len(s.Found()); {
	case asked == 0:
		return verdict + "."
	case found == 0:
		return verdict + ", and found no group."
	case asked == 1:
		return verdict + "."
	case repeated > 0:
		return fmt.Sprintf("%s; %d of them found groups, and %d more found the same ones.", verdict, found, repeated)
	default:
		return fmt.Sprintf("%s; %d of them found groups.", verdict, found)
	}
}

// Size says how large the database is.
func (s Shape) Size() string {
	if s.Nodes == 0 {
		return "The database is empty."
	}
	return fmt.Sprintf("The database has %s and %s.", words.Plural(s.Nodes, "node"), words.Plural(s.Relationships, "relationship"))
}

func (p *page) shape(s Shape) {
	p.line("%s", s.Size())
	var kinds, events, links []string
	for _, label := range s.Labels {
		counted := words.Count(label.Nodes) + " " + words.Names(label.Label)
		if label.Events {
			events = append(events, counted)
		} else {
			kinds = append(kinds, counted)
		}
	}
	for _, link := range s.Links {
		links = append(links, link.Pattern())
	}
	p.asManyAsFit("nodes ", kinds)
	p.asManyAsFit("events", events)
	p.asManyAsFit("links ", links)
}

// Pattern writes a link as Cypher would.
func (l Link) Pattern() string {
	node := func(label string) string {
		if label == "" {
			return "()"
		}
		return "(" + words.Names(label) + ")"
	}
	return fmt.Sprintf("%s-[%s]->%s", node(l.From), words.Names(l.Type), node(l.To))
}

func (p *page) asManyAsFit(heading string, items []string) {
	if len(items) == 0 {
		return
	}
	line := items[0]
	for i, item := range items[1:] {
		if len(line)+len(item) > shapeWidth {
			line += " and " + words.Count(len(items)-1-i) + " more"
			break
		}
		line += ", " + item
	}
	p.line("  %s  %s", heading, line)
}

// Outcome says how many groups a question found, and what sort the best is.
func (q Question) Outcome() string {
	noun := "group"
	if slices.ContainsFunc(q.Communities, func(c Community) bool { return c.ListedAs == AsCluster }) {
		noun = "cluster"
	}
	return words.Plural(q.GroupsFound, noun)
}

func (p *page) question(number int, q Question, groups int) {
	p.line("%d. %s: %s", number, words.Safe(q.Title), q.Outcome())
	for i, c := range q.NewGroups()[:groups] {
		p.line("   %s: %s", c.brief(), names(c.Members, namesInSurvey))
		if evidence := c.EvidenceSentence(); i == 0 && evidence != "" {
			p.line("     %s", evidence)
		}
	}
	p.line("   %s", q.Command)
}

// brief gives a group's size and strength in a few words.
func (c Community) brief() string {
	brief := words.Safe(c.Makeup)
	if c.ListedAs != AsCluster {
		brief += fmt.Sprintf(", %s of %s pairs", words.Count(c.Edges), words.Count(c.Pairs))
	}
	if *c.Score > 0 {
		brief += ", score " + c.ShownScore()
	}
	return brief
}

func (p *page) skipped(questions []Question) {
	if len(questions) > 0 {
		p.line("")
	}
	for _, q := range questions {
		p.line("Skipped %s: %s", words.Safe(q.Title), words.Safe(q.Skipped))
		p.line("   %s", q.Command)
	}
}

// Rows implements [Report]. It has one for each member of each group, and one for each question that was skipped.
func (s *Survey) Rows() [][]string {
	rows := [][]string{{"question", "kind", "title", "command", "skipped", "rank", "id", "caption"}}
	for i, q := range slices.Concat(s.Found(), s.Skipped()) {
		question := []string{strconv.Itoa(i + 1), q.Kind, q.Title, q.Command, q.Skipped}
		if q.Findings == nil {
			rows = append(rows, slices.Concat(question, []string{"", "", ""}))
			continue
		}
		for _, group := range q.NewGroups() {
			for _, member := range group.Members {
				rows = append(rows, slices.Concat(question, []string{strconv.Itoa(group.Rank), member.ID, member.Caption}))
			}
		}
	}
	return rows
}
