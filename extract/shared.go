package extract

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"densek/internal/neo"
	"densek/internal/recipe"
)

// SharedWithin returns, for each group of vertices, everything through which two of its members were paired, the most
// shared first and named as by [Subgraph.Nodes], but for secrets. It returns nil unless the pairs were derived for a
// [Query.Origin]. Its round trips do not depend on the number of groups.
func (s *Subgraph) SharedWithin(ctx context.Context, groups [][]int, caption string) ([][]Shared, error) {
	if s.sharing == nil {
		return nil, nil
	}
	meetings := s.sharing.meetingsWithin(groups, s.verticesOfHolders())
	sites := make([]int64, len(meetings))
	for i, m := range meetings {
		sites[i] = m.site
	}
	things, err := s.nameSites(ctx, sites, caption)
	if err != nil {
		return nil, err
	}
	shared := make([][]Shared, len(groups))
	for i, m := range meetings {
		if things[i] != nil {
			things[i].Members = m.members
			shared[m.group] = append(shared[m.group], *things[i])
		}
	}
	for _, list := range shared {
		slices.SortStableFunc(list, func(a, b Shared) int {
			return cmp.Or(cmp.Compare(len(b.Members), len(a.Members)), cmp.Compare(a.Property, b.Property), cmp.Compare(a.Caption, b.Caption))
		})
	}
	return shared, nil
}

// meeting is the members of one group who meet another of that group at one site.
type meeting struct {
	site    int64
	group   int
	members []int // their places in the group, in order
}

// attendance is a holding of a group's member.
type attendance struct {
	group, place int
	holding
}

// meetingsWithin goes through all holdings once.
func (h *holdings) meetingsWithin(groups [][]int, vertexOf []int32) (all []meeting) {
	seats := map[int32][]attendance{} // by vertex
	isMember := make([]bool, len(vertexOf))
	for group, vertices := range groups {
		for place, v := range vertices {
			seats[int32(v)] = append(seats[int32(v)], attendance{group: group, place: place})
			isMember[v] = true
		}
	}
	var present []attendance
	for i, site := range h.sites {
		present = present[:0]
		span := h.span(i)
		for at := span.first; at < span.end; at++ {
			if v := vertexOf[h.holders[at]]; v != none && isMember[v] {
				for _, seat := range seats[v] {
					seat.holding = h.holdingAt(at)
					present = append(present, seat)
				}
			}
		}
		if len(present) > 1 {
			all = h.appendMeetings(all, site, present)
		}
	}
	return all
}

// appendMeetings takes the members' holdings at one site, in the order of time, and reorders them.
func (h *holdings) appendMeetings(all []meeting, site int64, present []attendance) []meeting {
	slices.SortStableFunc(present, func(a, b attendance) int { return cmp.Compare(a.group, b.group) })
	places := map[int][]int{} // by group
	for i := 1; i < len(present); i++ {
		if a, b := present[i-1], present[i]; a.group == b.group && h.meet(a.holding, b.holding) {
			places[a.group] = append(places[a.group], a.place, b.place)
		}
	}
	for group, members := range places {
		slices.Sort(members)
		all = append(all, meeting{site: site, group: group, members: slices.Compact(members)})
	}
	return all
}

// nameSites gives nil for a node that has been deleted.
func (s *Subgraph) nameSites(ctx context.Context, sites []int64, caption string) ([]*Shared, error) {
	things := make([]*Shared, len(sites))
	if s.sharing.Kind == recipe.SharedValues {
		for i, site := range sites {
			key, value, _ := strings.Cut(s.sharing.values[site], ":")
			place, _ := strconv.Atoi(key) // The query wrote it.
			things[i] = &Shared{Property: s.sharing.Properties[place], Node: Node{Caption: value}}
		}
		return things, s.nameShared(ctx, things, caption)
	}
	find := s.nodeFinder()
	rows, err := s.guard.askAside(ctx, find.match()+" RETURN i, elementId(n)", neo.Params{"ids": find.keys(sites)})
	if err != nil {
		return nil, err
	}
	var found []*Shared
	for _, row := range rows {
		thing := &Shared{Node: Node{ID: neo.As[string](row[1])}}
		things[neo.As[int64](row[0])] = thing
		found = append(found, thing)
	}
	return things, s.nameShared(ctx, found, caption)
}
