package writeback

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/neo"
	"densek/internal/neotest"
	"densek/internal/sandbox"
)

// interceptor sees each query before the server does, and can fail it.
type interceptor func(mode neo4j.AccessMode, cypher string) error

type interceptingDriver struct {
	neo4j.DriverWithContext
	intercept interceptor
}

func (d *interceptingDriver) NewSession(ctx context.Context, config neo4j.SessionConfig) neo4j.SessionWithContext {
	intercept := func(cypher string) error { return d.intercept(config.AccessMode, cypher) }
	return interceptedSession{d.DriverWithContext.NewSession(ctx, config), intercept}
}

type interceptedSession struct {
	neo4j.SessionWithContext
	intercept func(string) error
}

func (s interceptedSession) BeginTransaction(
	ctx context.Context, options ...func(*neo4j.TransactionConfig),
) (neo4j.ExplicitTransaction, error) {
	tx, err := s.SessionWithContext.BeginTransaction(ctx, options...)
	if err != nil {
		return nil, err
	}
	return interceptedTransaction{tx, s.intercept}, nil
}

type interceptedTransaction struct {
	neo4j.ExplicitTransaction
	intercept func(string) error
}

func (t interceptedTransaction) Run(ctx context.Context, cypher string, params map[string]any) (neo4j.ResultWithContext, error) {
	if err := t.intercept(cypher); err != nil {
		return nil, err
	}
	return t.ExplicitTransaction.Run(ctx, cypher, params)
}

// forbid refuses the queries that hold one of the texts, as Enterprise does for want of a privilege.
func forbid(texts ...string) interceptor {
	return func(_ neo4j.AccessMode, cypher string) error {
		for _, text := range texts {
			if strings.Contains(cypher, text) {
				return &neo4j.Neo4jError{Code: "Neo.ClientError.Security.Forbidden", Msg: text + " is not allowed"}
			}
		}
		return nil
	}
}

// holdLocks runs a query in a transaction that stays open until it is closed, or the test ends.
func holdLocks(t *testing.T, db *neotest.DB, cypher string) *neo.Tx {
	tx, err := neo.Target{Driver: db.Driver, Write: true, Step: "test"}.Begin(t.Context())
	neotest.Must(t, err)
	t.Cleanup(tx.Close)
	_, err = tx.Rows(t.Context(), cypher, nil)
	neotest.Must(t, err)
	return tx
}

// unlessStuck turns a wait for a lock that is never released into an error.
func unlessStuck(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	return ctx
}

func TestOnlyMembersAreLocked(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		for _, intercept := range []interceptor{forbid(), forbid("CONSTRAINT")} {
			db.Empty()
			db.ForgetDensek()
			db.Run("UNWIND range(1, 50) AS i CREATE (:Stranger)")
			db.Cliques("ab")
			user := holdLocks(t, db, "MATCH (n:Stranger) SET n.seen = 1")
			store := Store{Driver: &interceptingDriver{db.Driver, intercept}}
			_, err := store.Apply(unlessStuck(t), answer(db, Marks{Label: "X"}, "ab"), nil)
			neotest.Must(t, err)
			user.Close()
			db.Expect("MATCH (r:DensekResult) RETURN r.name", "X")
		}
		holdLocks(t, db, "MATCH (n) SET n.seen = 1")
		if _, err := (Store{Driver: db.Driver}).Clear(unlessStuck(t), "Nope"); !errors.Is(err, ErrNotFound) {
			t.Errorf("clearing an unknown name: %v", err)
		}
	})
}

func TestPlaceholdersDoNotStay(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.ForgetDensek()
	db.Cliques("ab")
	store := Store{Driver: &interceptingDriver{db.Driver, forbid("CREATE CONSTRAINT")}}
	before := db.Snapshot()
	if _, err := store.Apply(t.Context(), answer(db, Marks{Label: "P"}, "ab"), nil); !errors.Is(err, ErrConflict) {
		t.Errorf("got %v", err)
	}
	if db.Snapshot() != before {
		t.Errorf("a refused first write left %s", db.Snapshot())
	}
	// As two killed runs would leave them.
	neotest.Must(t, store.createPlaceholder(t.Context()))
	neotest.Must(t, store.createPlaceholder(t.Context()))
	if results, err := store.List(t.Context()); len(results) > 0 || err != nil {
		t.Errorf("listed %v, %v", results, err)
	}
	apply(t, db, Marks{Label: "X"}, "ab")
	db.Expect("MATCH (r:DensekResult) RETURN r.name", "X")
}

