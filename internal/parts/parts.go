// Package parts finds the connected parts of a set of vertices, by breadth-first search.
package parts

import "densek/graph"

// Neighbors gives a graph's adjacency lists, wherever they are kept.
type Neighbors func(v int32) []int32

// In returns the lists of g.
func In(g *graph.Graph) Neighbors {
	return func(v int32) []int32 { return g.Neighbors(int(v)) }
}

// Split returns the connected parts of a set, in the order of their first vertices there, and each in the order of
// the search. It costs the set's degrees: scratch has an entry for each vertex of the graph, false before and after.
func Split(neighbors Neighbors, set []int32, scratch []bool) (parts [][]int32) {
	for _, v := range set {
		scratch[v] = true
	}
	for _, root := range set {
		if scratch[root] {
			parts = append(parts, Flood(neighbors, root, scratch, len(set)))
		}
	}
	return parts
}

// Flood returns the vertices within so many steps of root, along paths of open vertices, and closes them.
func Flood(neighbors Neighbors, root int32, open []bool, steps int) []int32 {
	open[root] = false
	reached := []int32{root}
	for from := 0; from < len(reached) && steps > 0; steps-- {
		level := reached[from:]
		from = len(reached)
		for _, v := range level {
			for _, u := range neighbors(v) {
				if open[u] {
					open[u] = false
					reached = append(reached, u)
				}
			}
		}
	}
	return reached
}
