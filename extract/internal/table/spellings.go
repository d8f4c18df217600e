package table

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"densek/internal/fault"
	"densek/internal/words"
)

// mergeSpellings gives one spelling to names that differ only by a no-break space or, as pandas writes a column with
// a gap, by a final ".0". It points out other names that are nearly the same. It keeps the names sorted.
func (e *Edges) mergeSpellings(sorted []numberedName) []numberedName {
	e.respell(sorted, withPlainSpaces)
	// Beside names such as 2.1, the 2.0 may be a version or a section.
	if !slices.ContainsFunc(sorted, func(n numberedName) bool { return !isWholeNumber(withoutZeroFraction(n.name)) }) {
		e.respell(sorted, withoutZeroFraction)
	}
	e.noteTwins(sorted, looseSpelling, "two nodes")
	return sorted
}

// respell spells all names plainly, if that makes some of them equal.
func (e *Edges) respell(sorted []numberedName, plain func(string) string) {
	if e.noteTwins(sorted, plain, "one node") {
		rename(sorted, plain)
		slices.SortFunc(sorted, compareNumberedNames)
	}
}

func rename(names []numberedName, newName func(string) string) {
	for i := range names {
		names[i].name = newName(names[i].name)
	}
}

// noteTwins says how different names with the same plain spelling are read, and reports whether there are any.
func (e *Edges) noteTwins(sorted []numberedName, plain func(string) string, reading string) bool {
	respelled := map[string]string{} // a name, by its plain spelling
	for _, n := range sorted {
		if spelling := plain(n.name); spelling != n.name {
			respelled[spelling] = n.name
		}
	}
	if len(respelled) == 0 {
		return false
	}
	var first [2]string
	pairs := 0
	for _, n := range sorted {
		if twin, found := respelled[plain(n.name)]; found && twin != n.name {
			if pairs == 0 {
				first = [2]string{twin, n.name}
			}
			pairs++
		}
	}
	if pairs > 0 {
		e.Notes = append(e.Notes, fault.Say("%.40q and %.40q are read as %s; the file has %s like this.",
			first[0], first[1], reading, words.Plural(pairs, "pair")))
	}
	return pairs > 0
}

// looseSpelling ignores letter case, the width of letters, a final period and how a whole number is written.
func looseSpelling(name string) string {
	if len(name) > usualNameBytes {
		return name // Copies of such names could fill the memory.
	}
	if needsDecoding(name) {
		name = width.Fold.String(name)
	}
	name = strings.ToLower(name)
	if strings.Contains(name, "e+") {
		if value, err := strconv.ParseFloat(name, 64); err == nil {
			return strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	return strings.TrimSuffix(withoutZeroFraction(name), ".")
}

var spaceUnifier = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2007", " ")

func withPlainSpaces(name string) string {
	if !needsDecoding(name) {
		return name
	}
	return spaceUnifier.Replace(name)
}

func withoutZeroFraction(name string) string {
	if whole, found := strings.CutSuffix(name, ".0"); found && isWholeNumber(whole) {
		return whole
	}
	return name
}
