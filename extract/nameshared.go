package extract

import (
	"context"
	"maps"
	"slices"

	"densek/internal/neo"
)

// Shared is something through which members of a group were paired: a node, or the value of a property.
type Shared struct {
	// Node has no ID for the value of a Property, and no Caption if that is Withheld.
	Node
	Labels   []string
	Property string
	// Withheld names the properties that would have made the Caption, had they not looked like secrets.
	Withheld []string
	// Members are the places, in the group, of those who have it.
	Members []int
}

// nameShared gives shared nodes their labels, and captions as [Subgraph.Nodes] does. It withholds what looks like a
// secret, unless caption names it: the value of such a property, and every value of a node with such a label, as :SSN.
// After an error, all values are withheld.
func (s *Subgraph) nameShared(ctx context.Context, things []*Shared, caption string) error {
	nodes, values := map[string][]*Shared{}, map[string][]*Shared{}
	for _, thing := range things {
		if thing.Property != "" {
			values[thing.Property] = append(values[thing.Property], thing)
		} else {
			thing.Caption = thing.ID
			nodes[thing.ID] = append(nodes[thing.ID], thing)
		}
	}
	if err := s.withholdValues(ctx, values, caption); err != nil {
		return err
	}
	return s.nameNodes(ctx, nodes, caption)
}

// withholdValues takes the things by their property.
func (s *Subgraph) withholdValues(ctx context.Context, things map[string][]*Shared, caption string) error {
	if len(things) == 0 {
		return nil
	}
	properties := slices.Sorted(maps.Keys(things))
	cypher := "UNWIND $keys AS key WITH key WHERE NOT " + neo.KeyIsWithheld() + " RETURN key"
	harmless, err := s.guard.askAside(ctx, cypher, neo.Params{"keys": properties, "caption": caption})
	for _, property := range properties {
		if err == nil && slices.ContainsFunc(harmless, func(row []any) bool { return row[0] == property }) {
			continue
		}
		for _, thing := range things[property] {
			thing.Caption = ""
			thing.Withheld = []string{property}
		}
	}
	return err
}

// nameNodes takes the things by their element id. One that has been deleted keeps that as its caption.
func (s *Subgraph) nameNodes(ctx context.Context, things map[string][]*Shared, caption string) error {
	if len(things) == 0 {
		return nil
	}
	cypher := lines(
		"UNWIND $ids AS id MATCH (n) WHERE elementId(n) = id",
		"WITH id, n, any(label IN labels(n) WHERE "+neo.LooksSecret("label")+") AS isSecret",
		"WITH id, n, [key IN keys(n) WHERE (isSecret OR "+neo.LooksSecret("key")+") AND NOT "+neo.KeyIsAsked+"] AS withheld",
		"WITH *, [key IN withheld WHERE "+neo.LooksSecret("key")+"] AS namedAsSecrets",
		"RETURN id, labels(n), CASE WHEN namedAsSecrets = [] THEN withheld ELSE namedAsSecrets END,",
		"[pair IN "+neo.CaptionProperties()+" WHERE NOT pair[0] IN withheld]",
	)
	params := neo.Params{"ids": slices.Sorted(maps.Keys(things)), "caption": caption, "marks": s.marks.NodeProperties}
	rows, err := s.guard.askAside(ctx, cypher, params)
	if err != nil {
		return err
	}
	for i, node := range captionRows(rows, 0, 3, caption) {
		withheld := slices.Sorted(slices.Values(neo.List[string](rows[i][2])))
		for _, thing := range things[node.ID] {
			thing.Labels = s.marks.Without(rows[i][1])
			thing.Caption = node.Caption
			if node.Caption == node.ID && len(withheld) > 0 {
				thing.Caption = ""
				thing.Withheld = withheld
			}
		}
	}
	return nil
}
