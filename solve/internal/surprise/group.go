package surprise

import (
	"cmp"
	"math"
	"slices"

	"densek/internal/parts"
	"densek/solve/internal/chance"
)

// A Group is a set with its score. Those that a search finds are connected, and no trees.
type Group struct {
	// Vertices are the Members, and then the things that count for them.
	Vertices, Members []int32
	// Edges and Score are from the model itself, and not from rounded rarities.
	Edges  int
	Score  float64
	stored int // its rank from 1 in the earlier answer, or 0
}

// Scored returns a set as it is, with its score.
func (s *Searcher) Scored(vertices []int32) Group {
	tally := s.model.Tally(vertices)
	return Group{Vertices: vertices, Members: s.withoutThings(vertices), Edges: tally.Edges, Score: s.model.Score(tally)}
}

func (g Group) perMember() float64 { return g.Score / float64(len(g.Members)) }

func (g Group) objective() float64 { return objective(g.Score, len(g.Vertices)) }

// objective is what a climb raises. The score itself grows into unions of groups, and the score a member stops short
// of a sparse ring's rim.
func objective(score float64, size int) float64 { return score / math.Sqrt(float64(size)) }

// significantMargin is the score of a significant group, in units of ln n: enough to pay for the choice of five more
// members. Five or six quiet vertices that are all adjacent have about that.
const significantMargin = 5

func (s *Searcher) significant(g Group) bool { return g.Score > s.significantScore() }

func (s *Searcher) significantScore() float64 { return significantMargin * s.logNodes() }

// logNodes is about what the score charges for the choice of one member.
func (s *Searcher) logNodes() float64 { return math.Log(float64(s.graph.Nodes())) }

// sameScore is the precision to which scores are compared. Equal ones can differ by the order of their sums.
const sameScore = 1e-9

// ByScore puts the higher score a member first.
func ByScore(a, b Group) int {
	return cmp.Compare(int64(b.perMember()/sameScore), int64(a.perMember()/sameScore))
}

// byRank is ByScore. Stored groups win ties, in their order.
func byRank(a, b Group) int {
	if order := cmp.Or(ByScore(a, b), cmp.Compare(uint(a.stored-1), uint(b.stored-1))); order != 0 {
		return order
	}
	return slices.Compare(a.Members, b.Members)
}

func membersOf(groups []Group) (sets [][]int32) {
	for _, g := range groups {
		sets = append(sets, g.Members)
	}
	return sets
}

// groupsIn returns the connected parts of a set that are groups. They depend only on its members, so that a stored
// group is found again as it was.
func (c *climber) groupsIn(vertices []int32) (groups []Group) {
	members := c.Paired(c.withoutThings(slices.Sorted(slices.Values(vertices))))
	if len(members) == 0 {
		return nil
	}
	connected := c.parts(c.withThings(members))
	if len(connected) > 1 {
		for _, part := range connected {
			groups = append(groups, c.groupsIn(part)...)
		}
		return groups
	}
	if found := c.Scored(connected[0]); c.isGroup(found) {
		return []Group{found}
	}
	return nil
}

// verticesPerCycle: a set with more vertices than this for each edge beyond a tree's is as good as a tree.
const verticesPerCycle = 10

func (s *Searcher) isGroup(g Group) bool {
	hasCycles := g.Edges >= len(g.Vertices)+len(g.Vertices)/verticesPerCycle
	return hasCycles && len(g.Members) <= s.MaxSize && g.Score > s.threshold
}

func (c *climber) parts(vertices []int32) [][]int32 {
	connected := parts.Split(parts.In(c.graph), vertices, c.scratch)
	for _, part := range connected {
		slices.Sort(part)
	}
	return connected
}

// A height is how good a step of a climb is.
type height struct {
	objective, perVertex float64
}

func (s *Searcher) heightOf(t chance.Tally) height {
	score := s.model.Score(t)
	return height{objective: objective(score, t.Size()), perVertex: score / float64(t.Size())}
}

// beats asks more of a step beyond a valley, which often is the best step with a second group attached.
func (h height) beats(best height, beyondValley bool) bool {
	if beyondValley && best.perVertex > 0 && h.perVertex <= best.perVertex {
		return false
	}
	return h.objective > best.objective
}

func union(a, b []int32) []int32 {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

func holds(set []int32, v int32) bool {
	_, found := slices.BinarySearch(set, v)
	return found
}

// common returns the vertices that are in both sets. It looks the shorter up in the longer.
func common(a, b []int32) (both []int32) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for _, v := range a {
		if holds(b, v) {
			both = append(both, v)
		}
	}
	return both
}
