//go:build !noasm

package dense

import "golang.org/x/sys/cpu"

// gonum's kernels use neither AVX nor fused multiply-add, which makes its products several times slower.
var hasKernel = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// addTile adds sign times a 4-by-depth block of a times a depth-by-8 block of b to c. Strides are in bytes.
//
//go:noescape
func addTile(c *float64, cStride int, a *float64, aDown, aAcross int, b *float64, bStride, depth int, sign float64)

// rotateTiles is rotate for a positive length that is a multiple of 4.
//
//go:noescape
func rotateTiles(x, y *float64, length int, c, s float64)

func addBlock(c Matrix, sign float64, a Matrix, transposed bool, b Matrix) {
	if !hasKernel {
		addBlockPortably(c, sign, a, transposed, b)
		return
	}
	// The kernel checks no bounds.
	_, _, _ = c.Row(c.Rows-1), a.Row(a.Rows-1), b.Row(b.Rows-1)
	down, across := a.Stride, 1
	if transposed {
		down, across = 1, a.Stride
	}
	for j := 0; j < c.Cols; j += 8 {
		for i := 0; i < c.Rows; i += 4 {
			addTile(&c.Data[i*c.Stride+j], 8*c.Stride, &a.Data[i*down], 8*down, 8*across, &b.Data[j], 8*b.Stride, b.Rows, sign)
		}
	}
}

func rotate(x, y []float64, c, s float64) {
	if hasKernel {
		rotateTiles(&x[0], &y[:len(x)][0], len(x), c, s)
	} else {
		rotatePortably(x, y, c, s)
	}
}
