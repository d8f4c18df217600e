package cypher

import (
	"slices"
	"strings"
)

// Split is a way to run a query piece by piece. Each of its rows comes from one node, the anchor, and depends on
// no other match. So the rows for all anchors together are exactly the rows of the query.
type Split struct {
	// Anchor is the node's variable, as it was written.
	Anchor string
	// Label is one that every anchor has, as it was written, or "".
	Label string

	// preamble is any WITH before the first MATCH. The rest ends in a WITH, where the query had its RETURN.
	preamble, rest string
	// holdsRows is set if the rest aggregates or sorts, which takes memory in proportion to its rows.
	holdsRows bool
}

// The names that a split adds to a query.
const (
	anchorID        = "densek_id"
	anonymousAnchor = "densek_anchor"
	planningBarrier = "densek_barrier"
)

// Splits returns, for each branch of a UNION ALL or for the one branch of any other query, the ways to split it.
// It returns nil if a branch has none. queryAggregates says whether the server's plan has an aggregation.
func (s Statement) Splits(queryAggregates bool) [][]Split {
	clauses, ok := s.Clauses()
	if !ok || hasKeyword(clauses, "UNION") {
		return nil
	}
	if queryAggregates && !s.explainsAggregation(clauses) {
		return nil
	}
	var all [][]Split
	for _, branch := range branches(clauses) {
		splits := s.splitBranch(branch, queryAggregates)
		if len(splits) == 0 {
			return nil
		}
		all = append(all, splits)
	}
	return all
}

// explainsAggregation guards against an aggregating function that this package has not heard of. A procedure, a
// subquery or a pattern in an expression is planned with aggregations of its own.
func (s Statement) explainsAggregation(clauses []Clause) bool {
	for i, token := range s.tokens {
		startsPattern := token.Is(")") && tokenAt(s.tokens, i+1).Is("-", "<") && !s.isInMatch(clauses, token)
		if token.Is("{", "CALL") || startsPattern {
			return true
		}
	}
	return slices.ContainsFunc(clauses, func(c Clause) bool { return isProjection(c) && readProjection(c.Tokens).mayAggregate(true) })
}

func (s Statement) isInMatch(clauses []Clause, token Token) bool {
	return slices.ContainsFunc(clauses, func(c Clause) bool {
		return strings.HasSuffix(c.Keyword, "MATCH") && slices.Contains(c.Tokens, token)
	})
}

func (s Statement) splitBranch(clauses []Clause, queryAggregates bool) []Split {
	if len(clauses) > 0 && clauses[len(clauses)-1].Keyword == "ORDER BY" {
		clauses = clauses[:len(clauses)-1] // The order of the rows does not change the graph.
	}
	match := slices.IndexFunc(clauses, func(c Clause) bool { return !isConstant(c) })
	if match < 0 || clauses[match].Keyword != "MATCH" {
		return nil
	}
	final := clauses[len(clauses)-1]
	if final.Keyword != "RETURN" || len(final.Tokens) == 0 {
		return nil
	}
	var splits []Split
	for _, node := range anchorCandidates(clauses[match]) {
		holdsRows, ok := staysWithAnchor(node.variable.unquoted(), clauses[match+1:], queryAggregates)
		if !ok {
			continue
		}
		split := Split{
			Anchor: node.variable.Text, Label: node.requiredLabel(), holdsRows: holdsRows,
			preamble: s.Body[clauses[0].Start:clauses[match].Start],
		}
		afterBracket := s.Body[node.opening.end():final.Start]
		if split.Anchor == "" {
			split.Anchor = anonymousAnchor
			afterBracket = anonymousAnchor + " " + afterBracket
		}
		split.rest = s.Body[clauses[match].Start:node.opening.end()] + afterBracket + "WITH " + textOf(s.Body, final.Tokens)
		splits = append(splits, split)
	}
	return splits
}

// isConstant reports a WITH that is cheap to repeat for every piece, and gives the same each time but for the clock.
func isConstant(clause Clause) bool {
	return clause.Keyword == "WITH" && !readsGraph(clause.Tokens) && volatilityOf(clause.Tokens) < readsChance
}

// readsGraph reports a subquery, or a pattern in an expression.
func readsGraph(tokens []Token) bool {
	for i, token := range tokens {
		startsPattern := token.Is(")") && tokenAt(tokens, i+1).Is("-", "<") && tokenAt(tokens, i+2).Is("-", "[")
		if startsPattern || token.Is("MATCH", "COUNT", "COLLECT", "EXISTS") {
			return true
		}
	}
	return false
}

// anchorCandidates returns the nodes of a MATCH that can be bound beforehand without changing what it finds.
func anchorCandidates(match Clause) []element {
	var nodes []element
	for _, p := range readPaths(match.Tokens) {
		for i, e := range p.elements {
			// A selector chooses among the paths between two ends, so binding a node between them would change its choice.
			isEnd := i == 0 || i == len(p.elements)-1
			if e.isNode && !e.repeats && (isEnd || !p.selective) && (!e.nested || p.selective) {
				nodes = append(nodes, e)
			}
		}
	}
	return nodes
}

// rowByRow are the clauses that treat each row by itself.
var rowByRow = []string{"MATCH", "OPTIONAL MATCH", "WHERE", "FILTER", "UNWIND", "FOR", "LET", "CALL", "OPTIONAL CALL", "YIELD"}

// staysWithAnchor reports whether no clause lets the rows of different anchors affect each other: whatever
// aggregates or drops repeats must be grouped by the anchor, under any name that it has been given.
func staysWithAnchor(anchor string, clauses []Clause, queryAggregates bool) (holdsRows, ok bool) {
	var names []string
	if anchor != "" {
		names = []string{anchor}
	}
	for _, clause := range clauses {
		switch {
		case slices.Contains(rowByRow, clause.Keyword):
		case clause.Keyword == "ORDER BY":
			holdsRows = true
		case isProjection(clause):
			p := readProjection(clause.Tokens)
			names = p.namesFor(names)
			groups := p.distinct || p.mayAggregate(queryAggregates)
			if groups && len(names) == 0 {
				return false, false
			}
			holdsRows = holdsRows || groups
		default:
			return false, false
		}
	}
	return holdsRows, true
}

// namesFor returns what a value with the given names is called after the projection.
func (p projection) namesFor(names []string) []string {
	var kept []string
	if p.star {
		kept = slices.Clone(names)
	}
	for _, it := range p.items {
		kept = slices.DeleteFunc(kept, func(name string) bool { return name == it.name() })
		if slices.Contains(names, it.variable()) {
			kept = append(kept, it.name())
		}
	}
	return kept
}

// Rows returns Cypher that gives the rows for the anchors whose ids are in a list. It ends with the variables that
// items, as in "a AS x, r AS y", make of the query's columns.
func (s Split) Rows(ids, items string) string {
	each := s.preamble + "UNWIND " + ids + " AS " + anchorID + "\n"
	rows := "MATCH (" + s.Anchor + ") WHERE id(" + s.Anchor + ") = " + anchorID + "\n" +
		// The new variable keeps the planner from merging the two MATCHes, and searching an index for every id.
		"WITH *, 0 AS " + planningBarrier + "\n" + s.rest + "\n"
	if s.holdsRows {
		// In a subquery of its own, only one anchor's rows are in memory at a time.
		return each + "CALL {\nWITH *\n" + rows + "RETURN " + items + "\n}"
	}
	return each + rows + "WITH " + items
}
