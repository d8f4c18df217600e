package neo

import (
	"context"
	"math"
	"strconv"
	"strings"
)

// Condition turns a selector, Label.property=value, property=value or :Label, into a condition on the node n. It
// returns "" for anything else, which is an element id.
func Condition(selector string) (condition string, params Params) {
	if key, value, hasValue := strings.Cut(selector, "="); hasValue {
		// The key is read both as Label.property and as a property, whose own name can have a dot.
		key = strings.TrimSpace(key)
		label, property, _ := strings.Cut(strings.TrimPrefix(key, ":"), ".")
		return "(n[$key] IN $values OR $label IN labels(n) AND n[$property] IN $values)",
			Params{"key": key, "label": label, "property": property, "values": readings(value)}
	}
	if label, isLabel := strings.CutPrefix(selector, ":"); isLabel {
		return "$label IN labels(n)", Params{"label": label}
	}
	return "", nil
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
