package history

import (
	"cmp"
	"slices"
	"time"
)

const (
	// growth is the factor by which a group must grow to be news. A few joiners are not, until they add up.
	growth = 1.5
	// dismissedGrowth is the same for a dismissed group.
	dismissedGrowth = 2
	// maxSteps bounds what is stored of a group that lasts for years, and is enough for a small chart.
	maxSteps = 20
)

// Advance returns the memory after a run, and the id of each of its sightings: 0 for one that is not taken up. The
// order of the sightings makes no difference, and m stays as it is.
func (m Memory) Advance(run Run) (next Memory, ids []int) {
	next = Memory{Runs: m.Runs + 1, LastID: m.LastID}
	ids = make([]int, len(run.Sightings))
	matches := matchAll(m.Groups, run)
	fates := fatesOf(matches)
	for _, match := range matches {
		g := match.continued(run.Time, next.Runs)
		if match.own == nil {
			next.LastID++
			g.ID = next.LastID
		}
		if m.Runs == 0 {
			g.Event = Baseline
		} else {
			match.judge(&g, fates[match.own].split)
		}
		g.addStep(run.Time)
		if m.owes(match.own) {
			g.repeatNews(match.own)
		}
		next.Groups = append(next.Groups, g)
		ids[match.index] = g.ID
	}
	for i := range m.Groups {
		last := &m.Groups[i]
		if fates[last].continued {
			continue
		}
		g := last.missed(run.Time, fates[last].mergedInto)
		if m.owes(last) && fates[last].mergedInto == 0 {
			g.repeatNews(last)
		}
		if g.Dismissed || g.News || next.Runs-g.LastRun <= run.Forget {
			next.Groups = append(next.Groups, g)
		}
	}
	slices.SortFunc(next.Groups, func(a, b Group) int { return cmp.Compare(a.ID, b.ID) })
	next.Undelivered = slices.ContainsFunc(next.Groups, func(g Group) bool { return g.News })
	return next, ids
}

// Pause returns the memory as a run reports it that had nothing to look at. No group ages, and only undelivered news
// is news.
func (m Memory) Pause() Memory {
	m.Groups = slices.Clone(m.Groups)
	for i := range m.Groups {
		if g := &m.Groups[i]; !m.owes(g) {
			g.clearEvent()
		}
	}
	return m
}

// owes reports whether there is undelivered news of a group. Whoever has dismissed it since then knows that it exists,
// but may not know that it has grown or merged.
func (m Memory) owes(g *Group) bool {
	return m.Undelivered && g != nil && g.News && (!g.Dismissed || g.Event != New)
}

// fate is what became of a remembered group.
type fate struct {
	continued, split bool
	mergedInto       int
}

func fatesOf(matches []*match) map[*Group]fate {
	fates := map[*Group]fate{}
	for _, m := range matches {
		if m.own != nil {
			fates[m.own] = fate{continued: true}
		}
		for _, g := range m.tookIn {
			fates[g] = fate{mergedInto: m.own.ID}
		}
	}
	for _, m := range matches {
		if m.parent != nil && fates[m.parent].continued {
			fates[m.parent] = fate{continued: true, split: true}
		}
	}
	return fates
}

// continued returns the sighting as a group, with what is remembered of it and no event.
func (m *match) continued(now time.Time, run int) Group {
	g := Group{FirstSeen: now, KnownSize: len(m.Members)}
	if m.own != nil {
		g = *m.own
	}
	g.Members = m.Members
	g.Score = m.Score
	g.Present = true
	g.LastSeen = now
	g.LastRun = run
	g.MergedInto = 0
	g.clearEvent()
	return g
}

// missed returns a group as it is after a run that did not see it.
func (g *Group) missed(now time.Time, mergedInto int) Group {
	after := *g
	after.Present = false
	after.MergedInto = cmp.Or(mergedInto, g.MergedInto)
	after.clearEvent()
	if g.Present {
		after.addStep(now)
	}
	return after
}

