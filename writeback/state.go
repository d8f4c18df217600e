package writeback

import (
	"context"
	"slices"

	"densek/internal/fault"
	"densek/internal/neo"
)

// state is what the database holds under one name.
type state struct {
	own, others []record // own has more than one only after a race without the constraint
	stored      *Result  // nil if there is no record
	held        map[mark]holders
}

// strayAllowance is how many more holders than recorded a mark may have and still be cleared. A few are copies
// of marked nodes, or a marking by hand; many mean that somebody has taken the name for data of their own.
const strayAllowance = 100

func readState(ctx context.Context, tx *neo.Tx, name string) (*state, error) {
	records, err := readRecords(ctx, tx)
	if err != nil {
		return nil, err
	}
	s := &state{held: map[mark]holders{}}
	for _, r := range records {
		if r.name() != name {
			s.others = append(s.others, r)
			continue
		}
		result, err := r.decode()
		if err != nil {
			return nil, err
		}
		if s.own = append(s.own, r); s.stored == nil {
			s.stored = &result
		}
	}
	return s, nil
}

// readMarks finds the holders of the claimed marks that `wanted` selects.
func (s *state) readMarks(ctx context.Context, tx *neo.Tx, wanted func(mark) bool) error {
	nodes, relationships, ranks := strayAllowance, strayAllowance, 0
	for _, r := range s.own {
		nodes += len(neo.As[[]any](r.props["members"]))
		relationships += r.number("relationships")
		ranks = max(ranks, r.number("top"))
	}
	for _, r := range s.own {
		for _, k := range r.claims() {
			if s.held[k] != nil || !wanted(k) {
				continue
			}
			limit := nodes
			if k.kind == relProperty {
				limit = relationships
			}
			held, err := k.read(ctx, tx, limit+1)
			if err != nil {
				return err
			}
			foreign := len(held) > limit
			for _, rank := range held {
				foreign = foreign || k.kind != label && (rank < 1 || rank > int64(ranks))
			}
			if foreign {
				return fault.New(ErrConflict, "%s of the result %q now also holds data that densek did not write, so it is left "+
					"alone; move that data to another name, or give the mark up by deleting the result's :%s node",
					k, r.name(), neo.RecordLabel)
			}
			s.held[k] = held
		}
	}
	return nil
}

func everyMark(mark) bool { return true }

// checkOwnership refuses marks that another result claims, or that are in use and not claimed by this one.
func (s *state) checkOwnership(ctx context.Context, tx *neo.Tx, marks []rankedMark) error {
	var unclaimed []mark
	for _, k := range marks {
		claimsIt := func(r record) bool { return slices.Contains(r.claims(), k.mark) }
		if i := slices.IndexFunc(s.others, claimsIt); i >= 0 {
			return fault.New(ErrConflict, "%s belongs to the result %q; choose another name, or remove that result first "+
				"with `densek clear %[2]q`", k.mark, s.others[i].name())
		}
		if !slices.ContainsFunc(s.own, claimsIt) {
			unclaimed = append(unclaimed, k.mark)
		}
	}
	if len(unclaimed) == 0 {
		return nil
	}
	// A name that the database has never seen needs no scan.
	rows, err := tx.Rows(ctx, "CALL db.labels() YIELD label RETURN label AS name "+
		"UNION CALL db.propertyKeys() YIELD propertyKey RETURN propertyKey AS name", nil)
	if err != nil {
		return err
	}
	for _, k := range unclaimed {
		if !slices.ContainsFunc(rows, func(row []any) bool { return row[0] == k.name }) {
			continue
		}
		if held, err := k.read(ctx, tx, 1); err != nil {
			return err
		} else if len(held) > 0 {
			return fault.New(ErrConflict, "%s is already in use and is not densek's, so replacing it would destroy data; "+
				"choose another name, or remove it from the graph yourself first", k)
		}
	}
	return nil
}

// namesMembers reports whether a mark is needed to tell who the members are. Relationships are scanned for that
// only when nothing else can tell.
func (s *state) namesMembers(k mark) bool {
	m := s.stored.Marks
	return k.kind == label || k.kind == nodeProperty && m.Label == "" || m.Label == "" && m.NodeProperty == ""
}

// members returns who carries the marks now, by rank, and the recorded members who no longer do.
func (s *state) members(ctx context.Context, tx *neo.Tx) (byRank [][]Member, gone []Member, err error) {
	if s.stored == nil {
		return nil, nil, nil
	}
	ranks, err := s.currentRanks(ctx, tx)
	if err != nil {
		return nil, nil, err
	}
	byRank = make([][]Member, len(s.stored.Communities))
	recorded := holders{}
	for i, c := range s.stored.Communities {
		byRank[i] = []Member{}
		for _, member := range c.Members {
			recorded[member.ID] = int64(i + 1)
		}
	}
	// With a stranger among them the ids have changed, as after a restore, and the record's say nothing.
	if slices.ContainsFunc(sortedKeys(ranks), func(id string) bool { return recorded[id] != ranks[id] }) {
		for _, id := range sortedKeys(ranks) {
			i := min(int(ranks[id]), len(byRank)) - 1
			byRank[i] = append(byRank[i], Member{ID: id, Degree: -1})
		}
		return byRank, nil, nil
	}
	for i, c := range s.stored.Communities {
		for _, member := range c.Members {
			// Relationships cannot mark a member that has none inside.
			if ranks[member.ID] > 0 || member.Degree == 0 && s.stored.Marks.Label+s.stored.Marks.NodeProperty == "" {
				byRank[i] = append(byRank[i], member)
			} else {
				gone = append(gone, Member{ID: member.ID, Caption: member.ID})
			}
		}
	}
	return byRank, gone, nil
}

func (s *state) currentRanks(ctx context.Context, tx *neo.Tx) (holders, error) {
	m, ranks := s.stored.Marks, holders{}
	switch {
	case m.Label != "":
		for _, k := range m.list(len(s.stored.Communities)) {
			for id := range s.held[k.mark] {
				if k.kind == label {
					ranks[id] = int64(max(k.rank, 1))
				}
			}
		}
	case m.NodeProperty != "":
		return s.held[mark{nodeProperty, m.NodeProperty}], nil
	default:
		held := s.held[mark{relProperty, m.RelProperty}]
		rows, err := tx.Rows(ctx, "UNWIND $ids AS id MATCH (a)-[r]->(b) WHERE elementId(r) = id RETURN id, elementId(a), elementId(b)",
			neo.Params{"ids": sortedKeys(held)})
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			rank := held[neo.As[string](row[0])]
			ranks[neo.As[string](row[1])], ranks[neo.As[string](row[2])] = rank, rank
		}
	}
	return ranks, nil
}

// addCaptions fills in the members' captions.
func addCaptions(ctx context.Context, tx *neo.Tx, members []Member, caption string) error {
	if len(members) == 0 {
		return nil
	}
	ids := make([]string, len(members))
	for i, member := range members {
		ids[i], members[i].Caption = member.ID, member.ID
	}
	rows, err := tx.Rows(ctx, "UNWIND range(0, size($ids) - 1) AS i WITH i, $ids[i] AS id MATCH (n) WHERE elementId(n) = id RETURN i, "+
		neo.CaptionProperties(), neo.Params{"ids": ids, "caption": caption})
	for _, row := range rows {
		member := &members[neo.As[int64](row[0])]
		member.Caption = neo.Caption(row[1], member.ID)
	}
	return err
}
