package semidefinite

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"densek/solve/internal/dense"
)

// For any symmetric Z and cut multipliers μ >= 0, and the matrix Y of any choice of k vertices,
//
//	<C, Y> <= <C - Z, Y> + μ·(b - AY) + <Z, Y>.
//
// The first two terms are linear in Y's entries, so `linearPart` maximises them entry by entry. Y is yyᵀ for a y
// with |y|² = k+s² that is orthogonal to the normal, so the last is at most k+s² times Z's largest eigenvalue in
// that space. Nothing here needs ADMM to have converged. Z is read from the upper triangle of rho·U.

// linearPart includes its own rounding error. It overwrites m.
func (r *relaxation) linearPart() float64 {
	n := r.size
	magnitudes, positives := make([]float64, n), make([]float64, n)
	// Each coefficient is gathered in the upper triangle of m, those of x in row 0.
	r.eachRow(func(i int) {
		u, m := r.u.Row(i)[:n], r.m.Row(i)[:n]
		magnitude := 0.0
		for j := i; j < n; j++ {
			m[j] = -2 * r.rho * u[j]
			magnitude += math.Abs(m[j])
		}
		if i > 0 {
			for _, e := range r.edges[i-1] {
				if int(e.to+1) > i {
					m[e.to+1] += float64(e.weight) / r.scale
					magnitude += float64(e.weight) / r.scale
				}
			}
			magnitude += float64(r.p.profit[i-1]) / r.scale
		}
		magnitudes[i] = magnitude
	})
	first := r.m.Row(0)[:n]
	for i := 1; i < n; i++ {
		first[i] = r.s*first[i] + r.m.Row(i)[i]/2 + float64(r.p.profit[i-1])/r.scale
	}
	sum, magnitude := r.s*r.s*first[0]/2, r.copies()*floats.Sum(magnitudes)
	var buffer [6]term
	for _, c := range r.cuts {
		terms, limit := c.terms(buffer[:0])
		sum, magnitude = sum+c.multiplier*limit, magnitude+7*c.multiplier
		for _, t := range terms {
			r.m.Row(int(min(t.row, t.col)))[max(t.row, t.col)] -= c.multiplier * t.sign
		}
	}
	r.eachRow(func(i int) {
		for _, coefficient := range r.m.Row(i)[i+1 : n] {
			if i > 0 && coefficient > 0 {
				positives[i] += coefficient
			}
		}
	})
	ofX := slices.Sorted(slices.Values(first[1:]))
	sum += floats.Sum(positives) + floats.Sum(ofX[len(ofX)-r.p.k:])
	// No term has been through more additions than this.
	return sum + magnitude*float64(3*n+len(r.cuts)+8)*dense.Roundoff
}

func (r *relaxation) boundWith(linear, eigenvalue float64) float64 {
	cone := r.trace() * eigenvalue
	magnitude := float64(r.p.constant) + r.scale*(math.Abs(linear)+math.Abs(cone))
	return float64(r.p.constant) + r.scale*(linear+cone) + 8*dense.Roundoff*magnitude
}

// measure returns a proved bound if it finds one below `known`, and otherwise `known`. It does not try for
// less than `enough`.
//
// A Cholesky check costs about one step, so the eigenvalue is searched for with those, upwards from the value
// that Z would have at convergence.
func (r *relaxation) measure(ctx context.Context, enough, known float64) float64 {
	defer r.rebuild()
	linear := r.linearPart()
	base := r.boundWith(linear, r.rho*r.lowered)
	proves := func(target float64) bool {
		proved := r.certify(ctx, linear, r.rho*r.lowered+(target-base)/r.scale/r.trace())
		known = min(known, proved)
		return !math.IsInf(proved, 1)
	}
	if base < enough && proves(enough) {
		return known
	}
	floor := max(base, enough)
	precision := max(known-enough, 0) / 1000
	r.excess = min(max(r.excess/2, precision), (known-floor)/2)
	if !(r.excess > 0) {
		return known
	}
	if proves(floor + r.excess) {
		for r.excess > precision && proves(floor+r.excess/2) {
			r.excess /= 2
		}
		proves(floor + r.excess*0.7)
		return known
	}
	for r.excess *= 1.6; floor+r.excess < known && ctx.Err() == nil && !proves(floor+r.excess); {
		r.excess *= 1.6
	}
	return known
}

// certify returns the bound that follows if Z has no eigenvalue much above t, or +Inf if it cannot show that.
// It overwrites m.
func (r *relaxation) certify(ctx context.Context, linear, t float64) float64 {
	n := r.size
	// H = tI - Z + a·wᵀ + w·aᵀ equals tI - Z on the space orthogonal to the normal a, whatever w is. This w makes
	// a an eigenvector with a positive eigenvalue, so H is positive definite just when t is large enough.
	a, w := r.normal, make([]float64, n)
	length := floats.Dot(a, a)
	r.eachRow(func(i int) { w[i] = r.rho * floats.Dot(r.u.Row(i)[:n], a) / length })
	floats.AddScaled(w, (math.Abs(t)+1-floats.Dot(w, a))/(2*length), a)
	squares := make([]float64, n)
	r.eachRow(func(i int) {
		u, h := r.u.Row(i), r.m.Row(i)
		for j := i; j < n; j++ {
			z, left, right := r.rho*u[j], a[i]*w[j], w[i]*a[j]
			h[j] = left + right - z
			size := math.Abs(z) + math.Abs(left) + math.Abs(right)
			squares[i] += 2 * size * size
		}
		h[i] += t
	})
	for i := n; i < r.m.Rows; i++ {
		clear(r.m.Row(i))
		r.m.Row(i)[i] = 1
	}
	r.work += int64(n) * int64(n) * int64(n+400) / 60
	slack, ok := dense.NearlyPositive(ctx, r.m, r.threads)
	slack += 4 * dense.Roundoff * (math.Sqrt(floats.Sum(squares)) + math.Abs(t)) // from forming H
	if proved := r.boundWith(linear, t+slack); ok && !math.IsNaN(proved) {
		return proved
	}
	return math.Inf(1)
}
