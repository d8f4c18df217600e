package table

import (
	"strings"
	"unicode"
)

// blanks as a delimiter means any run of spaces and tabs.
const blanks = " "

// split appends a line's cells to `cells`, trimmed and unquoted. It reports a quote left open, since the cell
// then goes on in the next line. encoding/csv cannot split at runs of blanks, nor try one line several ways.
func split(cells []string, text, delimiter string) (_ []string, openQuote bool) {
	for {
		text = skipPadding(text, delimiter)
		if delimiter == blanks {
			trailingComment := len(cells) > 0 && strings.HasPrefix(text, "#") && isPlainComment(text)
			if text == "" || trailingComment {
				return cells, false
			}
		}
		end := 0
		escaped := false
		switch {
		case strings.HasPrefix(text, `"`):
			end, escaped = endOfQuoted(text, delimiter)
			if end < 0 {
				return append(cells, text), true
			}
		case opensValue(text):
			end = endOfValue(text)
			if end == goesOn {
				return append(cells, text), true
			}
		}
		end += nextDelimiter(text[end:], delimiter)
		cell := text[:end]
		if escaped {
			cell = strings.ReplaceAll(cell, `\"`, `""`)
		}
		cells = append(cells, unquote(cell))
		if end == len(text) {
			return cells, false
		}
		text = text[end+len(delimiter):]
	}
}

// splitPlain is a quick split for the usual row, in which no cell is empty, padded, quoted or like a comment.
func splitPlain(cells []string, text, delimiter string) (_ []string, plain bool) {
	if len(delimiter) != 1 {
		return cells, false
	}
	mark, otherMark := delimiter[0], delimiter[0]
	if delimiter == blanks {
		otherMark = '\t'
	}
	for start := 0; start < len(text); {
		end := start
		for end < len(text) && text[end] != mark && text[end] != otherMark {
			end++
		}
		if end == start || !startsName(text[start]) || !isOrdinary(text[end-1]) {
			break
		}
		cells = append(cells, text[start:end])
		if end == len(text) {
			return cells, true
		}
		start = end + 1
	}
	return cells, false
}

func startsName(b byte) bool { return isDigit(b) || ('a' <= b && b <= 'z') || ('A' <= b && b <= 'Z') }

// nextDelimiter returns the length of text if there is none.
func nextDelimiter(text, delimiter string) int {
	at := strings.Index(text, delimiter)
	if at < 0 {
		at = len(text)
	}
	if delimiter == blanks {
		if tab := strings.IndexByte(text[:at], '\t'); tab >= 0 {
			return tab
		}
	}
	return at
}

// skipPadding drops leading spaces, and leading tabs unless they delimit empty cells.
func skipPadding(text, delimiter string) string {
	for text != "" && (text[0] == ' ' || (text[0] == '\t' && delimiter != "\t")) {
		text = text[1:]
	}
	return text
}

// endOfQuoted finds the quote that closes the one at the start of text, or returns -1. cypher-shell and R write a
// quote as \". That reading is taken only if the cell does not end well without it, since a name can end in a backslash.
func endOfQuoted(text, delimiter string) (end int, escaped bool) {
	end = closingQuote(text)
	if endsCell(text, end, delimiter) || !strings.Contains(text, `\"`) {
		return end, false
	}
	if other := closingUnescapedQuote(text); endsCell(text, other, delimiter) {
		return other, true
	}
	return end, false
}

func endsCell(text string, quote int, delimiter string) bool {
	return quote >= 0 && nextDelimiter(text[quote+1:], delimiter) == 0
}

// closingUnescapedQuote is closingQuote for text in which a backslash escapes the next character.
func closingUnescapedQuote(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i
		}
	}
	return -1
}

// closingQuote finds the quote that closes the one at the start of text, or returns -1. A doubled quote closes nothing.
func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if i+1 == len(text) || text[i+1] != '"' {
			return i
		}
		i++
	}
	return -1
}

// unquote removes the space and the quotes around a cell.
func unquote(cell string) string {
	if cell == "" || (isOrdinary(cell[0]) && isOrdinary(cell[len(cell)-1])) {
		return cell
	}
	// Twice, because Neo4j Browser puts quotes of its own around text, inside those of CSV.
	for range 2 {
		cell = trimSpace(cell)
		if len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cell = strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
		}
	}
	return trimSpace(cell)
}

// isOrdinary is a quick test that a byte is neither a quote nor part of a space. Nearly every cell starts and ends
// with such a byte, and needs no slower look.
func isOrdinary(b byte) bool { return '"' < b && b < unicode.MaxASCII }

const (
	zeroWidthSpace = '\u200b'
	byteOrderMark  = '\ufeff'
)

// trimSpace also trims the invisible characters that come along with pasted text.
func trimSpace(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == zeroWidthSpace || r == byteOrderMark })
}

// isPlainComment is true of "# text", "// text", "#-----" and "%", but not of "#tag", which could be a name.
func isPlainComment(text string) bool {
	text = strings.TrimLeft(text, " \t")
	rest, isComment := strings.CutPrefix(text, "//")
	if startsLikeComment(text) {
		rest, isComment = text[1:], true
	}
	return isComment && (rest == "" || strings.IndexByte(" \t#%-=!", rest[0]) >= 0)
}

func startsLikeComment(text string) bool { return text != "" && (text[0] == '#' || text[0] == '%') }

// isEmptyRow is true of a line of nothing but space, quotes and the usual delimiters.
func isEmptyRow(text string) bool {
	return strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|"`, r) }) == ""
}

// trimEmptyCells returns the cells up to the last that is not empty.
func trimEmptyCells(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// cellAt returns "" for a column that the row does not reach.
func cellAt(cells []string, column int) string {
	if 0 <= column && column < len(cells) {
		return cells[column]
	}
	return ""
}
