// Package neobase is the part of package neo that needs no driver, for packages that only write Cypher.
package neobase

import (
	"fmt"
	"strconv"
)

// RecordLabel is the label of the nodes that describe stored results.
const RecordLabel = "DensekResult"

// GroupLabel is the label of the nodes that remember the groups of a tracked result.
const GroupLabel = "DensekGroup"

// NotOwn returns a Cypher condition: the node of this variable is the user's, and not one of densek's own.
func NotOwn(variable string) string {
	return fmt.Sprintf("NOT (%[1]s:%[2]s OR %[1]s:%[3]s)", variable, RecordLabel, GroupLabel)
}

// Text writes a property value or a parameter as a person would: a number never has an exponent.
func Text(value any) string {
	if number, ok := value.(float64); ok {
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	if text, ok := value.(string); ok {
		return text
	}
	return fmt.Sprint(value)
}

// GoldenRatio is the fraction of that number, in Cypher. Its multiples spread evenly over any run of ids, and unlike rand()
// they pick the same nodes each time.
const GoldenRatio = "0.6180339887498949"
