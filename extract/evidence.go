package extract

import (
	"cmp"
	"context"
	"slices"
	"time"

	"densek/internal/neo"
	"densek/internal/recipe"
	"densek/queries"
)

// Group is some vertices, with what is known of them. A member goes by its place in Vertices, from 0.
type Group struct {
	Vertices []int
	// Labels are the members', without marks.
	Labels [][]string
	// Shared is what paired the members, if a preset derived the pairs from that.
	Shared []Shared
}

// Evidence says what ties a group together.
type Evidence struct {
	// Types counts the pulled relationships inside the group or, where its pairs are derived, those that lead from its
	// members to the events or the things that they share. It is nil if there are none to count, as for a query that
	// returns only nodes.
	Types map[string]int
	// Events counts, by label, the nodes through which members dealt with each other.
	Events map[string]int
	// AtOnce says that the members were paired by acting on the same things at about the same time.
	AtOnce bool
	// OneWay and BothWays count the pairs of members by whether their Links run in one direction or in both.
	OneWay, BothWays int
	// First and Last are zero unless a time was asked for, and found. Untimed counts the relationships or events that
	// lack it.
	First, Last time.Time
	Untimed     int
	Links       []Link
	// Common is for the caller to fill in from [Subgraph.Common].
	Common []Common
}

// Link stands for the relationships of one type, or the events of one label, that lead from one place to another. The
// places after the members' are those of [Group.Shared].
type Link struct {
	From, To int
	// Type is the relationships' or, if Event is set, the events' label.
	Type  string
	Event bool
	// Undirected is set for events whose relationships do not run from one member, through the event, to the other.
	Undirected bool
}

// Evidence describes the relationships of some groups, which may overlap. It needs [Query.ForEvidence]. timeProperty
// holds the time of a relationship or an event; for "" no times are read.
//
// It asks once for all but very many groups, in a transaction of its own, so a failure leaves the subgraph usable.
func (s *Subgraph) Evidence(ctx context.Context, groups []Group, timeProperty string) (evidence []Evidence, err error) {
	var preset recipe.Recipe
	if s.origin != nil {
		preset = recipe.Of(s.origin)
	}
	if preset.Ties == "" && !s.hasRelationships {
		return make([]Evidence, len(groups)), nil
	}
	q := inquiry{Subgraph: s, groups: groups, instant: noInstant}
	if timeProperty != "" {
		q.instant, err = queries.Instant(s.origin, timeProperty)
		if err != nil {
			return nil, err
		}
	}
	for range groups {
		empty := Evidence{Types: map[string]int{}, Events: map[string]int{}, AtOnce: preset.Sharing.IsTimed()}
		q.tallies = append(q.tallies, tally{Evidence: empty, countedTies: map[string]bool{}, countedEvents: map[string]bool{}})
	}
	for b := range s.batches(verticesOfEach(groups)) {
		if preset.Ties != "" {
			err = q.countTies(ctx, b, preset.Ties)
		} else {
			err = q.countRelationships(ctx, b)
		}
		if err != nil {
			return nil, err
		}
	}
	evidence = make([]Evidence, len(groups))
	for i, t := range q.tallies {
		evidence[i] = t.evidence(len(groups[i].Vertices))
		if timeProperty == "" {
			evidence[i].Untimed = 0
		}
	}
	return evidence, nil
}

const noInstant = "WITH *, null AS instant"

func verticesOfEach(groups []Group) [][]int {
	vertices := make([][]int, len(groups))
	for i, group := range groups {
		vertices[i] = group.Vertices
	}
	return vertices
}

// inquiry is the state of one call to [Subgraph.Evidence].
type inquiry struct {
	*Subgraph
	groups  []Group
	instant string  // Cypher that reads the time of r
	tallies []tally // by group
}

// countRelationships has the server add up parallel relationships, and send one row for each type.
func (q inquiry) countRelationships(ctx context.Context, b batch) error {
	pulled, err := q.pulledWithin(b)
	if err != nil {
		return err
	}
	rows, err := q.guard.askAside(ctx, lines(
		pulled.cypher,
		q.instant,
		"WITH "+q.endsOfR()+", type(r) AS type, count(*) AS total, count(instant) AS timed, min(instant) AS first, max(instant) AS last",
		// One that is deleted meanwhile can lose its ends, and collect would shift the lists against each other.
		"WHERE source IS NOT NULL AND target IS NOT NULL",
		"RETURN type, collect(source), collect(target), collect(total),",
		"collect(CASE WHEN timed = 0 THEN 0 ELSE [timed, "+withOffset("first")+", "+withOffset("last")+"] END)",
	), pulled.params)
	if err != nil {
		return err
	}
	for _, row := range rows {
		name := neo.As[string](row[0])
		sources, targets, totals, spans := neo.As[[]any](row[1]), neo.As[[]any](row[2]), neo.List[int64](row[3]), neo.As[[]any](row[4])
		for i, total := range totals {
			for from, to := range q.pulledPairs(b, sources[i], targets[i]) {
				t := &q.tallies[from.group]
				t.Types[name] += int(total)
				t.Links = append(t.Links, Link{From: from.place, To: to.place, Type: name})
				t.Untimed += int(total)
				if span, isTimed := spans[i].([]any); isTimed {
					t.Untimed -= neo.Int(span[0])
					t.addTime(span[1])
					t.addTime(span[2])
				}
			}
		}
	}
	return nil
}

// withOffset replaces the name of an instant's zone, which this machine may not know, by its offset.
func withOffset(instant string) string {
	return "CASE WHEN " + instant + " IS NOT NULL THEN datetime({datetime: " + instant + ", timezone: " + instant + ".offset}) END"
}

// tally is a group's evidence while it is gathered.
type tally struct {
	Evidence
	countedTies, countedEvents map[string]bool // by element id
}

// addTime takes a time as the server sent it, or nil for something that has none.
func (t *tally) addTime(sent any) {
	instant, isTime := sent.(time.Time)
	if !isTime {
		t.Untimed++
		return
	}
	if t.First.IsZero() || instant.Before(t.First) {
		t.First = instant
	}
	if t.Last.IsZero() || instant.After(t.Last) {
		t.Last = instant
	}
}

// evidence puts the links in order, each once, and counts the pairs of members by their directions.
func (t tally) evidence(members int) Evidence {
	slices.SortFunc(t.Links, compareLinks)
	t.Links = slices.Compact(t.Links)
	runs := make(map[[2]int]bool, len(t.Links))
	for _, link := range t.Links {
		if !link.Undirected && max(link.From, link.To) < members {
			runs[[2]int{link.From, link.To}] = true
		}
	}
	for ends := range runs {
		switch {
		case !runs[[2]int{ends[1], ends[0]}]:
			t.OneWay++
		case ends[0] < ends[1]:
			t.BothWays++
		}
	}
	return t.Evidence
}

func compareLinks(a, b Link) int {
	order := cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.Type, b.Type))
	switch {
	case order != 0 || a.Undirected == b.Undirected:
		return order
	case a.Undirected:
		return 1
	}
	return -1
}
