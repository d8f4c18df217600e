package cutlp

import (
	"context"
	"errors"
	"math"
	"slices"

	"densek/solve/internal/intgraph"
	"densek/solve/internal/rules"
)

// Under rules, the LP fixes x at 1 on the required vertices R, and the other x of each kind c add up to its places
// k_c. Give each kind a price λ_c >= 0. Whatever the prices, no feasible set weighs more than
//
//	the maximum over S ⊇ R of  w(S) - Σ λ_c·(|S \ R of kind c| - k_c),
//
// which is one minimum cut, and the least such bound is the LP's value. The prices are found by column generation:
// they are the duals of the best mixture of the sets seen so far, and their cut gives the next set. Floats only
// choose the prices. Each bound is computed in integers.
//
// Where the cuts prove slow, a split takes their place. It levels the loads less the prices, its prefixes by level are
// the next sets, and the required vertices' loads with the k_c largest of each kind are the bound.

const (
	// maxCuts is far more than a few kinds need.
	maxCuts = 100
	// maxPricingPasses ends a descent whose prices do not settle, as with many kinds. Cuts would take far longer.
	maxPricingPasses = 300
	// maxPriceDenominator makes the rounding of a price cost far less than a unit of weight.
	maxPriceDenominator = 1 << 30
	// maxScaledWeight limits the total weight times the denominator and the kinds, so that no sum overflows.
	maxScaledWeight = 1 << 58
)

// Priced is the LP under rules. Connectedness is left out of it.
type Priced struct {
	Value float64
	Bound int64   // no feasible set weighs more
	Exact bool    // otherwise Value is above the LP's, by at most Tolerance unless the prices did not settle
	Set   []int32 // the best set at the prices that gave the bound
}

// SolveUnder solves the LP of a coarse graph under rules.
func SolveUnder(ctx context.Context, g *intgraph.Peeled, r *rules.Rules, effort Effort) (Priced, error) {
	p := &pricing{
		Effort: effort, g: g, rules: r, places: r.Places(), required: g.Mask(r.Required), base: g.WeightOf(r.Required),
		denominator: max(1, min(maxPriceDenominator, maxScaledWeight/(g.Total()+1)/int64(len(r.Sizes)))),
		best:        Priced{Value: float64(g.Total()), Bound: g.Total()},
	}
	p.addPrefixes(intgraph.First(g.N()), g.Inside)
	p.reprice()
	err := p.cut(ctx, allowance(effort.Patience))
	if !errors.Is(err, errTooSlow) {
		return p.best, err
	}
	if err := p.descend(ctx); err != nil || !effort.Exact {
		return p.best, err
	}
	err = p.cut(ctx, unlimited)
	return p.best, err
}

// pricing is the state of one SolveUnder.
type pricing struct {
	Effort
	g           *intgraph.Peeled
	rules       *rules.Rules
	places      []int
	required    []bool
	base        int64 // the weight among the required vertices
	denominator int64 // of every price

	columns []column
	prices  []int64 // the duals of the columns' best mixture
	lower   float64 // that mixture's weight, which the LP reaches
	best    Priced
	split   *split // nil until the cuts have proved slow
}

func (p *pricing) reprice() {
	value, prices := bestMixture(p.columns, p.places)
	p.lower = float64(p.base) + value
	p.prices = p.wholePrices(prices)
}

func (p *pricing) narrow() bool { return p.best.Value <= (1+Tolerance)*p.lower }

// offer keeps a bound, given times a scale, if it is the best so far.
func (p *pricing) offer(scaled, scale int64, chosen []int32) {
	if value := float64(scaled) / float64(scale); value < p.best.Value {
		p.best = Priced{Value: value, Bound: scaled / scale, Set: slices.Concat(p.rules.Required, chosen)}
	}
}

// cut adds each maximiser as a column, until one is known already. Pruning for a cut takes a pass over the graph, so
// on a large one even quick cuts end once they are near enough.
func (p *pricing) cut(ctx context.Context, work allowance) error {
	for cuts := range maxCuts {
		if !p.Exact && cuts*2*p.g.Edges() > p.Patience && p.narrow() {
			return nil
		}
		chosen, err := p.maximiser(ctx, &work)
		if err != nil {
			return err
		}
		found := column{counts: p.rules.Count(chosen), weight: p.g.WeightOf(slices.Concat(p.rules.Required, chosen)) - p.base}
		p.offer(p.scaledBound(found), p.denominator, chosen)
		if slices.ContainsFunc(p.columns, found.equal) {
			p.best.Exact = true
			return nil
		}
		p.columns = append(p.columns, found)
		p.reprice()
	}
	return nil
}

