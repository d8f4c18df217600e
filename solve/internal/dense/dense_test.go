package dense

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func random(rng *rand.Rand, rows, cols int) (m Matrix) {
	m.Reset(rows, cols)
	for i := range rows {
		for j := range cols {
			m.Row(i)[j] = rng.NormFloat64()
		}
	}
	return m
}

func TestProductMatchesGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, size := range [][3]int{{8, 8, 8}, {72, 136, 520}, {128, 300, 16}} {
		for _, transposed := range []bool{false, true} {
			a, b, got := random(rng, size[0], size[1]), random(rng, size[1], size[2]), random(rng, size[0], size[2])
			if transposed {
				a = random(rng, size[1], size[0])
			}
			want := random(rng, size[0], size[2])
			want.Copy(got)
			addBlockPortably(want, -1, a, transposed, b)
			AddProduct(got, -1, a, transposed, b, 2)
			for i := range got.Rows {
				if !floats.EqualApprox(got.Row(i), want.Row(i), 1e-11) {
					t.Fatalf("%v, transposed %v: row %d differs", size, transposed, i)
				}
			}
		}
	}
}

// symmetric returns a random matrix, with the eigenvalues of its part below and right of `skip`.
func symmetric(rng *rand.Rand, n, skip int) (m Matrix, values []float64) {
	m = random(rng, n, n)
	part := mat.NewSymDense(n-skip, nil)
	for i := range n {
		for j := range i + 1 {
			if m.Row(j)[i] = m.Row(i)[j]; j >= skip {
				part.SetSym(i-skip, j-skip, m.Row(i)[j])
			}
		}
	}
	var eigen mat.EigenSym
	eigen.Factorize(part, false)
	return m, eigen.Values(nil)
}

func TestTrackerConvergesToTheLeadingEigenvalues(t *testing.T) {
	for _, n := range []int{3, 9, 20, 100} {
		m, want := symmetric(rand.New(rand.NewPCG(2, 2)), n, 1)
		normal := make([]float64, n)
		normal[0] = 3
		var tracker Tracker
		tracker.Reset(normal, 16, func(int, []float64) int { return 0 })
		for range 100 {
			tracker.Step(m, 1)
		}
		for i := range min(n-1, 8) {
			if math.Abs(tracker.Values[i]-want[n-2-i]) > 1e-6 {
				t.Errorf("n=%d: eigenvalue %d is %v, want %v", n, i, tracker.Values[i], want[n-2-i])
			}
		}
	}
}

func TestNearlyPositiveIsSharp(t *testing.T) {
	for _, n := range []int{8, 40, 400} {
		for _, margin := range []float64{1e-9, -1e-9, math.NaN()} {
			m, values := symmetric(rand.New(rand.NewPCG(3, 3)), n, 0)
			for i := range n {
				m.Row(i)[i] += margin - values[0]
			}
			if slack, ok := NearlyPositive(t.Context(), m, 2); ok != (margin > 0) || ok && (slack <= 0 || slack > 1e-7) {
				t.Errorf("n=%d, least eigenvalue %v: %v, slack %v", n, margin, ok, slack)
			}
		}
	}
}

func BenchmarkTrackerStep(b *testing.B) {
	for _, n := range []int{80, 2000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			m := random(rand.New(rand.NewPCG(4, 4)), n, n)
			var tracker Tracker
			tracker.Reset(m.Row(0), 24, func(int, []float64) int { return 0 })
			for b.Loop() {
				tracker.Step(m, 1)
			}
		})
	}
}
