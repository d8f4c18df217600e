package table

import (
	"cmp"
	"slices"
	"strings"
)

// The ends are guessed by three rules:
//
//  1. Titles that plainly name the ends win, unless the contents forbid it.
//  2. Otherwise the pair of columns with the best support wins, if that is enough to pass over each column before it.
//  3. If that pair does not draw on the same names, and the next column could as well be an end, the user must choose.

// support ranks what speaks for two columns as the ends.
type support int

const (
	endAndWeight   support = iota // the second could be the weight of an edge
	notNodes                      // one holds row ids, times or amounts
	unrelated                     // they may be the sides of a two-sided graph
	sameNumbers                   // they share most of their short numbers, or span the same range
	sameNames                     // they share words or long numbers
	matchingTitles                // as node1 and node2, or from_stop and to_stop
)

const (
	// maxCandidates limits the search among pairs of columns, which takes quadratic time.
	maxCandidates = 32
	// strongOverlap is more than a column of ids shares with one of weights by chance.
	strongOverlap = 0.5
	// minShared is more than the placeholders, such as "unknown", that any two columns may have in common.
	minShared = 4
	// minSharedNumbers is a triangle, the smallest graph worth telling from chance.
	minSharedNumbers = 3
	// minEndValues is more than a column of flags or categories tends to have, and maxRatingValues as many as one of ratings.
	minEndValues    = 5
	maxRatingValues = 20
)

// likelyEnds returns the one reading that the evidence favours, or those that are about as likely, the best first.
func (l *layout) likelyEnds() []pair {
	if l.format != plainTable {
		return []pair{l.pair}
	}
	candidates, aside := l.possibleEnds()
	if p, titled := titledEnds(l.titles); titled {
		if candidates = slices.DeleteFunc(candidates, p.has); !l.contentsForbid(p, candidates) {
			return []pair{p}
		}
	}
	if nodes := l.columnsOfKind(nodeKind); len(nodes) > 1 {
		return pairsOf(nodes[:min(len(nodes), 3)])
	}
	if len(candidates) < 2 { // A day can be a node too.
		candidates = slices.Sorted(slices.Values(slices.Concat(candidates, aside)))
	}
	if len(candidates) < 2 {
		return []pair{{0, 1}}
	}
	best, itsSupport := l.bestPair(candidates)
	if itsSupport >= sameNumbers {
		return []pair{best}
	}
	return l.withRivals(best, candidates)
}

// pairsOf starts with the leading two.
func pairsOf(columns []int) (pairs []pair) {
	for i, source := range columns {
		for _, target := range columns[i+1:] {
			pairs = append(pairs, pair{source, target})
		}
	}
	return pairs
}

// possibleEnds lists the columns that could be ends, and those that are set aside unless too few are left.
func (l *layout) possibleEnds() (candidates, aside []int) {
	for i, c := range l.columns {
		title := strings.ToLower(l.title(i))
		isIndex := strings.HasPrefix(title, "unnamed: 0") ||
			(i == 0 && len(l.titles) > 2 && (title == "" || (rowIDTitle.MatchString(title) && c.neverRepeats())))
		isTime := c.kind == dateKind || timeTitle.MatchString(title) || (i == 0 && (title == "t" || title == "step"))
		switch {
		case c.kind == relationshipKind || c.kind == attributesKind:
		case l.width == 2:
			candidates = append(candidates, i)
		case isIndex || c.kind == emptyKind || weightTitle.MatchString(title) || i == l.weight:
		case isTime || l.isCaption(i) || (c.kind == numberKind && amountTitle.MatchString(title)):
			aside = append(aside, i)
		case len(candidates) < maxCandidates:
			candidates = append(candidates, i)
		}
	}
	return candidates, aside
}

// isCaption is true of a column of names beside the ids of the same nodes. Two ends with both take four columns.
func (l *layout) isCaption(i int) bool {
	byContents := l.width > fourthColumn && i <= fourthColumn && isCaption(l.columns[i], l.columns[i^1])
	return byContents || isCaptionOf(l.title(i), l.title(i-1)) || isCaptionOf(l.title(i), l.title(i+1))
}

