package writeback

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"densek/internal/fault"
	"densek/internal/neo"
	"densek/internal/neobase"
	"densek/queries"
)

// Marks says what a result puts on its members. The properties are set to the community's rank, from 1. Where
// communities overlap, they hold the best rank, and a node has the label of each.
type Marks struct {
	Label        string
	NodeProperty string
	RelProperty  string
	// Top is how many communities were asked for. Above 1, community i also gets the label Label_i.
	Top int
	// RankLabels, unless 0, gives Label_i to just so many communities, whatever Top is. It needs [Result.Search].
	RankLabels int
}

// Name returns the result's name: its label or, without one, its property. It is "" if nothing is marked.
func (m Marks) Name() string { return cmp.Or(m.Label, m.NodeProperty, m.RelProperty) }

// Validate reports a name that cannot be a mark, so that a caller can find out before it pulls a graph.
func (m Marks) Validate() error {
	if m.Name() == "" {
		return fault.New(ErrInvalid, "nothing to mark; give a label or a property")
	}
	if m.Label == neo.RecordLabel || m.Label == neobase.GroupLabel {
		return fault.New(ErrInvalid, "the label %s is kept for densek's own records; choose another", m.Label)
	}
	for _, each := range m.list(1) {
		if _, err := queries.Quote(each.name); err != nil {
			return fault.New(ErrInvalid, "%s: %w", each.kind, err)
		}
	}
	return nil
}

// onlyOnRelationships reports whether the members carry no mark themselves.
func (m Marks) onlyOnRelationships() bool { return m.Label == "" && m.NodeProperty == "" }

type markKind string

const (
	label        markKind = "label"
	nodeProperty markKind = "node property"
	relProperty  markKind = "relationship property"
)

// mark is one label or property.
type mark struct {
	kind markKind
	name string
}

func (m mark) String() string { return fmt.Sprintf("the %s %q", m.kind, m.name) }

// rankedMark is a mark with the one rank that carries it, or allRanks.
type rankedMark struct {
	mark
	rank int
}

const allRanks = 0

// list returns the marks of a result with so many communities: those of all ranks, and then each rank's label.
func (m Marks) list(communities int) []rankedMark {
	var marks []rankedMark
	for _, common := range []mark{{label, m.Label}, {nodeProperty, m.NodeProperty}, {relProperty, m.RelProperty}} {
		if common.name != "" {
			marks = append(marks, rankedMark{mark: common, rank: allRanks})
		}
	}
	for rank := 1; rank <= m.labelledRanks(communities); rank++ {
		marks = append(marks, rankedMark{mark: mark{label, fmt.Sprintf("%s_%d", m.Label, rank)}, rank: rank})
	}
	return marks
}

// labelledRanks is how many of the communities have a label of their own.
func (m Marks) labelledRanks(communities int) int {
	switch {
	case m.Label == "":
		return 0
	case m.RankLabels > 0:
		return min(communities, m.RankLabels)
	case m.Top > 1:
		return communities
	}
	return 0
}

// holders maps the element ids that carry a mark to their rank. For a label, and for a value that is no
// integer, that is 0.
type holders map[string]int64

func (h holders) sortedIDs() []string { return slices.Sorted(maps.Keys(h)) }

func (r Result) marks() []rankedMark { return r.Marks.list(len(r.Communities)) }

// valueOf returns what the properties hold for a rank.
func (r Result) valueOf(rank int) int64 {
	if h := r.Communities[rank-1].History; r.Tracking != nil && h != nil {
		return int64(h.ID)
	}
	return int64(rank)
}

// rankOf returns the rank that a property's value stands for, in a result that is not tracked.
func (r Result) rankOf(value int64) int { return min(int(value), len(r.Communities)) }

// wanted returns who should carry a mark.
func (r Result) wanted(m rankedMark) holders {
	want := holders{}
	// The best rank comes last, and so stays.
	for i, c := range slices.Backward(r.Communities) {
		rank := i + 1
		switch {
		case m.kind == relProperty:
			for _, id := range c.Relationships {
				want[id] = r.valueOf(rank)
			}
		case m.kind == nodeProperty:
			for _, member := range c.Members {
				want[member.ID] = r.valueOf(rank)
			}
		case m.rank == allRanks || m.rank == rank:
			for _, member := range c.Members {
				want[member.ID] = 0
			}
		}
	}
	return want
}

// clauses are the pieces of Cypher that differ between the kinds of mark. The node or relationship is called x.
type clauses struct {
	pattern      string // any x that could carry the mark
	holds        string // whether x carries it
	matchHolders string
	rank         string
	set, remove  string
}

// clauses quotes the name anew, since one read from a record is no safer than one from the caller.
func (m mark) clauses() (clauses, error) {
	name, err := queries.Quote(m.name)
	if err != nil {
		return clauses{}, fault.New(ErrConflict, "%s: %w", m.kind, err)
	}
	if m.kind == label {
		return clauses{
			pattern:      "(x)",
			holds:        "x:" + name,
			matchHolders: "MATCH (x:" + name + ")",
			rank:         "0",
			set:          "SET x:" + name,
			remove:       "REMOVE x:" + name,
		}, nil
	}
	property := "x." + name
	c := clauses{
		holds:  property + " IS NOT NULL",
		rank:   property,
		set:    "SET " + property + " = $ranks[i]",
		remove: "REMOVE " + property,
	}
	if m.kind == nodeProperty {
		c.pattern = "(x)"
		c.matchHolders = "MATCH (x) WHERE " + c.holds + " AND " + neobase.NotOwn("x")
	} else {
		c.pattern = "()-[x]->()"
		c.matchHolders = "MATCH ()-[x]->() WHERE " + c.holds
	}
	return c, nil
}

// move changes only what differs, and returns how many of the wanted holders no longer exist.
func (m mark) move(ctx context.Context, tx *neo.Tx, held, want holders) (missing int, err error) {
	c, err := m.clauses()
	if err != nil {
		return 0, err
	}
	var toRemove []string
	for _, id := range held.sortedIDs() {
		if _, wanted := want[id]; !wanted {
			toRemove = append(toRemove, id)
		}
	}
	if _, err := update(ctx, tx, c.pattern, c.remove, toRemove, nil); err != nil {
		return 0, err
	}
	var toSet []string
	var ranks []int64
	for _, id := range want.sortedIDs() {
		if rank, has := held[id]; !has || rank != want[id] {
			toSet = append(toSet, id)
			ranks = append(ranks, want[id])
		}
	}
	return update(ctx, tx, c.pattern, c.set, toSet, ranks)
}

// update applies a clause to each of the ids, and returns how many of them no longer exist.
func update(ctx context.Context, tx *neo.Tx, pattern, clause string, ids []string, ranks []int64) (missing int, err error) {
	if len(ids) == 0 {
		return 0, nil
	}
	cypher := "UNWIND range(0, size($ids) - 1) AS i WITH i, $ids[i] AS id " +
		"MATCH " + pattern + " WHERE elementId(x) = id " + clause + " RETURN count(*)"
	rows, err := tx.Rows(ctx, cypher, neo.Params{"ids": ids, "ranks": ranks})
	if err != nil {
		return 0, err
	}
	return len(ids) - neo.Int(rows[0][0]), nil
}
