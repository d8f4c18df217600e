package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"densek/internal/fault"
	"densek/internal/words"
)

// chooseWeight sets the weight's column, once the ends are known.
func (l *layout) chooseWeight(data []row) (err error) {
	l.weight = noColumn
	chosen := l.options.Weight
	switch {
	case l.options.NoWeights || l.findWeightProperty(data, chosen):
		return nil
	case chosen != "":
		l.weight, err = l.chosenColumn(fault.Weight, chosen)
		if own := columnTitled(l.edgeTitles(), chosen); l.isAPOC() && own != noColumn {
			l.weight = own
		}
	case len(l.titles) > 0:
		l.weight = l.weightByTitle()
	default:
		l.weight = l.weightByPosition()
	}
	if l.has(l.weight) {
		return errorf("the weight's column also holds an end of the edges; choose another with %s, or pass %s",
			fault.Weight, fault.NoWeights)
	}
	return err
}

// edgeTitles blanks the titles of the nodes' properties, which come first in APOC's export.
func (l *layout) edgeTitles() []string {
	titles := slices.Clone(l.titles)
	if l.isAPOC() {
		clear(titles[:l.source])
	}
	return titles
}

// findWeightProperty looks for the weight inside relationships, paths and NetworkX's attributes, unless a column has it.
func (l *layout) findWeightProperty(data []row, chosen string) bool {
	name := cmp.Or(chosen, "weight")
	if columnTitled(l.titles, name) != noColumn || (chosen == "" && slices.ContainsFunc(l.titles, weightTitle.MatchString)) {
		return false
	}
	pattern := propertyPattern(name)
	for _, column := range slices.Concat(l.columnsOfKind(attributesKind), l.columnsOfKind(relationshipKind), l.columnsOfKind(pathKind)) {
		hasIt := func(r row) bool {
			value := cellAt(r.cells, column)
			if steps := pathSteps(value); len(steps) > 0 {
				value = steps[0].relationship
			}
			return property(pattern, value) != ""
		}
		if slices.ContainsFunc(data, hasIt) {
			l.weight = column
			l.weightProperty = pattern
			return true
		}
	}
	return false
}

// weightByTitle takes a column titled weight. Failing that, it points out the likeliest column of amounts.
func (l *layout) weightByTitle() int {
	if column := slices.IndexFunc(l.edgeTitles(), weightTitle.MatchString); column >= 0 {
		return l.ifItHasNumbers(column)
	}
	if l.headerIsComment && l.couldBeWeight(max(l.source, l.target)+1) {
		return l.weightByPosition()
	}
	amounts := slices.DeleteFunc(l.columnsOfKind(numberKind), func(i int) bool { return l.has(i) || !l.couldBeWeight(i) })
	likeliest := slices.IndexFunc(amounts, func(i int) bool { return amountTitle.MatchString(l.title(i)) })
	if likeliest < 0 {
		likeliest = slices.IndexFunc(amounts, func(i int) bool { return i > min(l.source, l.target) && !l.columns[i].hasNames })
	}
	if likeliest >= 0 {
		column := amounts[likeliest]
		l.note("The column %s is not read as the weight; pass %s to use it.", l.label(column), fault.Weight.With(l.choiceOf(column)))
	}
	return noColumn
}

func (l *layout) couldBeWeight(column int) bool {
	title := l.title(column)
	return l.column(column).kind == numberKind && !idTitle.MatchString(title) && !timeTitle.MatchString(title)
}

// choiceOf writes a column as the value of an option, which a shell takes as it stands.
func (l *layout) choiceOf(column int) string {
	title := l.title(column)
	if title == "" || isNumber(title) || columnTitled(l.titles, title) != column || words.Safe(title) != title {
		return strconv.Itoa(column + 1)
	}
	if strings.ContainsAny(title, "$`!\\\"") {
		return words.ShellQuoted(title)
	}
	return `"` + title + `"`
}

// weightByPosition takes the first column after the ends that is not empty, unless it holds times.
func (l *layout) weightByPosition() int {
	column := max(l.source, l.target) + 1
	for column < len(l.columns) && l.columns[column].kind == emptyKind {
		column++
	}
	switch c := l.column(column); {
	case c.kind == attributesKind:
		l.note("The edges have no attribute named weight; %s chooses another.", fault.Weight)
	case c.kind == emptyKind || l.ifItHasNumbers(column) == noColumn:
	case c.hasTimes && l.format == plainTable && !amountTitle.MatchString(l.title(column)):
		l.note("Column %d looks like times, so it is not read as the weight; pass %s to use it.",
			column+1, fault.Weight.With(strconv.Itoa(column+1)))
	default:
		l.note("Column %d is read as the weight. If it is a time or an id, pass %s.", column+1, fault.NoWeights)
		return column
	}
	return noColumn
}

// ifItHasNumbers returns the column, unless it has values and none is a number.
func (l *layout) ifItHasNumbers(column int) int {
	if c := l.column(column); len(c.filled) > 0 && len(c.numbers) == 0 {
		l.note("Column %d holds no plain numbers, so it is not read as the weight.", column+1)
		return noColumn
	}
	return column
}
