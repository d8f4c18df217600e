//go:build !amd64 || noasm

package dense

func addBlock(c Matrix, sign float64, a Matrix, transposed bool, b Matrix) {
	addBlockPortably(c, sign, a, transposed, b)
}

func rotate(x, y []float64, c, s float64) { rotatePortably(x, y, c, s) }
