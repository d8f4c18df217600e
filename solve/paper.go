package solve

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"densek/solve/internal/intgraph"
)

// This file follows Billionnet and Roupin, "A deterministic approximation algorithm for the densest
// k-subgraph problem". Below, c = n/k and d = 2m/(n(n-1)).

// paperRatios returns the shares of the optimum that theorem21 and corollary36 reach on n vertices and m edges.
func paperRatios(n, m, k int, weighted bool) (peeling, rounding float64) {
	pairs := float64(n) * float64(n-1)
	if weighted {
		return float64(k) * float64(k-1) / pairs, 0
	}
	return 2 * float64(m) / pairs, 8 * float64(k) / (9 * float64(n))
}

// theorem21 removes a lightest vertex until k remain, which reaches k(k-1)/(n(n-1)) of the optimum, and d
// without weights (Corollary 2.2). A peeled graph is numbered so that those are its first k.
func theorem21(k int) []int32 { return intgraph.First(k) }

// randomizedRounding is section 2: keep each vertex with probability sqrt(x), then peel or grow to k.
func randomizedRounding(g *intgraph.Graph, k int, x []float64, rng *rand.Rand) []int32 {
	var kept []int32
	for v, share := range x {
		if share > 0 && rng.Float64() < math.Sqrt(share) {
			kept = append(kept, int32(v))
		}
	}
	return g.Resize(kept, k)
}

// algorithm3 rounds an optimal point x of the LP. Without weights OPT <= c(w(set) + q/8), where q is the size
// of the clique (Theorem 3.5).
func algorithm3(g *intgraph.Graph, k int, x []float64) (set, clique []int32) {
	// The rounding never raises a 0, so it needs only the core that holds the rest of x.
	n := len(x)
	for x[n-1] == 0 {
		n--
	}
	p := lemma31(g.Prefix(n), k, x[:n])
	clique = algorithm1(p)
	return algorithm2(p, k, clique), clique
}

// lemma31 gives every fractional component of an optimal x their mean, which keeps x optimal.
func lemma31(g *intgraph.Graph, k int, x []float64) *point {
	var ones, fractional int64
	for _, share := range x {
		if share >= 1 {
			ones++
		} else if share > 0 {
			fractional++
		}
	}
	one := max(fractional, 1)
	units := make([]int64, len(x))
	for v, share := range x {
		if share >= 1 {
			units[v] = one
		} else if share > 0 {
			units[v] = int64(k) - ones
		}
	}
	return newPoint(g, units, one)
}

// algorithm1 shifts x between fractional vertices that are not adjacent, until those left form a clique, which
// it returns. Growing that clique one vertex at a time takes O(m + n·q·log n), not the paper's O(n²).
func algorithm1(p *point) (clique []int32) {
	for v := range int32(len(p.x)) {
		if !p.fractional(v) {
			continue
		}
		for _, u := range clique {
			if p.fractional(v) && p.g.Between(u, v) == 0 {
				p.shift(u, v)
			}
		}
		clique = slices.DeleteFunc(append(clique, v), func(u int32) bool { return !p.fractional(u) })
	}
	return clique
}

// algorithm2 completes the vertices at 1 with the clique vertices that have most weight to them. The paper's
// formula for that weight, C_i, has x_i where it means x_j.
func algorithm2(p *point, k int, clique []int32) (set []int32) {
	for v, units := range p.x {
		if units == p.one {
			set = append(set, int32(v))
		}
	}
	atOne := p.g.Mask(set)
	weightToOnes := map[int32]int64{}
	for _, v := range clique {
		weightToOnes[v] = p.g.WeightTo(v, atOne)
	}
	ranked := slices.SortedStableFunc(slices.Values(clique), func(u, v int32) int {
		return cmp.Compare(weightToOnes[v], weightToOnes[u])
	})
	return append(set, ranked[:k-len(set)]...)
}

// corollary36 repairs Algorithm 3 where q/8 is large beside its answer. Without weights and with k >= 3, the
// result reaches 8/(9c) of the optimum.
func corollary36(g *intgraph.Graph, k int, set, clique []int32) []int32 {
	if len(clique) > 1 {
		set = heaviest(g, set, g.Resize(clique, k))
	}
	return heaviest(g, set, g.Resize(adjacentEdgesOrMatching(g, k), k))
}

// adjacentEdgesOrMatching returns two adjacent edges or, if the graph has none, as many edges as fit in k.
func adjacentEdgesOrMatching(g *intgraph.Graph, k int) (matching []int32) {
	for v := range int32(g.N()) {
		neighbors := g.Neighbors(v)
		switch {
		case len(neighbors) > 1:
			return []int32{v, neighbors[0], neighbors[1]}
		case len(neighbors) == 1 && v < neighbors[0] && len(matching)+2 <= k:
			matching = append(matching, v, neighbors[0])
		}
	}
	return matching
}

// heaviest returns the heavier set, the first on a tie.
func heaviest(g *intgraph.Graph, first, second []int32) []int32 {
	if g.WeightOf(second) > g.WeightOf(first) {
		return second
	}
	return first
}
