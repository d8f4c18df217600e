package surprise

import "slices"

// An Index finds the sets that meet a given one. They are ranked in the order in which they were added.
type Index struct {
	sets    [][]int32
	ranksAt map[int32][]int32
}

// NewIndex holds the given sets.
func NewIndex(sets [][]int32) *Index {
	x := &Index{ranksAt: map[int32][]int32{}}
	for _, members := range sets {
		x.Add(members)
	}
	return x
}

// Add gives a set the next rank.
func (x *Index) Add(members []int32) {
	for _, v := range members {
		x.ranksAt[v] = append(x.ranksAt[v], int32(len(x.sets)))
	}
	x.sets = append(x.sets, members)
}

// Holds reports whether v is in any set.
func (x *Index) Holds(v int32) bool { return len(x.ranksAt[v]) > 0 }

// A meeting is what a set has in common with one of the index.
type meeting struct {
	rank   int
	theirs []int32
	shared int
}

// meetings are by rank.
func (x *Index) meetings(members []int32) (met []meeting) {
	var ranks []int32
	for _, v := range members {
		ranks = append(ranks, x.ranksAt[v]...)
	}
	slices.Sort(ranks)
	for i, rank := range ranks {
		if i == 0 || rank != ranks[i-1] {
			met = append(met, meeting{rank: int(rank), theirs: x.sets[rank]})
		}
		met[len(met)-1].shared++
	}
	return met
}

// nearCopies are the meetings that take in more than half of the smaller set.
func (x *Index) nearCopies(members []int32) []meeting {
	return slices.DeleteFunc(x.meetings(members), func(m meeting) bool { return 2*m.shared <= min(len(members), len(m.theirs)) })
}

// HasNearCopy reports whether a set shares more than half of the smaller with one of the index.
func (x *Index) HasNearCopy(members []int32) bool { return len(x.nearCopies(members)) > 0 }
