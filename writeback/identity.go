package writeback

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"maps"
	"slices"
	"strings"

	"densek/internal/neo"
	"densek/internal/neobase"
	"densek/queries"
)

// A remembered member is known by its key, if the result has one. Otherwise it is known by its element id, which Neo4j
// gives to another node once it is deleted. That stranger has neither the result's label nor any of the member's
// traits: short digests of the property values that no other member of its group had.

const (
	// maxTraits leaves some that still hold when a balance or a date has changed.
	maxTraits = 6
	// traitBytes make a match by chance rare, and are too few to give a value away.
	traitBytes = 3
)

// identifyMembers makes the remembered members known by the given key. It blanks one that is no longer there.
func (s *state) identifyMembers(ctx context.Context, tx *neo.Tx, lastKey, key string) error {
	if key != "" && key == lastKey {
		return nil
	}
	groups := s.sortedGroups()
	var stored [][]Member
	for _, g := range groups {
		stored = append(stored, slices.Clone(g.Members))
	}
	if err := s.locateMembers(ctx, tx, groups); err != nil {
		return err
	}
	keys := map[string]string{}
	if key != "" {
		var err error
		keys, err = readKeys(ctx, tx, key, slices.Concat(idsOfMembers(groups), elementIDs(slices.Concat(stored...))))
		if err != nil {
			return err
		}
	}
	labelled := s.labelled()
	for rank, g := range groups {
		for i, was := range stored[rank] {
			member := &g.Members[i]
			// The last key finds nobody if its property has been renamed or removed.
			if member.ID == "" && was.Key != "" && (labelled[was.ID] || keys[was.ID] == was.Key) {
				member.ID = was.ID
			}
			member.Key = keys[member.ID]
		}
	}
	return nil
}

// labelled has the element ids of the nodes with the result's label. The marks must have been read.
func (s *state) labelled() map[string]bool {
	ids := map[string]bool{}
	for _, h := range s.held[mark{label, s.name}] {
		ids[h.id] = true
	}
	return ids
}

// withReloaded corrects the result of [state.members] for the members that lost their marks in a reload, and that the next
// result still has by their keys.
func (s *state) withReloaded(byRank [][]Member, gone []Member, next Result) ([][]Member, []Member) {
	if len(gone) == 0 || s.tracking().Key == "" {
		return byRank, gone
	}
	ids := map[string]string{}
	for _, member := range slices.Concat(membersByRank(next.Communities)...) {
		ids[member.Key] = member.ID
	}
	placed := ranksIn(byRank)
	stays := map[string]bool{}
	for i, c := range s.stored.Communities {
		g := s.groups[c.History.ID]
		if g == nil {
			continue
		}
		for _, member := range g.Members {
			if id := ids[member.Key]; id != "" && member.Key != "" && !slices.Contains(placed[id], i+1) {
				byRank[i] = append(byRank[i], Member{ID: id, Degree: unknownDegree})
				stays[member.ID] = true
			}
		}
	}
	return byRank, slices.DeleteFunc(gone, func(member Member) bool { return stays[member.ID] })
}

func hasKeys(members []Member) bool {
	return slices.ContainsFunc(members, func(m Member) bool { return m.Key != "" })
}

func (s *state) countUnrecognised() (count int) {
	for _, g := range s.groups {
		for _, identity := range identities(g.Members) {
			if identity == "" && g.History.Present {
				count++
			}
		}
	}
	return count
}

func idsOfMembers(groups []*groupNode) (ids []string) {
	for _, g := range groups {
		ids = append(ids, elementIDs(g.Members)...)
	}
	return slices.DeleteFunc(ids, func(id string) bool { return id == "" })
}

// locateMembers gives the groups' members the element ids that they have now, or "". The marks must have been read.
func (s *state) locateMembers(ctx context.Context, tx *neo.Tx, groups []*groupNode) error {
	if key := s.tracking().Key; key != "" {
		return locateByKey(ctx, tx, key, groups)
	}
	labelled := s.labelled()
	isLabelled := func(id string) bool { return labelled[id] }
	values, err := s.readValues(ctx, tx, slices.DeleteFunc(idsOfMembers(groups), isLabelled))
	if err != nil {
		return err
	}
	for _, g := range groups {
		for i, member := range g.Members {
			now, exists := values[member.ID]
			hasTrait := slices.ContainsFunc(strings.Fields(g.traits[i]), func(trait string) bool { return slices.Contains(now, trait) })
			// The members of a group that is gone have lost the label, and some never had a trait.
			cannotTell := exists && g.traits[i] == "" && !g.History.Present
			if !isLabelled(member.ID) && !hasTrait && !cannotTell {
				g.Members[i].ID = ""
			}
		}
	}
	return nil
}

