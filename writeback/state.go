package writeback

import (
	"context"
	"crypto/rand"
	"slices"
	"strconv"
	"strings"

	"densek/internal/fault"
	"densek/internal/neo"
)

// state is what the database holds under one name.
type state struct {
	name         string
	own          []record // the newest first; more than one only after a race without the constraint
	others       []record // those of other names
	stored       *Result  // from own[0]; nil if there is no record
	placeholders []record

	nodesLocked int         // records and placeholders, in a write
	constraints constraints // the database's, where marks may be changed

	// These are filled by readMarks.
	held             map[mark][]holding
	idsMatchByChance bool

	groups   map[int]*groupNode // by id; filled by readGroups
	removals []removal          // filled by planRemovals
}

// readState reads the records, but not yet the marks.
func readState(ctx context.Context, tx *neo.Tx, name string) (*state, error) {
	records, err := readRecords(ctx, tx)
	if err != nil {
		return nil, err
	}
	s := &state{name: name, held: map[mark][]holding{}}
	for _, r := range records {
		if r.isPlaceholder() {
			s.placeholders = append(s.placeholders, r)
			continue
		}
		if r.name() != name {
			s.others = append(s.others, r)
			continue
		}
		result, err := r.decode()
		if err != nil {
			return nil, err
		}
		s.own = append(s.own, r)
		if s.stored == nil {
			s.stored = &result
		}
	}
	return s, nil
}

// claims returns each mark of the result once.
func (s *state) claims() []mark {
	var marks []mark
	for _, r := range s.own {
		for _, m := range r.claims() {
			if !slices.Contains(marks, m) {
				marks = append(marks, m)
			}
		}
	}
	return marks
}

// countMarks counts a holder once for each mark in s.held that it carries, and each of s.removals.
func (s *state) countMarks() int {
	count := len(s.removals)
	for _, found := range s.held {
		count += len(found)
	}
	return count
}

// noRun is the run of a name that has no record.
const noRun = ""

func newRun() string { return rand.Text() }

// run identifies the write that made the record.
func (s *state) run() string {
	if len(s.own) == 0 {
		return noRun
	}
	return s.own[0].text("run")
}

func (s *state) notFound(name string) error {
	if len(s.others) == 0 {
		return fault.New(ErrNotFound, "no result is named %q, and this database has none at all; a run with %s stores one",
			name, fault.Label.With("NAME"))
	}
	names := make([]string, len(s.others))
	for i, r := range s.others {
		names[i] = strconv.Quote(r.name())
	}
	return fault.New(ErrNotFound, "no result is named %q; the stored ones are %s", name, strings.Join(names, ", "))
}
