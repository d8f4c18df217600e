package history

import (
	"cmp"
	"slices"
)

// match is a sighting with the remembered groups that it continues.
type match struct {
	Sighting
	index  int      // in the run's sightings
	sorted []string // the members

	own    *Group   // whose id it keeps; nil if it needs a new one
	tookIn []*Group // the others that merged into it
	parent *Group   // the group of which it is a part, but not the largest
}

// link says that a sighting continues a remembered group.
type link struct {
	*match
	place  int // of the match, among the sorted ones
	group  *Group
	shared int
}

func overHalf(part, whole int) bool { return 2*part > whole }

func (l link) holdsMost() bool { return overHalf(l.shared, len(l.group.Members)) }

// matchAll returns the sightings that are kept or taken up, best first. Each remembered group goes to one at most.
// But for sorting, it takes time in proportion to the members, times the remembered groups that one can be in.
func matchAll(groups []Group, run Run) []*match {
	matches := bestFirst(run.Sightings)
	links := findLinks(groups, matches)
	strong := func(m *match) bool { return m.Exempt || m.Score >= run.MinScore }
	claimed := map[*Group]bool{}
	for _, l := range links {
		switch {
		case claimed[l.group]:
			if l.own == nil && l.parent == nil {
				l.parent = l.group
			}
			continue
		case l.group.Present && l.holdsMost():
			l.takeIn(l.group)
		case l.own != nil:
			continue
		case l.group.Present:
			l.own = l.group
			l.parent = nil
		// A corner of a present group is not the return of some older group that also held it.
		case strong(l.match) && (l.parent == nil || l.holdsMost()):
			l.own = l.group
		default:
			continue
		}
		claimed[l.group] = true
	}
	return slices.DeleteFunc(matches, func(m *match) bool { return m.own == nil && !strong(m) })
}

// takeIn adds a group of which the sighting holds the most. The oldest of those gives it its id.
func (m *match) takeIn(g *Group) {
	m.parent = nil
	switch {
	case m.own == nil:
		m.own = g
	case g.ID < m.own.ID:
		m.tookIn = append(m.tookIn, m.own)
		m.own = g
	default:
		m.tookIn = append(m.tookIn, g)
	}
}

// bestFirst puts the sightings in an order that does not depend on the one in which they came.
func bestFirst(sightings []Sighting) []*match {
	matches := make([]*match, len(sightings))
	for i, s := range sightings {
		matches[i] = &match{Sighting: s, index: i, sorted: slices.Sorted(slices.Values(s.Members))}
	}
	slices.SortFunc(matches, func(a, b *match) int {
		if order := cmp.Compare(perMember(b.Score, b.Members), perMember(a.Score, a.Members)); order != 0 {
			return order
		}
		return slices.Compare(a.sorted, b.sorted)
	})
	return matches
}

func perMember(score float64, members []string) float64 { return score / float64(max(len(members), 1)) }

// findLinks returns the links in the order of their claims: to a present group before one that is gone, by a sighting
// that holds most of the group before one that does not, and then by the largest part.
func findLinks(groups []Group, matches []*match) []link {
	groupsOf := map[string][]*Group{}
	for i := range groups {
		for _, member := range groups[i].Members {
			groupsOf[member] = append(groupsOf[member], &groups[i])
		}
	}
	var links []link
	for place, m := range matches {
		sharedWith := map[*Group]int{}
		for _, member := range m.Members {
			for _, g := range groupsOf[member] {
				sharedWith[g]++
			}
		}
		for g, shared := range sharedWith {
			if overHalf(shared, min(len(m.Members), len(g.Members))) {
				links = append(links, link{match: m, place: place, group: g, shared: shared})
			}
		}
	}
	slices.SortFunc(links, func(a, b link) int {
		return cmp.Or(
			trueFirst(a.group.Present, b.group.Present),
			trueFirst(a.holdsMost(), b.holdsMost()),
			cmp.Compare(b.shared, a.shared),
			cmp.Compare(len(a.Members)+len(a.group.Members), len(b.Members)+len(b.group.Members)),
			cmp.Compare(a.group.ID, b.group.ID),
			cmp.Compare(a.place, b.place))
	})
	return links
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// resembles reports whether the sighting and the members each hold most of the other.
func (m *match) resembles(members []string) bool {
	shared := 0
	for _, member := range members {
		if _, found := slices.BinarySearch(m.sorted, member); found {
			shared++
		}
	}
	return overHalf(shared, max(len(members), len(m.Members)))
}
