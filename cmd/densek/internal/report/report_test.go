package report

import (
	"slices"
	"strings"
	"testing"
)

// profileOf has a point for each k up to 30, with the given weight.
func profileOf(weight func(k int) float64) *Profile {
	profile := &Profile{Verb: "Read"}
	for k := 1; k <= 30; k++ {
		profile.Points = append(profile.Points, Point{K: k, Weight: weight(k), UpperBound: weight(k)})
	}
	profile.Drops = FindDrops(profile.Points)
	return profile
}

// twoCliques is the most edges on k nodes of a graph with two separate cliques of 12.
func twoCliques(k int) float64 {
	inFirst := min(k, 12)
	inSecond := min(k-inFirst, 12)
	return float64(pairs(inFirst) + pairs(inSecond))
}

func expectText(t *testing.T, r Report, want string) {
	t.Helper()
	if text := r.Text(); !strings.Contains(text, want) {
		t.Errorf("want %q in:\n%s", want, text)
	}
}

func TestDropsAreWhereAGroupIsComplete(t *testing.T) {
	if got := profileOf(twoCliques).Drops; !slices.Equal(got, []int{12, 24}) {
		t.Errorf("two cliques of 12: %v", got)
	}
	oneLargeClique := func(k int) float64 { return float64(pairs(k)) }
	if got := profileOf(oneLargeClique).Drops; len(got) > 0 {
		t.Errorf("one large clique: %v", got)
	}
}

func TestDropsAreExplainedInTheGraphsUnit(t *testing.T) {
	expectText(t, profileOf(twoCliques), "after k = 12: the average member has 11 edges inside")
	for scale, want := range map[float64]string{0.001: "0.011", 1000: "11,000", 1e20: "1.1e+21"} {
		weighted := profileOf(func(k int) float64 { return scale * twoCliques(k) })
		weighted.Graph.Weighted = true
		expectText(t, weighted, "after k = 12: the average member has a weight of "+want+" inside")
	}
}

func TestAnswerSaysWhatIsProven(t *testing.T) {
	for _, c := range []struct {
		weighted  bool
		community Community
		want      string
	}{
		{
			community: Community{Rank: 1, Edges: 6, Proof: &Proof{Optimal: true}},
			want:      "Densest 4 nodes: 6 of 6 possible edges. Every pair is joined, so this is proven optimal.",
		},
		{
			community: Community{Rank: 2, Edges: 5, Proof: &Proof{Optimal: true, Bound: "exact-search"}},
			want:      "5 of 6 possible edges. Proven optimal, by exact search: no 4 of the remaining nodes have more edges.",
		},
		{
			community: Community{Rank: 1, Edges: 4, Proof: &Proof{UpperBound: 5, Gap: 0.2, Bound: "lp"}},
			want:      "This is the best found. No 4 nodes have more than 5 edges (gap 20.0%), as shown by linear programming.",
		},
		{
			weighted:  true, // With weights, to have every edge proves nothing.
			community: Community{Rank: 1, Edges: 6, Weight: 9.999, Proof: &Proof{UpperBound: 10, Gap: 0.0001, Bound: "lp"}},
			want:      "This is the best found. No 4 nodes have more than a weight of 10 (gap under 0.1%)",
		},
		{
			weighted:  true,
			community: Community{Rank: 1, Edges: 6, Weight: 7.5, Proof: &Proof{Optimal: true, Bound: "lp"}},
			want:      "weight 7.5, on 6 of 6 possible edges. Proven optimal, by linear programming: no 4 nodes have more weight.",
		},
	} {
		graph := Graph{Nodes: 10, Edges: 15, Weighted: c.weighted}
		c.community.Pairs = pairs(4)
		expectText(t, &Answer{K: 4, Graph: graph, Communities: []Community{c.community}}, c.want)
	}
}

