package solve

import "slices"

// surroundings sum up the edges of a set's vertices.
type surroundings struct {
	graph      sidedGraph
	set        []int32 // in increasing order
	sizes      [2]int  // on each side
	inside     edgeSum
	leaving    int
	toOutsider map[int32]edgeSum
}

// edgeSum adds up some edges. In a graph without weights they all weigh 0, and so the same.
type edgeSum struct {
	count  int
	weight float64
}

func (s edgeSum) plus(weight float64) edgeSum {
	return edgeSum{count: s.count + 1, weight: s.weight + weight}
}

func (s edgeSum) meanWeight() float64 { return s.weight / float64(s.count) }

func (g sidedGraph) surroundingsOf(set []int32) surroundings {
	s := surroundings{graph: g, set: set, sizes: g.sideSizes(set), toOutsider: map[int32]edgeSum{}}
	for _, v := range set {
		for i, u := range g.Neighbors(int(v)) {
			weight := 0.0
			if g.Weighted() {
				weight = g.Weights(int(v))[i]
			}
			if _, isMember := slices.BinarySearch(set, u); !isMember {
				s.leaving++
				s.toOutsider[u] = s.toOutsider[u].plus(weight)
			} else if u < v {
				s.inside = s.inside.plus(weight)
			}
		}
	}
	return s
}

// tightDensity leaves out the loose core that any small graph has.
const tightDensity = 0.5

func (s surroundings) tight() bool {
	return float64(s.inside.count) >= tightDensity*float64(s.graph.pairs(s.set))
}

// A tight set that is much of the graph by itself gives its members their degrees, so those predict its edges, and it
// scores nothing. That is common where a query is narrow. It must not be called chance.
const (
	// minDominantShare of the graph's edges is about where a small clique stops scoring.
	minDominantShare = 0.25
	// minDominantSize leaves out a lone triangle.
	minDominantSize = 4
)

// dominant reports whether the set is tight, keeps to itself, as hubs do not, and has many of the graph's edges.
func (s surroundings) dominant() bool {
	hasCycle := s.inside.count >= len(s.set)
	keepsToItself := 2*s.inside.count >= s.leaving
	return len(s.set) >= minDominantSize && hasCycle && s.tight() && keepsToItself && s.shareOfEdges() >= minDominantShare
}

func (s surroundings) shareOfEdges() float64 {
	return float64(s.inside.count) / float64(s.graph.Edges())
}

const (
	// minSliceSize: any edge has common neighbours, and that does not make it part of a group.
	minSliceSize = 3
	// minSliceSide is the same for each side of a block: any node is the centre of a star.
	minSliceSide = 2
	// minSliceWeightShare of the mean weight of the members' edges makes an outsider's edges comparable with theirs.
	minSliceWeightShare = 0.5
)

// fullyJoined returns the outsiders that are joined to every member that they could be, by edges not much lighter than
// the members' own. What is joined to every member of a sparse set is a hub, and not more of the same.
func (s surroundings) fullyJoined() (outsiders []int32) {
	tooSmall := len(s.set) < minSliceSize || (s.graph.sides != nil && min(s.sizes[0], s.sizes[1]) < minSliceSide)
	if tooSmall || !s.tight() {
		return nil
	}
	for v, toMembers := range s.toOutsider {
		joinedToAll := toMembers.count == s.sizes[s.graph.partnerSide(v)]
		if joinedToAll && toMembers.meanWeight() >= minSliceWeightShare*s.inside.meanWeight() {
			outsiders = append(outsiders, v)
		}
	}
	return outsiders
}
