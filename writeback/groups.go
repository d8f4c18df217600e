package writeback

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"time"

	"densek/history"
	"densek/internal/neo"
	"densek/internal/neobase"
)

// groupNode is a :DensekGroup node. Its community is the group as it was last seen.
type groupNode struct {
	Community
	node record
	// traits tell each member from a stranger who got its id.
	traits []string
}

// hasTraits is false of a group that was stored with keys.
func (g *groupNode) hasTraits() bool { return g.node.props["traits"] != nil }

const (
	matchGroups = "MATCH (g:" + neobase.GroupLabel + " {result: $name}) "
	// addProperties is for items of an element id and a map.
	addProperties = "MATCH (n) WHERE elementId(n) = item[0] SET n += item[1]"
)

// readGroups fills s.groups.
func (s *state) readGroups(ctx context.Context, tx *neo.Tx) error {
	rows, err := tx.Rows(ctx, matchGroups+"RETURN elementId(g), properties(g)", neo.Params{"name": s.name})
	s.groups = map[int]*groupNode{}
	for _, row := range rows {
		g := decodeGroup(record{id: neo.As[string](row[0]), props: neo.As[map[string]any](row[1])})
		// Of a node that somebody has copied, the latest counts.
		if twin := s.groups[g.History.ID]; g.History.ID > 0 && (twin == nil || twin.History.LastSeen.Before(g.History.LastSeen)) {
			s.groups[g.History.ID] = g
		}
	}
	return err
}

func decodeGroup(r record) *groupNode {
	g := &groupNode{node: r}
	for i, id := range neo.List[string](r.props["members"]) {
		g.Members = append(g.Members, Member{ID: id, Key: item[string](r, "keys", i), Degree: unknownDegree})
		g.traits = append(g.traits, item[string](r, "traits", i))
	}
	g.MemberLabels = neo.List[string](r.props["memberLabels"])
	g.Edges = r.number("edges")
	g.Weight = neo.As[float64](r.props["weight"])
	g.Components = 1
	g.Group = Group{
		Size: len(g.Members), Pairs: r.number("pairs"), ExpectedEdges: neo.As[float64](r.props["expectedEdges"]),
		Score: neo.As[float64](r.props["score"]), Makeup: r.text("makeup"), View: r.text("view"), ListedAs: r.text("listedAs"),
		Summary: r.text("evidence"),
	}
	g.History = &history.Group{
		ID: r.number("id"), Score: g.Group.Score, Present: neo.As[bool](r.props["present"]),
		FirstSeen: r.moment("firstSeen"), LastSeen: r.moment("lastSeen"), LastRun: r.number("lastRun"),
		Event: history.Event(r.text("event")), News: neo.As[bool](r.props["news"]),
		GrewFrom: r.number("grewFrom"), MergedInto: r.number("mergedInto"), KnownSize: cmp.Or(r.number("knownSize"), len(g.Members)),
		Dismissed: neo.As[bool](r.props["dismissed"]), DismissedSize: r.number("dismissedSize"), Note: r.text("note"),
		Unmerged: neo.List[string](r.props["unmerged"]),
	}
	for _, parent := range neo.List[int64](r.props["parents"]) {
		g.History.Parents = append(g.History.Parents, int(parent))
	}
	for i, moment := range neo.List[time.Time](r.props["times"]) {
		step := history.Step{Time: moment.UTC(), Size: int(item[int64](r, "sizes", i)), Event: history.Event(item[string](r, "events", i))}
		g.History.Steps = append(g.History.Steps, step)
	}
	return g
}

