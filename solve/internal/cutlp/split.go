package cutlp

import (
	"context"
	"math"

	"densek/internal/parallel"
	"densek/solve/internal/intgraph"
)

// split divides each edge's weight between its two ends. What a vertex gets is its load, and no set weighs more than
// its members' loads. The split with the least sum of squared loads makes that bound tight at every corner.
//
// Accelerated projected descent nears it by plain passes over the edges (Harb, Quanrud and Chekuri, NeurIPS 2022). Here
// each edge sees the moves of those before it, which allows a longer step, and takes half of the passes or fewer.
//
// Floats only choose the split, which [edge.shares] gives in integers. Every product is converted before it is added,
// which forbids a fused multiply-add, so that all processors choose the same.
type split struct {
	threads int
	scale   int64 // the units of a load that make a weight of 1
	passes  int

	// The split keeps the first vertices of a graph in breadth-first order, so that on a grid or a road network
	// neighbours are near in memory. Everything below goes by their places in it.
	vertices, places []int32

	// A block is a run of places, and buckets[i][j] has the edges from block i to earlier places of block j.
	buckets [][][]edge

	// A level is twice a vertex's load, plus what [split.raise] gave it.
	level, levelBefore []float64
}

// edge joins two places. Its tilt is by how much the share of v exceeds that of u.
type edge struct {
	u, v             int32
	weight           int64
	tilt, tiltBefore float32
	limit            float32 // the weight, which no tilt exceeds
	step             float32 // the share of the difference between its ends' levels by which it tilts in a pass
}

const (
	// maxLoadScale makes the rounding of shares negligible.
	maxLoadScale = 1 << 30
	// An edge's step is stepFactor/(d_u + d_v), and at most maxStep. Harb's factor is 1; from about 6 on,
	// momentum overshoots among hubs. A step of a half would level the two ends.
	stepFactor = 3
	maxStep    = 1.0 / 3
	// A round has at least minRound passes, and later a share of those so far, so that looking at the bounds costs little.
	minRound     = 6
	roundDivisor = 5
)

// holds reports whether the split, which may be nil, has a vertex.
func (s *split) holds(v int32) bool { return s != nil && int(v) < len(s.places) }

// place extends places to the whole graph: a vertex that the split does not hold keeps its number.
func (s *split) place(v int32) int32 {
	if s.holds(v) {
		return s.places[v]
	}
	return v
}

// eachBucket visits all edges. The blocks meet in pairs, as in a tournament, so calls that run at the same time share
// no vertex, and each vertex sees its edges in the same order whatever the threads.
func (s *split) eachBucket(visit func([]edge)) {
	blocks := len(s.buckets)
	parallel.For(s.threads, blocks, func(_, i int) { visit(s.buckets[i][i]) })
	for turn := 1; turn < blocks; turn++ {
		parallel.For(s.threads, blocks, func(_, i int) {
			if j := i ^ turn; i < j {
				visit(s.buckets[i][j])
				visit(s.buckets[j][i])
			}
		})
	}
}

// raise makes v pass on its edges as if it had so much more load.
func (s *split) raise(v int32, load float64) {
	level := float64(2 * load)
	s.level[s.places[v]] += level
	s.levelBefore[s.places[v]] += level
}

// descend makes one round of passes.
func (s *split) descend(ctx context.Context) error {
	for range max(minRound, s.passes/roundDivisor) {
		if err := ctx.Err(); err != nil {
			return err
		}
		momentum := float64(s.passes) / float64(s.passes+3) // Nesterov's rule
		s.carryLevels(momentum)
		s.eachBucket(func(edges []edge) { tilt(edges, s.level, momentum) })
		s.passes++
	}
	return nil
}

// carryLevels moves the levels to where they would be if every edge repeated a share of its last move.
func (s *split) carryLevels(momentum float64) {
	n, parts := len(s.level), len(s.buckets)
	parallel.For(s.threads, parts, func(_, part int) {
		from, to := part*n/parts, (part+1)*n/parts
		levels, before := s.level[from:to], s.levelBefore[from:to]
		for v, level := range levels {
			levels[v] = level + float64(momentum*(level-before[v]))
			before[v] = level
		}
	})
}

// tilt moves each edge on from where momentum carries it, towards its lower end.
func tilt(edges []edge, level []float64, momentum float64) {
	for i := range edges {
		e := &edges[i]
		now := float64(e.tilt)
		carried := now + float64(momentum*(now-float64(e.tiltBefore)))
		atU, atV := &level[e.u], &level[e.v]
		moved := clamp(float32(carried+float64(float64(e.step)*(*atU-*atV))), e.limit)
		e.tilt, e.tiltBefore = moved, e.tilt
		change := float64(moved) - carried
		*atU -= change
		*atV += change
	}
}

const signBit = 1 << 31

// clamp limits the magnitude of x. Magnitudes compare as their bits do, and integers need no branch or test for NaN.
func clamp(x, limit float32) float32 {
	raw := math.Float32bits(x)
	return math.Float32frombits(raw&signBit | min(raw&^signBit, math.Float32bits(limit)))
}

// shares divides the weight times scale. Whatever the tilt, they add up to that, and neither is negative.
func (e *edge) shares(scale int64) (toU, toV int64) {
	whole := e.weight * scale
	lead := int64(math.RoundToEven(float64(e.tilt) * float64(scale) / 2))
	toV = min(max(whole/2+lead, 0), whole)
	return whole - toV, toV
}

// loads returns the loads of all vertices of g by place, in units of 1/scale. One beyond the split takes the whole of
// its edges to the vertices before it, as in peeling.
func (s *split) loads(g *intgraph.Peeled) []int64 {
	loads := make([]int64, g.N())
	s.eachBucket(func(edges []edge) {
		for i := range edges {
			e := &edges[i]
			toU, toV := e.shares(s.scale)
			loads[e.u] += toU
			loads[e.v] += toV
		}
	})
	for v := len(s.level); v < g.N(); v++ {
		loads[v] = s.scale * (g.Inside[v+1] - g.Inside[v])
	}
	return loads
}
