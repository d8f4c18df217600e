package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/extract"
	"densek/internal/generate"
	"densek/internal/neotest"
	"densek/internal/sandbox"
	"densek/solve"
	"densek/writeback"
)

const ringMembers = "MATCH (n:Ring) RETURN n.name"

func markRing(driver neo4j.DriverWithContext) Job {
	return Job{Driver: driver, Query: extract.Query{Cypher: "MATCH (a)-[r]->(b) RETURN a, r, b"}, Marks: writeback.Marks{Label: "Ring"}}
}

func TestOneCallPullsSolvesAndMarks(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		db.Cliques("abcd", "def")
		var steps []Step
		job := markRing(db.Driver)
		job.Progress = func(progress Progress) { steps = append(steps, progress.Step) }
		result, err := job.Densest(t.Context(), 4, solve.Options{})
		neotest.Must(t, err)

		db.Expect(ringMembers, "a b c d")
		if best := result.Communities[0]; best.Edges != 6 || best.OutsideEdges != 2 || len(result.Change.Joined) != 4 {
			t.Errorf("%+v, changing %+v", best, result.Change)
		}
		if !slices.Equal(slices.Compact(steps), []Step{Reading, Checking, Solving, Writing}) {
			t.Errorf("the steps were %v", steps)
		}
		db.AwaitIdle()
	})
}

func TestDeletedMemberIsNeverReplacedByAnotherNode(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		// Before the members are looked up, and after.
		for _, moment := range []Step{Solving, Writing} {
			db.Empty()
			db.Cliques("abc")
			job := markRing(db.Driver)
			_, err := job.Densest(t.Context(), 3, solve.Options{})
			neotest.Must(t, err)
			db.Run("MATCH ()-[r]->() DELETE r")
			db.Cliques("xyz")

			job.Progress = func(progress Progress) {
				if progress == (Progress{Step: moment}) {
					db.Run("MATCH (n {name: 'y'}) DETACH DELETE n")
					useUpFreeIDs(db)
				}
			}
			if _, err := job.Densest(t.Context(), 3, solve.Options{}); KindOf(err) != Conflict {
				t.Errorf("deleted at step %d: %v", moment, err)
			}
			db.Expect(ringMembers, "a b c")
		}
	})
}

// useUpFreeIDs creates nodes for longer than the server takes to reuse an id, when it may.
func useUpFreeIDs(db *neotest.DB) {
	for range 8 {
		db.Run("UNWIND range(1, 1000) AS i CREATE (:P {name: 'newcomer'})")
		time.Sleep(250 * time.Millisecond)
	}
}

// hardSize is a k that no proof settles within hours on the graph of loadHardGraph.
const hardSize = 60

func loadHardGraph(db *neotest.DB) {
	net := generate.PowerLaw(16_000, 1)
	var edges [][]int32
	for _, edge := range net.Edges {
		edges = append(edges, edge[:])
	}
	db.Run(`UNWIND range(0, $nodes - 1) AS i CREATE (n:P {name: 'n' + i}) WITH collect(n) AS nodes
		UNWIND $edges AS edge WITH nodes[edge[0]] AS a, nodes[edge[1]] AS b CREATE (a)-[:R]->(b)`, "nodes", net.Nodes, "edges", edges)
}

func TestProofThatCannotFinish(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	loadHardGraph(db)
	const marked = "MATCH (n:Ring) RETURN count(n)"
	// A cancelled job has little time to name the members, which a busy server can spend on compiling the lookup.
	warmUp := markRing(db.Driver)
	warmUp.DryRun = true
	_, err := warmUp.Densest(t.Context(), 2, solve.Options{})
	neotest.Must(t, err)

	t.Run("cancelled, it gives the best answer and writes nothing", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		job := markRing(db.Driver)
		job.Progress = func(progress Progress) {
			if progress.Solver.Stage == "proving" {
				cancel()
			}
		}
		result, err := job.Densest(ctx, hardSize, solve.Options{Prove: time.Hour})
		if KindOf(err) != Cancelled || len(result.Communities) != 1 || result.Change != nil {
			t.Fatalf("%+v, %v", result, err)
		}
		best := result.Communities[0]
		if len(best.Nodes) != hardSize || !strings.HasPrefix(best.Nodes[0].Caption, "n") || best.UpperBound <= best.Weight {
			t.Errorf("%+v", best)
		}
		db.Expect(marked, "0")
	})

	t.Run("under a deadline, it is shortened and the answer is written", func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 15*time.Second)
		defer cancel()
		result, err := markRing(db.Driver).Densest(ctx, hardSize, solve.Options{Prove: time.Hour})
		if err != nil || !strings.Contains(fmt.Sprint(result.Notes), "The proof got less than the 1h") {
			t.Errorf("%q, %v", result.Notes, err)
		}
		db.Expect(marked, fmt.Sprint(hardSize))
	})
}

func TestErrorsHaveTheirKind(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Cliques("abc")
	gone := neotest.NewProxy(t, db.Bolt, nil)
	gone.Stop()
	unreachable, err := neo4j.NewDriverWithContext(gone.URI(), neo4j.NoAuth())
	neotest.Must(t, err)

	for name, c := range map[string]struct {
		spoil func(*Job)
		want  Kind
	}{
		"no graph":        {func(j *Job) { j.Driver = nil }, BadInput},
		"marks in a file": {func(j *Job) { *j = Job{File: strings.NewReader("a b"), Marks: j.Marks} }, BadInput},
		"syntax":          {func(j *Job) { j.Query.Cypher = "MATCH (" }, BadInput},
		"database":        {func(j *Job) { j.Query.Database = "nowhere" }, BadInput},
		"no rows":         {func(j *Job) { j.Query.Cypher = "MATCH (a:None)-[r]->() RETURN r" }, NothingToSolve},
		"label in use":    {func(j *Job) { j.Marks.Label = "P" }, Conflict},
		"too many edges":  {func(j *Job) { j.Query.MaxEdges = 2 }, LimitReached},
		"closed port":     {func(j *Job) { j.Driver = unreachable }, Unreachable},
	} {
		job := markRing(db.Driver)
		c.spoil(&job)
		if _, err := job.Densest(t.Context(), 3, solve.Options{}); KindOf(err) != c.want {
			t.Errorf("%s: kind %d, want %d: %v", name, KindOf(err), c.want, err)
		}
	}
	db.Expect(ringMembers, "")
}

func TestKindOfErrorsFromOtherPackages(t *testing.T) {
	for err, want := range map[error]Kind{
		errors.New("something else"):                                  Unexpected,
		&neo4j.Neo4jError{Code: "Neo.ClientError.Security.Forbidden"}: Refused,
		writeback.ErrOutcomeUnknown:                                   OutcomeUnknown,
		context.DeadlineExceeded:                                      LimitReached,
	} {
		if got := KindOf(err); got != want {
			t.Errorf("%v: kind %d, want %d", err, got, want)
		}
	}
}
