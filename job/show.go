package job

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/makeup"
	"densek/internal/neo"
	"densek/internal/words"
	"densek/queries"
	"densek/solve"
	"densek/writeback"
)

// Selection says what [Job.Show] returns of a stored result. The zero value asks for every community.
type Selection struct {
	// Rank, unless 0, keeps only that community.
	Rank int
	// Node, unless "", keeps only the communities that hold such a node. It is as for [extract.Subgraph.Select].
	Node string
	// ID, unless 0, keeps only that group of a tracked result, whether it is present or not. Like News, it stands alone.
	ID int
	// News keeps only the groups of a tracked result that were the last run's news.
	News bool
	// Graph asks for [Result.Graph]: the relationships, of any type, that join the members now. Each community's
	// Evidence then has their Links and nothing else. If they are few, Links lead to the nodes in Shared instead.
	Graph bool
}

// Show returns a stored result, with the nodes that carry its marks now as members. The figures are those of the
// run that wrote it. It uses the job's Driver, Query.Database and Caption, and only reads.
func (j Job) Show(ctx context.Context, name string, selection Selection) (Result, error) {
	return j.onStore(func(r *run) error { return r.show(ctx, name, selection) })
}

// List returns the stored results by name, without their members. Records that it cannot read are reported in an
// error of the kind [Conflict], beside the others.
func (j Job) List(ctx context.Context) (results []Result, err error) {
	_, err = j.onStore(func(r *run) error {
		all, err := r.store().List(ctx)
		for _, stored := range all {
			r.recall(stored)
			results = append(results, r.result)
		}
		return err
	})
	return results, err
}

// onStore is [Job.do] for work that needs no graph.
func (j Job) onStore(work func(*run) error) (Result, error) {
	if j.Driver == nil {
		return Result{}, fault.New(extract.ErrInput, "results are stored in a database; give the job a Driver")
	}
	r := &run{Job: j, result: Result{Database: j.Query.Database}}
	err := work(r)
	return r.result, r.situation().Explain(err)
}

func (r *run) show(ctx context.Context, name string, selection Selection) error {
	stored, err := r.store().Read(ctx, name, r.Caption)
	if err != nil {
		return err
	}
	r.recall(stored)
	r.noteChangedSizes()
	if err := r.keepRank(selection.Rank); err != nil {
		return err
	}
	if err := r.keepTracked(selection); err != nil {
		return err
	}
	if err := r.keepHolders(ctx, selection.Node); err != nil {
		return err
	}
	if err := r.chooseView(); err != nil {
		return err
	}
	return r.lookUpStored(ctx, selection.Graph)
}

// lookUpStored adds what the database says now of a stored result's members.
func (r *run) lookUpStored(ctx context.Context, withGraph bool) (err error) {
	ids := numberMembers(r.result.Communities)
	if err := r.addStoredLabels(ctx, ids); err != nil {
		return err
	}
	if withGraph {
		r.result.Graph, err = r.store().GraphAmong(ctx, ids)
		if err != nil {
			return err
		}
		if err := r.revisit(ctx, ids); err != nil {
			r.warn("Could not look up the types of the members' relationships, or what they share: %v", r.situation().Explain(err))
		}
	}
	r.checkCaption(ctx, captionedIDs(r.result.Communities))
	return ctx.Err()
}

// recall makes a stored result the job's own.
func (r *run) recall(stored writeback.Result) {
	r.result = Result{
		Stored: &stored, Database: r.result.Database, View: stored.View,
		Constraints: stored.Constraints, Discounted: stored.Discounted,
	}
	if stored.Search != nil {
		r.result.GroupsFound = stored.Search.GroupsFound
		r.result.ScoredOnShared = stored.Search.OnShared
		r.result.FoundAs = storedListings(stored)
	}
	for i, storedCommunity := range stored.Communities {
		c := communityFromStore(storedCommunity)
		c.Rank = i + 1
		if stored.Search == nil {
			// Communities of a given size keep their pairs and makeup only if they are two-sided.
			r.result.TwoSided = c.Makeup != ""
			c.Pairs = cmp.Or(c.Pairs, allPairs(stored.K))
		}
		r.result.Communities = append(r.result.Communities, c)
	}
	if stored.Tracking != nil {
		r.result.Tracked = trackedOf(stored)
	}
	if stored.LeftOut != "" {
		r.note("Left out of the query's graph: %s.", stored.LeftOut)
	}
}

// storedListings counts what a search found. Blocks come first, so what it did not store are groups, or else clusters.
func storedListings(stored writeback.Result) map[string]int {
	counts := map[string]int{}
	for _, c := range stored.Communities {
		counts[cmp.Or(c.Group.ListedAs, string(solve.AsGroup))]++
	}
	_, hadClusters := stored.Definition[clustersAspect]
	if blocksAlone := counts[string(solve.AsBlock)] == len(stored.Communities); !hadClusters && !blocksAlone {
		counts[string(solve.AsGroup)] += stored.Search.GroupsFound - len(stored.Communities)
	}
	return counts
}

