package sampler

import (
	"slices"
	"testing"

	"densek/internal/neotest"
	"densek/internal/schema"
)

func TestSampleIsEvenAndBounded(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		// Only the later half of the accounts have a card, and ids alternate between the two labels.
		db.Run("UNWIND range(1, 2000) AS i CREATE (:Account {ref: 'r' + i % 1000, opened: '2026-01-02'})")
		db.Run("UNWIND range(1, 2000) AS i CREATE (:Account {ref: 'unknown', opened: date()})-[:HAS {since: date()}]->(:Card)")
		db.Run("CREATE (hub:`Rare ``one```) WITH hub MATCH (c:Card) WITH hub, c LIMIT 200 CREATE (hub)-[:ISSUED]->(c)")
		db.Run("MATCH (a:Account) WITH a LIMIT 2 WITH collect(a) AS two WITH two[0] AS a, two[1] AS b CREATE (a)-[:MARRIED]->(b)")
		db.Run("MATCH (a:Account {ref: 'r7'}) WITH collect(a) AS two WITH two[0] AS a, two[1] AS b CREATE (a)-[:HAS {since: date()}]->(b)")
		db.Run("CREATE (:SSN), (:`line\nbreak`)")

		const perLabel = 30
		sample, err := Draw(t.Context(), db.Driver, "", perLabel)
		neotest.Must(t, err)
		accounts := sample.Labels["Account"]
		withCard := 0
		for _, node := range accounts.Nodes {
			if slices.ContainsFunc(node.Ties, func(tie schema.Tie) bool { return tie.Type == "HAS" }) {
				withCard++
			}
		}
		if accounts.Count != 4000 || len(accounts.Nodes) != perLabel || withCard < 3 || withCard > perLabel-3 {
			t.Errorf("%d of %d sampled accounts have a card, among %d", withCard, len(accounts.Nodes), accounts.Count)
		}
		opened, ref := accounts.Properties[0], accounts.Properties[1]
		if opened.Dates != perLabel || opened.Texts != 0 || ref.Texts != perLabel || slices.Max(ref.Repeats) != withCard {
			t.Errorf("the properties are %+v", accounts.Properties)
		}
		if hub := sample.Labels["Rare `one`"].Nodes[0]; !hub.Cut || hub.Ties[0].Relationships > relationshipsPerNode {
			t.Errorf("the hub is %+v", hub)
		}
		if !slices.ContainsFunc(schema.Of(sample, nil).Links, func(link *schema.Link) bool { return link.Type == "MARRIED" }) {
			t.Error("the type with one relationship was missed")
		}
		isStray := func(link *schema.Link) bool { return link.Type == "HAS" && link.To.Name == "Account" }
		if !slices.ContainsFunc(schema.Of(sample, nil).Links, isStray) {
			t.Error("the one relationship of a common type that leads elsewhere was missed")
		}
		if !sample.Labels["SSN"].Secret || accounts.Secret || ref.Length < 2*perLabel || sample.Unread != nil {
			t.Errorf("secret labels or lengths are wrong, or a step failed: %v", sample.Unread)
		}
		if !slices.Contains(sample.Unsafe, "line\nbreak") || sample.TimeOfType["HAS"] != "since" {
			t.Errorf("unsafe: %q; times: %v", sample.Unsafe, sample.TimeOfType)
		}
	})
}
