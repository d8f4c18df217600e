package schema

import (
	"cmp"
	"maps"
	"slices"
)

// Shape says which kinds of node a database has, and how they connect.
type Shape struct {
	// Labels are those that tell the kinds of node apart, the largest first.
	Labels []*Label
	// Links come the largest first.
	Links []*Link
	// Events are all the ways in which nodes of one label seem to stand for edges between others.
	Events []Event
}

// Label is a kind of node.
type Label struct {
	Name string
	*LabelSample
	// IsEvent says that its nodes record what others did, and so are never members.
	IsEvent bool

	links    []*Link
	standing int // see [Shape.rankLabels]
}

// Link is the relationships of one type from one label to another, or to the same.
type Link struct {
	From, To *Label
	Type     string
	// Count is an estimate, unless Exact.
	Count int
	Exact bool

	out, in side
	time    string // a property that dates them, or ""
}

// side is a link as the sampled nodes at one of its ends see it.
type side struct {
	label *Label
	// having nodes have such a relationship, and several have them with more than one node.
	having, several int
	relationships   int
}

// Of works out the shape. The wanted labels count as kinds of node even if they only subdivide another, and as
// members even if they look like events.
func Of(sample *Sample, wanted []string) *Shape {
	s := &Shape{}
	for name, label := range sample.Labels {
		if len(label.Nodes) > 0 && (slices.Contains(wanted, name) || sample.isKind(name)) {
			s.Labels = append(s.Labels, &Label{Name: name, LabelSample: label})
		}
	}
	slices.SortFunc(s.Labels, func(a, b *Label) int { return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.Name, b.Name)) })
	s.findLinks()
	s.countLinks(sample)
	s.findEvents()
	for _, label := range s.Labels {
		label.IsEvent = label.IsEvent && !slices.Contains(wanted, label.Name)
	}
	s.rankLabels()
	return s
}

// isKind is false for a label that subdivides another, as :Premium does :Account, and for an umbrella.
func (s *Sample) isKind(name string) bool {
	if s.isUmbrella(name) {
		return false
	}
	for _, other := range s.Labels[name].Nodes[0].Labels {
		if s.isWithin(name, other) && !s.isUmbrella(other) {
			return false
		}
	}
	return true
}

// isWithin reports whether every node of one label has another, larger one. Of two labels that always go together,
// the later in the alphabet is within the other.
func (s *Sample) isWithin(name, other string) bool {
	inner, outer := s.Labels[name], s.Labels[other]
	if inner == nil || outer == nil || cmp.Or(cmp.Compare(inner.Count, outer.Count), cmp.Compare(other, name)) >= 0 {
		return false
	}
	return !slices.ContainsFunc(inner.Nodes, func(n *Node) bool { return !n.Has(other) })
}

// isUmbrella reports a label such as :Entity, whose nodes all have narrower labels that play unlike parts.
func (s *Sample) isUmbrella(name string) bool {
	isNarrower := map[string]bool{}
	rolesOf := map[string]map[role]bool{}
	covered := 0
	nodes := s.Labels[name].Nodes
	for _, node := range nodes {
		hasNarrower := false
		for _, other := range node.Labels {
			if _, isKnown := isNarrower[other]; !isKnown {
				isNarrower[other] = s.isWithin(other, name) && s.Labels[other].Count < s.Labels[name].Count
			}
			hasNarrower = hasNarrower || isNarrower[other]
		}
		if hasNarrower {
			covered++
		}
	}
	if share(covered, len(nodes)) < nearlyAll {
		return false
	}
	for other, narrower := range isNarrower {
		if narrower {
			rolesOf[other] = s.Labels[other].roles()
		}
	}
	for _, a := range rolesOf {
		for _, b := range rolesOf {
			if areUnlike(a, b) {
				return true
			}
		}
	}
	return false
}

// nearlyAll leaves room for dirty data, and for the very rings that are looked for.
const nearlyAll = 0.9

func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

// role is one end of a type of relationship.
type role struct {
	typ      string
	outgoing bool
}

func (l *LabelSample) roles() map[role]bool {
	roles := map[role]bool{}
	for _, node := range l.Nodes {
		for _, tie := range node.Ties {
			roles[role{tie.Type, tie.Outgoing}] = true
		}
	}
	return roles
}

// areUnlike reports whether two labels have at most half of the roles of the simpler one in common.
func areUnlike(a, b map[role]bool) bool {
	common := 0
	for role := range a {
		if b[role] {
			common++
		}
	}
	fewer := min(len(a), len(b))
	return fewer > 0 && 2*common <= fewer
}

// Has reports whether the node has a label, or none for [NoLabel].
func (n *Node) Has(label string) bool { return hasLabel(n.Labels, label) }

func hasLabel(labels []string, label string) bool {
	return slices.Contains(labels, label) || label == NoLabel && len(labels) == 0
}

type linkKey struct {
	from, to *Label
	typ      string
}

