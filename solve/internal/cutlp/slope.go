package cutlp

import (
	"slices"
	"sort"

	"densek/solve/internal/intgraph"
)

// corner is a point of a concave envelope: a set's size and its weight.
type corner struct {
	size     int
	weight   int64
	straight bool // it is known that no corner lies between this one and the next
}

// slope is λ = p/q, with q > 0. Since p is a weight and q a size, the product of one of each cannot overflow.
type slope struct{ p, q int64 }

// chord returns the slope from a corner to a larger one.
func chord(a, b corner) slope {
	return slope{p: b.weight - a.weight, q: int64(b.size - a.size)}
}

func (s slope) below(t slope) bool { return s.p*t.q < t.p*s.q }

func (s slope) inLowestTerms() slope {
	divisor := intgraph.GCD(s.p, s.q)
	return slope{p: s.p / divisor, q: s.q / divisor}
}

func (s slope) roundedUp() int64 { return (s.p + s.q - 1) / s.q }

// concaveEnvelope returns the corners of the least concave function above size -> weights[size], in linear time.
func concaveEnvelope(weights []int64) []corner {
	var corners []corner
	for size, weight := range weights {
		next := corner{size: size, weight: weight}
		// The last corner stays one only if the slope falls there.
		for last := len(corners) - 1; last > 0; last-- {
			if chord(corners[last], next).below(chord(corners[last-1], corners[last])) {
				break
			}
			corners = corners[:last]
		}
		corners = append(corners, next)
	}
	return corners
}

// segment returns the i with corners[i].size < k <= corners[i+1].size.
func segment(corners []corner, k int) int {
	return sort.Search(len(corners), func(i int) bool { return corners[i].size >= k }) - 1
}

// interpolate returns the weight at k on the straight line between two corners, and its whole part. That is taken in
// integers, so that it is exact.
func interpolate(a, b corner, k int) (value float64, whole int64) {
	width := int64(b.size - a.size)
	rise := int64(k-a.size) * (b.weight - a.weight)
	whole = a.weight + rise/width
	return float64(whole) + float64(rise%width)/float64(width), whole
}

// chain is an order of vertices, and the envelope of the weights of its prefixes. The LP's is nowhere below it.
type chain struct {
	order   []int32
	corners []corner
}

// around returns the corners on either side of k.
func (c chain) around(k int) (a, b corner) {
	i := segment(c.corners, k)
	return c.corners[i], c.corners[i+1]
}

func (c chain) valueAt(k int) float64 {
	a, b := c.around(k)
	value, _ := interpolate(a, b, k)
	return value
}

// slopesFrom returns the slopes at k, 2k, 4k and so on, without repeats.
func (c chain) slopesFrom(k int) (slopes []slope) {
	for size := k; size < len(c.order); size *= 2 {
		slopes = append(slopes, chord(c.around(size)))
	}
	return slices.Compact(slopes)
}
