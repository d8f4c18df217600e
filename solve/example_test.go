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

func ExampleFind() {
	// A hundred accounts that each pay the next, and five of them that all pay each other.
	var edges [][2]int32
	for v := range int32(99) {
		edges = append(edges, [2]int32{v, v + 1})
	}
	ring := []int32{10, 30, 50, 70, 90}
	for i, v := range ring {
		for _, u := range ring[:i] {
			edges = append(edges, [2]int32{u, v})
		}
	}
	g, err := graph.New(100, edges, nil)
	if err != nil {
		log.Fatal(err)
	}
	groups, err := solve.Find(context.Background(), g, solve.FindOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, group := range groups {
		fmt.Printf("%d members have %d edges, where their degrees predict %.1f.\n", len(group.Members), group.Edges, group.ExpectedEdges)
	}
	// Output: 5 members have 10 edges, where their degrees predict 1.6.
}
