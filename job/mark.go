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
	if r.tracker != nil {
		return r.checkTracking(ctx)
	}
	idsByRank, err := r.store().Check(ctx, r.Marks)
	if err != nil {
		return nil, err
	}
	if len(idsByRank) == 0 {
		return nil, nil
	}
	return r.subgraph.VerticesOfEach(ctx, idsByRank)
}

// mark writes the answer or, in a dry run, plans to. stored comes with just its Definition, and its K or its Search.
func (r *run) mark(ctx context.Context, stored writeback.Result) error {
	began := time.Now()
	if err := r.fillIn(ctx, &stored); err != nil {
		return err
	}
	if err := r.write(ctx, stored, began); err != nil {
		return err
	}
	r.warnOfRedefinition(*r.result.Change)
	r.noteUnlabelledGroups()
	return nil
}

// write applies or plans a result that has been filled in since the given time.
func (r *run) write(ctx context.Context, stored writeback.Result, began time.Time) (err error) {
	var change writeback.Change
	if r.DryRun {
		change, err = r.store().Plan(ctx, stored)
	} else {
		change, err = r.apply(ctx, stored)
	}
	if err != nil {
		return err
	}
	r.result.Change = &change
	r.result.View = stored.View
	r.result.Times.Write = time.Since(began)
	return nil
}

func (r *run) apply(ctx context.Context, stored writeback.Result) (writeback.Change, error) {
	r.begin(Writing)
	var deleted map[int]bool
	// This runs while the write holds the members' locks. It also fails if the guard against reused ids is gone.
	confirm := func(ctx context.Context) (err error) {
		deleted, err = r.subgraph.Deleted(ctx, verticesOf(r.result.Communities))
		if err != nil {
			return err
		}
		return r.refuseDeleted(len(deleted))
	}
	change, err := r.store().Apply(ctx, stored, confirm)
	if err == nil {
		r.noteDeletedDuringWrite(&change, deleted)
	}
	return change, err
}

// noteUnlabelledGroups says so if no mark tells some groups apart.
func (r *run) noteUnlabelledGroups() {
	labelled := r.Marks.RankLabels
	if labelled > 0 && len(r.result.Communities) > labelled && r.Marks.Label != "" && r.Marks.NodeProperty == "" {
		r.note("Only the first %d groups have a label of their own. To tell the others apart in your queries, add %s.",
			labelled, fault.NodeMark.With("NAME"))
	}
}

func (r *run) fillIn(ctx context.Context, stored *writeback.Result) (err error) {
	stored.Marks = r.Marks
	stored.Query = r.Query.Cypher
	stored.LeftOut = describeFilter(r.Query.Filter)
	stored.Caption = r.Caption
	stored.GraphNodes = r.result.Graph.Nodes()
	stored.GraphEdges = r.result.Graph.Edges()
	stored.Weighted = r.result.Graph.Weighted()
	r.drawnEvents = r.eventsToDraw(ctx)
	stored.View, err = r.view(0).Cypher()
	if err != nil {
		return err
	}
	if stored.Search != nil && stored.Tracking == nil {
		if err := r.addGroupViews(); err != nil {
			return err
		}
	}
	for _, community := range r.result.Communities {
		stored.Communities = append(stored.Communities, communityToStore(community))
	}
	if r.Marks.RelProperty == "" {
		return nil
	}
	within, err := r.subgraph.RelationshipsWithin(ctx, verticesOfEach(r.result.Communities))
	for i, relationships := range within {
		stored.Communities[i].Relationships = relationships
	}
	return err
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

// addGroupViews gives each group the query that draws it alone.
func (r *run) addGroupViews() (err error) {
	hasRank := map[int]bool{}
	for i := range r.result.Communities {
		group := &r.result.Communities[i]
		view := r.view(group.Rank)
		for _, member := range group.Members {
			view.RankIsShadowed = view.RankIsShadowed || hasRank[member.Vertex]
			hasRank[member.Vertex] = true
		}
		group.View, err = view.Cypher()
		if err != nil {
			return err
		}
	}
	return nil
}

// view draws one rank, or all for 0.
func (r *run) view(rank int) queries.View {
	return queries.View{
		Label: r.Marks.Label, NodeProperty: r.Marks.NodeProperty, RelProperty: r.Marks.RelProperty,
		Derived: !r.subgraph.HasRelationships(), SharedIDs: r.sharedIDs(rank), Events: r.drawnEvents,
		Rank: rank, RankHasLabel: rank <= r.Marks.RankLabels,
	}
}
