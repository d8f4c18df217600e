// Package demo loads the generated payment network that the demo, the manual's examples and their tests use.
package demo

import (
	"context"
	"fmt"
	"maps"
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

// Payments are of 5.00 to 204.99, on any day of one year.
const (
	leastCents = 500
	centsRange = 20_000
	days       = 365
)

// Phones are numbered from 0: first the ring's, then the call centre's, then everybody else's.
const (
	ringPhones      = 6
	phonesPerMember = 2
	callCentre      = ringPhones
	callerEvery     = 10 // so many accounts use the call centre that it is a hub, which says nothing about them
	firstOtherPhone = callCentre + 1
	phones          = 2500
)

const create = `
	UNWIND $names AS name CREATE (a:Account {name: name}) WITH collect(a) AS accounts
	CALL (accounts) {
		UNWIND $payments AS p WITH p, accounts[p[0]] AS a, accounts[p[1]] AS b
		CREATE (a)-[:PAID {amount: p[2], date: date('2026-01-01') + duration({days: p[3]})}]->(b)
	}
	` + createModelled + `
	CALL () { UNWIND range(0, $phones - 1) AS i CREATE (p:Phone {number: 'PH-' + i}) RETURN collect(p) AS phones }
	UNWIND $uses AS u WITH accounts[u[0]] AS a, phones[u[1]] AS p CREATE (a)-[:USES]->(p)`

// Load creates (:Account {name, ip}) nodes, and from them -[:PAID {amount, date}]->(:Account), -[:USES]->(:Phone),
// -[:SENT]->(:Transfer {amount, at})-[:TO]->(:Account), -[:HAS_EMAIL]->(:Email) and -[:HAS_CARD]->(:Card).
// It returns the names of the accounts in the ring of payments, which also share a few phones.
func Load(ctx context.Context, driver neo4j.DriverWithContext) (ring []string, err error) {
	net := generate.Payments()
	params := parameters(net)
	target := neo.Target{Driver: driver, Write: true, Step: "demo"}
	err = target.Do(ctx, func(tx *neo.Tx) error {
		_, err := tx.Rows(ctx, create, params)
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, account := range slices.Sorted(slices.Values(net.Planted)) {
		ring = append(ring, Name(account))
	}
	return ring, nil
}

// parameters are those of the query create. The manual's figures depend on the seed and the order of the draws.
func parameters(net *generate.Network) neo.Params {
	var names []string
	for account := range int32(net.Nodes) {
		names = append(names, Name(account))
	}
	rng := rand.New(rand.NewPCG(1, 3))
	payments := drawPayments(net, rng)
	uses := drawPhoneUses(net, rng)
	params := neo.Params{"names": names, "payments": payments, "uses": uses, "phones": phones}
	maps.Copy(params, modelledParameters(net))
	return params
}

// drawPayments returns rows of payer, payee, amount and day.
func drawPayments(net *generate.Network, rng *rand.Rand) [][]any {
	var payments [][]any
	for _, e := range net.Edges {
		cents := leastCents + rng.IntN(centsRange)
		day := rng.IntN(days)
		payments = append(payments, []any{e[0], e[1], float64(cents) / 100, day})
	}
	return payments
}

// drawPhoneUses returns rows of account and phone.
func drawPhoneUses(net *generate.Network, rng *rand.Rand) [][]any {
	var uses [][]any
	for account := range int32(net.Nodes) {
		used := []int{firstOtherPhone + rng.IntN(phones-firstOtherPhone)}
		if slices.Contains(net.Planted, account) {
			used = rng.Perm(ringPhones)[:phonesPerMember]
		} else if account%callerEvery == 0 {
			used = append(used, callCentre)
		}
		for _, phone := range used {
			uses = append(uses, []any{account, phone})
		}
	}
	return uses
}
