package solve

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"densek/solve/internal/solvetest"
)

func TestProfileAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := solvetest.Graph(t, 13, solvetest.Any)
		ks := rapid.SliceOfN(rapid.IntRange(1, g.Nodes()), 1, 20).Draw(t, "sizes")
		result, err := Profile(context.Background(), g, ks, Options{})
		if err != nil {
			t.Fatal(err)
		}
		best, last := optima(g), 0
		for _, c := range result.Communities {
			k := len(c.Members)
			if slack := 1e-12 * best[k]; k <= last || c.Weight < best[k]-slack || c.Weight > best[k]+slack || c.UpperBound < best[k]-slack {
				t.Fatalf("k=%d after %d: %+v, want %v", k, last, c, best[k])
			}
			last = k
		}
	})
}
