package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"densek/history"
	"densek/internal/generate"
	"densek/job"
)

const (
	storyCount    = 200
	storyNights   = 6 // after the baseline, each with two events
	storyAccounts = 1000
	storyPayments = 2000
	// ringShare of a ring's pairs are joined, and nightlyNoise of all edges are replaced each night by random ones.
	ringShare    = 0.9
	nightlyNoise = 0.01
	// A ring is born with 7 to 10 members, and can split into two such.
	leastRing, ringSizes = 7, 4
)

// story is a network in which rings are born, grow, merge, split, go and return.
type story struct {
	rng    *rand.Rand
	edges  map[[2]int32]bool
	unused []int32 // accounts that were never in a ring
	rings  []*storyRing

	added, removed [][2]int32 // since the last night
}

type storyRing struct {
	members []int32
	// event is what should be said of it tonight.
	event history.Event
	// knownSize is its size when it was last news.
	knownSize int
}

func newStory(seed uint64) *story {
	s := &story{rng: rand.New(rand.NewPCG(seed, 19)), edges: map[[2]int32]bool{}}
	for _, e := range generate.PowerLawAmong(storyAccounts, storyPayments, seed).Edges {
		s.set(e[0], e[1], true)
	}
	for _, account := range s.rng.Perm(storyAccounts) {
		s.unused = append(s.unused, int32(account))
	}
	return s
}

func (s *story) set(a, b int32, joined bool) {
	e := [2]int32{min(a, b), max(a, b)}
	switch {
	case a == b || s.edges[e] == joined:
	case joined:
		s.edges[e] = true
		s.added = append(s.added, e)
	default:
		delete(s.edges, e)
		s.added = slices.DeleteFunc(s.added, func(other [2]int32) bool { return other == e })
		s.removed = append(s.removed, e)
	}
}

// join draws anew the pairs between two sets of accounts.
func (s *story) join(first, second []int32, share float64) {
	for _, a := range first {
		for _, b := range second {
			s.set(a, b, s.rng.Float64() < share)
		}
	}
}

func (s *story) recruit(count int) []int32 {
	recruits := slices.Clone(s.unused[:count])
	s.unused = s.unused[count:]
	s.join(recruits, recruits, ringShare)
	return recruits
}

// pick returns a ring to which nothing has happened tonight, or nil.
func (s *story) pick(event history.Event, fits func(*storyRing) bool) *storyRing {
	for _, i := range s.rng.Perm(len(s.rings)) {
		if r := s.rings[i]; r.event == event && fits(r) {
			return r
		}
	}
	return nil
}

func (s *story) birth() bool {
	members := s.recruit(leastRing + s.rng.IntN(ringSizes))
	s.rings = append(s.rings, &storyRing{members: members, event: history.New, knownSize: len(members)})
	return true
}

func isSmall(r *storyRing) bool { return r.knownSize < 2*leastRing }

func (s *story) growth() bool {
	r := s.pick(history.Same, isSmall)
	if r == nil {
		return false
	}
	recruits := s.recruit(2*r.knownSize - s.rng.IntN(r.knownSize/3) - len(r.members))
	s.takeIn(r, recruits, history.Grew)
	return true
}

func (s *story) takeIn(r *storyRing, others []int32, event history.Event) {
	s.join(r.members, others, ringShare)
	r.members = slices.Concat(r.members, others)
	r.event = event
	r.knownSize = len(r.members)
}

func (s *story) merger() bool {
	r := s.pick(history.Same, isSmall)
	other := s.pick(history.Same, func(other *storyRing) bool { return other != r })
	if r == nil || other == nil {
		return false
	}
	s.takeIn(r, other.members, history.Merged)
	s.rings = slices.DeleteFunc(s.rings, func(each *storyRing) bool { return each == other })
	return true
}

func (s *story) split() bool {
	r := s.pick(history.Same, func(r *storyRing) bool { return len(r.members) > 2*leastRing })
	if r == nil {
		return false
	}
	s.rng.Shuffle(len(r.members), func(i, j int) { r.members[i], r.members[j] = r.members[j], r.members[i] })
	part := &storyRing{members: r.members[:leastRing], event: history.Split, knownSize: leastRing}
	r.members = r.members[leastRing:]
	r.event = history.Split
	s.join(r.members, part.members, 0)
	s.rings = append(s.rings, part)
	return true
}

