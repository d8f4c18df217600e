package job

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/words"
	"densek/queries"
	"densek/writeback"
)

func (r *run) store() writeback.Store {
	return writeback.Store{Driver: r.Driver, Database: r.result.Database}
}

// checkMarks refuses, before any time is spent on a solve, marks that cannot be written. It returns the vertices
// of the stored result's members, by rank.
func (r *run) checkMarks(ctx context.Context) ([][]int, error) {
	if !r.subgraph.HasNodes() {
		return nil, fault.New(extract.ErrInput, "the query returns values and not nodes, so there is nothing to mark; "+
			"return the nodes, as in `RETURN a, b`, or leave out the marks")
	}
	if r.Marks.RelProperty != "" && !r.subgraph.HasRelationships() {
		return nil, fault.New(extract.ErrInput, "%s needs relationships between the nodes, but the query returns none; "+
			"return them, as in `RETURN a, r, b`, or use %s or %s", fault.RelMark, fault.Label, fault.NodeMark)
	}
	r.begin(Checking)
	idsByRank, err := r.store().Check(ctx, r.Marks)
	if err != nil {
		return nil, err
	}
	previous := make([][]int, len(idsByRank))
	for i, ids := range idsByRank {
		previous[i], err = r.subgraph.Vertices(ctx, ids)
		if err != nil {
			return nil, err
		}
	}
	return previous, nil
}

// mark writes the answer or, in a dry run, plans to. stored comes with just its K or its Search.
func (r *run) mark(ctx context.Context, stored writeback.Result) error {
	began := time.Now()
	err := r.fillIn(ctx, &stored)
	if err != nil {
		return err
	}
	var change writeback.Change
	if r.DryRun {
		change, err = r.store().Plan(ctx, stored)
	} else {
		r.begin(Writing)
		change, err = r.store().Apply(ctx, stored, r.confirmMembers)
	}
	if err != nil {
		return err
	}
	r.result.Change = &change
	r.result.View = stored.View
	r.result.Times.Write = time.Since(began)
	return nil
}

// confirmMembers runs while the write holds the members' locks. It fails if one was deleted after the pull.
func (r *run) confirmMembers(ctx context.Context) error {
	_, err := r.nodes(ctx, verticesOf(r.result.Communities))
	return err
}

func (r *run) fillIn(ctx context.Context, stored *writeback.Result) (err error) {
	stored.Marks = r.Marks
	stored.Query = r.Query.Cypher
	stored.LeftOut = describeFilter(r.Query.Filter)
	stored.Caption = r.Caption
	stored.GraphNodes = r.result.Graph.Nodes()
	stored.GraphEdges = r.result.Graph.Edges()
	stored.Weighted = r.result.Graph.Weighted()
	stored.View, err = r.view(0).Cypher()
	if err != nil {
		return err
	}
	for i := range r.result.Communities {
		community := &r.result.Communities[i]
		if stored.Search != nil {
			community.View, err = r.view(i + 1).Cypher()
			if err != nil {
				return err
			}
		}
		storedCommunity := communityToStore(*community)
		if r.Marks.RelProperty != "" {
			storedCommunity.Relationships, err = r.subgraph.Relationships(ctx, community.vertices())
			if err != nil {
				return err
			}
		}
		stored.Communities = append(stored.Communities, storedCommunity)
	}
	return nil
}

// describeFilter lists what a filter leaves out, which the stored query does not show.
func describeFilter(f *extract.Filter) string {
	if f == nil {
		return ""
	}
	parts := slices.Clone(f.Exclude)
	if f.MinWeight > 0 {
		parts = append(parts, "pairs that weigh less than "+strconv.FormatFloat(f.MinWeight, 'f', -1, 64))
	}
	if f.MaxDegree > 0 {
		parts = append(parts, "nodes with more than "+words.Plural(f.MaxDegree, "neighbour"))
	}
	return strings.Join(parts, "; ")
}

// view draws one rank, or all for 0.
func (r *run) view(rank int) queries.View {
	return queries.View{
		Label: r.Marks.Label, NodeProperty: r.Marks.NodeProperty, RelProperty: r.Marks.RelProperty,
		Derived: !r.subgraph.HasRelationships(), SharedIDs: r.sharedIDs(rank),
		Rank: rank, RankHasLabel: rank <= r.Marks.RankLabels,
	}
}
