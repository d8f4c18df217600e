package writeback

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"densek/internal/fault"
	"densek/internal/neo"
	"densek/queries"
)

// Marks says what a result puts on its members. The properties are set to the community's rank, from 1.
type Marks struct {
	Label        string
	NodeProperty string
	RelProperty  string
	// Top is how many communities were asked for. Above 1, community i also gets the label Label_i.
	Top int
}

// Name returns the result's name: its label or, without one, its property. It is "" if nothing is marked.
func (m Marks) Name() string { return cmp.Or(m.Label, m.NodeProperty, m.RelProperty) }

// Validate reports a name that cannot be a mark, so that a caller can find out before it pulls a graph.
func (m Marks) Validate() error {
	if m.Name() == "" {
		return fault.New(ErrInvalid, "nothing to mark; give a label or a property")
	}
	if m.Label == neo.RecordLabel {
		return fault.New(ErrInvalid, "the label %s is kept for densek's own records; choose another", neo.RecordLabel)
	}
	for _, k := range m.list(1) {
		if _, err := queries.Quote(k.name); err != nil {
			return fault.New(ErrInvalid, "%s: %w", k.kind, err)
		}
	}
	return nil
}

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

func (k mark) String() string { return fmt.Sprintf("the %s %q", k.kind, k.name) }

// rankedMark is a mark with the one rank that carries it, or 0 for all.
type rankedMark struct {
	mark
	rank int
}

// list returns the marks of a result with so many communities.
func (m Marks) list(communities int) (marks []rankedMark) {
	for _, k := range []mark{{label, m.Label}, {nodeProperty, m.NodeProperty}, {relProperty, m.RelProperty}} {
		if k.name != "" {
			marks = append(marks, rankedMark{mark: k})
		}
	}
	for rank := 1; rank <= communities && m.Top > 1 && m.Label != ""; rank++ {
		marks = append(marks, rankedMark{mark{label, fmt.Sprintf("%s_%d", m.Label, rank)}, rank})
	}
	return marks
}

// holders maps the element ids that carry a mark to their rank. For a label, and for a value that is no
// integer, that is 0.
type holders map[string]int64

func (k rankedMark) wanted(communities []Community) holders {
	want := holders{}
	for i, c := range communities {
		rank := int64(i + 1)
		switch {
		case k.kind == relProperty:
			for _, id := range c.Relationships {
				want[id] = rank
			}
		case k.kind == nodeProperty:
			for _, member := range c.Members {
				want[member.ID] = rank
			}
		case k.rank == 0 || k.rank == i+1:
			for _, member := range c.Members {
				want[member.ID] = 0
			}
		}
	}
	return want
}

// cypher is the pieces of Cypher that differ between the kinds of mark. The entity is called x.
type cypher struct{ pattern, carriers, value, set, remove string }

// cypher quotes the name anew, since one read from a record is no safer than a flag.
func (k mark) cypher() (cypher, error) {
	name, err := queries.Quote(k.name)
	if err != nil {
		return cypher{}, fault.New(ErrConflict, "%s: %w", k.kind, err)
	}
	if k.kind == label {
		return cypher{"(x)", "MATCH (x:" + name + ")", "0", "SET x:" + name, "REMOVE x:" + name}, nil
	}
	pattern, notRecord := "()-[x]->()", ""
	if k.kind == nodeProperty {
		pattern, notRecord = "(x)", " AND NOT x:"+neo.RecordLabel
	}
	value := "x." + name
	return cypher{pattern, "MATCH " + pattern + " WHERE " + value + " IS NOT NULL" + notRecord, value,
		"SET " + value + " = $ranks[i]", "REMOVE " + value}, nil
}

// read returns up to limit holders. For a property that takes a scan of all nodes or relationships.
func (k mark) read(ctx context.Context, tx *neo.Tx, limit int) (holders, error) {
	c, err := k.cypher()
	if err != nil {
		return nil, err
	}
	rows, err := tx.Rows(ctx, c.carriers+" WITH x LIMIT $limit RETURN collect([elementId(x), "+c.value+"])", neo.Params{"limit": limit})
	if err != nil {
		return nil, err
	}
	held := holders{}
	for _, pair := range neo.List[[]any](rows[0][0]) {
		held[neo.As[string](pair[0])] = neo.As[int64](pair[1])
	}
	return held, nil
}

// move changes only what differs, and returns how many of the wanted holders no longer exist.
func (k mark) move(ctx context.Context, tx *neo.Tx, held, want holders) (missing int, err error) {
	c, err := k.cypher()
	if err != nil {
		return 0, err
	}
	change := func(clause string, ids []string, ranks []int64) (missing int, err error) {
		if len(ids) == 0 {
			return 0, nil
		}
		rows, err := tx.Rows(ctx, "UNWIND range(0, size($ids) - 1) AS i WITH i, $ids[i] AS id MATCH "+c.pattern+
			" WHERE elementId(x) = id "+clause+" RETURN count(*)", neo.Params{"ids": ids, "ranks": ranks})
		if err != nil {
			return 0, err
		}
		return len(ids) - int(neo.As[int64](rows[0][0])), nil
	}
	var stale, fresh []string
	var ranks []int64
	for _, id := range sortedKeys(held) {
		if _, wanted := want[id]; !wanted {
			stale = append(stale, id)
		}
	}
	for _, id := range sortedKeys(want) {
		if rank, has := held[id]; !has || rank != want[id] {
			fresh, ranks = append(fresh, id), append(ranks, want[id])
		}
	}
	if _, err := change(c.remove, stale, nil); err != nil {
		return 0, err
	}
	return change(c.set, fresh, ranks)
}

func sortedKeys(h holders) []string { return slices.Sorted(maps.Keys(h)) }
