package table

import (
	"strconv"

	"densek/internal/fault"
)

// tally counts lines of one sort, for a note.
type tally struct{ count, firstLine int }

func (t *tally) add(l line) {
	t.count++
	if t.count == 1 {
		t.firstLine = l.number
	}
}

// note says nothing of no lines.
func (t tally) note(what string) []fault.Sentence {
	if t.count == 0 {
		return nil
	}
	return []fault.Sentence{fault.Say("%s: %d, the first on line %d.", what, t.count, t.firstLine)}
}

// fileChecks gathers what only the whole file can tell, such as whether its first row is an edge.
type fileChecks struct {
	headerKnown bool // the file has a header, or its format or the user said whether it has
	rows        int  // with both ends
	hasLoop     bool

	first       line
	firstEnds   [2]string
	firstWeight string
	firstRecurs [2]bool // whether each of firstEnds is an end of a later row
}

func (c *fileChecks) observe(l line, source, target, weight string) {
	c.rows++
	c.hasLoop = c.hasLoop || source == target
	if c.rows == 1 {
		c.first = l
		c.firstEnds = [2]string{source, target}
		c.firstWeight = weight
		return
	}
	for i := range c.firstEnds {
		if !c.firstRecurs[i] && (c.firstEnds[i] == source || c.firstEnds[i] == target) {
			c.firstRecurs[i] = true
		}
	}
}

// minSizeLineNodes is the fewest for which a first edge seldom equals the numbers of nodes and edges by chance.
const minSizeLineNodes = 3

// refuseSizeLine stops at a first row that counts the rows below it: "nodes edges", or "rows columns entries".
func (c *fileChecks) refuseSizeLine(l *layout) error {
	edges := c.rows - 1
	nodes, _ := strconv.Atoi(c.firstEnds[0]) // 0 for a name
	if c.headerKnown || edges < minEvidenceRows || nodes < minSizeLineNodes {
		return nil
	}
	isGraphSize := c.firstEnds[1] == strconv.Itoa(edges) && !c.firstRecurs[1] && nodes*nodes > edges
	isMatrixSize := l.firstCouldBeSizes && cellAt(l.column(2).cells, 0) == strconv.Itoa(edges)
	if isGraphSize || isMatrixSize {
		return c.first.errorf("%q could be an edge, or the numbers of nodes and edges; pass %s for an edge, or %s to skip it",
			c.first.text, fault.Header.With("no"), fault.Header.With("yes"))
	}
	return nil
}

// firstCouldBeHeader asks for more rows of a file with blanks between its columns, which seldom has a header.
func (c *fileChecks) firstCouldBeHeader(delimiter string) bool {
	if c.headerKnown || c.rows < 2 || (delimiter == blanks && c.rows < minEvidenceRows) {
		return false
	}
	pandasDefault := c.firstEnds == [2]string{"0", "1"}
	return !c.firstRecurs[0] && !c.firstRecurs[1] && (pandasDefault || !isNumber(c.firstEnds[0]))
}
