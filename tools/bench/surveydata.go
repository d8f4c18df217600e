package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// A model is a generated database. Its parts are drawn as people build them, with no regard to how survey tells them
// apart. Without rings it is the same but for those, and all that is in it is chance.
type model struct {
	nodes         []modelNode
	relationships []modelRelationship
	rings         map[string][]int // by kind of question

	rng *rand.Rand
	// plants holds back the rings, so that drawing them changes nothing else.
	plants       []func()
	labels       int
	names, types []string // not yet used
}

type modelNode struct {
	labels     []string
	properties map[string]any
}

type modelRelationship struct {
	typ      string
	from, to int
}

var ringKinds = []string{"direct", "through", "shared", "property"}

// Names are dealt at random, so that they say nothing of a label's part.
var (
	modelLabels = []string{"Account", "Kunde", "Order", "Device", "Zone", "Claim", "Post", "Sitio", "Asset", "Ticket", "Agent", "Item",
		"Card Holder", "Unit", "Entry", "Group", "Fiche", "node_7", "Match", "Öl"}
	modelTypes = []string{"HAS", "KNOWS", "PAID", "IN", "OF", "TO", "FROM", "USES", "linksTo", "MADE", "AT", "BY", "SEEN WITH", "OWNS",
		"R1", "R2", "WITH", "FOR", "ON", "GEHÖRT", "SET", "NEAR", "VIA", "is-a"}
)

func newModel(seed uint64, withRings bool) *model {
	m := &model{rings: map[string][]int{}, rng: rand.New(rand.NewPCG(seed, 18))}
	m.names = shuffled(m.rng, modelLabels)
	m.types = shuffled(m.rng, modelTypes)
	wanted := m.between(4, 12)
	actors := [][]int{m.addActors()}
	if wanted > 6 && m.chance(0.6) {
		actors = append(actors, m.addActors())
	}
	anyActors := func() []int { return actors[m.rng.IntN(len(actors))] }
	m.addDealings(anyActors())
	m.addEvents(anyActors(), wanted > 7)
	if m.chance(0.5) {
		m.addIdentifiers(anyActors(), min(m.between(1, 3), wanted-m.labels))
	} else {
		m.addThings(anyActors(), true)
	}
	m.addContacts(anyActors())
	for m.labels < wanted {
		m.addFiller(anyActors(), wanted-m.labels)
	}
	if withRings {
		for _, plant := range m.plants {
			plant()
		}
	}
	return m
}

func shuffled[T any](rng *rand.Rand, items []T) []T {
	items = slices.Clone(items)
	rng.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items
}

func (m *model) between(least, most int) int { return least + m.rng.IntN(most-least+1) }
func (m *model) chance(p float64) bool       { return m.rng.Float64() < p }

// times returns a multiple of n, with every order of magnitude between the two factors as likely.
func (m *model) times(n int, least, most float64) int {
	return max(int(float64(n)*least*math.Pow(most/least, m.rng.Float64())), 2)
}

func (m *model) newLabel() string {
	m.labels++
	return m.names[m.labels-1]
}

func (m *model) newType() string {
	name := m.types[0]
	m.types = append(m.types[1:], name)
	return name
}

func (m *model) addNodes(label string, count int) (nodes []int) {
	for range count {
		n := len(m.nodes)
		m.nodes = append(m.nodes, modelNode{labels: []string{label}, properties: map[string]any{"name": fmt.Sprint("n", n)}})
		nodes = append(nodes, n)
	}
	return nodes
}

// linker returns a function that adds relationships of a type, all of which run backwards with the given chance.
func (m *model) linker(typ string, backwards float64) func(from, to int) {
	isBackwards := m.chance(backwards)
	return func(from, to int) {
		if isBackwards {
			from, to = to, from
		}
		m.relationships = append(m.relationships, modelRelationship{typ, from, to})
	}
}

