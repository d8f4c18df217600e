package solve

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"densek/graph"
	"densek/internal/generate"
	"densek/solve/internal/chance"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/solvetest"
	"densek/solve/internal/surprise"
)

// mustFind also checks what Find promises of every answer.
func mustFind(t rapid.TB, g *graph.Graph, o FindOptions) []Group {
	t.Helper()
	groups, err := Find(context.Background(), g, o)
	if err != nil {
		t.Fatal(err)
	}
	checkGroups(t, g, o, groups)
	for i, group := range groups {
		if o.Around == nil && group.ListedAs != AsCluster && !(group.Score > 0) {
			t.Fatalf("%+v is no group", group)
		}
		if i > 0 && perMember(group) > perMember(groups[i-1])+1e-8 {
			t.Fatalf("group %d outranks the one before it", i)
		}
	}
	return groups
}

// mustSearch also checks what Search promises of every answer.
func mustSearch(t rapid.TB, g *graph.Graph, o FindOptions) Findings {
	t.Helper()
	findings, err := Search(context.Background(), g, o)
	if err != nil {
		t.Fatal(err)
	}
	checkGroups(t, g, o, findings.Groups)
	for i := 1; i < len(findings.Groups); i++ {
		before, group := findings.Groups[i-1], findings.Groups[i]
		if before.ListedAs != AsBlock && (group.ListedAs == AsBlock || perMember(group) > perMember(before)+1e-8) {
			t.Fatalf("group %d outranks the one before it", i)
		}
	}
	return findings
}

func checkGroups(t rapid.TB, g *graph.Graph, o FindOptions, groups []Group) {
	t.Helper()
	o = o.withDefaults()
	g = withoutWeightless(g)
	sets := groupSets(groups)
	for i, group := range groups {
		checkGroup(t, g, o, group)
		for _, other := range sets[:i] {
			shared := sharedBy(sets[i], other)
			if shared > 0 && !o.Overlap || 2*shared > min(len(sets[i]), len(other)) {
				t.Fatalf("%v and %v overlap", sets[i], other)
			}
		}
	}
}

func checkGroup(t rapid.TB, g *graph.Graph, o FindOptions, group Group) {
	t.Helper()
	size := len(group.Members)
	counted := describe(g, sortedVertices(g, groupVertices(group)))
	countsAll := group.Edges == counted.Edges && group.Components == counted.Components &&
		math.Abs(group.Weight-counted.Weight) <= 1e-9*counted.Weight
	if !countsAll && !o.NearlyTwoSided || size != len(counted.Members) || size > o.MaxSize || group.Edges > group.Pairs ||
		math.IsNaN(group.Score) || math.IsInf(group.Score, 0) {
		t.Fatalf("the group is %+v, but its members make %+v", group, counted)
	}
	if o.Around != nil {
		return
	}
	if size < o.MinSize {
		t.Fatalf("%+v is too small", group)
	}
	if o.Shared != nil && group.Omitted == 0 && group.Members[size-1].Degree == 0 {
		t.Fatalf("%+v has a member without a pair", group)
	}
	if group.ListedAs != AsGroup {
		return
	}
	if group.Score <= 0 || group.Score < o.MinScore || o.Shared == nil && (group.Components != 1 || group.Edges < size) {
		t.Fatalf("%+v is no group", group)
	}
}

func perMember(g Group) float64 { return g.Score / float64(len(g.Members)) }

func groupVertices(g Group) []int {
	return slices.Sorted(slices.Values(vertices(Community{Members: g.Members})))
}

func groupSets(groups []Group) (sets [][]int) {
	for _, g := range groups {
		sets = append(sets, groupVertices(g))
	}
	return sets
}

func plantedIn(net *generate.Network) (ring []int) {
	for _, v := range net.Planted {
		ring = append(ring, int(v))
	}
	slices.Sort(ring)
	return ring
}

// teams is a network of teams of 4 to 8, drawn among any nodes and so overlapping, with some edges at random.
func teams(nodes, count int, seed uint64) *generate.Network {
	const share = 0.9
	rng := rand.New(rand.NewPCG(seed, 0))
	net := &generate.Network{Nodes: nodes}
	for range count {
		net.Planted = nil
		net.Plant(4+rng.IntN(5), share, math.MaxInt, rng.Uint64())
	}
	net.Planted = nil
	net.Scatter(nodes/4, seed)
	return net
}

