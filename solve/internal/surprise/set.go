package surprise

import (
	"slices"

	"densek/solve/internal/chance"
)

// An attachment is what joins a vertex to a set.
type attachment struct {
	rarity uint32 // of the links together, in units; it would take 65,000 of the rarest to overflow
	links  int32
	side   uint8
	inside bool
	// Whether the set's lists of these names hold the vertex.
	touched, close bool
}

// A set is a group under construction. Adding or dropping a vertex costs its degree.
type set struct {
	*Searcher
	attachments []attachment
	vertices    []int32
	touched     []int32 // the vertices, and all that have had a link to one
	close       []int32 // those with at least closeAt links for their side, and some that had
	closeAt     [2]int32
	sizes       [2]int
	edges       int
	rarity      int64
	work        int // array entries read
}

func (s *set) tally() chance.Tally {
	return chance.Tally{Members: s.sizes, Edges: s.edges, Rarity: float64(s.rarity) / unitsPerNat}
}

// tallyAfter is the tally once v has been added or, if it is inside, dropped.
func (s *set) tallyAfter(v int32) chance.Tally { return s.toggled(s.tally(), v) }

// toggled is exact, since a unit of rarity is a power of two.
func (s *set) toggled(t chance.Tally, v int32) chance.Tally {
	a := &s.attachments[v]
	sign := 1
	if a.inside {
		sign = -1
	}
	t.Members[a.side] += sign
	t.Edges += sign * int(a.links)
	t.Rarity += float64(int64(sign)*int64(a.rarity)) / unitsPerNat
	return t
}

// gain is the change of the objective from adding v or, if it is inside, dropping it.
func (s *set) gain(v int32) float64 {
	return s.heightOf(s.tallyAfter(v)).objective - s.heightOf(s.tally()).objective
}

func (s *set) add(v int32) {
	own := &s.attachments[v]
	if !own.touched {
		own.touched = true
		s.touched = append(s.touched, v)
	}
	own.inside = true
	s.vertices = append(s.vertices, v)
	s.sizes[own.side]++
	s.edges += int(own.links)
	s.rarity += int64(own.rarity)

	neighbors, rarities := s.arcs(v)
	s.work += len(neighbors)
	for i, u := range neighbors {
		a := &s.attachments[u]
		a.links++
		a.rarity += uint32(rarities[i])
		switch {
		case !a.touched:
			a.touched = true
			s.touched = append(s.touched, u)
		case !a.close && a.links >= s.closeAt[a.side&1]:
			a.close = true
			s.close = append(s.close, u)
		}
	}
}

func (s *set) drop(v int32) {
	own := &s.attachments[v]
	own.inside = false
	place := slices.Index(s.vertices, v)
	s.vertices = slices.Delete(s.vertices, place, place+1)
	s.sizes[own.side]--
	s.edges -= int(own.links)
	s.rarity -= int64(own.rarity)

	neighbors, rarities := s.arcs(v)
	s.work += len(neighbors)
	for i, u := range neighbors {
		s.attachments[u].links--
		s.attachments[u].rarity -= uint32(rarities[i])
	}
}

// reset makes the set the given vertices.
func (s *set) reset(vertices []int32) {
	if s.attachments == nil {
		s.attachments = make([]attachment, s.graph.Nodes())
		for v := range s.attachments {
			s.attachments[v].side = uint8(s.model.Side(int32(v)))
		}
	}
	for _, v := range s.touched {
		s.attachments[v] = attachment{side: s.attachments[v].side}
	}
	s.vertices = s.vertices[:0]
	s.touched = s.touched[:0]
	s.close = s.close[:0]
	s.closeAt = [2]int32{leastClose, leastClose}
	s.sizes = [2]int{}
	s.edges = 0
	s.rarity = 0
	for _, v := range vertices {
		s.add(v)
	}
}

// hasRoomFor reports whether the set may grow by v.
func (s *set) hasRoomFor(v int32) bool {
	if s.isThing(v) {
		return s.sizes[1] < maxThings
	}
	return s.memberCount(s.tally()) < s.MaxSize
}

const (
	// leastClose is the fewest links that close a cycle.
	leastClose = 2
	// closeDivisor: an outsider with less than a third of the links that its side's vertices have inside adds nothing.
	closeDivisor = 3
)

// narrowClose asks more of the close vertices as the set grows denser, so that a step need not read all its neighbours.
func (s *set) narrowClose() {
	ends := s.edges
	if !s.model.TwoSided() {
		ends *= 2
	}
	before := s.closeAt
	for side, size := range s.sizes {
		s.closeAt[side] = max(s.closeAt[side], int32(ends/(closeDivisor*max(size, 1))))
	}
	if s.closeAt == before {
		return
	}
	s.close = slices.DeleteFunc(s.close, func(v int32) bool {
		a := &s.attachments[v]
		a.close = a.links >= s.closeAt[a.side]
		return !a.close
	})
}
