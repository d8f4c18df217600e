package cypher

import "slices"

// Hop is a query that is plainly "MATCH (a)-[r]->(b) WHERE ... RETURN a, r, b", so that in every row a and b are the
// ends of r. The arrow may point either way or neither, a and b need not be returned, and a weight column may be.
type Hop struct {
	// Left, Relationship and Right are the pattern's variables as they were written, quotes included.
	Left, Relationship, Right string
	// Directed is set if no relationship can be in two rows.
	Directed bool
	// Repeatable is set if the same data gives the same rows later: neither chance nor the clock chooses them.
	Repeatable bool
	// ByEndsAlone is set if a row for a relationship implies one, in the same direction, for each other that joins its ends
	// and fits the pattern.
	ByEndsAlone bool
	// Weight is the expression of the weight column, or "".
	Weight string

	match Statement // all before RETURN
}

// rowFilters are the clauses that drop or reorder rows, and neither bind nor hide a variable.
var rowFilters = []string{"WHERE", "FILTER", "ORDER BY", "SKIP", "OFFSET", "LIMIT"}

// SingleHop recognises a [Hop]. queryAggregates says whether the server's plan has an aggregation, and
// weightAlias is the name of the weight column, or "".
func (s Statement) SingleHop(queryAggregates bool, weightAlias string) (Hop, bool) {
	clauses, ok := s.Clauses()
	if !ok || len(clauses) < 2 {
		return Hop{}, false
	}
	first := clauses[0]
	last := clauses[len(clauses)-1]
	if first.Keyword != "MATCH" || last.Keyword != "RETURN" {
		return Hop{}, false
	}
	for _, clause := range clauses[1 : len(clauses)-1] {
		if !slices.Contains(rowFilters, clause.Keyword) {
			return Hop{}, false
		}
	}
	hop, ok := readHopPattern(first.Tokens)
	if !ok {
		return Hop{}, false
	}
	returned := readProjection(last.Tokens)
	if returned.distinct || returned.mayAggregate(queryAggregates) || !hop.readColumns(s.Body, returned, weightAlias) {
		return Hop{}, false
	}
	hop.match = s.withBody(s.Body[:last.Start])
	hop.Repeatable = volatilityOf(hop.match.tokens) == steady
	hop.ByEndsAlone = hop.Repeatable && !hop.choosesAmongParallels()
	return hop, true
}

// choosesAmongParallels reports anything that could tell apart two relationships with the same ends: a second mention
// of the variable, a map of properties, or a limit on the rows.
func (h Hop) choosesAmongParallels() bool {
	variable := Token{Text: h.Relationship}.unquoted()
	mentions := 0
	for _, token := range h.match.tokens {
		if token.Is("{", "LIMIT", "SKIP", "OFFSET") {
			return true
		}
		if token.unquoted() == variable {
			mentions++
		}
	}
	return mentions > 1
}

// Returning is the hop's query with other columns.
func (h Hop) Returning(items string) Statement {
	return h.match.withBody(h.match.Body + "\nRETURN " + items)
}

// readHopPattern reads "(a:Label)-[r:TYPE]->(b:Label)".
func readHopPattern(tokens []Token) (Hop, bool) {
	paths := readPaths(tokens)
	if len(paths) != 1 || paths[0].selective || paths[0].variable.Text != "" || len(paths[0].elements) != 3 {
		return Hop{}, false
	}
	elements := paths[0].elements
	for i, e := range elements {
		if e.variable.Text == "" || e.nested || e.repeats || e.isNode != (i != 1) {
			return Hop{}, false
		}
	}
	relationship := slices.Index(tokens, elements[1].opening)
	pointsLeft := tokenAt(tokens, relationship-2).Is("<")
	pointsRight := tokenAt(tokens, closing(tokens, relationship)+2).Is(">")
	return Hop{
		Left: elements[0].variable.Text, Relationship: elements[1].variable.Text, Right: elements[2].variable.Text,
		Directed: pointsLeft != pointsRight,
	}, true
}

// readColumns reports whether the columns are the relationship and at most its ends and a weight, which it notes.
func (h *Hop) readColumns(body string, returned projection, weightAlias string) bool {
	is := func(it item, variable string) bool { return it.variable() == Token{Text: variable}.unquoted() }
	returnsRelationship := returned.star
	for _, it := range returned.items {
		switch {
		case weightAlias != "" && it.alias.unquoted() == weightAlias:
			h.Weight = textOf(body, it.expression)
		case is(it, h.Relationship):
			returnsRelationship = true
		case !is(it, h.Left) && !is(it, h.Right):
			return false
		}
	}
	return returnsRelationship
}
