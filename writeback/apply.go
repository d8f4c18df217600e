package writeback

import (
	"context"
	"crypto/rand"
	"slices"
	"strings"
	"time"

	"densek/internal/fault"
	"densek/internal/neo"
)

// Plan returns what Apply would change, or the error that it would give, and writes nothing.
func (s Store) Plan(ctx context.Context, result Result) (change Change, err error) {
	if err := result.validate(); err != nil {
		return Change{}, err
	}
	err = s.reader("plan").Do(ctx, func(tx *neo.Tx) error {
		return consistently(ctx, tx, result.Marks.Name(), func(st *state) (err error) {
			change, err = st.plan(ctx, tx, result)
			return err
		})
	})
	return change, err
}

// Apply replaces the result of the same name, in one transaction. Any error but ErrOutcomeUnknown means that
// the previous result is untouched.
//
// An element id can pass to a new node once its own is deleted. So confirm, if not nil, is called when the marks
// are set and their nodes locked, and should check, in the transaction that the ids came from, that the members
// still exist. Its error undoes the write.
func (s Store) Apply(ctx context.Context, result Result, confirm func(context.Context) error) (change Change, err error) {
	if err := result.validate(); err != nil {
		return Change{}, err
	}
	if err := s.constrainOnFirstUse(ctx); err != nil {
		return Change{}, err
	}
	run := rand.Text()
	err = s.write(ctx, "write", result.Marks.Name(), run, func(tx *neo.Tx, st *state) (err error) {
		if change, err = st.plan(ctx, tx, result); err != nil {
			return err
		}
		vanished, err := st.moveMarks(ctx, tx, result)
		if err != nil {
			return err
		}
		change.Relationships -= vanished
		result.Time = time.Now()
		if err := st.replaceRecord(ctx, tx, encode(result, change.Relationships, run)); err != nil || confirm == nil {
			return err
		}
		return confirm(ctx)
	})
	return change, err
}

// Clear removes a result's marks and its record, in one transaction. The change counts what carried them.
func (s Store) Clear(ctx context.Context, name string) (change Change, err error) {
	err = s.write(ctx, "clear", name, "", func(tx *neo.Tx, st *state) (err error) {
		if change, err = st.planClear(ctx, tx, name); err != nil {
			return err
		}
		if _, err := st.moveMarks(ctx, tx, Result{}); err != nil {
			return err
		}
		return deleteRecords(ctx, tx, st.own)
	})
	return change, err
}

// PlanClear returns what Clear would remove, and writes nothing.
func (s Store) PlanClear(ctx context.Context, name string) (change Change, err error) {
	err = s.reader("plan").Do(ctx, func(tx *neo.Tx) error {
		return consistently(ctx, tx, name, func(st *state) (err error) {
			change, err = st.planClear(ctx, tx, name)
			return err
		})
	})
	return change, err
}

func (r Result) validate() error {
	if err := r.Marks.Validate(); err != nil {
		return err
	}
	wrongSize := func(c Community) bool { return len(c.Members) != r.K }
	if r.K < 1 || len(r.Communities) == 0 || len(r.Communities) > max(r.Marks.Top, 1) || slices.ContainsFunc(r.Communities, wrongSize) {
		return fault.New(ErrInvalid, "a result needs from 1 to Marks.Top communities, each with K members")
	}
	return nil
}

func (s *state) plan(ctx context.Context, tx *neo.Tx, next Result) (change Change, err error) {
	if err := s.checkOwnership(ctx, tx, next.Marks.list(len(next.Communities))); err != nil {
		return Change{}, err
	}
	if err := s.readMarks(ctx, tx, everyMark); err != nil {
		return Change{}, err
	}
	byRank, gone, err := s.members(ctx, tx)
	if err != nil {
		return Change{}, err
	}
	previous, was, stays := slices.Concat(byRank...), map[string]bool{}, map[string]bool{}
	for _, member := range previous {
		was[member.ID] = true
	}
	for _, c := range next.Communities {
		change.Nodes += len(c.Members)
		if next.Marks.RelProperty != "" {
			change.Relationships += len(c.Relationships)
		}
		for _, member := range c.Members {
			if stays[member.ID] = true; !was[member.ID] {
				change.Joined = append(change.Joined, member)
			}
		}
	}
	change.Left = slices.DeleteFunc(previous, func(m Member) bool { return stays[m.ID] })
	err = addCaptions(ctx, tx, change.Left, next.Caption)
	for _, members := range [][]Member{change.Joined, change.Left} {
		slices.SortStableFunc(members, func(a, b Member) int { return strings.Compare(a.Caption, b.Caption) })
	}
	if change.Left = append(change.Left, gone...); s.stored != nil {
		change.Since = s.stored.Time
	}
	return change, err
}

func (s *state) planClear(ctx context.Context, tx *neo.Tx, name string) (Change, error) {
	if s.stored == nil {
		return Change{}, s.notFound(name)
	}
	if err := s.readMarks(ctx, tx, everyMark); err != nil {
		return Change{}, err
	}
	byRank, _, err := s.members(ctx, tx)
	left := slices.Concat(byRank...)
	relationships := len(s.held[mark{relProperty, s.stored.Marks.RelProperty}])
	return Change{Nodes: len(left), Relationships: relationships, Left: left, Since: s.stored.Time}, err
}

// moveMarks takes every claimed mark off the old holders and puts the next result's on the new. It returns how
// many of that result's relationships no longer exist, which is no reason to give the result up.
func (s *state) moveMarks(ctx context.Context, tx *neo.Tx, next Result) (vanished int, err error) {
	marks := next.Marks.list(len(next.Communities))
	for k, held := range s.held {
		if !slices.ContainsFunc(marks, func(m rankedMark) bool { return m.mark == k }) {
			if _, err := k.move(ctx, tx, held, nil); err != nil {
				return 0, err
			}
		}
	}
	for _, k := range marks {
		missing, err := k.move(ctx, tx, s.held[k.mark], k.wanted(next.Communities))
		if err != nil {
			return 0, err
		}
		if missing > 0 && k.kind != relProperty {
			return 0, fault.New(ErrConflict, "%d of the members were deleted while densek was working; run it again", missing)
		}
		vanished += missing
	}
	return vanished, nil
}

func (s *state) replaceRecord(ctx context.Context, tx *neo.Tx, props map[string]any) error {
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
	for _, r := range records {
		rows, err := tx.Rows(ctx, "MATCH (r) WHERE elementId(r) = $id AND NOT EXISTS { (r)--() } DELETE r RETURN count(*)", neo.Params{"id": r.id})
		if err != nil {
			return err
		}
		if neo.As[int64](rows[0][0]) == 0 {
			return fault.New(ErrConflict, "the :%s node named %q has relationships that densek did not make; delete them first",
				neo.RecordLabel, r.name())
		}
	}
	return nil
}
