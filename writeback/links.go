package writeback

import (
	"context"
	"slices"

	"densek/internal/fault"
	"densek/internal/neo"
	"densek/internal/neobase"
	"densek/queries"
)

// linkProperty is on every link that densek makes. Any other relationship to a group's node is the user's, whatever its type.
const linkProperty = "densekLink"

// link is a relationship from a member to its group's node.
type link struct {
	id, linkType, member string
	group                int
}

// linkPattern returns Cypher for a relationship l of the given type.
func linkPattern(linkType string) (string, error) {
	quoted, err := queries.Quote(linkType)
	if err != nil {
		return "", fault.New(ErrConflict, "link: %w", err)
	}
	return "-[l:" + quoted + "]->", nil
}

// checkLinkUnused refuses a type that is in use, since the user's own queries would then meet the groups' nodes. Tracked
// results may share one.
func (s *state) checkLinkUnused(ctx context.Context, tx *neo.Tx, next Result) error {
	linkType := next.Tracking.Link
	if linkType == "" || linkType == s.tracking().Link {
		return nil
	}
	pattern, err := linkPattern(linkType)
	if err != nil {
		return err
	}
	cypher := "MATCH ()" + pattern + "() WHERE l." + linkProperty + " IS NULL RETURN 1 LIMIT 1"
	rows, err := tx.Rows(ctx, cypher, nil)
	if len(rows) > 0 {
		return fault.New(ErrConflict, "the relationship type %q is already in use and is not densek's; give %s another", linkType, fault.Link)
	}
	return err
}

func (s *state) readLinks(ctx context.Context, tx *neo.Tx) (links []link, err error) {
	const cypher = matchGroups + "MATCH (a)-[l]->(g) WHERE l." + linkProperty + " IS NOT NULL " +
		"RETURN g.id, type(l), collect(elementId(l)), collect(elementId(a))"
	rows, err := tx.Rows(ctx, cypher, neo.Params{"name": s.name})
	for _, row := range rows {
		members := neo.List[string](row[3])
		for i, id := range neo.List[string](row[2]) {
			links = append(links, link{id: id, linkType: neo.As[string](row[1]), member: members[i], group: int(neo.As[int64](row[0]))})
		}
	}
	return links, err
}

// moveLinks links each member of a present group, and nothing else. It passes over a member that no longer exists.
func (s *state) moveLinks(ctx context.Context, tx *neo.Tx, next Result) error {
	held, err := s.readLinks(ctx, tx)
	if err != nil {
		return err
	}
	if next.Tracking.Link == "" {
		return deleteLinks(ctx, tx, held)
	}
	missing := map[link]bool{}
	for _, c := range next.Communities {
		for _, member := range c.Members {
			missing[link{linkType: next.Tracking.Link, member: member.ID, group: c.History.ID}] = true
		}
	}
	held = slices.DeleteFunc(held, func(l link) bool {
		l.id = ""
		isWanted := missing[l]
		delete(missing, l)
		return isWanted
	})
	if err := deleteLinks(ctx, tx, held); err != nil {
		return err
	}
	return s.createLinks(ctx, tx, next.Tracking.Link, missing)
}

func (s *state) createLinks(ctx context.Context, tx *neo.Tx, linkType string, links map[link]bool) error {
	if len(links) == 0 {
		return nil
	}
	pattern, err := linkPattern(linkType)
	if err != nil {
		return err
	}
	members := map[string][]string{}
	for l := range links {
		group := neo.Text(l.group)
		members[group] = append(members[group], l.member)
	}
	cypher := matchGroups + "UNWIND $members[toString(g.id)] AS id MATCH (a) WHERE elementId(a) = id " +
		"CREATE (a)" + pattern + "(g) SET l." + linkProperty + " = true"
	_, err = tx.Rows(ctx, cypher, neo.Params{"name": s.name, "members": members})
	return err
}

func deleteLinks(ctx context.Context, tx *neo.Tx, links []link) error {
	ids := make([]any, len(links))
	for i, l := range links {
		ids[i] = l.id
	}
	return forEach(ctx, tx, ids, "MATCH ()-[l]->() WHERE elementId(l) = item DELETE l")
}

// removal deletes one of a tracked result's links or groups' nodes.
type removal struct {
	link link
	node string
}

// planRemovals lists the links, and then the groups' nodes. It refuses a node with relationships of the user's.
func (s *state) planRemovals(ctx context.Context, tx *neo.Tx) error {
	if s.stored != nil && s.stored.Tracking == nil {
		return nil
	}
	links, err := s.readLinks(ctx, tx)
	if err != nil {
		return err
	}
	linksOf := map[int64]int64{}
	for _, l := range links {
		linksOf[int64(l.group)]++
		s.removals = append(s.removals, removal{link: l})
	}
	rows, err := tx.Rows(ctx, matchGroups+"RETURN elementId(g), g.id, COUNT { (g)--() }", neo.Params{"name": s.name})
	for _, row := range rows {
		if id := neo.As[int64](row[1]); neo.As[int64](row[2]) > linksOf[id] {
			return fault.New(ErrConflict, "the :%s node of the group %d has relationships that densek did not make; delete them first",
				neobase.GroupLabel, id)
		}
		s.removals = append(s.removals, removal{node: neo.As[string](row[0])})
	}
	return err
}

func remove(ctx context.Context, tx *neo.Tx, removals []removal) error {
	var links []link
	var nodes []any
	for _, r := range removals {
		if r.node == "" {
			links = append(links, r.link)
		} else {
			nodes = append(nodes, r.node)
		}
	}
	if err := deleteLinks(ctx, tx, links); err != nil {
		return err
	}
	return deleteUnconnectedGroups(ctx, tx, nodes)
}
