package demo

import (
	"context"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/neo"
)

// The ring of the next day is every so many of the accounts.
const (
	nextRingSize    = 7
	nextRingSpacing = 347
)

const payEachOther = `
	MATCH (a:Account) WHERE a.name IN $names WITH collect(a) AS ring
	UNWIND ring AS a UNWIND ring AS b WITH a, b WHERE a.name < b.name
	CREATE (a)-[:PAID {amount: 99.0, date: date('2027-01-01')}]->(b)`

// NextDay adds the payments of a new ring to what [Load] made.
func NextDay(ctx context.Context, driver neo4j.DriverWithContext) error {
	var names []string
	for i := range int32(nextRingSize) {
		names = append(names, Name((i+1)*nextRingSpacing))
	}
	_, err := neo.Target{Driver: driver, Write: true, Step: "demo"}.Rows(ctx, payEachOther, neo.Params{"names": names})
	return err
}
