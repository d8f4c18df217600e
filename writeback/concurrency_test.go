package writeback

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/internal/neo"
	"densek/internal/neotest"
	"densek/internal/sandbox"
)

var pairs = []string{"ab", "cd", "ef", "gh", "ij", "kl", "mn", "op"}

// race applies results all at once, and returns how many were refused as conflicts.
func race(t *testing.T, db *neotest.DB, marks func(i int) Marks) int {
	var results []Result
	for i, pair := range pairs {
		results = append(results, answer(db, marks(i), pair))
	}
	var conflicts, inside atomic.Int32
	var all sync.WaitGroup
	for _, result := range results {
		all.Go(func() {
			_, err := Store{Driver: db.Driver}.Apply(t.Context(), result, func(ctx context.Context) error {
				defer inside.Add(-1)
				if inside.Add(1) > 1 {
					t.Error("two writers hold the lock")
				}
				return neo.Sleep(ctx, 30*time.Millisecond)
			})
			if errors.Is(err, ErrConflict) {
				conflicts.Add(1)
			} else if err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	return int(conflicts.Load())
}

func TestWritersTakeTurns(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		const oneAnswer = "MATCH (r:DensekResult), (a:X)-[e]->(b:X) WHERE elementId(a) IN r.members RETURN [e.r, COUNT { (:X) }, COUNT { (:DensekResult) }]"
		for _, constraintRefused := range []bool{false, true} {
			db.Empty()
			db.Cliques(pairs...)
			if constraintRefused {
				db.Run("CREATE INDEX in_the_way FOR (r:DensekResult) ON r.name")
			}
			for range 2 { // the very first runs, and later ones
				if conflicts := race(t, db, func(int) Marks { return Marks{Label: "X", RelProperty: "r"} }); conflicts > 0 {
					t.Errorf("%d conflicts", conflicts)
				}
				db.Expect(oneAnswer, "[1 2 1]")
			}
			if has := db.Texts("SHOW CONSTRAINTS YIELD name") != ""; has == constraintRefused {
				t.Errorf("constraint: %v", has)
			}
			db.Run("DROP INDEX in_the_way IF EXISTS")
		}
		if conflicts := race(t, db, func(i int) Marks { return Marks{Label: pairs[i], NodeProperty: "shared"} }); conflicts != len(pairs)-1 {
			t.Errorf("%d of the results that want one property were refused", conflicts)
		}
	})
}

func TestDeadlockIsRetried(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("ab")
		apply(t, db, Marks{Label: "Earlier"}, "ab")
		result := answer(db, Marks{Label: "X", RelProperty: "r"}, "ab")
		// The server ends the transaction with fewer locks, which this makes densek's.
		db.Run("UNWIND range(1, 500) AS i CREATE (:Ballast)")
		user, err := neo.Target{Driver: db.Driver, Write: true, Step: "test"}.Begin(t.Context())
		neotest.Must(t, err)
		defer user.Close()
		_, err = user.Rows(t.Context(), "MATCH (n:Ballast), ()-[r]->() SET n.x = 1, r.x = 1", nil)
		neotest.Must(t, err)
		applied := make(chan error)
		go func() {
			_, err := Store{Driver: db.Driver}.Apply(t.Context(), result, nil)
			applied <- err
		}()
		db.Await("SHOW TRANSACTIONS YIELD status, metaData WHERE status STARTS WITH 'Blocked' RETURN metaData.step", "write")
		_, err = user.Rows(t.Context(), "MATCH (n:P) SET n.x = 1", nil)
		neotest.Must(t, errors.Join(err, user.Commit(t.Context()), <-applied))
		db.Expect("MATCH (:X)-[r]->(:X) RETURN r.r", "1")
	})
}

// deposed answers some transactions as a cluster member does that has just lost the lead.
type deposed struct {
	neo4j.DriverWithContext
	sessions *[]neo4j.SessionConfig
}

type deposedSession struct{ neo4j.SessionWithContext }

func (d deposed) NewSession(ctx context.Context, config neo4j.SessionConfig) neo4j.SessionWithContext {
	session := d.DriverWithContext.NewSession(ctx, config)
	if *d.sessions = append(*d.sessions, config); len(*d.sessions)%2 == 1 {
		return deposedSession{session}
	}
	return session
}

func (deposedSession) BeginTransaction(context.Context, ...func(*neo4j.TransactionConfig)) (neo4j.ExplicitTransaction, error) {
	return nil, &neo4j.Neo4jError{Code: "Neo.ClientError.Cluster.NotALeader"}
}

func TestChangeOfLeaderIsRetriedWithBookmarks(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Cliques("ab")
	var sessions []neo4j.SessionConfig
	_, err := Store{Driver: deposed{db.Driver, &sessions}}.Apply(t.Context(), answer(db, Marks{Label: "X"}, "ab"), nil)
	neotest.Must(t, err)
	db.Expect(allMarks, "a:X b:X")
	for _, session := range sessions {
		if session.AccessMode != neo4j.AccessModeWrite || session.BookmarkManager != db.Driver.ExecuteQueryBookmarkManager() {
			t.Errorf("%+v", session)
		}
	}
}

func TestConnectionLostDuringCommit(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abcd")
		for _, c := range []struct {
			arrives, staysDown bool
			says, marks        string
		}{
			{true, false, "", "c:X d:X"},
			{false, false, "nothing was written", "a:X b:X"},
			{true, true, "does not know", "c:X d:X"},
		} {
			apply(t, db, Marks{Label: "X"}, "ab")
			var confirmed, committing, cut atomic.Bool
			proxy := neotest.NewProxy(t, db.Bolt, func(toServer bool, data string) (string, bool) {
				if cut.Load() {
					return data, !c.staysDown
				}
				if toServer && confirmed.Load() && strings.Contains(data, neotest.Commit) {
					committing.Store(true)
				}
				cut.Store(committing.Load() && toServer != c.arrives)
				return data, !cut.Load()
			})
			driver, err := neo4j.NewDriverWithContext(proxy.URI(), neo4j.NoAuth())
			neotest.Must(t, err)
			_, err = Store{Driver: driver}.Apply(t.Context(), answer(db, Marks{Label: "X"}, "cd"), func(context.Context) error {
				confirmed.Store(true)
				return nil
			})
			if !cut.Load() || (err == nil) != (c.says == "") || err != nil && !strings.Contains(err.Error(), c.says) || errors.Is(err, ErrOutcomeUnknown) != c.staysDown {
				t.Errorf("%+v: %v", c, err)
			}
			db.Expect(allMarks, c.marks)
			_ = driver.Close(t.Context())
		}
	})
}