// blocks has 14 nodes in three dense blocks of random sizes, with a few edges between them.
func blocks(t *testing.T, seed uint64) *graph.Graph {
	const nodes = 14
	rng := rand.New(rand.NewPCG(seed, 0))
	block := make([]int, nodes)
	var edges [][2]int32
	for v := range int32(nodes) {
		block[v] = rng.IntN(3)
		for u := range v {
			if draw := rng.Float64(); draw < 0.05 || draw < 0.9 && block[u] == block[v] {
				edges = append(edges, [2]int32{u, v})
			}
		}
	}
	return mustGraph(t, nodes, edges, nil)
}

// bestPerMember tries every connected set that is no tree. It gives 0 if no score is positive.
func bestPerMember(g *graph.Graph, model *chance.Model) (best float64) {
	for mask := range 1 << g.Nodes() {
		var set []int32
		for v := range int32(g.Nodes()) {
			if mask>>v&1 == 1 {
				set = append(set, v)
			}
		}
		if len(set) == 0 {
			continue
		}
		tally := model.Tally(set)
		if value := model.Score(tally) / float64(len(set)); value > best && tally.Edges >= len(set) && describe(g, set).Components == 1 {
			best = value
		}
	}
	return best
}

// The first group can be below the best score a member, since a climb takes in a group's rim. Graphs this small are
// mostly blocks, so this asks the search for groups by itself.
func TestFindAgainstBruteForce(t *testing.T) {
	var withGroup, matched int
	for seed := range uint64(60) {
		g := blocks(t, seed)
		model, err := chance.Fit(t.Context(), g, nil)
		if err != nil {
			t.Fatal(err)
		}
		best := bestPerMember(g, model)
		options := surprise.Options{MaxSize: g.Nodes(), Threads: 1, Progress: func(float64) {}}
		groups := surprise.New(t.Context(), g, model, options).Disjoint(t.Context())
		if (len(groups) > 0) != (best > 0) {
			t.Fatalf("seed %d: %d groups, but the best score a member is %v", seed, len(groups), best)
		}
		if best > 0 {
			withGroup++
			if math.Abs(groups[0].Score/float64(len(groups[0].Members))-best) < 1e-9 {
				matched++
			}
		}
	}
	t.Logf("the first group is the best in %d of %d graphs", matched, withGroup)
	if withGroup < 30 || 10*matched < 9*withGroup {
		t.Error("want nine in ten of at least 30")
	}
}

// drawProblem draws a graph of overlapping teams, of any kind that can be searched.
func drawProblem(t *rapid.T) (*graph.Graph, FindOptions) {
	nodes := rapid.IntRange(8, 80).Draw(t, "nodes")
	net := teams(nodes, rapid.IntRange(0, 12).Draw(t, "teams"), rapid.Uint64().Draw(t, "seed"))
	g := mustGraph(t, nodes, net.Edges, nil)
	sides := make([]bool, nodes)
	for v := nodes / 2; v < nodes; v++ {
		sides[v] = true
	}
	across := g.Filter(func(u, v int32, _ float64) bool { return sides[u] != sides[v] })
	switch rapid.SampledFrom([]string{"any", "teams", "two-sided", "nearly two-sided", "derived"}).Draw(t, "kind") {
	case "any":
		return solvetest.Graph(t, 30, solvetest.Any), FindOptions{}
	case "two-sided":
		return across, FindOptions{Sides: sides}
	case "nearly two-sided":
		return g, FindOptions{Sides: sides, NearlyTwoSided: true}
	case "derived":
		shared := &Shared{Graph: across, Things: nodes - nodes/2}
		members := nodes/2 - rapid.IntRange(0, 2).Draw(t, "holders filtered out")
		return derivedPairs(t, shared, members, rapid.IntRange(1, 3).Draw(t, "least shared")), FindOptions{Shared: shared}
	}
	return g, FindOptions{}
}

// derivedPairs pairs the first holders, and weighs each pair by the things that it shares.
func derivedPairs(t rapid.TB, shared *Shared, members, leastShared int) *graph.Graph {
	var edges [][2]int32
	for thing := shared.Graph.Nodes() - shared.Things; thing < shared.Graph.Nodes(); thing++ {
		holders := shared.Graph.Neighbors(thing)
		for i, v := range holders {
			for _, u := range holders[:i] {
				if int(v) < members {
					edges = append(edges, [2]int32{u, v})
				}
			}
		}
	}
	all := mustGraph(t, members, edges, slices.Repeat([]float64{1}, len(edges)))
	return all.Filter(func(_, _ int32, weight float64) bool { return weight >= float64(leastShared) })
}

