package table

import (
	"strings"
	"unicode"
)

// blanks as a delimiter means any run of spaces and tabs.
const blanks = ' '

// split appends a line's cells to `cells`, trimmed and unquoted. It reports a quote left open, since the cell
// then goes on in the next line. encoding/csv cannot split at runs of blanks, nor try one line several ways.
func split(cells []string, text string, delimiter byte) (_ []string, open bool) {
	isDelimiter := func(b byte) bool { return b == delimiter || delimiter == blanks && b == '\t' }
	for {
		for text != "" && (text[0] == ' ' || text[0] == '\t' && delimiter != '\t') {
			text = text[1:]
		}
		if delimiter == blanks && (text == "" || len(cells) > 0 && text[0] == '#' && isPlainComment(text)) {
			return cells, false
		}
		end := 0
		if text != "" && text[0] == '"' {
			if end = closingQuote(text); end < 0 {
				return append(cells, text), true
			}
		}
		for end < len(text) && !isDelimiter(text[end]) {
			end++
		}
		if cells = append(cells, clean(text[:end])); end == len(text) {
			return cells, false
		}
		text = text[end+1:]
	}
}

func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if i+1 == len(text) || text[i+1] != '"' {
				return i
			}
			i++
		}
	}
	return -1
}

func clean(cell string) string {
	if cell == "" || plainEdge(cell[0]) && plainEdge(cell[len(cell)-1]) {
		return cell
	}
	// Twice, because Neo4j Browser puts quotes of its own around text, inside those of CSV.
	for range 2 {
		if cell = trim(cell); len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cell = strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
		}
	}
	return trim(cell)
}

func plainEdge(b byte) bool { return b > '"' && b < 0x7f }

func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
}

// isPlainComment is true of "# text" and "%", but not of "#tag", which could be a name.
func isPlainComment(text string) bool {
	if text = strings.TrimLeft(text, " \t"); strings.HasPrefix(text, "//") {
		text = "#" + text[2:]
	}
	return startsLikeComment(text) && (len(text) == 1 || strings.IndexByte(" \t#%-=!", text[1]) >= 0)
}

func startsLikeComment(text string) bool { return text != "" && (text[0] == '#' || text[0] == '%') }

func isEmptyRow(text string) bool {
	if text != "" && plainEdge(text[0]) && text[0] != ',' && text[0] != ';' && text[0] != '|' {
		return false
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|"`, r) }) == ""
}

// filled returns the cells up to the last that is not empty.
func filled(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func cellAt(cells []string, i int) string {
	if 0 <= i && i < len(cells) {
		return cells[i]
	}
	return ""
}
