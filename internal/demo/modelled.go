package demo

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"densek/internal/generate"
	"densek/internal/neo"
)

// Three more rings are stored as many databases store them, so that no search of the payments can see them.
const (
	transfers        = 2000
	transferRingSize = 8

	// Every verifiedEvery-th account has an e-mail address and a card of its own. Some pairs of those share the card.
	verifiedEvery      = 3
	couples            = 12
	identifierRingSize = 6

	addressRingSize = 5
)

// createModelled is a part of the query create, with accounts in scope.
const createModelled = `
	CALL (accounts) {
		UNWIND $transfers AS t WITH t, accounts[t[0]] AS a, accounts[t[1]] AS b
		CREATE (a)-[:SENT]->(:Transfer {amount: t[2], at: date('2026-01-01') + duration({days: t[3]})})-[:TO]->(b)
	}
	CALL (accounts) {
		UNWIND $emails AS holders CREATE (e:Email {address: 'user' + holders[0] + '@example.com'})
		WITH e, holders UNWIND holders AS i WITH e, accounts[i] AS a CREATE (a)-[:HAS_EMAIL]->(e)
	}
	CALL (accounts) {
		UNWIND $cards AS holders CREATE (c:Card {number: 'CD-' + holders[0]})
		WITH c, holders UNWIND holders AS i WITH c, accounts[i] AS a CREATE (a)-[:HAS_CARD]->(c)
	}
	CALL (accounts) { UNWIND range(0, size(accounts) - 1) AS i WITH accounts[i] AS a, $ips[i] AS ip SET a.ip = ip }`

// modelledParameters are those of createModelled. No account is in two rings.
func modelledParameters(net *generate.Network) neo.Params {
	rng := rand.New(rand.NewPCG(1, 4))
	free := slices.DeleteFunc(rng.Perm(net.Nodes), func(account int) bool { return slices.Contains(net.Planted, int32(account)) })
	take := func(count int) []int {
		taken := free[:count]
		free = free[count:]
		return taken
	}
	params := neo.Params{"transfers": drawTransfers(net.Nodes, take(transferRingSize), rng), "ips": addresses(net.Nodes, take(addressRingSize))}

	// The ring has one address, and a card for each three members.
	ring := take(identifierRingSize)
	emails := [][]int{ring}
	cards := slices.Collect(slices.Chunk(ring, 3))
	for range couples {
		couple := take(2)
		emails = append(emails, couple[:1], couple[1:])
		cards = append(cards, couple)
	}
	for _, account := range take(net.Nodes / verifiedEvery) {
		emails = append(emails, []int{account})
		cards = append(cards, []int{account})
	}
	params["emails"] = emails
	params["cards"] = cards
	return params
}

// drawTransfers returns rows of sender, receiver, amount and day. The ring's all fall in one week of March.
func drawTransfers(accounts int, ring []int, rng *rand.Rand) (rows [][]any) {
	const ringStart, ringDays = 60, 7
	amount := func() float64 { return float64(leastCents+rng.IntN(centsRange)) / 100 }
	for range transfers {
		sender := rng.IntN(accounts)
		receiver := (sender + 1 + rng.IntN(accounts-1)) % accounts
		rows = append(rows, []any{sender, receiver, amount(), rng.IntN(days)})
	}
	for i, sender := range ring {
		for _, receiver := range ring[:i] {
			rows = append(rows, []any{sender, receiver, amount(), ringStart + rng.IntN(ringDays)})
		}
	}
	return rows
}

// addresses gives each account an IP address of its own, but for the ring.
func addresses(accounts int, ring []int) (ips []string) {
	for account := range accounts {
		owner := account
		if slices.Contains(ring, account) {
			owner = ring[0]
		}
		ips = append(ips, fmt.Sprintf("10.0.%d.%d", owner/256, owner%256))
	}
	return ips
}
