package writeback

import (
	"maps"
	"slices"
	"time"

	"densek/internal/neo"
)

// properties are those of a record. They cannot nest, so each field of the communities is a list by rank, and each
// field of the members is one list that holds one rank after another.
type properties map[string]any

// add appends to a list.
func (p properties) add(key string, value any) { p[key] = append(neo.As[[]any](p[key]), value) }

// offsetZero is UTC as the driver sends an offset, and not the name of a zone.
var offsetZero = time.FixedZone("Offset", 0)

// encode returns a record's properties. An optional one is absent from a record that does not need it, and an older
// version passes it over.
func encode(r Result, relationships int, run string) map[string]any {
	props := properties{
		"name":          r.Marks.Name(),
		"version":       r.format(),
		"run":           run,
		"time":          r.Time.In(offsetZero),
		"label":         r.Marks.Label,
		"nodeProperty":  r.Marks.NodeProperty,
		"relProperty":   r.Marks.RelProperty,
		"labels":        []any{},
		"top":           max(r.Marks.Top, 1),
		"relationships": relationships,
		"query":         r.Query,
		"view":          r.View,
		"caption":       r.Caption,
		"graphNodes":    r.GraphNodes,
		"graphEdges":    r.GraphEdges,
		"weighted":      r.Weighted,
	}
	for _, m := range r.marks() {
		if m.kind == label {
			props.add("labels", m.name)
		}
	}
	for _, c := range r.Communities {
		props.add("edges", c.Edges)
		props.add("weights", c.Weight)
		props.add("components", c.Components)
		for _, member := range c.Members {
			props.add("members", member.ID)
			props.add("degrees", member.Degree)
		}
	}
	if r.LeftOut != "" {
		props["leftOut"] = r.LeftOut
	}
	for _, aspect := range slices.Sorted(maps.Keys(r.Definition)) {
		props.add("aspects", aspect)
		props.add("digests", r.Definition[aspect])
	}
	if r.Search == nil {
		props.addSized(r)
	} else {
		props.addSearch(r)
	}
	if r.Tracking != nil {
		props.addTracking(r)
	}
	return props
}

// format is the oldest that can hold the result.
func (r Result) format() int {
	byRank := membersByRank(r.Communities)
	switch {
	case r.Search == nil:
		return sizedFormat
	case r.Tracking != nil, len(distinct(byRank)) < len(slices.Concat(byRank...)):
		return extendedFormat
	}
	return searchFormat
}

func (p properties) addSized(r Result) {
	p["k"] = r.K
	if r.Constraints != "" {
		p["constraints"] = r.Constraints
	}
	if r.Discounted {
		p["discounted"] = true
	}
	twoSided := slices.ContainsFunc(r.Communities, func(c Community) bool {
		return c.Group.Makeup != "" && c.Group.Pairs < r.K*(r.K-1)/2
	})
	someInexact := slices.ContainsFunc(r.Communities, func(c Community) bool { return c.LPInexact })
	for _, c := range r.Communities {
		p.add("upperBounds", c.UpperBound)
		p.add("bounds", c.Bound)
		p.add("optimal", c.Optimal)
		p.add("lpValues", c.LPValue)
		if someInexact {
			p.add("lpExact", !c.LPInexact)
		}
		if twoSided {
			p.add("pairs", c.Group.Pairs)
			p.add("makeups", c.Group.Makeup)
		}
	}
}

func (p properties) addSearch(r Result) {
	p["rankLabels"] = r.Marks.RankLabels
	p["groupsFound"] = r.Search.GroupsFound
	p["around"] = append([]string{}, r.Search.Around...)
	if r.Search.OnShared {
		p["onShared"] = true
	}
	hasListings := slices.ContainsFunc(r.Communities, func(c Community) bool { return c.Group.ListedAs != "" })
	for _, c := range r.Communities {
		p.add("sizes", len(c.Members))
		p.add("pairs", c.Group.Pairs)
		p.add("expectedEdges", c.Group.ExpectedEdges)
		p.add("scores", c.Group.Score)
		p.add("makeups", c.Group.Makeup)
		p.add("views", c.Group.View)
		if hasListings {
			p.add("listedAs", c.Group.ListedAs)
		}
	}
}
