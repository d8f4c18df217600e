package table

import (
	"regexp"
	"slices"
	"strings"
)

// delimiters are tried in this order: the earlier ones are less likely to be part of a name or a number.
var delimiters = []string{"\t", ";", ",", "|", "::"}

// noBreakSpace stands between the columns of text that was copied from a web page.
const noBreakSpace = "\u00a0"

// clearLead is how many more rows a later delimiter must split evenly to displace an earlier one. A smaller lead
// can come from a preamble and a header alone.
const clearLead = 3

// chooseDelimiter takes the first delimiter that reveals a header, or else the one that splits the most rows to one
// width. It must split at least half of the lines; if none does, the columns are between blanks.
func chooseDelimiter(sample []line, o Options) string {
	if len(sample) == 0 || attributesAfterBlank.MatchString(sample[len(sample)-1].text) {
		return blanks
	}
	best := blanks
	bestEvenRows := 0
	hasBlankInEnds := func(r row) bool { return strings.ContainsAny(cellAt(r.cells, 0)+cellAt(r.cells, 1), " \t") }
	for _, delimiter := range delimiters {
		rows := splitAll(sample, delimiter)
		if _, found := findTitledRow(rows, o); found || isNodeFileHeader(rows[0]) {
			return delimiter
		}
		if delimiter == "::" && count(rows, hasBlankInEnds) > 0 {
			continue // The colons are inside names, such as IPv6 addresses.
		}
		onlyEndsLines := !slices.ContainsFunc(rows, func(r row) bool { return len(trimEmptyCells(r.cells)) > 1 })
		if 2*count(rows, isSplit) < len(rows) || onlyEndsLines {
			continue
		}
		_, evenRows := commonWidth(rows)
		if best == blanks || evenRows >= bestEvenRows+clearLead {
			best = delimiter
			bestEvenRows = evenRows
		}
	}
	switch best {
	case blanks:
		if count(splitAll(sample, blanks), isSplit) == 0 && count(splitAll(sample, noBreakSpace), isSplit) > 0 {
			return noBreakSpace
		}
	case "\t": // Tabs can mix with spaces.
		if count(splitAll(sample, blanks), isNumericEdgeWithoutTab) > 0 {
			return blanks
		}
	case ",": // The commas can all be inside weights, as in "Ada Bo 1,5". One line may be a header.
		if count(splitAll(sample, blanks), isWeightedEdge) >= max(bestEvenRows, len(sample)-1) {
			return blanks
		}
	}
	return best
}

func isSplit(r row) bool { return len(r.cells) > 1 }

func isNumericEdgeWithoutTab(r row) bool {
	return isSplit(r) && !strings.Contains(r.text, "\t") && isNumber(r.cells[0]) && isNumber(r.cells[1])
}

// isWeightedEdge is true of two names that hold no delimiter, and a number.
func isWeightedEdge(r row) bool {
	return len(r.cells) == 3 && !strings.ContainsAny(r.cells[0]+r.cells[1], ",;|") && isNumber(r.cells[2])
}

// attributesAfterBlank matches the end of a line of NetworkX's default edge list.
var attributesAfterBlank = regexp.MustCompile(`[^,;|\s] \{('.*)?\}$`)

// isNodeFileHeader recognises neo4j-admin's node files, whose labels have a delimiter of their own.
func isNodeFileHeader(r row) bool {
	return isSplit(r) && slices.ContainsFunc(r.cells, nodeIDField.MatchString)
}