// encodeGroup gives each value the type that it is read back with, and nil to a property that the node does without.
func encodeGroup(name string, c Community, traits []string) properties {
	h := c.History
	p := properties{
		"result": name, "id": int64(h.ID), "present": h.Present, "size": int64(len(c.Members)), "score": c.Group.Score,
		"firstSeen": h.FirstSeen.In(offsetZero), "lastSeen": h.LastSeen.In(offsetZero), "lastRun": int64(h.LastRun),
		"dismissed": h.Dismissed, "dismissedSize": unlessZero(int64(h.DismissedSize)), "note": h.Note,
		"event": string(h.Event), "news": h.News, "knownSize": int64(h.KnownSize),
		"grewFrom": unlessZero(int64(h.GrewFrom)), "mergedInto": unlessZero(int64(h.MergedInto)),
		"edges": int64(c.Edges), "weight": c.Weight, "pairs": int64(c.Group.Pairs), "expectedEdges": c.Group.ExpectedEdges,
		"makeup": c.Group.Makeup, "view": c.Group.View, "listedAs": unlessZero(c.Group.ListedAs),
		"evidence": nil, "parents": nil, "unmerged": nil, "members": nil, "keys": nil, "traits": nil, "memberLabels": nil,
		"times": nil, "sizes": nil, "events": nil,
	}
	if h.News {
		p["evidence"] = unlessZero(c.Group.Summary)
	}
	keyed := hasKeys(c.Members)
	for i, member := range c.Members {
		p.add("members", member.ID)
		if keyed {
			p.add("keys", member.Key)
		} else if traits != nil {
			p.add("traits", traits[i])
		}
	}
	for _, label := range c.MemberLabels {
		p.add("memberLabels", label)
	}
	for _, parent := range h.Parents {
		p.add("parents", int64(parent))
	}
	for _, member := range h.Unmerged {
		p.add("unmerged", member)
	}
	for _, step := range h.Steps {
		p.add("times", step.Time.In(offsetZero))
		p.add("sizes", int64(step.Size))
		p.add("events", string(step.Event))
	}
	return p
}

func unlessZero[T comparable](value T) any {
	var zero T
	if value == zero {
		return nil
	}
	return value
}

func sameValue(a, b any) bool {
	switch a := a.(type) {
	case time.Time:
		return a.Equal(neo.As[time.Time](b))
	case []any:
		return slices.EqualFunc(a, neo.As[[]any](b), sameValue)
	}
	return reflect.DeepEqual(a, b)
}

// writeGroups brings the groups' nodes and links up to date with a followed result. It changes only what differs, and so
// leaves alone what a user has added to a node.
func (s *state) writeGroups(ctx context.Context, tx *neo.Tx, next Result) error {
	traits, err := s.nextTraits(ctx, tx, next)
	if err != nil {
		return err
	}
	var created, changed []any
	remembered := map[int]bool{}
	for _, c := range slices.Concat(next.Communities, next.Tracking.Gone) {
		remembered[c.History.ID] = true
		props := encodeGroup(s.name, c, traits[c.History.ID])
		old := s.groups[c.History.ID]
		if old == nil {
			created = append(created, props)
		} else if props = props.without(old.node.props); len(props) > 0 {
			changed = append(changed, []any{old.node.id, props})
		}
	}
	if err := forEach(ctx, tx, created, "CREATE (g:"+neobase.GroupLabel+") SET g = item"); err != nil {
		return err
	}
	if err := forEach(ctx, tx, changed, addProperties); err != nil {
		return err
	}
	if err := s.moveLinks(ctx, tx, next); err != nil {
		return err
	}
	var forgotten []any
	for id, g := range s.groups {
		if !remembered[id] {
			forgotten = append(forgotten, g.node.id)
		}
	}
	return deleteUnconnectedGroups(ctx, tx, forgotten)
}

// without leaves out the properties that a node has already.
func (p properties) without(present map[string]any) properties {
	for key, value := range p {
		if sameValue(value, present[key]) {
			delete(p, key)
		}
	}
	return p
}

// deleteUnconnectedGroups spares a node that has a relationship of the user's, as to a case.
func deleteUnconnectedGroups(ctx context.Context, tx *neo.Tx, ids []any) error {
	return forEach(ctx, tx, ids, "MATCH (g) WHERE elementId(g) = item AND NOT EXISTS { (g)--() } DELETE g")
}

// forEach runs clauses for each of some items, which they know as item.
func forEach(ctx context.Context, tx *neo.Tx, items []any, clauses string) error {
	if len(items) == 0 {
		return nil
	}
	_, err := tx.Rows(ctx, "UNWIND $items AS item "+clauses, neo.Params{"items": items})
	return err
}
