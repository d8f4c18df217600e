package writeback

import (
	"context"
	"slices"

	"densek/internal/fault"
	"densek/internal/neo"
)

// strayAllowance is how many holders that densek did not write a mark may have, and still be removed. A few are
// copies of marked nodes, or a marking by hand; many mean that somebody has taken the name for data of their own.
const strayAllowance = 100

// readMarks finds the holders of the claimed marks that wanted selects. It refuses a mark that now also holds
// somebody else's data.
func (s *state) readMarks(ctx context.Context, tx *neo.Tx, wanted func(mark) bool) error {
	for _, m := range s.claims() {
		if _, done := s.held[m]; done || !wanted(m) {
			continue
		}
		written := s.written(m)
		found, err := m.read(ctx, tx, written.count+strayAllowance+1)
		if err != nil {
			return err
		}
		if err := s.checkHolders(ctx, tx, written, found); err != nil {
			return err
		}
		s.held[m] = found
	}
	return nil
}

func everyMark(mark) bool { return true }

// checkHolders refuses holders that cannot be taken for what was written, give or take the allowance.
func (s *state) checkHolders(ctx context.Context, tx *neo.Tx, written writtenMark, found []holding) error {
	refusal := fault.New(ErrConflict, "%s of the result %q now also holds data that densek did not write, so it is left "+
		"alone; move that data to another name, or give the mark up by deleting the result's :%s node",
		written.mark, s.stored.Marks.Name(), neo.RecordLabel)
	if !written.allowsValues(found) {
		return refusal
	}
	if written.listsAll(found) {
		return nil
	}
	if _, isUsers := s.constraints.on(written.mark); isUsers {
		return refusal
	}
	recognised := written.countRecognised(found)
	if recognised > 0 && len(found)-recognised <= strayAllowance {
		return nil
	}
	// Only a change of ids, as by a restore, explains so many strangers, and that adds no holder.
	if len(found) > written.count {
		return refusal
	}
	if recognised == 0 {
		return nil
	}
	// Either members were replaced by strangers, or the ids have changed and some match by chance.
	same, err := written.hasSameShape(ctx, tx, found)
	if err != nil {
		return err
	}
	if !same {
		return refusal
	}
	s.idsMatchByChance = true
	return nil
}

// writtenMark is what the records say of one mark.
type writtenMark struct {
	mark
	count    int            // of its holders
	degrees  map[string]int // by id, the members that were given it; for a relationship property, all members
	maxValue int64          // of a property
}

func (s *state) written(m mark) writtenMark {
	w := writtenMark{mark: m, degrees: map[string]int{}}
	for _, r := range s.own {
		if !slices.Contains(r.claims(), m) {
			continue
		}
		members := r.membersWith(m)
		for _, member := range members {
			w.degrees[member.ID] = member.Degree
		}
		if m.kind == relProperty {
			w.count += r.number("relationships")
		} else {
			w.count += len(members)
		}
		w.maxValue = max(w.maxValue, r.maxValue())
	}
	return w
}

// allowsValues reports whether a property has only ranks as values.
func (w writtenMark) allowsValues(found []holding) bool {
	noRank := func(h holding) bool { return h.rank < 1 || h.rank > w.maxValue }
	return w.kind == label || !slices.ContainsFunc(found, noRank)
}

// lists reports whether the holder is a recorded member or, since records list no relationships, joins two.
func (w writtenMark) lists(h holding) bool {
	isMember := func(id string) bool {
		_, listed := w.degrees[id]
		return listed
	}
	if w.kind == relProperty {
		return isMember(h.ends[0]) && isMember(h.ends[1])
	}
	return isMember(h.id)
}

func (w writtenMark) listsAll(found []holding) bool {
	return len(found) <= w.count && !slices.ContainsFunc(found, func(h holding) bool { return !w.lists(h) })
}

// countRecognised counts the holders that densek wrote. A node without relationships, where the member had
// neighbours, is taken for a new node with a reused id.
func (w writtenMark) countRecognised(found []holding) int {
	recognised := 0
	for _, h := range found {
		reusedID := h.isolated && w.degrees[h.id] > 0
		if w.lists(h) && !reusedID {
			recognised++
		}
	}
	return min(recognised, w.count)
}

// hasSameShape reports, without using ids, whether the holders look like the communities: nodes are as tightly
// connected as the members were, and relationships span no more nodes than there were members.
func (w writtenMark) hasSameShape(ctx context.Context, tx *neo.Tx, found []holding) (bool, error) {
	if w.kind == relProperty {
		ends := map[string]bool{}
		for _, h := range found {
			ends[h.ends[0]] = true
			ends[h.ends[1]] = true
		}
		return len(ends) <= len(w.degrees), nil
	}
	recorded := 0
	for _, degree := range w.degrees {
		recorded += degree
	}
	present, err := w.sumInsideDegrees(ctx, tx, found)
	if err != nil {
		return false, err
	}
	return present >= recorded, nil
}
