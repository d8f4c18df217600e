package solve

import (
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"pgregory.net/rapid"

	"densek/graph"
	"densek/internal/generate"
	"densek/solve/internal/solvetest"
)

func TestGraphsOfFortyNodesComeBackProven(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := solvetest.Graph(t, smallGraph, solvetest.Any)
		k := (g.Nodes()/2+rapid.IntRange(0, g.Nodes()).Draw(t, "k"))%g.Nodes() + 1
		if result, err := Densest(context.Background(), g, k, Options{}); err != nil || !result.Communities[0].Optimal {
			t.Fatalf("%+v, %v", result, err)
		}
	})
}

func TestProveClosesAGapThatTheDefaultLeaves(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	var edges [][2]int32
	for range 900 {
		edges = append(edges, [2]int32{rng.Int32N(80), rng.Int32N(80)})
	}
	g, _ := graph.New(80, edges, nil)
	plain := mustSolve(t, g, 24, Options{})[0]
	// The limit is only there to end a test that fails.
	proved := mustSolve(t, g, 24, Options{Method: Peel, Prove: 3 * time.Minute})[0]
	if plain.Optimal || !proved.Optimal || proved.Weight != plain.Weight {
		t.Errorf("by default %+v; with a proof %+v", plain, proved)
	}
}

func TestProveEndsAtItsLimitWithAValidAnswer(t *testing.T) {
	g := network(t, generate.PowerLaw(60_000, 4))
	plain := mustSolve(t, g, 70, Options{})[0]
	last := Progress{UpperBound: plain.LPValue}
	proved := mustSolve(t, g, 70, Options{Prove: 300 * time.Millisecond, Progress: func(p Progress) {
		if p.Weight < last.Weight || p.UpperBound > last.UpperBound || p.UpperBound < plain.Weight {
			t.Errorf("%+v after %+v", p, last)
		}
		last = p
	}})[0]
	if last.Stage != "proving" || proved.Weight < plain.Weight || proved.UpperBound > plain.UpperBound {
		t.Errorf("%+v; without a proof %+v; last seen %+v", proved, plain, last)
	}
}
