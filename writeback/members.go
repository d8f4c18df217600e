package writeback

import (
	"context"
	"maps"
	"slices"

	"densek/internal/neo"
)

// unknownDegree is that of a member whom the record does not list.
const unknownDegree = -1

// currentMembers returns who carries the marks now, by rank, and reads no more marks than that takes.
func (s *state) currentMembers(ctx context.Context, tx *neo.Tx) ([][]Member, error) {
	if err := s.readMarks(ctx, tx, s.identifiesMembers); err != nil {
		return nil, err
	}
	byRank, _ := s.members()
	return byRank, nil
}

// readMarksNearMembers spares currentMembers its scan of all relationships, where the recorded ids still lead to
// the marks. It does not see strays elsewhere.
func (s *state) readMarksNearMembers(ctx context.Context, tx *neo.Tx) error {
	if s.stored == nil || !s.stored.Marks.onlyOnRelationships() {
		return nil
	}
	written := s.written(mark{relProperty, s.stored.Marks.RelProperty})
	found, err := written.readFrom(ctx, tx, slices.Collect(maps.Keys(written.degrees)))
	if err != nil {
		return err
	}
	if len(found) > 0 && written.listsAll(found) && written.allowsValues(found) {
		s.held[written.mark] = found
	}
	return nil
}

// identifiesMembers picks the kind of mark that is cheapest to read: a label has an index, and there are usually
// fewer nodes to scan than relationships.
func (s *state) identifiesMembers(m mark) bool {
	switch m.kind {
	case label:
		return true
	case nodeProperty:
		return s.stored.Tracking == nil && (s.stored.Marks.Label == "" || s.firstUnlabelledRank() > 0)
	default:
		return s.stored.Marks.onlyOnRelationships()
	}
}

// ranksByID gives nodes the ranks that they have. It has several for a node where groups overlap.
type ranksByID map[string][]int

func (r ranksByID) add(id string, rank int) {
	if !slices.Contains(r[id], rank) {
		r[id] = append(r[id], rank)
	}
}

// ranksIn lists each node's ranks with the best first.
func ranksIn(byRank [][]Member) ranksByID {
	ranks := ranksByID{}
	for i, members := range byRank {
		for _, member := range members {
			ranks.add(member.ID, i+1)
		}
	}
	return ranks
}

func membersByRank(communities []Community) [][]Member {
	byRank := make([][]Member, len(communities))
	for i, c := range communities {
		byRank[i] = c.Members
	}
	return byRank
}

// distinct returns the members of all ranks, each once. Those whose ids a clear has blanked all count.
func distinct(byRank [][]Member) (members []Member) {
	seen := map[string]bool{}
	for _, member := range slices.Concat(byRank...) {
		if !seen[member.ID] || member.ID == "" {
			seen[member.ID] = true
			members = append(members, member)
		}
	}
	return members
}

// members returns who carries the marks in s.held, by rank, and the recorded members who no longer do.
//
// Marks cannot name every rank of every member. So a node has the ranks in the record if its marks agree with them,
// and otherwise those that its marks name.
func (s *state) members() (byRank [][]Member, gone []Member) {
	if s.stored == nil || len(s.stored.Communities) == 0 {
		return nil, nil
	}
	marked := s.markedRanks()
	recorded := membersByRank(s.stored.Communities)
	agrees, idsHold := compareRanks(marked, ranksIn(recorded))
	if !idsHold {
		agrees = nil
		recorded = make([][]Member, len(recorded))
	}
	byRank = make([][]Member, len(recorded))
	var unmarked []Member
	for i, members := range recorded {
		byRank[i] = []Member{}
		for _, member := range members {
			named, isMarked := marked[member.ID]
			cannotBeMarked := member.Degree == 0 && s.stored.Marks.onlyOnRelationships()
			if agrees[member.ID] || slices.Contains(named, i+1) || cannotBeMarked {
				byRank[i] = append(byRank[i], member)
			} else if !isMarked {
				unmarked = append(unmarked, Member{ID: member.ID, Caption: member.ID})
			}
		}
	}
	s.addStrays(byRank, marked)
	return byRank, distinct([][]Member{unmarked})
}

// compareRanks finds the recorded nodes whose marks name none but their recorded ranks. Marking by hand adds few
// others, and deleting adds none. So if they are the minority both of the marked nodes and of the recorded ones, the
// ids have changed, as in a restore, and those in the record say nothing.
func compareRanks(marked, recorded ranksByID) (agrees map[string]bool, idsHold bool) {
	agrees = map[string]bool{}
	for id, named := range marked {
		isOther := func(rank int) bool { return !slices.Contains(recorded[id], rank) }
		if len(recorded[id]) > 0 && !slices.ContainsFunc(named, isOther) {
			agrees[id] = true
		}
	}
	return agrees, 2*len(agrees) >= min(len(marked), len(recorded))
}

// addStrays puts each marked node in the ranks that its marks name, if it is not there yet. One that has no rank at
// all gets the first that it could have.
func (s *state) addStrays(byRank [][]Member, marked ranksByID) {
	placed := ranksIn(byRank)
	for _, id := range slices.Sorted(maps.Keys(marked)) {
		named := marked[id]
		if len(named)+len(placed[id]) == 0 {
			named = []int{max(s.firstUnlabelledRank(), 1)}
		}
		for _, rank := range named {
			if !slices.Contains(placed[id], rank) {
				byRank[rank-1] = append(byRank[rank-1], Member{ID: id, Degree: unknownDegree})
			}
		}
	}
}

// markedRanks has an entry for each node that the marks in s.held make a member, with the ranks that they name.
func (s *state) markedRanks() ranksByID {
	ranks := ranksByID{}
	for _, m := range s.stored.marks() {
		if !s.identifiesMembers(m.mark) {
			continue
		}
		for _, h := range s.held[m.mark] {
			switch {
			case m.kind == relProperty:
				ranks.add(h.ends[0], s.stored.rankOf(h.rank))
				ranks.add(h.ends[1], s.stored.rankOf(h.rank))
			case m.kind == nodeProperty:
				ranks.add(h.id, s.stored.rankOf(h.rank))
			case m.rank == allRanks:
				ranks[h.id] = nil // This label comes first in the list.
			default:
				ranks.add(h.id, m.rank)
			}
		}
	}
	return ranks
}

// firstUnlabelledRank is that of the first group of a search without a label of its own, or 0 if all have one.
func (s *state) firstUnlabelledRank() int {
	labelled := s.stored.Marks.labelledRanks(len(s.stored.Communities))
	if s.stored.Search == nil || labelled == len(s.stored.Communities) {
		return 0
	}
	return labelled + 1
}

func elementIDs(members []Member) []string {
	ids := make([]string, len(members))
	for i, member := range members {
		ids[i] = member.ID
	}
	return ids
}
