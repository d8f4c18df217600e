package table

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

// FuzzRead checks that any input gives a known error, or else a graph that a final newline does not change
// and, unless it is empty, notes that account for every row that gave no edge.
func FuzzRead(f *testing.F) {
	for _, c := range slices.Concat(goodFiles, neo4jFiles, otherFiles, untidyFiles) {
		f.Add(c.text, uint8(0))
	}
	for i, file := range slices.Concat(badFiles, noEdgeLists) {
		f.Add(file.text, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, choices uint8) {
		o := fuzzedOptions(choices)
		got, notes, err := readText(text, o)
		if err != nil && !errors.Is(err, errContent) && !strings.Contains(err.Error(), "cannot be read to its end") {
			t.Fatal(err)
		}
		// In UTF-16 or gzip, one more byte is not a newline.
		if err != nil || strings.Contains(text, "\x00") || !utf8.ValidString(text) {
			return
		}
		if again, _, err := readText(text+"\n", o); err != nil || again != got {
			t.Fatalf("%q, but with a newline %q, %v", got, again, err)
		}
		file, _ := read(text, o)
		if rows, edges := rowsToAccountFor(text, notes), len(file.Ends); edges > 0 && rows > edges {
			t.Fatalf("%d rows gave %d edges, and the notes are %q", rows, edges, notes)
		}
	})
}

func fuzzedOptions(choices uint8) Options {
	o := Options{TwoSided: choices&1 != 0, NoWeights: choices&2 != 0}
	if choices&4 != 0 {
		o.Header = new(choices&8 != 0)
	}
	if choices&16 != 0 {
		o.Source = "2"
		o.Target = "1"
	}
	if choices&32 != 0 {
		o.Delimiter = ","
	}
	return o
}

var (
	lineEnd = regexp.MustCompile(`\r\n|\r|\n`)
	// The lines that the manual says are no rows: empty ones, plain comments, and Excel's sep=.
	noRow        = regexp.MustCompile(`^\x{feff}*([,;|"\s\v\pZ\x{85}]*|[ \t]*([#%]|//)([ \t#%=!-].*)?|(?i:"?sep=."?))\x1a?$`)
	dimacsRemark = regexp.MustCompile(`^\x{feff}*[ \t]*[cpnv]([ \t].*)?\x1a?$`)

	noteOfLine     = regexp.MustCompile(`(?m)^Line (\d+) is the header|line (\d+) gives its size`)
	noteOfPreamble = regexp.MustCompile(`(?m)^Skipped the text above line (\d+)`)
	noteOfCount    = regexp.MustCompile(`(?m): (\d+), the first on line \d+\.$`)
)

// rowsToAccountFor counts the lines that must each have given an edge, going only by the text and the notes.
func rowsToAccountFor(text, notes string) int {
	firstLine := sumOfMatches(noteOfPreamble, notes)
	header := sumOfMatches(noteOfLine, notes)
	hasPercentRemarks := strings.Contains(notes, "Matrix Market file") || strings.Contains(notes, "KONECT file")
	lines := lineEnd.Split(text, -1)
	rows := 0
	for i, line := range lines {
		switch {
		case i+1 < firstLine || i+1 == header || noRow.MatchString(line):
		case hasPercentRemarks && strings.HasPrefix(strings.TrimLeft(line, "\ufeff"), "%"):
		case strings.Contains(notes, "DIMACS file") && dimacsRemark.MatchString(line):
		case couldContinueQuote(lines, i):
		default:
			rows++
		}
	}
	return rows - sumOfMatches(noteOfCount, notes)
}

// couldContinueQuote is true of a line that has a quote above it, and one in or below it.
func couldContinueQuote(lines []string, i int) bool {
	hasQuote := func(line string) bool { return strings.Contains(line, `"`) }
	return slices.ContainsFunc(lines[:i], hasQuote) && slices.ContainsFunc(lines[i:], hasQuote)
}

func sumOfMatches(pattern *regexp.Regexp, notes string) int {
	sum := 0
	for _, match := range pattern.FindAllStringSubmatch(notes, -1) {
		number, _ := strconv.Atoi(strings.Join(match[1:], "")) // One group has matched, with digits.
		sum += number
	}
	return sum
}
