package cypher

import (
	"maps"
	"slices"
)

// Kind is what the text of a query shows a column to hold, whatever the data. Any of them can also be null.
type Kind int

// The kinds.
const (
	Unknown       Kind = iota
	Node               // one node
	Nodes              // a list of nodes
	Relationship       // one relationship
	Relationships      // a path, or a list or map with relationships in it
	Value              // neither nodes nor relationships: a number, a text, a list of those
)

// HoldsRelationships reports a kind whose relationships are the edges of a graph.
func (k Kind) HoldsRelationships() bool { return k == Relationship || k == Relationships }

// scope gives variables their kinds.
type scope map[string]Kind

// ColumnKinds returns the kinds of the columns, by name. One that is absent is Unknown.
func (s Statement) ColumnKinds() map[string]Kind {
	clauses, _ := s.Clauses()
	if hasKeyword(clauses, "NEXT") && hasKeyword(clauses, "UNION", "UNION ALL") {
		return nil
	}
	var kinds scope
	for i, branch := range branches(clauses) {
		branchKinds := scope{}
		for _, clause := range branch {
			branchKinds = branchKinds.after(clause)
		}
		if i == 0 {
			kinds = branchKinds
		}
		kinds.unite(branchKinds)
	}
	return kinds
}

// unite gives each column the kind that covers both branches of a UNION.
func (s scope) unite(other scope) {
	for name, kind := range s {
		switch {
		case kind == other[name]:
		case kind.HoldsRelationships() || other[name].HoldsRelationships():
			s[name] = Relationships
		default:
			s[name] = Unknown
		}
	}
}

// after returns the scope that follows a clause. It may change s.
func (s scope) after(clause Clause) scope {
	switch clause.Keyword {
	case "MATCH", "OPTIONAL MATCH":
		for _, p := range readPaths(clause.Tokens) {
			s.declare(p)
		}
	case "UNWIND":
		for _, it := range readProjection(clause.Tokens).items {
			s[it.name()] = itemKind(s.kindOf(it.expression))
		}
	case "WITH", "RETURN":
		p := readProjection(clause.Tokens)
		next := scope{}
		if p.star {
			maps.Copy(next, s)
		}
		for _, it := range p.items {
			next[it.name()] = s.kindOf(it.expression)
		}
		return next
	}
	return s
}

func (s scope) declare(p path) {
	if p.variable.Text != "" {
		s[p.variable.unquoted()] = Relationships
	}
	for _, e := range p.elements {
		kind := Relationship
		switch {
		case e.isNode && e.repeats:
			kind = Nodes
		case e.isNode:
			kind = Node
		case e.repeats:
			kind = Relationships
		}
		s[e.variable.unquoted()] = kind
	}
}

// itemKind is the kind of the items of a list.
func itemKind(list Kind) Kind {
	if list == Nodes {
		return Node
	}
	if list == Relationships || list == Value {
		return list
	}
	return Unknown
}

// valueFunctions never return a node or a relationship, whatever they are given.
var valueFunctions = []string{
	"count", "sum", "avg", "size", "length", "type", "labels", "keys", "id", "elementId", "abs", "round", "log", "sqrt",
	"toFloat", "toInteger", "toString", "toLower", "toUpper", "trim", "date", "datetime", "properties",
}

// kindOf knows the common forms of expression, and calls the rest Unknown.
func (s scope) kindOf(expression []Token) Kind {
	first := tokenAt(expression, 0)
	last := len(expression) - 1
	wholeBracket := func(open int) bool { return closing(expression, open) == last }
	switch {
	case last == 0 && first.isVariable():
		return s[first.unquoted()]
	case first.Is("[", "{") && wholeBracket(0) && s.mentionsRelationship(expression):
		return Relationships
	case first.Is("COLLECT") && tokenAt(expression, 1).Is("{") && wholeBracket(1):
		return s.kindOfCollected(expression[2:last])
	case tokenAt(expression, 1).Is("(") && wholeBracket(1):
		return s.kindOfCall(first, expression[2:last])
	case tokenAt(expression, 1).Is("[") && wholeBracket(1) && s[first.unquoted()] == Nodes:
		if isSlice(expression[2:last]) {
			return Nodes
		}
		return Node
	case s.usesOnlyValues(expression):
		return Value
	}
	return Unknown
}

func (s scope) kindOfCall(function Token, arguments []Token) Kind {
	if tokenAt(arguments, 0).Is("DISTINCT") {
		arguments = arguments[1:]
	}
	switch argument := s.kindOf(arguments); {
	case function.Is("relationships"), function.Is("collect") && argument.HoldsRelationships():
		return Relationships
	case function.Is("nodes"), function.Is("collect") && argument == Node:
		return Nodes
	case function.Is("startNode", "endNode"):
		return Node
	case function.Is(valueFunctions...), function.Is("collect", "min", "max", "coalesce") && s.usesOnlyValues(arguments):
		return Value
	}
	return Unknown
}

// kindOfCollected knows a COLLECT subquery of nodes.
func (s scope) kindOfCollected(subquery []Token) Kind {
	clauses, _ := Statement{tokens: subquery}.Clauses()
	if len(clauses) == 0 || clauses[len(clauses)-1].Keyword != "RETURN" || len(branches(clauses)) > 1 {
		return Unknown
	}
	inner := maps.Clone(s)
	for _, clause := range clauses {
		inner = inner.after(clause)
	}
	if slices.Equal(slices.Collect(maps.Values(inner)), []Kind{Node}) {
		return Nodes
	}
	return Unknown
}

// isSlice reports the ".." of a list's slice, outside any further brackets.
func isSlice(index []Token) bool {
	depth := 0
	for i, token := range index {
		depth += depthChange(token)
		if depth == 0 && token.Is(".") && tokenAt(index, i+1).Is(".") {
			return true
		}
	}
	return false
}

// mentionsRelationship reports a relationship that is a whole item of a list or a map.
func (s scope) mentionsRelationship(expression []Token) bool {
	for i, token := range expression {
		isWholeItem := tokenAt(expression, i-1).Is("[", ",", ":", "|") && tokenAt(expression, i+1).Is("]", ",", "}")
		if isWholeItem && s[token.unquoted()].HoldsRelationships() {
			return true
		}
	}
	return false
}

// usesOnlyValues reports arithmetic on literals, properties of nodes and relationships, and variables that are values.
func (s scope) usesOnlyValues(expression []Token) bool {
	for i, token := range expression {
		if !token.isVariable() || tokenAt(expression, i-1).Is(".") {
			continue
		}
		kind := s[token.unquoted()]
		isProperty := (kind == Node || kind == Relationship) && tokenAt(expression, i+1).Is(".")
		if kind != Value && !isProperty {
			return false
		}
	}
	return len(expression) > 0 && !slices.ContainsFunc(expression, func(t Token) bool { return t.Is("$", "{") })
}
