package writeback

import (
	"cmp"
	"context"
	"slices"
	"time"

	"densek/internal/fault"
	"densek/internal/neo"
)

// The layouts of a record's properties, as docs/write-back.md lists them. Every one must keep name, version, labels,
// nodeProperty and relProperty, so that older versions can respect its claims.
const (
	// sizedFormat is written wherever it can be, so that an older binary can still replace the result.
	sizedFormat  = 1
	searchFormat = 2 // for groups of their own sizes
	// extendedFormat is searchFormat where groups are tracked or a node has several ranks, which an older binary would misread.
	extendedFormat = 3
	newestFormat   = extendedFormat
)

// record is a :DensekResult node, or a :DensekGroup node.
type record struct {
	id    string
	props map[string]any
}

// readRecords returns all records, by name and then the newest first. The server does not sort them, because
// that would count their members against the transaction's memory.
func readRecords(ctx context.Context, tx *neo.Tx) ([]record, error) {
	const cypher = "MATCH (r:" + neo.RecordLabel + ") RETURN elementId(r), properties(r)"
	rows, err := tx.Rows(ctx, cypher, nil)
	if err != nil {
		return nil, err
	}
	var records []record
	for _, row := range rows {
		records = append(records, record{id: neo.As[string](row[0]), props: neo.As[map[string]any](row[1])})
	}
	slices.SortFunc(records, func(a, b record) int { return cmp.Or(cmp.Compare(a.name(), b.name()), b.time().Compare(a.time())) })
	return records, nil
}

func (r record) text(key string) string { return neo.As[string](r.props[key]) }
func (r record) number(key string) int  { return neo.Int(r.props[key]) }
func (r record) name() string           { return r.text("name") }
func (r record) time() time.Time        { return r.moment("time") }
func (r record) list(key string) []any  { return neo.As[[]any](r.props[key]) }

func (r record) moment(key string) time.Time { return neo.As[time.Time](r.props[key]).UTC() }

// item returns one item of a list property, or T's zero value if the list is too short.
func item[T any](r record, key string, i int) T {
	list := r.list(key)
	if i >= len(list) {
		var zero T
		return zero
	}
	return neo.As[T](list[i])
}

// claims returns the marks that belong to the record's result.
func (r record) claims() []mark {
	var marks []mark
	for _, name := range neo.List[string](r.props["labels"]) {
		marks = append(marks, mark{label, name})
	}
	marks = append(marks, mark{nodeProperty, r.text("nodeProperty")}, mark{relProperty, r.text("relProperty")})
	return slices.DeleteFunc(marks, func(m mark) bool { return m.name == "" })
}

// decode returns the result with its members as they were written.
func (r record) decode() (Result, error) {
	if version := r.number("version"); version > newestFormat {
		return Result{}, fault.New(ErrConflict, "the result %q was stored in format %d by a newer densek, and this one knows "+
			"only formats up to %d; upgrade densek, or use another name", r.name(), version, newestFormat)
	}
	if !r.wellFormed() {
		return Result{}, fault.New(ErrConflict, "the :%s node named %q is damaged, or is not densek's; use another name, "+
			"or delete that node and remove its marks by hand", neo.RecordLabel, r.name())
	}
	result := Result{
		Marks:       r.marks(),
		K:           r.number("k"),
		Query:       r.text("query"),
		View:        r.text("view"),
		Caption:     r.text("caption"),
		GraphNodes:  r.number("graphNodes"),
		GraphEdges:  r.number("graphEdges"),
		Weighted:    neo.As[bool](r.props["weighted"]),
		Time:        r.time(),
		Constraints: r.text("constraints"),
		LeftOut:     r.text("leftOut"),
		Discounted:  neo.As[bool](r.props["discounted"]),
		Definition:  r.definition(),
	}
	if r.isSearch() {
		result.Search = &Search{
			GroupsFound: r.number("groupsFound"), Around: neo.List[string](r.props["around"]), OnShared: neo.As[bool](r.props["onShared"]),
		}
	}
	result.Communities = r.communities()
	if r.isTracked() {
		r.addTracking(&result)
	}
	return result, nil
}

func (r record) isSearch() bool { return r.number("version") >= searchFormat }

// maxValue is the most that the result's properties may hold.
func (r record) maxValue() int64 { return int64(max(r.number("top"), r.number("lastId"))) }

func (r record) definition() map[string]string {
	aspects := neo.List[string](r.props["aspects"])
	if len(aspects) == 0 {
		return nil
	}
	definition := map[string]string{}
	for i, aspect := range aspects {
		definition[aspect] = item[string](r, "digests", i)
	}
	return definition
}

func (r record) wellFormed() bool {
	members := 0
	for i := range r.communityCount() {
		if r.size(i) < 1 {
			return false
		}
		members += r.size(i)
	}
	hasAllMembers := len(r.list("members")) == members && (members > 0 || r.isSearch())
	return r.number("version") >= sizedFormat && r.marks().Name() == r.name() && hasAllMembers
}

// size is the number of members of rank i+1.
func (r record) size(i int) int {
	if r.isSearch() {
		return int(item[int64](r, "sizes", i))
	}
	return r.number("k")
}

func (r record) marks() Marks {
	return Marks{
		Label:        r.text("label"),
		NodeProperty: r.text("nodeProperty"),
		RelProperty:  r.text("relProperty"),
		Top:          r.number("top"),
		RankLabels:   r.number("rankLabels"),
	}
}

func (r record) communityCount() int { return len(r.list("edges")) }

// membersWith returns the members of the ranks that a claimed mark was written for, each once.
func (r record) membersWith(m mark) []Member {
	communities := r.communities()
	for _, written := range r.marks().list(len(communities)) {
		if written.mark == m && written.rank != allRanks {
			return communities[written.rank-1].Members
		}
	}
	return distinct(membersByRank(communities))
}

// communities returns them by rank.
func (r record) communities() []Community {
	var communities []Community
	first := 0
	for i := range r.communityCount() {
		c := r.figures(i)
		for j := first; j < first+r.size(i); j++ {
			c.Members = append(c.Members, Member{ID: item[string](r, "members", j), Degree: int(item[int64](r, "degrees", j))})
		}
		first += r.size(i)
		communities = append(communities, c)
	}
	return communities
}

// figures returns the community of rank i+1, without its members. What a format does not have stays zero.
func (r record) figures(i int) Community {
	return Community{
		Edges:      int(item[int64](r, "edges", i)),
		Weight:     item[float64](r, "weights", i),
		Components: int(item[int64](r, "components", i)),
		UpperBound: item[float64](r, "upperBounds", i),
		Bound:      item[string](r, "bounds", i),
		Optimal:    item[bool](r, "optimal", i),
		LPValue:    item[float64](r, "lpValues", i),
		LPInexact:  i < len(r.list("lpExact")) && !item[bool](r, "lpExact", i),
		Group: Group{
			Size:          int(item[int64](r, "sizes", i)),
			Pairs:         int(item[int64](r, "pairs", i)),
			ExpectedEdges: item[float64](r, "expectedEdges", i),
			Score:         item[float64](r, "scores", i),
			Makeup:        item[string](r, "makeups", i),
			View:          item[string](r, "views", i),
			ListedAs:      item[string](r, "listedAs", i),
		},
	}
}
