package cypher

// UnrestrictedNodes returns the variables of the nodes that a MATCH gives no label anywhere, and reaches by a relationship of
// any type. A node without a variable is "".
func (s Statement) UnrestrictedNodes() (variables []string) {
	clauses, _ := s.Clauses()
	var paths []path
	for _, clause := range clauses {
		if clause.Keyword == "MATCH" || clause.Keyword == "OPTIONAL MATCH" {
			paths = append(paths, readPaths(clause.Tokens)...)
		}
	}
	labelled := map[string]bool{}
	for _, p := range paths {
		for _, e := range p.elements {
			if e.isNamed() && e.variable.Text != "" {
				labelled[e.variable.unquoted()] = true
			}
		}
	}
	for _, p := range paths {
		// A relationship without brackets is no element, so a node can stand next to a node.
		isAnyTypeAt := func(i int) bool {
			return i >= 0 && i < len(p.elements) && (p.elements[i].isNode || !p.elements[i].isNamed())
		}
		for i, e := range p.elements {
			switch {
			case !e.isNode && e.repeats && !e.isNamed():
				variables = append(variables, "")
			case e.isNode && !e.isNamed() && !labelled[e.variable.unquoted()] && (isAnyTypeAt(i-1) || isAnyTypeAt(i+1)):
				variables = append(variables, e.variable.unquoted())
			}
		}
	}
	return variables
}

// isNamed reports a label or a type.
func (e element) isNamed() bool { return tokenAt(e.labels, 0).Is(":", "IS") }
