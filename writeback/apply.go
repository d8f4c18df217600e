package writeback

import (
	"context"
	"slices"

	"densek/internal/fault"
	"densek/internal/neo"
)

// Apply replaces the result of the same name, in one transaction. Any error but ErrOutcomeUnknown means that
// the previous result is untouched.
//
// An element id can pass to a new node once its own is deleted. So confirm, if not nil, is called when the marks
// are set and their nodes locked, and should check, in the transaction that the ids came from, that the members
// still exist. Its error undoes the write. A deleted member is a conflict, except in a result with a Search: there
// confirm, if given, decides, and the result is stored as if the member had been deleted just afterwards.
func (s Store) Apply(ctx context.Context, result Result, confirm func(context.Context) error) (change Change, err error) {
	if err := result.validate(); err != nil {
		return Change{}, err
	}
	change, err = s.apply(ctx, result, confirm)
	if !forbidden(err) {
		return change, err
	}
	namesErr := s.createNames(ctx, result)
	if forbidden(namesErr) {
		return Change{}, namesRefused(err)
	}
	if namesErr != nil {
		return Change{}, err
	}
	return s.apply(ctx, result, confirm)
}

func (s Store) apply(ctx context.Context, result Result, confirm func(context.Context) error) (change Change, err error) {
	known, err := readConstraints(ctx, s.leader("check"))
	if err != nil {
		return Change{}, err
	}
	run := newRun()
	storedMarks := 0
	err = s.writeInTurn(ctx, result.Marks.Name(), run, known, func(tx *neo.Tx, st *state) (err error) {
		st.constraints = known
		change, err = st.replace(ctx, tx, result, run, result.Search != nil && confirm != nil)
		storedMarks = st.countMarks()
		if err != nil {
			return err
		}
		if confirm == nil {
			return nil
		}
		return confirm(ctx)
	})
	if neo.OutOfMemory(err) {
		return Change{}, tooLargeToWrite(result, storedMarks, err)
	}
	return change, err
}

func (r Result) validate() error {
	if err := r.Marks.Validate(); err != nil {
		return err
	}
	if r.Tracking != nil {
		if err := r.validateTracking(); err != nil {
			return err
		}
	}
	if r.Search != nil {
		return r.validateGroups()
	}
	if r.Marks.RankLabels != 0 {
		return fault.New(ErrInvalid, "Marks.RankLabels is only for a result with a Search")
	}
	wrongCount := len(r.Communities) == 0 || len(r.Communities) > max(r.Marks.Top, 1)
	wrongSize := r.K < 1 || slices.ContainsFunc(r.Communities, func(c Community) bool { return len(c.Members) != r.K })
	if wrongCount || wrongSize {
		return fault.New(ErrInvalid, "a result needs from 1 to Marks.Top communities, each with K members")
	}
	return nil
}

func (r Result) validateGroups() error {
	hasEmptyGroup := slices.ContainsFunc(r.Communities, func(c Community) bool { return len(c.Members) == 0 })
	tooMany := r.Tracking == nil && len(r.Communities) > max(r.Marks.Top, 1)
	if r.K != 0 || tooMany || hasEmptyGroup {
		return fault.New(ErrInvalid, "a result with a Search has no K, and up to Marks.Top communities, each with members")
	}
	return nil
}

// replace moves the marks to the next result's members, and records it.
func (s *state) replace(ctx context.Context, tx *neo.Tx, next Result, run string, mayLackMembers bool) (Change, error) {
	change, err := s.plan(ctx, tx, &next)
	if err != nil {
		return Change{}, err
	}
	if err := s.removeMarksExcept(ctx, tx, next.marks()); err != nil {
		return Change{}, err
	}
	for _, m := range next.marks() {
		missing, err := m.move(ctx, tx, ranksOf(s.held[m.mark]), next.wanted(m))
		switch {
		case err != nil:
			return Change{}, err
		case m.kind == relProperty:
			change.Relationships -= missing
		case missing > 0 && !mayLackMembers:
			return Change{}, fault.Deleted(ErrConflict, missing)
		}
	}
	if next.Tracking != nil {
		if err := s.writeGroups(ctx, tx, next); err != nil {
			return Change{}, err
		}
	}
	if err := s.replaceRecord(ctx, tx, encode(next, change.Relationships, run)); err != nil {
		return Change{}, err
	}
	return change, nil
}

// removeMarksExcept takes the claimed marks off all their holders, but for the marks that are kept.
func (s *state) removeMarksExcept(ctx context.Context, tx *neo.Tx, kept []rankedMark) error {
	for _, m := range s.claims() {
		if slices.ContainsFunc(kept, func(other rankedMark) bool { return other.mark == m }) {
			continue
		}
		if _, err := m.move(ctx, tx, ranksOf(s.held[m]), nil); err != nil {
			return err
		}
	}
	return nil
}

// replaceRecord never renames a node: a writer who waits for its lock would put the old name back.
func (s *state) replaceRecord(ctx context.Context, tx *neo.Tx, props map[string]any) error {
	if err := deleteRecords(ctx, tx, s.placeholders); err != nil {
		return err
	}
	if len(s.own) == 0 {
		_, err := tx.Rows(ctx, "CREATE (r:"+neo.RecordLabel+") SET r = $props", neo.Params{"props": props})
		return err
	}
	if err := deleteRecords(ctx, tx, s.own[1:]); err != nil {
		return err
	}
	_, err := tx.Rows(ctx, "MATCH (r) WHERE elementId(r) = $id SET r = $props", neo.Params{"id": s.own[0].id, "props": props})
	return err
}

// deleteRecords does not detach: a relationship on a record is somebody else's.
func deleteRecords(ctx context.Context, tx *neo.Tx, records []record) error {
	const deleteUnconnected = "MATCH (r) WHERE elementId(r) = $id AND NOT EXISTS { (r)--() } DELETE r RETURN count(*)"
	for _, r := range records {
		rows, err := tx.Rows(ctx, deleteUnconnected, neo.Params{"id": r.id})
		if err != nil {
			return err
		}
		if neo.As[int64](rows[0][0]) == 0 {
			return recordHasRelationships(r.name())
		}
	}
	return nil
}

func recordHasRelationships(name string) error {
	return fault.New(ErrConflict, "the :%s node named %q has relationships that densek did not make; delete them first",
		neo.RecordLabel, name)
}
