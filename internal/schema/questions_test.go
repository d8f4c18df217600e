package schema

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// database is a graph in memory, which it samples as package extract would.
type database struct {
	nodes      []*Node
	types      map[string]int
	properties map[string][]Property
	rng        *rand.Rand
}

func newDatabase() *database {
	return &database{types: map[string]int{}, properties: map[string][]Property{}, rng: rand.New(rand.NewPCG(1, 1))}
}

// add creates nodes. Their labels have blanks between them.
func (d *database) add(labels string, count int) (ids []int) {
	for range count {
		ids = append(ids, len(d.nodes))
		d.nodes = append(d.nodes, &Node{Labels: strings.Fields(labels)})
	}
	return ids
}

func (d *database) link(from int, typ string, to int) {
	d.types[typ]++
	for _, end := range [][2]int{{from, to}, {to, from}} {
		near := d.nodes[end[0]]
		tie := Tie{Type: typ, Outgoing: end[0] == from, Labels: d.nodes[end[1]].Labels}
		i := slices.IndexFunc(near.Ties, func(t Tie) bool {
			return t.Type == typ && t.Outgoing == tie.Outgoing && slices.Equal(t.Labels, tie.Labels)
		})
		if i < 0 {
			i = len(near.Ties)
			near.Ties = append(near.Ties, tie)
		}
		near.Ties[i].Relationships++
		if ends := near.Ties[i].Ends; len(ends) < EndsKept && !slices.Contains(ends, int64(end[1])) {
			near.Ties[i].Ends = append(near.Ties[i].Ends, int64(end[1]))
		}
	}
}

// each links every node to some of the others, at random.
func (d *database) each(nodes []int, typ string, count int, others []int) {
	for _, node := range nodes {
		for range count {
			d.link(node, typ, others[d.rng.IntN(len(others))])
		}
	}
}

// own gives each holder a thing of its own, but the first two one between them.
func (d *database) own(holders []int, typ, label string) []int {
	things := d.add(label, len(holders)-1)
	for i, holder := range holders {
		d.link(holder, typ, things[max(i-1, 0)])
	}
	return things
}

// reverse turns a type's arrows round.
func (d *database) reverse(typ string) {
	for _, node := range d.nodes {
		for i, tie := range node.Ties {
			node.Ties[i].Outgoing = tie.Outgoing != (tie.Type == typ)
		}
	}
}

const testSample = 200

// sample takes the last nodes of each label, which leaves out the first two holders of [database.own] in a large one.
func (d *database) sample() *Sample {
	s := &Sample{Nodes: len(d.nodes), Labels: map[string]*LabelSample{}, Types: d.types}
	for _, node := range slices.Backward(d.nodes) {
		labels := node.Labels
		if len(labels) == 0 {
			labels = []string{NoLabel}
		}
		for _, name := range labels {
			if s.Labels[name] == nil {
				s.Labels[name] = &LabelSample{Properties: d.properties[name]}
			}
			label := s.Labels[name]
			label.Count++
			if label.Count <= testSample {
				label.Nodes = append(label.Nodes, node)
			}
		}
	}
	return s
}

func (q Question) String() string {
	text := strings.Join(strings.Fields(fmt.Sprint(q.Kind, " ", q.Members, q.Types, q.Via, " ", q.Property)), " ")
	text = strings.ReplaceAll(text, " []", "")
	if q.Clusters && q.Kind == Shared {
		text += " clusters"
	}
	if q.TypesLeadElsewhere {
		text += " only"
	}
	if q.Secondary {
		return "(" + text + ")"
	}
	return text
}

// customers have a date, a city, a plan and an address.
func (d *database) customers(date string) {
	customers := d.add("Customer", 1000)
	d.each(customers, "IN", 1, d.add("City", 40))
	d.each(customers, "ON", 1, d.add("Plan", 3))
	d.properties["Customer"] = []Property{{Name: date, Times: testSample}, {Name: "ip", Texts: testSample}}
}

var timed = []Property{{Name: "at", Times: testSample}}

