package job_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/extract"
	"densek/job"
	"densek/solve"
	"densek/writeback"
)

// This labels the 20 accounts with the most payments among them.
func Example() {
	driver, err := neo4j.NewDriverWithContext("neo4j://localhost:7687", neo4j.NoAuth())
	if err != nil {
		log.Fatal(err)
	}
	result, err := job.Job{
		Driver: driver,
		Query:  extract.Query{Cypher: "MATCH (a:Account)-[r:PAID]->(b:Account) RETURN a, r, b"},
		Marks:  writeback.Marks{Label: "Ring"},
	}.Densest(context.Background(), 20, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Communities[0].Nodes, len(result.Change.Joined), "joined")
}

func ExampleJob_Densest_file() {
	file := strings.NewReader("Ada,Bo\nBo,Cy\nCy,Ada\nCy,Di\n")
	result, err := job.Job{File: file}.Densest(context.Background(), 3, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	best := result.Communities[0]
	fmt.Println(best.Edges, "edges inside,", best.OutsideEdges, "outside; optimal:", best.Optimal)
	// Output: 3 edges inside, 1 outside; optimal: true
}

// Five friends stand out from a long chain of acquaintances.
func ExampleJob_Find() {
	rows := "Ada,Bo\nAda,Cy\nAda,Di\nAda,Ed\nBo,Cy\nBo,Di\nBo,Ed\nCy,Di\nCy,Ed\nDi,Ed\nEd,n0\n"
	for i := range 200 {
		rows += fmt.Sprintf("n%d,n%d\n", i, i+1)
	}
	result, err := job.Job{File: strings.NewReader(rows)}.Find(context.Background(), job.Search{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range result.Communities {
		fmt.Printf("a %s of %s, with %d of %d edges\n", c.ListedAs, c.Makeup, c.Edges, c.Pairs)
	}
	// Output: a group of 5 nodes, with 10 of 10 edges
}
