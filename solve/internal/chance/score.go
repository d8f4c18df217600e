package chance

import (
	"math"
	"slices"

	"densek/graph"
)

// Tally is all that the score needs to know of a set.
type Tally struct {
	Members [2]int // on each side
	Edges   int
	Rarity  float64 // of those edges together
}

// Size is the number of members.
func (t Tally) Size() int { return t.Members[0] + t.Members[1] }

// Tally counts a set, which must be in increasing order.
func (m *Model) Tally(set []int32) Tally { return m.TallyIn(m.graph, set) }

// TallyIn is Tally with the edges of another graph on the same vertices.
func (m *Model) TallyIn(g *graph.Graph, set []int32) (t Tally) {
	for i, v := range set {
		t.Members[m.Side(v)]++
		// Both lists are sorted, so the shorter is looked up in the longer.
		short, long := set[:i], g.Neighbors(int(v))
		if len(short) > len(long) {
			short, long = long, short
		}
		for _, u := range short {
			if _, found := slices.BinarySearch(long, u); found {
				t.Edges++
				t.Rarity += m.Rarity(u, v)
			}
		}
	}
	return t
}

// Pairs counts the pairs of members that could be edges.
func (m *Model) Pairs(t Tally) int {
	if m.TwoSided() {
		return t.Members[0] * t.Members[1]
	}
	return t.Size() * (t.Size() - 1) / 2
}

// Score is above 0 for a set that is denser than chance explains. With e edges on P pairs and r = e/P, it is
//
//	rarity + e·ln r + (P-e)·ln(1-r) - ln C(n, size)
//
// with one binomial for each side. All but the last term are a lower bound on the log-likelihood ratio of a block
// of even density to the model. The last pays for the choice among all sets of that size, of the n vertices that have edges.
func (m *Model) Score(t Tally) float64 {
	pairs := m.Pairs(t)
	evenBlock := m.xLogX(t.Edges) + m.xLogX(pairs-t.Edges) - m.xLogX(pairs)
	score := t.Rarity + evenBlock - m.logChoices(0, t.Members[0]) - m.logChoices(1, t.Members[1])
	if t.Rarity <= certainRarity*float64(t.Edges) {
		return min(score, 0)
	}
	return score
}

// certainRarity is the most that an unfinished fit leaves to an edge whose chance tends to 1. Summed over a large
// clique that is the whole graph, it would pass for a surprise.
const certainRarity = 0.02

// tabulated covers the pairs of a group of 180, and so nearly every step of a search.
const tabulated = 1 << 14

// logTables spare a search its logarithms.
type logTables struct {
	products []float64    // x·ln x
	choices  [2][]float64 // ln C(vertices of the side, x)
}

func (m *Model) tabulate() {
	m.logs.products = make([]float64, min(tabulated, m.Pairs(Tally{Members: m.nodes})+1))
	for x := 1; x < len(m.logs.products); x++ {
		m.logs.products[x] = float64(x) * math.Log(float64(x))
	}
	for side, n := range m.nodes {
		for k := range min(tabulated, n+1) {
			m.logs.choices[side] = append(m.logs.choices[side], logBinomial(n, k))
		}
	}
}

func (m *Model) xLogX(x int) float64 {
	if x < len(m.logs.products) {
		return m.logs.products[x]
	}
	return float64(x) * math.Log(float64(x))
}

func (m *Model) logChoices(side, members int) float64 {
	if members < len(m.logs.choices[side]) {
		return m.logs.choices[side][members]
	}
	return logBinomial(max(m.nodes[side], members), members) // A set can have vertices without edges.
}

func logBinomial(n, k int) float64 { return logFactorial(n) - logFactorial(k) - logFactorial(n-k) }

func logFactorial(x int) float64 {
	value, _ := math.Lgamma(float64(x + 1))
	return value
}