func (g *Group) clearEvent() {
	g.Event = Gone
	if g.Present {
		g.Event = Same
	}
	g.News = false
	g.Parents = nil
	g.GrewFrom = 0
}

// judge gives the group its event. hasParts says that others split off from it.
func (m *match) judge(g *Group, hasParts bool) {
	if m.parent != nil {
		g.Parents = []int{m.parent.ID}
	}
	switch {
	case len(m.tookIn) > 0:
		m.merge(g)
	case m.own == nil && (m.parent == nil || m.outscoresParent()):
		g.tell(New)
	case g.hasGrown():
		g.GrewFrom = g.sizeToOutgrow()
		g.tell(Grew)
	case m.parent != nil || hasParts:
		m.split(g)
	case !m.own.Present:
		g.Event = Back
	}
}

// outscoresParent reports whether a part is a tight ring that its parent hid, and not the parent's earlier self.
func (m *match) outscoresParent() bool {
	return perMember(m.Score, m.Members) > perMember(m.parent.Score, m.parent.Members) && !m.resembles(m.parent.Unmerged)
}

// split shares a dismissal out among the parts, so that it is whole again, and no larger, if they rejoin.
func (m *match) split(g *Group) {
	g.Event = Split
	if m.own == nil && m.parent.Dismissed {
		g.Dismissed = true
		g.DismissedSize = len(g.Members)
		g.Note = m.parent.Note
	}
	g.DismissedSize = min(g.DismissedSize, len(g.Members))
}

// merge is no news if all the groups were dismissed, unless together they have doubled.
func (m *match) merge(g *Group) {
	g.Event = Merged
	g.Unmerged = m.own.Members
	g.DismissedSize = m.own.sizeToOutgrow()
	for _, other := range m.tookIn {
		g.Parents = append(g.Parents, other.ID)
		g.Dismissed = g.Dismissed && other.Dismissed
		g.DismissedSize += other.sizeToOutgrow()
	}
	slices.Sort(g.Parents)
	if !g.Dismissed || g.hasGrown() {
		g.tell(Merged)
	}
}

func (g *Group) sizeToOutgrow() int {
	if g.Dismissed {
		return cmp.Or(g.DismissedSize, g.KnownSize)
	}
	return g.KnownSize
}

func (g *Group) hasGrown() bool {
	factor := growth
	if g.Dismissed {
		factor = dismissedGrowth
	}
	return float64(len(g.Members)) >= factor*float64(g.sizeToOutgrow())
}

// tell makes the group news. That ends a dismissal, since the group is no longer the one that was known.
func (g *Group) tell(event Event) {
	g.Event = event
	g.News = true
	g.KnownSize = len(g.Members)
	g.Dismissed = false
	g.DismissedSize = 0
}

// repeatNews adds the news that the last run had of the group to tonight's. Of two events, the first that fits stays.
func (g *Group) repeatNews(last *Group) {
	if g.Event == Merged {
		if last.Event == Merged {
			g.Parents = slices.Compact(slices.Sorted(slices.Values(slices.Concat(last.Parents, g.Parents))))
		}
		return
	}
	g.Event = last.Event
	g.News = true
	g.Parents = last.Parents
	g.GrewFrom = last.GrewFrom
}

func (g *Group) addStep(now time.Time) {
	step := Step{Time: now, Event: g.Event}
	switch {
	case g.Present:
		step.Size = len(g.Members)
	case g.MergedInto > 0:
		step.Event = Merged
	}
	if last := len(g.Steps) - 1; last >= 0 && step.Event == Same && step.Size == g.Steps[last].Size {
		return
	}
	g.Steps = append(slices.Clone(g.Steps), step)
	if excess := len(g.Steps) - maxSteps; excess > 0 {
		g.Steps = slices.Delete(g.Steps, 1, 1+excess)
	}
}
