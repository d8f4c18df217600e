package table

import (
	"cmp"
	"slices"
	"strings"
)

const (
	noName = -1
	// maxArrayDigits lets the array of numeric names reach 40 MB, or up to twice that while it grows.
	maxArrayDigits = 7
	// A file's names may take usualNameBytes each, and maxExcessNameBytes more in all. So a small packed file of huge
	// names cannot fill the memory.
	usualNameBytes     = 64
	maxExcessNameBytes = 256 << 20
)

// nameNumbering gives each distinct name of a file a number, in the order first seen. Most large files name their
// nodes by small numbers, which it looks up in an array and need not sort.
type nameNumbering struct {
	names       []string // by number
	byValue     []int32  // one more than the number of the name that spells this value, or 0
	byText      nameIndex
	excessBytes int
}

// number returns noName for "".
func (n *nameNumbering) number(name string) (v int32) {
	switch value, isSmall := smallValue(name); {
	case name == "":
		return noName
	case isSmall:
		if value >= len(n.byValue) {
			n.byValue = append(n.byValue, make([]int32, value+1-len(n.byValue))...)
		}
		if n.byValue[value] == 0 {
			n.byValue[value] = int32(len(n.names)) + 1
		}
		v = n.byValue[value] - 1
	default:
		v = n.byText.number(name, n.names)
	}
	if int(v) == len(n.names) {
		n.names = append(n.names, strings.Clone(name))
		n.excessBytes += max(len(name)-usualNameBytes, 0)
	}
	return v
}

func (n *nameNumbering) numberAll(names []string, numbers []int32) {
	n.byText.warm(names)
	for i, name := range names {
		numbers[i] = n.number(name)
	}
}

// smallValue reads a name of a few digits. One with a leading zero is text, since 007 is not 7.
func smallValue(name string) (value int, ok bool) {
	if len(name) > maxArrayDigits || (len(name) > 1 && name[0] == '0') {
		return 0, false
	}
	for i := range len(name) {
		digit := name[i] - '0'
		if digit > 9 {
			return 0, false
		}
		value = 10*value + int(digit)
	}
	return value, true
}

// numberedName is a name with the number that it was first given.
type numberedName struct {
	name   string
	number int32
}

// CompareNames puts shorter names first, so that numbers sort as numbers.
func CompareNames(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b)) }

func compareNumberedNames(a, b numberedName) int { return CompareNames(a.name, b.name) }

// sorted takes linear time if all names are small numbers, since the array has them in order.
func (n *nameNumbering) sorted() []numberedName {
	names := make([]numberedName, 0, len(n.names))
	for _, v := range n.byValue {
		if v > 0 {
			names = append(names, numberedName{n.names[v-1], v - 1})
		}
	}
	for v, name := range n.names {
		if _, isSmall := smallValue(name); !isSmall {
			names = append(names, numberedName{name, int32(v)})
		}
	}
	slices.SortFunc(names, compareNumberedNames)
	return names
}
