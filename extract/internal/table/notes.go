package table

import (
	"slices"

	"densek/internal/fault"
	"densek/internal/words"
)

// notes says how the file was read, and accounts for every line that gave no edge and is not empty or a plain comment.
func (e *edgeReader) notes() []fault.Sentence {
	notes := slices.Concat(e.readingNote(), e.layout.notes)
	if number := e.rows.lines.firstNotUTF8; number > 0 {
		notes = append(notes, fault.Say("Line %d is not UTF-8, so the file is read as Windows-1252.", number))
	}
	if declared := e.layout.declaredEdges; declared > 0 && declared != e.checks.rows {
		notes = append(notes, fault.Say("The file declares %s, but lists %s; check that it is complete.",
			words.Plural(declared, "edge"), words.Count(e.checks.rows)))
	}
	if e.missingMarks.count > 0 {
		notes = append(notes, fault.Say("%s, as on line %d, is read as a missing end; if it is a name, put it in quotes.",
			e.firstMissingMark, e.missingMarks.firstLine))
	}
	notes = slices.Concat(notes,
		e.oneEnd.note("Rows with only one end give a node without edges"),
		e.noEnd.note("Rows with neither end are skipped"),
		e.longRows.note("Rows with more columns than the others are read like them"),
		e.loneNodes.note("Rows that describe a node give no edge"),
		e.rows.repeatedHeaders.note("Rows that repeat the header are skipped"),
		e.rows.doubtfulComments.note("Lines that start with # or % are skipped as comments"))
	if e.checks.firstCouldBeHeader(e.layout.delimiter) {
		notes = append(notes, fault.Say("Line %d, %.60q, is read as an edge, though its names occur nowhere else. "+
			"If it is a header, pass %s.", e.checks.first.number, e.checks.first.text, fault.Header.With("yes")))
	}
	return notes
}

// readingNote names the header and the columns, and shows the first edge. Two bare columns need none.
func (e *edgeReader) readingNote() []fault.Sentence {
	l, c := e.layout, &e.checks
	if c.rows == 0 || (l.width == 2 && !l.hasHeader() && len(l.notes) == 0) {
		return nil
	}
	edge := fault.Say("%.60q to %.60q", c.firstEnds[0], c.firstEnds[1])
	if l.weight != noColumn {
		edge = fault.Say("%s with weight %.40s", edge, c.firstWeight)
	}
	switch {
	case l.source == l.target:
		edge = fault.Say("%s, from column %s", edge, l.label(l.source))
	case l.weight != noColumn:
		edge = fault.Say("%s, from columns %s, %s and %s", edge, l.label(l.source), l.label(l.target), l.label(l.weight))
	case l.width > 2:
		edge = fault.Say("%s, from columns %s and %s", edge, l.label(l.source), l.label(l.target))
	}
	note := fault.Say("The first edge is %s.", edge)
	if l.hasHeader() {
		note = fault.Say("Line %d is the header. %s", l.header.number, note)
	}
	if len(l.titles) > len(l.headerCells) && !l.headerIsComment {
		note = fault.Say("%s Column 1 has no title, and is read as an index.", note)
	}
	wereGuessed := !l.options.choosesAnEnd() && !hasTitledEnds(l.titles) && l.column(l.source).kind != nodeKind && l.format == plainTable
	if wereGuessed && l.width > 2 && overlap(l.columnsOf(l.pair)) == 0 {
		note = fault.Say("%s %s and %s choose others.", note, fault.Source, fault.Target)
	}
	return []fault.Sentence{note}
}

// ratingColumns is the width of the usual file of ratings: who, what, how many stars, and when.
const ratingColumns = 4

// overlapNote is for a file in which some ids are in both columns, and could stand for different things.
func (e *edgeReader) overlapNote() []fault.Sentence {
	l := e.layout
	source, target := l.title(l.source), l.title(l.target)
	numbered := l.column(l.source).kind == numberKind && l.column(l.target).kind == numberKind
	areUntitled := source == "" || target == "" || isNumber(source)
	areRatings := numbered && l.source == 0 && l.width > 2 && (e.checks.hasLoop || l.width >= ratingColumns)
	areAlike := hasTitledEnds([]string{source, target}) || areTwins(source, target) || areOpposites(source, target) || len(source+target) == 2
	areTwoKinds := !areAlike && ((numbered && !l.column(l.source).hasNames) || idTitle.MatchString(source) || idTitle.MatchString(target))
	if l.twoSided || l.shape != onePair || l.format != plainTable || (areUntitled && !areRatings) || (!areUntitled && !areTwoKinds) {
		return nil
	}
	return []fault.Sentence{fault.Say("Some ids are in both columns, %s and %s, and each is read as one node. If the columns name "+
		"different things, such as users and films, pass %s.", l.label(l.source), l.label(l.target), fault.TwoSided)}
}