func (s *Shape) findLinks() {
	named := map[string]*Label{}
	for _, label := range s.Labels {
		named[label.Name] = label
	}
	links := map[linkKey]*Link{}
	for _, label := range s.Labels {
		for _, node := range slices.Concat(label.Nodes, label.Extra) {
			ends := map[*side]int{}
			for _, tie := range node.Ties {
				for _, other := range kindsAcross(tie, label, named) {
					side := sideOf(links, label, tie, other)
					side.relationships += tie.Relationships
					ends[side] += len(tie.Ends)
				}
			}
			for side, count := range ends {
				side.having++
				if count > 1 {
					side.several++
				}
			}
		}
	}
	s.Links = slices.Collect(maps.Values(links))
}

// kindsAcross returns the kinds of node at the far end of a tie. A node that has the near label too is a peer,
// whatever else it is.
func kindsAcross(tie Tie, near *Label, named map[string]*Label) (kinds []*Label) {
	if hasLabel(tie.Labels, near.Name) {
		return []*Label{near}
	}
	names := tie.Labels
	if len(names) == 0 {
		names = []string{NoLabel}
	}
	for _, name := range names {
		if named[name] != nil {
			kinds = append(kinds, named[name])
		}
	}
	return kinds
}

// sideOf returns the near side of a tie's link, which it adds if it is new.
func sideOf(links map[linkKey]*Link, near *Label, tie Tie, far *Label) *side {
	key := linkKey{from: near, to: far, typ: tie.Type}
	if !tie.Outgoing {
		key.from, key.to = far, near
	}
	if links[key] == nil {
		links[key] = &Link{From: key.from, To: key.to, Type: key.typ, out: side{label: key.from}, in: side{label: key.to}}
	}
	if tie.Outgoing {
		return &links[key].out
	}
	return &links[key].in
}

// countLinks gives a type's only link the type's count. Those of other types get the estimate of their larger side,
// which has fewer hubs to hide relationships.
func (s *Shape) countLinks(sample *Sample) {
	types := sample.Types
	linksOfType := map[string]int{}
	for _, link := range s.Links {
		linksOfType[link.Type]++
	}
	for _, link := range s.Links {
		link.time = sample.TimeOfType[link.Type]
		link.Count = min(max(link.out.estimate(), link.in.estimate()), types[link.Type])
		if linksOfType[link.Type] == 1 {
			link.Count = types[link.Type]
			link.Exact = true
		}
	}
	slices.SortFunc(s.Links, func(a, b *Link) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.Type, b.Type),
			cmp.Compare(a.From.Name, b.From.Name), cmp.Compare(a.To.Name, b.To.Name))
	})
	for _, link := range s.Links {
		link.From.links = append(link.From.links, link)
		if link.To != link.From {
			link.To.links = append(link.To.links, link)
		}
	}
}

func (s side) estimate() int { return s.label.scaled(s.relationships) }

// scaled turns a count in the sample into one in the database.
func (l *LabelSample) scaled(sampled int) int {
	return int(share(sampled, len(l.Nodes))*float64(l.Count) + 0.5)
}

// isWhole says that nothing of the label is outside the sample.
func (l *LabelSample) isWhole() bool {
	return len(l.Nodes) >= l.Count && !slices.ContainsFunc(l.Nodes, func(n *Node) bool { return n.Cut })
}

// isCommon reports whether most nodes at this side have the link.
func (s side) isCommon() bool { return 2*s.having > len(s.label.Nodes) }

// singleShare is how many of the nodes that have a link may have it several times, while "nearly every" one has it
// once. Households and honest errors make up about that much of the phones in a customer database.
const singleShare = 0.2

// isSingle reports whether the sample has nodes with the link at this side, and none with two neighbours by it.
func (s side) isSingle() bool { return s.having > 0 && s.several == 0 }

// isMostlySingle reports whether nearly every node at this side has at most one neighbour by the link.
func (s side) isMostlySingle() bool { return s.having > 0 && share(s.several, s.having) <= singleShare }

// isSurelySingle reports whether no node at one side has two neighbours. A sample can miss a ring, so the counts must
// leave no room for one: each node has its relationship, but for a root, and there is none to spare.
func (l *Link) isSurelySingle(s side) bool {
	if s.several > 0 {
		return false
	}
	lacking := s.label.Count - l.Count
	return s.label.isWhole() || l.Exact && (lacking == 0 || lacking == 1) && s.having >= len(s.label.Nodes)-lacking
}

// perNode is the mean number of the link's relationships at those nodes of one side that have any.
func (l *Link) perNode(s side) float64 {
	if s.having == 0 {
		return 1
	}
	return max(share(l.Count, s.label.scaled(s.having)), 1)
}

// joinsPeers reports a link within a label that is no tree or chain, as far as the sample shows.
func (l *Link) joinsPeers() bool { return l.From == l.To && l.out.several > 0 && l.in.several > 0 }

func (l *Label) hasPeers() bool { return slices.ContainsFunc(l.links, (*Link).joinsPeers) }
