//go:build clp

package clp

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"densek/internal/generate"
	"densek/solve/internal/cutlp"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/solvetest"
)

func TestCLPAgreesWithTheCuts(t *testing.T) {
	const tolerance = 1e-6
	rapid.Check(t, func(t *rapid.T) {
		g, k := solvetest.Peeled(t, 50, solvetest.Any)
		want, err := cutlp.New(g).Solve(t.Context(), k, cutlp.Effort{Patience: cutlp.UsualPatience})
		if err != nil {
			t.Fatal(err)
		}
		got, err := Solve(t.Context(), g.Graph, k)
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(got.Value-want.Value) > tolerance*want.Value {
			t.Errorf("CLP's value is %v, and the cuts' %v", got.Value, want.Value)
		}
		if got.Bound < want.Bound || float64(got.Bound) > want.Value*(1+tolerance) {
			t.Errorf("CLP's bound is %d, and the cuts' %d", got.Bound, want.Bound)
		}
		bracket, err := cutlp.New(g).Solve(t.Context(), k, cutlp.Effort{})
		if err != nil || bracket.Value < got.Value*(1-tolerance) || bracket.Value > got.Value*(1+cutlp.Tolerance+tolerance) {
			t.Errorf("CLP's value is %v, and the bracket's %v (%v)", got.Value, bracket.Value, err)
		}
		var size, reached float64
		for v := range int32(g.N()) {
			size += got.X[v]
			neighbors, weights := g.ArcsBelow(v, v)
			for i, u := range neighbors {
				reached += float64(weights[i]) * min(got.X[u], got.X[v])
			}
		}
		if math.Abs(size-float64(k)) > tolerance || math.Abs(reached-want.Value) > tolerance*want.Value {
			t.Errorf("x sums to %v and reaches %v; want %d and %v", size, reached, k, want.Value)
		}
	})
}

func powerLaw(t *testing.T, edges int) *intgraph.Graph {
	net := generate.PowerLaw(edges, 1)
	return unweighted(t, net.Nodes, net.Edges)
}

// cancelAfterFirstPivot reports whether a run that was seen at work ended at its iteration limit.
func cancelAfterFirstPivot(t *testing.T, p *program) (cutShort bool) {
	const statusIterationLimit = 3
	run := startRun(p)
	for run.iterations() == 0 {
		time.Sleep(time.Millisecond)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := run.wait(ctx); err == nil {
		run.free()
		return false
	}
	<-run.ended
	return run.status == statusIterationLimit
}

func TestCLPStopsWithItsContext(t *testing.T) {
	// This takes thousands of pivots. On a busy machine they can still be over before the cancellation arrives.
	p := newProgram(powerLaw(t, 3000), 100)
	for range 5 {
		if cancelAfterFirstPivot(t, p) {
			return
		}
	}
	t.Error("CLP always ran to its end")
}

// endsWhenAwaited is a context that is alive until somebody waits for it.
type endsWhenAwaited struct {
	context.Context
	cancel context.CancelFunc
}

func (c endsWhenAwaited) Done() <-chan struct{} {
	c.cancel()
	return c.Context.Done()
}

func TestSolveWatchesItsContextWhileCLPRuns(t *testing.T) {
	g := powerLaw(t, 10_000)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Solve(endsWhenAwaited{Context: ctx, cancel: cancel}, g, 100)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v, want the context's", err)
	}
}