func anyRing(*storyRing) bool { return true }

// leaving is the event of a ring on the night when it goes, after which it is gone.
const leaving history.Event = "leaving"

func (s *story) departure() bool {
	r := s.pick(history.Same, anyRing)
	if r != nil {
		s.join(r.members, r.members, 0)
		r.event = leaving
	}
	return r != nil
}

func (s *story) comeback() bool {
	r := s.pick(history.Gone, anyRing)
	if r != nil {
		s.join(r.members, r.members, ringShare)
		r.event = history.Back
	}
	return r != nil
}

// advance makes a day pass.
func (s *story) advance() {
	s.added, s.removed = nil, nil
	for _, r := range s.rings {
		if r.event == leaving || r.event == history.Gone {
			r.event = history.Gone
		} else {
			r.event = history.Same
		}
	}
	edges := slices.SortedFunc(maps.Keys(s.edges), func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
	for _, i := range s.rng.Perm(len(edges))[:int(nightlyNoise*float64(len(edges)))] {
		s.set(edges[i][0], edges[i][1], false)
		s.set(s.rng.Int32N(storyAccounts), s.rng.Int32N(storyAccounts), true)
	}
	acts := []func() bool{s.birth, s.growth, s.merger, s.split, s.departure, s.comeback}
	for done := 0; done < 2; {
		if acts[s.rng.IntN(len(acts))]() {
			done++
		}
	}
}

// verdicts count, by the event that should be named, how often it was.
type verdicts struct {
	planted, named map[history.Event]int
	// uncalledFor are events of groups to which nothing happened, and of those that nobody planted.
	uncalledFor int
}

func (n *nightly) stories(ctx context.Context, s settings) error {
	v := verdicts{planted: map[history.Event]int{}, named: map[history.Event]int{}}
	for i := range storyCount {
		if !s.only.MatchString(fmt.Sprint(i)) {
			continue
		}
		if err := n.tell(ctx, newStory(uint64(s.seed)*storyCount+uint64(i)), &v); err != nil {
			return fmt.Errorf("story %d: %w", i, err)
		}
	}
	heading("event", "planted", "named rightly")
	all, right := v.uncalledFor, 0
	for _, event := range []history.Event{history.New, history.Grew, history.Merged, history.Split, history.Back} {
		row(event, v.planted[event], v.named[event])
		all += v.planted[event]
		right += v.named[event]
	}
	row("any, where nothing happened", v.uncalledFor, 0)
	row("all", all, percent(float64(right)/float64(all)))
	fmt.Println("\nIds kept:", n.keptIDs())
	return nil
}

func (n *nightly) tell(ctx context.Context, s *story, v *verdicts) error {
	const firstRings = 3
	for range firstRings {
		s.birth()
	}
	if err := n.reset(ctx, storyAccounts, s.added); err != nil {
		return err
	}
	_, err := n.night(ctx)
	for night := 0; night < storyNights && err == nil; night++ {
		s.advance()
		err = n.change(ctx, s.added, s.removed)
		result, nightErr := n.night(ctx)
		err = cmp.Or(err, nightErr)
		n.judge(s, result, v)
	}
	return err
}

func (n *nightly) judge(s *story, result job.Result, v *verdicts) {
	for _, r := range s.rings {
		v.planted[r.event]++
	}
	for _, c := range result.Communities {
		members := n.membersOf(c)
		isIt := func(r *storyRing) bool { return 2*countInBoth(members, r.members) > max(len(members), len(r.members)) }
		want := history.Same
		if i := slices.IndexFunc(s.rings, isIt); i >= 0 {
			want = s.rings[i].event
		}
		switch {
		case c.History.Event == want:
			v.named[want]++
		case want == history.Same || want == leaving || want == history.Gone:
			v.uncalledFor++
		}
	}
}
