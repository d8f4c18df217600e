package history

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// randomNight changes, splits, merges, drops and adds groups among few nodes, so that they often meet. If they may
// overlap, no two share more than half of the smaller.
func randomNight(random *rand.Rand, last []Sighting, overlap bool) []Sighting {
	const nodes = 60
	some := func(n int) (members []string) {
		for range n {
			members = append(members, fmt.Sprint(random.IntN(nodes)))
		}
		return members
	}
	var candidates [][]string
	for _, s := range last {
		cut := random.IntN(len(s.Members))
		switch random.IntN(6) {
		case 0:
			candidates = append(candidates, s.Members[:cut], s.Members[cut:])
		case 1:
			candidates = append(candidates, slices.Concat(s.Members, last[random.IntN(len(last))].Members))
		case 2:
			candidates = append(candidates, slices.Concat(s.Members[cut/2:], some(random.IntN(5))))
		case 3, 4:
			candidates = append(candidates, s.Members)
		}
	}
	candidates = append(candidates, some(5), some(9))
	var night []Sighting
	for _, members := range candidates {
		members = slices.Compact(slices.Sorted(slices.Values(members)))
		if !overlap {
			members = slices.DeleteFunc(members, func(member string) bool {
				return slices.ContainsFunc(night, func(s Sighting) bool { return slices.Contains(s.Members, member) })
			})
		}
		nearCopy := func(s Sighting) bool { return 2*countShared(s.Members, members) > min(len(s.Members), len(members)) }
		if len(members) > 1 && !slices.ContainsFunc(night, nearCopy) {
			night = append(night, Sighting{Members: members, Score: float64(1 + random.IntN(8))})
		}
	}
	return night
}

func countShared(a, b []string) (shared int) {
	for _, member := range a {
		if slices.Contains(b, member) {
			shared++
		}
	}
	return shared
}

// eachNight plays seeded stories, with dismissals, deleted groups and lost news.
func eachNight(t *testing.T, check func(t *testing.T, before Memory, run Run, after Memory, ids []int)) {
	for seed := range uint64(100) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			var m Memory
			run := Run{MinScore: minScore, Forget: forget}
			for range 30 {
				run.Sightings = randomNight(random, run.Sightings, seed%2 == 1)
				after, ids := m.Advance(run)
				check(t, m, run, after, ids)
				m = after
				m.Undelivered = m.Undelivered && random.IntN(4) == 0
				if i := random.IntN(40); i < len(m.Groups) {
					m.Groups[i].Dismissed = true
				}
				if i := random.IntN(40); i < len(m.Groups) {
					m.Groups = slices.Delete(m.Groups, i, i+1)
				}
			}
		})
	}
}

func TestAnIDIsNeverReusedOrShared(t *testing.T) {
	var everUsed map[int]bool
	eachNight(t, func(t *testing.T, before Memory, run Run, after Memory, ids []int) {
		if before.Runs == 0 {
			everUsed = map[int]bool{}
		}
		for i, id := range ids {
			if id == 0 {
				continue
			}
			members := run.Sightings[i].Members
			continued := slices.ContainsFunc(before.Groups, func(g Group) bool {
				return g.ID == id && 2*countShared(g.Members, members) > min(len(g.Members), len(members))
			})
			if slices.Index(ids, id) != i || everUsed[id] != continued || !slices.Equal(groupOf(after, id).Members, members) {
				t.Fatalf("%v got the id %d among %v, after %+v", members, id, ids, before)
			}
			everUsed[id] = true
		}
	})
}

func TestAnUnchangedNightHasNoEvent(t *testing.T) {
	eachNight(t, func(t *testing.T, _ Memory, run Run, after Memory, ids []int) {
		after.Undelivered = false
		again, sameIDs := after.Advance(run)
		eventful := func(g Group) bool { return g.News || g.Present && g.Event != Same }
		if !slices.Equal(ids, sameIDs) || slices.ContainsFunc(again.Groups, eventful) || again.Undelivered {
			t.Fatalf("%+v became %+v", after, again)
		}
	})
}

func TestOrderDoesNotMatter(t *testing.T) {
	eachNight(t, func(t *testing.T, before Memory, run Run, after Memory, ids []int) {
		run.Sightings = slices.Clone(run.Sightings)
		before.Groups = slices.Clone(before.Groups)
		slices.Reverse(run.Sightings)
		slices.Reverse(before.Groups)
		other, otherIDs := before.Advance(run)
		slices.Reverse(otherIDs)
		if !slices.Equal(ids, otherIDs) || !reflect.DeepEqual(after, other) {
			t.Fatalf("got %+v, and in reverse %+v", after, other)
		}
	})
}

func TestAGroupThatKeepsTwoThirdsKeepsItsID(t *testing.T) {
	checked := 0
	eachNight(t, func(t *testing.T, before Memory, run Run, after Memory, ids []int) {
		for _, g := range before.Groups {
			keptTwoThirds := func(members []string) bool { return 3*countShared(g.Members, members) >= 2*len(g.Members) }
			if !g.Present || !slices.ContainsFunc(run.Sightings, func(s Sighting) bool { return keptTwoThirds(s.Members) }) {
				continue
			}
			checked++
			heir := groupOf(after, g.ID)
			if heir.MergedInto != 0 {
				heir = groupOf(after, heir.MergedInto)
				if heir.Event != Merged || heir.ID > g.ID || !slices.Contains(heir.Parents, g.ID) {
					t.Fatalf("%+v merged into %+v", g, heir)
				}
			}
			if !heir.Present || !keptTwoThirds(heir.Members) {
				t.Fatalf("%+v became %+v, of %v with the ids %v", g, heir, run.Sightings, ids)
			}
		}
	})
	if checked < 1000 {
		t.Errorf("only %d groups kept two thirds", checked)
	}
}

func TestWhatIsRememberedIsBounded(t *testing.T) {
	eachNight(t, func(t *testing.T, _ Memory, run Run, after Memory, _ []int) {
		for _, g := range after.Groups {
			if after.Runs-g.LastRun > run.Forget && !g.Dismissed && !g.News || len(g.Steps) > maxSteps {
				t.Fatalf("after %d runs there is still %+v", after.Runs, g)
			}
		}
	})
}
