package writeback

import (
	"context"
	"fmt"
	"time"

	"densek/internal/fault"
	"densek/internal/neo"
)

const (
	// commitGrace is how long a commit under way may outlast its context, so that its outcome is known.
	commitGrace = time.Second
	// inquiryLimit is how long to try to learn the outcome of a commit whose answer was lost.
	inquiryLimit = 8 * time.Second
)

// write runs work under the lock and commits. Afterwards the named result's record is from `run`, or is gone
// if that is "".
func (s Store) write(ctx context.Context, step, name, run string, work func(*neo.Tx, *state) error) error {
	return neo.Retry(ctx, func() error {
		tx, st, err := s.beginLocked(ctx, step, name)
		if err != nil {
			return err
		}
		if err = work(tx, st); err == nil {
			err = ctx.Err()
		}
		if err != nil {
			tx.Close()
			return err
		}
		err = commit(ctx, tx)
		if err == nil || neo.Is(err, "Neo.ClientError.", "DeadlockDetected") {
			return err
		}
		return s.learnOutcome(ctx, name, st.run(), run, err)
	})
}

func (s Store) beginLocked(ctx context.Context, step, name string) (tx *neo.Tx, st *state, err error) {
	if tx, err = s.leader(step).Begin(ctx); err != nil {
		return nil, nil, err
	}
	if err = lock(ctx, tx); err == nil {
		st, err = readState(ctx, tx, name)
	}
	if err != nil {
		tx.Close()
	}
	return tx, st, err
}

func commit(ctx context.Context, tx *neo.Tx) error {
	defer tx.Close()
	graced, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(commitGrace, cancel) })()
	return tx.Commit(graced)
}

// learnOutcome reads the record back. Taking the lock first waits out a commit that is still on its way.
func (s Store) learnOutcome(ctx context.Context, name, before, after string, cause error) error {
	limited, cancel := context.WithTimeout(ctx, inquiryLimit)
	defer cancel()
	for neo.Sleep(limited, 100*time.Millisecond) == nil {
		tx, st, err := s.beginLocked(limited, "confirm", name)
		if err != nil {
			continue
		}
		tx.Close()
		if st.run() == after {
			return nil
		}
		if st.run() == before {
			return fmt.Errorf("the commit failed, and reading the record back shows that nothing was written: %w", cause)
		}
		break // A later run has replaced the evidence.
	}
	// The cause is not wrapped, since it must not invite a retry.
	return fault.New(ErrOutcomeUnknown, "the commit got no answer (%v), and densek does not know whether it was written. "+
		"The database holds the old result or the new one, whole; `densek show %q` tells which", cause, name)
}