// picker draws nodes evenly, or with the first ones far more often, as in a database that has grown.
func (m *model) picker(nodes []int) func() int {
	skew := []float64{1, 1.5, 2}[m.rng.IntN(3)]
	return func() int { return nodes[int(float64(len(nodes))*math.Pow(m.rng.Float64(), skew))] }
}

// plant arranges for a ring among nodes of the later half that are in no other.
func (m *model) plant(kind string, among []int, size int, join func(ring []int)) {
	m.plants = append(m.plants, func() {
		free := slices.DeleteFunc(shuffled(m.rng, among[len(among)/2:]), func(n int) bool {
			return slices.ContainsFunc(ringKinds, func(other string) bool { return slices.Contains(m.rings[other], n) })
		})
		m.rings[kind] = free[:size]
		join(free[:size])
	})
}

// joinMostPairs joins four in five pairs or more, each in either direction.
func (m *model) joinMostPairs(join func(a, b int)) func(ring []int) {
	return func(ring []int) {
		var pairs [][]int
		for i, a := range ring {
			for _, b := range ring[:i] {
				pairs = append(pairs, shuffled(m.rng, []int{a, b}))
			}
		}
		for _, pair := range shuffled(m.rng, pairs)[:len(pairs)*m.between(80, 100)/100] {
			join(pair[0], pair[1])
		}
	}
}

func (m *model) addActors() []int {
	actors := m.addNodes(m.newLabel(), m.times(300, 1, 15))
	hasSubLabel, hasDate := m.chance(0.3), m.chance(0.5)
	for _, n := range actors {
		m.nodes[n].properties["tier"] = fmt.Sprint("tier ", m.rng.IntN(4))
		m.nodes[n].properties["surname"] = fmt.Sprint("S", m.rng.IntN(len(actors)/4))
		if hasDate {
			m.nodes[n].properties["opened"] = m.moment()
		}
		if hasSubLabel && m.chance(0.1) {
			m.nodes[n].labels = append(m.nodes[n].labels, m.nodes[n].labels[0]+"Plus")
		}
	}
	return actors
}

func (m *model) moment() time.Time {
	const year = 365 * 24 * 3600
	return time.Date(2026, 1, 1, 0, 0, m.rng.IntN(year), 0, time.UTC)
}

// addDealings joins the actors by one to three types. A ring uses the first, or all.
func (m *model) addDealings(actors []int) {
	var links []func(from, to int)
	for range m.between(1, 3) {
		link := m.linker(m.newType(), 0)
		pick := m.picker(actors)
		for range m.times(len(actors), 0.3, 4) {
			link(pick(), pick())
		}
		links = append(links, link)
	}
	if m.chance(0.6) {
		links = links[:1]
	}
	m.plant("direct", actors, m.between(6, 15), m.joinMostPairs(func(a, b int) { links[m.rng.IntN(len(links))](a, b) }))
}

// addEvents joins the actors through nodes. A pair may deal several times, and some events may end at a shop.
func (m *model) addEvents(actors []int, mayHaveShops bool) {
	label := m.newLabel()
	first, second := m.newType(), m.newType()
	if m.chance(0.2) {
		second = first
	}
	from, to := m.linker(first, 0.4), m.linker(second, 0.3)
	form, repeats := m.rng.IntN(4), m.between(1, 4)
	var events []int
	deal := func(a, b int) {
		for _, event := range m.addNodes(label, m.between(1, repeats)) {
			at := m.moment()
			if stamp := []any{at, at.Format(time.DateTime), at.Unix(), nil}[form]; stamp != nil {
				m.nodes[event].properties["at"] = stamp
			}
			from(a, event)
			to(event, b)
			events = append(events, event)
		}
	}
	payer, payee := m.picker(actors), m.picker(actors)
	for range m.times(len(actors), 0.4, 3) {
		deal(payer(), payee())
	}
	if mayHaveShops && m.chance(0.5) {
		shop := m.picker(m.addNodes(m.newLabel(), m.times(len(actors), 0.02, 0.3)))
		for range m.times(len(actors), 0.3, 2) {
			deal(payer(), shop())
		}
	}
	if m.chance(0.25) {
		next := m.linker(m.newType(), 0)
		for i := range len(events) - 1 {
			if m.chance(0.8) {
				next(events[i], events[i+1])
			}
		}
	}
	m.plant("through", actors, m.between(6, 12), m.joinMostPairs(deal))
}

