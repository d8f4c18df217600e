package semidefinite

import (
	"slices"

	"densek/solve/internal/dense"
	"densek/solve/internal/intgraph"
)

// state is where a relaxation stood, kept to start a related problem from. It only saves time, so single
// precision will do.
type state struct {
	vertices      []int32 // of the rows from 1, as the whole graph numbers them
	y, u          []float32
	vectors       []float32
	cuts          []cut
	s, rho, scale float64
}

func (s *state) bytes() int64 {
	return 4*int64(len(s.y)+len(s.u)+len(s.vectors)) + 24*int64(len(s.cuts))
}

func (r *relaxation) save() *state {
	pack := func(m dense.Matrix, cols int) []float32 {
		packed := make([]float32, 0, r.size*cols)
		for i := range r.size {
			for _, entry := range m.Row(i)[:cols] {
				packed = append(packed, float32(entry))
			}
		}
		return packed
	}
	return &state{
		vertices: intgraph.Map(r.p.free, r.p.original), s: r.s, rho: r.rho, scale: r.scale,
		y: pack(r.y, r.size), u: pack(r.u, r.size), vectors: pack(r.leading.Vectors(), len(r.leading.Values)),
		cuts: slices.DeleteFunc(slices.Clone(r.cuts), func(c cut) bool { return c.multiplier == 0 }),
	}
}

func (r *relaxation) restore(s *state) {
	size := len(s.vertices) + 1
	rowOf := make(map[int32]int, size)
	for i, v := range s.vertices {
		rowOf[v] = i + 1
	}
	// A row that is new starts at zero.
	old, now := make([]int, r.size), make([]int32, size)
	for i, v := range r.p.free {
		if old[i+1] = rowOf[r.p.original[v]]; old[i+1] == 0 {
			old[i+1] = -1
		} else {
			now[old[i+1]] = int32(i + 1)
		}
	}
	r.eachRow(func(i int) {
		y, u := r.y.Row(i), r.u.Row(i)
		for j, from := range old {
			if old[i] >= 0 && from >= 0 {
				y[j], u[j] = float64(s.y[old[i]*size+from]), float64(s.u[old[i]*size+from])
			}
		}
	})
	// The row of a vertex that has been chosen equals row 0 over s, so its multipliers join that row's.
	for _, v := range r.p.chosen {
		if chosen := rowOf[r.p.original[v]]; chosen > 0 {
			for j, from := range old {
				if from >= 0 {
					r.u.Row(0)[j] += float64(s.u[chosen*size+from]) / r.s
					r.u.Row(j)[0] += float64(s.u[chosen*size+from]) / r.s
				}
			}
		}
	}
	for _, c := range s.cuts {
		if i, j, k := now[c.i], now[c.j], now[c.k]; i > 0 && j > 0 && (k > 0 || c.k == 0) {
			r.cuts = append(r.cuts, cut{cutKey{c.kind, i, j, k}, c.multiplier})
		}
	}
	r.rho, r.scale = s.rho, s.scale
	width := len(s.vectors) / size
	r.leading.Reset(r.normal, width, func(i int, row []float64) int {
		for j := 0; j < width && old[i] >= 0; j++ {
			row[j] = float64(s.vectors[old[i]*width+j])
		}
		return width
	})
}
