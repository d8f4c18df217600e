package cutlp

import (
	"context"
	"slices"

	"densek/solve/internal/intgraph"
)

// network is a flow problem without terminals: a positive excess stands for a saturated arc from the source,
// a negative one for an arc to the sink.
//
// It is solved by push-relabel with global relabelling. Only the first phase is needed: the cuts can be read once no
// excess can reach the sink. A vertex is active while it has an excess that may still do so.
//
// Invariant: height[v] is at most the residual distance from v to a negative excess, and n means unreachable.
type network struct {
	n        int32
	vertices []int32 // each one's number in the graph
	start    []int   // the arcs out of v are arcs[start[v]:start[v+1]]
	arcs     []arc
	excess   []int64
	height   []int32
	current  []int32 // the arc of v at which its last discharge stopped; none before it leads downhill
}

type arc struct {
	to       int32
	reverse  int32 // the opposite arc's place among the arcs out of `to`
	residual int64
}

// slot is where a vertex is in a network that is being built. Slots go by a split's places.
type slot struct {
	start  int   // of its arcs
	filled int32 // arcs so far
	number int32 // or absent
}

const absent = -1

// newNetwork joins some vertices of g. Each edge's weight, times an even scale, is divided between its ends as in a
// split, and halved if that is nil or lacks it. A vertex has its profit and its shares as excess, and may pass each
// share back. All splits give the same cuts, but a level one leaves little to push.
func newNetwork(g *intgraph.Graph, vertices []int32, profit func(v int32) int64, scale int64, from *split) *network {
	n := len(vertices)
	net := &network{n: int32(n), excess: make([]int64, n), height: make([]int32, n), current: make([]int32, n)}
	slots := net.layOut(g, vertices, from)
	if from != nil {
		from.eachBucket(func(edges []edge) {
			for i := range edges {
				e := &edges[i]
				toU, toV := e.shares(scale)
				net.join(&slots[e.u], &slots[e.v], toU, toV)
			}
		})
	}
	for _, v := range vertices {
		if from.holds(v) {
			continue
		}
		neighbors, weights := g.ArcsBelow(v, v)
		for i, u := range neighbors {
			half := weights[i] * (scale / 2)
			net.join(&slots[from.place(u)], &slots[v], half, half)
		}
	}
	for v := range net.n {
		excess := profit(net.vertices[v])
		for _, a := range net.out(v) {
			excess += a.residual
		}
		net.excess[v] = excess
	}
	return net
}

// layOut numbers the vertices and makes room for their arcs. It keeps the order of a split, in which neighbours are
// often near in memory, and so share a [region].
func (net *network) layOut(g *intgraph.Graph, vertices []int32, from *split) []slot {
	arcsAt := make([]int32, g.N())
	byPlace := slices.Repeat([]int32{absent}, g.N())
	in := g.Mask(vertices)
	for _, v := range vertices {
		byPlace[from.place(v)] = v
		arcs := int32(0)
		for _, u := range g.Neighbors(v) {
			if in[u] {
				arcs++
			}
		}
		arcsAt[v] = arcs
	}
	slots := make([]slot, g.N())
	net.start = append(make([]int, 0, net.n+1), 0)
	net.vertices = make([]int32, 0, net.n)
	for place, v := range byPlace {
		slots[place].number = absent
		if v != absent {
			number := len(net.vertices)
			slots[place] = slot{start: net.start[number], number: int32(number)}
			net.start = append(net.start, net.start[number]+int(arcsAt[v]))
			net.vertices = append(net.vertices, v)
		}
	}
	net.arcs = make([]arc, net.start[net.n])
	return slots
}

// join adds the two arcs of an edge, if the network has both ends.
func (net *network) join(u, v *slot, toU, toV int64) {
	if u.number == absent || v.number == absent {
		return
	}
	net.arcs[u.start+int(u.filled)] = arc{to: v.number, reverse: v.filled, residual: toU}
	net.arcs[v.start+int(v.filled)] = arc{to: u.number, reverse: u.filled, residual: toV}
	u.filled++
	v.filled++
}

func (net *network) out(v int32) []arc { return net.arcs[net.start[v]:net.start[v+1]] }

func (net *network) opposite(a *arc) *arc { return &net.arcs[net.start[a.to]+int(a.reverse)] }

// minimumCuts returns the smallest source side of a minimum cut, and what the largest one adds to it, numbered as in
// the graph. The smallest is what the leftover excess can reach, and the largest is all that cannot reach the sink.
func (net *network) minimumCuts(ctx context.Context, threads int, work *allowance) (inSmallest, onlyInLargest []int32, err error) {
	if err := net.maximisePreflow(ctx, threads, work); err != nil {
		return nil, nil, err
	}
	inSmallest, reached := net.reachedFromExcess()
	for v := range net.n {
		if net.height[v] == net.n && !reached[v] {
			onlyInLargest = append(onlyInLargest, v)
		}
	}
	return intgraph.Map(inSmallest, net.vertices), intgraph.Map(onlyInLargest, net.vertices), nil
}

// maximisePreflow pushes until no vertex is active, and leaves the heights exact.
func (net *network) maximisePreflow(ctx context.Context, threads int, work *allowance) error {
	// Exact heights cost one pass over the network, so they are renewed after about as much other work.
	relabellingWork := len(net.arcs) + int(net.n)
	regions := divide(net)
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		active := net.relabelGlobally()
		if len(active) == 0 {
			return nil
		}
		if *work < 0 {
			return errTooSlow
		}
		*work -= allowance(relabellingWork + regions.discharge(active, threads, relabellingWork))
	}
}

// reachedFromExcess returns the vertices that residual arcs lead to from a positive excess, as a list and as flags.
func (net *network) reachedFromExcess() (list []int32, reached []bool) {
	reached = make([]bool, net.n)
	for v := range net.n {
		if net.excess[v] > 0 {
			reached[v] = true
			list = append(list, v)
		}
	}
	for i := 0; i < len(list); i++ {
		for _, a := range net.out(list[i]) {
			if a.residual > 0 && !reached[a.to] {
				reached[a.to] = true
				list = append(list, a.to)
			}
		}
	}
	return list, reached
}

// relabelGlobally sets every height to the true distance, by a breadth-first search back from the sink. It returns
// the active vertices, the farthest first, so that their excess gathers on its way.
func (net *network) relabelGlobally() (active []int32) {
	clear(net.current)
	height, unreached := net.height, net.n
	byHeight := make([]int32, 0, net.n)
	for v := range net.n {
		net.height[v] = net.n
		if net.excess[v] < 0 {
			net.height[v] = 0
			byHeight = append(byHeight, v)
		}
	}
	for i := 0; i < len(byHeight) && len(byHeight) < int(net.n); i++ {
		v := byHeight[i]
		arcs, above := net.out(v), height[v]+1
		for j := range arcs {
			a := &arcs[j]
			if height[a.to] == unreached && net.opposite(a).residual > 0 {
				height[a.to] = above
				byHeight = append(byHeight, a.to)
			}
		}
	}
	for i := len(byHeight) - 1; i >= 0; i-- {
		if v := byHeight[i]; net.excess[v] > 0 {
			active = append(active, v)
		}
	}
	return active
}
