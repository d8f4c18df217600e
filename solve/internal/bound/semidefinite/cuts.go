package semidefinite

import (
	"cmp"
	"slices"
)

// cut is a triangle inequality, which every 0-1 point satisfies, on the rows i, j and k.
type cut struct {
	cutKey
	multiplier float64 // never negative
}

type cutKey struct {
	kind    cutKind
	i, j, k int32
}

type cutKind int32

const (
	within   cutKind = iota // X_ij <= x_i
	both                    // x_i + x_j - X_ij <= 1
	apex                    // X_ij + X_ik - X_jk <= x_i
	triangle                // x_i + x_j + x_k - X_ij - X_ik - X_jk <= 1
)

// term is one entry in a cut. Row 0 holds x.
type term struct {
	row, col int32
	sign     float64
}

// terms appends the left side, and returns the right.
func (c cutKey) terms(terms []term) ([]term, float64) {
	switch c.kind {
	case within:
		return append(terms, term{c.i, c.j, 1}, term{0, c.i, -1}), 0
	case both:
		return append(terms, term{0, c.i, 1}, term{0, c.j, 1}, term{c.i, c.j, -1}), 1
	case apex:
		return append(terms, term{c.i, c.j, 1}, term{c.i, c.k, 1}, term{c.j, c.k, -1}, term{0, c.i, -1}), 0
	}
	return append(terms, term{0, c.i, 1}, term{0, c.j, 1}, term{0, c.k, 1}, term{c.i, c.j, -1}, term{c.i, c.k, -1}, term{c.j, c.k, -1}), 1
}

// flatCut is a cut as places in the upper triangle of m, for the inner loop.
type flatCut struct {
	at          [6]int32
	sign, move  [6]float64
	terms       int
	limit, step float64
}

func (r *relaxation) flatten() {
	r.flat = r.flat[:0]
	var buffer [6]term
	for _, c := range r.cuts {
		terms, limit := c.terms(buffer[:0])
		flat := flatCut{terms: len(terms), limit: limit}
		for i, t := range terms {
			flat.at[i] = min(t.row, t.col)*int32(r.m.Stride) + max(t.row, t.col)
			spread := 0.5 // An entry of X stands in Y twice.
			if t.row == 0 {
				spread = 1 / r.copies()
			}
			flat.sign[i], flat.move[i] = t.sign, t.sign*spread
			flat.step += spread
		}
		flat.step = 1 / flat.step
		r.flat = append(r.flat, flat)
	}
}

const cutSweeps = 2

// enforceCuts shifts the target in m so that clipping it nearly satisfies the cuts. This is Hildreth's method,
// a few sweeps from the last step's multipliers; the bound is valid for any multipliers.
func (r *relaxation) enforceCuts() {
	m := r.m.Data
	shift := func(c *flatCut, by float64) {
		for t, at := range c.at[:c.terms] {
			m[at] -= by * c.move[t]
		}
	}
	for i := range r.flat {
		shift(&r.flat[i], r.cuts[i].multiplier/r.rho)
	}
	for range cutSweeps {
		for i := range r.flat {
			c, excess := &r.flat[i], -r.flat[i].limit
			for t, at := range c.at[:c.terms] {
				excess += c.sign[t] * clip(m[at])
			}
			if old := r.cuts[i].multiplier; old > 0 || excess > 0 {
				next := max(0, old+excess*c.step*r.rho)
				r.cuts[i].multiplier = next
				shift(c, (next-old)/r.rho)
			}
		}
	}
	mirror := func(i, j int32) { r.m.Row(int(max(i, j)))[min(i, j)] = r.m.Row(int(min(i, j)))[max(i, j)] }
	for _, c := range r.cuts {
		if mirror(c.i, c.j); c.k > 0 {
			mirror(c.i, c.k)
			mirror(c.j, c.k)
		}
	}
}

const (
	minViolation  = 0.02
	maxCutsPerRow = 40
	cutsPerRow    = 4
)

// maxTriangleRows limits the cubic search for triangles to the vertices with the largest x.
const maxTriangleRows = 200

// renewCuts drops the cuts that are slack, and adds those that Y violates most.
func (r *relaxation) renewCuts() {
	r.cuts = slices.DeleteFunc(r.cuts, func(c cut) bool { return c.multiplier == 0 })
	present := make(map[cutKey]bool, len(r.cuts))
	for _, c := range r.cuts {
		present[c.cutKey] = true
	}
	type violated struct {
		cutKey
		by float64
	}
	var found []violated
	wanted, least := cutsPerRow*r.size, minViolation
	keepWorst := func() {
		slices.SortStableFunc(found, func(a, b violated) int { return cmp.Compare(b.by, a.by) })
		if len(found) > wanted {
			found, least = found[:wanted], found[wanted].by
		}
	}
	note := func(key cutKey, by float64) {
		if !present[key] {
			if found = append(found, violated{key, by}); len(found) > 3*wanted {
				keepWorst()
			}
		}
	}
	x := append([]float64{1}, r.x...)
	for i := int32(1); int(i) < r.size; i++ {
		row := r.y.Row(int(i))
		for j := int32(1); int(j) < r.size; j++ {
			if by := row[j] - x[i]; by > least/4 {
				note(cutKey{within, i, j, 0}, 4*by)
			}
			if by := x[i] + x[j] - row[j] - 1; by > least && i < j {
				note(cutKey{both, i, j, 0}, by)
			}
		}
	}
	var rows []int32
	for _, place := range largest(r.x, min(maxTriangleRows, r.size-1)) {
		if share := x[place+1]; minViolation < share && share < 1-minViolation {
			rows = append(rows, int32(place+1))
		}
	}
	slices.Sort(rows)
	for a, i := range rows {
		for b, j := range rows[:a] {
			rowI, rowJ := r.y.Row(int(i)), r.y.Row(int(j))
			for _, k := range rows[:b] {
				ij, ik, jk := rowI[j], rowI[k], rowJ[k]
				if by := ij + ik - jk - x[i]; by > least {
					note(cutKey{apex, i, j, k}, by)
				} else if by := ij + jk - ik - x[j]; by > least {
					note(cutKey{apex, j, i, k}, by)
				} else if by := ik + jk - ij - x[k]; by > least {
					note(cutKey{apex, k, i, j}, by)
				} else if by := x[i] + x[j] + x[k] - ij - ik - jk - 1; by > least {
					note(cutKey{triangle, i, j, k}, by)
				}
			}
		}
	}
	keepWorst()
	for _, v := range found[:min(len(found), max(0, maxCutsPerRow*r.size-len(r.cuts)))] {
		r.cuts = append(r.cuts, cut{cutKey: v.cutKey})
	}
	r.flatten()
	r.work += int64(len(rows)*len(rows)*len(rows)) + 3*int64(r.size*r.size) + 500*int64(wanted)
}
