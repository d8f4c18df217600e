package extract

import (
	"context"

	"densek/internal/neo"
)

// Keys returns each vertex's value of a property as text, or "" where it has none, or a list. It needs nodes.
func (s *Subgraph) Keys(ctx context.Context, property string) ([]string, error) {
	keys := make([]string, len(s.nodeIDs))
	const ending = "RETURN collect(i), collect(coalesce(toStringOrNull(n[$property]), ''))"
	err := s.askOfNodes(ctx, s.nodeIDs, ending, neo.Params{"property": property}, func(first int, row []any) {
		values := neo.List[string](row[1])
		for place, i := range neo.List[int64](row[0]) {
			keys[first+int(i)] = values[place]
		}
	})
	return keys, err
}