// contentsForbid is true of columns titled as ends that copy each other or hold a period, if others can be the ends.
func (l *layout) contentsForbid(p pair, others []int) bool {
	if _, declared := declaredEnds(l.titles); declared || len(others) < 2 {
		return false
	}
	start, end := l.columnsOf(p)
	if role, _ := stem(l.title(p.source)); role == "start" && start.kind == numberKind && areOrdered(start, end) {
		if other, itsSupport := l.bestPair(others); other.target < p.source && itsSupport >= sameNumbers {
			return true
		}
	}
	return areCopies(start, end) || isPeriod(start, end)
}

// bestPair takes the leading two if they draw on the same names, or else the pair with the best support.
func (l *layout) bestPair(candidates []int) (best pair, itsSupport support) {
	best = pair{candidates[0], candidates[1]}
	if itsSupport = l.support(best, candidates); itsSupport >= sameNumbers {
		return best, itsSupport
	}
	for _, p := range pairsOf(candidates)[1:] {
		s := l.support(p, candidates)
		// Of two pairs that could each be the ends, the finer wins: accounts beat their banks, but ports not their hosts.
		isFiner := len(l.columns[p.source].values) > len(l.columns[best.source].values) && p.source != best.target
		isBetter := s > itsSupport
		if itsSupport == matchingTitles {
			isBetter = s == matchingTitles && isFiner && nodeNoun.MatchString(l.title(p.source))
		} else if itsSupport >= sameNumbers && s < matchingTitles {
			isBetter = s >= sameNumbers && isFiner
		}
		blocks := func(i int) bool { return i < p.target && i != p.source && !l.passesOver(i, p, s, candidates) }
		if isBetter && !slices.ContainsFunc(candidates, blocks) {
			best, itsSupport = p, s
		}
	}
	return best, itsSupport
}

func (l *layout) support(p pair, candidates []int) support {
	a, b := l.columnsOf(p)
	shared := sharedNames(a, b)
	isEarly := slices.Index(candidates, p.target) <= 2
	between := l.columns[candidates[1]] // as in "7, PAID, 8"
	hasType := isEarly && p.source == candidates[0] && p.target > candidates[1] && between.kind == wordKind &&
		!amountTitle.MatchString(l.title(candidates[1]+1)) && min(len(between.values), maxRatingValues) <= len(b.values)
	sharesNames := a.hasNames && b.hasNames && (isEarly || (shared >= minShared && !isPeriod(a, b)))
	couldBeWeight := b.kind == numberKind && !idTitle.MatchString(l.title(p.target)) && (len(l.titles) == 0 || b.hasSmallNumbers)
	switch {
	case l.haveMatchingTitles(p, candidates) && !areCopies(a, b) && !isPeriod(a, b) && !l.isAmount(p.source):
		return matchingTitles
	case shared > 0 && (sharesNames || (hasType && !l.isNoNode(p.source, candidates))):
		return sameNames
	case l.isNoNode(p.source, candidates) || l.isNoNode(p.target, candidates):
		return notNodes
	case shared >= minSharedNumbers && (overlap(a, b) >= strongOverlap || spanSameRange(a, b)):
		return sameNumbers
	case couldBeWeight && !slices.ContainsFunc(l.columns[p.target:], func(c column) bool { return c.hasFractions }):
		return endAndWeight
	}
	return unrelated
}

// haveMatchingTitles asks more of twins that do not lead, since address1 and address2 name no ends.
func (l *layout) haveMatchingTitles(p pair, candidates []int) bool {
	title := l.title(p.source)
	isTwin := func(i int) bool { return i != p.source && areTwins(title, l.title(i)) }
	areEnds := p.source == candidates[0] || (nodeNoun.MatchString(title) && overlap(l.columnsOf(p)) > 0)
	return (isTwin(p.target) && areEnds && count(candidates, isTwin) == 1) || areOpposites(title, l.title(p.target))
}

// isAmount goes by the contents. Some ids have a point in them.
func (l *layout) isAmount(i int) bool {
	return l.columns[i].hasFractions && !idTitle.MatchString(l.title(i))
}

