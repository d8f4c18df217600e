package writeback

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"densek/internal/fault"
	"densek/internal/neo"
)

const (
	// clearBatch is how many marks one transaction of Clear removes, which takes a few megabytes of server memory.
	clearBatch = 5000
	// smallestBatch ends the halving of a batch that the server has no memory for: its size is then not the cause.
	smallestBatch = 50
)

var errNeedsBatches = errors.New("too many marks for one transaction")

// Clear removes a result's marks, links, groups and record. The change counts what carried them.
//
// A result of up to 5,000 marks goes in one transaction, if the server has the memory. A larger one goes in
// batches, and its record last. After an error that matches ErrPartlyCleared, call Clear again.
func (s Store) Clear(ctx context.Context, name string) (change Change, err error) {
	if err := s.checkExists(ctx, name); err != nil {
		return Change{}, err
	}
	known, err := readConstraints(ctx, s.leader("check"))
	if err != nil {
		return Change{}, err
	}
	var planned *state
	err = s.write(ctx, "clear", name, noRun, func(tx *neo.Tx, st *state) (err error) {
		st.constraints = known
		change, err = st.planClear(ctx, tx, name)
		if err != nil {
			return err
		}
		planned = st
		if st.countMarks() > clearBatch {
			return errNeedsBatches
		}
		if err := st.removeMarksExcept(ctx, tx, nil); err != nil {
			return err
		}
		if err := remove(ctx, tx, st.removals); err != nil {
			return err
		}
		return deleteRecords(ctx, tx, slices.Concat(st.own, st.placeholders))
	})
	if planned != nil && (errors.Is(err, errNeedsBatches) || neo.OutOfMemory(err)) {
		batches := &batchedClear{Store: s, name: name, planned: planned, size: clearBatch}
		err = batches.run(ctx)
	}
	if neo.OutOfMemory(err) && !errors.Is(err, ErrPartlyCleared) {
		err = fault.New(neo.ErrServerLimit, "the server has too little memory to clear the result; try again when it is less "+
			"busy, or raise the limit: %s", neo.ServerError(err).Msg)
	}
	return change, err
}

// checkExists takes no lock, so that a mistyped name waits for nobody.
func (s Store) checkExists(ctx context.Context, name string) error {
	return s.leader("check").Do(ctx, func(tx *neo.Tx) error {
		st, err := readState(ctx, tx, name)
		if err != nil || st.stored != nil {
			return err
		}
		if err := st.readGroups(ctx, tx); err != nil || len(st.groups) > 0 {
			return err
		}
		return st.notFound(name)
	})
}

// batchedClear removes a result in many transactions, each under the writers' lock. The record claims the marks
// until the last is gone, so at every point the result is an ordinary one that has lost some marks.
type batchedClear struct {
	Store
	name    string
	planned *state
	size    int // of a batch
	removed int
	begun   bool // a batch may have been committed
}

var (
	errClearedMeanwhile  = errors.New("cleared by somebody else")
	errReplacedMeanwhile = errors.New("replaced by a new run")
)

func (b *batchedClear) run(ctx context.Context) error {
	err := b.removeAll(ctx)
	switch {
	case err == nil, errors.Is(err, errClearedMeanwhile):
		return nil
	case errors.Is(err, errReplacedMeanwhile):
		return fault.New(ErrConflict, "a run replaced the result %q while it was being cleared; the new result is whole, "+
			"and %s would remove it", b.name, fault.ClearResult.With(strconv.Quote(b.name)))
	case b.begun:
		return b.stoppedMidway(err)
	}
	return err
}

func (b *batchedClear) removeAll(ctx context.Context) error {
	for _, m := range b.planned.claims() {
		if err := b.removeMark(ctx, m); err != nil {
			return err
		}
	}
	removals := b.planned.removals
	err := b.inBatches(ctx, len(removals), func(tx *neo.Tx, first, end int) error { return remove(ctx, tx, removals[first:end]) })
	if err != nil {
		return err
	}
	return b.write(ctx, "clear", b.name, noRun, func(tx *neo.Tx, st *state) error {
		if err := b.checkSameRun(st.run()); err != nil {
			return err
		}
		return deleteRecords(ctx, tx, slices.Concat(st.own, st.placeholders))
	})
}