func TestEveryClaimNamesItsConstraintsAndObjective(t *testing.T) {
	clique := Community{Rank: 1, Edges: 6, Pairs: 6, Weight: 7.5, Proof: &Proof{Optimal: true, Bound: "lp", UpperBound: 9}}
	answer := &Answer{K: 4, Constraints: "with AC-1, connected", Communities: []Community{clique}}
	expectText(t, answer, "Proven optimal among the sets that meet the constraints (with AC-1, connected), by linear")
	clique.Optimal = false
	expectText(t, answer, "best found among the sets that meet the constraints (with AC-1, connected). No such 4 nodes")

	answer = &Answer{K: 4, Discounted: true, Communities: []Community{clique}}
	expectText(t, answer, "discounted weight 7.5, on 6 of 6 possible edges.")
	expectText(t, answer, "more than a discounted weight of 9")
	profile := profileOf(twoCliques)
	profile.Discounted = true
	expectText(t, profile, "the average member has a discounted weight of 11 inside")
}

func TestOnlyLaterDropsAreCalledRunningTotals(t *testing.T) {
	expectText(t, profileOf(twoCliques), "Each drop beyond k = 12 may be the running total")
	oneClique := profileOf(func(k int) float64 { return float64(pairs(min(k, 12))) })
	if text := oneClique.Text(); strings.Contains(text, "running total") {
		t.Error(text)
	}
}

func TestSmallGroupsAreListedWholeAndNoSingleNameIsHidden(t *testing.T) {
	for _, c := range []struct{ size, ranks, listed int }{
		{size: 12, ranks: 5, listed: 12},
		{size: 13, ranks: 5, listed: 5},
		{size: 21, ranks: 1, listed: 21},
		{size: 22, ranks: 1, listed: 20},
	} {
		community := Community{Members: slices.Repeat([]Member{{Caption: "Kim"}}, c.size), Proof: &Proof{}}
		answer := &Answer{K: c.size, Communities: slices.Repeat([]Community{community}, c.ranks)}
		if got := strings.Count(answer.Text(), "Kim") / c.ranks; got != c.listed {
			t.Errorf("%+v: %d are listed", c, got)
		}
	}
}

func TestALongCaptionKeepsItsEnd(t *testing.T) {
	member := Member{Caption: strings.Repeat("Holdings ", 20) + "(city: Oslo)"}
	expectText(t, &Answer{K: 1, Communities: []Community{{Members: []Member{member}, Proof: &Proof{}}}}, "(city: Oslo)\n")
}

func TestAmount(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 1200: "1,200", 7798.43: "7,798.43", 1e-7: "1e-07", 1e20: "1e+20",
		0.30000000000000004: "0.3", // 0.1 + 0.2 in float64, which Go's exact constants would not give
	} {
		if got := Amount(x); got != want {
			t.Errorf("%v: %s, want %s", x, got, want)
		}
	}
}

func TestPrintedBoundIsNeverLowerNorEqualToAnUnprovenWeight(t *testing.T) {
	for _, c := range []struct {
		bound, weight float64
		want          string
	}{
		{68, 67, "68"},
		{17033.078512, 17033.078512, "17,033.0785"},
		{17033.078512, 17000, "17,033.0786"},
		{17033.07849, 17033.07848, "17,033.0786"},
	} {
		if got := boundAmount(c.bound, c.weight); got != c.want {
			t.Errorf("%+v: %s", c, got)
		}
	}
}

// Six who alone share anything have all the pairs that their degrees predict, and are still far beyond chance.
func TestExpectedPairsDoNotStandBesideAScoreOfSharedThings(t *testing.T) {
	for _, onShared := range []bool{false, true} {
		c := Community{Rank: 1, Edges: 15, Pairs: 15, ExpectedEdges: new(14.0), Score: new(8.0), ScoredOnShared: onShared}
		c.Members = []Member{{Caption: "a"}}
		answer := &Answer{GroupsFound: new(1), Communities: []Community{c}}
		for _, text := range []string{answer.Text(), answer.CommunityVerdict(c)[0]} {
			if strings.Contains(text, "14") == onShared {
				t.Errorf("scored on shared things is %t, and the report says:\n%s", onShared, text)
			}
		}
	}
}
