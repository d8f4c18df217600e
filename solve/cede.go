package solve

import (
	"cmp"
	"context"
	"slices"
	"time"

	"densek/graph"
	"densek/solve/internal/bound"
	"densek/solve/internal/intgraph"
	"densek/solve/internal/search"
)

// An earlier community cedes a member if a substitute keeps its weight, and the latest rank has a heavier set with that
// member and without the substitute. Such a set is looked for by one swap, and failing that by a walk from the member.
// The ranks after a changed one must then be solved again, because their bounds refer to the graph without it.

// These keep ceding far cheaper than a rank's search.
const (
	repeatsPerRank = 2   // ranks that may be solved again, as a multiple of Options.Top
	maxCeded       = 16  // members by one rank at a time, since each takes a look over the graph
	walkReach      = 8   // ranks before the latest whose members are walked from
	walksPerRank   = 4   // members of each
	walkRadius     = 200 // vertices around such a member that a walk may visit, beside twice k
)

// ceder settles ties between ranks in favour of the latest.
type ceder struct {
	Options
	source      *graph.Graph
	g           *intgraph.Graph // the source in the solver's units, once it is needed
	repeatsLeft int

	// These are the state of one call to cede.
	latest *swapper
	held   []bool // by the earlier ranks
}

// claim is a way for the latest rank to use a member of an earlier one.
type claim struct {
	places []int // of the members that are worth asking for
	// heavier returns a feasible set that beats the latest rank, with one vertex and without another, or nil.
	heavier func(with, without int32) []int32
}

// cede returns the ranks that still stand, and the new members of all ranks, or nil if nothing was ceded.
func (c *ceder) cede(ctx context.Context, ranks ranking, budget *proofBudget) (standing ranking, members [][]int32) {
	last := len(ranks) - 1
	if c.Method != Auto || last == 0 {
		return ranks, nil
	}
	if c.g == nil {
		c.g, _ = intgraph.From(c.source)
	}
	for _, a := range ranks {
		members = append(members, slices.Clone(a.members))
	}
	c.held = c.g.Mask(slices.Concat(members[:last]...))
	c.latest = newSwapper(c.g, members[last], c.feasible(last+1))
	firstChanged := last
	for giver := last - 1; giver >= 0 && c.canRepeat(last-giver, c.Top-giver-1, budget); giver-- {
		given := members[giver]
		for ceded := 0; ceded < maxCeded && c.grant(given, giver+1, c.bySwap(given)); ceded++ {
			firstChanged = giver
		}
		if firstChanged == last && last-giver <= walkReach && c.grant(given, giver+1, c.byWalk(ctx, given)) {
			firstChanged = giver
		}
	}
	if firstChanged == last {
		return ranks, nil
	}
	c.repeatsLeft -= last - firstChanged
	ranks[firstChanged].members = members[firstChanged]
	members[last] = c.latest.set
	return ranks[:firstChanged+1], members
}

// canRepeat reports whether so many ranks may be solved again, with so many searches to come in all.
func (c *ceder) canRepeat(ranks, searches int, budget *proofBudget) bool {
	stop, limited := budget.stopAt(searches)
	return ranks <= c.repeatsLeft && (!limited || time.Now().Before(stop))
}

// grant cedes one of a rank's members to a claim, if it can. It changes them in place.
func (c *ceder) grant(members []int32, rank int, claim claim) (ceded bool) {
	if len(claim.places) == 0 {
		return false
	}
	giver := newSwapper(c.g, members, c.feasible(rank))
	substitutes := slices.DeleteFunc(giver.contenders(), func(v int32) bool { return c.held[v] })
	for _, place := range claim.places {
		wanted := members[place]
		for _, substitute := range substitutes {
			if !giver.ties(place, substitute) || giver.pads(place, substitute) {
				continue
			}
			if heavier := claim.heavier(wanted, substitute); heavier != nil {
				giver.swap(place, substitute)
				c.held[wanted], c.held[substitute] = false, true
				c.latest = newSwapper(c.g, heavier, c.latest.feasible)
				return true
			}
		}
	}
	return false
}

// bySwap claims the members that the latest community would gain by, in place of one of its own.
func (c *ceder) bySwap(members []int32) claim {
	var places []int
	lightest := c.latest.lightest()
	for place, v := range members {
		if c.latest.weightToSet[v] > lightest {
			places = append(places, place)
		}
	}
	return claim{places: places, heavier: func(with, without int32) []int32 {
		for place, v := range c.latest.set {
			mayLeave := v == without || !c.latest.isMember[without]
			if mayLeave && c.latest.gains(place, with) && c.latest.allows(place, with) {
				return c.latest.swapped(place, with)
			}
		}
		return nil
	}}
}

// byWalk claims the members with most weight to vertices that no earlier rank holds. It finds a group that was passed
// over because it had lost one of them, and that replaces the latest community altogether.
func (c *ceder) byWalk(ctx context.Context, members []int32) claim {
	available := make([]bool, len(c.held))
	for v, held := range c.held {
		available[v] = !held
	}
	var places []int
	weights := make([]int64, len(members))
	for place, v := range members {
		weights[place] = c.g.WeightTo(v, available)
		if weights[place] > 0 {
			places = append(places, place)
		}
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })

	heavierWith := map[int32][]int32{}
	return claim{places: places, heavier: func(with, without int32) []int32 {
		if _, walked := heavierWith[with]; !walked && len(heavierWith) < walksPerRank {
			heavierWith[with] = c.heavierAround(ctx, with, available)
		}
		if slices.Contains(heavierWith[with], without) {
			return nil
		}
		return heavierWith[with]
	}}
}

// heavierAround walks once among a centre and the available vertices near it. It returns the set that it ends on if
// that beats the latest community, and else nil.
func (c *ceder) heavierAround(ctx context.Context, centre int32, available []bool) []int32 {
	k := len(c.latest.set)
	near := []int32{centre}
	open := slices.Clone(available)
	for i := 0; i < len(near) && len(near) < 2*k+walkRadius; i++ {
		for _, u := range c.g.Neighbors(near[i]) {
			if open[u] {
				open[u] = false
				near = append(near, u)
			}
		}
	}
	inst := &instance{source: c.source}
	inst.peel(c.g.Induced(near), near)
	around := c.Options
	around.Include = []int{int(centre)}
	inst, r, err := around.restrict(inst, k, 1)
	if err != nil {
		return nil
	}
	ledger := bound.NewLedger(bound.Problem{G: inst.Peeled, K: k, Feasible: r.Allows})
	search.NewConstrained(inst.Peeled, r, 1, c.Seed).Improve(ctx, ledger, [][]int32{r.Required}, startsOnly)
	if ledger.Value() <= c.g.WeightOf(c.latest.set) {
		return nil
	}
	return inst.originals(ledger.Best())
}

// feasible returns the test of a rank's constraints, for sets in the user's numbering. It is nil if there are none.
func (c *ceder) feasible(rank int) func(set []int32) bool {
	if !c.constrained() {
		return nil
	}
	return func(set []int32) bool {
		r := c.rulesOn(set, len(set), rank)
		required := slices.Compact(slices.Sorted(slices.Values(c.Include)))
		if slices.Contains(r.Kind, noKind) || !slices.Equal(r.Count(intgraph.First(len(set))), r.Sizes) {
			return false
		}
		if rank == 1 && len(r.Required) < len(required) {
			return false
		}
		return !c.Connected || len(connectedParts(c.source, set)) == 1
	}
}
