package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// format is a kind of edge list that declares its own layout.
type format uint8

const (
	plainTable format = iota
	matrixMarket
	dimacs
	konect
)

var (
	matrixMarketBanner = regexp.MustCompile(`(?i)^\s*%+\s*MatrixMarket`)
	matrixSize         = regexp.MustCompile(`^[%\s]*(\d+)\s+(\d+)\s+(\d+)\s*$`) // rows, columns and entries
	konectBanner       = regexp.MustCompile(`^%\s*(bip|sym|asym)(\s+\w+)?\s*$`)
	dimacsProblem      = regexp.MustCompile(`^\s*p\s+[a-z]{2,}\s+\d+\s+(\d+)\s*$`)
	dimacsEdge         = regexp.MustCompile(`^\s*e\s+\d+\s+\d+`)
)

// findFormat returns the rows of data of a file in one of the formats.
func (l *layout) findFormat(s *sample) (data []row, found bool) {
	banner := s.lines[0].text
	if len(s.comments) > 0 {
		banner = s.comments[0].text
	}
	switch {
	case matrixMarketBanner.MatchString(banner):
		l.format = matrixMarket
	case l.options.Header != nil && *l.options.Header:
		return nil, false
	case konectBanner.MatchString(banner):
		l.format = konect
		l.note("This is a KONECT file.")
		l.twoSided = l.twoSided || konectBanner.FindStringSubmatch(banner)[1] == "bip"
	case l.isDIMACS(s.lines):
		l.format = dimacs
		l.pair = pair{1, 2}
		l.note("This is a DIMACS file, so the lines that start with c, p, n or v are not edges.")
	default:
		return nil, false
	}
	l.delimiter = cmp.Or(l.delimiter, chooseDelimiter(slices.DeleteFunc(slices.Clone(s.lines), l.isRemark), l.options))
	data = slices.DeleteFunc(splitAll(s.lines, l.delimiter), func(r row) bool { return l.isRemark(r.line) })
	if l.format == matrixMarket && len(data) > 0 {
		data = l.readMatrixSize(s, data)
	}
	l.width, _ = commonWidth(data)
	l.width = max(l.width, l.target+1)
	return data, true
}

// isRemark is true of a line that the format defines, and that is no edge.
func (l *layout) isRemark(at line) bool {
	switch l.format {
	case plainTable:
		return false
	case dimacs:
		return isDIMACSRemark(at.text)
	default:
		return strings.HasPrefix(at.text, "%")
	}
}

// isDIMACSRemark is true of a comment, the problem line, and a line on a node.
func isDIMACSRemark(text string) bool {
	text = strings.TrimLeft(text, " \t")
	return text != "" && strings.IndexByte("cpnv", text[0]) >= 0 && (len(text) == 1 || text[1] == ' ' || text[1] == '\t')
}

// isDIMACS is true if the first line that is no comment states the problem or, failing that, all the others are edges.
// It takes the number of edges from the problem.
func (l *layout) isDIMACS(lines []line) bool {
	edges := 0
	for _, at := range lines {
		switch problem := dimacsProblem.FindStringSubmatch(at.text); {
		case problem != nil:
			l.declaredEdges, _ = strconv.Atoi(problem[1]) // 0 if it is absurd
			return true
		case dimacsEdge.MatchString(at.text):
			edges++
		case edges > 0 || (at.text != "c" && !strings.HasPrefix(at.text, "c ")):
			return false
		}
	}
	return edges > 0
}

// readMatrixSize returns the rows below the line with the matrix's size. Some collections make that line a comment.
func (l *layout) readMatrixSize(s *sample, data []row) []row {
	var size []string
	for _, at := range slices.Concat(s.comments, s.lines) {
		if at.number < data[0].number && matrixSize.MatchString(at.text) {
			size = matrixSize.FindStringSubmatch(at.text)
		}
	}
	first := matrixSize.FindStringSubmatch(data[0].text)
	firstIsSize := first != nil && (size == nil || (couldBeSizes(data[0], data[1:]) && CompareNames(first[3], strconv.Itoa(len(data)-1)) >= 0))
	if l.options.Header != nil {
		firstIsSize = *l.options.Header
	}
	if firstIsSize {
		l.note("This is a Matrix Market file, and line %d gives its size.", data[0].number)
		l.firstDataLine = data[0].number + 1
		size = first
		data = data[1:]
	} else {
		l.note("This is a Matrix Market file whose entries start on line %d.", data[0].number)
	}
	if size != nil {
		l.twoSided = l.twoSided || size[1] != size[2]
		l.declaredEdges, _ = strconv.Atoi(size[3]) // 0 if it is absurd
	}
	return data
}