// isNoNode is true of amounts, of times in order, and of ids that rise from row to row before two other columns.
func (l *layout) isNoNode(i int, candidates []int) bool {
	c, later := l.columns[i], candidates[slices.Index(candidates, i)+1:]
	if l.isAmount(i) || c.hasTimesInOrder() {
		return true
	}
	if !c.neverRepeats() || !c.rises() || len(c.filled) < minEvidenceRows || len(later) < 2 {
		return false
	}
	// In a tree no child repeats either, but the parents are children too.
	next := l.columns[later[0]]
	isTree := sharedNames(next, c) >= max(len(next.values)-1, 1) && !idTitle.MatchString(l.title(i))
	return c.countsRows() || (!isTree && !next.neverRepeats())
}

// passesOver reports whether a pair's support is enough to make it the ends in spite of a column before its target.
func (l *layout) passesOver(i int, p pair, s support, candidates []int) bool {
	c := l.columns[i]
	a, b := l.columnsOf(p)
	isID := func(i int) bool { return idTitle.MatchString(l.title(i)) }
	isBehind := i <= candidates[1] && candidates[1] < p.source
	switch {
	case l.isNoNode(i, candidates):
		return s >= unrelated
	case c.kind == wordKind && c.neverRepeats():
		return s >= sameNumbers
	case isBehind && len(c.values) > max(len(a.values), len(b.values)):
		// Two columns with fewer values may describe the ends before them, as two cities describe a buyer and a shop.
		leadersShare := overlap(l.columns[candidates[0]], l.columns[candidates[1]]) > 0
		return s == matchingTitles && (!leadersShare || nodeNoun.MatchString(l.title(p.source)))
	case i < p.source && len(c.values) < min(minEndValues, len(b.values)) && !c.hasSmallNumbers, // a category
		isID(p.source) && isID(p.target) && !isID(i):
		return s >= sameNumbers
	case isBehind && s == sameNames:
		return overlap(a, b) >= strongOverlap || sharedNames(a, b) > maxRatingValues
	}
	return s >= sameNames
}

// withRivals adds the other readings of a pair and the next candidate, unless that looks like a weight or a category.
func (l *layout) withRivals(p pair, candidates []int) []pair {
	a, b := l.columnsOf(p)
	next := slices.Index(candidates, p.target) + 1
	// In "2024-01-31, Ada, 5", the day may be a node and the number a weight.
	hasDay := l.column(0).kind == dateKind || l.column(1).kind == dateKind
	if len(candidates) == 2 && hasDay && p.target == 2 && l.couldBeWeight(p.target) && overlap(a, b) == 0 {
		return []pair{{0, 1}, p}
	}
	if next == len(candidates) || amountTitle.MatchString(l.title(p.target+1)) || !l.couldBeEndToo(a, b, l.columns[candidates[next]]) {
		return []pair{p}
	}
	readings := pairsOf([]int{p.source, p.target, candidates[next]})
	smallerSide := func(p pair) int {
		return min(len(l.columns[p.source].values), len(l.columns[p.target].values), minEndValues)
	}
	slices.SortStableFunc(readings, func(p, q pair) int {
		return cmp.Or(cmp.Compare(overlap(l.columnsOf(q)), overlap(l.columnsOf(p))), smallerSide(q)-smallerSide(p))
	})
	return readings
}

// couldBeEndToo judges the column c after two others. Without titles, the ends nearly always come first.
func (l *layout) couldBeEndToo(a, b, c column) bool {
	switch {
	case c.kind == numberKind: // They could be a time and two ends, or two ends with a numbered type between them.
		isTime := overlap(a, b) == 0 || (2*overlap(a, b) < overlap(b, c) && len(a.values) > max(len(b.values), maxRatingValues))
		isType := b.hasSmallNumbers && len(c.values) > max(2*len(b.values), maxRatingValues)
		return (isTime && overlap(b, c) >= strongOverlap && len(b.filled) >= minEvidenceRows) || (isType && overlap(a, c) >= strongOverlap) ||
			(a.hasTimesInOrder() && !b.hasTimes && len(c.values) >= min(len(b.values), maxRatingValues))
	case c.kind == listKind || overlap(a, b) > 0:
		return false
	case len(l.titles) > 0 && !l.headerIsComment:
		return len(c.values) > 1 || len(a.values) == 1
	}
	return len(c.values) >= len(b.values) && !b.neverRepeats()
}
