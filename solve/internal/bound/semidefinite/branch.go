package semidefinite

import (
	"cmp"
	"math"
	"slices"

	"densek/internal/parallel"
)

// node is a part of the problem that is not yet ruled out.
type node struct {
	*problem
	bound float64
	from  *state // may be nil
}

// outcome is what working on a node gave.
type outcome struct {
	children []*node
	found    solution
	work     int64
}

// batchSize nodes are taken at a time. It is fixed, so that a counted effort ends alike on any number of threads.
const batchSize = 8

// nodePatience is short, since splitting a node gains more than converging on it.
const nodePatience = 6

// branch decides one vertex at a time, the node with the highest bound first. The highest open bound holds for
// the whole problem. It gives up if the linear charges make some choice look heavier than the best set, since no
// branching can get below that.
func (pr *prover) branch(root *node) {
	rows := int64(len(root.free) + 1)
	threads := max(1, min(pr.effort.Threads, int(maxRows*maxRows/8/(rows*rows))))
	batch, workers := batchSize, make([]relaxation, threads)
	if pr.effort.Work == 0 {
		batch = max(batchSize, 2*threads)
	}
	for open := []*node{root}; !pr.done() && int64(len(open))*16*rows < maxOpenBytes; {
		taken := open[:min(len(open), batch)]
		outcomes, allowance := make([]outcome, len(taken)), pr.workLeft()/int64(len(taken))
		parallel.For(threads, len(taken), func(thread, i int) {
			workers[thread].threads = max(1, pr.effort.Threads/min(threads, len(taken)))
			outcomes[i] = pr.expand(&workers[thread], taken[i], allowance)
		})
		open = slices.Delete(open, 0, len(taken))
		apparent := int64(0)
		for _, o := range outcomes {
			if open, pr.work = append(open, o.children...), pr.work+o.work; o.found.set != nil {
				pr.ledger.Offer(o.found.set)
				apparent = max(apparent, o.found.value/root.unit)
			}
		}
		open = slices.DeleteFunc(open, func(n *node) bool { return pr.rulesOut(n.bound) })
		slices.SortStableFunc(open, func(a, b *node) int { return cmp.Compare(b.bound, a.bound) })
		if len(open) == 0 {
			pr.ledger.Cap(apparent, "branch-and-bound")
			return
		}
		pr.record(max(open[0].bound, float64(apparent)*float64(root.unit)), "branch-and-bound")
		if apparent > pr.ledger.Lower() {
			return
		}
		forgetStates(open)
	}
}

// rulesOut reports whether a bound leaves no room for a heavier set.
func (pr *prover) rulesOut(bound float64) bool {
	return bound*(1+0x1p-50) < float64(pr.ledger.Lower()+1)*float64(pr.split.unit)
}

// forgetStates keeps within memory. The nodes that wait longest will start cold.
func forgetStates(open []*node) {
	total, counted := int64(0), map[*state]bool{}
	for _, n := range open {
		if n.from == nil || counted[n.from] {
			continue
		}
		if total += n.from.bytes(); total > maxStateBytes {
			n.from = nil
		} else {
			counted[n.from] = true
		}
	}
}

// expand rules a node out, solves it, or splits it in two.
func (pr *prover) expand(r *relaxation, n *node, allowance int64) (o outcome) {
	edges := n.edges()
	o.work = 50 * int64(len(edges)*len(edges))
	if n.degreeBound(edges)/n.unit <= pr.ledger.Lower() {
		return o
	}
	if choices := n.choices(); choices <= pr.maxChoices {
		o.found, o.work = n.enumerate(edges), o.work+20*int64(choices)
		return o
	}
	r.work, r.excess = 0, 0
	r.reset(n.problem, edges, n.from)
	if pr.effort.Work == 0 {
		allowance = math.MaxInt64
	}
	bound := r.descend(pr.ctx, n.bound, descent{
		enough: pr.enough, patience: func() float64 { return nodePatience }, maxWork: allowance, proved: func(float64) {},
	})
	o.found, o.work = n.solution(largest(r.x, n.k), edges), o.work+r.work
	if pr.rulesOut(bound) {
		return o
	}
	vertex, from := r.leastDecided(), r.save()
	for _, in := range []bool{true, false} {
		o.children = append(o.children, &node{n.decide(vertex, in), bound, from})
	}
	return o
}

// leastDecided returns the free vertex whose share is nearest to a half.
func (r *relaxation) leastDecided() (place int) {
	for i, share := range r.x {
		if math.Abs(share-0.5) < math.Abs(r.x[place]-0.5) {
			place = i
		}
	}
	return place
}