// addIdentifiers gives most actors their own of each kind. Some couples share one, and a ring shares one of each.
func (m *model) addIdentifiers(actors []int, kinds int) {
	var shares []func(ring []int)
	oneType := m.newType()
	hasOneType := m.chance(0.3)
	for range kinds {
		label, typ := m.newLabel(), m.newType()
		if hasOneType {
			typ = oneType
		}
		link := m.linker(typ, 0.3)
		share := func(holders []int) {
			identifier := m.addNodes(label, 1)[0]
			for _, holder := range holders {
				link(holder, identifier)
			}
		}
		coverage, couples := 0.6+0.4*m.rng.Float64(), 0.04*m.rng.Float64()
		for couple := range slices.Chunk(actors, 2) {
			if m.chance(couples) {
				share(couple)
				continue
			}
			for i := range couple {
				if m.chance(coverage) {
					share(couple[i : i+1])
				}
			}
		}
		shares = append(shares, share)
	}
	m.plant("shared", actors, m.between(5, 10), func(ring []int) {
		for _, share := range shares {
			share(ring)
		}
	})
}

// addThings gives each actor a few of many things. A ring has most of some less popular ones in common.
func (m *model) addThings(actors []int, hasRing bool) {
	things := m.addNodes(m.newLabel(), max(m.times(len(actors), 0.1, 1.5), 60))
	link := m.linker(m.newType(), 0.3)
	pick := m.picker(things)
	most := m.between(2, 6)
	for _, actor := range actors {
		for range m.between(1, most) {
			link(actor, pick())
		}
	}
	if !hasRing {
		return
	}
	m.plant("shared", actors, m.between(6, 14), func(ring []int) {
		for _, thing := range shuffled(m.rng, things[len(things)/2:])[:m.between(5, 9)] {
			for _, member := range ring {
				if m.chance(0.9) {
					link(member, thing)
				}
			}
		}
	})
}

// addContacts gives the actors a text of their own, or a placeholder. Some couples share one, and so does a ring.
func (m *model) addContacts(actors []int) {
	property := []string{"email", "ip address", "iban", "x1", "ssn"}[m.rng.IntN(5)]
	couples, missing := 0.03*m.rng.Float64(), 0.3*m.rng.Float64()
	for i, n := range actors {
		switch {
		case m.chance(missing):
		case i > 0 && m.chance(couples):
			m.nodes[n].properties[property] = fmt.Sprint("v", actors[i-1])
		default:
			m.nodes[n].properties[property] = fmt.Sprint("v", n)
		}
	}
	if m.chance(0.3) {
		for _, n := range actors[:len(actors)/10] {
			m.nodes[n].properties[property] = "unknown"
		}
	}
	m.plant("property", actors, m.between(5, 10), func(ring []int) {
		for _, n := range ring {
			m.nodes[n].properties[property] = "v-1"
		}
	})
}

// addFiller adds up to some labels that hold no ring: a hierarchy, the actors' own records, or things.
func (m *model) addFiller(actors []int, labels int) {
	switch m.rng.IntN(3) {
	case 0:
		level := actors
		for range min(m.between(1, 3), labels) {
			parents := m.addNodes(m.newLabel(), m.times(len(level), 0.01, 0.4))
			link, parent := m.linker(m.newType(), 0.3), m.picker(parents)
			for _, child := range level {
				link(child, parent())
			}
			level = parents
		}
	case 1:
		link, owner := m.linker(m.newType(), 0.5), m.picker(actors)
		for _, record := range m.addNodes(m.newLabel(), m.times(len(actors), 0.2, 3)) {
			link(owner(), record)
		}
	default:
		m.addThings(actors, false)
	}
}
