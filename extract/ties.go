package extract

import (
	"context"
	"maps"
	"math"
	"slices"

	"densek/internal/neo"
)

// Where a preset derives its pairs, no relationship joins two members. Each has ties to other nodes: to the things that
// they share, or to the events in which they met.

// tie is a relationship between a member and such a node.
type tie struct {
	seat
	name     string // its type
	outgoing bool   // from the member
	instant  any    // its time or its event's, as the server sent it
	acted    int64  // the millisecond that same-time compares
}

// junction is a node with its ties to the members of one group.
type junction struct {
	group  int
	id     string
	labels []string
	ties   []tie
}

// countTies takes Cypher from [queries.Bound.Ties].
func (q inquiry) countTies(ctx context.Context, b batch, cypher string) error {
	junctions, err := q.junctions(ctx, b, fragment{cypher: lines(cypher, q.instant), params: q.preset.Params})
	if err != nil {
		return err
	}
	places := q.placesOfShared()
	for _, j := range junctions {
		if q.preset.Events != nil {
			q.countEvent(j)
		} else if place, isShared := places[sharedBy{j.group, j.id}]; isShared {
			q.countShared(j, place)
		}
	}
	return nil
}

// junctions finds the nodes that have ties to several members of a group.
func (s *Subgraph) junctions(ctx context.Context, b batch, ties fragment) ([]junction, error) {
	find := s.nodeFinder()
	params := neo.Params{}
	maps.Copy(params, ties.params)
	params["ids"] = find.keys(s.idsOf(b.vertices))
	rows, err := s.guard.askAside(ctx, lines(
		find.match()+" WITH n AS member",
		ties.cypher,
		"WITH n, collect(["+find.keyOf("member")+", type(tie), startNode(tie) = member, "+withOffset("instant")+", acted]) AS ties",
		"WHERE size(ties) > 1",
		"RETURN elementId(n), labels(n), ties",
	), params)
	if err != nil {
		return nil, err
	}
	var junctions []junction
	for _, row := range rows {
		byGroup := map[int][]tie{}
		for _, sent := range neo.List[[]any](row[2]) {
			for _, at := range b.seats[sent[0]] {
				byGroup[at.group] = append(byGroup[at.group], tie{
					seat: at, name: neo.As[string](sent[1]), outgoing: neo.As[bool](sent[2]), instant: sent[3], acted: neo.As[int64](sent[4]),
				})
			}
		}
		for group, ties := range byGroup {
			if slices.ContainsFunc(ties, func(t tie) bool { return t.place != ties[0].place }) {
				junctions = append(junctions, junction{group: group, id: neo.As[string](row[0]), labels: s.withoutMarks(row[1]), ties: ties})
			}
		}
	}
	return junctions, nil
}

type sharedBy struct {
	group int
	id    string
}

// placesOfShared numbers each group's shared nodes on from its members.
func (q inquiry) placesOfShared() map[sharedBy]int {
	places := map[sharedBy]int{}
	for g, group := range q.groups {
		for i, thing := range group.Shared {
			places[sharedBy{g, thing.ID}] = len(group.Vertices) + i
		}
	}
	return places
}

// countShared counts the ties to a shared node. For same-time, those are the actions that came close to another member's.
func (q inquiry) countShared(j junction, place int) {
	t := &q.tallies[j.group]
	for _, one := range j.ties {
		cameClose := func(other tie) bool {
			return other.place != one.place && math.Abs(float64(other.acted-one.acted)) <= 1000*float64(q.preset.Seconds)
		}
		if !slices.ContainsFunc(j.ties, cameClose) {
			continue
		}
		t.Types[one.name]++
		t.addTime(one.instant)
		t.Links = append(t.Links, one.linkTo(place))
	}
}

func (t tie) linkTo(place int) Link {
	if t.outgoing {
		return Link{From: t.place, To: place, Type: t.name}
	}
	return Link{From: place, To: t.place, Type: t.name}
}

// countEvent counts an event and its ties, as far as they made pairs that are in the graph.
func (q inquiry) countEvent(j junction) {
	t := &q.tallies[j.group]
	label := ""
	if i := slices.IndexFunc(q.preset.Events.Labels, func(label string) bool { return slices.Contains(j.labels, label) }); i >= 0 {
		label = q.preset.Events.Labels[i]
	}
	linksBefore := len(t.Links)
	for _, one := range j.ties {
		madePair := false
		for _, other := range j.ties {
			if !q.adjacent(one.vertex, other.vertex) {
				continue
			}
			madePair = true
			runsThrough := one.outgoing && !other.outgoing
			if undirected := one.outgoing == other.outgoing; runsThrough || (undirected && one.place < other.place) {
				t.Links = append(t.Links, Link{From: one.place, To: other.place, Type: label, Event: true, Undirected: undirected})
			}
		}
		if madePair {
			t.Types[one.name]++
		}
	}
	if len(t.Links) > linksBefore {
		t.addEvent(label)
		t.addTime(j.ties[0].instant)
	}
}
