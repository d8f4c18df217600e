package semidefinite

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"densek/internal/parallel"
	"densek/solve/internal/dense"
)

// relaxation solves, by ADMM,
//
//	maximise <C, Y> over Y = [s² s·xᵀ; s·x X] with x and X in [0,1], diag(X) = x, and some cuts,
//	where Y is positive semidefinite with trace k+s² and Y·(-k/s, 1, …, 1)ᵀ = 0.
//
// Every s gives the same optimum. With s = 1, row 0 counts for so little beside X that ADMM swings for hundreds
// of steps before it agrees on the total.
//
// Each step projects on the last line's cone and then on the first's polytope. Row 0 belongs to the constant,
// and row i+1 to free vertex i. The multiplier of "both projections agree" is Z = rho·U.
type relaxation struct {
	p      *problem
	edges  [][]edge
	size   int       // of the matrices, without padding
	scale  float64   // C is the objective over this
	s      float64   // a power of two, so that scaling by it is exact
	x      []float64 // the share of each free vertex
	rho    float64
	normal []float64

	y, u           dense.Matrix
	m              dense.Matrix // Y+U between steps; scratch within one
	factor, turned dense.Matrix // the cone's point is factor·turned, and turned is factorᵀ
	leading        dense.Tracker
	rank           int
	lowered        float64 // how far the cone's projection lowered the eigenvalues
	excess         float64 // how far the last bound was above the one at convergence
	cuts           []cut
	flat           []flatCut

	threads        int
	primal, change []float64 // by row, so that sums do not depend on the threads
	work           int64
}

const (
	overRelaxation = 1.6 // speeds ADMM up; it converges for any value between 0 and 2
	spareVectors   = 4   // tracked beyond the rank, so that it can grow
	maxVectors     = 128
	rowsPerTask    = 64
)

// reset starts on a problem with 2 <= k <= n-2, from a related one's state if there is one.
func (r *relaxation) reset(p *problem, edges [][]edge, from *state) {
	r.p, r.edges, r.size, r.cuts = p, edges, len(p.free)+1, r.cuts[:0]
	if r.s = math.Exp2(math.Round(math.Log2(float64(p.k)/6) / 2)); from != nil {
		r.s = from.s
	}
	r.x, r.normal = make([]float64, len(p.free)), append(r.normal[:0], -float64(p.k)/r.s)
	for range p.free {
		r.normal = append(r.normal, 1)
	}
	for _, matrix := range []*dense.Matrix{&r.y, &r.u, &r.m} {
		matrix.Reset(r.size, r.size)
	}
	r.primal, r.change = make([]float64, r.size), make([]float64, r.size)
	if from != nil {
		r.restore(from)
	} else {
		r.startCold()
	}
	r.flatten()
	r.rebuild()
}

func (r *relaxation) startCold() {
	squares, count := 0.0, 0.0
	for _, list := range r.edges {
		for _, e := range list {
			squares, count = squares+float64(e.weight)*float64(e.weight), count+1
		}
	}
	r.scale, r.rho = max(math.Sqrt(squares/max(count, 1)), float64(r.p.unit)), math.Sqrt(float64(r.size))/10
	r.y.Row(0)[0] = r.s * r.s
	r.leading.Reset(r.normal, 2*dense.Tile, func(_ int, row []float64) int {
		row[0] = 1
		return 1
	})
}

// rebuild restores m after it has been used for something else.
func (r *relaxation) rebuild() {
	r.eachRow(func(i int) {
		y, u, m := r.y.Row(i), r.u.Row(i), r.m.Row(i)
		for j := range m {
			m[j] = y[j] + u[j]
		}
	})
	for i := r.size; i < r.m.Rows; i++ {
		clear(r.m.Row(i))
	}
}

func (r *relaxation) eachRow(do func(i int)) {
	threads := r.threads
	if r.size < 4*rowsPerTask {
		threads = 1
	}
	parallel.For(threads, (r.size+rowsPerTask-1)/rowsPerTask, func(_, task int) {
		for i := task * rowsPerTask; i < min(r.size, (task+1)*rowsPerTask); i++ {
			do(i)
		}
	})
}

func (r *relaxation) trace() float64 { return float64(r.p.k) + r.s*r.s }

// copies is the squared length of the direction in which one x_i moves Y.
func (r *relaxation) copies() float64 { return 2*r.s*r.s + 1 }

func (r *relaxation) step() {
	r.projectOnCone()
	r.projectOnPolytope()
	r.fitTracker()
	r.work += stepWork(r.size, len(r.leading.Values)) + 60*int64(len(r.cuts))
}

func stepWork(size, vectors int) int64 {
	n, width := int64(size), int64(vectors)
	return n*n*(3+width/5) + 3*n*width*width + 12*width*width*width
}