func TestSearchKeepsItsPromisesOnAnySmallGraph(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, o := drawProblem(t)
		anyVertices := rapid.SliceOfN(rapid.IntRange(-1, g.Nodes()), 0, 12)
		o.MinSize = rapid.IntRange(1, 6).Draw(t, "min size")
		o.MaxSize = o.MinSize + rapid.IntRange(2, 30).Draw(t, "more")
		o.MinScore = rapid.SampledFrom([]float64{0, 0, 3}).Draw(t, "min score")
		o.Overlap = rapid.Bool().Draw(t, "overlap")
		o.Clusters = rapid.Bool().Draw(t, "clusters")
		o.Previous = rapid.SliceOfN(anyVertices, 0, 3).Draw(t, "previous")
		if rapid.Bool().Draw(t, "an earlier answer of another kind") {
			other := o
			other.Overlap = !o.Overlap
			other.MaxSize++
			o.Previous = groupSets(mustSearch(t, g, other).Groups)
		}
		if rapid.IntRange(0, 2).Draw(t, "around") == 2 {
			o.Around = rapid.SliceOfN(rapid.IntRange(0, g.Nodes()-1), 1, 3).Draw(t, "vertices")
		}
		groups := mustSearch(t, g, o).Groups
		for _, v := range o.Around {
			if len(groups) != 1 || !slices.Contains(groupVertices(groups[0]), v) || o.Shared == nil && groups[0].Components > len(o.Around) {
				t.Fatalf("around %v: %+v", o.Around, groups)
			}
		}
		o.Previous = groupSets(groups)
		if again := mustSearch(t, g, o).Groups; !reflect.DeepEqual(again, groups) {
			t.Fatalf("%v became %v", o.Previous, groupSets(again))
		}
		mustFind(t, g, o)
	})
}

func TestFindAndAroundRecoverARingAmongHubs(t *testing.T) {
	net := generate.PowerLaw(20_000, 1)
	net.Plant(20, 0.7, 10, 1)
	g := network(t, net)
	want := [][]int{plantedIn(net)}
	for _, around := range [][]int{nil, want[0][:1], want[0][5:8]} {
		if got := groupSets(mustFind(t, g, FindOptions{Around: around})); !reflect.DeepEqual(got, want) {
			t.Errorf("around %v: found %v, want %v", around, got, want)
		}
	}
}

func TestFindScoresATwoSidedRingAcrossItsSides(t *testing.T) {
	const accounts, shops = 3000, 500
	rng := rand.New(rand.NewPCG(1, 0))
	net := &generate.Network{Nodes: accounts + shops}
	for range 2 * accounts {
		net.Edges = append(net.Edges, [2]int32{rng.Int32N(accounts), accounts + rng.Int32N(1+rng.Int32N(shops))})
	}
	net.PlantAcross([]int32{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, []int32{3400, 3401, 3402, 3403, 3404, 3405, 3406, 3407}, 0.85, 1)
	sides := slices.Concat(make([]bool, accounts), slices.Repeat([]bool{true}, shops))
	groups := mustFind(t, network(t, net), FindOptions{Sides: sides})
	if !reflect.DeepEqual(groupSets(groups), [][]int{plantedIn(net)}) || groups[0].Pairs != 12*8 {
		t.Errorf("found %+v", groups)
	}
}

// The score allows chance a group now and then, with a score near 0.
func TestFindRarelyListsAGroupByChance(t *testing.T) {
	var found []Group
	for seed := range uint64(20) {
		found = append(found, mustFind(t, network(t, generate.PowerLaw(3000, seed)), FindOptions{})...)
	}
	if len(found) > 2 || slices.ContainsFunc(found, func(g Group) bool { return g.Score > 5 }) {
		t.Errorf("20 random graphs hold %+v", found)
	}
}

func TestEdgesThatTheDegreesMakeCertainAreNoSurprise(t *testing.T) {
	for _, size := range []int{8, 200} {
		clique := intgraph.First(size)
		for name, g := range map[string]*graph.Graph{
			"alone":          cliques(t, size, clique),
			"beside a loner": cliques(t, size+1, clique),
			"with a pendant": cliques(t, size+1, clique, []int32{0, int32(size)}),
		} {
			for _, group := range mustFind(t, g, FindOptions{}) {
				t.Errorf("a clique of %d %s: %d edges against %v score %v", size, name, group.Edges, group.ExpectedEdges, group.Score)
			}
		}
	}
}

func TestFindListsNothingWithoutEdges(t *testing.T) {
	for nodes := range 3 {
		if groups := mustFind(t, mustGraph(t, nodes, nil, nil), FindOptions{}); len(groups) > 0 {
			t.Errorf("found %+v without edges", groups)
		}
	}
}

func TestAroundVerticesThatHaveLittleOrNothingInCommon(t *testing.T) {
	g := mustGraph(t, 6, [][2]int32{{1, 2}, {3, 4}, {4, 5}}, nil)
	for _, c := range []struct {
		around, want []int
		components   int
	}{
		{[]int{0}, []int{0}, 1},
		{[]int{1}, []int{1, 2}, 1},
		{[]int{0, 3}, []int{0, 3, 4, 5}, 2},
	} {
		group := mustFind(t, g, FindOptions{Around: c.around})[0]
		if !slices.Equal(groupVertices(group), c.want) || group.Components != c.components {
			t.Errorf("around %v: %+v, want %v in %d parts", c.around, group, c.want, c.components)
		}
	}
}

func TestFindDoesNotDependOnThreads(t *testing.T) {
	g := network(t, teams(1500, 400, 1))
	want := mustFind(t, g, FindOptions{Overlap: true, Threads: 1})
	if got := mustFind(t, g, FindOptions{Overlap: true, Threads: 7}); len(want) == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("one thread finds %d groups, and seven find %d or different ones", len(want), len(got))
	}
}

