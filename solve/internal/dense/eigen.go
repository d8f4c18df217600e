package dense

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack/gonum"
)

// smallEigen decomposes small symmetric matrices, in memory that it reuses. gonum makes the matrix tridiagonal.
// The QL sweeps are done here on rows, since gonum's turn columns and take most of its time.
type smallEigen struct {
	diagonal, beside, tau, work []float64
	turned                      Matrix // an eigenvector in each row
	order                       []int
}

// leading writes the eigenvectors of h's largest eigenvalues to the columns of vectors, and those eigenvalues to
// values. It reads the lower triangle of h, and destroys it.
func (e *smallEigen) leading(h, vectors Matrix, values []float64) {
	n := h.Rows
	if len(e.diagonal) != n {
		e.diagonal, e.beside, e.tau, e.work = make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, 64*n)
		e.turned.Reset(n, n)
		e.order = make([]int, n)
	}
	e.tridiagonalize(h)
	e.sweep()
	for i := range e.order {
		e.order[i] = i
	}
	slices.SortFunc(e.order, func(a, b int) int { return cmp.Compare(e.diagonal[b], e.diagonal[a]) })
	for j, source := range e.order[:vectors.Cols] {
		values[j] = e.diagonal[source]
		for i, entry := range e.turned.Row(source) {
			vectors.Data[i*vectors.Stride+j] = entry
		}
	}
}

func (e *smallEigen) tridiagonalize(h Matrix) {
	n := h.Rows
	var lapack gonum.Implementation
	lapack.Dsytd2(blas.Lower, n, h.Data, h.Stride, e.diagonal, e.beside, e.tau)
	lapack.Dorgtr(blas.Lower, n, h.Data, h.Stride, e.tau, e.work, len(e.work))
	e.beside[n-1] = 0
	for i := range n {
		for j, entry := range h.Row(i) {
			e.turned.Data[j*e.turned.Stride+i] = entry
		}
	}
}

// sweep is the implicit QL method with Wilkinson's shift. Its tolerance is loose: no bound depends on it.
func (e *smallEigen) sweep() {
	const tolerance, maxSweeps = 1e-10, 50
	d, beside := e.diagonal, e.beside
	negligible := 0.0
	for i := range d {
		negligible = max(negligible, tolerance*(math.Abs(d[i])+math.Abs(beside[i])))
	}
	for low := range d {
		for range maxSweeps {
			high := low
			for math.Abs(beside[high]) > negligible {
				high++
			}
			if high == low {
				break
			}
			half := (d[low+1] - d[low]) / (2 * beside[low])
			chased := d[high] - d[low] + beside[low]/(half+math.Copysign(math.Sqrt(half*half+1), half))
			sin, cos, moved := 1.0, 1.0, 0.0
			for i := high - 1; i >= low; i-- {
				bulge, kept := sin*beside[i], cos*beside[i]
				radius := math.Sqrt(bulge*bulge+chased*chased) + 1e-300
				beside[i+1], sin, cos = radius, bulge/radius, chased/radius
				lower := d[i+1] - moved
				turn := (d[i]-lower)*sin + 2*cos*kept
				moved = sin * turn
				d[i+1], chased = lower+moved, cos*turn-kept
				rotate(e.turned.Row(i), e.turned.Row(i+1), cos, sin)
			}
			d[low], beside[low], beside[high] = d[low]-moved, chased, 0
		}
	}
}

// rotatePortably sets x to c·x - s·y and y to s·x + c·y.
func rotatePortably(x, y []float64, c, s float64) {
	for i := range x {
		x[i], y[i] = c*x[i]-s*y[i], s*x[i]+c*y[i]
	}
}
