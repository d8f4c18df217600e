package job

import (
	"slices"
	"strings"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/words"
	"densek/writeback"
)

// On a live database, members are deleted while a job works. The groups of a search can do without them. An answer of
// a given size cannot, since it would have neither that size nor its bounds.

// refuseDeleted is nil for a search, and if nothing was deleted.
func (r *run) refuseDeleted(count int) error {
	if count == 0 || r.search != nil {
		return nil
	}
	return fault.Deleted(extract.ErrDeleted, count)
}

// dropDeleted recounts the communities without the members that were not found, and drops those left with no edge.
func (r *run) dropDeleted(communities []Community, found map[int]extract.Member) ([]Community, error) {
	deleted := map[int]bool{}
	for _, v := range verticesOf(communities) {
		if _, exists := found[v]; !exists {
			deleted[v] = true
		}
	}
	if err := r.refuseDeleted(len(deleted)); err != nil || len(deleted) == 0 {
		return communities, err
	}
	isDeleted := func(v int) bool { return deleted[v] }
	var kept []Community
	for _, c := range communities {
		if !slices.ContainsFunc(c.vertices(), isDeleted) {
			kept = append(kept, c)
		} else if rest := r.without(c, isDeleted); rest.Edges > 0 {
			kept = append(kept, rest)
		} else {
			r.result.FoundAs[c.ListedAs]--
		}
	}
	r.warn("Left out %s that somebody deleted after the pull. The scores are from before that.", words.Plural(len(deleted), "member"))
	if emptied := len(communities) - len(kept); emptied > 0 {
		r.result.GroupsFound -= emptied
		r.warn("Left out %s with no edge between the remaining members.", words.Plural(emptied, "group"))
	}
	return kept, nil
}

func (r *run) without(c Community, isDeleted func(int) bool) Community {
	var sides []bool
	if c.isAcross() {
		sides = r.division.Sides
	}
	c.OutsideEdges = r.edgesLeaving(c, slices.DeleteFunc(c.vertices(), isDeleted))
	c.Community = c.Without(r.result.Graph, sides, isDeleted)
	c.Pairs = allPairs(len(c.Members))
	if sides != nil {
		c.Pairs = r.pairsAcross(c)
	}
	return c
}

// namedLatecomers fit a line.
const namedLatecomers = 5

// noteDeletedDuringWrite takes members out of a change that were deleted too late to be left out of the answer.
func (r *run) noteDeletedDuringWrite(change *writeback.Change, deleted map[int]bool) {
	if len(deleted) == 0 {
		return
	}
	ids := map[string]bool{}
	var captions []string
	for _, c := range r.result.Communities {
		for i, member := range c.Members {
			if deleted[member.Vertex] && !ids[c.Nodes[i].ID] {
				ids[c.Nodes[i].ID] = true
				captions = append(captions, words.Short(c.Nodes[i].Caption))
			}
		}
	}
	change.Nodes -= len(ids)
	change.Joined = slices.DeleteFunc(change.Joined, func(member writeback.Member) bool { return ids[member.ID] })
	if len(captions) > namedLatecomers {
		captions = append(captions[:namedLatecomers], "…")
	}
	r.warn("The report still has %s that somebody deleted just before the write: %s.",
		words.Plural(len(ids), "member"), strings.Join(captions, ", "))
}
