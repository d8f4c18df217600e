package cutlp

import "slices"

// column is what a set adds to the required vertices.
type column struct {
	counts []int // of each kind
	weight int64
}

func (c column) equal(other column) bool {
	return c.weight == other.weight && slices.Equal(c.counts, other.counts)
}

const (
	// pivotTolerance is what counts as 0 in a tableau whose objective is scaled to at most 1.
	pivotTolerance = 1e-12
	// pivotsPerColumn ends a simplex run that rounding has made cycle. Any prices give a valid bound.
	pivotsPerColumn = 10
)

// bestMixture returns the optimum, and the dual value of each kind's row, in
//
//	maximise Σ μ_i·weight_i  with  Σ μ_i·counts_i <= places,  Σ μ_i <= 1,  μ >= 0,
//
// by the simplex method with Bland's rule, from the basis of slacks.
func bestMixture(columns []column, places []int) (value float64, prices []float64) {
	heaviest := 1.0
	for _, c := range columns {
		heaviest = max(heaviest, float64(c.weight))
	}
	t := newTableau(columns, places, heaviest)
	for range pivotsPerColumn * len(t.costs) {
		entering := slices.IndexFunc(t.costs, func(cost float64) bool { return cost < -pivotTolerance })
		if entering < 0 {
			break
		}
		leaving := t.leavingRow(entering)
		if leaving < 0 {
			break
		}
		t.pivot(leaving, entering)
	}
	prices = make([]float64, len(places))
	for kind := range prices {
		prices[kind] = heaviest * t.costs[len(columns)+kind]
	}
	for i, variable := range t.basis {
		if variable < len(columns) {
			value += float64(t.rows[i][len(t.costs)] * float64(columns[variable].weight))
		}
	}
	return value, prices
}

// tableau has a place in each row for every column, then for every slack, and last for the right-hand side.
type tableau struct {
	rows  [][]float64
	costs []float64 // the reduced costs, of which a negative one promises a gain
	basis []int     // each row's variable
}

func newTableau(columns []column, places []int, unitOfWeight float64) *tableau {
	limits := append(slices.Clone(places), 1)
	t := &tableau{costs: make([]float64, len(columns)+len(limits))}
	for j, c := range columns {
		t.costs[j] = -float64(c.weight) / unitOfWeight
	}
	for i, limit := range limits {
		row := make([]float64, len(t.costs)+1)
		for j, c := range columns {
			row[j] = 1
			if i < len(places) {
				row[j] = float64(c.counts[i])
			}
		}
		row[len(columns)+i] = 1
		row[len(t.costs)] = float64(limit)
		t.rows = append(t.rows, row)
		t.basis = append(t.basis, len(columns)+i)
	}
	return t
}

// leavingRow returns the row that limits a variable first, or -1.
func (t *tableau) leavingRow(entering int) int {
	best := -1
	leastRatio := 0.0
	for i, row := range t.rows {
		if row[entering] <= pivotTolerance {
			continue
		}
		ratio := row[len(t.costs)] / row[entering]
		if best < 0 || ratio < leastRatio || ratio == leastRatio && t.basis[i] < t.basis[best] {
			best = i
			leastRatio = ratio
		}
	}
	return best
}

func (t *tableau) pivot(leaving, entering int) {
	pivotRow := t.rows[leaving]
	divisor := pivotRow[entering]
	for j := range pivotRow {
		pivotRow[j] /= divisor
	}
	eliminate := func(row []float64) {
		factor := row[entering]
		for j := range row {
			// The conversion forbids a fused multiply-add, so that every processor gives the same prices.
			row[j] -= float64(factor * pivotRow[j])
		}
	}
	for i, row := range t.rows {
		if i != leaving {
			eliminate(row)
		}
	}
	eliminate(t.costs)
	t.basis[leaving] = entering
}
