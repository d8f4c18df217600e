package neo

import (
	"context"
	"slices"
)

// Records is what a reader of the user's data must know of the stored results.
type Records struct {
	Marks  MarkNames
	Linked bool // some result links members to their groups
}

// MarkNames are densek's own, and so say nothing of what a node is.
type MarkNames struct{ Labels, NodeProperties []string }

// Without takes a node's labels as the server sent them, and returns them in order, less the marks.
func (m MarkNames) Without(sent any) []string {
	labels := slices.DeleteFunc(List[string](sent), func(label string) bool { return slices.Contains(m.Labels, label) })
	slices.Sort(labels)
	return labels
}

// RecordsQuery is the query of [ReadRecords].
const RecordsQuery = "MATCH (r:" + RecordLabel + ") RETURN r.labels, r.nodeProperty, r.link <> ''"

// ReadRecords reads all of a database's.
func ReadRecords(ctx context.Context, target Target) (Records, error) {
	var found Records
	rows, err := target.Rows(ctx, RecordsQuery, nil)
	if err != nil {
		return found, err
	}
	for _, row := range rows {
		found.Marks.Labels = append(found.Marks.Labels, List[string](row[0])...)
		found.Marks.NodeProperties = append(found.Marks.NodeProperties, As[string](row[1]))
		found.Linked = found.Linked || As[bool](row[2])
	}
	return found, nil
}
