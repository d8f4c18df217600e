package solve

import (
	"slices"
	"testing"
)

// Each test here fails if the heuristic that it is named for is switched off.

func TestReassigningGivesARingItsMemberOnTheRimOfATeam(t *testing.T) {
	s := newSketch(2000)
	team := s.clique(12)
	ring := s.band(30, 6)
	s.across(1, ring[:1], ring[1:])
	s.across(1, ring[:1], team[:11])
	wantGroups(t, s.search(t, FindOptions{}), team, ring)
}

func TestPeelingFindsARingTooSparseForSeeds(t *testing.T) {
	const background = 30_000
	s := newSketch(background)
	ring := s.join(0.02, s.add(400))
	for _, v := range ring {
		s.across(1, []int{v}, []int{s.rng.IntN(background), s.rng.IntN(background)})
	}
	groups := s.search(t, FindOptions{}).Groups
	if len(groups) != 1 || len(groups[0].Members) < 360 || len(groups[0].Members) > 440 {
		t.Errorf("found %v", groupSets(groups))
	}
}

func TestALaterPassFindsARingWhoseSeedsAllLeadToTeams(t *testing.T) {
	s := newSketch(5000)
	ring := s.clique(5)
	for i := range ring {
		s.across(1, ring[i:i+1], s.clique(24)[:8])
	}
	wantListed(t, s.search(t, FindOptions{}), true, ring)
}

func TestSeedsCountPathsThatAreNoSurprise(t *testing.T) {
	s := newSketch(0)
	torus := s.add(240)
	for i, v := range torus {
		s.across(1, []int{v}, []int{torus[(i+17)%240], torus[(i+41)%240]})
	}
	ring := s.join(1, torus[50:57])
	s.join(1, torus[55:61])
	wantListed(t, s.search(t, FindOptions{}), true, ring)
}

// twins draws two cliques whose union has the higher objective, and the lower score a member.
func (s *sketch) twins() (first, second []int) {
	first, second = s.clique(8), s.clique(8)
	s.match(first, second)
	s.match(first[1:4], second)
	return first, second
}

func TestAClimbDoesNotCrossAValleyToASecondGroup(t *testing.T) {
	s := newSketch(2000)
	first, second := s.twins()
	wantListed(t, s.search(t, FindOptions{}), true, first, second)
}

func TestAroundPrefersTheRingThatAVertexFitsToATeamThatItTouches(t *testing.T) {
	s := newSketch(2000)
	team, ring := s.clique(20), s.clique(7)
	s.across(1, ring[:1], team[:7])
	wantGroups(t, s.search(t, FindOptions{Around: ring[:1]}), ring)
}

func TestAroundKeepsTheRingThatAClimbPassesOnItsWayToALargerOne(t *testing.T) {
	s := newSketch(1000)
	large, own := s.clique(9), s.add(3)
	small := s.join(1, large[:2], own)
	for _, v := range own {
		wantGroups(t, s.search(t, FindOptions{Around: []int{v}}), small)
	}
	wantGroups(t, s.search(t, FindOptions{Around: large[:1]}), large)
}

// crowdedSketch fills the ranks that are open to any group.
func crowdedSketch() (s *sketch, teams [][]int) {
	s = newSketch(0)
	for range 105 {
		teams = append(teams, s.clique(12))
	}
	return s, teams
}

func TestAStoredGroupFarDownFollowsOnlyARealChange(t *testing.T) {
	s, teams := crowdedSketch()
	first, second := s.twins()
	both := slices.Concat(first, second)
	wantListed(t, s.search(t, FindOptions{}), true, first, second)
	wantListed(t, s.search(t, FindOptions{Previous: append(teams, both)}), true, both)

	s, teams = crowdedSketch()
	first, second = s.clique(11), s.clique(5)
	s.link(first[0], second[0])
	wantListed(t, s.search(t, FindOptions{Previous: append(teams, slices.Concat(first, second))}), true, first)
}

func TestAFaintGroupFarDownJoinsAnEarlierAnswerOnlyIfAsked(t *testing.T) {
	s, teams := crowdedSketch()
	significant, faint := s.clique(7), s.clique(4)
	// If the search gave all of the earlier groups again, it would be trusted with the others too.
	teams = append(teams, slices.Concat(s.twins()))
	findings := s.search(t, FindOptions{Previous: teams})
	wantListed(t, findings, true, significant)
	wantListed(t, findings, false, faint)
	wantListed(t, s.search(t, FindOptions{Previous: teams, KeepFaint: true}), true, significant, faint)
	wantListed(t, s.search(t, FindOptions{Previous: append(teams, faint)}), true, faint)
}

func TestRegroupedMembersAreNoNewGroup(t *testing.T) {
	s, teams := crowdedSketch()
	a, b, c := s.clique(4), s.clique(4), s.clique(4)
	all := s.join(0.4, a, b, c)
	wantListed(t, s.search(t, FindOptions{}), true, all)
	wantListed(t, s.search(t, FindOptions{Previous: append(teams, a, b, c)}), false, all)
}
