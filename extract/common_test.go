package extract

import (
	"math"
	"testing"

	"densek/internal/neotest"
)

func TestWhichValuesAreRare(t *testing.T) {
	for _, c := range []struct {
		name                                 string
		members, holders, others, population int
		want                                 bool
	}{
		{"all seven, and nobody else", 7, 7, 0, 300, true},
		{"all seven, and a few in a hundred", 7, 7, 20, 300, true},
		{"all twenty, but also a fifth of the others", 20, 20, 200, 1000, false},
		{"all of a group that is most of its label", 7, 7, 0, 10, false},
		{"two of four in a city of one in twenty", 4, 2, 50, 1000, false},
		{"two of four on a device of their own", 4, 2, 0, 1000, true},
	} {
		agreed := agreement{members: c.members, membersInLabel: c.members, holders: c.holders, holdersInLabel: c.holders}
		if got := agreed.isRare(float64(c.holders+c.others)/float64(c.population), c.population); got != c.want {
			t.Errorf("%s: rare is %t", c.name, got)
		}
	}
}

func TestAnUnluckyPilotKeepsARareValue(t *testing.T) {
	agreed := agreement{members: 9, membersInLabel: 9, holders: 9, holdersInLabel: 9}
	for holders, want := range map[int]bool{pilotSample / 7: true, pilotSample / 3: false} {
		c := candidate{agreements: []agreement{agreed}, count: holderCount{holders: holders, read: pilotSample, population: 1e6}}
		if c.mayBeRare() != want {
			t.Errorf("with %d holders in the pilot, may be rare is %t", holders, !want)
		}
	}
}

func TestASampleIsSpreadOverItsLabel(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run("UNWIND range(1, 6000) AS i CREATE (:Late {new: i > 4500, slot: i % 20}), (:Between {new: true})")
		db.Run("MATCH (a:Late {slot: 0, new: true}) WITH a LIMIT 1 CREATE (a)-[:R]->(:Between)")
		s, err := Pull(t.Context(), db.Driver, Query{Cypher: "MATCH (a)-[r:R]->(b) RETURN a, r, b"})
		neotest.Must(t, err)
		defer s.Close()
		holder := db.Run("MATCH (a)-[:R]->() RETURN id(a)")[0][0]
		candidates := []*candidate{{property: "new", label: "Late", holder: holder}, {property: "slot", label: "Late", holder: holder}}
		populations, err := s.populations(t.Context(), candidates)
		neotest.Must(t, err)
		// Ids that earlier tests have freed can spread the label so thinly that it is read whole.
		const sample = 600
		neotest.Must(t, s.countHolders(t.Context(), candidates, populations, sample))
		for i, want := range []float64{0.25, 0.05} {
			count := candidates[i].count
			isBounded := count.read < 2*sample || populations["Late"].stride(sample) == 1
			if math.Abs(count.share()-want) > 4*math.Sqrt(want/sample) || !isBounded || count.isExact != (count.read == 6000) {
				t.Errorf("%s: %+v, want a share near %v", candidates[i].property, count, want)
			}
		}
	})
}

func TestALargeLabelCostsBoundedWork(t *testing.T) {
	for _, c := range []struct {
		nodes   int
		ids     int64
		mayRead int64
	}{{40_000, 40_000, 40_000}, {50_000_000, 50_000_000, 25_000}, {5_000_000, 20_000_000, 100_000}, {100_000, 100_000_000, 100_000}} {
		p := population{nodes: c.nodes, ids: idRange{first: 1, last: c.ids}}
		read := int64(c.nodes)
		if stride := p.stride(minSample); stride > 1 {
			read = c.ids / stride
		}
		if read != c.mayRead {
			t.Errorf("%+v: it reads %d", c, read)
		}
	}
}
