package neo

import (
	"context"
	"math"
	"strconv"
	"strings"
)

// Condition turns a selector into a condition on the node n. It is Label.property=value, property=value, several of
// those with commas between them, or :Label. It returns "" for anything else, which is an element id.
func Condition(selector string) (condition string, params Params) {
	if strings.Contains(selector, "=") {
		// A value can itself have commas and equals signs, so the whole selector is always one reading.
		const meets = "(n[test.key] IN test.values OR test.label IN labels(n) AND n[test.property] IN test.values)"
		condition = strings.ReplaceAll(meets, "test", "$whole")
		params = Params{"whole": propertyTest(selector)}
		if parts := propertyTests(selector); len(parts) > 1 {
			condition = "(" + condition + " OR all(test IN $parts WHERE " + meets + "))"
			params["parts"] = parts
		}
		return condition, params
	}
	if label, isLabel := strings.CutPrefix(selector, ":"); isLabel {
		return "$label IN labels(n)", Params{"label": label}
	}
	return "", nil
}

// propertyTests cuts a selector at the last comma before each further equals sign.
func propertyTests(selector string) (tests []any) {
	var parts []string
	for piece := range strings.SplitSeq(selector, ",") {
		last := len(parts) - 1
		if last >= 0 && (!strings.Contains(piece, "=") || !strings.Contains(parts[last], "=")) {
			parts[last] += "," + piece
		} else {
			parts = append(parts, piece)
		}
	}
	for _, part := range parts {
		tests = append(tests, propertyTest(part))
	}
	return tests
}

// propertyTest reads the key both as Label.property and as a property, whose own name can have a dot.
func propertyTest(selector string) map[string]any {
	key, value, _ := strings.Cut(selector, "=")
	key = strings.TrimSpace(key)
	label, property, _ := strings.Cut(strings.TrimPrefix(key, ":"), ".")
	return map[string]any{"key": key, "label": label, "property": property, "values": readings(value)}
}

// readings returns the values that a text could stand for.
func readings(text string) []any {
	values := []any{text}
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil {
		return append(values, whole)
	}
	if number, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(number) {
		return append(values, number)
	}
	if text == "true" || text == "false" {
		return append(values, text == "true")
	}
	return values
}

// Matching tells which of the nodes with some element ids a selector matches.
func Matching(ctx context.Context, target Target, ids []string, selector string) (matches map[string]bool, err error) {
	condition, params := Condition(selector)
	if condition == "" {
		condition = "id = $element"
		params = Params{"element": selector}
	}
	params["ids"] = ids
	matches = map[string]bool{}
	err = target.Do(ctx, func(tx *Tx) error {
		rows, err := tx.Rows(ctx, "UNWIND $ids AS id MATCH (n) WHERE elementId(n) = id WITH id, n WHERE "+condition+" RETURN id", params)
		for _, row := range rows {
			matches[As[string](row[0])] = true
		}
		return err
	})
	return matches, err
}
