// Package makeup says what a group of nodes consists of. A node is given as the list of its labels.
package makeup

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"densek/internal/words"
)

// These limit the labels that are named. The nodes of rarer ones are counted as "others".
const (
	InTable    = 3  // fits a column
	InSentence = 10 // fits a line or two
)

// Of counts nodes by label, as in "20 :Account, 2 :Bank".
func Of(nodes [][]string, maxLabels int) string { return countByLabel(nodes, nil, maxLabels) }

// OfBlock counts each side of a two-sided block by label, as in "20 :Account by 12 :Merchant".
func OfBlock(first, second [][]string, maxLabels int) string {
	return countByLabel(first, second, maxLabels) + " by " + countByLabel(second, first, maxLabels)
}

// MainLabels gives each node the commonest of its labels, or "" if it has none. A label that the other side of a block
// has too is used only for a node with no other.
func MainLabels(nodes, otherSide [][]string) []string {
	holders := tally(slices.Concat(nodes...))
	shared := tally(slices.Concat(otherSide...))
	moreTelling := func(a, b string) int {
		return cmp.Or(cmp.Compare(min(shared[a], 1), min(shared[b], 1)), cmp.Compare(holders[b], holders[a]), cmp.Compare(a, b))
	}
	main := make([]string, len(nodes))
	for i, labels := range nodes {
		if len(labels) > 0 {
			main[i] = slices.MinFunc(labels, moreTelling)
		}
	}
	return main
}

// Commonest returns the names that are counted, the most frequent first.
func Commonest(counts map[string]int) []string {
	return slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
}

// countByLabel counts each node once, under its main label.
func countByLabel(nodes, otherSide [][]string, maxLabels int) string {
	counts := tally(MainLabels(nodes, otherSide))
	delete(counts, "")
	commonest := Commonest(counts)
	var parts []string
	rest := len(nodes)
	for _, label := range commonest[:min(len(commonest), maxLabels)] {
		parts = append(parts, words.Count(counts[label])+" :"+label)
		rest -= counts[label]
	}
	switch {
	case len(parts) == 0:
		return words.Plural(rest, "node")
	case rest > 0:
		parts = append(parts, words.Plural(rest, "other"))
	}
	return strings.Join(parts, ", ")
}

func tally(labels []string) map[string]int {
	counts := map[string]int{}
	for _, label := range labels {
		counts[label]++
	}
	return counts
}
