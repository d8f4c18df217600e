package writeback

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"densek/internal/fault"
	"densek/internal/neo"
)

// List returns the stored results by name, without their members. Records that it cannot read are reported in
// an error that matches ErrConflict, beside the others.
func (s Store) List(ctx context.Context) (results []Result, err error) {
	var records []record
	err = s.reader("show").Do(ctx, func(tx *neo.Tx) (err error) {
		records, err = readRecords(ctx, tx)
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, r := range records {
		result, unreadable := r.decode()
		if unreadable != nil {
			err = errors.Join(err, unreadable)
			continue
		}
		for i := range result.Communities {
			result.Communities[i].Members = nil
		}
		results = append(results, result)
	}
	return results, err
}

// Read returns a stored result, with the nodes that carry its marks now as members. Their captions come from
// the given property or, for "", from the one that the result was written with.
func (s Store) Read(ctx context.Context, name, caption string) (result Result, err error) {
	err = s.reader("show").Do(ctx, func(tx *neo.Tx) error {
		st, err := readState(ctx, tx, name)
		if err != nil {
			return err
		}
		if st.stored == nil {
			return st.notFound(name)
		}
		byRank, err := st.currentMembers(ctx, tx)
		if err != nil {
			return err
		}
		if result = *st.stored; caption == "" {
			caption = result.Caption
		}
		for i, members := range byRank {
			result.Communities[i].Members = members
			if err := addCaptions(ctx, tx, members, caption); err != nil {
				return err
			}
		}
		return nil
	})
	return result, err
}

// maxCheckedRanks keeps Check quick when Top is huge. Apply checks the ranks that were found.
const maxCheckedRanks = 1000

// Check reports at once what Apply would refuse about the marks, so that no time is spent on a solve. It returns
// the element ids of the present members, by rank.
func (s Store) Check(ctx context.Context, marks Marks) (members [][]string, err error) {
	if err := marks.Validate(); err != nil {
		return nil, err
	}
	var byRank [][]Member
	err = s.leader("check").Do(ctx, func(tx *neo.Tx) error {
		return consistently(ctx, tx, marks.Name(), func(st *state) (err error) {
			if err := st.checkOwnership(ctx, tx, marks.list(min(marks.Top, maxCheckedRanks))); err != nil {
				return err
			}
			byRank, err = st.currentMembers(ctx, tx)
			return err
		})
	})
	for _, rank := range byRank {
		ids := make([]string, len(rank))
		for i, member := range rank {
			ids[i] = member.ID
		}
		members = append(members, ids)
	}
	return members, err
}

// consistently reads without the lock. Another run can commit between the reading of the records and of the
// marks, which would then look like a stranger's; so a conflict counts only if it is seen twice in a row with the
// same record.
func consistently(ctx context.Context, tx *neo.Tx, name string, read func(*state) error) error {
	seen := "nothing yet"
	for {
		st, err := readState(ctx, tx, name)
		if err != nil {
			return err
		}
		if err = read(st); !errors.Is(err, ErrConflict) || st.run() == seen {
			return err
		}
		seen = st.run()
		// A commit becomes visible piece by piece.
		if err := neo.Sleep(ctx, commitSpread); err != nil {
			return err
		}
	}
}

const commitSpread = 250 * time.Millisecond

func (s *state) currentMembers(ctx context.Context, tx *neo.Tx) ([][]Member, error) {
	if err := s.readMarks(ctx, tx, s.namesMembers); err != nil {
		return nil, err
	}
	byRank, _, err := s.members(ctx, tx)
	return byRank, err
}

// run identifies the write that made the record, and is "" without one.
func (s *state) run() string {
	if len(s.own) == 0 {
		return ""
	}
	return s.own[0].text("run")
}

func (s *state) notFound(name string) error {
	if len(s.others) == 0 {
		return fault.New(ErrNotFound, "no result is named %q, and this database has none at all; `densek run --label NAME` stores one", name)
	}
	names := make([]string, len(s.others))
	for i, r := range s.others {
		names[i] = fmt.Sprintf("%q", r.name())
	}
	return fault.New(ErrNotFound, "no result is named %q; the stored ones are %s", name, strings.Join(names, ", "))
}
