package cutlp

import (
	"context"

	"densek/solve/internal/intgraph"
)

// network is a flow problem without terminals: a positive excess stands for a saturated arc from the source,
// a negative one for an arc to the sink. It is solved by first-in first-out push-relabel.
//
// Invariant: height[v] is at most the residual distance from v to a negative excess, and n means unreachable.
type network struct {
	start  []int
	arcs   []arc
	excess []int64
	height []int32
	next   []int // the arc at which v's last discharge stopped
}

type arc struct {
	to       int32
	reverse  int32 // the opposite arc's place in the list of to
	residual int64
}

// newNetwork gives each edge the capacity factor·w both ways, and each vertex factor times its degree as excess.
func newNetwork(g *intgraph.Graph, factor int64) *network {
	n := g.N()
	net := &network{
		start: make([]int, n+1), arcs: make([]arc, 0, 2*g.Edges()),
		excess: make([]int64, n), height: make([]int32, n), next: make([]int, n),
	}
	seen := make([]int32, n)
	for v := range int32(n) {
		neighbors, weights := g.Arcs(v)
		for i, u := range neighbors {
			net.arcs = append(net.arcs, arc{to: u, reverse: seen[u], residual: factor * weights[i]})
			seen[u]++
		}
		net.start[v+1] = len(net.arcs)
		net.excess[v] = factor * g.Degree(v)
	}
	return net
}

func (net *network) out(v int32) []arc { return net.arcs[net.start[v]:net.start[v+1]] }

func (net *network) opposite(a *arc) *arc { return &net.arcs[net.start[a.to]+int(a.reverse)] }

// minimumCuts returns the smallest source side of a minimum cut, and what the largest one adds to it.
func (net *network) minimumCuts(ctx context.Context) (smallest, extra []int32, err error) {
	n := int32(len(net.excess))
	for {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		active := net.relabelAll()
		if len(active) == 0 {
			break
		}
		// Exact heights cost one pass over the arcs, so they are renewed after about as much other work.
		var later []int32
		for work := 0; len(active) > 0 && work < len(net.arcs)+int(n); active, later = later, active[:0] {
			for _, v := range active {
				var spent int
				later, spent = net.discharge(v, later)
				work += spent
			}
		}
	}
	reached := make([]bool, n)
	for v := range n {
		if reached[v] = net.excess[v] > 0; reached[v] {
			smallest = append(smallest, v)
		}
	}
	for i := 0; i < len(smallest); i++ {
		for _, a := range net.out(smallest[i]) {
			if a.residual > 0 && !reached[a.to] {
				reached[a.to] = true
				smallest = append(smallest, a.to)
			}
		}
	}
	for v := range n {
		if net.height[v] == n && !reached[v] {
			extra = append(extra, v)
		}
	}
	return smallest, extra, nil
}

// relabelAll sets every height to the true distance, and returns the vertices whose excess can still move,
// the farthest first.
func (net *network) relabelAll() (active []int32) {
	n := int32(len(net.excess))
	queue := make([]int32, 0, n)
	for v := range n {
		net.height[v], net.next[v] = n, 0
		if net.excess[v] < 0 {
			net.height[v] = 0
			queue = append(queue, v)
		}
	}
	for i := 0; i < len(queue) && len(queue) < int(n); i++ {
		arcs := net.out(queue[i])
		for j := range arcs {
			if a := &arcs[j]; net.height[a.to] == n && net.opposite(a).residual > 0 {
				net.height[a.to] = net.height[queue[i]] + 1
				queue = append(queue, a.to)
			}
		}
	}
	for i := len(queue) - 1; i >= 0; i-- {
		if net.excess[queue[i]] > 0 {
			active = append(active, queue[i])
		}
	}
	return active
}

// discharge pushes the excess of v downhill, and lifts v if some is left. It appends the vertices that need a
// turn to queue.
func (net *network) discharge(v int32, queue []int32) (_ []int32, work int) {
	n := int32(len(net.excess))
	arcs, downhill := net.out(v), net.height[v]-1
	for i := net.next[v]; i < len(arcs); i++ {
		a := &arcs[i]
		if a.residual == 0 || net.height[a.to] != downhill {
			continue
		}
		amount := min(net.excess[v], a.residual)
		a.residual -= amount
		net.opposite(a).residual += amount
		if before := net.excess[a.to]; before <= 0 && before+amount > 0 {
			queue = append(queue, a.to)
		}
		net.excess[a.to] += amount
		if net.excess[v] -= amount; net.excess[v] == 0 {
			work, net.next[v] = 1+i-net.next[v], i
			return queue, work
		}
	}
	lowest := n - 1
	for i := range arcs {
		if arcs[i].residual > 0 {
			lowest = min(lowest, net.height[arcs[i].to])
		}
	}
	if net.height[v], net.next[v] = lowest+1, 0; lowest+1 < n {
		queue = append(queue, v)
	}
	return queue, 1 + 2*len(arcs)
}
