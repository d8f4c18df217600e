package extract

import (
	"context"

	"densek/internal/neo"
)

// Labels returns each vertex's labels in order, without those that are marks. A graph of names has none.
func (s *Subgraph) Labels(ctx context.Context, vertices []int) ([][]string, error) {
	labels := make([][]string, len(vertices))
	if !s.HasNodes() {
		return labels, nil
	}
	find := s.nodeFinder()
	rows, err := s.guard.ask(ctx, find.match()+" RETURN i, labels(n)", neo.Params{"ids": find.keys(s.idsOf(vertices))})
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		labels[neo.As[int64](row[0])] = s.marks.Without(row[1])
	}
	return labels, nil
}

// lookupBatch is how many nodes one lookup takes. Their ids cost the server about a megabyte.
const lookupBatch = 16_384

// askOfNodes ends a query in which n is one of some pulled nodes, and runs it on one batch of them after another. In
// it, i is the node's place in the list, less that of the first of its batch.
func (s *Subgraph) askOfNodes(ctx context.Context, ids []int64, ending string, params neo.Params, visit func(first int, row []any)) error {
	find := s.nodeFinder()
	for first := 0; first < len(ids); first += lookupBatch {
		params["ids"] = find.keys(ids[first:min(first+lookupBatch, len(ids))])
		rows, err := s.guard.ask(ctx, find.match()+" "+ending, params)
		if err != nil {
			return err
		}
		for _, row := range rows {
			visit(first, row)
		}
	}
	return nil
}
