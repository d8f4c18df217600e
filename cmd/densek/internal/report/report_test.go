package report

import (
	"slices"
	"testing"
)

func TestDropsAreWhereAGroupIsComplete(t *testing.T) {
	var twoCliques, oneLargeClique []Point
	for k := 1; k <= 30; k++ {
		first, second := min(k, 12), min(max(k-12, 0), 12)
		twoCliques = append(twoCliques, Point{K: k, Weight: float64(first*(first-1)+second*(second-1)) / 2})
		oneLargeClique = append(oneLargeClique, Point{K: k, Weight: float64(k*(k-1)) / 2})
	}
	if got := FindDrops(twoCliques); !slices.Equal(got, []int{12, 24}) {
		t.Errorf("two cliques of 12: %v", got)
	}
	if got := FindDrops(oneLargeClique); len(got) > 0 {
		t.Errorf("one large clique: %v", got)
	}
}

func TestAmount(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 1200: "1,200", 7798.43: "7,798.43", 0.1 + 0.2: "0.3", 1e-7: "1e-07", 1e20: "1e+20"} {
		if got := Amount(x); got != want {
			t.Errorf("%v: %s, want %s", x, got, want)
		}
	}
}