// maxChangeNotes keeps the notes on a large result from pushing it off the screen.
const maxChangeNotes = 10

// noteChangedSizes names the communities that have gained or lost members since they were written.
func (r *run) noteChangedSizes() {
	var notes []string
	for i, c := range r.result.Stored.Communities {
		switch size := cmp.Or(r.result.Stored.K, c.Group.Size); {
		case len(c.Members) == size:
		case c.History != nil:
			notes = append(notes, fmt.Sprintf("Group #%d had %d members, of whom %d can be found now.", c.History.ID, size, len(c.Members)))
		default:
			notes = append(notes, fmt.Sprintf("Community %d had %d members, but %d nodes carry its marks now.", i+1, size, len(c.Members)))
		}
	}
	if more := len(notes) - maxChangeNotes; more > 1 {
		notes = append(notes[:maxChangeNotes], fmt.Sprintf("%d more have changed likewise.", more))
	}
	r.result.Notes = append(r.result.Notes, notes...)
}

func (r *run) keepRank(rank int) error {
	if rank == 0 {
		return nil
	}
	if count := len(r.result.Communities); rank < 0 || rank > count {
		return fault.New(writeback.ErrNotFound, "%s: the result %q has only %s",
			fault.Rank.With(strconv.Itoa(rank)), r.result.Stored.Marks.Name(), words.Plural(count, "group"))
	}
	r.result.Communities = r.result.Communities[rank-1 : rank]
	return nil
}

// keepHolders keeps the communities that hold a node which the selector matches.
func (r *run) keepHolders(ctx context.Context, selector string) error {
	if selector == "" {
		return nil
	}
	target := neo.Target{Driver: r.Driver, Database: r.result.Database, Step: "show"}
	matches, err := neo.Matching(ctx, target, numberMembers(r.result.Communities), selector)
	if err != nil {
		return err
	}
	searched := words.Plural(len(r.result.Communities), "group")
	r.result.Communities = slices.DeleteFunc(r.result.Communities, func(c Community) bool {
		return !slices.ContainsFunc(c.Nodes, func(node extract.Node) bool { return matches[node.ID] })
	})
	switch holders := words.Count(len(r.result.Communities)); len(matches) {
	case 0:
		r.note("No member of the %s matches %s. A node is written Label.property=value, property=value or as its element id.",
			searched, words.Short(selector))
	case 1:
		r.note("%s is in %s of %s.", words.Short(selector), holders, searched)
	default:
		r.note("%s matches %s, in %s of %s.", words.Short(selector), words.Plural(len(matches), "member"), holders, searched)
	}
	return nil
}

// chooseView narrows the result's view to its community, if just one of several is left.
func (r *run) chooseView() error {
	stored := r.result.Stored
	if len(r.result.Communities) != 1 || (len(stored.Communities) == 1 && stored.Tracking == nil) {
		return nil
	}
	only := r.result.Communities[0]
	if stored.Search != nil {
		r.result.View = only.View
		return nil
	}
	// Only a search stores a view for each rank.
	view := queries.View{Label: stored.Marks.Label, NodeProperty: stored.Marks.NodeProperty, RelProperty: stored.Marks.RelProperty}
	plain, err := view.Cypher()
	if err != nil {
		return err
	}
	if plain != stored.View {
		// Its pairs are derived, and only the stored query knows through what.
		r.note("The Browser link draws all of this result's communities.")
		return nil
	}
	view.Rank = only.Rank
	view.RankHasLabel = true
	r.result.View, err = view.Cypher()
	return err
}

// numberMembers gives the members of stored communities their vertices, and returns each vertex's element id.
func numberMembers(communities []Community) (ids []string) {
	vertices := map[string]int{}
	for _, c := range communities {
		for i, node := range c.Nodes {
			if _, numbered := vertices[node.ID]; !numbered {
				vertices[node.ID] = len(ids)
				ids = append(ids, node.ID)
			}
			c.Members[i].Vertex = vertices[node.ID]
		}
	}
	return ids
}

func (r *run) addStoredLabels(ctx context.Context, ids []string) error {
	labels, err := r.store().Labels(ctx, ids)
	if err != nil {
		return err
	}
	for i := range r.result.Communities {
		c := &r.result.Communities[i]
		for _, node := range c.Nodes {
			c.Labels = append(c.Labels, slices.Clone(labels[node.ID]))
		}
		c.Makeup = cmp.Or(c.Makeup, makeup.Of(c.Labels, makeup.InSentence))
	}
	return nil
}
