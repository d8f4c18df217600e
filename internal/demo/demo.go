// Package demo loads the generated payment network that the demo, the manual's examples and their tests use.
package demo

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/generate"
	"densek/internal/neo"
)

// Query pulls the payments.
const Query = "MATCH (a:Account)-[r:PAID]->(b:Account) RETURN a, r, b"

// Name is the name of an account.
func Name(account int32) string { return fmt.Sprintf("AC-%04d", account) }

// Load creates (:Account {name})-[:PAID {amount, date}]->(:Account) and (:Account)-[:USES]->(:Phone {number}).
// It returns the names of the accounts in the planted ring, which also share a few phones.
func Load(ctx context.Context, driver neo4j.DriverWithContext) (ring []string, err error) {
	net, rng := generate.Payments(), rand.New(rand.NewPCG(1, 3))
	var names []string
	var payments, uses [][]any
	for account := range int32(net.Nodes) {
		names = append(names, Name(account))
	}
	for _, e := range net.Edges {
		payments = append(payments, []any{e[0], e[1], float64(500+rng.IntN(20_000)) / 100, rng.IntN(365)})
	}
	const ringPhones, callCentre, phones = 6, 6, 2500
	for account := range int32(net.Nodes) {
		used := []int{callCentre + 1 + rng.IntN(phones-callCentre-1)}
		if slices.Contains(net.Planted, account) {
			ring, used = append(ring, Name(account)), rng.Perm(ringPhones)[:2]
		} else if account%10 == 0 {
			used = append(used, callCentre)
		}
		for _, phone := range used {
			uses = append(uses, []any{account, phone})
		}
	}
	return ring, neo.Target{Driver: driver, Write: true, Step: "demo"}.Do(ctx, func(tx *neo.Tx) error {
		_, err := tx.Rows(ctx, `
			UNWIND $names AS name CREATE (a:Account {name: name}) WITH collect(a) AS accounts
			CALL (accounts) {
				UNWIND $payments AS p WITH p, accounts[p[0]] AS a, accounts[p[1]] AS b
				CREATE (a)-[:PAID {amount: p[2], date: date('2026-01-01') + duration({days: p[3]})}]->(b)
			}
			CALL () { UNWIND range(0, $phones - 1) AS i CREATE (p:Phone {number: 'PH-' + i}) RETURN collect(p) AS phones }
			UNWIND $uses AS u WITH accounts[u[0]] AS a, phones[u[1]] AS p CREATE (a)-[:USES]->(p)`,
			neo.Params{"names": names, "payments": payments, "uses": uses, "phones": phones})
		return err
	})
}
