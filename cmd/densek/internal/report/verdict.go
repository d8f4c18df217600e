package report

import (
	"cmp"
	"fmt"

	"densek/internal/words"
)

// Verdict sums up the whole answer in a sentence or two. For a given size, it is the first line of the first
// community's verdict.
func (a *Answer) Verdict() string {
	switch {
	case a.Tracking != nil:
		return a.headline()
	case a.GroupsFound != nil:
		return a.groupsVerdict()
	case len(a.Communities) == 0:
		return ""
	}
	return a.CommunityVerdict(a.Communities[0])[0]
}

// CommunityVerdict gives the lines that judge one of the answer's communities. There is at least one: the first says
// what it holds, and the others how to read that. Commands and flags to type are `quoted so`, or start with a dash.
func (a *Answer) CommunityVerdict(c Community) []string {
	if a.GroupsFound != nil {
		figures := fmt.Sprintf("Group %s, %s: %s of %s possible edges", c.Name(), words.Safe(c.Makeup), words.Count(c.Edges), words.Count(c.Pairs))
		if !c.ScoredOnShared {
			figures += "; its members' degrees predict " + expected(*c.ExpectedEdges)
		}
		return append([]string{figures + "."}, c.listingRemark()...)
	}
	return append([]string{a.finding(c) + " " + a.guarantee(c)}, a.remarks(c)...)
}

// pairs is the most edges that n nodes can have.
func pairs(n int) int { return n * (n - 1) / 2 }

// finding says what a community holds.
func (a *Answer) finding(c Community) string {
	size := words.Plural(a.K, "node")
	subject := "Densest " + size
	if c.Rank > 1 {
		subject = fmt.Sprintf("Community %d, %s", c.Rank, size)
	}
	content := fmt.Sprintf("%s of %s possible edges", words.Count(c.Edges), words.Count(c.Pairs))
	if o := a.objective(); o != edgeCount {
		content = fmt.Sprintf("%s %s, on %s", o, Amount(c.Weight), content)
	}
	if c.Makeup != "" && c.Makeup != size {
		content = words.Safe(c.Makeup) + ", " + content
	}
	return subject + ": " + content + "."
}

// boundMethods words the values of [Community.Bound]. Each follows "by".
var boundMethods = map[string]string{
	"lp":               "linear programming",
	"degrees":          "the nodes' degrees",
	"colouring":        "graph colouring",
	"exact-search":     "exact search",
	"semidefinite":     "semidefinite programming",
	"branch-and-bound": "branch and bound",
}

// guarantee says whether other nodes could be denser, and how that is known.
func (a *Answer) guarantee(c Community) string {
	objective := a.objective()
	if c.Optimal && objective == edgeCount && c.Edges == pairs(a.K) && a.Constraints == "" {
		return "Every pair is joined, so this is proven optimal."
	}
	rivals := words.Plural(a.K, "node")
	if c.Rank > 1 {
		rivals = words.Count(a.K) + " of the remaining nodes"
	}
	have := "have"
	if a.K == 1 {
		have = "has"
	}
	scope := ""
	if a.Constraints != "" {
		scope = " among the sets that meet the constraints"
		if c.Rank == 1 { // Some of them are for this rank only.
			scope += " (" + words.Safe(a.Constraints) + ")"
		}
		rivals = "such " + rivals
	}
	method := cmp.Or(boundMethods[c.Bound], words.Safe(c.Bound))
	if c.Optimal {
		return fmt.Sprintf("Proven optimal%s, by %s: no %s %s more %s.", scope, method, rivals, have, objective)
	}
	return fmt.Sprintf("This is the best found%s. No %s %s more than %s (gap %s), as shown by %s.",
		scope, rivals, have, objective.quantity(boundAmount(c.UpperBound, c.Weight)), Percent(c.Gap), method)
}

// An objective names what the solver maximises.
type objective string

const (
	edgeCount        objective = "edges"
	plainWeight      objective = "weight"
	discountedWeight objective = "discounted weight"
)

func objectiveOf(g Graph, discounted bool) objective {
	switch {
	case discounted:
		return discountedWeight
	case g.Weighted:
		return plainWeight
	}
	return edgeCount
}

func (a *Answer) objective() objective { return objectiveOf(a.Graph, a.Discounted) }

// quantity gives a figure of the objective its unit.
func (o objective) quantity(figure string) string {
	if o == edgeCount {
		return figure + " edges"
	}
	return fmt.Sprintf("a %s of %s", o, figure)
}
