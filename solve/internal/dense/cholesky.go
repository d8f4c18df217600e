package dense

import (
	"context"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"densek/internal/parallel"
)

// Roundoff is twice the relative error of one floating-point operation.
const Roundoff = 0x1p-52

// NearlyPositive tries a Cholesky factorisation of the symmetric matrix in the upper triangle of h, which it
// destroys. If that runs to the end, no eigenvalue of the matrix is below -slack.
//
// The computed factor satisfies UᵀU = H + E with ‖E‖ <= γ/(1-γ)·trace(H), where γ is about (n+1)·Roundoff/2,
// in whatever order the sums are taken (Demmel's bound; Rump, "Verification of positive definiteness").
func NearlyPositive(ctx context.Context, h Matrix, threads int) (slack float64, ok bool) {
	const panel, strip = 32, 256
	n := h.Rows
	for i := range n {
		slack += math.Abs(h.Row(i)[i]) * 2 * float64(n+2) * Roundoff
	}
	for j := 0; j < n; j += panel {
		width := min(panel, n-j)
		AddProduct(h.Part(j, j, width, n-j), -1, h.Part(0, j, j, width), true, h.Part(0, j, j, n-j), threads)
		corner := h.Part(j, j, width, width)
		factor, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: width, Stride: h.Stride, Data: corner.Data})
		if !ok || ctx.Err() != nil {
			return 0, false
		}
		parallel.For(threads, (n-j-width+strip-1)/strip, func(_, task int) {
			from := j + width + task*strip
			blas64.Trsm(blas.Left, blas.Trans, 1, factor, h.Part(j, from, width, min(strip, n-from)).general())
		})
	}
	// The constant covers underflow.
	return slack + 1e-200, !math.IsNaN(slack) && !math.IsInf(slack, 0)
}
