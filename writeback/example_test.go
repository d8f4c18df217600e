package writeback_test

import (
	"context"
	"log"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/extract"
	"densek/internal/neotest"
	"densek/internal/sandbox"
	"densek/solve"
	"densek/writeback"
)

// markDensest is the whole job: pull, solve, and write while the pull's transaction is still open.
func markDensest(ctx context.Context, driver neo4j.DriverWithContext, k int) error {
	sub, err := extract.Pull(ctx, driver, extract.Query{Cypher: "MATCH (a)-[r]->(b) RETURN a, r, b"})
	if err != nil {
		return err
	}
	defer sub.Close()
	solved, err := solve.Densest(ctx, sub.Graph, k, solve.Options{})
	if err != nil {
		return err
	}
	best := solved.Communities[0]
	var vertices []int
	for _, member := range best.Members {
		vertices = append(vertices, member.Vertex)
	}
	nodes, err := sub.Nodes(ctx, vertices, "")
	if err != nil {
		return err
	}
	community := writeback.Community{Edges: best.Edges, Weight: best.Weight, UpperBound: best.UpperBound, Optimal: best.Optimal}
	for i, node := range nodes {
		community.Members = append(community.Members, writeback.Member{ID: node.ID, Degree: best.Members[i].Degree})
	}
	result := writeback.Result{Marks: writeback.Marks{Label: "Ring"}, K: k, Communities: []writeback.Community{community}}
	store := writeback.Store{Driver: driver, Database: sub.Database}
	_, err = store.Apply(ctx, result, func(ctx context.Context) error {
		_, err := sub.Nodes(ctx, vertices, "")
		return err
	})
	return err
}

func ExampleStore_Apply() {
	driver, err := neo4j.NewDriverWithContext("neo4j://localhost:7687", neo4j.NoAuth())
	if err == nil {
		err = markDensest(context.Background(), driver, 20)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func TestTheExampleOnARealServer(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Cliques("abcd", "def")
	neotest.Must(t, markDensest(t.Context(), db.Driver, 4))
	db.Expect("MATCH (n:Ring) RETURN n.name", "a b c d")
}
