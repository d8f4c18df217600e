package schema

import (
	"cmp"
	"regexp"
	"slices"
)

// Event says that the nodes of one label each join two others.
type Event struct {
	Label *Label
	// Ends is one label, or two different ones.
	Ends  []*Label
	Types []string
}

// EndNames returns the names of the Ends.
func (e Event) EndNames() (names []string) {
	for _, end := range e.Ends {
		names = append(names, end.Name)
	}
	return names
}

const (
	// maxCrowdedShare is how many events may have more than two ends. Such an event makes a triangle, which a search
	// of the pairs would take for three surprises. A label with more of them is asked about as something shared.
	maxCrowdedShare = 0.05
	// minJoiningShare is how few events may have both ends in one label, as transfers do among all card payments.
	minJoiningShare = 0.02
	// maxRoles keeps the pairs of types that are tried to ten.
	maxRoles = 5
	// minRecordsPerEnd tells purchases, which far outnumber customers and shops, from customers with a shop and an address.
	minRecordsPerEnd = 2
	// minEndNodes tells shops, which can be members, from currencies.
	minEndNodes = 30
)

func (s *Shape) findEvents() {
	for _, label := range s.Labels {
		if label.Name == NoLabel {
			continue // A query could not name these events.
		}
		for _, end := range label.neighbours() {
			s.findEventsBetween(label, end)
		}
		if !label.IsEvent {
			s.findRecords(label)
		}
	}
	s.Events = slices.DeleteFunc(s.Events, func(e Event) bool {
		return slices.ContainsFunc(e.Ends, func(end *Label) bool { return end.IsEvent })
	})
}

// neighbours returns the other labels that a label is linked to.
func (l *Label) neighbours() (others []*Label) {
	for _, h := range l.holdings() {
		if !slices.Contains(others, h.thing) {
			others = append(others, h.thing)
		}
	}
	return others
}

func (l *Label) typesTo(other *Label) (types []string) {
	for _, h := range l.holdings() {
		if h.thing == other {
			types = append(types, h.Type)
		}
	}
	slices.Sort(types)
	return slices.Compact(types)
}

// findEventsBetween tries a label as events between two nodes of another: by all types together or, if that gives
// more ends, as for a buyer, a seller and a broker, by each two types.
func (s *Shape) findEventsBetween(label, end *Label) {
	types := label.typesTo(end)
	eventsPerEnd := countEnds(end, label, types)
	if eventsPerEnd.several() == 0 && end.isWhole() {
		return // No two such edges meet.
	}
	endsPerEvent := countEnds(label, end, types)
	// Accounts that each send one payment and get one look like events between payments. But a ring makes some of them
	// busier, and the payments more numerous.
	if eventsPerEnd.areTwo() && cmp.Or(cmp.Compare(eventsPerEnd.more, endsPerEvent.more),
		cmp.Compare(label.scaled(endsPerEvent.having()), end.scaled(eventsPerEnd.having()))) <= 0 {
		return
	}
	choices := [][]string{types}
	if !endsPerEvent.areTwo() && len(types) <= maxRoles {
		choices = pairsOf(types)
	}
	var covered []string
	inRoles := false
	for _, chosen := range choices {
		if ends := countEnds(label, end, chosen); ends.areTwo() {
			s.Events = append(s.Events, Event{Label: label, Ends: []*Label{end}, Types: chosen})
			covered = append(covered, chosen...)
			inRoles = inRoles || ends.playTwoRoles()
		}
	}
	// People with two phones each have the same shape, so it takes more to rule the nodes out as members.
	slices.Sort(covered)
	endsAreBusy := share(eventsPerEnd.several(), eventsPerEnd.having()) > singleShare
	if slices.Equal(slices.Compact(covered), types) && endsAreBusy && (inRoles || label.isTimed()) && !label.actsByItself(end) {
		label.IsEvent = true
	}
}

// pairsOf lists each two different items.
func pairsOf[T any](items []T) (pairs [][]T) {
	for i, second := range items {
		for _, first := range items[:i] {
			pairs = append(pairs, []T{first, second})
		}
	}
	return pairs
}

// actsByItself reports whether a label has peers or identifiers, beside its links to one other.
func (l *Label) actsByItself(beside *Label) bool {
	return l.hasPeers() || slices.ContainsFunc(l.holdings(), func(h holding) bool {
		return h.thing != beside && h.mine.isCommon() && h.isIdentifier()
	})
}

func (l *Label) isTimed() bool {
	return slices.ContainsFunc(l.Properties, func(p Property) bool {
		return share(p.Times, len(l.Nodes)) >= nearlyAll && !birthday.MatchString(p.Name)
	})
}

