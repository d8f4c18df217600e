package extract

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"densek/internal/neo"
	"densek/internal/neobase"
	"densek/queries"
)

// population is the nodes of a label, or all nodes for "".
type population struct {
	filter string // such as :`Account`
	nodes  int
	ids    idRange
}

// holderCount is how many of the nodes that were read have a value.
type holderCount struct {
	holders, read, population int
	isExact                   bool
}

// share is NaN if no node was read.
func (c holderCount) share() float64 { return float64(c.holders) / float64(c.read) }

// populations measures the candidates' labels without reading them: the server keeps their counts, and their ids in order.
func (s *Subgraph) populations(ctx context.Context, candidates []*candidate) (map[string]population, error) {
	populations := map[string]population{}
	for _, c := range candidates {
		var p population
		if quoted, err := queries.Quote(c.label); err == nil {
			p.filter = ":" + quoted
		}
		populations[c.label] = p
	}
	labels := slices.Sorted(maps.Keys(populations))
	var branches []string
	for i, label := range labels {
		match := "MATCH (n" + populations[label].filter + ")"
		ids := fmt.Sprintf("CALL { %s WITH n ORDER BY n LIMIT 1 RETURN id(n) AS first } "+
			"CALL { %[1]s WITH n ORDER BY n DESC LIMIT 1 RETURN id(n) AS last }", match)
		if label == "" {
			ids = "WITH nodes, 0 AS first, nodes - 1 AS last" // No index has them in order, and most ids are in use.
		}
		branches = append(branches, fmt.Sprintf("CALL { %s RETURN count(n) AS nodes } %s RETURN %d AS i, nodes, first, last", match, ids, i))
	}
	rows, err := s.askEach(ctx, branches, nil)
	for _, row := range rows {
		label := labels[neo.As[int64](row[0])]
		p := populations[label]
		p.nodes = neo.Int(row[1])
		p.ids = idRange{first: neo.As[int64](row[2]), last: neo.As[int64](row[3])}
		populations[label] = p
	}
	return populations, err
}

// askEach runs some queries with the same columns as one.
func (s *Subgraph) askEach(ctx context.Context, branches []string, params neo.Params) ([][]any, error) {
	if len(branches) == 0 {
		return nil, nil
	}
	return s.guard.askAside(ctx, strings.Join(branches, "\nUNION ALL\n"), params)
}

// stride returns of how many ids one must be tried to find about so many nodes, or 1 if reading all is less work.
func (p population) stride(sample int) int64 {
	stride := int64(p.nodes / sample)
	if stride <= 1 || p.ids.width()/stride >= int64(p.nodes) {
		return 1
	}
	return stride
}

// read returns Cypher that binds n to the nodes, or to a sample that is spread over all their ids, since the first
// are the oldest. Steps of the golden ratio keep it from falling in with a pattern of the data.
func (p population) read(plan string, stride int64) string {
	if stride == 1 {
		return "MATCH (n" + p.filter + ")"
	}
	hasLabel := "true"
	if p.filter != "" {
		hasLabel = "n" + p.filter
	}
	return lines(
		fmt.Sprintf("UNWIND range(0, (%s.last - %[1]s.first) / %[1]s.stride) AS step", plan),
		fmt.Sprintf("WITH %s.first + step * %[1]s.stride + toInteger(step * %[2]s %% 1 * %[1]s.stride) AS probe", plan, neobase.GoldenRatio),
		"MATCH (n) WHERE id(n) = probe",
		// The new variable keeps the planner from reading the label.
		"WITH n, 0 AS barrier WHERE "+hasLabel,
	)
}

// countHolders sets the candidates' counts, from about so many nodes of each label. It reads a label once for each property.
func (s *Subgraph) countHolders(ctx context.Context, candidates []*candidate, populations map[string]population, sample int) error {
	holders := map[string]map[string][]any{} // by label and property: a candidate's index, and its holder
	for i, c := range candidates {
		if holders[c.label] == nil {
			holders[c.label] = map[string][]any{}
		}
		holders[c.label][c.property] = append(holders[c.label][c.property], []any{i, c.holder})
	}
	var branches []string
	var plans []any
	for i, label := range slices.Sorted(maps.Keys(holders)) {
		p := populations[label]
		plan := fmt.Sprintf("$plans[%d]", i)
		branches = append(branches, lines(p.read(plan, p.stride(sample)), s.countingValues(plan+".holders")))
		plans = append(plans, neo.Params{"first": p.ids.first, "last": p.ids.last, "stride": p.stride(sample), "holders": holders[label]})
	}
	rows, err := s.askEach(ctx, branches, neo.Params{"plans": plans})
	for _, row := range rows {
		for _, count := range neo.List[[]any](row[1]) {
			c := candidates[neo.As[int64](count[0])]
			p := populations[c.label]
			c.count = holderCount{
				holders: neo.Int(count[1]), read: neo.Int(row[0]), population: p.nodes, isExact: p.stride(sample) == 1,
			}
		}
	}
	return err
}

// countingValues ends a query that has bound n. For each property, it gives the number of those nodes, and a list of
// each candidate's index and holders. A candidate whose own holder has lost the value is left out.
func (s *Subgraph) countingValues(holders string) string {
	return `WITH collect(n) AS nodes
		UNWIND keys(` + holders + `) AS key
		CALL { WITH key
			UNWIND ` + holders + `[key] AS holder
			MATCH (n) WHERE ` + s.nodeFinder().keyOf("n") + ` = holder[1]
			WITH holder[0] AS i, n[key] AS value WHERE value IS NOT NULL
			RETURN collect([value, i]) AS wanted, collect(value) AS values }
		CALL { WITH nodes, key, wanted, values
			UNWIND wanted + [n IN nodes WHERE n[key] IN values | [n[key], null]] AS entry
			WITH entry[0] AS value, collect(entry[1]) AS indices, count(*) AS entries
			UNWIND indices AS i
			RETURN collect([i, entries - size(indices)]) AS counts }
		RETURN size(nodes) AS read, counts`
}
