package extract_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"densek/extract"
)

func ExampleReadEdgeList() {
	file := strings.NewReader("Source;Target;Weight\nA;B;1,5\nB;A;1\nB;C;4\n")
	list, err := extract.ReadEdgeList(context.Background(), file, extract.EdgeListOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(list.Names, list.Graph.Weights(1))
	// Output: [A B C] [2.5 4]
}
