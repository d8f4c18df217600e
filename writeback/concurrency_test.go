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

// overlapChance is how long a writer lingers, so that a second one would be seen beside it.
const overlapChance = 30 * time.Millisecond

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
				writers := inside.Add(1)
				defer inside.Add(-1)
				if writers > 1 {
					t.Error("two writers hold the lock")
				}
				return neo.Sleep(ctx, overlapChance)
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
	const markedAnswers = `MATCH (r:DensekResult), (a:X)-[e]->(b:X) WHERE elementId(a) IN r.members
		RETURN [e.r, COUNT { (:X) }, COUNT { (:DensekResult) }]`
	sameMarks := func(int) Marks { return Marks{Label: "X", RelProperty: "r"} }
	sameProperty := func(i int) Marks { return Marks{Label: pairs[i], NodeProperty: "shared"} }
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		for _, constraintRefused := range []bool{false, true} {
			db.Empty()
			db.ForgetDensek()
			db.Cliques(pairs...)
			if constraintRefused {
				db.Run("CREATE INDEX in_the_way FOR (r:DensekResult) ON r.name")
			}
			for _, runs := range []string{"the very first runs", "later runs"} {
				conflicts := race(t, db, sameMarks)
				if conflicts > 0 {
					t.Errorf("%s had %d conflicts", runs, conflicts)
				}
				db.Expect(markedAnswers, "[1 2 1]")
			}
			hasConstraint := db.Texts("SHOW CONSTRAINTS YIELD name") != ""
			if hasConstraint == constraintRefused {
				t.Errorf("the constraint exists: %v; it was refused: %v", hasConstraint, constraintRefused)
			}
			db.Run("DROP INDEX in_the_way IF EXISTS")
		}
		conflicts := race(t, db, sameProperty)
		if conflicts != len(pairs)-1 {
			t.Errorf("%d of the %d results that want one property were refused", conflicts, len(pairs))
		}
	})
}

// recordingDriver notes each session that it opens.
type recordingDriver struct {
	neo4j.DriverWithContext
	mu       sync.Mutex
	sessions []neo4j.SessionConfig
	// losesLead makes every other session answer as a cluster member does that has just lost the lead.
	losesLead bool
}

func (d *recordingDriver) NewSession(ctx context.Context, config neo4j.SessionConfig) neo4j.SessionWithContext {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.sessions = append(d.sessions, config)
	session := d.DriverWithContext.NewSession(ctx, config)
	if d.losesLead && len(d.sessions)%2 == 1 {
		return notALeader{session}
	}
	return session
}

type notALeader struct{ neo4j.SessionWithContext }

func (notALeader) BeginTransaction(context.Context, ...func(*neo4j.TransactionConfig)) (neo4j.ExplicitTransaction, error) {
	return nil, &neo4j.Neo4jError{Code: "Neo.ClientError.Cluster.NotALeader"}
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
		driver := &recordingDriver{DriverWithContext: db.Driver}
		applied := make(chan error)
		go func() {
			_, err := Store{Driver: driver}.Apply(t.Context(), result, nil)
			applied <- err
		}()
		db.Await("SHOW TRANSACTIONS YIELD status, metaData WHERE status STARTS WITH 'Blocked' RETURN metaData.step", "write")
		_, err = user.Rows(t.Context(), "MATCH (n:P) SET n.x = 1", nil)
		neotest.Must(t, err)
		neotest.Must(t, user.Commit(t.Context()))
		neotest.Must(t, <-applied)
		db.Expect("MATCH (:X)-[r]->(:X) RETURN r.r", "1")
		const withoutRetry = 2 // the look at the constraints, and the write
		if len(driver.sessions) <= withoutRetry {
			t.Error("the write met no deadlock")
		}
	})
}

func TestChangeOfLeaderIsRetriedWithBookmarks(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Cliques("ab")
	driver := &recordingDriver{DriverWithContext: db.Driver, losesLead: true}
	_, err := Store{Driver: driver}.Apply(t.Context(), answer(db, Marks{Label: "X"}, "ab"), nil)
	neotest.Must(t, err)
	db.Expect(allMarks, "a:X b:X")
	for _, session := range driver.sessions {
		if session.AccessMode != neo4j.AccessModeWrite || session.BookmarkManager != db.Driver.ExecuteQueryBookmarkManager() {
			t.Errorf("%+v", session)
		}
	}
}

// outage is a network that fails at the commit.
type outage struct {
	commitArrives bool // the server gets the commit, and only its answer is lost
	staysDown     bool

	confirmed, committing, cut atomic.Bool
	refusals                   atomic.Int32
}

// refusalsToWatch shows that a store keeps asking for the outcome, without waiting until it gives up.
const refusalsToWatch = 3

// apply marks c and d through the failing network.
func (o *outage) apply(t *testing.T, db *neotest.DB) error {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	proxy := neotest.NewProxy(t, db.Bolt, func(toServer bool, data string) (string, bool) {
		passes := o.passes(toServer, data)
		if o.refusals.Load() >= refusalsToWatch {
			cancel()
		}
		return data, passes
	})
	driver, err := neo4j.NewDriverWithContext(proxy.URI(), neo4j.NoAuth())
	neotest.Must(t, err)
	defer func() { _ = driver.Close(t.Context()) }()
	_, err = Store{Driver: driver}.Apply(ctx, answer(db, Marks{Label: "X"}, "cd"), func(context.Context) error {
		o.confirmed.Store(true)
		return nil
	})
	if !o.cut.Load() {
		t.Error("the connection was never cut")
	}
	return err
}

func (o *outage) passes(toServer bool, data string) bool {
	if o.cut.Load() {
		if o.staysDown {
			o.refusals.Add(1)
		}
		return !o.staysDown
	}
	if toServer && o.confirmed.Load() && strings.Contains(data, neotest.Commit) {
		o.committing.Store(true)
	}
	isCommit := o.committing.Load() && toServer
	isAnswer := o.committing.Load() && !toServer
	if isAnswer || (isCommit && !o.commitArrives) {
		o.cut.Store(true)
		return false
	}
	return true
}

func TestConnectionLostDuringCommit(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abcd")
		apply(t, db, Marks{Label: "X"}, "ab")

		lostCommit := outage{}
		err := lostCommit.apply(t, db)
		if err == nil || errors.Is(err, ErrOutcomeUnknown) || !strings.Contains(err.Error(), "nothing was written") {
			t.Errorf("a lost commit: %v", err)
		}
		db.Expect(allMarks, "a:X b:X")

		lostAnswer := outage{commitArrives: true}
		if err := lostAnswer.apply(t, db); err != nil {
			t.Errorf("a lost answer: %v", err)
		}
		db.Expect(allMarks, "c:X d:X")

		apply(t, db, Marks{Label: "X"}, "ab")
		lostServer := outage{commitArrives: true, staysDown: true}
		err = lostServer.apply(t, db)
		if !errors.Is(err, ErrOutcomeUnknown) || !strings.Contains(err.Error(), `Store.Read ("X") tells which`) {
			t.Errorf("a lost server: %v", err)
		}
		if lostServer.refusals.Load() < refusalsToWatch {
			t.Errorf("the store asked for the outcome only %d times", lostServer.refusals.Load())
		}
		db.Expect(allMarks, "c:X d:X")
	})
}
