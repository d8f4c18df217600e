package neotest

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/neo"
	"densek/internal/sandbox"
)

const (
	awaitLimit    = time.Minute // reached only by a test that fails
	awaitInterval = 50 * time.Millisecond
)

// DB is an empty database for one test.
type DB struct {
	sandbox.Address
	Process
	Version string
	Driver  neo4j.DriverWithContext
	t       *testing.T
}

func connect(t *testing.T, version string, address sandbox.Address, process Process) *DB {
	db := &DB{Address: address, Process: process, Version: version, t: t}
	db.Reconnect()
	return db
}

// Reconnect replaces the driver, as is needed after a restart.
func (db *DB) Reconnect() {
	driver, err := db.Address.Driver()
	Must(db.t, err)
	db.t.Cleanup(func() { _ = driver.Close(context.Background()) })
	db.Driver = driver
}

// Empty removes all data.
func (db *DB) Empty() { db.Run("MATCH (n) DETACH DELETE n") }

// recordConstraint is the one that densek's first write creates.
const recordConstraint = "densek_result_name"

// ForgetDensek drops densek's constraint, so that the next write is the database's very first.
func (db *DB) ForgetDensek() { db.Run("DROP CONSTRAINT " + recordConstraint + " IF EXISTS") }

// resetSchema leaves the lookup indexes, which a new database has too, and densek's constraint. Any change of the
// schema makes the server compile every query again, which would be most of a test's time.
func (db *DB) resetSchema() {
	hasRecordConstraint := false
	for _, row := range db.Run("SHOW CONSTRAINTS YIELD name") {
		if row[0] == recordConstraint {
			hasRecordConstraint = true
		} else {
			db.Run(fmt.Sprintf("DROP CONSTRAINT `%s`", row[0]))
		}
	}
	for _, row := range db.Run("SHOW INDEXES YIELD name, type, owningConstraint WHERE type <> 'LOOKUP' AND owningConstraint IS NULL") {
		db.Run(fmt.Sprintf("DROP INDEX `%s`", row[0]))
	}
	if !hasRecordConstraint {
		db.Run("CREATE CONSTRAINT " + recordConstraint + " FOR (r:" + neo.RecordLabel + ") REQUIRE r.name IS UNIQUE")
	}
}

// Run runs a query, with parameters given as name, value, name, value.
func (db *DB) Run(cypher string, params ...any) (rows [][]any) {
	db.t.Helper()
	named := neo.Params{}
	for pair := range slices.Chunk(params, 2) {
		named[neo.As[string](pair[0])] = pair[1]
	}
	ctx := context.Background()
	target := neo.Target{Driver: db.Driver, Write: true, Step: "test"}
	err := target.Do(ctx, func(tx *neo.Tx) (err error) {
		rows, err = tx.Rows(ctx, cypher, named)
		return err
	})
	if err != nil {
		db.t.Errorf("%s: %v", cypher, err) // Not Fatal, because proxies call this from their own goroutines.
	}
	return rows
}

// Texts returns a query's first column, sorted and joined by spaces.
func (db *DB) Texts(cypher string, params ...any) string {
	db.t.Helper()
	var texts []string
	for _, row := range db.Run(cypher, params...) {
		texts = append(texts, neo.Text(row[0]))
	}
	slices.Sort(texts)
	return strings.Join(texts, " ")
}

// Expect checks what Texts returns.
func (db *DB) Expect(cypher, want string) {
	db.t.Helper()
	if got := db.Texts(cypher); got != want {
		db.t.Errorf("%s gives %q, want %q", cypher, got, want)
	}
}

// Snapshot describes everything in the database, so that a test can tell that nothing changed.
func (db *DB) Snapshot() string {
	db.t.Helper()
	data := db.Texts(`MATCH (n) RETURN [elementId(n), labels(n), properties(n)] AS x
		UNION ALL MATCH ()-[r]->() RETURN [elementId(r), properties(r)] AS x`)
	constraints := db.Texts("SHOW CONSTRAINTS YIELD name")
	return data + constraints
}

// Cliques creates, for each string, a (:P {name}) for each of its letters, and a [:R] between every two.
func (db *DB) Cliques(cliques ...string) {
	db.t.Helper()
	db.Run(`UNWIND $cliques AS clique UNWIND range(0, size(clique) - 1) AS i UNWIND range(0, i) AS j
		MERGE (a:P {name: substring(clique, j, 1)}) MERGE (b:P {name: substring(clique, i, 1)})
		FOREACH (_ IN CASE WHEN j < i THEN [1] ELSE [] END | CREATE (a)-[:R]->(b))`, "cliques", cliques)
}

// Await waits until a query gives what Texts would return as `want`.
func (db *DB) Await(cypher, want string) {
	db.t.Helper()
	deadline := time.Now().Add(awaitLimit)
	for time.Now().Before(deadline) && db.Texts(cypher) != want {
		time.Sleep(awaitInterval)
	}
	db.Expect(cypher, want)
}

// AwaitIdle waits until the server runs no transaction of densek's.
func (db *DB) AwaitIdle() {
	db.t.Helper()
	db.Await(`SHOW TRANSACTIONS YIELD metaData
		WHERE metaData.app = 'densek' AND metaData.step <> 'test' RETURN metaData.step`, "")
}
