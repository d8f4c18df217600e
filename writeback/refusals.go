package writeback

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"densek/history"
	"densek/internal/fault"
	"densek/internal/neo"
	"densek/internal/neobase"
)

// explainRefusal words the errors that mean something particular in a write. It does not wrap them, so they are
// not retried: a server that limits the wait for a lock does not want it repeated.
func explainRefusal(err error) error {
	server := neo.ServerError(err)
	switch {
	case server == nil:
		return err
	case neo.Is(err, "LockAcquisitionTimeout"):
		return fault.New(neo.ErrServerLimit, "another transaction kept a lock on a member or on a :%s node for longer than the "+
			"server's db.lock.acquisition.timeout; try again when it has ended (SHOW TRANSACTIONS lists it), or raise that setting",
			neo.RecordLabel)
	case neo.Is(err, "ConstraintValidationFailed", "ConstraintViolation"):
		return fault.New(ErrConflict, "changing the marks would break one of the database's constraints (%s); "+
			"mark with another name, or drop the constraint (SHOW CONSTRAINTS lists it)", server.Msg)
	case strings.Contains(server.Msg, "too large to index"):
		return fault.New(ErrConflict, "a member does not fit an index on the label (%s); "+
			"mark with another label, or drop the index (SHOW INDEXES lists it)", server.Msg)
	}
	return err
}

// tooLargeToWrite explains a write that ran out of memory, given how many marks the stored result has.
func tooLargeToWrite(next Result, storedMarks int, cause error) error {
	setting := neo.ServerError(cause).Msg
	if storedMarks > next.countMarks() {
		name := strconv.Quote(next.Marks.Name())
		return fault.New(neo.ErrServerLimit, "the stored result %s is too large to replace within the server's memory limit; "+
			"remove it first with %s, which works in batches, or raise the limit: %s", name, fault.ClearResult.With(name), setting)
	}
	return fault.New(neo.ErrServerLimit, "the result is too large to write within the server's memory limit; "+
		"mark fewer nodes, use fewer kinds of mark, or raise the limit: %s", setting)
}

func (r Result) countMarks() int {
	count := 0
	for _, m := range r.marks() {
		count += len(r.wanted(m))
	}
	return count
}

func forbidden(err error) bool { return neo.Is(err, "Security.Forbidden") }

// createNames makes the labels and property keys that a result needs. A privilege that was granted on a name has
// no effect in a transaction that began before the name existed.
func (s Store) createNames(ctx context.Context, result Result) error {
	labels := []string{neo.RecordLabel}
	keys := slices.Sorted(maps.Keys(encode(result, 0, noRun)))
	for _, m := range result.marks() {
		if m.kind == label {
			labels = append(labels, m.name)
		} else {
			keys = append(keys, m.name)
		}
	}
	if result.Tracking != nil {
		labels = append(labels, neobase.GroupLabel)
		keys = append(keys, "since", "startSizes", linkProperty) // They are absent until a run has a use for them.
		keys = slices.AppendSeq(keys, maps.Keys(encodeGroup("", Community{History: &history.Group{}}, nil)))
	}
	return s.leader("names").Do(ctx, func(tx *neo.Tx) error {
		if result.Tracking != nil && result.Tracking.Link != "" {
			if _, err := tx.Rows(ctx, "CALL db.createRelationshipType($name)", neo.Params{"name": result.Tracking.Link}); err != nil {
				return err
			}
		}
		if _, err := tx.Rows(ctx, "UNWIND $names AS name CALL db.createLabel(name)", neo.Params{"names": labels}); err != nil {
			return err
		}
		_, err := tx.Rows(ctx, "UNWIND $names AS name CALL db.createProperty(name)", neo.Params{"names": keys})
		return err
	})
}

// namesRefused explains a refused write by a user who may not create names either.
func namesRefused(cause error) error {
	return fault.New(neo.ErrRefused, "permission refused: %s\nAsk for the privilege. A grant on a label or property that does not "+
		"exist yet has no effect, so a first write also needs NAME MANAGEMENT, or an administrator who creates the names of the "+
		"marks and of the :%s record with db.createLabel and db.createProperty", neo.ServerError(cause).Msg, neo.RecordLabel)
}