// projectOnCone leaves in m the nearest point of the cone to Y+U: its leading eigenvalues, lowered alike until
// those still positive add up to the trace.
func (r *relaxation) projectOnCone() {
	r.leading.Step(r.m, r.threads)
	values, sum, lowered := r.leading.Values, 0.0, 0.0
	r.rank = 0
	for i, value := range values[:min(len(values), r.size-1)] {
		if next := (sum + value - r.trace()) / float64(i+1); value > next {
			r.rank, sum, lowered = i+1, sum+value, next
		}
	}
	r.lowered = lowered
	r.factor.Reset(r.size, max(r.rank, 1))
	r.turned.Reset(max(r.rank, 1), r.size)
	vectors := r.leading.Vectors()
	for j, value := range values[:r.rank] {
		root, column := math.Sqrt(value-lowered), r.turned.Row(j)
		for i := range r.size {
			column[i] = root * vectors.Data[i*vectors.Stride+j]
			r.factor.Data[i*r.factor.Stride+j] = column[i]
		}
	}
	r.eachRow(func(i int) { clear(r.m.Row(i)) })
	dense.AddProduct(r.m, 1, r.factor, false, r.turned, r.threads)
}

// fitTracker follows the rank.
func (r *relaxation) fitTracker() {
	width := len(r.leading.Values)
	wanted := min(dense.Pad(r.rank+spareVectors), maxVectors, dense.Pad(r.size-1))
	if wanted > width || wanted+2*dense.Tile <= width {
		var old dense.Matrix
		old.Reset(r.size, width)
		old.Copy(r.leading.Vectors())
		r.leading.Reset(r.normal, wanted, func(i int, row []float64) int { return copy(row, old.Row(i)) })
	}
}

// projectOnPolytope moves Y to the polytope's nearest point to T = R - U + C/rho, where R is the cone's point.
// Meanwhile u holds U - R, and m holds T.
func (r *relaxation) projectOnPolytope() {
	pull, n := 1/(r.rho*r.scale), r.size
	r.eachRow(func(i int) {
		y, u, m := r.y.Row(i)[:n], r.u.Row(i)[:n], r.m.Row(i)[:n]
		apart := 0.0
		for j, cone := range m {
			gap := cone - y[j]
			apart += gap * gap
			m[j] = y[j] + overRelaxation*gap - u[j]
			u[j] = -m[j]
		}
		if r.primal[i] = apart; i > 0 {
			for _, e := range r.edges[i-1] {
				m[e.to+1] += float64(e.weight) * pull / 2
			}
		}
	})
	// The three entries that hold x_i move as one, which row 0 holds.
	first := r.m.Row(0)
	for i := 1; i < n; i++ {
		first[i] = (2*r.s*first[i] + r.m.Row(i)[i] + float64(r.p.profit[i-1])*pull) / r.copies()
	}
	r.enforceCuts()
	first[0] = r.s * r.s
	for i := 1; i < n; i++ {
		r.x[i-1] = clip(first[i])
		first[i] = r.s * r.x[i-1]
		r.m.Row(i)[0], r.m.Row(i)[i] = first[i], r.x[i-1]
	}
	r.eachRow(func(i int) {
		y, u, m := r.y.Row(i)[:n], r.u.Row(i)[:n], r.m.Row(i)[:n]
		moved := 0.0
		for j, next := range m {
			if i > 0 && j > 0 {
				next = clip(next)
			}
			moved += (next - y[j]) * (next - y[j])
			y[j] = next
			u[j] += next
			m[j] = next + u[j]
		}
		r.change[i] = moved
	})
}

// clip works on the bits, since whether an entry is negative cannot be predicted.
func clip(x float64) float64 {
	return math.Float64frombits(uint64(min(max(int64(math.Float64bits(x)), 0), 0x3ff<<52)))
}

// balance moves rho so that the two projections' disagreement and Y's movement shrink together. It keeps Z.
// A lower rho raises the rank, so it stays once the tracker is full.
func (r *relaxation) balance() {
	apart, moved := floats.Sum(r.primal), floats.Sum(r.change)
	rho := r.rho
	switch {
	case apart > 16*moved && rho < 1e3:
		rho *= 1.4
	case apart < moved && rho > 1e-3 && r.rank < maxVectors:
		rho /= 1.4
	default:
		return
	}
	ratio := r.rho / rho
	r.eachRow(func(i int) { floats.Scale(ratio, r.u.Row(i)) })
	r.rho = rho
	r.rebuild()
}

// value is the objective at Y, which approaches the relaxation's optimum from either side.
func (r *relaxation) value() float64 {
	value := float64(r.p.constant)
	for i, list := range r.edges {
		row := r.y.Row(i + 1)
		value += float64(r.p.profit[i]) * r.x[i]
		for _, e := range list {
			value += float64(e.weight) * row[e.to+1] / 2
		}
	}
	return value
}
