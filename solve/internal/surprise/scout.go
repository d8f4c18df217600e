package surprise

import (
	"math"
	"slices"
)

// arcsPerNeighbor limits the look around a vertex, so that all looks together cost O(m). It lets a member of a
// ring of any size see a few dozen of its fellows' lists.
const arcsPerNeighbor = 32

// maxArcs shortens the look around a hub, which makes a poor seed.
const maxArcs = 1024

// A scout finds the vertices that close the most surprising triangles and squares with a given one.
type scout struct {
	// support is 0 for a vertex that was not reached, and otherwise 1 more than its support, in units.
	support  []int32
	reached  []int32
	byDegree []int64
}

// survey works out the support of the vertices within two steps of v, and leaves it in c.scout.
//
// The first path from v to w says nothing, since every vertex has neighbours. Each further path v-u-w supports w
// by the rarity of uw, less ln(degree of v) for the choice of u. The quietest neighbours u are read first.
func (c *climber) survey(v int32) {
	s := &c.scout
	if s.support == nil {
		s.support = make([]int32, c.graph.Nodes())
	}
	for _, w := range s.reached {
		s.support[w] = 0
	}
	neighbors := c.graph.Neighbors(int(v))
	s.reached = append(s.reached[:0], neighbors...)
	for _, u := range neighbors {
		s.support[u] = 1
	}
	choice := int32(unitsPerNat * math.Log(float64(max(len(neighbors), 1))))
	allowance := min(arcsPerNeighbor*len(neighbors), maxArcs)
	for _, packed := range c.quietestFirst(neighbors) {
		ends, rarities := c.arcs(int32(packed))
		if len(ends) > allowance {
			break
		}
		allowance -= len(ends)
		c.work += len(ends)
		for i, w := range ends {
			if s.support[w] == 0 {
				s.support[w] = 1
				s.reached = append(s.reached, w)
			} else {
				rarity := int32(rarities[i])
				s.support[w] = min(s.support[w]+max(rarity-choice, rarity/commonPathDiscount), maxSupport)
			}
		}
	}
	s.support[v] = 0
}

// commonPathDiscount leaves some support to a path that is no surprise, as in a dense graph none is.
const commonPathDiscount = 4

// maxSupport guards against overflow.
const maxSupport = 1 << 30

// quietestFirst sorts the free vertices by degree. Each is packed below its degree, because integers sort without
// a call for each comparison.
func (c *climber) quietestFirst(vertices []int32) []int64 {
	packed := c.scout.byDegree[:0]
	for _, u := range vertices {
		if c.free(u) {
			packed = append(packed, int64(len(c.graph.Neighbors(int(u))))<<32|int64(u))
		}
	}
	slices.Sort(packed)
	c.scout.byDegree = packed
	return packed
}

// A seed is the start of a climb: a vertex, and the partner with the most support.
type seed struct {
	vertex, partner int32
	support         int32 // 0 if there is no partner
}

func (c *climber) seedAt(v int32) seed {
	best := seed{vertex: v, partner: none}
	if len(c.graph.Neighbors(int(v))) < 2 {
		return best
	}
	c.survey(v)
	for _, w := range c.scout.reached {
		if support := c.scout.support[w] - 1; support > best.support && c.free(w) {
			best.partner = w
			best.support = support
		}
	}
	return best
}
