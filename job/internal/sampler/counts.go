package sampler

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"densek/internal/neo"
	"densek/internal/neobase"
	"densek/internal/schema"
	"densek/queries"
)

const (
	// The server keeps a count for each label and type, but planning the query for one takes as long as scanning
	// scannedPerPlan nodes or relationships. So a small database with many names is scanned.
	scannedPerPlan = 25_000
	// countsPerQuery keeps a query quick to plan.
	countsPerQuery = 50
)

// counting is the ways to count nodes by label, or relationships by type.
type counting struct {
	names, scan string
	// pattern takes a name, and binds x.
	pattern string
}

var (
	byLabel = counting{"CALL db.labels()", "MATCH (n) UNWIND labels(n) AS name RETURN name, count(*)", "MATCH (x:%s)"}
	byType  = counting{"CALL db.relationshipTypes()", "MATCH ()-[r]->() RETURN type(r), count(*)", "MATCH ()-[x:%s]->()"}
)

const totalsQuery = `
	CALL { MATCH (n) RETURN count(n) AS nodes }
	CALL { MATCH ()-[r]->() RETURN count(r) AS relationships }
	CALL { MATCH ()-[r]->(:` + neobase.GroupLabel + `) WITH type(r) AS type, count(*) AS links RETURN collect([type, links]) AS own }
	RETURN nodes, relationships, own`

// count leaves out densek's own nodes, the links to them, and its marks.
func (s *sampler) count(ctx context.Context) error {
	totals, err := s.target.Rows(ctx, totalsQuery, nil)
	if err != nil {
		return err
	}
	s.sample.Nodes = neo.Int(totals[0][0])
	s.sample.Relationships = neo.Int(totals[0][1])
	labels, err := s.countEach(ctx, byLabel, s.sample.Nodes)
	if err != nil {
		return err
	}
	s.sample.Types, err = s.countEach(ctx, byType, s.sample.Relationships)
	if err != nil {
		return err
	}
	for _, own := range neo.List[[]any](totals[0][2]) {
		s.sample.Types[neo.As[string](own[0])] -= neo.Int(own[1])
		s.sample.Relationships -= neo.Int(own[1])
	}
	maps.DeleteFunc(s.sample.Types, func(_ string, count int) bool { return count <= 0 })
	for label, count := range labels {
		switch {
		case isOwnLabel(label):
			s.sample.Nodes -= count
		case count > 0 && !slices.Contains(s.marks.Labels, label):
			s.sample.Labels[label] = &schema.LabelSample{Count: count}
		}
	}
	return nil
}

// countEach leaves out the names that are not safe, and notes them in the sample.
func (s *sampler) countEach(ctx context.Context, by counting, total int) (map[string]int, error) {
	listed, err := s.target.Rows(ctx, by.names, nil)
	if err != nil {
		return nil, err
	}
	var names, branches []string
	for _, row := range listed {
		name := neo.As[string](row[0])
		quoted, err := queries.Quote(name)
		if err != nil {
			s.sample.Unsafe = append(s.sample.Unsafe, name)
			continue
		}
		branches = append(branches, fmt.Sprintf(by.pattern+" WITH count(x) AS count RETURN $names[%d] AS name, count", quoted, len(names)))
		names = append(names, name)
	}
	if total <= scannedPerPlan*len(names) {
		branches = []string{by.scan}
	}
	counts := map[string]int{}
	for some := range slices.Chunk(branches, countsPerQuery) {
		rows, err := s.target.Rows(ctx, strings.Join(some, " UNION ALL "), neo.Params{"names": names})
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			counts[neo.As[string](row[0])] = neo.Int(row[1])
		}
	}
	for _, name := range s.sample.Unsafe {
		delete(counts, name)
	}
	return counts, nil
}
