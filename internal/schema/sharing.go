package schema

import (
	"slices"
)

// holding is a link between two labels, read as members that hold things. Each such link can be read in two ways.
type holding struct {
	*Link
	member, thing *Label
	// mine counts a member's things, and theirs a thing's holders.
	mine, theirs side
}

func (l *Label) holdings() (holdings []holding) {
	for _, link := range l.links {
		switch link.From {
		case link.To:
		case l:
			holdings = append(holdings, holding{Link: link, member: l, thing: link.To, mine: link.out, theirs: link.in})
		default:
			holdings = append(holdings, holding{Link: link, member: l, thing: link.From, mine: link.in, theirs: link.out})
		}
	}
	return holdings
}

const (
	// maxIdentifiers tells a person's phones from a person's posts.
	maxIdentifiers = 5
	// maxHousehold tells an address, which says something about those who share it, from a town.
	maxHousehold = 10
	// minChildren tells a place with its incidents from a person with a passport.
	minChildren = 1.5
)

// isIdentifier reports things that should have one holder.
func (h holding) isIdentifier() bool {
	return h.theirs.isMostlySingle() && h.perNode(h.mine) <= maxIdentifiers
}

// isCategory reports things of which a member has one, in common with a crowd.
func (h holding) isCategory() bool { return h.mine.isSingle() && h.perNode(h.theirs) > maxHousehold }

// isCatalogue is isCategory as the categories see it.
func (h holding) isCatalogue() bool { return h.theirs.isSingle() && h.perNode(h.mine) > maxHousehold }

// isTree reports a link in which no two members can share two things.
func (h holding) isTree() bool { return h.isSurelySingle(h.mine) || h.isSurelySingle(h.theirs) }

// belongsTo reports whether each node of a label lies in one of a smaller label, as a postcode does in an area.
func (l *Label) belongsTo(parent *Label) bool {
	return slices.ContainsFunc(l.holdings(), func(h holding) bool { return h.thing == parent && h.leadsUp() })
}

func (h holding) leadsUp() bool {
	return h.mine.isSingle() && h.mine.isCommon() && h.thing.Count < h.member.Count
}

// isLevel reports a link in the middle of a hierarchy, as from a place to its postcode: others lie in the members, the
// things lie in yet others, and the members deal with nobody.
func (h holding) isLevel() bool {
	hasChildren := slices.ContainsFunc(h.member.holdings(), holding.hasChildren)
	deals := h.member.hasPeers() || slices.ContainsFunc(h.member.holdings(), func(other holding) bool {
		return other.mine.several > 0 && other.theirs.several > 0
	})
	return h.leadsUp() && hasChildren && !deals && slices.ContainsFunc(h.thing.holdings(), holding.leadsUp)
}

// A label's standing tells who acts from what is merely held, where the arrows do not. Each link counts, but for those
// to categories, and dealings within the label count twice.
const (
	standingOfDealings = 2
	// An actor has dealings and one link, or three links.
	standingOfActor = 3
)

func (s *Shape) rankLabels() {
	for _, label := range s.Labels {
		for _, h := range label.holdings() {
			if !h.isCategory() && !h.isCatalogue() && !h.thing.IsEvent {
				label.standing++
			}
		}
		if label.hasPeers() || slices.ContainsFunc(s.Events, func(e Event) bool { return e.Label.IsEvent && e.joins(label) }) {
			label.standing += standingOfDealings
		}
	}
}

func (e Event) joins(label *Label) bool { return len(e.Ends) == 1 && e.Ends[0] == label }

func (l *Label) isAppendageOf(other *Label) bool {
	return l.standing <= 1 && other.standing >= standingOfActor
}

// isLikelyReading reports whether an analyst would take the members for the members: the arrows leave them, unless
// one label is a mere appendage of the other.
func (h holding) isLikelyReading() bool {
	if h.From == h.member {
		return !h.member.isAppendageOf(h.thing)
	}
	return h.thing.isAppendageOf(h.member)
}

