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
	id       string
	name     string // its type
	outgoing bool   // from the member
	instant  any    // its time or its event's, as the server sent it
	acted    int64  // the millisecond that same-time compares
	// These are empty unless it leads to an event.
	event       string
	eventLabels []string
}

// junction is a node with its ties to the members of one group.
type junction struct {
	group int
	id    string
	ties  []tie
}

// countTies takes Cypher from the preset's recipe.
func (q inquiry) countTies(ctx context.Context, b batch, cypher string) error {
	places := q.placesOfShared()
	// A member can have a million ties, and the server would hold them all while it groups them.
	var sharedIDs []string
	for shared := range places {
		sharedIDs = append(sharedIDs, shared.id)
	}
	params := neo.Params{"sharedIDs": sharedIDs}
	maps.Copy(params, q.origin.Params)
	relevant := "WITH * WHERE EXISTS { MATCH (n)--(other) WHERE other <> member AND " + q.nodeFinder().keyOf("other") + " IN $ids }"
	if q.sharing != nil {
		relevant = "WITH * WHERE elementId(n) IN $sharedIDs"
	}
	junctions, err := q.junctions(ctx, b, fragment{cypher: lines(cypher, relevant, q.instant), params: params})
	if err != nil {
		return err
	}
	for _, j := range junctions {
		if place, isShared := places[sharedBy{j.group, j.id}]; isShared {
			q.countShared(j, place)
		} else if j.id == j.ties[0].event {
			q.countEvent(j)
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
		"WITH n, collect(["+find.keyOf("member")+", type(tie), startNode(tie) = member, "+withOffset("instant")+",",
		"acted, elementId(event), labels(event), elementId(tie)]) AS ties WHERE size(ties) > 1",
		"RETURN elementId(n), ties",
	), params)
	if err != nil {
		return nil, err
	}
	var junctions []junction
	for _, row := range rows {
		byGroup := map[int][]tie{}
		for _, sent := range neo.List[[]any](row[1]) {
			for _, at := range b.seats[sent[0]] {
				byGroup[at.group] = append(byGroup[at.group], tie{
					seat: at, name: neo.As[string](sent[1]), outgoing: neo.As[bool](sent[2]), instant: sent[3], acted: neo.As[int64](sent[4]),
					event: neo.As[string](sent[5]), eventLabels: neo.List[string](sent[6]), id: neo.As[string](sent[7]),
				})
			}
		}
		for group, ties := range byGroup {
			if slices.ContainsFunc(ties, func(t tie) bool { return t.place != ties[0].place }) {
				junctions = append(junctions, junction{group: group, id: neo.As[string](row[0]), ties: ties})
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
			return other.place != one.place && math.Abs(float64(other.acted-one.acted)) <= 1000*float64(q.origin.Seconds)
		}
		if !slices.ContainsFunc(j.ties, cameClose) {
			continue
		}
		link := one.linkTo(place)
		if one.event != "" {
			link = Link{From: one.place, To: place, Type: q.labelOfEvent(one), Event: true, Undirected: true}
		}
		t.Links = append(t.Links, link)
		q.countTie(one)
	}
}

// countTie counts a tie, and its event, once. An event can lead to several things, and a member can be one.
func (q inquiry) countTie(one tie) {
	t := &q.tallies[one.group]
	if t.countedTies[one.id] {
		return
	}
	t.countedTies[one.id] = true
	t.Types[one.name]++
	if t.countedEvents[one.event] {
		return
	}
	t.addTime(one.instant)
	if one.event != "" {
		t.countedEvents[one.event] = true
		t.Events[q.labelOfEvent(one)]++
	}
}

// labelOfEvent is the first of the preset's that a tie's event has.
func (q inquiry) labelOfEvent(t tie) string {
	for _, label := range q.origin.Events.Labels {
		if slices.Contains(t.eventLabels, label) {
			return label
		}
	}
	return ""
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
	for _, one := range j.ties {
		for _, other := range j.ties {
			if !q.adjacent(one.vertex, other.vertex) {
				continue
			}
			q.countTie(one)
			runsThrough := one.outgoing && !other.outgoing
			if undirected := one.outgoing == other.outgoing; runsThrough || (undirected && one.place < other.place) {
				t.Links = append(t.Links, Link{From: one.place, To: other.place, Type: q.labelOfEvent(one), Event: true, Undirected: undirected})
			}
		}
	}
}
