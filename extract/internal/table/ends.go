package table

import (
	"fmt"
	"slices"
	"strconv"

	"densek/internal/fault"
)

// pair is two columns that could be the ends.
type pair struct{ source, target int }

func (p pair) has(column int) bool { return column == p.source || column == p.target }

// with replaces the ends that the user chose. The guess supplies the other.
func (p pair) with(chosen pair) pair {
	if p.source == chosen.target || p.target == chosen.source {
		p = pair{p.target, p.source}
	}
	if chosen.source != noColumn {
		p.source = chosen.source
	}
	if chosen.target != noColumn {
		p.target = chosen.target
	}
	return p
}

// options writes the options that choose the two columns.
func (p pair) options() fault.Sentence {
	return fault.Say("%s %s", fault.Source.With(strconv.Itoa(p.source+1)), fault.Target.With(strconv.Itoa(p.target+1)))
}

// chosenColumn finds the column that an option gives by title, or by number from 1. It returns noColumn for "".
func (l *layout) chosenColumn(option fault.Option, choice string) (int, error) {
	if choice == "" {
		return noColumn, nil
	}
	number, err := strconv.Atoi(choice)
	isPlace := err == nil && 1 <= number && number <= l.width
	// Where pandas has titled the columns 0, 1, 2, a number is still a place, as it is in every piece of advice.
	if column := columnTitled(l.titles, choice); column != noColumn && (!isPlace || !slices.Contains(l.titles, "0")) {
		return column, nil
	}
	if isPlace {
		return number - 1, nil
	}
	return noColumn, errorf("%s %q is not a column; give a title or a number from 1 to %d%s", option, choice, l.width, l.listColumns())
}

// chooseEnds sets the source, the target and the shape of the rows.
func (l *layout) chooseEnds(data []row) error {
	if found, err := l.findEdgesInCells(data); found || err != nil {
		return err
	}
	source, err := l.chosenColumn(fault.Source, l.options.Source)
	if err != nil {
		return err
	}
	target, err := l.chosenColumn(fault.Target, l.options.Target)
	if err != nil {
		return err
	}
	var readings []pair
	for _, guess := range l.likelyEnds() {
		if p := guess.with(pair{source, target}); !slices.Contains(readings, p) {
			readings = append(readings, p)
		}
	}
	if len(readings) > 1 && len(data) > 0 {
		return l.ambiguousEndsError(readings, data[0])
	}
	l.pair = readings[0]
	if l.source == l.target {
		return errorf("%s and %s are the same column; let them differ", fault.Source, fault.Target)
	}
	if p, titled := titledEnds(l.titles); titled && p != l.pair && !l.options.choosesAnEnd() {
		l.note("The columns %s and %s hold times or copy each other, so they are not read as the ends; if they are, pass %s.",
			l.label(p.source), l.label(p.target), p.options())
	}
	if l.column(l.source).kind == listKind || l.column(l.target).kind == listKind {
		l.shape = pairWithList
		l.note("A cell such as [a, b] is read as a list, with an edge to each item.")
	}
	return nil
}

// findEdgesInCells looks for one column that holds whole edges.
func (l *layout) findEdgesInCells(data []row) (found bool, err error) {
	if hasTitledEnds(l.titles) || l.options.choosesAnEnd() {
		return false, nil
	}
	if paths := l.columnsOfKind(pathKind); len(paths) > 0 {
		l.shape = pathInCell
		l.pair = pair{paths[0], paths[0]}
		return true, nil
	}
	relationships := l.columnsOfKind(relationshipKind)
	if l.width > 1 && (len(relationships) == 0 || len(slices.Concat(l.possibleEnds())) > 1) {
		return false, nil
	}
	if len(relationships) > 0 {
		if _, ok := relationshipEnds(cellAt(data[0].cells, relationships[0])); ok {
			l.shape = relationInCell
			l.pair = pair{relationships[0], relationships[0]}
			return true, nil
		}
	}
	return false, line{number: max(l.firstDataLine, 1)}.errorf("these rows hold nodes, lists or relationships, but not both ends " +
		"of an edge; export a query that ends as in `RETURN a.name AS source, b.name AS target`")
}

func (l *layout) ambiguousEndsError(readings []pair, first row) error {
	advice := fault.Say("pass")
	for i, p := range readings {
		if i > 0 {
			advice = fault.Say("%s, or", advice)
		}
		advice = fault.Say("%s %s to join %.30q and %.30q", advice, p.options(), cellAt(first.cells, p.source), cellAt(first.cells, p.target))
	}
	return first.errorf("cannot tell which two of the %d columns hold an edge's ends; %s%s", l.width, advice, l.listColumns())
}

const maxSampleValues = 3

// listColumns ends a refusal with each column's number, title and first values, the likeliest ends first.
func (l *layout) listColumns() string {
	var order []int
	for _, p := range l.likelyEnds() {
		order = append(order, p.source, p.target)
	}
	for i := range min(len(l.columns), maxCandidates) {
		order = append(order, i)
	}
	list := ". The columns, best guess first:"
	for place, i := range order {
		if slices.Index(order, i) < place || i >= len(l.columns) {
			continue
		}
		list += fmt.Sprintf("\n%4d", i+1)
		if l.title(i) != "" {
			list += fmt.Sprintf(" %.40q", l.title(i))
		}
		filled := l.columns[i].filled
		list += fmt.Sprintf(" %.30q", filled[:min(len(filled), maxSampleValues)])
	}
	return list
}
