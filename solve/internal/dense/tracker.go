package dense

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// Tracker follows the leading eigenvectors of a symmetric matrix that changes little between calls, within the
// space orthogonal to one vector. Each step is Rayleigh-Ritz on the last vectors and their residuals: two
// products with the matrix, where a full decomposition would cost O(n³).
type Tracker struct {
	// Values estimate the eigenvalues from below, the largest first.
	Values []float64

	normal                  []float64 // of length 1
	basis, image, scratch   Matrix    // basis holds the vectors, then their residuals
	small, factor, rotation Matrix
	along                   []float64
	eigen                   smallEigen
}

// Vectors returns the eigenvectors as columns.
func (t *Tracker) Vectors() Matrix { return t.basis.Columns(0, len(t.Values)) }

// Reset starts with `width` vectors, a multiple of Tile. guess may write the first few into a row of them, and
// returns how many it wrote; the others are random.
func (t *Tracker) Reset(normal []float64, width int, guess func(i int, row []float64) int) {
	t.normal = append(t.normal[:0], normal...)
	floats.Scale(1/floats.Norm(normal, 2), t.normal)
	t.Values, t.along = make([]float64, width), make([]float64, width)
	t.basis.Reset(len(normal), 2*width)
	t.image.Reset(len(normal), 2*width)
	t.scratch.Reset(len(normal), width)
	t.small.Reset(2*width, 2*width)
	t.factor.Reset(width, width)
	t.rotation.Reset(2*width, width)
	rng := rand.New(rand.NewPCG(1, uint64(width)))
	vectors := t.Vectors()
	for i := range normal {
		row := vectors.Row(i)
		guessed := guess(i, row)
		for j := range row {
			// A little noise keeps guesses independent after rows have been dropped from them.
			if noise := rng.Float64() - 0.5; j < guessed {
				row[j] += 1e-6 * noise
			} else {
				row[j] = noise
			}
		}
	}
	for range 2 {
		t.removeNormal(vectors)
		t.orthonormalize(vectors, 1)
	}
}

// Step improves the vectors for the matrix m.
func (t *Tracker) Step(m Matrix, threads int) {
	width := len(t.Values)
	vectors, residuals := t.Vectors(), t.basis.Columns(width, width)
	t.image.Clear()
	AddProduct(t.image.Columns(0, width), 1, m, false, vectors, threads)
	residuals.Copy(t.image.Columns(0, width))
	// Twice, since once leaves too much rounding error when the residuals are small.
	for range 2 {
		t.removeNormal(residuals)
		t.factor.Clear()
		AddProduct(t.factor, 1, vectors, true, residuals, threads)
		AddProduct(residuals, -1, vectors, false, t.factor, threads)
		t.orthonormalize(residuals, threads)
	}
	AddProduct(t.image.Columns(width, width), 1, m, false, residuals, threads)

	t.small.Clear()
	AddProduct(t.small, 1, t.basis, true, t.image, threads)
	// A column that was dropped is zero, and its eigenvalue 0 must not pass for a leading one.
	floor := -1.0
	for i := range t.small.Rows {
		floor = min(floor, -floats.Norm(t.small.Row(i), 1)-1)
	}
	for i := range t.small.Rows {
		if row := t.small.Row(i); row[i] == 0 && floats.Norm(row, 1) == 0 && t.isDropped(i) {
			row[i] = floor
		}
	}
	t.eigen.leading(t.small, t.rotation, t.Values)
	t.scratch.Clear()
	AddProduct(t.scratch, 1, t.basis, false, t.rotation, threads)
	vectors.Copy(t.scratch)
}

func (t *Tracker) isDropped(column int) bool {
	for i := range t.normal {
		if t.basis.Row(i)[column] != 0 {
			return false
		}
	}
	return true
}

func (t *Tracker) removeNormal(m Matrix) {
	clear(t.along)
	for i, entry := range t.normal {
		floats.AddScaled(t.along, entry, m.Row(i))
	}
	for i, entry := range t.normal {
		floats.AddScaled(m.Row(i), -entry, t.along)
	}
}

// orthonormalize multiplies m by the inverse Cholesky factor of mᵀm. A column that depends on the earlier ones
// becomes zero.
func (t *Tracker) orthonormalize(m Matrix, threads int) {
	const dependent, vanishing = 1e-9, 1e-22
	width := m.Cols
	gram, inverse := t.small.Part(0, 0, width, width), t.factor
	gram.Clear()
	inverse.Clear()
	AddProduct(gram, 1, m, true, m, threads)
	for j := range width {
		t.along[j] = gram.Row(j)[j]
	}
	// Elimination turns gram into the factor U, and the identity into the inverse of Uᵀ.
	for j := range width {
		row := gram.Row(j)
		if !(row[j] > dependent*t.along[j]+vanishing) {
			clear(inverse.Row(j))
			continue
		}
		inverse.Row(j)[j] = 1
		scale := 1 / math.Sqrt(row[j])
		floats.Scale(scale, row[j:])
		floats.Scale(scale, inverse.Row(j)[:j+1])
		for i := j + 1; i < width; i++ {
			floats.AddScaled(gram.Row(i)[i:], -row[i], row[i:])
			floats.AddScaled(inverse.Row(i)[:j+1], -row[i], inverse.Row(j)[:j+1])
		}
	}
	for i := range width {
		for j := range i {
			inverse.Row(j)[i], inverse.Row(i)[j] = inverse.Row(i)[j], 0
		}
	}
	t.scratch.Clear()
	AddProduct(t.scratch, 1, m, false, inverse, threads)
	m.Copy(t.scratch)
}
