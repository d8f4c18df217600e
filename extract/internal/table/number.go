package table

import (
	"regexp"
	"strconv"
	"strings"
)

// number is a cell read as a number.
type number struct {
	value float64
	// decimalMark is the one that the cell shows its file to use, or 0.
	decimalMark byte
	// ambiguous is set for a cell like 1,234. The value takes its mark as decimal, but it could separate thousands.
	ambiguous bool
}

// The ways to separate thousands.
var (
	groupedBySpaces = regexp.MustCompile(`^[+-]?\d{1,3}([ \x{a0}\x{202f}'’]\d{3})+([.,]\d+)?$`) // 1 234,5 and 1'234.5
	groupedByCommas = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d+)?$`)        // 1,234.5 and 12,34,567
	groupedByPoints = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)                // 1.234,5

	spaceRemover = strings.NewReplacer(" ", "", "\u00a0", "", "\u202f", "", "'", "", "’", "")
)

// parseNumber reads a finite number, with either decimal mark and with or without thousands separators.
func parseNumber(cell string) (number, bool) {
	if n, ok := parseShortDecimal(cell); ok {
		return n, true
	}
	// This also keeps out words that ParseFloat would take, such as NaN and Inf.
	if strings.Trim(cell, "0123456789+-eE.,") != "" {
		if !groupedBySpaces.MatchString(cell) {
			return number{}, false
		}
		cell = spaceRemover.Replace(cell)
	}
	var n number
	switch marks := strings.Count(cell, ".") + strings.Count(cell, ","); {
	case marks == 1:
		at := strings.IndexAny(cell, ".,")
		n.decimalMark = cell[at]
		n.ambiguous = couldBeThousands(cell[:at], cell[at+1:])
	case marks > 1 && groupedByCommas.MatchString(cell):
		n.decimalMark = '.'
		cell = strings.ReplaceAll(cell, ",", "")
	case marks > 1 && groupedByPoints.MatchString(cell):
		n.decimalMark = ','
		cell = strings.ReplaceAll(cell, ".", "")
	}
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	if err != nil {
		return number{}, false
	}
	n.value = value
	return n, true
}

// couldBeThousands judges the text before and after a number's only mark.
func couldBeThousands(before, after string) bool {
	const groupDigits = 3
	if len(after) != groupDigits || strings.ContainsAny(after, "eE") {
		return false
	}
	before = strings.TrimLeft(before, "+-")
	return before != "" && len(before) <= groupDigits && before[0] != '0'
}

func isNumber(cell string) bool {
	_, ok := parseNumber(cell)
	return ok
}

// maxExactDigits is how many digits a float holds exactly, so that one division rounds as ParseFloat would.
const maxExactDigits = 15

// parseShortDecimal is a quick way to read the usual weight: a few digits, with at most one mark.
func parseShortDecimal(cell string) (number, bool) {
	if cell == "" || len(cell) > maxExactDigits || !isDigit(cell[0]) {
		return number{}, false
	}
	var n number
	digits := 0
	scale := 1
	for i := range len(cell) {
		switch b := cell[i]; {
		case isDigit(b):
			digits = 10*digits + int(b-'0')
			if n.decimalMark != 0 {
				scale *= 10
			}
		case (b == '.' || b == ',') && n.decimalMark == 0:
			n.decimalMark = b
			n.ambiguous = couldBeThousands(cell[:i], cell[i+1:])
		default:
			return number{}, false
		}
	}
	n.value = float64(digits) / float64(scale)
	return n, true
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// isWholeNumber allows a minus sign in front.
func isWholeNumber(text string) bool {
	text = strings.TrimPrefix(text, "-")
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}
