package writeback

import (
	"context"
	"slices"
	"time"

	"densek/internal/fault"
	"densek/internal/neo"
)

// formatVersion is the layout of a record's properties, as docs/write-back.md lists it. Every version must keep
// name, version, labels, nodeProperty and relProperty, so that older ones can respect its claims.
const formatVersion = 1

// record is a :DensekResult node.
type record struct {
	id    string
	props map[string]any
}

func readRecords(ctx context.Context, tx *neo.Tx) (records []record, err error) {
	rows, err := tx.Rows(ctx, "MATCH (r:"+neo.RecordLabel+") RETURN elementId(r), properties(r) ORDER BY r.name, r.time DESC", nil)
	for _, row := range rows {
		records = append(records, record{neo.As[string](row[0]), neo.As[map[string]any](row[1])})
	}
	return records, err
}

func (r record) text(key string) string { return neo.As[string](r.props[key]) }
func (r record) number(key string) int  { return int(neo.As[int64](r.props[key])) }
func (r record) name() string           { return r.text("name") }

func (r record) claims() (marks []mark) {
	for _, name := range neo.List[string](r.props["labels"]) {
		marks = append(marks, mark{label, name})
	}
	marks = append(marks, mark{nodeProperty, r.text("nodeProperty")}, mark{relProperty, r.text("relProperty")})
	return slices.DeleteFunc(marks, func(k mark) bool { return k.name == "" })
}

func encode(r Result, relationships int, run string) map[string]any {
	props := map[string]any{
		"name": r.Marks.Name(), "version": formatVersion, "run": run, "time": r.Time.In(time.FixedZone("Offset", 0)),
		"label": r.Marks.Label, "nodeProperty": r.Marks.NodeProperty, "relProperty": r.Marks.RelProperty,
		"labels": []any{}, "top": max(r.Marks.Top, 1), "k": r.K, "relationships": relationships,
		"query": r.Query, "view": r.View, "caption": r.Caption,
		"graphNodes": r.GraphNodes, "graphEdges": r.GraphEdges, "weighted": r.Weighted,
	}
	add := func(key string, value any) { props[key] = append(neo.As[[]any](props[key]), value) }
	for _, k := range r.Marks.list(len(r.Communities)) {
		if k.kind == label {
			add("labels", k.name)
		}
	}
	for _, c := range r.Communities {
		add("edges", c.Edges)
		add("weights", c.Weight)
		add("components", c.Components)
		add("upperBounds", c.UpperBound)
		add("bounds", c.Bound)
		add("optimal", c.Optimal)
		add("lpValues", c.LPValue)
		for _, member := range c.Members {
			add("members", member.ID)
			add("degrees", member.Degree)
		}
	}
	return props
}

// decode returns the result with its members as they were written.
func (r record) decode() (Result, error) {
	if version := r.number("version"); version > formatVersion {
		return Result{}, fault.New(ErrConflict, "the result %q was stored in format %d by a newer densek, and this one knows "+
			"only format %d; upgrade densek, or use another name", r.name(), version, formatVersion)
	}
	result := Result{
		Marks: Marks{Label: r.text("label"), NodeProperty: r.text("nodeProperty"), RelProperty: r.text("relProperty"), Top: r.number("top")},
		K:     r.number("k"), Query: r.text("query"), View: r.text("view"), Caption: r.text("caption"),
		GraphNodes: r.number("graphNodes"), GraphEdges: r.number("graphEdges"),
		Weighted: neo.As[bool](r.props["weighted"]), Time: neo.As[time.Time](r.props["time"]).UTC(),
	}
	edges, members := neo.List[int64](r.props["edges"]), neo.List[string](r.props["members"])
	if r.number("version") < 1 || result.Marks.Name() != r.name() || result.K < 1 || len(edges) == 0 || len(members) != result.K*len(edges) {
		return Result{}, fault.New(ErrConflict, "the :%s node named %q is damaged, or is not densek's; use another name, "+
			"or delete that node and remove its marks by hand", neo.RecordLabel, r.name())
	}
	for i := range edges {
		c := Community{
			Edges: int(edges[i]), Weight: item[float64](r, "weights", i), Components: int(item[int64](r, "components", i)),
			UpperBound: item[float64](r, "upperBounds", i), Bound: item[string](r, "bounds", i),
			Optimal: item[bool](r, "optimal", i), LPValue: item[float64](r, "lpValues", i),
		}
		for j := i * result.K; j < (i+1)*result.K; j++ {
			c.Members = append(c.Members, Member{ID: members[j], Degree: int(item[int64](r, "degrees", j))})
		}
		result.Communities = append(result.Communities, c)
	}
	return result, nil
}

func item[T any](r record, key string, i int) (value T) {
	if list := neo.As[[]any](r.props[key]); i < len(list) {
		return neo.As[T](list[i])
	}
	return value
}
