package solve

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestOverlapGivesEachRingItsSharedMembers(t *testing.T) {
	s := newSketch(1000)
	large := s.clique(10)
	medium := s.join(1, large[:1], s.add(7))
	small := s.join(1, large[:2], s.add(3))
	wantGroups(t, s.search(t, FindOptions{}), large, medium[1:])
	wantGroups(t, s.search(t, FindOptions{Overlap: true}), large, medium, small)
}

func TestOverlapFindsARingOfStrangersFromTighterTeams(t *testing.T) {
	s := newSketch(0)
	var teams [][]int
	var strangers []int
	for i := range 40 {
		teams = append(teams, s.clique(12))
		if i < 9 {
			strangers = append(strangers, teams[i][0])
		}
	}
	s.across(0.003, slices.Concat(teams[:20]...), slices.Concat(teams[20:]...))
	s.join(1, strangers)
	wantListed(t, s.search(t, FindOptions{}), false, strangers)
	findings := s.search(t, FindOptions{Overlap: true})
	wantListed(t, findings, true, append(teams, strangers)...)
	if len(findings.Groups) != len(teams)+1 {
		t.Errorf("found %d groups", len(findings.Groups))
	}
}

func TestOverlapFindsARingThatNeedsTheEdgesOfAnother(t *testing.T) {
	s := newSketch(300)
	large := s.join(1, []int{0, 1, 2, 3, 4, 5, 6})
	small := s.join(1, []int{0, 1, 2, 20, 21, 22})
	wantGroups(t, s.search(t, FindOptions{Overlap: true}), large, small)
}

func TestTheBorderOfTwoTeamsIsNoGroup(t *testing.T) {
	s := newSketch(3000)
	first, second := s.clique(20), s.clique(20)
	s.join(1, first[:4], second[:4])
	wantListed(t, s.search(t, FindOptions{Overlap: true}), false, slices.Concat(first[:4], second[:4]))
}

func TestWithOverlapAStoredGroupThatStillScoresIsContinued(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		net := teams(300, rapid.IntRange(20, 130).Draw(t, "teams"), seed)
		o := FindOptions{Overlap: true}
		o.Previous = groupSets(mustSearch(t, mustGraph(t, net.Nodes, net.Edges, nil), o).Groups)
		net.Scatter(rapid.IntRange(0, 200).Draw(t, "new edges"), seed+1)
		g := mustGraph(t, net.Nodes, net.Edges, nil)
		tonight := groupSets(mustSearch(t, g, o).Groups)
		assessments, err := Assess(t.Context(), g, nil, o.Previous)
		if err != nil {
			t.Fatal(err)
		}
		for i, stored := range o.Previous {
			continues := func(set []int) bool { return 2*sharedBy(stored, set) > min(len(stored), len(set)) }
			if assessments[i].Score > 0 && !slices.ContainsFunc(tonight, continues) {
				t.Fatalf("%v scores %v, and is lost", stored, assessments[i].Score)
			}
		}
	})
}

func sharedBy(a, b []int) int {
	return len(a) + len(b) - len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b)))))
}
