package main

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"densek/cmd/densek/internal/report"
	"densek/history"
	"densek/internal/words"
	"densek/job"
	"densek/queries"
	"densek/writeback"
)

// printAnswer prints what a solve for k nodes came to. If it failed with an answer in hand because it was told to
// stop, the answer goes with the error.
func (a *app) printAnswer(ctx context.Context, k int, out outcome, err error) error {
	stoppedWithAnswer := ctx.Err() != nil && len(out.Communities) > 0
	if err != nil && !stoppedWithAnswer {
		return err
	}
	answer := a.describe(out, question{k: k})
	if err != nil {
		return unfinished{error: err, answer: answer}
	}
	return a.publish(answer, out)
}

func (a *app) describeGroups(out outcome, search job.Search) *report.Answer {
	return a.describe(out, question{around: search.Around})
}

func (a *app) describeStored(out outcome) *report.Answer {
	stored := out.Stored
	asked := question{k: stored.K}
	if stored.Search != nil {
		asked.around = stored.Search.Around
	}
	answer := a.describe(out, asked)
	answer.Name = stored.Marks.Name()
	answer.Time = stored.Time
	answer.Marks = describeMarks(stored.Marks)
	answer.Query = queries.WithoutPresetComments(stored.Query)
	answer.Seconds = nil
	if answer.Tracking != nil {
		answer.Result = answer.Name
	}
	answer.Verb = "Solved on"
	if asked.isSearch() {
		answer.Verb = "Searched"
	}
	return answer
}

// question is what an answer was asked for: k nodes, or else groups of any size.
type question struct {
	k      int
	around []string
}

func (q question) isSearch() bool { return q.k == 0 }

// describe is the one way from a job's result, fresh or stored, to its report.
func (a *app) describe(out outcome, asked question) *report.Answer {
	answer := &report.Answer{
		K: asked.k, Around: asked.around, Constraints: out.Constraints, Discounted: out.Discounted,
		Verb: out.verb(), Graph: out.describeGraph(), Notes: out.Notes, Seconds: a.seconds(out.Times),
		Communities: []report.Community{}, Tracking: out.describeTracking(),
	}
	if asked.isSearch() {
		answer.GroupsFound = &out.GroupsFound
		answer.FoundAs = out.FoundAs
		answer.PassedOver = out.PassedOver
	}
	for _, community := range out.Communities {
		answer.Communities = append(answer.Communities, out.describeCommunity(community, asked))
	}
	if out.Change != nil {
		answer.Marks = describeMarks(out.marks.Marks)
		answer.Written = describeChange(*out.Change, out.marks)
		copyLabels(answer.Communities, answer.Written.JoinedMembers)
		for i, rank := range out.Change.PreviousRanks {
			answer.Communities[i].PreviousRank = rank
			answer.Communities[i].New = new(rank == 0)
		}
	}
	for i, c := range out.Communities {
		if c.History != nil {
			answer.Communities[i].New = new(c.History.Event == history.New)
		}
	}
	if out.link != nil && len(out.Communities) > 0 {
		answer.BrowserURL = out.link(out.View)
		answer.BrowserQuery = out.View
	}
	return answer
}

func (out outcome) verb() string {
	if out.fromFile {
		return "Read"
	}
	return "Pulled"
}

func (out outcome) describeGraph() report.Graph {
	if out.Stored != nil {
		return report.Graph{Nodes: out.Stored.GraphNodes, Edges: out.Stored.GraphEdges, Weighted: out.Stored.Weighted}
	}
	return report.Graph{Nodes: out.Graph.Nodes(), Edges: out.Graph.Edges(), Weighted: out.Graph.Weighted()}
}

func (a *app) seconds(times job.Times) *report.Seconds {
	return &report.Seconds{
		Read: times.Read.Seconds(), LP: times.LP.Seconds(), Solve: times.Solve.Seconds(), Write: times.Write.Seconds(),
		Total: time.Since(a.began).Seconds(),
	}
}

