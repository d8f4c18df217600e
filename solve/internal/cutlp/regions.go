package cutlp

import "densek/internal/parallel"

const (
	// regionSize is how many vertices of a network make a region, so that the active ones stay in the cache.
	regionSize = 1 << 15
	// maxGenerations is how far an excess moves in a region before it is the seam's turn.
	maxGenerations = 64
)

// region discharges the active vertices of one part of a network, first in first out. A run of consecutive vertices
// makes a region, but those with a neighbour in another run make one more, the seam. So all regions but the seam
// touch different memory, and can work at the same time. The threads change nothing in the flow.
type region struct {
	*network
	home    []int32 // each vertex's region
	number  int32
	queue   []int32 // the active vertices of the next generation
	spare   []int32
	leaving []int32 // vertices of other regions that this one has made active
	work    int     // arcs looked at in its last turn
}

// regions cover a network. The last is the seam.
type regions []*region

func divide(net *network) regions {
	seam := net.n/regionSize + 1
	home := make([]int32, net.n)
	all := make(regions, seam+1)
	for i := range all {
		all[i] = &region{network: net, home: home, number: int32(i)}
	}
	if net.n <= regionSize {
		return all
	}
	for v := range net.n {
		home[v] = v / regionSize
		for _, a := range net.out(v) {
			if a.to/regionSize != v/regionSize {
				home[v] = seam
				break
			}
		}
	}
	return all
}

// discharge works until no vertex is active or about so many arcs have been looked at, and returns that work.
func (all regions) discharge(active []int32, threads, limit int) (work int) {
	inner, seam := all[:len(all)-1], all[len(all)-1]
	for _, r := range all {
		r.queue = r.queue[:0]
	}
	all.enqueue(active)
	for before := -1; before < work && work < limit; {
		before = work
		share := (limit-work)/len(inner) + 1
		parallel.For(threads, len(inner), func(_, i int) { inner[i].takeTurn(share) })
		for _, r := range inner {
			all.enqueue(r.leaving)
			work += r.work
		}
		seam.takeTurn(limit - work)
		all.enqueue(seam.leaving)
		work += seam.work
	}
	return work
}

func (all regions) enqueue(vertices []int32) {
	home := all[0].home
	for _, v := range vertices {
		r := all[home[v]]
		r.queue = append(r.queue, v)
	}
}

func (r *region) takeTurn(limit int) {
	r.work = 0
	r.leaving = r.leaving[:0]
	for generation := 0; generation < maxGenerations && r.work < limit; generation++ {
		r.queue, r.spare = r.spare[:0], r.queue
		for _, v := range r.spare {
			r.discharge(v)
		}
	}
}

// discharge pushes the excess of v downhill, and relabels v if some is left.
func (r *region) discharge(v int32) {
	arcs := r.out(v)
	height := r.height
	downhill := height[v] - 1
	first := int(r.current[v])
	for i := first; i < len(arcs); i++ {
		a := &arcs[i]
		if height[a.to] != downhill || a.residual == 0 {
			continue
		}
		r.push(v, a)
		if r.excess[v] == 0 {
			r.work += 1 + i - first
			r.current[v] = int32(i)
			return
		}
	}
	r.relabel(v)
	r.work += 1 + 2*len(arcs) // one pass here, and one to relabel
}

// push sends all that it can along an arc out of v, and queues the other end if that makes it active.
func (r *region) push(v int32, a *arc) {
	amount := min(r.excess[v], a.residual)
	a.residual -= amount
	r.opposite(a).residual += amount
	wasActive := r.excess[a.to] > 0
	r.excess[v] -= amount
	r.excess[a.to] += amount
	switch {
	case wasActive || r.excess[a.to] <= 0:
	case r.home[a.to] == r.number:
		r.queue = append(r.queue, a.to)
	default:
		r.leaving = append(r.leaving, a.to)
	}
}

// relabel lifts v to just above its lowest residual neighbour, and queues it unless the sink is out of its reach.
func (r *region) relabel(v int32) {
	height, heights := r.n, r.height
	for _, a := range r.out(v) {
		// Reading the height of every neighbour spares a branch that could not be predicted.
		above := heights[a.to] + 1
		if a.residual == 0 {
			above = height
		}
		height = min(height, above)
	}
	r.height[v] = height
	r.current[v] = 0
	if height < r.n {
		r.queue = append(r.queue, v)
	}
}
