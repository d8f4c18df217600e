package solve_test

import (
	"context"
	"fmt"
	"log"

	"densek/graph"
	"densek/solve"
)

func ExampleDensest() {
	// A square with one diagonal, and a tail.
	g, err := graph.New(6, [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}, {3, 4}, {4, 5}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := solve.Densest(context.Background(), g, 4, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	c := result.Communities[0]
	fmt.Println(c.Members, c.Edges, c.Optimal)
	// Output: [{0 3 3} {2 3 3} {1 2 2} {3 2 2}] 5 true
}
