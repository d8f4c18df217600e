package extract

import (
	"cmp"
	"fmt"
	"maps"

	"densek/extract/internal/cypher"
	"densek/internal/neo"
)

// A single hop is the commonest query, and the cheapest to send: its variables hold the ends of each relationship,
// which saves the server looking them up.

// singleHop recognises a query whose graph is in its relationships alone, so that no other column need travel.
func (p *pull) singleHop() (cypher.Hop, bool) {
	weightAlias := cmp.Or(p.roles.weight, p.roles.overridden)
	hop, ok := p.statement.SingleHop(p.plan.aggregates, weightAlias)
	hasOtherWeights := weightAlias != "" && hop.Weight == ""
	hasNamedEnds := p.roles.source != ""
	if !ok || hasOtherWeights || hasNamedEnds || p.statement.SwitchesGraph() {
		return cypher.Hop{}, false
	}
	if p.weightProperty != "" {
		hop.Weight = hop.Relationship + "." + p.weightProperty
	}
	return hop, true
}

// hopEncoding sends one column, of relationships.
//
// In a range, anchor is the end whose id is in it. Both ends then fit one number, which halves the work: the other's
// id times maxRangeWidth, plus the anchor's place in the range. The relationships' ids are left for
// [pull.findHopRelationships], if that would find the same. For the whole query, anchor is "".
func (p *pull) hopEncoding(hop cypher.Hop, anchor string) encoding {
	near, far := hop.Left, hop.Right
	if anchor == hop.Right {
		near, far = far, near
	}
	listed := p.hopMultiplicity(hop)
	needsIDs := listed == anyNumberOfTimes || (p.query.keepsRelationships() && (anchor == "" || !hop.Repeatable))

	var lists []string
	send := func(value string) (chunk string) {
		lists = append(lists, collect(value))
		return chunkOf(columnAlias(len(lists) - 1))
	}
	tag := tagRelationships
	var ends [2]string
	if anchor == "" {
		ends[0] = send("id(c0)")
		ends[1] = send("id(c1)")
	} else {
		tag = tagAnchoredHops
		ends[0] = send(fmt.Sprintf("id(c1) * %d + id(c0) - $%s", maxRangeWidth, firstIDParam))
		ends[1] = "$" + firstIDParam
	}
	ids, weights := "[]", "[]"
	if needsIDs {
		ids = send("id(c2)")
	}
	if hop.Weight != "" {
		weights = send(asWeight("c3"))
	}
	chunk := tagged(tag, weights, ends[0], ends[1], ids)

	return encoding{
		statement: hop.Returning(asColumns([]string{near, far, hop.Relationship, cmp.Or(hop.Weight, "null")})),
		items:     "c0, c1, c2, c3",
		slotBytes: len(lists) * valueBytes,
		packing:   lines(limitToRowsAndSlots, collecting(lists), "RETURN slots, "+chunk+" AS c0"),
		streaming: "RETURN " + tagged(tagRelationship, "c3", "id(c0)", "id(c1)", "id(c2)") + " AS c0",
		newCollector: func() *collector {
			q := p.query
			q.Weight = hop.Weight // A weight column travels as a property does.
			c := newCollector(q, []string{"relationship"}, roles{})
			c.keepRelationshipIDs = needsIDs
			c.multiplicity = listed
			return c
		},
	}
}

// hopMultiplicity says how to count a relationship once though it may come twice: if possible without its id.
func (p *pull) hopMultiplicity(hop cypher.Hop) multiplicity {
	switch {
	case hop.Directed:
		return exactlyOnce
	case hop.ByEndsAlone && hop.Weight == "" && !p.query.CountRepeats:
		return oncePerDirection
	}
	return anyNumberOfTimes
}

// relationshipSearch finds the pulled relationships between some nodes again.
type relationshipSearch func(nodeIDs []int64) fragment

// findHopRelationships runs a hop's query again, from the members alone. Only their relationships are ever marked or
// described, so that costs far less than pulling and keeping the id of every one.
func (p *pull) findHopRelationships(hop cypher.Hop, split cypher.Split) relationshipSearch {
	const members = "densek_members"
	once := "WITH c2 AS r"
	if !hop.Directed {
		once = "WITH DISTINCT c2 AS r"
	}
	query := lines(
		p.statement.Options+split.Rows("$"+members, "c0, c1, c2"),
		amongMembers("id(c1)", "$"+members),
		once,
	)
	return func(nodeIDs []int64) fragment {
		params := neo.Params{members: nodeIDs}
		maps.Copy(params, p.query.Params)
		return fragment{cypher: query, params: params}
	}
}

// amongMembers keeps the rows whose key is in a list. The limit keeps the planner from trying every pair of members.
func amongMembers(key, list string) string {
	return fmt.Sprintf("WITH * LIMIT %d WHERE %s IN %s", highestMaxEdges, key, list)
}