// locateByKey scans the members' labels, or else all nodes, but only for those whose ids have changed.
func locateByKey(ctx context.Context, tx *neo.Tx, key string, groups []*groupNode) error {
	keys, err := readKeys(ctx, tx, key, idsOfMembers(groups))
	if err != nil {
		return err
	}
	movedByPattern := map[string][]*Member{}
	for _, g := range groups {
		pattern := nodeWithAny(g.MemberLabels)
		for i, member := range g.Members {
			if keys[member.ID] != member.Key {
				movedByPattern[pattern] = append(movedByPattern[pattern], &g.Members[i])
			}
		}
	}
	for pattern, moved := range movedByPattern {
		ids, err := findKeys(ctx, tx, pattern, key, moved)
		if err != nil {
			return err
		}
		for _, member := range moved {
			member.ID = ids[member.Key]
		}
	}
	return nil
}

// nodeWithAny returns a pattern for a node n with one of the labels. Without any, or with one that cannot be written, it is any node.
func nodeWithAny(labels []string) string {
	if len(labels) == 0 {
		return "(n)"
	}
	quoted := make([]string, len(labels))
	for i, label := range labels {
		var err error
		if quoted[i], err = queries.Quote(label); err != nil {
			return "(n)"
		}
	}
	return "(n:" + strings.Join(quoted, "|") + ")"
}

// readKeys returns the keys of some nodes, by element id.
func readKeys(ctx context.Context, tx *neo.Tx, key string, ids []string) (map[string]string, error) {
	cypher := "UNWIND $ids AS id MATCH (n) WHERE elementId(n) = id RETURN id, toStringOrNull(n[$key])"
	return readTexts(ctx, tx, cypher, neo.Params{"ids": ids, "key": key})
}

// findKeys returns the element ids of the nodes with some members' keys, by key.
func findKeys(ctx context.Context, tx *neo.Tx, pattern, key string, members []*Member) (map[string]string, error) {
	var keys []string
	for _, member := range members {
		keys = append(keys, member.Key)
	}
	cypher := "MATCH " + pattern + " WHERE " + neobase.NotOwn("n") +
		" WITH n, toStringOrNull(n[$key]) AS value WHERE value IN $keys RETURN value, elementId(n)"
	return readTexts(ctx, tx, cypher, neo.Params{"keys": keys, "key": key})
}

// readTexts maps a query's first column to its second.
func readTexts(ctx context.Context, tx *neo.Tx, cypher string, params neo.Params) (map[string]string, error) {
	rows, err := tx.Rows(ctx, cypher, params)
	texts := make(map[string]string, len(rows))
	for _, row := range rows {
		texts[neo.As[string](row[0])] = neo.As[string](row[1])
	}
	return texts, err
}

// readValues returns, by element id, the digests of the values that could name a node, with the best name first. They
// include neither marks nor secrets.
func (s *state) readValues(ctx context.Context, tx *neo.Tx, ids []string) (map[string][]string, error) {
	properties, err := s.readCaptionProperties(ctx, tx, ids, "")
	if err != nil {
		return nil, err
	}
	digests := map[string][]string{}
	for i, pairs := range properties {
		if pairs == nil {
			continue
		}
		var values []string
		if caption := neo.Caption(pairs, ""); caption != "" {
			values = append(values, digest(caption))
		}
		for _, pair := range neo.List[[]any](pairs) {
			values = append(values, digest(fmt.Sprint(pair)))
		}
		digests[ids[i]] = values
	}
	return digests, nil
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return base64.RawStdEncoding.EncodeToString(sum[:traitBytes])
}

// nextTraits returns the traits of each remembered group's members, by its id. It reads them anew only for a present
// group whose members have changed, and for one that goes, since the label no longer vouches for its members.
func (s *state) nextTraits(ctx context.Context, tx *neo.Tx, next Result) (map[int][]string, error) {
	if next.Tracking.Key != "" {
		return nil, nil
	}
	traits := map[int][]string{}
	for id, g := range s.groups {
		traits[id] = g.traits
	}
	var changed []Community
	for _, c := range next.Communities {
		if old := s.groups[c.History.ID]; old == nil || !old.hasTraits() || !slices.Equal(elementIDs(old.Members), elementIDs(c.Members)) {
			changed = append(changed, c)
		}
	}
	for _, c := range next.Tracking.Gone {
		if s.groups[c.History.ID].History.Present {
			changed = append(changed, c)
		}
	}
	values, err := s.readValues(ctx, tx, slices.Sorted(maps.Keys(ranksIn(membersByRank(changed)))))
	for _, c := range changed {
		traits[c.History.ID] = traitsOf(c.Members, values)
	}
	return traits, err
}

func traitsOf(members []Member, values map[string][]string) []string {
	holders := map[string]int{}
	for _, member := range members {
		for _, value := range values[member.ID] {
			holders[value]++
		}
	}
	traits := make([]string, len(members))
	for i, member := range members {
		own := slices.DeleteFunc(slices.Clone(values[member.ID]), func(value string) bool { return holders[value] > 1 })
		traits[i] = strings.Join(own[:min(len(own), maxTraits)], " ")
	}
	return traits
}
