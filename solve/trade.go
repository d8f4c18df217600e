package solve

import (
	"context"
	"slices"
	"time"

	"densek/graph"
	"densek/solve/internal/intgraph"
)

const (
	// repeatsPerRank limits how many ranks are solved again after trades, as a multiple of Options.Top.
	repeatsPerRank = 2
	// maxTrades between two ranks at a time keeps trading cheap where k is large, since each looks over the graph.
	maxTrades = 16
)

// trader lets the latest community take a member from an earlier one, where that makes it heavier and the earlier one
// has a substitute that keeps its weight. The ranks after a changed one must then be solved again, because their
// bounds refer to the graph without it.
type trader struct {
	Options
	source      *graph.Graph
	g           *intgraph.Graph // the source in the solver's units, once it is needed
	repeatsLeft int
}

// trade returns the ranks that still stand, and the members of all ranks after the trades, or nil if there was none.
func (t *trader) trade(ctx context.Context, ranks ranking, budget *proofBudget) (standing ranking, members [][]int32) {
	last := len(ranks) - 1
	if t.Method != Auto || last == 0 {
		return ranks, nil
	}
	if t.g == nil {
		t.g, _ = intgraph.From(t.source)
	}
	for _, a := range ranks {
		members = append(members, slices.Clone(a.members))
	}
	taken := t.g.Mask(slices.Concat(members...))
	taker := newSwapper(t.g, members[last], t.feasible(last+1))
	firstChanged := last
	for giver := last - 1; giver >= 0 && t.canRepeat(last-giver, t.Top-giver-1, budget); giver-- {
		for trades := 0; trades < maxTrades && t.tradeOne(members[giver], giver+1, taker, taken); trades++ {
			firstChanged = giver
		}
		if firstChanged == last && last-giver <= regroupReach && t.regroup(ctx, members[giver], giver+1, members[last], taken) {
			firstChanged = giver
			break // The taker's sums are out of date.
		}
	}
	if firstChanged == last {
		return ranks, nil
	}
	t.repeatsLeft -= last - firstChanged
	ranks[firstChanged].members = members[firstChanged]
	return ranks[:firstChanged+1], members
}

// canRepeat reports whether so many ranks may be solved again, with so many searches to come in all.
func (t *trader) canRepeat(ranks, searches int, budget *proofBudget) bool {
	stop, limited := budget.stopAt(searches)
	return ranks <= t.repeatsLeft && (!limited || time.Now().Before(stop))
}

// tradeOne moves one member of an earlier rank to the taker, if it can. It changes the sets in place.
func (t *trader) tradeOne(members []int32, rank int, taker *swapper, taken []bool) (traded bool) {
	lightest := taker.lightest()
	isWanted := func(v int32) bool { return taker.weightToSet[v] > lightest }
	if !slices.ContainsFunc(members, isWanted) {
		return false
	}
	giver := newSwapper(t.g, members, t.feasible(rank))
	substitutes := slices.DeleteFunc(giver.contenders(), func(v int32) bool { return taken[v] && !taker.isMember[v] })
	for place, wanted := range members {
		if !isWanted(wanted) {
			continue
		}
		for _, substitute := range substitutes {
			if !giver.ties(place, substitute) {
				continue
			}
			takerPlace := placeFor(taker, wanted, substitute)
			if takerPlace < 0 || giver.pads(place, substitute) {
				continue
			}
			taken[taker.set[takerPlace]] = false
			taken[substitute] = true
			giver.swap(place, substitute)
			taker.swap(takerPlace, wanted)
			return true
		}
	}
	return false
}

// placeFor returns a place in which the taker gains by the wanted vertex, or -1. A substitute that is the taker's own
// member must be the one that leaves.
func placeFor(taker *swapper, wanted, substitute int32) int {
	for place, v := range taker.set {
		mayLeave := v == substitute || !taker.isMember[substitute]
		if mayLeave && taker.gains(place, wanted) && taker.allows(place, wanted) {
			return place
		}
	}
	return -1
}

// feasible returns the test of a rank's constraints, for sets in the user's numbering. It is nil if there are none.
func (t *trader) feasible(rank int) func(set []int32) bool {
	if !t.constrained() {
		return nil
	}
	return func(set []int32) bool {
		r := t.rulesOn(set, len(set), rank)
		required := slices.Compact(slices.Sorted(slices.Values(t.Include)))
		if slices.Contains(r.Kind, noKind) || !slices.Equal(r.Count(intgraph.First(len(set))), r.Sizes) {
			return false
		}
		if rank == 1 && len(r.Required) < len(required) {
			return false
		}
		return !t.Connected || len(connectedParts(t.source, set)) == 1
	}
}