// sharing returns the questions about what the nodes of one label share.
func (s *Shape) sharing(member *Label) (questions []Question) {
	var identifiers, ordinary []holding
	for _, h := range s.sharable(member) {
		switch {
		case h.isIdentifier():
			if h.isLikelyReading() || member.standing >= h.thing.standing {
				identifiers = append(identifiers, h)
			}
		case !h.isTree():
			question := sharedQuestion([]holding{h})
			question.Secondary = !h.isLikelyReading() || s.mayBeEvents(member, h.thing)
			question.weigh(sharedWeight, h.mine.several > 0 && h.theirs.several > 0)
			questions = append(questions, question)
			if !question.Secondary {
				ordinary = append(ordinary, h)
			}
		case h.mine.isSingle() && member.standing > h.thing.standing:
			// One address each makes no group, but one address and one device can.
			ordinary = append(ordinary, h)
		}
	}
	if slices.ContainsFunc(identifiers, holding.mayBeShared) {
		questions = append(questions, identifierQuestion(identifiers))
	}
	if all := withoutParents(slices.Concat(ordinary, identifiers)); len(ordinary) > 0 && len(all) > 1 {
		question := sharedQuestion(all)
		question.weigh(togetherWeight, true)
		questions = append(questions, question)
	}
	return questions
}

// sharable returns a label's holdings, but for hierarchies and for what other questions cover.
func (s *Shape) sharable(member *Label) []holding {
	return slices.DeleteFunc(member.holdings(), func(h holding) bool {
		isAskedThrough := h.thing.IsEvent && s.mayBeEvents(h.thing, member)
		isOwnRecord := h.thing.IsEvent && h.theirs.isSingle() || h.hasChildren() && h.isSurelySingle(h.theirs)
		return isAskedThrough || isOwnRecord || h.isMutual() || h.isCategory() || h.isCatalogue() || h.isLevel()
	})
}

func (s *Shape) mayBeEvents(label, end *Label) bool {
	return slices.ContainsFunc(s.Events, func(e Event) bool { return e.Label == label && e.joins(end) })
}

// mayBeShared is false only if every identifier was seen to have one holder. The counts cannot prove that: a ring that
// gave up its own phones for one leaves them as they were.
func (h holding) mayBeShared() bool { return h.theirs.several > 0 || !h.thing.isWhole() }

// hasChildren reports things, such as logins, that come several to a member, and each belong to one.
func (h holding) hasChildren() bool { return h.theirs.isSingle() && h.perNode(h.mine) >= minChildren }

// withoutParents drops a thing that another implies: those who share a street also share its town.
func withoutParents(holdings []holding) []holding {
	return slices.DeleteFunc(slices.Clone(holdings), func(parent holding) bool {
		return slices.ContainsFunc(holdings, func(h holding) bool { return h.thing.belongsTo(parent.thing) })
	})
}

func identifierQuestion(identifiers []holding) Question {
	question := sharedQuestion(identifiers)
	question.Clusters = true
	question.Secondary = !slices.ContainsFunc(identifiers, func(h holding) bool {
		return h.member.standing > h.thing.standing || h.member.standing == h.thing.standing && h.From == h.member
	})
	question.weigh(sharedWeight, true)
	return question
}

func sharedQuestion(holdings []holding) Question {
	member := holdings[0].member
	question := Question{Kind: Shared, Members: []string{member.Name}, Types: typesOf(holdings)}
	for _, h := range holdings {
		question.Via = append(question.Via, h.thing.Name)
		question.Size += h.Count
	}
	slices.Sort(question.Via)
	question.Via = slices.Compact(question.Via)
	question.TypesLeadElsewhere = slices.ContainsFunc(member.links, func(link *Link) bool {
		isAsked := func(end *Label) bool { return slices.Contains(question.Via, end.Name) }
		return slices.Contains(question.Types, link.Type) && !isAsked(link.From) && !isAsked(link.To)
	})
	return question
}

func typesOf(holdings []holding) (types []string) {
	for _, h := range holdings {
		types = append(types, h.Type)
	}
	slices.Sort(types)
	return slices.Compact(types)
}