// birthday matches the name of a date that people have, and events do not.
var birthday = regexp.MustCompile(`(?i)birth|^(born|dob)`)

// time returns the first property that dates nearly all of a label's nodes, or "".
func (l *Label) time() string {
	for _, property := range l.Properties {
		if share(property.Dates, len(l.Nodes)) >= nearlyAll {
			return property.Name
		}
	}
	return ""
}

// findRecords tries a label as events between nodes of different labels, such as a customer and a shop.
func (s *Shape) findRecords(label *Label) {
	common := slices.DeleteFunc(label.holdings(), func(h holding) bool { return !h.mine.isCommon() })
	isNoEnd := func(h holding) bool { return !h.mine.isSingle() || h.theirs.isMostlySingle() }
	if len(common) < 2 || slices.ContainsFunc(common, isNoEnd) || label.hasPeers() {
		return
	}
	isAsMany := func(h holding) bool { return label.Count < minRecordsPerEnd*h.thing.Count }
	label.IsEvent = label.isTimed() && !slices.ContainsFunc(common, isAsMany)
	// A node with two links and no more, such as an answer by a user to a question, is worth asking about all the same.
	if !label.IsEvent && len(label.links) > 2 {
		return
	}
	ends := slices.DeleteFunc(common, func(h holding) bool { return h.thing.Count < minEndNodes || h.thing.Name == NoLabel })
	for _, pair := range pairsOf(ends) {
		a, b := pair[0], pair[1]
		if a.thing != b.thing && !a.thing.belongsTo(b.thing) && !b.thing.belongsTo(a.thing) {
			s.Events = append(s.Events, Event{Label: label, Ends: []*Label{a.thing, b.thing}, Types: typesOf(pair)})
		}
	}
}

// EventsWith returns the labels of the nodes that have a property, and stand between two others by the given types.
// No types stand for all.
func (s *Shape) EventsWith(property string, types []string) (labels []string) {
	isGiven := func(name string) bool { return len(types) == 0 || slices.Contains(types, name) }
	for _, label := range s.Labels {
		ends := slices.DeleteFunc(label.holdings(), func(h holding) bool { return !isGiven(h.Type) || !h.mine.isSingle() })
		joins := len(ends) > 1 || slices.ContainsFunc(s.Events, func(e Event) bool {
			return e.Label == label && len(e.Types) == 1 && isGiven(e.Types[0])
		})
		if joins && !label.hasPeers() && slices.ContainsFunc(label.Properties, func(p Property) bool { return p.Name == property }) {
			labels = append(labels, label.Name)
		}
	}
	return labels
}

// endCounts counts the sampled nodes of a label by their neighbours in another.
type endCounts struct {
	one, two, more int
	// inRoles are those with two that have them by different types or directions.
	inRoles int
	// mixed are those with one that have a node of another label in the same role.
	mixed int
}

func countEnds(label, end *Label, types []string) (counts endCounts) {
	for _, node := range label.Nodes {
		ends := map[int64]bool{}
		roles := map[role]bool{}
		var otherRoles []role
		for _, tie := range node.Ties {
			switch {
			case !slices.Contains(types, tie.Type) || hasLabel(tie.Labels, label.Name):
			case hasLabel(tie.Labels, end.Name):
				roles[role{tie.Type, tie.Outgoing}] = true
				for _, id := range tie.Ends {
					ends[id] = true
				}
			default:
				otherRoles = append(otherRoles, role{tie.Type, tie.Outgoing})
			}
		}
		counts.add(len(ends), len(roles), len(otherRoles) == 1 && roles[otherRoles[0]])
	}
	return counts
}

func (c *endCounts) add(ends, roles int, hasOtherEnd bool) {
	switch {
	case ends == 1:
		c.one++
		if hasOtherEnd {
			c.mixed++
		}
	case ends == 2:
		c.two++
		if roles > 1 {
			c.inRoles++
		}
	case ends > 2:
		c.more++
	}
}

func (c endCounts) several() int { return c.two + c.more }
func (c endCounts) having() int  { return c.one + c.several() }

func (c endCounts) playTwoRoles() bool { return share(c.inRoles, c.two) >= nearlyAll }

// areTwo reports whether the nodes can stand for edges. Without a sender and a receiver nearly all must have two
// ends, or they are more like phones, of which some have a second holder.
func (c endCounts) areTwo() bool {
	haveTwoEnds := c.playTwoRoles() || share(c.two+c.mixed, c.having()) >= nearlyAll
	return haveTwoEnds && share(c.two, c.having()) >= minJoiningShare && share(c.more, c.several()) <= maxCrowdedShare
}
