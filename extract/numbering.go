package extract

import (
	"slices"

	"densek/extract/internal/table"
)

// none stands where there is no vertex.
const none = -1

// numbering gives each distinct id a number, in the order first seen.
type numbering[ID comparable] struct {
	numbers map[ID]int32
	ids     []ID // by number

	// The last two numbers given. Edges tend to come grouped by one end, so an id is often the one before last.
	last, beforeLast int32
}

func (n *numbering[ID]) number(id ID) int32 {
	v := n.beforeLast
	if len(n.ids) == 0 || n.ids[v] != id {
		v = n.findOrAdd(id)
	}
	n.beforeLast = n.last
	n.last = v
	return v
}

func (n *numbering[ID]) findOrAdd(id ID) int32 {
	if v, known := n.numbers[id]; known {
		return v
	}
	if n.numbers == nil {
		n.numbers = map[ID]int32{}
	}
	v := int32(len(n.ids))
	n.numbers[id] = v
	n.ids = append(n.ids, id)
	return v
}

// sorted returns the ids in order, and for each old number the id's place among them.
func (n *numbering[ID]) sorted(compare func(a, b ID) int) (ids []ID, newNumbers []int32) {
	order := make([]int32, len(n.ids))
	for v := range order {
		order[v] = int32(v)
	}
	slices.SortFunc(order, func(a, b int32) int { return compare(n.ids[a], n.ids[b]) })

	ids = make([]ID, len(order))
	newNumbers = make([]int32, len(order))
	for i, v := range order {
		ids[i] = n.ids[v]
		newNumbers[v] = int32(i)
	}
	return ids, newNumbers
}

// compareNames orders the names of a query as those of a file.
var compareNames = table.CompareNames

// nodeNumbering is a numbering of node ids. It keeps them in an array where they are dense enough, which is much
// faster and smaller than a map.
type nodeNumbering struct {
	ids    []int64 // by number
	dense  []int32 // by id: the number, or none
	sparse map[int64]int32
}

// These limit the array, so that a few nodes with high ids do not make it huge.
const (
	freeArraySlots    = 1 << 20 // 4 MB, whatever the number of nodes
	arraySlotsPerNode = 8       // 32 bytes, about what the map takes for a node
)

// find returns an id's number, or none.
func (n *nodeNumbering) find(id int64) int32 {
	if n.isInArray(id) && n.dense[id] != none {
		return n.dense[id]
	}
	if v, known := n.sparse[id]; known {
		return v
	}
	return none
}

func (n *nodeNumbering) isInArray(id int64) bool { return 0 <= id && id < int64(len(n.dense)) }

func (n *nodeNumbering) number(id int64) int32 {
	if n.isInArray(id) && n.dense[id] != none {
		return n.dense[id]
	}
	v, known := n.sparse[id]
	if !known {
		v = int32(len(n.ids))
		n.ids = append(n.ids, id)
	}
	switch {
	case 0 <= id && id < freeArraySlots+arraySlotsPerNode*int64(len(n.ids)):
		for !n.isInArray(id) {
			n.dense = append(n.dense, none)
		}
		n.dense[id] = v
	case n.sparse == nil:
		n.sparse = map[int64]int32{id: v}
	case !known:
		n.sparse[id] = v
	}
	return v
}

// sorted returns the ids that are kept, in order, and for each old number the id's place among them, or none.
func (n *nodeNumbering) sorted(keep []bool) (ids []int64, newNumbers []int32) {
	kept := 0
	for _, isKept := range keep {
		if isKept {
			kept++
		}
	}
	ids = make([]int64, 0, kept)
	for v, id := range n.ids {
		if keep[v] {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	newNumbers = slices.Repeat([]int32{none}, len(n.ids))
	for i, id := range ids {
		newNumbers[n.find(id)] = int32(i)
	}
	return ids, newNumbers
}