func TestASecondNightShowsTheRingAndAThirdChangesNothing(t *testing.T) {
	for seed := range uint64(4) {
		find := func(g *graph.Graph, previous [][]int) [][]int {
			return groupSets(mustFind(t, g, FindOptions{Previous: previous, Overlap: seed%2 == 1, KeepFaint: seed/2 == 1}))
		}
		net := teams(1500, 400, seed)
		first := find(network(t, net), nil)
		if again := find(network(t, net), first[:10]); !reflect.DeepEqual(again, first) {
			t.Fatalf("seed %d: the first ten groups as the earlier answer changed it", seed)
		}

		net.Scatter(len(net.Edges)/20, seed+1)
		net.Plant(15, 1, 3, seed)
		g := network(t, net)
		second := find(g, first)
		if !slices.Equal(second[0], plantedIn(net)) {
			t.Errorf("seed %d: the first group is %v, want %v", seed, second[0], plantedIn(net))
		}
		for _, kept := range []int{1, 10, 100, len(second)} {
			third := find(g, second[:kept])
			if !reflect.DeepEqual(third[:kept], second[:kept]) || kept == len(second) && len(third) != kept {
				t.Errorf("seed %d: the first %d groups changed on an unchanged graph", seed, kept)
			}
		}
	}
}

func TestEarlierGroupsWinTies(t *testing.T) {
	var edges [][2]int32
	for v := range int32(15) {
		for u := v / 5 * 5; u < v; u++ {
			edges = append(edges, [2]int32{u, v})
		}
	}
	previous := [][]int{{10, 11, 12, 13, 14}, {5, 6, 7, 8, 9}}
	got := groupSets(mustFind(t, mustGraph(t, 15, edges, nil), FindOptions{Previous: previous}))
	if want := [][]int{previous[0], previous[1], {0, 1, 2, 3, 4}}; !reflect.DeepEqual(got, want) {
		t.Errorf("found %v, want %v", got, want)
	}
}

func TestFindReportsProgressAndStopsWhenCancelled(t *testing.T) {
	g := network(t, teams(1500, 400, 1))
	var reports []float64
	mustFind(t, g, FindOptions{Overlap: true, Progress: func(done float64) { reports = append(reports, done) }})
	if len(reports) < 3 || !slices.IsSorted(reports) || reports[0] != 0 || reports[len(reports)-1] != 1 {
		t.Fatalf("progress was %v", reports)
	}
	for _, last := range []int{1, 2, len(reports) - 1} {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		groups, err := Find(ctx, g, FindOptions{Overlap: true, Progress: func(float64) {
			calls++
			if calls == last {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || groups != nil || calls != last {
			t.Errorf("cancelled at report %d: %d reports, %d groups and the error %v", last, calls, len(groups), err)
		}
	}
}

func TestFindRefusesBadOptions(t *testing.T) {
	g := mustGraph(t, 3, [][2]int32{{0, 1}, {1, 2}}, nil)
	for name, o := range map[string]FindOptions{
		"a negative size":           {MinSize: -1},
		"negative threads":          {Threads: -1},
		"below the default min":     {MaxSize: 3},
		"more than it may hold":     {MinSize: 2, MaxSize: 2, Around: []int{0, 1, 2}},
		"a negative score":          {MinScore: -1},
		"no shared graph":           {Shared: &Shared{}},
		"holders that are adjacent": {Shared: &Shared{Graph: g}},
		"no such vertex":            {Around: []int{3}},
		"too few sides":             {Sides: []bool{true}},
		"an edge within a side":     {Sides: []bool{true, false, false}},
	} {
		if _, err := Find(t.Context(), g, o); !errors.Is(err, ErrOptions) {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}
