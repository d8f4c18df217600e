// Package chance says how likely each edge of a graph is, given only the degrees, and how far a set of vertices
// is beyond that.
//
// The model is the β model: the pair uv is an edge with the chance x/(1+x), where x = θ_u·θ_v, and θ is fitted
// so that each vertex's chances add up to its degree. On a two-sided graph only the pairs across count. The
// simpler d_u·d_v/2m will not do, because it passes 1 between hubs. Weights are ignored.
package chance

import (
	"context"
	"math"

	"densek/graph"
)

const (
	// tolerance is the share by which an expected degree may miss: far less than a degree's own noise.
	tolerance = 1e-4
	// maxSweeps ends a fit that has no finite solution, as when a vertex is adjacent to all others. The chances
	// that tend to 0 or 1 are then within about a hundredth of it.
	maxSweeps = 300
)

// Model is the fitted model of one graph. It is safe for concurrent use.
type Model struct {
	graph   *graph.Graph
	sides   []bool
	nodes   [2]int // on each side, that have an edge
	classOf []int32
	classes []class
	logs    logTables
}

// A class is the vertices of one side and degree, which share a θ.
type class struct {
	side, degree int
	size         float64
	theta        float64
}

// Fit fits the model to g. Sides is nil, or true for each vertex of the second side; every edge must then cross.
// A sweep costs the square of the number of different degrees, which is O(m).
func Fit(ctx context.Context, g *graph.Graph, sides []bool) (*Model, error) {
	m := &Model{graph: g, sides: sides}
	m.classify()
	m.tabulate()
	for range maxSweeps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if m.sweep() < tolerance {
			break
		}
	}
	return m, nil
}

// classify starts each θ from d/sqrt(2m), or d/sqrt(m) with two sides, which is right where all chances are small.
func (m *Model) classify() {
	ends := 2 * m.graph.Edges()
	if m.TwoSided() {
		ends = m.graph.Edges()
	}
	scale := math.Sqrt(float64(max(ends, 1)))
	m.classOf = make([]int32, m.graph.Nodes())
	known := map[[2]int]int32{}
	for v := range m.classOf {
		side := m.Side(int32(v))
		degree := len(m.graph.Neighbors(v))
		i, found := known[[2]int{side, degree}]
		if !found {
			i = int32(len(m.classes))
			known[[2]int{side, degree}] = i
			m.classes = append(m.classes, class{side: side, degree: degree, theta: float64(degree) / scale})
		}
		m.classOf[v] = i
		m.classes[i].size++
		m.nodes[side] += min(degree, 1)
	}
}

// sweep scales each θ in turn by its degree over its expected degree, and returns the largest relative miss.
func (m *Model) sweep() (worst float64) {
	for i := range m.classes {
		c := &m.classes[i]
		if c.degree == 0 {
			continue
		}
		ratio := float64(c.degree) / m.expectedDegree(c)
		worst = max(worst, math.Abs(ratio-1))
		if !m.TwoSided() {
			// θ is on both ends of the pairs within its class, so a whole step can overshoot for ever.
			ratio = math.Sqrt(ratio)
		}
		c.theta *= ratio
	}
	return worst
}

func (m *Model) expectedDegree(c *class) (degree float64) {
	for i := range m.classes {
		other := &m.classes[i]
		if m.TwoSided() && other.side == c.side {
			continue
		}
		partners := other.size
		if other == c {
			partners--
		}
		x := c.theta * other.theta
		degree += partners * x / (1 + x)
	}
	return degree
}

// TwoSided reports whether only the pairs across two sides count.
func (m *Model) TwoSided() bool { return m.sides != nil }

// Sides are those that the model was fitted with.
func (m *Model) Sides() []bool { return m.sides }

// Side is 1 for a vertex of the second side, and otherwise 0.
func (m *Model) Side(v int32) int {
	if m.sides != nil && m.sides[v] {
		return 1
	}
	return 0
}

func (m *Model) odds(u, v int32) float64 {
	return m.classes[m.classOf[u]].theta * m.classes[m.classOf[v]].theta
}

// Chance is the probability of an edge between two different vertices.
func (m *Model) Chance(u, v int32) float64 {
	if m.TwoSided() && m.sides[u] == m.sides[v] {
		return 0
	}
	x := m.odds(u, v)
	return x / (1 + x)
}

// Rarity is -ln Chance for an edge of the graph. It is positive and finite.
func (m *Model) Rarity(u, v int32) float64 { return math.Log1p(1 / m.odds(u, v)) }

// ExpectedEdges is the sum of the chances of the pairs in a set, in O(size + different degrees²).
func (m *Model) ExpectedEdges(set []int32) (edges float64) {
	type alike struct {
		vertex int32
		count  float64
	}
	var kinds []alike
	place := map[int32]int{}
	for _, v := range set {
		i, found := place[m.classOf[v]]
		if !found {
			i = len(kinds)
			place[m.classOf[v]] = i
			kinds = append(kinds, alike{vertex: v})
		}
		kinds[i].count++
	}
	for i, a := range kinds {
		edges += a.count * (a.count - 1) / 2 * m.Chance(a.vertex, a.vertex)
		for _, b := range kinds[:i] {
			edges += a.count * b.count * m.Chance(a.vertex, b.vertex)
		}
	}
	return edges
}
