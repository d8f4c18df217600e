// Package dense has the matrix work that dominates the semidefinite bound: products, the leading eigenvectors
// of a slowly changing matrix, and a Cholesky check. Results do not depend on the number of threads.
package dense

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"

	"densek/internal/parallel"
)

// Tile is the multiple to which matrices are padded with zeros, so that products need no ragged edges.
const Tile = 8

// Pad rounds a size up to whole tiles.
func Pad(n int) int { return (n + Tile - 1) / Tile * Tile }

// Matrix is stored by rows. Rows and Cols are multiples of Tile.
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// Reset makes a zero matrix of at least the given size, in the old memory if it fits.
func (m *Matrix) Reset(rows, cols int) {
	m.Rows, m.Cols, m.Stride = Pad(rows), Pad(cols), Pad(cols)
	if m.Stride%128 == 0 {
		m.Stride += Tile // Otherwise a column falls in few cache sets.
	}
	if size := m.Rows * m.Stride; size <= cap(m.Data) {
		m.Data = m.Data[:size]
		clear(m.Data)
	} else {
		m.Data = make([]float64, size)
	}
}

// Row returns row i.
func (m Matrix) Row(i int) []float64 { return m.Data[i*m.Stride:][:m.Cols] }

// Part returns a block that shares m's memory.
func (m Matrix) Part(row, col, rows, cols int) Matrix {
	return Matrix{rows, cols, m.Stride, m.Data[row*m.Stride+col:]}
}

// Columns returns a block of whole columns.
func (m Matrix) Columns(from, count int) Matrix { return m.Part(0, from, m.Rows, count) }

// Clear sets m to zero.
func (m Matrix) Clear() {
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// Copy sets m to a matrix of the same size.
func (m Matrix) Copy(from Matrix) {
	for i := range m.Rows {
		copy(m.Row(i), from.Row(i))
	}
}

func (m Matrix) general() blas64.General {
	return blas64.General{Rows: m.Rows, Cols: m.Cols, Stride: m.Stride, Data: m.Data}
}

// Blocks of these sizes keep what a product reuses in the first- and second-level caches.
const (
	blockRows  = 64
	blockCols  = 512
	blockDepth = 128
	// minParallel is the fewest multiplications that repay a second thread.
	minParallel = 2e6
)

// AddProduct adds sign·a·b to c, or sign·aᵀ·b.
func AddProduct(c Matrix, sign float64, a Matrix, transposed bool, b Matrix, threads int) {
	if c.Rows*c.Cols*b.Rows < minParallel {
		threads = 1
	}
	across := (c.Cols + blockCols - 1) / blockCols
	parallel.For(threads, (c.Rows+blockRows-1)/blockRows*across, func(_, task int) {
		row, col := task/across*blockRows, task%across*blockCols
		rows, cols := min(blockRows, c.Rows-row), min(blockCols, c.Cols-col)
		for from := 0; from < b.Rows; from += blockDepth {
			depth := min(blockDepth, b.Rows-from)
			var left Matrix
			if transposed {
				left = a.Part(from, row, depth, rows)
			} else {
				left = a.Part(row, from, rows, depth)
			}
			addBlock(c.Part(row, col, rows, cols), sign, left, transposed, b.Part(from, col, depth, cols))
		}
	})
}

func addBlockPortably(c Matrix, sign float64, a Matrix, transposed bool, b Matrix) {
	form := blas.NoTrans
	if transposed {
		form = blas.Trans
	}
	blas64.Gemm(form, blas.NoTrans, sign, a.general(), b.general(), 1, c.general())
}
