package report

import (
	"fmt"
	"slices"

	"densek/internal/words"
)

// remarks say how to read a community of a given size: the densest k nodes need not be a group at all.
func (a *Answer) remarks(c Community) []string {
	remarks := []string{a.comparison(c), a.hubsRemark(c), a.sliceRemark(c), a.paddingRemark(c), a.partsRemark(c)}
	return slices.DeleteFunc(remarks, func(remark string) bool { return remark == "" })
}

// comparison sets a community's edges beside those that its members' degrees predict.
func (a *Answer) comparison(c Community) string {
	if c.ExpectedEdges == nil || c.Outside == nil || c.Edges == 0 || a.K == a.Graph.Nodes {
		return ""
	}
	subject := "Their degrees predict"
	if a.objective() != edgeCount {
		subject = "Counting edges and not weights, their degrees predict"
	}
	var judgement string
	switch edges := words.Count(c.Edges); {
	case *c.Score > 0:
		judgement = "so " + edges + " is far beyond chance"
	case c.Dominant:
		judgement = fmt.Sprintf("but they have %.0f%% of this graph's edges, which leaves too little to compare them with",
			100*float64(c.Edges)/float64(a.Graph.Edges))
	case c.explainedByDegrees():
		judgement = "so " + edges + " is nothing unusual"
	default:
		judgement = "but " + edges + " is not enough to rule out chance"
	}
	return fmt.Sprintf("%s %s edges among them, %s. They have %s to the rest of the graph.",
		subject, expected(*c.ExpectedEdges), judgement, words.Plural(*c.Outside, "edge"))
}

const (
	// hubDegreeFactor is how many times the graph's mean degree the members must have, on average, to be called hubs.
	// The densest nodes of a random graph have more than the mean too, but not this much more.
	hubDegreeFactor = 3
	// minExplainedShare of the edges must be predicted by the degrees, for those to be the main reason for the answer.
	minExplainedShare = 0.5
)

// onlyHubs reports whether the members are together mainly because each is joined to so much.
func (a *Answer) onlyHubs(c Community) bool {
	if c.ExpectedEdges == nil || c.Outside == nil || c.Edges == 0 || *c.Score > 0 || c.Dominant {
		return false
	}
	membersDegree := float64(2*c.Edges+*c.Outside) / float64(a.K)
	graphDegree := float64(2*a.Graph.Edges) / float64(a.Graph.Nodes)
	return membersDegree >= hubDegreeFactor*graphDegree && c.explainedByDegrees()
}

func (c Community) explainedByDegrees() bool {
	return *c.ExpectedEdges >= minExplainedShare*float64(c.Edges)
}

func (a *Answer) hubsRemark(c Community) string {
	if !a.onlyHubs(c) {
		return ""
	}
	advice := "`densek find` or --discount-hubs looks past them."
	if a.Discounted {
		advice = "`densek find` looks past them."
	}
	return "This is mostly the graph's hubs, which are joined to each other because they are joined to so much. " + advice
}

func (a *Answer) sliceRemark(c Community) string {
	if c.FullyJoined == 0 {
		return ""
	}
	subject := words.Count(c.FullyJoined) + " more nodes are"
	if c.FullyJoined == 1 {
		subject = "1 more node is"
	}
	whom := "every member"
	if c.TwoSided {
		whom = "every member of the other side"
	}
	return fmt.Sprintf("%s joined to %s, so this is a slice of something larger; try -k %s.", subject, whom, words.Safe(c.LargerSize))
}

// loners counts the members with no edge to another.
func (c Community) loners() (count int) {
	for _, m := range c.Members {
		if m.Degree != nil && *m.Degree == 0 {
			count++
		}
	}
	return count
}

func (a *Answer) paddingRemark(c Community) string {
	loners := c.loners()
	if loners == 0 || a.K == 1 {
		return ""
	}
	subject := words.Count(loners) + " members have"
	if loners == 1 {
		subject = "1 member has"
	}
	if a.Constraints != "" {
		return subject + " no edge inside."
	}
	return fmt.Sprintf("%s no edge inside: that is only padding, to make up %d nodes.", subject, a.K)
}

// partsRemark leaves a single part with loners to paddingRemark.
func (a *Answer) partsRemark(c Community) string {
	if c.Components-c.loners() <= 1 {
		return ""
	}
	remark := fmt.Sprintf("They are not connected: they form %d separate parts. "+
		"--connected asks for a single one, and `densek find` lists each group with its own size.", c.Components)
	if a.Graph.Weighted {
		remark += " A few heavy pairs can outweigh a tight group; damp the weights, as with log(1 + amount), or leave them out."
	}
	return remark
}
