package intgraph

import (
	"math"
	"slices"

	"densek/graph"
)

// Scale turns integer weights back into the user's.
type Scale struct {
	// Exact is false when the weights had to be rounded. They are rounded up, so bounds stay valid.
	Exact bool

	factor   int64   // the common divisor taken out
	decimals float64 // a power of ten
	exponent int     // a power of two
}

// Float converts an amount of integer weight.
func (s Scale) Float(units float64) float64 {
	return math.Ldexp(units*float64(s.factor)/s.decimals, -s.exponent)
}

// Bound converts an upper bound without making it smaller.
func (s Scale) Bound(units int64) float64 {
	value := s.Float(float64(units))
	if !s.Exact && units > 0 {
		value = math.Nextafter(value, math.Inf(1))
	}
	return value
}

func (s Scale) units(w float64) int64 {
	if s.Exact {
		return int64(math.Round(math.Ldexp(w*s.decimals, s.exponent)))
	}
	return max(1, int64(math.Ceil(math.Ldexp(w, s.exponent))))
}

// From converts a graph and keeps its numbering. Edges of weight 0 are left out.
func From(g *graph.Graph) (*Graph, Scale) {
	n := g.Nodes()
	scale := chooseScale(g)
	out := &Graph{start: make([]int, n), end: make([]int, n), to: make([]int32, 0, 2*g.Edges())}
	if g.Weighted() {
		out.weight = make([]int64, 0, 2*g.Edges())
	}
	maxDegree := 0
	for v := range n {
		out.start[v] = len(out.to)
		if !g.Weighted() {
			out.to = append(out.to, g.Neighbors(v)...)
		}
		for i, w := range g.Weights(v) {
			if w > 0 {
				out.to, out.weight = append(out.to, g.Neighbors(v)[i]), append(out.weight, scale.units(w))
			}
		}
		out.end[v] = len(out.to)
		maxDegree = max(maxDegree, out.end[v]-out.start[v])
	}
	out.ones = slices.Repeat([]int64{1}, maxDegree)
	scale.factor = out.divideOutCommonFactor()
	return out, scale
}

// divideOutCommonFactor makes the unit as large as it can be, so that rounding a bound down gains the most.
func (g *Graph) divideOutCommonFactor() int64 {
	if len(g.weight) == 0 {
		g.weight = nil
		return 1
	}
	factor := int64(0)
	for _, w := range g.weight {
		if factor = GCD(w, factor); factor == 1 {
			break
		}
	}
	if factor > 1 {
		for i := range g.weight {
			g.weight[i] /= factor
		}
	}
	if slices.Max(g.weight) == 1 {
		g.weight = nil
	}
	return factor
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

const (
	maxDecimals = 1e9
	// decimalNoise is how far, relatively, a float may lie from the decimal that it was written or summed as.
	decimalNoise = 0x1p-50
)

// chooseScale prefers the fewest decimals that make every weight whole, and otherwise the finest power of two
// that cannot overflow.
func chooseScale(g *graph.Graph) Scale {
	decimals, total := 1.0, 0.0
	for v := range g.Nodes() {
		for _, w := range g.Weights(v) {
			total += w / 2
			for decimals <= maxDecimals && !nearlyWhole(w*decimals) {
				decimals *= 10
			}
		}
	}
	room := 0x1p60 / float64(max(g.Nodes(), 2))
	if decimals <= maxDecimals && total*decimals <= min(room, 0x1p53) {
		return Scale{Exact: true, decimals: decimals}
	}
	_, roomExponent := math.Frexp(room)
	_, totalExponent := math.Frexp(total)
	return Scale{decimals: 1, exponent: roomExponent - totalExponent - 1}
}

func nearlyWhole(x float64) bool { return math.Abs(x-math.Round(x)) <= x*decimalNoise }
