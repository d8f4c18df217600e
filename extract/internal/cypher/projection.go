package cypher

import (
	"slices"
	"strings"
)

// projection is what follows WITH or RETURN.
type projection struct {
	distinct bool
	star     bool // it keeps every variable
	items    []item
}

// item is one "expression AS alias" of a projection.
type item struct {
	expression []Token
	alias      Token // empty without AS
}

func isProjection(clause Clause) bool { return clause.Keyword == "WITH" || clause.Keyword == "RETURN" }

func readProjection(tokens []Token) projection {
	var p projection
	if tokenAt(tokens, 0).Is("DISTINCT") {
		p.distinct = true
		tokens = tokens[1:]
	}
	// ALL is the opposite of DISTINCT, unless it is a variable or the function.
	if next := tokenAt(tokens, 1); tokenAt(tokens, 0).Is("ALL") && next.isVariable() && !next.Is(wordOperators...) {
		tokens = tokens[1:]
	}
	for _, part := range splitAtCommas(tokens) {
		switch last := len(part) - 1; {
		case last == 0 && part[0].Is("*"):
			p.star = true
		case last > 1 && part[last-1].Is("AS"):
			p.items = append(p.items, item{expression: part[:last-1], alias: part[last]})
		case last >= 0:
			p.items = append(p.items, item{expression: part})
		}
	}
	return p
}

// splitAtCommas splits at the commas outside all brackets.
func splitAtCommas(tokens []Token) [][]Token {
	var parts [][]Token
	start, depth := 0, 0
	for i, token := range tokens {
		depth += depthChange(token)
		if depth == 0 && token.Is(",") {
			parts = append(parts, tokens[start:i])
			start = i + 1
		}
	}
	return append(parts, tokens[start:])
}

// closing returns the index of the bracket that closes the one at index open, or the last index if none does.
func closing(tokens []Token, open int) int {
	depth := 0
	for i := open; i < len(tokens); i++ {
		depth += depthChange(tokens[i])
		if depth == 0 {
			return i
		}
	}
	return len(tokens) - 1
}

// variable returns the name of the variable that is the whole expression, or "".
func (it item) variable() string {
	if len(it.expression) != 1 || !it.expression[0].isVariable() {
		return ""
	}
	return it.expression[0].unquoted()
}

// name is what the item is called after its clause, or "" for an expression without an alias.
func (it item) name() string {
	if it.alias.Text != "" {
		return it.alias.unquoted()
	}
	return it.variable()
}

// aggregatingFunctions are Cypher's own, with their aliases from GQL.
var aggregatingFunctions = []string{
	"avg", "collect", "collect_list", "count", "max", "min", "sum",
	"percentileCont", "percentile_cont", "percentileDisc", "percentile_disc", "stDev", "stdev_samp", "stDevP", "stdev_pop",
}

// scalarNamespaces hold Cypher's own functions, none of which aggregates.
var scalarNamespaces = []string{"date", "datetime", "localdatetime", "localtime", "time", "duration", "point", "vector", "coll", "string"}

// mayAggregate reports whether an item calls an aggregating function or, if the caller knows that the query
// aggregates somewhere, a plug-in's function, which could be one.
func (p projection) mayAggregate(queryAggregates bool) bool {
	for _, it := range p.items {
		for i, token := range it.expression {
			if !token.isName() || !tokenAt(it.expression, i+1).Is("(") {
				continue
			}
			aggregates := !tokenAt(it.expression, i-1).Is(".") && (Token{Text: token.unquoted()}).Is(aggregatingFunctions...)
			if aggregates || (queryAggregates && callsPlugIn(it.expression, i)) {
				return true
			}
		}
	}
	return false
}

// Aliased gives every column that is an expression without AS the name that the server would, since a subquery
// cannot return it otherwise.
func (s Statement) Aliased() Statement {
	clauses, _ := s.Clauses()
	body := s.Body
	// Going backwards keeps the earlier offsets true.
	for _, clause := range slices.Backward(clauses) {
		if clause.Keyword != "RETURN" {
			continue
		}
		for _, it := range slices.Backward(readProjection(clause.Tokens).items) {
			if it.name() == "" {
				end := it.expression[len(it.expression)-1].end()
				alias := "`" + strings.ReplaceAll(textOf(s.Body, it.expression), "`", "``") + "`"
				body = body[:end] + " AS " + alias + body[end:]
			}
		}
	}
	return s.withBody(body)
}
