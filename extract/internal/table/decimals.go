package table

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"densek/internal/fault"
)

// weightColumn reads the weights. Whether 1,234 is about one or about a thousand is decided at the end, by what
// the rest of the column shows.
type weightColumn struct {
	values      chunks[float64]
	decimalMark byte              // 0 until it is known
	markLine    int               // the line that showed the mark; 0 if the user gave it
	ambiguous   [2]ambiguousCells // by their mark, as in decimalMarks
}

const decimalMarks = ".,"

// ambiguousCells are cells like 1,234 that have the same mark.
type ambiguousCells struct {
	firstLine line
	firstCell string
	indices   chunks[int32] // into values
}

func (w *weightColumn) add(l line, cell string) error {
	if cell == "" {
		return l.errorf("the weight is missing; fill it in, or pass %s", fault.NoWeights)
	}
	n, ok := parseNumber(cell)
	if !ok || n.value < 0 {
		return l.errorf("the weight %.40q must be a finite number that is not negative; correct it, choose another "+
			"column with %s, or pass %s", cell, fault.Weight, fault.NoWeights)
	}
	if n.ambiguous {
		cells := &w.ambiguous[strings.IndexByte(decimalMarks, n.decimalMark)]
		if cells.firstCell == "" {
			cells.firstLine, cells.firstCell = l, cell
		}
		cells.indices.append(int32(w.values.len()))
	} else if err := w.learnMark(l, cell, n.decimalMark); err != nil {
		return err
	}
	w.values.append(n.value)
	return nil
}

// learnMark takes the first decimal mark that a cell shows, and refuses the other from then on.
func (w *weightColumn) learnMark(l line, cell string, mark byte) error {
	switch {
	case mark == 0 || mark == w.decimalMark:
		return nil
	case w.decimalMark == 0:
		w.decimalMark = mark
		w.markLine = l.number
		return nil
	case w.markLine == 0:
		given := fault.Decimal.With(strconv.Quote(string(w.decimalMark)))
		return l.errorf("the weight %.40q does not fit %s; correct one of them", cell, given)
	default:
		return l.errorf("the weight %.40q has a different decimal mark from line %d; use one throughout", cell, w.markLine)
	}
}

// finish decides the ambiguous cells. If no cell showed the decimal mark, only the one that is usual with the
// delimiter is taken on trust.
func (w *weightColumn) finish(delimiter string) ([]float64, error) {
	values := w.values.take()
	usualMark := byte('.')
	if delimiter == ";" {
		usualMark = ','
	}
	for i, cells := range w.ambiguous {
		mark := decimalMarks[i]
		if cells.firstCell == "" || mark == cmp.Or(w.decimalMark, usualMark) {
			continue
		}
		if w.decimalMark == 0 {
			return nil, cells.firstLine.errorf("in the weight %q, the %q could mark decimals or thousands; say which mark is "+
				"the decimal one with %s or %s", cells.firstCell, string(mark), fault.Decimal.With("."), fault.Decimal.With(","))
		}
		// The mark separated thousands.
		for _, i := range cells.indices.take() {
			values[i] = math.Round(values[i] * 1000)
		}
	}
	return values, nil
}
