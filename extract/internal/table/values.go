package table

import (
	"encoding/json"
	"regexp"
	"strings"
)

// A value is a cell in brackets, as Neo4j's tools write a node, a relationship, a path or a list, and as NetworkX
// writes an edge's attributes. A delimiter inside it ends no cell.

// opensValue is false of a name such as "(none)".
func opensValue(text string) bool {
	if len(text) < 2 {
		return false
	}
	return text[0] == '[' || text[0] == '{' || (text[0] == '(' && (strings.IndexByte(":{)'", text[1]) >= 0 || isDigit(text[1])))
}

var (
	nodeValue         = regexp.MustCompile(`(?s)^\((:.*|\{.*\})?\)$|^\{.*"labels" ?: ?\[.*\}$`)
	relationshipValue = regexp.MustCompile(`(?s)^\[+:[^\]].*\]$|^\[?\{.*"start\w*" ?:.*"end\w*" ?:.*\}\]?$`)
)

// valueKind returns wordKind for a cell that is no value.
func valueKind(cell string) kind {
	switch {
	case !opensValue(cell):
		return wordKind
	case len(pathSteps(cell)) > 0:
		return pathKind
	case relationshipValue.MatchString(cell):
		return relationshipKind
	case nodeValue.MatchString(cell):
		return nodeKind
	case cell == "{}" || strings.HasPrefix(cell, "{'"):
		return attributesKind
	case isList(cell) && !strings.HasPrefix(cell, "[["):
		return listKind
	}
	return wordKind
}

func isList(cell string) bool {
	return strings.HasPrefix(cell, "[") && endOfBrackets(cell) == len(cell)
}

// isPlainlyList is false of a name such as [deleted].
func isPlainlyList(cell string) bool {
	return isList(cell) && (strings.ContainsAny(cell, `,"'(`) || cell == "[]")
}

// listItems takes a cell that is no list as its only item.
func listItems(cell string) []string {
	if !isList(cell) {
		return []string{cell}
	}
	items, _ := split(nil, cell[1:len(cell)-1], ",")
	for i, item := range items {
		if len(item) > 1 && item[0] == '\'' && item[len(item)-1] == '\'' { // as Python writes text
			items[i] = item[1 : len(item)-1]
		}
	}
	return items
}

// itemsInRow is listItems, but decodes a list of text in JSON, which APOC writes inside the quotes of CSV.
func itemsInRow(r *row, cell string) []string {
	var items []string
	if strings.Contains(r.text, `"[""`) && json.Unmarshal([]byte(cell), &items) == nil && len(items) > 0 {
		return items
	}
	return listItems(cell)
}

// step is one relationship of a path.
type step struct{ from, relationship, to string }

// pathSteps reads a path such as (:A)-[:R]->(:B)<-[:R]-(:C), or a list of paths. It returns nil for anything else.
func pathSteps(cell string) []step {
	items := listItems(cell)
	if isJSONPath(items) {
		return stepsOf(items)
	}
	var steps []step
	for _, path := range items {
		parts := pathParts(path)
		if len(parts)%2 == 0 {
			return nil
		}
		steps = append(steps, stepsOf(parts)...)
	}
	return steps
}

// isJSONPath is true of a path as APOC writes it: a list of nodes and relationships, in turn.
func isJSONPath(items []string) bool {
	for i, item := range items {
		if relationshipValue.MatchString(item) != (i%2 == 1) || !strings.HasPrefix(item, "{") {
			return false
		}
	}
	return len(items)%2 == 1
}

func stepsOf(parts []string) (steps []step) {
	for i := 0; i+2 < len(parts); i += 2 {
		steps = append(steps, step{from: parts[i], relationship: parts[i+1], to: parts[i+2]})
	}
	return steps
}

// pathParts returns the nodes and the relationships between them, in turn, or nil.
func pathParts(path string) []string {
	var parts []string
	for path != "" {
		end := endOfBrackets(path)
		if end <= 0 || path[0] != "(["[len(parts)%2] {
			return nil
		}
		parts = append(parts, path[:end])
		path = strings.TrimLeft(path[end:], "<->")
	}
	return parts
}

// relationshipEnds reads the ids of the ends from a relationship in JSON, as APOC and older Browsers write it.
func relationshipEnds(cell string) (ends [2]string, ok bool) {
	var fields struct{ Start, End json.RawMessage }
	if json.Unmarshal([]byte(cell), &fields) != nil || fields.Start == nil || fields.End == nil {
		return ends, false
	}
	for i, end := range []json.RawMessage{fields.Start, fields.End} {
		var node struct{ ID json.RawMessage }
		if json.Unmarshal(end, &node) == nil && node.ID != nil {
			end = node.ID
		}
		ends[i] = unquote(string(end))
	}
	return ends, true
}

// propertyPattern finds a property in a relationship or in attributes. Its group is the property's value.
func propertyPattern(name string) *regexp.Regexp {
	quote := "['\"`]?"
	return regexp.MustCompile(`[{,]\s*` + quote + regexp.QuoteMeta(strings.ToValidUTF8(name, "")) + quote +
		`\s*:\s*(?:np\.\w+\()?['"]?([^,})'"]*)`)
}

// property returns "" if the value lacks it.
func property(pattern *regexp.Regexp, value string) string {
	return strings.TrimSpace(cellAt(pattern.FindStringSubmatch(value), 1))
}
