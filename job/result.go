package job

import (
	"time"

	"densek/extract"
	"densek/graph"
	"densek/history"
	"densek/solve"
	"densek/writeback"
)

// Result is what a job found and changed. With an error, it holds as much as was done.
type Result struct {
	Graph *graph.Graph
	// Database is where the query ran.
	Database    string
	Communities []Community
	// GroupsFound counts the groups of [Job.Find], listed or not. TwoSided says that it scored only the pairs across.
	GroupsFound int
	TwoSided    bool
	// ScoredOnShared says that the scores are those of what the members share. The other figures are of their pairs.
	ScoredOnShared bool
	// FoundAs counts them by [Community.ListedAs]. For a stored result it leaves out those of which that is not known.
	FoundAs map[string]int
	// PassedOver counts the groups beyond chance that were too small or too faint for the search's options.
	PassedOver int
	// Constraints says what the answer had to meet, as in "with AC-7, connected". The bounds refer to the sets that do.
	Constraints string
	// Discounted says that weights and bounds are multiplied by rarity, as [solve.Options.DiscountHubs] asks.
	Discounted bool
	// Change is what the marks changed or, in a dry run, would change. It is nil if nothing was to be marked.
	Change *writeback.Change
	// Stored is the record that [Job.Show] or [Job.List] read, and otherwise nil. A record keeps neither the members'
	// weights nor their edges to the rest, and a member's degree is -1 where it is not known.
	Stored *writeback.Result
	// Tracked is nil unless the result is tracked.
	Tracked *Tracked
	// View is a query that draws the marked result in Neo4j Browser.
	View string
	// Notes are sentences on what was guessed or left out, and belong beside the answer.
	Notes []string
	// Warnings are sentences on what may be a mistake, such as a label that the database does not have.
	Warnings []string
	Times    Times
}

// Community is the solver's, with its members as the user knows them. One from [Job.Find] has no bounds.
type Community struct {
	solve.Community
	// Rank counts from 1. It is 0 in a profile, and for a tracked group that is gone.
	Rank int
	// Nodes are the Members, in the same order.
	Nodes []extract.Node
	// Labels are theirs, without marks. In a two-sided graph of names they are "source" or "target".
	Labels [][]string
	// Makeup counts the members by label, as in "20 :Account by 12 :Merchant".
	Makeup string
	// Shared is what paired the members, the most shared first, if a preset derived the pairs from that.
	Shared []extract.Shared
	// Evidence says what ties the members together. It is nil unless [Job.Evidence] asks for it, and they are nodes.
	Evidence *extract.Evidence
	// OutsideEdges counts the edges from members to the rest of the graph.
	OutsideEdges int
	// Pairs counts the pairs of members that could be adjacent. In a two-sided graph those are the pairs across,
	// except in a profile.
	Pairs int

	// ExpectedEdges and Score are as in [solve.Group]. They are set if Assessed is, and always by [Job.Find].
	ExpectedEdges float64
	Score         float64

	// These are set by [Job.Densest].

	// Assessed is false only if the context ended first.
	Assessed bool
	// Parts numbers each member's connected part, from 1. It is nil if they are connected.
	Parts []int
	// FullyJoined counts the other nodes that are joined to every member or, in a two-sided graph, to every member
	// across. It is 0 for a community so small or sparse that this means nothing.
	FullyJoined int
	// RoomToGrow is how many of those were found to be joined to each other in the same way.
	RoomToGrow int
	// LargerSizes is [Constraints.LabelSizes] with those added. It is nil if none of them has one of its labels.
	LargerSizes []LabelSize
	// Dominant says that the community is tight, and so much of the graph that a low Score means little.
	Dominant bool

	// ListedAs is set by [Job.Find], and says why the group is listed. It is "" for a stored result that does not say.
	ListedAs string
	// View is set by [Job.Find]. It is a query that draws only this group in Neo4j Browser, once it is marked.
	View string

	// History is nil unless the result is tracked. Summary is the group's stored [Tracking.Summary], while it is news.
	History *history.Group
	Summary string
}

// Density is the share of Pairs that are adjacent.
func (c Community) Density() float64 { return float64(c.Edges) / float64(max(c.Pairs, 1)) }

// isAcross reports that only the pairs across two sides count.
func (c Community) isAcross() bool { return c.Pairs < allPairs(len(c.Members)) }

func (c Community) vertices() []int {
	vertices := make([]int, len(c.Members))
	for i, member := range c.Members {
		vertices[i] = member.Vertex
	}
	return vertices
}

// Times say how long each step took. Solve includes LP.
type Times struct {
	Read, LP, Solve, Write time.Duration
}

// Step is a part of a job.
type Step int

// The steps, in the order in which they come.
const (
	Reading   Step = iota // running the query, or reading the file
	Checking              // making sure that the marks can be written
	Solving               // for a given size
	Searching             // for groups of any size, in place of Solving
	Writing               // from here on, the database may change
)

// Progress says what a job is doing.
type Progress struct {
	Step Step
	// Rows have been pulled so far, while Reading.
	Rows int
	// ShareDone is how much of the Reading or Searching is done, or 0 if that is unknown.
	ShareDone float64
	// Solver is the state of the community being worked on, while Solving. It is zero until there is an answer.
	Solver solve.Progress
	// Warning, unless "", has just been added to [Result.Warnings].
	Warning string
}
