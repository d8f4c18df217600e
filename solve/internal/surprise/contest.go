package surprise

import "math"

// A contest finds each side's vertex that adds most to a set's score or, with the sign -1, least. It takes the score to
// be linear: each link brings its rarity, and the log-odds of the set's density.
type contest struct {
	sign, perLink int64
	leaders       [2]int32
	values        [2]int64
}

func (s *set) newContest(sign int64) contest {
	gaps := s.model.Pairs(s.tally()) - s.edges
	return contest{
		sign:    sign,
		perLink: int64(unitsPerNat * math.Log(float64(s.edges+1)/float64(gaps+1))),
		leaders: [2]int32{none, none},
		values:  [2]int64{math.MinInt64, math.MinInt64},
	}
}

func (c *contest) value(a *attachment) int64 {
	return c.sign * (int64(a.rarity) + c.perLink*int64(a.links))
}

// mayLead spares most vertices any further test.
func (c *contest) mayLead(a *attachment) bool { return c.value(a) >= c.values[a.side] }

// enter takes a vertex that may lead. The lower number wins a tie.
func (c *contest) enter(v int32, a *attachment) {
	if value := c.value(a); value > c.values[a.side] || v < c.leaders[a.side] {
		c.leaders[a.side] = v
		c.values[a.side] = value
	}
}

// winner compares the sides' leaders by the score itself.
func (s *set) winner(c *contest) int32 {
	first, second := c.leaders[0], c.leaders[1]
	if first == none || second != none && s.model.Score(s.tallyAfter(second)) > s.model.Score(s.tallyAfter(first)) {
		return second
	}
	return first
}
