package table

import (
	"regexp"
	"slices"

	"densek/internal/fault"
)

// This file recognises, by the shape of their rows, files that split into cells and yet are no edge lists.

// refuseOtherLists looks at the rows before a header is sought, which would take an odd first row for a preamble.
func refuseOtherLists(rows []row, s *sample, o Options) error {
	if o.choosesBothEnds() {
		return nil
	}
	if isTGF(rows, s.loneHash) {
		return rows[0].errorf("this is a TGF file, which lists its nodes first, not an edge list; keep only the lines below "+
			"the \"#\" on line %d", s.loneHash)
	}
	if _, titled := findTitledRow(rows, o); titled {
		return nil
	}
	const fix = "write one edge a line"
	switch {
	case isWideSIF(rows):
		return rows[0].errorf("this is a SIF file with several targets a line, not an edge list; %s", fix)
	case !isRagged(rows) && !isPaddedAdjacencyList(rows):
	case isMETIS(rows):
		return rows[0].errorf("this is an adjacency list in METIS form, not an edge list; %s", fix)
	case describeColumn(rows, 0).neverRepeats():
		return rows[0].errorf("this is an adjacency list, with a node and all its neighbours on each line, not an edge list; "+
			"%s or, to read only the first two columns, pass %s %s", fix, pair{0, 1}.options(), fault.NoWeights)
	}
	return nil
}

// isTGF is true of ids with labels, then a lone "#", then edges between those ids.
func isTGF(rows []row, loneHash int) bool {
	firstEdge := slices.IndexFunc(rows, func(r row) bool { return r.number > loneHash })
	if firstEdge < 2 {
		return false
	}
	ids := describeColumn(rows[:firstEdge], 0)
	labels := describeColumn(rows[:firstEdge], 1)
	joinsOthers := func(r row) bool { return !ids.values[cellAt(r.cells, 0)] || !ids.values[cellAt(r.cells, 1)] }
	areLabels := overlap(ids, labels) == 0 || areCopies(ids, labels)
	return ids.neverRepeats() && areLabels && !slices.ContainsFunc(rows[firstEdge:], joinsOthers)
}

// minRaggedWidths is more than a weight that only some rows have would give.
const minRaggedWidths = 3

// isRagged is true of rows of many widths. It leaves out those that share no cell with others, such as a preamble.
func isRagged(rows []row) bool {
	start := 0
	for start < min(len(rows), maxPreambleRows) && !isNumber(cellAt(rows[start].cells, 0)) && !recursIn(rows[start], rows[start+1:]) {
		start++
	}
	rowsOfWidth := map[int]int{}
	most := 0
	for _, r := range rows[start:] {
		rowsOfWidth[len(r.cells)]++
		most = max(most, rowsOfWidth[len(r.cells)])
	}
	return len(rowsOfWidth) >= minRaggedWidths && float64(most) <= nearlyAll*float64(len(rows)-start)
}

// isPaddedAdjacencyList is true of ragged rows of names that a spreadsheet has filled up with empty cells.
func isPaddedAdjacencyList(rows []row) bool {
	trimmed := slices.Clone(rows)
	for i := range trimmed {
		trimmed[i].cells = trimEmptyCells(trimmed[i].cells)
	}
	nodes := describeColumn(rows, 0)
	return nodes.kind == wordKind && isRagged(trimmed) && overlap(nodes, describeColumn(rows, 2)) > 0
}

// isMETIS is true if the first row counts the nodes, and there is at most one row of numbers for each.
func isMETIS(rows []row) bool {
	first := describeColumn(rows, 0).numbers
	return len(first) == len(rows) && isSplit(rows[0]) && first[0] >= float64(len(rows)-1)
}

// isWideSIF is true of rows such as "Ada knows Bo Cy": a few types in the second column, and nodes in the fourth.
func isWideSIF(rows []row) bool {
	types := describeColumn(rows, 1)
	if _, even := commonWidth(rows); even == len(rows) || types.kind != wordKind || 2*len(types.values) > len(types.filled) {
		return false
	}
	sources, targets, more := describeColumn(rows, 0), describeColumn(rows, 2), describeColumn(rows, fourthColumn)
	moreAreNodes := overlap(more, sources) > 0 || overlap(more, targets) > 0
	return overlap(types, sources) == 0 && more.kind == sources.kind && moreAreNodes
}

// refuseOtherTables looks at the columns, once the header is known.
func (l *layout) refuseOtherTables(data []row) error {
	if l.format != plainTable || l.options.choosesAnEnd() || hasTitledEnds(l.titles) || len(data) == 0 {
		return nil
	}
	if l.isMatrix(data) {
		return data[0].errorf("this looks like an adjacency matrix or an incidence matrix, not an edge list; write one edge a "+
			"line, or choose the columns with %s and %s%s", fault.Source, fault.Target, l.listColumns())
	}
	if l.isNodeTable() {
		return l.header.errorf("this looks like a node table, with one row for each node, not an edge list; give the file of "+
			"edges or, if two of these columns are the ends, choose them with %s and %s%s", fault.Source, fault.Target, l.listColumns())
	}
	return nil
}

// fourthColumn is the first that an edge list with weights does not fill with numbers.
const fourthColumn = 3

var bit = regexp.MustCompile(`^[01]$`)

// isMatrix is true of numbers, with or without a first column of names, that are a square or all 0 and 1, or whose
// columns are named as their rows are.
func (l *layout) isMatrix(data []row) bool {
	if l.width <= 2 || slices.ContainsFunc(l.columns[1:], func(c column) bool { return c.kind != numberKind && c.kind != emptyKind }) {
		return false
	}
	rowNames := l.columns[0]
	if rowNames.kind == wordKind && rowNames.values[l.title(1)] && rowNames.values[l.title(2)] {
		return true
	}
	if l.column(fourthColumn).kind != numberKind {
		return false
	}
	binary := !slices.ContainsFunc(l.columns[1:], func(c column) bool { return c.kind != emptyKind && !c.isAll(bit) })
	square := len(data) == l.width || len(data) == l.width-1
	isCandidate := (binary && len(data) > 2) || (square && len(data) >= minEvidenceRows)
	return isCandidate && (rowNames.isAll(bit) || !l.hasMatchingTitles())
}

// isNodeTable is true of neo4j-admin's node files, and of a unique id followed by a label, a name or the like.
func (l *layout) isNodeTable() bool {
	describesID := idTitle.MatchString(l.title(0)) && attributeTitle.MatchString(l.title(1)) && l.column(0).neverRepeats()
	return slices.ContainsFunc(l.titles, nodeIDField.MatchString) || (describesID && !l.hasMatchingTitles())
}

// hasMatchingTitles is true if the first possible end has a twin or an opposite.
func (l *layout) hasMatchingTitles() bool {
	candidates, _ := l.possibleEnds()
	return slices.ContainsFunc(pairsOf(candidates), func(p pair) bool { return p.source == candidates[0] && l.haveMatchingTitles(p, candidates) })
}
