package job

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/config"

	"densek/internal/neotest"
	"densek/internal/sandbox"
	"densek/solve"
	"densek/writeback"
)

// onCluster runs a test on a scripted cluster, whose densest four nodes are a, b, c and d.
func onCluster(t *testing.T, name string, test func(*testing.T, *neotest.DB, *neotest.Cluster)) {
	t.Run(name, func(t *testing.T) {
		neotest.Each(t, func(t *testing.T, db *neotest.DB) {
			db.Cliques("abcd", "def")
			test(t, db, neotest.NewCluster(t, db.Bolt))
		})
	})
}

func densestFour(t *testing.T, job Job) error {
	_, err := job.Densest(t.Context(), 4, solve.Options{})
	return err
}

// atStep makes a job call do once, as it begins a step.
func atStep(job Job, step Step, do func()) Job {
	var once sync.Once
	job.Progress = func(progress Progress) {
		if progress.Step == step {
			once.Do(do)
		}
	}
	return job
}

func expectServed(t *testing.T, cluster *neotest.Cluster, step, want string) {
	t.Helper()
	if got := cluster.Served(step); got != want {
		t.Errorf("the step %s ran on %q, want %q", step, got, want)
	}
}

func expectFailure(t *testing.T, err error, kind Kind, words string) {
	t.Helper()
	if err == nil || KindOf(err) != kind || !strings.Contains(err.Error(), words) {
		t.Errorf("got kind %d, want %d with %q: %v", KindOf(err), kind, words, err)
	}
}

func TestTheWriteSurvivesDroppedIdleConnections(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Cliques("abcd", "def")
	// The cases run together, since a silent connection is given up only after some seconds.
	var cases sync.WaitGroup
	for _, scheme := range []string{"bolt", "neo4j"} {
		for name, silently := range map[string]bool{"closed": false, "silent": true} {
			cluster := neotest.NewCluster(t, db.Bolt)
			job := atStep(markRing(cluster.Driver(scheme)), Writing, func() {
				if cluster.DropIdle(silently) == 0 {
					t.Errorf("%s, %s: no connection was idle", scheme, name)
				}
			})
			job.Marks.Label = scheme + name
			cases.Go(func() {
				if err := densestFour(t, job); err != nil {
					t.Errorf("%s, %s: %v", scheme, name, err)
				}
				db.Expect("MATCH (n:"+job.Marks.Label+") RETURN n.name", "a b c d")
			})
		}
	}
	cases.Wait()
}

func TestTheGuardOutlivesTheLifetimeOfConnections(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Cliques("abcd", "def")
	driver := neotest.NewCluster(t, db.Bolt).Driver("neo4j", func(c *config.Config) { c.MaxConnectionLifetime = time.Nanosecond })
	neotest.Must(t, densestFour(t, markRing(driver)))
	db.Expect(ringMembers, "a b c d")
}

func TestRouting(t *testing.T) {
	onCluster(t, "the leader guards and writes", func(t *testing.T, db *neotest.DB, cluster *neotest.Cluster) {
		const tenMinutes = "tx_timeout\xca\x00\x09\x27\xc0" // in milliseconds, as Bolt packs them
		cluster.Follow(func(request neotest.Request) *neo4j.Neo4jError {
			if request.Kind == "BEGIN" && request.Step == "write" && !strings.Contains(request.Text, tenMinutes) {
				t.Errorf("the write has no limit of ten minutes: %q", request.Text)
			}
			return nil
		})
		neotest.Must(t, densestFour(t, markRing(cluster.Driver("neo4j"))))
		db.Expect(ringMembers, "a b c d")
		expectServed(t, cluster, "pull", neotest.Reader)
		expectServed(t, cluster, "guard", neotest.Leader)
		expectServed(t, cluster, "write", neotest.Leader)
	})
	onCluster(t, "a dry run needs no leader", func(t *testing.T, db *neotest.DB, cluster *neotest.Cluster) {
		cluster.Elect("")
		job := markRing(cluster.Driver("neo4j"))
		job.DryRun = true
		result, err := job.Densest(t.Context(), 4, solve.Options{})
		neotest.Must(t, err)
		if len(result.Change.Joined) != 4 {
			t.Errorf("it would change %+v", result.Change)
		}
		db.Expect(ringMembers, "")
	})
}

// electAfter makes the Spare the leader once so many routing tables have been asked for.
func electAfter(cluster *neotest.Cluster, tables int64) {
	var asked atomic.Int64
	cluster.Follow(func(request neotest.Request) *neo4j.Neo4jError {
		if request.Kind == "ROUTE" && asked.Add(1) == tables {
			cluster.Elect(neotest.Spare)
		}
		return nil
	})
}

// crashLeaderAt crashes the leader as it gets a request of a step, and elects the Spare.
func crashLeaderAt(cluster *neotest.Cluster, step, kind string) {
	cluster.Follow(func(request neotest.Request) *neo4j.Neo4jError {
		if request.Member == neotest.Leader && request.Step == step && request.Kind == kind {
			cluster.Crash(neotest.Leader)
			cluster.Elect(neotest.Spare)
		}
		return nil
	})
}

