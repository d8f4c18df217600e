package table

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// kind is what a cell holds, or what most cells of a column hold.
type kind uint8

const (
	emptyKind kind = iota
	wordKind
	numberKind
	dateKind
	nodeKind
	relationshipKind
	pathKind
	listKind
	attributesKind
	kindCount
)

const (
	// minEvidenceRows is the fewest rows in which a pattern means anything.
	minEvidenceRows = 5
	// nearlyAll leaves room for a few stray values, or an index that starts again.
	nearlyAll = 0.8
	// Counts, ratings and ids that start at 1 all have numbers below smallNumber, and so share some by chance. Numbers
	// from longNumber on coincide as seldom as words.
	smallNumber = 10
	longNumber  = 100_000
)

var (
	date = regexp.MustCompile(`^(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d)([T ]\d.*)?$|^\d\d?:\d\d(:\d\d(\.\d+)?)?$`)
	// timeNumber matches a Unix time from 1995 to 2033, down to microseconds, and a day written as 20240131.
	timeNumber = regexp.MustCompile(`^((1\d|[89])\d{8}(\d{3}|\d{6}|\.\d+)?|(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\d{6})?)$`)
	year       = regexp.MustCompile(`^(19\d|20[0-3])\d$`)
)

// isMissingMark is true of the ways in which Neo4j, R, pandas, SQL and spreadsheets write that there is no value.
func isMissingMark(cell string) bool {
	switch cell {
	case "null", "NULL", "NA", "<NA>", "N/A", "#N/A", "NaN", `\N`, "<null>", "nan", "None":
		return true
	}
	return false
}

func kindOf(cell string) kind {
	switch {
	case cell == "" || isMissingMark(cell):
		return emptyKind
	case isNumber(cell):
		return numberKind
	case date.MatchString(cell):
		return dateKind
	}
	return valueKind(cell)
}

// column is the evidence that the sample gives on one column.
type column struct {
	kind    kind
	cells   []string // by row; "" where the value is missing
	filled  []string // the cells that are not
	values  map[string]bool
	numbers []float64

	hasTimes        bool // dates, or numbers that could all be times
	hasFractions    bool
	hasSmallNumbers bool
	hasNames        bool // values that two columns do not share by chance
}

func describeColumn(rows []row, index int) column {
	c := column{values: map[string]bool{}, cells: make([]string, len(rows))}
	var kinds [kindCount]int
	for i, r := range rows {
		cell := cellAt(r.cells, index)
		k := kindOf(cell)
		if k == emptyKind {
			continue
		}
		kinds[k]++
		c.cells[i] = withoutZeroFraction(cell)
		c.filled = append(c.filled, c.cells[i])
		c.values[c.cells[i]] = true
		if n, ok := parseNumber(cell); ok {
			c.numbers = append(c.numbers, n.value)
		}
	}
	if !slices.ContainsFunc(c.filled, isPlainlyList) { // These are names such as [deleted].
		kinds[wordKind] += kinds[listKind]
		kinds[listKind] = 0
	}
	if kinds[pathKind] > 0 { // A node is a path of no length.
		kinds[pathKind] += kinds[nodeKind]
	}
	c.kind = kind(slices.Index(kinds[:], slices.Max(kinds[:])))
	c.hasTimes = c.kind == dateKind
	c.hasNames = c.kind == wordKind
	if c.kind == numberKind {
		c.judgeNumbers()
	}
	return c
}

func (c *column) judgeNumbers() {
	isRound := func(cell string) bool { return strings.HasSuffix(cell, "0000000") }
	areTimes := float64(count(c.filled, timeNumber.MatchString)) >= nearlyAll*float64(len(c.filled))
	c.hasTimes = (areTimes && count(c.filled, isRound) < len(c.filled)) || (len(c.values) >= minEvidenceRows && c.isAll(year))
	c.hasFractions = slices.ContainsFunc(c.filled, func(cell string) bool { return strings.ContainsAny(cell, ".,") })
	c.hasSmallNumbers = slices.Min(c.numbers) < smallNumber
	c.hasNames = slices.Min(c.numbers) >= longNumber && !c.hasFractions
}

func count[T any](items []T, matches func(T) bool) int {
	n := 0
	for _, item := range items {
		if matches(item) {
			n++
		}
	}
	return n
}

// isAll is false of an empty column.
func (c column) isAll(pattern *regexp.Regexp) bool {
	return len(c.filled) > 0 && !slices.ContainsFunc(c.filled, func(cell string) bool { return !pattern.MatchString(cell) })
}

func (c column) neverRepeats() bool { return len(c.values) == len(c.filled) }

// nearlyAlways reports whether nearly all neighbours in a list pass a test.
func nearlyAlways[T any](items []T, follows func(previous, next T) bool) bool {
	steps := 0
	for i := 1; i < len(items); i++ {
		if follows(items[i-1], items[i]) {
			steps++
		}
	}
	return steps > 0 && float64(steps) >= nearlyAll*float64(len(items)-1)
}

func (c column) rises() bool {
	return nearlyAlways(c.filled, func(previous, next string) bool { return CompareNames(previous, next) < 0 })
}

func (c column) hasTimesInOrder() bool {
	return c.hasTimes && len(c.values) > 1 && slices.IsSorted(c.numbers)
}

func (c column) countsRows() bool {
	return nearlyAlways(c.numbers, func(previous, next float64) bool { return next == previous+1 }) && c.numbers[0] <= 1
}

// overlap is the share of two columns' values that are in both.
func overlap(a, b column) float64 {
	shared := 0
	for value := range a.values {
		if b.values[value] {
			shared++
		}
	}
	return float64(shared) / float64(max(len(a.values)+len(b.values)-shared, 1))
}

// sharedNames counts the values of a that are also in b, leaving out the rows in which one only copies the other.
func sharedNames(a, b column) int {
	shared := map[string]bool{}
	for i, cell := range a.cells {
		if b.values[cell] && cell != b.cells[i] {
			shared[cell] = true
		}
	}
	return len(shared)
}

// spanSameRange is for the ids of a large graph, of which a sample shares few.
func spanSameRange(a, b column) bool {
	const tolerance = 0.02 // The extremes of a few hundred draws from one range are this close.
	if a.kind != numberKind || b.kind != numberKind || min(len(a.values), len(b.values)) <= maxRatingValues {
		return false
	}
	least, most := slices.Min(a.numbers), slices.Max(a.numbers)
	return max(math.Abs(slices.Min(b.numbers)-least), math.Abs(slices.Max(b.numbers)-most)) <= tolerance*(most-least)
}

func areCopies(a, b column) bool { return len(a.filled) > 0 && slices.Equal(a.cells, b.cells) }

func isPeriod(start, end column) bool {
	return start.kind == dateKind || (start.hasTimes && end.hasTimes && areOrdered(start, end))
}

// areOrdered is true if no row has a higher value in a than in b, as with the start and the end of a period.
func areOrdered(a, b column) bool {
	for i, cell := range a.cells {
		if b.cells[i] != "" && CompareNames(cell, b.cells[i]) > 0 {
			return false
		}
	}
	return len(a.cells) >= minEvidenceRows
}

// isCaption reports whether a column of words goes one to one with a column of ids that repeat.
func isCaption(words, ids column) bool {
	if words.kind != wordKind || ids.kind != numberKind || ids.neverRepeats() || len(ids.values) < 2 {
		return false
	}
	pairs := map[[2]string]bool{}
	for i, cell := range words.cells {
		pairs[[2]string{cell, ids.cells[i]}] = true
	}
	return len(pairs) == len(ids.values) && len(pairs) == len(words.values)
}
