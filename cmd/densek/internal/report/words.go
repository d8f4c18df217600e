package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

var english = message.NewPrinter(language.English)

// Count writes a whole number with its thousands marked.
func Count(n int) string { return english.Sprint(n) }

// Amount writes a weight with enough digits to tell it from its bound.
func Amount(x float64) string {
	if x >= 1e15 || 0 < x && x < 1e-4 {
		return strconv.FormatFloat(x, 'g', 9, 64)
	}
	whole := len(strconv.FormatFloat(x, 'f', 0, 64))
	return strings.TrimSuffix(strings.TrimRight(english.Sprintf("%.*f", max(2, 9-whole), x), "0"), ".")
}

// Plural writes "1 node" or "2 nodes".
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Percent writes a share with one decimal, and never rounds one that is not nothing to 0.
func Percent(share float64) string {
	if 0 < share && share < 0.0005 {
		return "under 0.1%"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

func moment(t time.Time) string { return t.Local().Format("2006-01-02 15:04") }

func exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func roughly(x float64) string {
	if x < 10 {
		return fmt.Sprintf("%.1f", x)
	}
	return Count(int(math.Round(x)))
}

// Safe spells out the characters with which a user's text could steer a terminal or fake a line.
func Safe(text string) string { return escape(text, "") }

// SafeLines is Safe for text that has lines of its own.
func SafeLines(text string) string { return escape(strings.ReplaceAll(text, "\r\n", "\n"), "\n\t") }

func escape(text, except string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) && !strings.ContainsRune(except, r) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

const maxCaption = 60

// Short is Safe, cut to fit a line.
func Short(text string) string {
	if runes := []rune(Safe(text)); len(runes) > maxCaption {
		return string(runes[:maxCaption-1]) + "…"
	}
	return Safe(text)
}

func writeCSV(w io.Writer, rows [][]string) error {
	var out bytes.Buffer
	writer := csv.NewWriter(&out)
	for _, row := range rows {
		for i, cell := range row {
			// A spreadsheet would run such a cell as a formula.
			if start := strings.TrimLeftFunc(cell, unicode.IsSpace); strings.IndexAny(start, "=+-@＝＋－＠") == 0 || strings.IndexAny(cell, "\t\r") == 0 {
				cell = "'" + cell
			}
			row[i] = SafeLines(cell)
		}
	}
	if err := writer.WriteAll(rows); err != nil {
		return err
	}
	// Excel reads accents properly only after a byte-order mark. Scripts are spared one when there are none.
	if utf8.RuneCount(out.Bytes()) < out.Len() {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	_, err := out.WriteTo(w)
	return err
}
