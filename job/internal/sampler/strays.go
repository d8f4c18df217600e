package sampler

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"densek/internal/neo"
	"densek/queries"
)

// A few payments between accounts can hide among a million to merchants. Where the sample shows just one label at an
// end of a type, the server's counts tell whether there are others.

// typeEnd is the start or the end of the relationships of one type.
type typeEnd struct {
	name    string
	isStart bool
}

// soleEnd is one at which every sampled node has the label.
type soleEnd struct {
	typeEnd
	label string
}

// readStrays adds nodes for the relationships that have another label at a sole end.
func (s *sampler) readStrays(ctx context.Context) error {
	for some := range slices.Chunk(s.soleEnds(), countsPerQuery) {
		var branches []string
		for i, end := range some {
			branches = append(branches, fmt.Sprintf("MATCH %s WITH count(*) AS count RETURN %d AS i, count", end.pattern(""), i))
		}
		rows, err := s.target.Rows(ctx, strings.Join(branches, " UNION ALL "), nil)
		if err != nil {
			return err
		}
		for _, row := range rows {
			end := some[neo.Int(row[0])]
			if neo.Int(row[1]) >= s.sample.Types[end.name] {
				continue
			}
			if err := s.readSomeOfType(ctx, end.name, end.pattern("!")); err != nil {
				return err
			}
		}
	}
	return nil
}

// pattern binds a and b. The operator comes before the label.
func (e soleEnd) pattern(operator string) string {
	name, _ := queries.Quote(e.name) // The sample has only names that are safe.
	label, _ := queries.Quote(e.label)
	if e.isStart {
		return fmt.Sprintf("(a:%s%s)-[:%s]->(b)", operator, label, name)
	}
	return fmt.Sprintf("(a)-[:%s]->(b:%s%s)", name, operator, label)
}

// soleEnds leaves out a type of which the sample has every relationship.
func (s *sampler) soleEnds() (sole []soleEnd) {
	common := map[typeEnd][]string{}
	seen := map[typeEnd]int{}
	see := func(end typeEnd, labels []string) {
		if _, isKnown := common[end]; !isKnown {
			common[end] = slices.Clone(labels)
		}
		common[end] = slices.DeleteFunc(common[end], func(label string) bool {
			return !slices.Contains(labels, label) || s.sample.Labels[label] == nil
		})
	}
	for _, node := range s.nodes {
		for _, tie := range node.Ties {
			see(typeEnd{tie.Type, tie.Outgoing}, node.Labels)
			see(typeEnd{tie.Type, !tie.Outgoing}, tie.Labels)
			seen[typeEnd{tie.Type, tie.Outgoing}] += tie.Relationships
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.sample.Types)) {
		ends := []typeEnd{{name, true}, {name, false}}
		if max(seen[ends[0]], seen[ends[1]]) >= s.sample.Types[name] {
			continue
		}
		for _, end := range ends {
			if labels := common[end]; len(labels) > 0 {
				sole = append(sole, soleEnd{end, slices.Min(labels)})
			}
		}
	}
	return sole
}
