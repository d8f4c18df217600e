package solve

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"densek/internal/generate"
)

func wantListings(t *testing.T, findings Findings, want ...Listing) {
	t.Helper()
	var got []Listing
	for _, group := range findings.Groups {
		got = append(got, group.ListedAs)
	}
	if !slices.Equal(got, want) {
		t.Errorf("listed as %v, want %v", got, want)
	}
}

func wantPassedOver(t *testing.T, findings, want Findings) {
	t.Helper()
	findings.Groups = nil
	if !reflect.DeepEqual(findings, want) {
		t.Errorf("passed over %+v, want %+v", findings, want)
	}
}

func TestABlockIsFirstAndTheRestIsJudgedWithoutIt(t *testing.T) {
	s := newSketch(400)
	ring := s.join(1, []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
	alone := s.search(t, FindOptions{}).Groups[0]
	bots := s.clique(90)
	findings := s.search(t, FindOptions{MinScore: 5})
	wantGroups(t, findings, bots, ring)
	wantListings(t, findings, AsBlock, AsGroup)
	if !reflect.DeepEqual(findings.Groups[1], alone) {
		t.Errorf("beside the block the ring is %+v, and alone %+v", findings.Groups[1], alone)
	}
	wantGroups(t, s.search(t, FindOptions{MinScore: 1e6}), bots)
	wantGroups(t, s.search(t, FindOptions{Around: bots[:1]}), bots)
	if around := s.search(t, FindOptions{Around: ring[:1]}).Groups[0]; !reflect.DeepEqual(around, alone) {
		t.Errorf("around a member the ring is %+v, want %+v", around, alone)
	}
}

func TestTheBackgroundOfALargeGroupIsNoGroup(t *testing.T) {
	s := newSketch(300)
	ring := s.clique(32)
	findings := s.search(t, FindOptions{})
	wantGroups(t, findings, ring)
	wantListings(t, findings, AsGroup)
}

func TestABlockIsListedWhateverItsScoreOrSize(t *testing.T) {
	s := newSketch(0)
	core := s.clique(12)
	rim := s.add(1)
	s.across(1, rim, core[:10])
	findings := s.search(t, FindOptions{})
	wantGroups(t, findings, slices.Concat(core, rim))
	wantListings(t, findings, AsBlock)

	cut := s.search(t, FindOptions{MaxSize: 10})
	wantGroups(t, cut, core[:10])
	if cut.Groups[0].Omitted != 3 {
		t.Errorf("%d members are omitted, want 3", cut.Groups[0].Omitted)
	}
	wantPassedOver(t, s.search(t, FindOptions{MinSize: 14}), Findings{SmallGroups: 1})
}

func TestABlockThatIsCutKeepsBothSides(t *testing.T) {
	s := newSketch(0)
	accounts, shops := s.add(20), s.add(30)
	s.across(1, accounts, shops)
	sides := slices.Concat(make([]bool, 20), slices.Repeat([]bool{true}, 30))
	wantGroups(t, s.search(t, FindOptions{Sides: sides, MaxSize: 15}), slices.Concat(accounts[:6], shops[:9]))
}

func TestTreesAndNearTreesAreNoGroups(t *testing.T) {
	s := newSketch(0)
	var teams [][]int
	for range 8 {
		teams = append(teams, s.clique(40))
	}
	for _, closed := range []bool{false, true} {
		path := s.add(60)
		s.match(path, path[1:])
		if closed {
			s.link(path[0], path[59])
		}
	}
	wantGroups(t, s.search(t, FindOptions{MinSize: 2}), teams...)
}

func TestARingIsPassedOverAndNotPadded(t *testing.T) {
	s := newSketch(1000)
	large, small := s.clique(12), s.clique(7)
	s.link(small[0], 0)
	s.link(large[0], 1)
	for name, c := range map[string]struct {
		options FindOptions
		want    Findings
	}{
		"size":  {FindOptions{MinSize: 8}, Findings{SmallGroups: 1}},
		"score": {FindOptions{MinScore: 100}, Findings{FaintGroups: 1}},
	} {
		t.Run(name, func(t *testing.T) {
			findings := s.search(t, c.options)
			wantGroups(t, findings, large)
			findings.Clusters, findings.SmallClusters = 0, 0
			wantPassedOver(t, findings, c.want)
			c.options.Around = small[:1]
			wantGroups(t, s.search(t, c.options), small)
		})
	}
}

func TestClustersAreWholeParts(t *testing.T) {
	s := newSketch(0)
	giant := s.add(300)
	s.match(giant, giant[1:])
	ring := s.join(1, []int{10, 50, 90, 130, 170, 210, 250})
	team, tail, path, couple := s.clique(6), s.add(3), s.add(5), s.clique(2)
	s.match(slices.Concat(team[:1], tail), tail)
	s.match(path, path[1:])
	s.add(1)

	findings := s.search(t, FindOptions{})
	wantGroups(t, findings, team, ring)
	wantPassedOver(t, findings, Findings{Clusters: 2, SmallClusters: 1})

	findings = s.search(t, FindOptions{Clusters: true, MinScore: 1})
	wantListed(t, findings, true, ring, slices.Concat(team, tail), path)
	wantListings(t, findings, AsGroup, AsCluster, AsCluster)
	wantPassedOver(t, findings, Findings{SmallClusters: 1})

	findings = s.search(t, FindOptions{Clusters: true, MinSize: 1, MaxSize: 8})
	wantListed(t, findings, true, ring, team, path, couple)
	wantListings(t, findings, AsGroup, AsGroup, AsCluster, AsCluster)
	wantGroups(t, s.search(t, FindOptions{Clusters: true, Around: path[:1]}), path)
}

func TestAnEdgeOfWeight0IsNoEdge(t *testing.T) {
	s := newSketch(300)
	ring := s.clique(7)
	weights := slices.Repeat([]float64{2.5}, len(s.edges))
	want := mustSearch(t, mustGraph(t, s.nodes, s.edges, weights), FindOptions{})
	s.join(1, ring[:2], s.add(9))
	weights = append(weights, make([]float64, len(s.edges)-len(weights))...)
	got := mustSearch(t, mustGraph(t, s.nodes, s.edges, weights), FindOptions{})
	wantGroups(t, got, ring)
	if g, w := got.Groups[0], want.Groups[0]; math.Abs(g.Score-w.Score) > 1e-9 || g.Weight != 21*2.5 {
		t.Errorf("the ring is %+v, and without those edges %+v", g, w)
	}
}

func TestNearlyTwoSidedGraphsAreSearchedAcrossAndWithin(t *testing.T) {
	s := newSketch(0)
	buyers, shops := s.add(400), s.add(400)
	s.match(buyers, shops)
	s.across(1, buyers[:7], shops[:3])
	s.match(buyers[100:200], buyers[200:300])
	s.link(buyers[0], buyers[1])
	friends := s.join(1, buyers[300:306])
	sides := slices.Concat(make([]bool, 400), slices.Repeat([]bool{true}, 400))
	findings := s.search(t, FindOptions{Sides: sides, NearlyTwoSided: true})
	ring := slices.Concat(buyers[:7], shops[:3])
	wantListed(t, findings, true, ring, friends)
	for _, group := range findings.Groups {
		if len(findings.Groups) != 2 || group.Edges != group.Pairs {
			t.Errorf("of %d groups, one is %+v", len(findings.Groups), group)
		}
	}
	for _, want := range [][]int{ring, friends} {
		wantGroups(t, s.search(t, FindOptions{Sides: sides, NearlyTwoSided: true, Around: want[:1]}), want)
	}
}

// searchHoldings searches the pairs among the first members that share enough.
func searchHoldings(t *testing.T, h *generate.Holdings, members, leastShared int, o FindOptions) Findings {
	t.Helper()
	_, twoSided, err := h.Graphs()
	if err != nil {
		t.Fatal(err)
	}
	o.Shared = &Shared{Graph: twoSided, Things: len(h.Things), Population: h.Holders}
	return mustSearch(t, derivedPairs(t, o.Shared, members, leastShared), o)
}

func TestDerivedPairsAreScoredOnWhatIsShared(t *testing.T) {
	const holders = 900
	h := generate.NewHoldings(holders, 1)
	h.Share([]int32{0, 1, 2}, 4)
	h.Share([]int32{3, 4}, 7)
	h.Share([]int32{0, 1, 2, 5}, 1)
	h.Share([]int32{10, 11, 12, 13, 14, 15, 16, 17, 18}, 1)
	for v := int32(100); v < holders; v += 2 {
		h.Share([]int32{v, v + 1}, 1)
	}
	trio, couple := []int{0, 1, 2}, []int{3, 4}

	findings := searchHoldings(t, h, holders, 1, FindOptions{MinSize: 2})
	wantListed(t, findings, true, trio, couple)
	wantPassedOver(t, findings, Findings{Clusters: 402})
	wantPassedOver(t, searchHoldings(t, h, holders, 1, FindOptions{}), Findings{Clusters: 2, SmallClusters: 401, SmallGroups: 2})

	loose := searchHoldings(t, h, holders, 1, FindOptions{MinSize: 3})
	wantGroups(t, loose, trio)
	ring := loose.Groups[0]
	if ring.Edges != 3 || ring.Pairs != 3 || ring.Weight != 15 || ring.ExpectedEdges > 3 {
		t.Errorf("the ring is %+v", ring)
	}

	strict := searchHoldings(t, h, 5, 3, FindOptions{MinSize: 3})
	wantGroups(t, strict, trio)
	if strict.Groups[0].Score != ring.Score {
		t.Errorf("filters changed the score from %v to %v", ring.Score, strict.Groups[0].Score)
	}
	wantGroups(t, searchHoldings(t, h, holders, 6, FindOptions{MinSize: 2}), couple)
	wantGroups(t, searchHoldings(t, h, holders, 2, FindOptions{Around: []int{1}}), trio)
}

func TestARingThatIsAllThatIsSharedIsABlockOrACluster(t *testing.T) {
	h := generate.NewHoldings(500, 1)
	h.Share([]int32{0, 1, 2, 3, 4}, 4)
	for listing, o := range map[Listing]FindOptions{AsBlock: {}, AsCluster: {Clusters: true}} {
		findings := searchHoldings(t, h, 5, 1, o)
		wantGroups(t, findings, []int{0, 1, 2, 3, 4})
		wantListings(t, findings, listing)
	}
}

func TestDisjointRingsMayShareAThing(t *testing.T) {
	h := generate.NewHoldings(2000, 1)
	h.Scatter(2000, 1)
	h.Share([]int32{0, 1, 2, 3, 4}, 9)
	h.Share([]int32{5, 6, 7, 8, 9}, 2)
	h.Share([]int32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, 1)
	findings := searchHoldings(t, h, h.Holders, 1, FindOptions{})
	wantGroups(t, findings, []int{0, 1, 2, 3, 4}, []int{5, 6, 7, 8, 9})
}

func TestRandomHoldingsHaveNoGroup(t *testing.T) {
	for seed := range uint64(5) {
		h := generate.NewHoldings(600, seed)
		h.Scatter(350, 2)
		wantGroups(t, searchHoldings(t, h, h.Holders, 1, FindOptions{MinSize: 2}))
	}
}