var shapes = map[string]struct {
	build  func(d *database)
	labels []string
	want   []string
}{
	"empty": {build: func(*database) {}},
	"each type but a tree, and all": {
		build: func(d *database) {
			people := d.add("P", 1000)
			d.each(people, "KNOWS", 3, people)
			d.each(people, "PAID", 2, people)
			d.each(people[1:], "BOSS", 1, people[:1])
		},
		want: []string{"direct [P] [BOSS KNOWS PAID]", "direct [P] [KNOWS]", "direct [P] [PAID]"},
	},
	"a tree with relationships to spare may hide a ring": {
		build: func(d *database) {
			people := d.add("P", 1000)
			d.each(people[1:], "REFERRED", 1, people[:1])
			d.each(people[:6], "REFERRED", 4, people[:6])
		},
		want: []string{"direct [P] [REFERRED]"},
	},
	"a type that runs both ways between labels": {
		build: func(d *database) {
			all := slices.Concat(d.add("Person", 300), d.add("Firm", 300))
			d.each(all, "PAID", 4, all)
		},
		want: []string{"direct [Firm Person] [PAID]", "direct [Firm] [PAID]", "direct [Person] [PAID]"},
	},
	"nodes without a label": {
		build: func(d *database) {
			nodes := d.add("", 100)
			d.each(nodes, "R", 3, nodes)
		},
		want: []string{"direct [R]"},
	},
	"events are never members, nor things": {
		build: func(d *database) {
			phones, calls := d.add("Phone", 300), d.add("Call", 900)
			d.each(calls, "CALLER", 1, phones)
			d.each(calls, "CALLED", 1, phones)
			d.each(calls, "VIA", 1, d.add("Mast", 200))
			d.each(calls[:500], "NEXT", 1, calls)
			d.properties["Call"] = []Property{{Name: "ref", Texts: testSample}}
		},
		want: []string{"through [Phone] [CALLED CALLER] [Call]"},
	},
	"accounts with two events each are none themselves, also if the sample misses the ring": {
		build: func(d *database) {
			accounts := d.add("Account", 1000)
			for i, event := range d.add("Tx", 1021) {
				from, to := accounts[i%1000], accounts[(i+1)%1000]
				d.link(from, "SENT", event)
				d.link(event, "TO", to)
			}
		},
		want: []string{"through [Account] [SENT TO] [Tx]"},
	},
	"few of the events join two clients": {
		build: func(d *database) {
			clients, shops := d.add("Client", 300), d.add("Shop", 400)
			for range 100 {
				transfers, payments := d.add("Tx Transfer", 1), d.add("Tx Payment", 9)
				d.each(slices.Concat(transfers, payments), "BY", 1, clients)
				d.each(transfers, "TO", 1, clients)
				d.each(payments, "TO", 1, shops)
			}
		},
		want: []string{"through [Client] [BY TO] [Tx]"},
	},
	"events with one role, whose second end may be a shop": {
		build: func(d *database) {
			clients, shops := d.add("Client", 300), d.add("Shop", 20)
			for range 300 {
				deals := d.add("Deal", 2)
				d.each(deals, "PARTY", 1, clients)
				d.each(deals[:1], "PARTY", 1, clients)
				d.each(deals[1:], "PARTY", 1, shops)
			}
			d.properties["Deal"] = timed
		},
		want: []string{"through [Client] [PARTY] [Deal]"},
	},
	"three roles are asked two at a time": {
		build: func(d *database) {
			banks, filings := d.add("Bank", 100), d.add("Filing", 500)
			for _, role := range []string{"A", "B", "C"} {
				d.each(filings, role, 1, banks)
			}
		},
		want: []string{"through [Bank] [A B] [Filing]", "through [Bank] [A C] [Filing]", "through [Bank] [B C] [Filing]"},
	},
	"events between two labels": {
		build: func(d *database) {
			reviews := d.add("Review", 1000)
			d.each(reviews, "BY", 1, d.add("User", 300))
			d.each(reviews, "OF", 1, d.add("Film", 200))
			d.each(reviews, "IN", 1, d.add("Language", 5))
			d.properties["Review"] = timed
		},
		want: []string{"through [User Film] [BY OF] [Review]"},
	},
	"a birthday does not make an event of a customer": {
		build: func(d *database) { d.customers("dateOfBirth") },
		want:  []string{"property [Customer] ip"},
	},
	"those who are asked for are members, though they look like events": {
		build:  func(d *database) { d.customers("joined") },
		labels: []string{"Customer"},
		want:   []string{"property [Customer] ip"},
	},
	"nodes that only join two others need no time": {
		build: func(d *database) {
			answers, users := d.add("Answer", 200), d.add("User", 150)
			d.each(answers, "BY", 1, users)
			d.each(answers, "TO", 1, d.add("Question", 150))
			d.each(users, "FOLLOWS", 2, users)
		},
		want: []string{"direct [User] [FOLLOWS]", "through [User Question] [BY TO] [Answer]"},
	},
	"viewers of two films each may be members": {
		build: func(d *database) { d.each(d.add("User", 500), "SAW", 2, d.add("Film", 300)) },
		want:  []string{"(shared [Film] [SAW] [User])", "(shared [User] [SAW] [Film])", "through [Film] [SAW] [User]"},
	},
	"people with two addresses are no events": {
		build: func(d *database) {
			people, addresses := d.add("P", 500), d.add("Address", 300)
			d.each(people, "HOME", 1, addresses)
			d.each(people, "WORK", 1, addresses)
			d.own(people, "HAS", "Phone")
		},
		want: []string{"(through [Address] [HOME WORK] [P])", "shared [P] [HAS HOME WORK] [Address Phone]", "shared [P] [HAS] [Phone] clusters"},
	},
	"identifiers go together, whatever the arrows, also if the sample shows no sharing": {
		build: func(d *database) {
			clients := d.add("Client", 1000)
			d.own(clients, "HAS_PHONE", "Phone")
			d.own(clients, "OF", "Email")
			d.own(clients, "HAS_SSN", "SSN")
			d.reverse("OF")
		},
		want: []string{"shared [Client] [HAS_PHONE HAS_SSN OF] [Email Phone SSN] clusters"},
	},
	"one type leads to identifiers and to a category": {
		build: func(d *database) {
			clients := d.add("Client", 1000)
			d.own(clients, "HAS", "Phone")
			d.each(clients, "HAS", 1, d.add("Plan", 4))
		},
		want: []string{"(shared [Phone] [HAS] [Client] clusters)", "shared [Client] [HAS] [Phone] clusters only"},
	},
	"an actor's appendage is the thing, against the arrows": {
		build: func(d *database) {
			accounts := d.add("Account", 300)
			d.each(accounts, "PAID", 3, accounts)
			d.each(d.add("Device", 300), "USED_BY", 4, accounts)
		},
		want: []string{"(shared [Device] [USED_BY] [Account])", "direct [Account] [PAID]", "shared [Account] [USED_BY] [Device]"},
	},
	"posts are no identifiers, though few have two authors": {
		build: func(d *database) {
			users, posts := d.add("User", 20), d.add("Post", 160)
			d.each(slices.Concat(posts, posts[:9]), "WROTE", 1, users)
			d.reverse("WROTE")
		},
		want: []string{"(shared [Post] [WROTE] [User])", "shared [User] [WROTE] [Post]"},
	},
	"one street and one device each count together, but the street's town does not": {
		build: func(d *database) {
			people, streets, towns := d.add("P", 180), d.add("Street", 60), d.add("Town", 30)
			d.each(people, "KNOWS", 3, people)
			d.each(people, "AT", 1, streets)
			d.each(people, "USES", 1, d.add("Device", 60))
			d.each(people, "IN", 1, towns)
			d.each(streets, "OF", 1, towns)
		},
		want: []string{"direct [P] [KNOWS]", "shared [P] [AT USES] [Device Street]"},
	},
	"an address in a town is an identifier of those who deal, or have no children": {
		build: func(d *database) {
			towns, traders := d.add("Town", 3), d.add("Trader", 50)
			d.each(traders, "PAID", 3, traders)
			d.each(d.add("Login", 150), "BY", 1, traders)
			d.each(d.own(traders, "AT", "Office"), "IN", 1, towns)
			d.each(d.own(d.add("Client", 50), "LIVES", "Home"), "IN", 1, towns)
		},
		want: []string{"direct [Trader] [PAID]", "shared [Client] [LIVES] [Home] clusters", "shared [Trader] [AT] [Office] clusters"},
	},
	"people with two phones of their own are no events, and the phones' numbers matter less": {
		build: func(d *database) {
			people := d.add("P", 90)
			d.own(people, "HOME", "Phone")
			d.own(people, "WORK", "Phone")
			for _, twin := range d.add("Twin", 50) {
				d.link(twin, "LEFT", d.add("Glove", 1)[0])
				d.link(twin, "RIGHT", d.add("Glove", 1)[0])
			}
			d.properties["Phone"] = []Property{{Name: "number", Texts: 178, Repeats: []int{2}}}
		},
		want: []string{"(property [Phone] number)", "shared [P] [HOME WORK] [Phone] clusters", "through [Phone] [HOME WORK] [P]"},
	},
	"a film with a director and a writer is still shared by its cast": {
		build: func(d *database) {
			people, films := d.add("P", 150), d.add("Film", 150)
			for i, typ := range []string{"DIRECTED", "WROTE", "ACTED"} {
				d.each(films, typ, []int{1, 1, 5}[i], people)
				d.reverse(typ)
			}
		},
		want: []string{"(shared [Film] [ACTED] [P])", "shared [P] [ACTED] [Film]", "through [P] [DIRECTED WROTE] [Film]"},
	},
	"events do not join a street with its own town": {
		build: func(d *database) {
			crimes, streets, towns := d.add("Crime", 900), d.add("Street", 150), d.add("Town", 40)
			d.each(crimes, "AT", 1, streets)
			d.each(crimes, "IN", 1, towns)
			d.each(streets, "OF", 1, towns)
			d.properties["Crime"] = timed
		},
	},
	"accounts with a date are no events if their things are about as many": {
		build: func(d *database) {
			accounts := d.add("Account", 200)
			for _, thing := range []string{"Device", "Address", "Card"} {
				d.each(accounts, "HAS_"+thing, 1, d.add(thing, 120))
			}
			d.properties["Account"] = timed
		},
		want: []string{"shared [Account] [HAS_Address HAS_Card HAS_Device] [Address Card Device]"},
	},
	"hierarchies": {
		build: func(d *database) {
			places, areas := d.add("Place", 1000), d.add("Area", 10)
			codes := d.own(places, "HAS_CODE", "Postcode")
			d.each(d.add("Crime", 3000), "AT", 1, places)
			d.each(places, "IN", 1, areas)
			d.each(codes, "PART_OF", 1, areas)
		},
	},
	"a label on everything is passed over, and so is one that subdivides": {
		build: func(d *database) {
			people := slices.Concat(d.add("Entity P", 90), d.add("Entity P Vip", 10))
			d.each(people, "KNOWS", 3, people)
			d.own(people, "HAS", "Entity Phone")
		},
		want: []string{"direct [P] [KNOWS]", "shared [P] [HAS] [Phone] clusters"},
	},
	"a wanted label counts, though it subdivides": {
		build: func(d *database) {
			people := slices.Concat(d.add("P", 50), d.add("P Vip", 50))
			d.each(people, "KNOWS", 4, people)
		},
		labels: []string{"Vip"},
		want:   []string{"direct [Vip] [KNOWS]"},
	},
	"texts that are nearly unique, and may repeat": {
		build: func(d *database) {
			d.add("Small", 100)
			d.properties["Small"] = []Property{{Name: "id", Texts: 100}, {Name: "ip", Texts: 100, Repeats: []int{30, 2}}}
			d.add("Large", 5000)
			d.properties["Large"] = []Property{
				{Name: "email", Texts: 200}, {Name: "key", Texts: 200, Unique: true}, {Name: "born", Times: 200},
				{Name: "surname", Texts: 200, Repeats: slices.Repeat([]int{2}, 10)}, {Name: "sex", Texts: 200, Repeats: []int{100, 100}},
			}
		},
		want: []string{"property [Large] email", "property [Small] ip"},
	},
}

func TestQuestionsFitTheShape(t *testing.T) {
	for name, c := range shapes {
		d := newDatabase()
		c.build(d)
		var got []string
		for _, q := range Of(d.sample(), c.labels).Questions(c.labels) {
			got = append(got, q.String())
		}
		slices.Sort(got)
		if !slices.Equal(got, c.want) {
			t.Errorf("%s:\n got %q\nwant %q", name, got, c.want)
		}
	}
}

func TestWhatTheSampleShowsIsAskedFirst(t *testing.T) {
	d := newDatabase()
	d.properties["P"] = []Property{{Name: "uuid", Texts: testSample}}
	people, few := d.add("P", 1000), d.add("Q", 10)
	d.each(few, "R", 3, few)
	d.each(people, "KNOWS", 3, people)
	d.each(people, "LIKES", 4, d.add("Film", 500))
	got := fmt.Sprint(Of(d.sample(), nil).Questions(nil))
	const want = "[direct [P] [KNOWS] shared [P] [LIKES] [Film] direct [Q] [R] property [P] uuid (shared [Film] [LIKES] [P])]"
	if got != want {
		t.Errorf("got %s", got)
	}
}
