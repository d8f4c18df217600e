package writeback

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"densek/internal/neo"
)

// List returns the stored results by name, without their members. Records that it cannot read are reported in
// an error that matches ErrConflict, beside the others.
func (s Store) List(ctx context.Context) (results []Result, err error) {
	var unreadable error
	err = s.reader("show").Do(ctx, func(tx *neo.Tx) error {
		records, err := readRecords(ctx, tx)
		if err != nil {
			return err
		}
		results, unreadable = nil, nil
		for _, r := range slices.DeleteFunc(records, record.isPlaceholder) {
			result, err := r.decode()
			if err != nil {
				unreadable = errors.Join(unreadable, err)
				continue
			}
			result, err = withoutMembers(ctx, tx, result)
			if err != nil {
				return err
			}
			results = append(results, result)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return results, unreadable
}

// withoutMembers returns a record's result as List does. The history of a tracked one is on its groups' nodes.
func withoutMembers(ctx context.Context, tx *neo.Tx, result Result) (Result, error) {
	if result.Tracking != nil {
		st := &state{name: result.Marks.Name(), stored: new(result)}
		if err := st.readGroups(ctx, tx); err != nil {
			return Result{}, err
		}
		result = st.remembered()
		for i := range result.Tracking.Gone {
			result.Tracking.Gone[i].Members = nil
		}
	}
	for i := range result.Communities {
		result.Communities[i].Members = nil
	}
	return result, nil
}

// Read returns a stored result, with the nodes that carry its marks now as members. Their captions come from
// the given property or, for "", from the one that the result was written with. The members of a tracked result are
// those of its remembered ones that still exist.
func (s Store) Read(ctx context.Context, name, caption string) (result Result, err error) {
	err = s.reader("show").Do(ctx, func(tx *neo.Tx) error {
		st, err := readState(ctx, tx, name)
		if err != nil {
			return err
		}
		if st.stored == nil {
			return st.notFound(name)
		}
		caption = cmp.Or(caption, st.stored.Caption)
		if st.stored.Tracking != nil {
			result, err = st.readTracked(ctx, tx, caption)
			return err
		}
		byRank, err := st.currentMembers(ctx, tx)
		if err != nil {
			return err
		}
		result = *st.stored
		for i, members := range byRank {
			result.Communities[i].Members = members
		}
		return st.addCaptionsToEach(ctx, tx, byRank, caption)
	})
	return result, err
}

// addCaptionsToEach looks a node up once, however many groups it is in.
func (s *state) addCaptionsToEach(ctx context.Context, tx *neo.Tx, groups [][]Member, caption string) error {
	all := distinct(groups)
	if err := s.addCaptions(ctx, tx, all, caption); err != nil {
		return err
	}
	captions := map[string]string{}
	for _, member := range all {
		captions[member.ID] = member.Caption
	}
	for _, members := range groups {
		for i := range members {
			members[i].Caption = captions[members[i].ID]
		}
	}
	return nil
}

// addCaptions fills in the members' captions. One that has none, or no longer exists, gets its id.
func (s *state) addCaptions(ctx context.Context, tx *neo.Tx, members []Member, caption string) error {
	properties, err := s.readCaptionProperties(ctx, tx, elementIDs(members), caption)
	if err != nil {
		return err
	}
	for i, text := range neo.Captions(elementIDs(members), properties, caption) {
		members[i].Caption = text
	}
	return nil
}

// readCaptionProperties returns those of each node, or nil for one that does not exist.
func (s *state) readCaptionProperties(ctx context.Context, tx *neo.Tx, ids []string, caption string) ([]any, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	cypher := "UNWIND range(0, size($ids) - 1) AS i WITH i, $ids[i] AS id " +
		"MATCH (n) WHERE elementId(n) = id RETURN i, " + neo.CaptionProperties()
	var marks []string
	for _, r := range slices.Concat(s.own, s.others) {
		marks = append(marks, r.marks().NodeProperty)
	}
	rows, err := tx.Rows(ctx, cypher, neo.Params{"ids": ids, "caption": caption, "marks": marks})
	properties := make([]any, len(ids))
	for _, row := range rows {
		properties[neo.As[int64](row[0])] = row[1]
	}
	return properties, err
}

// Labels returns the labels of the nodes with the given element ids, in order and without those that are marks.
func (s Store) Labels(ctx context.Context, ids []string) (map[string][]string, error) {
	const cypher = "OPTIONAL MATCH (r:" + neo.RecordLabel + ") UNWIND coalesce(r.labels, []) + [''] AS mark " +
		"WITH collect(mark) AS marks UNWIND $ids AS id MATCH (n) WHERE elementId(n) = id " +
		"RETURN id, [label IN labels(n) WHERE NOT label IN marks]"
	labels := map[string][]string{}
	err := s.reader("show").Do(ctx, func(tx *neo.Tx) error {
		rows, err := tx.Rows(ctx, cypher, neo.Params{"ids": ids})
		for _, row := range rows {
			labels[neo.As[string](row[0])] = slices.Sorted(slices.Values(neo.List[string](row[1])))
		}
		return err
	})
	return labels, err
}

// maxCheckedRanks keeps Check quick when Top is huge. Apply checks the ranks that were found.
const maxCheckedRanks = 1000

// Check reports at once what Apply would refuse about the marks, so that no time is spent on a solve. It returns
// the element ids of the present members, by rank.
//
// It needs no leader, and avoids a scan of all relationships. So only Plan or Apply may notice that a relationship
// property is in use.
func (s Store) Check(ctx context.Context, marks Marks) (members [][]string, err error) {
	if err := marks.Validate(); err != nil {
		return nil, err
	}
	var byRank [][]Member
	err = s.readWithoutLock(ctx, "check", marks.Name(), func(tx *neo.Tx, st *state) (err error) {
		if err := st.checkSameJob(Result{Marks: marks}); err != nil {
			return err
		}
		if err := st.checkOwnership(ctx, tx, marks.list(min(marks.Top, maxCheckedRanks)), findQuickly); err != nil {
			return err
		}
		if err := st.readMarksNearMembers(ctx, tx); err != nil {
			return err
		}
		byRank, err = st.currentMembers(ctx, tx)
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, community := range byRank {
		members = append(members, elementIDs(community))
	}
	return members, nil
}

// commitVisibleAfter allows for a commit that becomes visible piece by piece.
const commitVisibleAfter = 250 * time.Millisecond

// readWithoutLock passes the state to read, on a server that need not be the leader.
func (s Store) readWithoutLock(ctx context.Context, step, name string, read func(*neo.Tx, *state) error) error {
	known, err := readConstraints(ctx, s.reader(step))
	if err != nil {
		return err
	}
	return s.reader(step).Do(ctx, func(tx *neo.Tx) error {
		return readUntilSettled(ctx, tx, name, func(st *state) error {
			st.constraints = known
			return read(tx, st)
		})
	})
}

// readUntilSettled allows for a run that commits between the reading of the records and of the marks, which would
// then look like somebody else's data: a conflict counts only if it is seen twice in a row with the same record.
func readUntilSettled(ctx context.Context, tx *neo.Tx, name string, read func(*state) error) error {
	var previous *state
	for {
		st, err := readState(ctx, tx, name)
		if err != nil {
			return err
		}
		err = read(st)
		if !errors.Is(err, ErrConflict) {
			return err
		}
		if previous != nil && previous.run() == st.run() {
			return err
		}
		previous = st
		if err := neo.Sleep(ctx, commitVisibleAfter); err != nil {
			return err
		}
	}
}
