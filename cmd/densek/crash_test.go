//go:build unix

package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"densek/internal/neotest"
)

var trials = flag.Int("trials", 10, "crash trials on each server version")

// crash is a way to interrupt a run.
type crash struct {
	name      string
	exitCodes []int // those that the run may end with
	signal    syscall.Signal
	cuts      bool              // the connection
	stops     func(*neotest.DB) // the server, which is then started again
}

const killedCode = -1

var (
	clientCrashes = []crash{
		{name: "kill", exitCodes: []int{0, killedCode}, signal: syscall.SIGKILL},
		{name: "cut", exitCodes: []int{0, 3}, cuts: true},
		{name: "terminate", exitCodes: []int{0, 143}, signal: syscall.SIGTERM},
		{name: "cut", exitCodes: []int{0, 3}, cuts: true},
		{name: "interrupt", exitCodes: []int{0, 130}, signal: syscall.SIGINT},
	}
	serverCrashes = []crash{
		{name: "server killed", exitCodes: []int{0, 3}, stops: func(db *neotest.DB) { db.Kill() }},
		{name: "server stopped", exitCodes: []int{0, 3}, stops: func(db *neotest.DB) { db.Stop() }},
	}
)

// trialsPerRestart reflects that a restart takes as long as some fifty other trials.
const trialsPerRestart = 50

func TestCrashOfTheClientLeavesOneWholeResult(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) { runCrashTrials(t, db, clientCrashes, *trials) })
}

func TestCrashOfTheServerLeavesOneWholeResult(t *testing.T) {
	neotest.Long(t)
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		runCrashTrials(t, db, serverCrashes, max(*trials/trialsPerRestart, 1))
	})
}

// crashRig replaces one clique's marks by another's, again and again.
type crashRig struct {
	t  *testing.T
	db *neotest.DB
	// oldState and newState are the database before and after a whole run, which has so many pieces of traffic.
	oldState, newState string
	pieces             int64
}

const oldClique, newClique = "abcde", "vwxyz"

// run has so little server memory that the pull takes many ranges.
func (r *crashRig) run(uri, clique string) *process {
	const query = "MATCH (a)-[r]->(b) WHERE a:Noise OR $in CONTAINS a.name RETURN a, r, b"
	return runAt(r.t, uri, query, "--param", "in="+clique, "--server-memory", "32KB",
		"-k", "5", "--label", "Ring", "--node-property", "ring", "--rel-property", "ring")
}

// state has every mark, and the size of the pulled graph, which a lost range would change.
func (r *crashRig) state() string {
	return r.db.Texts(`MATCH (n:Ring) RETURN n.name AS x
		UNION ALL MATCH (n:P {ring: 1}) RETURN n.name AS x
		UNION ALL MATCH (a)-[{ring: 1}]->(b) RETURN a.name + b.name AS x
		UNION ALL MATCH (r:DensekResult), (n) WHERE elementId(n) IN r.members RETURN n.name + r.graphEdges AS x`)
}

const createNoise = `UNWIND range(0, 299) AS i CREATE (n:Noise {i: i}) WITH collect(n) AS all
	UNWIND all AS a UNWIND [1, 7] AS step WITH a, all[(a.i + step) % 300] AS b CREATE (a)-[:R]->(b)`

func newCrashRig(t *testing.T, db *neotest.DB) *crashRig {
	db.Cliques(oldClique, newClique)
	db.Run(createNoise)
	r := &crashRig{t: t, db: db}
	r.run(db.URI(), oldClique).expect(0)
	r.oldState = r.state()

	var pieces, ranges atomic.Int64
	proxy := neotest.NewProxy(t, db.Bolt, func(_ bool, data string) (string, bool) {
		pieces.Add(1)
		ranges.Add(int64(strings.Count(data, "UNWIND range($densek_first")))
		return data, true
	})
	r.run(proxy.URI(), newClique).expect(0)
	r.newState = r.state()
	r.pieces = pieces.Load()
	if r.newState == r.oldState || ranges.Load() < 5 {
		t.Fatalf("the trials would show nothing: %d ranges lead from %q to %q", ranges.Load(), r.oldState, r.newState)
	}
	return r
}

func runCrashTrials(t *testing.T, db *neotest.DB, crashes []crash, count int) {
	rig := newCrashRig(t, db)
	outcomes := map[string]int{}
	for trial := range count {
		rig.run(db.URI(), oldClique).expect(0)
		if rig.state() != rig.oldState {
			t.Fatalf("trial %d: the run after a crash left %s", trial, rig.state())
		}
		c := crashes[trial%len(crashes)]
		piece := rig.choosePiece(trial)
		p := rig.runUntilCrash(c, piece, func(uri string) *process { return rig.run(uri, newClique) })

		state := rig.state()
		written := state == rig.newState
		knows := p.wait() != killedCode && !strings.Contains(p.stderr.String(), "does not know")
		isWhole := written || state == rig.oldState
		isTruthful := !knows || (p.wait() == 0) == written
		if !isWhole || !isTruthful || !slices.Contains(c.exitCodes, p.wait()) {
			t.Fatalf("trial %d, %s at piece %d of %d: exit code %d, marks %s\n%s", trial, c.name, piece, rig.pieces, p.wait(), state, &p.stderr)
		}
		outcomes[fmt.Sprintf("%s: exit %d, written %v", c.name, p.wait(), written)]++
	}
	rig.run(db.URI(), newClique).expect(0)
	t.Log(outcomes)
}

// choosePiece picks any piece of a run for half of the trials, and one of its last quarter, the write, for the others.
func (r *crashRig) choosePiece(trial int) int64 {
	rng := rand.New(rand.NewPCG(uint64(trial), 0))
	among := r.pieces
	if rng.IntN(2) == 0 {
		among /= 4
	}
	return r.pieces - rng.Int64N(among)
}

// runUntilCrash holds back one piece of traffic until the crash has come. It returns once all has settled.
func (r *crashRig) runUntilCrash(c crash, piece int64, run func(uri string) *process) *process {
	var seen atomic.Int64
	due := make(chan struct{})
	crashed := make(chan struct{})
	proxy := neotest.NewProxy(r.t, r.db.Bolt, func(_ bool, data string) (string, bool) {
		if seen.Add(1) != piece {
			return data, true
		}
		close(due)
		<-crashed
		return data, !c.cuts
	})
	p := run(proxy.URI())
	exited := make(chan struct{})
	go func() {
		p.wait()
		close(exited)
	}()
	select {
	case <-due:
	case <-exited: // This run had fewer pieces.
	}
	if c.signal != 0 {
		_ = p.Process.Signal(c.signal)
	}
	close(crashed)
	if c.stops != nil {
		c.stops(r.db)
		neotest.Must(r.t, r.db.Resume(r.t.Context()))
		r.db.Reconnect()
	}
	<-exited
	proxy.Stop()
	r.db.AwaitIdle()
	return p
}