func TestFailover(t *testing.T) {
	// tablesUntilElection is more than one BEGIN asks for, with all its tries.
	const tablesUntilElection = 12
	onCluster(t, "the table names a crashed leader", func(t *testing.T, db *neotest.DB, cluster *neotest.Cluster) {
		cluster.Crash(neotest.Leader)
		electAfter(cluster, tablesUntilElection)
		neotest.Must(t, densestFour(t, markRing(cluster.Driver("neo4j"))))
		db.Expect(ringMembers, "a b c d")
		expectServed(t, cluster, "write", neotest.Spare)
	})
	onCluster(t, "the driver stops waiting for a leader", func(t *testing.T, db *neotest.DB, cluster *neotest.Cluster) {
		cluster.Elect("")
		electAfter(cluster, 2*tablesUntilElection)
		impatient := func(c *config.Config) { c.ConnectionAcquisitionTimeout = 250 * time.Millisecond }
		neotest.Must(t, densestFour(t, markRing(cluster.Driver("neo4j", impatient))))
		db.Expect(ringMembers, "a b c d")
	})
	onCluster(t, "the leader crashes in a clear", func(t *testing.T, db *neotest.DB, cluster *neotest.Cluster) {
		neotest.Must(t, densestFour(t, markRing(db.Driver)))
		crashLeaderAt(cluster, "clear", "RUN")
		_, err := writeback.Store{Driver: cluster.Driver("neo4j")}.Clear(t.Context(), "Ring")
		neotest.Must(t, err)
		db.Expect(ringMembers, "")
		expectServed(t, cluster, "clear", neotest.Leader+" "+neotest.Spare)
	})
	onCluster(t, "the guard dies with the leader", func(t *testing.T, db *neotest.DB, cluster *neotest.Cluster) {
		crashLeaderAt(cluster, "write", "RUN")
		expectFailure(t, densestFour(t, markRing(cluster.Driver("neo4j"))), Unreachable, "was lost")
		db.Expect(ringMembers, "")
	})
	onCluster(t, "a search needs its guard too", func(t *testing.T, db *neotest.DB, cluster *neotest.Cluster) {
		crashLeaderAt(cluster, "write", "RUN")
		_, err := markRing(cluster.Driver("neo4j")).Find(t.Context(), Search{Around: []string{"name=a"}})
		expectFailure(t, err, Unreachable, "was lost")
		db.Expect(ringMembers, "")
	})
	onCluster(t, "a lost commit is read back", func(t *testing.T, db *neotest.DB, cluster *neotest.Cluster) {
		crashLeaderAt(cluster, "write", "COMMIT")
		expectFailure(t, densestFour(t, markRing(cluster.Driver("neo4j"))), Unreachable, "was lost")
		db.Expect(ringMembers, "")
		expectServed(t, cluster, "write", neotest.Leader)
		expectServed(t, cluster, "confirm", neotest.Spare)
	})
	onCluster(t, "no server is left", func(t *testing.T, _ *neotest.DB, cluster *neotest.Cluster) {
		job := atStep(markRing(cluster.Driver("neo4j")), Checking, func() {
			for _, member := range []string{neotest.Leader, neotest.Reader, neotest.Spare} {
				cluster.Crash(member)
			}
		})
		expectFailure(t, densestFour(t, job), Unreachable, "Unable to retrieve routing table")
	})
}

func TestPassingErrorsOfAClusterAreRetried(t *testing.T) {
	onCluster(t, "in the write", func(t *testing.T, db *neotest.DB, cluster *neotest.Cluster) {
		codes := []string{
			"ClientError.Cluster.NotALeader", "TransientError.Transaction.LeaderSwitch", "TransientError.Transaction.LeaseExpired",
			"TransientError.Transaction.BookmarkTimeout", "TransientError.Transaction.Outdated",
		}
		var injected atomic.Int64
		cluster.Follow(func(request neotest.Request) *neo4j.Neo4jError {
			if request.Step != "write" || request.Kind != "RUN" || int(injected.Load()) == len(codes) {
				return nil
			}
			return &neo4j.Neo4jError{Code: "Neo." + codes[injected.Add(1)-1], Msg: "injected"}
		})
		neotest.Must(t, densestFour(t, markRing(cluster.Driver("neo4j"))))
		db.Expect(ringMembers, "a b c d")
		if int(injected.Load()) != len(codes) {
			t.Errorf("only %d errors were met", injected.Load())
		}
	})
}

func TestAdviceFitsTheStepThatFailed(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Cliques("abcd", "def")
	const memory, forbidden = "Neo.TransientError.General.MemoryPoolOutOfMemoryError", "Neo.ClientError.Security.Forbidden"
	for _, c := range []struct {
		step, code string
		dryRun     bool
		want       Kind
		advice     string
	}{
		{step: "pull", code: memory, want: LimitReached, advice: "narrow the query"},
		{step: "check", code: memory, want: LimitReached, advice: "less busy"},
		{step: "check", code: forbidden, want: Refused, advice: "DryRun"},
		{step: "check", code: forbidden, dryRun: true, want: Refused, advice: "use another user."},
		{step: "write", code: "Neo.ClientError.Transaction.TransactionHookFailed", want: Conflict, advice: "trigger"},
		{step: "write", code: "Neo.ClientError.Future.Unheard", want: BadInput, advice: "refused a request"},
	} {
		cluster := neotest.NewCluster(t, db.Bolt)
		cluster.Follow(func(request neotest.Request) *neo4j.Neo4jError {
			if request.Step != c.step {
				return nil
			}
			return &neo4j.Neo4jError{Code: c.code, Msg: "injected"}
		})
		job := markRing(cluster.Driver("neo4j"))
		job.DryRun = c.dryRun
		expectFailure(t, densestFour(t, job), c.want, c.advice)
	}
}

func TestAnOldServerIsNamedBeforeAnyTransaction(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	driver, err := neo4j.NewDriverWithContext(neotest.OldServer(t, db).URI(), neo4j.NoAuth())
	neotest.Must(t, err)
	defer func() { _ = driver.Close(t.Context()) }()
	var steps []Step
	job := markRing(driver)
	job.Progress = func(progress Progress) { steps = append(steps, progress.Step) }
	expectFailure(t, densestFour(t, job), BadInput, "runs Neo4j 4.4")
	if slices.Contains(steps, Reading) {
		t.Error("the pull began")
	}
}
