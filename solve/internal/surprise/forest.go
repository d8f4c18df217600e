package surprise

import (
	"context"
	"slices"

	"densek/solve/internal/chance"
)

// A snapshot is a connected part at some moment of peeling: so many vertices of a linked list.
type snapshot struct {
	first     int32
	size      int
	objective float64
}

// A part is a connected part of the vertices that have been put back.
type part struct {
	first, last int32
	tally       chance.Tally
	best        snapshot
}

// A forest puts peeled vertices back, and keeps their connected parts by union and find.
type forest struct {
	*Searcher
	parent    []int32 // none until the vertex is back
	next      []int32 // lists each part; joining two lists leaves every earlier snapshot in one piece
	placeOf   []int32 // of each root's part, in parts
	parts     []part
	vacant    []int32 // places whose parts have joined others
	snapshots []snapshot
}

// peelingStarts finds blocks too large and sparse to have telling triangles or squares. It undoes peeling, and
// returns the best snapshot of each connected part that arises.
func (s *Searcher) peelingStarts(ctx context.Context) (starts [][]int32) {
	order, _ := s.peel(ctx, s.free, s.arcs)
	f := forest{
		Searcher: s,
		parent:   slices.Repeat([]int32{none}, s.graph.Nodes()),
		next:     make([]int32, s.graph.Nodes()),
		placeOf:  make([]int32, s.graph.Nodes()),
	}
	for step, v := range order {
		if step%checkEvery == 0 && ctx.Err() != nil {
			return nil
		}
		f.putBack(v)
	}
	for _, v := range order {
		if f.parent[v] == v {
			f.keep(f.partAt(v).best)
		}
	}
	for _, best := range f.snapshots {
		start := []int32{best.first}
		for len(start) < best.size {
			start = append(start, f.next[start[len(start)-1]])
		}
		starts = append(starts, start)
	}
	return starts
}

func (f *forest) partAt(root int32) *part { return &f.parts[f.placeOf[root]] }

// plant makes a vertex a part by itself.
func (f *forest) plant(v int32) *part {
	if len(f.vacant) == 0 {
		f.vacant = append(f.vacant, int32(len(f.parts)))
		f.parts = append(f.parts, part{})
	}
	f.parent[v] = v
	f.placeOf[v] = f.vacant[len(f.vacant)-1]
	f.vacant = f.vacant[:len(f.vacant)-1]
	own := f.partAt(v)
	*own = part{first: v, last: v}
	own.tally.Members[f.model.Side(v)] = 1
	return own
}

func (f *forest) putBack(v int32) {
	own := f.plant(v)
	root := v
	neighbors, rarities := f.arcs(v)
	for i, u := range neighbors {
		if f.parent[u] == none {
			continue
		}
		if other := f.root(u); other != root {
			own = f.join(other, root)
			root = other
		}
		own.tally.Edges++
		own.tally.Rarity += float64(rarities[i]) / unitsPerNat
	}
	size := own.tally.Size()
	if own.tally.Edges < size || f.memberCount(own.tally) > f.MaxSize {
		return
	}
	if objective := f.heightOf(own.tally).objective; own.best.size == 0 || objective > own.best.objective {
		own.best = snapshot{first: own.first, size: size, objective: objective}
	}
}

func (f *forest) root(v int32) int32 {
	for f.parent[v] != v {
		f.parent[v] = f.parent[f.parent[v]]
		v = f.parent[v]
	}
	return v
}

// join puts the part at one root into that at another, and returns the whole.
func (f *forest) join(into, from int32) *part {
	whole := f.partAt(into)
	added := f.partAt(from)
	f.vacant = append(f.vacant, f.placeOf[from])
	f.parent[from] = into
	f.next[whole.last] = added.first
	whole.last = added.last
	whole.tally.Members[0] += added.tally.Members[0]
	whole.tally.Members[1] += added.tally.Members[1]
	whole.tally.Edges += added.tally.Edges
	whole.tally.Rarity += added.tally.Rarity
	if whole.best.size == 0 || added.best.size > 0 && added.best.objective > whole.best.objective {
		whole.best, added.best = added.best, whole.best
	}
	f.keep(added.best)
	return whole
}

func (f *forest) keep(best snapshot) {
	if best.size > 0 {
		f.snapshots = append(f.snapshots, best)
	}
}