func (out outcome) describeCommunity(c job.Community, asked question) report.Community {
	described := report.Community{
		Rank: c.Rank, Members: out.describeMembers(c), Edges: c.Edges, Weight: c.Weight, Density: c.Density(), Components: c.Components,
		Makeup: c.Makeup, Pairs: c.Pairs, TwoSided: out.TwoSided, FullyJoined: c.FullyJoined, LargerSize: largerSize(c),
		Dominant: c.Dominant, History: report.NewHistory(c.History, c.Summary),
		ScoredOnShared: out.ScoredOnShared,
	}
	if out.Stored == nil {
		described.Outside = &c.OutsideEdges
		described.Evidence = report.NewEvidence(c.Evidence, c.Shared)
	} else {
		described.Drawn = report.NewEvidence(c.Evidence, c.Shared)
	}
	if asked.isSearch() {
		described.ListedAs = cmp.Or(c.ListedAs, report.AsGroup) // Older records have only groups.
	} else {
		described.Proof = &report.Proof{
			UpperBound: c.UpperBound, Bound: c.Bound, Gap: c.Gap(), Optimal: c.Optimal, LPValue: c.LPValue, LPExact: c.LPExact,
		}
	}
	if asked.isSearch() || c.Assessed {
		described.ExpectedEdges = &c.ExpectedEdges
		described.Score = &c.Score
	}
	if out.link != nil && c.View != "" {
		described.BrowserURL = out.link(c.View)
	}
	return described
}

// largerSize writes, as -k takes it, the size that has room for what a community could grow by.
func largerSize(c job.Community) string {
	if c.LargerSizes == nil {
		return strconv.Itoa(len(c.Members) + c.RoomToGrow)
	}
	var sizes []string
	for _, size := range c.LargerSizes {
		sizes = append(sizes, fmt.Sprintf("%s=%d", size.Label, size.Size))
	}
	return words.ShellQuoted(strings.Join(sizes, ","))
}

// describeMembers leaves out what is not known. It returns nil if the members were not looked up.
func (out outcome) describeMembers(c job.Community) []report.Member {
	if c.Nodes == nil {
		return nil
	}
	members := make([]report.Member, len(c.Members))
	for i, member := range c.Members {
		members[i] = report.Member{ID: c.Nodes[i].ID, Caption: c.Nodes[i].Caption, Labels: append([]string{}, c.Labels[i]...)}
		if member.Degree >= 0 {
			members[i].Degree = &member.Degree
		}
		if out.Stored == nil {
			members[i].Weight = &member.Weight
		}
		if c.Parts != nil {
			members[i].Part = c.Parts[i]
		}
	}
	return members
}

// copyLabels gives those who joined the labels that they have as members.
func copyLabels(communities []report.Community, joined []report.Member) {
	labels := map[string][]string{}
	for _, community := range communities {
		for _, member := range community.Members {
			labels[member.ID] = member.Labels
		}
	}
	for i, member := range joined {
		joined[i].Labels = labels[member.ID]
	}
}

func describeMarks(m writeback.Marks) *report.Marks {
	return &report.Marks{Label: m.Label, NodeProperty: m.NodeProperty, RelProperty: m.RelProperty}
}

func describeChange(change writeback.Change, marks markFlags) *report.Written {
	left := nameMembers(change.Left)
	for i, member := range left {
		left[i].PreviousRank = change.LeftRanks[member.ID]
	}
	return &report.Written{
		Name: marks.Name(), DryRun: marks.dryRun, Since: change.Since,
		Nodes: change.Nodes, Relationships: change.Relationships,
		Joined: len(change.Joined), JoinedMembers: nameMembers(change.Joined),
		Left: len(change.Left), LeftMembers: left,
	}
}

func nameMembers(members []writeback.Member) []report.Member {
	named := make([]report.Member, len(members))
	for i, member := range members {
		named[i] = report.Member{ID: member.ID, Caption: member.Caption}
	}
	return named
}