func (b *batchedClear) removeMark(ctx context.Context, m mark) error {
	held := b.straysFirst(m)
	return b.inBatches(ctx, len(held), func(tx *neo.Tx, first, end int) error {
		_, err := m.move(ctx, tx, ranksOf(held[first:end]), nil)
		return err
	})
}

// inBatches removes so many items, a range of them in each transaction.
func (b *batchedClear) inBatches(ctx context.Context, count int, removeRange func(tx *neo.Tx, first, end int) error) error {
	for first := 0; first < count; {
		size := min(b.size, count-first)
		work := func(tx *neo.Tx) error { return removeRange(tx, first, first+size) }
		err := neo.Retry(ctx, func() error { return explainRefusal(b.removeBatch(ctx, work)) })
		if neo.OutOfMemory(err) && size > smallestBatch {
			b.size = size / 2
			continue
		}
		if err != nil {
			return err
		}
		b.removed += size
		first += size
	}
	return nil
}

// straysFirst orders the holders so that those left at any point still pass checkHolders. Strays without the
// members would look like somebody else's data.
func (b *batchedClear) straysFirst(m mark) []holding {
	written := b.planned.written(m)
	var strays, listed []holding
	for _, h := range b.planned.held[m] {
		if written.lists(h) {
			listed = append(listed, h)
		} else {
			strays = append(strays, h)
		}
	}
	return append(strays, listed...)
}

func (b *batchedClear) removeBatch(ctx context.Context, work func(*neo.Tx) error) error {
	tx, err := b.leader("clear").Begin(ctx)
	if err != nil {
		return err
	}
	defer tx.Close()
	if err := b.takeTurn(ctx, tx); err != nil {
		return err
	}
	if b.removed == 0 && b.planned.idsMatchByChance {
		if err := b.forgetIDs(ctx, tx); err != nil {
			return err
		}
	}
	if err := work(tx); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	err = commit(ctx, tx)
	if err == nil || !neo.SurelyRolledBack(err) {
		b.begun = true
	}
	return err
}

// takeTurn takes the lock, and checks that the record is still the planned one and can be deleted in the end. It
// does not read the record's members again, which would cost more than the batch.
func (b *batchedClear) takeTurn(ctx context.Context, tx *neo.Tx) error {
	if _, err := lock(ctx, tx); err != nil {
		return err
	}
	const cypher = "MATCH (r:" + neo.RecordLabel + " {name: $name}) RETURN r.run, EXISTS { (r)--() } ORDER BY r.time DESC"
	rows, err := tx.Rows(ctx, cypher, neo.Params{"name": b.name})
	if err != nil {
		return err
	}
	if len(rows) == 0 {
		return b.checkSameRun(noRun)
	}
	if neo.As[bool](rows[0][1]) {
		return recordHasRelationships(b.name)
	}
	return b.checkSameRun(neo.As[string](rows[0][0]))
}

func (b *batchedClear) checkSameRun(run string) error {
	switch run {
	case b.planned.run():
		return nil
	case noRun:
		return errClearedMeanwhile
	}
	return errReplacedMeanwhile
}

// forgetIDs blanks recorded ids that match only by chance. The holders were recognised by their shape, which a
// part of them no longer has.
func (b *batchedClear) forgetIDs(ctx context.Context, tx *neo.Tx) error {
	const cypher = "MATCH (r:" + neo.RecordLabel + " {name: $name}) SET r.members = [id IN r.members | '']"
	_, err := tx.Rows(ctx, cypher, neo.Params{"name": b.name})
	return err
}

// stoppedMidway keeps the cause's kind, but not its usual words, which say that nothing was changed.
func (b *batchedClear) stoppedMidway(cause error) error {
	kind := neo.Explain(cause, "the server")
	reason := cause.Error()
	switch {
	case errors.Is(cause, context.Canceled), errors.Is(cause, context.DeadlineExceeded):
		reason = "it was not given the time to finish"
	case neo.ServerError(cause) != nil:
		reason = neo.ServerError(cause).Msg
	case errors.Is(cause, ErrOutcomeUnknown), errors.Is(kind, neo.ErrUnreachable):
		reason = "the connection was lost"
	}
	name := strconv.Quote(b.name)
	return fault.New(errors.Join(ErrPartlyCleared, kind), "clearing %s stopped after at least %d of its %d marks were removed (%s); "+
		"%s removes whatever is left", name, b.removed, b.planned.countMarks(), reason, fault.ClearResult.With(name))
}