func TestABlockedConstraintHoldsUpNobodyElse(t *testing.T) {
	const attempts = "SHOW TRANSACTIONS YIELD metaData WHERE metaData.step = 'constraint' RETURN count(*)"
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.ForgetDensek()
		db.Cliques("ab")
		result := answer(db, Marks{Label: "X"}, "ab")
		const ordinaryWork = "MATCH (n:P) SET n.seen = 1 CREATE (n)-[:R]->(new:Other) DETACH DELETE new"
		db.Run(ordinaryWork) // so that it is planned
		holdLocks(t, db, "CREATE (:DensekResult {name: 'uncommitted'})")
		applied := make(chan error)
		go func() {
			_, err := Store{Driver: db.Driver}.Apply(unlessStuck(t), result, nil)
			applied <- err
		}()
		db.Await(attempts, "1")
		db.Run(ordinaryWork)
		db.Expect(attempts, "1")
		neotest.Must(t, <-applied)
		db.Await(attempts, "0")
		db.Expect("SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP' RETURN name", "")
		db.Expect("MATCH (r:DensekResult) RETURN r.name", "X")
	})
}

func TestADryRunNeedsNoLeader(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Cliques("abc")
	marks := Marks{Label: "X", RelProperty: "r"}
	apply(t, db, marks, "ab")
	store := Store{Driver: &interceptingDriver{db.Driver, func(mode neo4j.AccessMode, _ string) error {
		if mode == neo4j.AccessModeWrite {
			return errors.New("there is no leader")
		}
		return nil
	}}}
	_, err := store.Check(t.Context(), marks)
	neotest.Must(t, err)
	_, err = store.Plan(t.Context(), answer(db, marks, "bc"))
	neotest.Must(t, err)
	_, err = store.PlanClear(t.Context(), "X")
	neotest.Must(t, err)
}

func TestNamesAreCreatedForGrantsToTakeEffect(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("ab")
		result := answer(db, Marks{Label: "Granted", NodeProperty: "grantedRank"}, "ab")
		_, err := Store{Driver: &interceptingDriver{db.Driver, forbid("SET x", "db.create")}}.Apply(t.Context(), result, nil)
		if !errors.Is(err, neo.ErrRefused) || !strings.Contains(err.Error(), "db.createLabel") {
			t.Errorf("a user who may not create names: %v", err)
		}
		untilTheNameExists := func(mode neo4j.AccessMode, cypher string) error {
			if db.Texts("CALL db.propertyKeys() YIELD propertyKey AS key WHERE key = 'grantedRank' RETURN key") != "" {
				return nil
			}
			return forbid("SET x")(mode, cypher)
		}
		_, err = Store{Driver: &interceptingDriver{db.Driver, untilTheNameExists}}.Apply(t.Context(), result, nil)
		neotest.Must(t, err)
		db.Expect(allMarks, "a.grantedRank1 a:Granted b.grantedRank1 b:Granted")
	})
}

func TestARunScansTheRelationshipsOnceBeforeItLocksAMember(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abc")
		db.Run("CREATE ()-[r:R {known: 1}]->() DELETE r")
		scans := 0
		store := Store{Driver: &interceptingDriver{db.Driver, func(_ neo4j.AccessMode, cypher string) error {
			if strings.HasPrefix(cypher, "MATCH ()-[x]->() WHERE") {
				scans++
				holdLocks(t, db, "MATCH (n:P) SET n.name = n.name").Close()
			}
			return nil
		}}}
		previousRanks := 0
		for _, pair := range []string{"ab", "bc"} {
			scans = 0
			result := answer(db, Marks{RelProperty: "known"}, pair)
			previous, err := store.Check(t.Context(), result.Marks)
			neotest.Must(t, err)
			_, err = store.Apply(t.Context(), result, nil)
			neotest.Must(t, err)
			if scans != 1 || len(previous) != previousRanks {
				t.Errorf("%s: %d scans, and the previous members %v", pair, scans, previous)
			}
			previousRanks = 1
		}
	})
}
