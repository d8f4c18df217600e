package job

import (
	"strconv"

	"densek/graph"
	"densek/internal/fault"
	"densek/internal/words"
	"densek/solve"
)

// These notes say how a search read the graph, and what it did not list.

// namedStrays is how many of the names in both columns a note names.
const namedStrays = 3

func (r *run) noteSides() {
	if d := r.division; d.Within > 0 {
		edges := r.result.Graph.Edges()
		r.note("%s of the %s edges have :%s on exactly one end. They were searched as a two-sided graph, and the rest (%s) as a one-sided one.",
			words.Count(edges-d.Within), words.Count(edges), words.Short(d.Label), words.Count(d.Within))
	}
	strays := r.division.InBothColumns
	if len(strays) == 0 {
		return
	}
	var named []string
	for _, name := range strays[:min(len(strays), namedStrays)] {
		named = append(named, words.Short(name))
	}
	if more := len(strays) - len(named); more > 0 {
		named = append(named, words.Count(more)+" more")
	}
	r.note("The graph is two-sided but for %s in both columns: %s. So it was searched as one-sided, which can miss a ring across "+
		"the sides; %s leaves a name out.", words.Plural(len(strays), "name"), words.List(named), fault.Exclude.With("NAME"))
}

func (r *run) noteWeights(options solve.FindOptions) {
	g := r.result.Graph
	if weightless := countWeightless(g); weightless > 0 {
		r.note("The search left out %s of weight 0.", words.Plural(weightless, "pair"))
	}
	hasGroups := len(r.result.Communities) > 0
	switch {
	case options.Shared != nil && hasGroups:
		r.note("The score counts each shared thing once. The other figures count the pairs of members that those things make.")
	case options.Shared != nil || !g.Weighted():
	case hasGroups:
		r.note("The score counts edges, not their weights. Each group's weight is given beside it.")
	default:
		r.note("The score counts edges, not their weights. To search just the heavy ones, add %s.", fault.MinWeight.With("W"))
	}
}

func countWeightless(g *graph.Graph) int {
	arcs := 0
	for v := range g.Nodes() {
		for _, weight := range g.Weights(v) {
			if weight == 0 {
				arcs++
			}
		}
	}
	return arcs / 2
}

func (r *run) noteOmitted(listed []solve.Group) {
	for _, group := range listed {
		if group.Omitted > 0 {
			r.note("A block has %s more than the most that a group may have. %s lists them all.",
				words.Plural(group.Omitted, "member"), fault.MaxSize.With(strconv.Itoa(len(group.Members)+group.Omitted)))
		}
	}
}

// ranksOpenToFaintGroups is the limit that [solve.Search] states.
const ranksOpenToFaintGroups = 100

func (r *run) notePassedOver(findings solve.Findings, options solve.FindOptions) {
	anySize := fault.MinSize.With("2")
	if findings.SmallGroups > 0 {
		r.note("Passed over %s with too few members; %s lists every size.", words.Plural(findings.SmallGroups, "group"), anySize)
	}
	if findings.FaintGroups > 0 {
		r.note("Passed over %s with a score under %s.", words.Plural(findings.FaintGroups, "group"),
			fault.MinScore.With(strconv.FormatFloat(options.MinScore, 'f', -1, 64)))
	}
	parts, small := words.Plural(findings.Clusters, "connected part"), words.Plural(findings.SmallClusters, "connected part")
	switch {
	case findings.Clusters > 0 && findings.SmallClusters > 0:
		r.note("Passed over %s, which %s lists whole, and %s more with too few members, for which add %s.",
			parts, fault.Clusters, words.Count(findings.SmallClusters), anySize)
	case findings.Clusters > 0:
		r.note("Passed over %s, which %s lists whole.", parts, fault.Clusters)
	case findings.SmallClusters > 0 && options.Clusters:
		r.note("Passed over %s with too few members; %s lists every size.", small, anySize)
	case findings.SmallClusters > 0:
		r.note("Passed over %s with few members, which %s %s lists whole.", small, fault.Clusters, anySize)
	}
	if len(options.Previous) > 0 && !options.KeepFaint && len(r.result.Communities) > ranksOpenToFaintGroups {
		r.note("Beyond rank %d, a faint group is left out unless it continues a stored one. A run without marks lists those too.",
			ranksOpenToFaintGroups)
	}
}
