package main

import (
	"strings"
	"testing"

	"densek/internal/neotest"
)

func TestAMarkIsNoCaption(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run("UNWIND range(1, 3) AS i CREATE (:Account {accountId: 'AC' + i})")
		db.Run("MATCH (a:Account), (b:Account) WHERE a.accountId < b.accountId CREATE (a)-[:PAID]->(b)")
		for range 2 {
			runAt(t, db.URI(), "MATCH (a)-[r]->(b) RETURN a, r, b", "-k", "3", "--node-property", "ringId").expect(0, "AC1", "AC3")
		}
		at(t, db.URI(), "show", "ringId").expect(0, "AC1", "AC3")
	})
}

func TestMembersCanBeToldApart(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Run("CREATE (:Staff {name: 'Kim', teamId: 'Lee', `a,b`: 'comma'}), (:Staff {name: 'Kim', teamId: 'Oh'}), " +
			"(:Staff {password: 'leak', apiKey: 'leak', PIN: 'leak', cardPin: 'leak', pw_hash: 'leak', shipping: 'by sea'}), " +
			"(:Phone {phoneNo: '555', paid: true, tags: ['x'], since: date('2020-01-02')}), (:Phone {name: 'Twin'}), (:Phone {name: 'Twin'})")
		db.Run("MATCH (s:Staff), (p:Phone) CREATE (s)-[:USES]->(p)")
		const block = "3 :Phone by 3 :Staff, 9 of 9 possible edges"
		guessed := []string{block, "Staff  Kim (teamId: Lee)", "Staff  Kim (teamId: Oh)", "Staff  by sea", "Phone  555", "Twin (4:"}

		first := runAt(t, db.URI(), "// a remark\n"+everything, "-k", "6", "--label", "Ring").expect(0, guessed...)
		shown := at(t, db.URI(), "show", "Ring").expect(0, guessed...)
		for _, unwanted := range []string{"leak", "a remark", "predict"} {
			if text := first.stdout.String() + shown.stdout.String(); strings.Contains(text, unwanted) {
				t.Errorf("%q is in:\n%s", unwanted, text)
			}
		}

		asked := []string{"Kim Lee\n", "Kim Oh\n", "555", "No member has the property nope; check --caption."}
		runAt(t, db.URI(), everything, "-k", "6", "--caption", "name, teamId,nope").expect(0, asked...)
		at(t, db.URI(), "show", "Ring", "--caption", "name, teamId,nope").expect(0, asked...)
		if p := at(t, db.URI(), "show", "Ring", "--caption", "a,b").expect(0, "Staff  comma"); p.stderr.Len() > 0 {
			t.Errorf("a property with a comma: %s", &p.stderr)
		}

		runAt(t, db.URI(), "MATCH (a WHERE a.name IS NULL)-[r]->(b) RETURN a, r, b", "-k", "4", "--label", "Ring").
			expect(0, "Left: Kim (teamId: Lee), Kim (teamId: Oh)")
		runAt(t, db.URI(), everything, "-k", "6", "--label", "Ring").expect(0, "Joined: Kim (teamId: Lee), Kim (teamId: Oh)")
	})
}
