package surprise

import (
	"slices"
	"testing"

	"densek/graph"
	"densek/internal/generate"
	"densek/solve/internal/chance"
	"densek/solve/internal/intgraph"
)

func searcherOf(t *testing.T, net *generate.Network) *Searcher {
	g, err := graph.New(net.Nodes, net.Edges, nil)
	if err != nil {
		t.Fatal(err)
	}
	model, err := chance.Fit(t.Context(), g, nil)
	if err != nil {
		t.Fatal(err)
	}
	s := New(t.Context(), g, model, Options{MaxSize: g.Nodes(), Threads: 1, Progress: func(float64) {}})
	s.own(nil)
	return s
}

// withClique joins the vertices from first up to end, and returns them.
func withClique(net *generate.Network, first, end int) []int32 {
	clique := intgraph.First(end)[first:]
	net.PlantAcross(clique, clique, 1, 0)
	return clique
}

func TestASweepDoesNotRetraceLargeTeams(t *testing.T) {
	const teams, workPerEdge = 6, 150
	net := generate.PowerLawAmong(3000, 20_000, 1)
	for seed := range uint64(teams) {
		net.Planted = nil
		net.Plant(150, 0.5, 40, seed)
	}
	s := searcherOf(t, net)
	swept := s.sweepSeeds(t.Context(), s.seedsAt(t.Context(), intgraph.First(net.Nodes)), s.allowance(), func(float64) {})
	if work := s.workDone() / s.graph.Edges(); len(swept.found) < teams || work > workPerEdge {
		t.Errorf("%d finds took %d entries an edge", len(swept.found), work)
	}
}

func TestAStepInADenseSetReadsFewOutsiders(t *testing.T) {
	net := generate.PowerLawAmong(500, 10_000, 1)
	clique := withClique(net, 0, 60)
	c := searcherOf(t, net).climber(0)
	c.reset(clique)
	linkedTwice := len(c.close)
	c.bestAdd()
	if len(c.close) > linkedTwice/3 {
		t.Errorf("it read %d of the %d with two links", len(c.close), linkedTwice)
	}
}

func TestExtendingShedsATeamThatHangsOnARing(t *testing.T) {
	net := &generate.Network{Nodes: 3000}
	net.Scatter(6000, 1)
	ring := withClique(net, 0, 16)
	both := union(ring, withClique(net, 15, 25))
	s := searcherOf(t, net)
	if got := s.climber(0).extended(t.Context(), s.Scored(both)); len(got) != 1 || !slices.Equal(got[0].Members, ring) {
		t.Errorf("got %v, want %v", membersOf(got), ring)
	}
}