// descend improves a split and the prices in turns.
func (p *pricing) descend(ctx context.Context) error {
	if p.narrow() {
		return nil
	}
	p.split = newSplit(p.g, p.g.N(), p.Threads)
	for _, v := range p.rules.Required {
		p.split.raise(v, 2*float64(p.g.Total())) // above all others, so that it passes on every edge that it can
	}
	charged := make([]int64, len(p.prices))
	for !p.narrow() && p.split.passes < maxPricingPasses {
		for v, kind := range p.rules.Kind {
			p.split.raise(int32(v), float64(charged[kind]-p.prices[kind])/float64(p.denominator))
		}
		charged = p.prices
		if err := p.split.descend(ctx); err != nil {
			return err
		}
		p.offer(p.largestLoads(), p.split.scale, p.addPrefixes(p.split.byLevel()))
		p.reprice()
	}
	return nil
}

// largestLoads returns the most load that a feasible set can have, times the split's scale.
func (p *pricing) largestLoads() (sum int64) {
	byKind := make([][]int64, len(p.places))
	for place, load := range p.split.loads(p.g) {
		if v := p.split.vertices[place]; p.required[v] {
			sum += load
		} else {
			byKind[p.rules.Kind[v]] = append(byKind[p.rules.Kind[v]], load)
		}
	}
	for kind, loads := range byKind {
		sum += intgraph.SumOfLargest(loads, p.places[kind])
	}
	return sum
}

// addPrefixes adds prefixes of an order as columns, each a quarter longer than the last. Those of peeling bring the
// first prices near the last, which keeps most of the graph out of every flow. Their weights may be too low.
//
// Once there are prices it adds the best prefix at those too, and returns its vertices that are not required.
func (p *pricing) addPrefixes(order []int32, inside []int64) (chosen []int32) {
	const growthDivisor = 4
	counts := make([]int, len(p.places))
	nextSize, bestSize := 1, 0
	var cost, bestGain float64
	for i, v := range order {
		size := i + 1
		if kind := p.rules.Kind[v]; !p.required[v] {
			counts[kind]++
			cost += p.price(kind)
		}
		if gain := float64(inside[size]) - cost; gain > bestGain {
			bestSize, bestGain = size, gain
		}
		if size == nextSize || size == len(order) {
			p.columns = append(p.columns, column{counts: slices.Clone(counts), weight: inside[size] - p.base})
			nextSize += 1 + size/growthDivisor
		}
	}
	chosen = p.g.Except(order[:bestSize], p.rules.Required)
	p.columns = append(p.columns, column{counts: p.rules.Count(chosen), weight: inside[bestSize] - p.base})
	return chosen
}

func (p *pricing) price(kind int8) float64 {
	if p.prices == nil {
		return 0
	}
	return float64(p.prices[kind]) / float64(p.denominator)
}

// wholePrices returns numerators over the denominator. No kind's places need cost more than the whole graph weighs.
func (p *pricing) wholePrices(prices []float64) []int64 {
	whole := make([]int64, len(prices))
	for kind, price := range prices {
		highest := float64(p.g.Total()) / float64(max(p.places[kind], 1))
		if price > 0 {
			whole[kind] = int64(math.Round(min(price, highest) * float64(p.denominator)))
		}
	}
	return whole
}

// scaledBound is the bound that a maximiser gives, times the denominator.
func (p *pricing) scaledBound(maximiser column) int64 {
	scaled := p.denominator * (p.base + maximiser.weight)
	for kind, price := range p.prices {
		scaled -= price * int64(maximiser.counts[kind]-p.places[kind])
	}
	return scaled
}

// maximiser returns the vertices that add most to the required ones, less their prices. The network is that of
// [Envelope.network], with the required vertices as the fixed corner.
func (p *pricing) maximiser(ctx context.Context, work *allowance) ([]int32, error) {
	free := p.worthTheirPrice()
	if !work.affords(p.g.Graph, free) {
		return nil, errTooSlow
	}
	profit := func(v int32) int64 {
		return 2 * (p.denominator*p.g.WeightTo(v, p.required) - p.prices[p.rules.Kind[v]])
	}
	inSmallest, _, err := newNetwork(p.g.Graph, free, profit, 2*p.denominator, p.split).minimumCuts(ctx, p.Threads, work)
	return inSmallest, err
}

// worthTheirPrice repeatedly drops the vertices whose degree is at most their price, as the smallest maximiser has
// none. It returns the rest, without the required ones.
func (p *pricing) worthTheirPrice() []int32 {
	surplus := make([]int64, p.g.N())
	var dropped []int32
	for v := range int32(p.g.N()) {
		surplus[v] = p.denominator*p.g.Degree(v) - p.prices[p.rules.Kind[v]]
		if surplus[v] <= 0 && !p.required[v] {
			dropped = append(dropped, v)
		}
	}
	for i := 0; i < len(dropped); i++ {
		neighbors, weights := p.g.Arcs(dropped[i])
		for j, u := range neighbors {
			wasWorthIt := surplus[u] > 0
			surplus[u] -= p.denominator * weights[j]
			if wasWorthIt && surplus[u] <= 0 && !p.required[u] {
				dropped = append(dropped, u)
			}
		}
	}
	return slices.DeleteFunc(intgraph.First(p.g.N()), func(v int32) bool { return surplus[v] <= 0 || p.required[v] })
}
