package job

import (
	"context"
	"slices"
	"strings"
)

const (
	// mostShared is how many of the nodes that a community shares Browser draws: those that most members have.
	mostShared = 8
	// maxSharedInView keeps the link to a whole result short enough to paste.
	maxSharedInView = 10 * mostShared
)

// findShared tells each community through what its members were paired, if a preset derived the pairs.
func (r *run) findShared(ctx context.Context) error {
	shared, err := r.subgraph.SharedWithin(ctx, verticesOfEach(r.result.Communities), r.Caption)
	for i, things := range shared {
		r.result.Communities[i].Shared = things
	}
	return err
}

// sharedIDs lists, for a view, what the members of one rank share most, or those of all ranks for 0.
func (r *run) sharedIDs(rank int) string {
	communities := r.result.Communities
	if rank > 0 {
		communities = communities[rank-1 : rank]
	}
	var ids []string
	for _, c := range communities {
		for _, thing := range c.Shared[:min(len(c.Shared), mostShared)] {
			if thing.ID != "" && len(ids) < maxSharedInView && !slices.Contains(ids, thing.ID) {
				ids = append(ids, thing.ID)
			}
		}
	}
	return strings.Join(ids, " ")
}
