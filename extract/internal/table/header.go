package table

import (
	"regexp"
	"slices"
	"strings"
)

// endNames are the usual names of the two ends' columns, as `plain` gives them.
var endNames = [][2]string{
	{"source", "target"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"source", "destination"},
	{"from", "to"}, {"start", "end"}, {"origin", "destination"}, {"sender", "receiver"}, {"sender", "recipient"},
	{"payer", "payee"}, {"head", "tail"},
}

var (
	notLetters  = regexp.MustCompile(`[^\pL\pN]+`)
	typeSuffix  = regexp.MustCompile(`\b:\w+$|\s*\(.*\)$`)
	nounSuffix  = regexp.MustCompile(`(node|vertex|account|user)?(id|name)?$`)
	weightTitle = regexp.MustCompile(`(?i)^(\w+\.|edge[ _]?)?weights?(:\w+|\s*\(.*\))?$`)
	// titleLike matches titles such as a.name, id(a) and person_2, which could also be the names of nodes.
	titleLike = regexp.MustCompile(`(?i)^(\w+\.\w*(name|id|title|label|email|number)|(element)?id\(\w+\)|` +
		`(node|vertex|id|name|user|person|account|author|member|actor|item|product|customer|company|col|column)[ _]?([012ab]|id|name)?)$`)
)

// plain reduces "FromNodeId", ":START_ID(Person)" and the like to "from" and "start".
func plain(title string) string {
	title = notLetters.ReplaceAllString(strings.ToLower(typeSuffix.ReplaceAllString(title, "")), "")
	return nounSuffix.ReplaceAllString(title, "")
}

// namedEnds finds the two ends' columns by their titles.
func namedEnds(titles []string) (source, target int, found bool) {
	plains := make([]string, min(len(titles), 256))
	for i := range plains {
		plains[i] = plain(titles[i])
	}
	for _, names := range endNames {
		if source, target = slices.Index(plains, names[0]), slices.Index(plains, names[1]); source >= 0 && target >= 0 {
			return source, target, true
		}
	}
	return 0, 0, false
}

// numericColumn reports whether most of a column's cells are numbers.
func numericColumn(rows []row, column int) bool {
	balance := 0
	for _, r := range rows {
		if cell := cellAt(r.cells, column); isNumber(cell) {
			balance++
		} else if cell != "" {
			balance--
		}
	}
	return balance > 0
}

// headsNumbers reports whether a row is all words, above a column of numbers.
func headsNumbers(first row, rest []row) bool {
	if slices.ContainsFunc(first.cells, isNumber) {
		return false
	}
	for column, cell := range first.cells[:min(len(first.cells), 256)] {
		if cell != "" && numericColumn(rest, column) {
			return true
		}
	}
	return false
}

// shareValues reports whether two columns hold some of the same values, as the two ends of edges do.
func shareValues(rows []row, a, b int) bool {
	seen := map[string]bool{}
	for _, r := range rows {
		seen[cellAt(r.cells, a)] = true
	}
	return slices.ContainsFunc(rows, func(r row) bool { return cellAt(r.cells, b) != "" && seen[cellAt(r.cells, b)] })
}

// appearsIn reports whether one of a row's first two cells is a value in the other rows.
func appearsIn(r row, rest []row) bool {
	return slices.ContainsFunc(rest, func(other row) bool {
		return slices.ContainsFunc(other.cells, func(cell string) bool {
			return cell != "" && (cell == cellAt(r.cells, 0) || cell == cellAt(r.cells, 1))
		})
	})
}
