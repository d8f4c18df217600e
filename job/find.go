package job

import (
	"cmp"
	"context"
	"time"

	"densek/extract"
	"densek/internal/fault"
	"densek/solve"
	"densek/writeback"
)

// Search says which groups [Job.Find] looks for. The zero value asks for the first ten.
type Search struct {
	// Top is how many groups to list and mark; 0 means DefaultTop.
	Top int
	// Around asks for just the group that holds these nodes. Each is as for [extract.Subgraph.Select] or, in a file, a name.
	Around []string
	// Options tune the solver. The job fills in their Sides, NearlyTwoSided, Shared, Around and Previous.
	Options solve.FindOptions
}

// DefaultTop is about as many groups as a person looks into at a sitting.
const DefaultTop = 10

// rankLabels is how many groups get a label of their own. A database never forgets a label, and Browser lists them all.
const rankLabels = 20

// Validate reports what is wrong with a search, so that a caller can find out before it connects.
func (s Search) Validate() error {
	if s.Top < 0 {
		return fault.New(solve.ErrOptions, "top cannot be negative")
	}
	return s.Options.Validate()
}

// Find finds the groups, of whatever size, that are far denser than their members' degrees predict, and the blocks
// and clusters of [solve.Search]. It marks them if the job has marks. Finding none is no error, and removes the earlier marks.
//
// Every error but one of the kind [OutcomeUnknown] leaves the stored result as it was.
func (j Job) Find(ctx context.Context, search Search) (Result, error) {
	if err := search.Validate(); err != nil {
		return Result{}, err
	}
	if err := j.refuseConstraints(); err != nil {
		return Result{}, err
	}
	search.Top = cmp.Or(search.Top, DefaultTop)
	if len(search.Around) > 0 {
		search.Top = 1
	}
	j.Marks.Top = search.Top
	j.Marks.RankLabels = min(search.Top, rankLabels)
	return j.do(ctx, func(r *run) error { return r.find(ctx, search) })
}

func (r *run) find(ctx context.Context, search Search) error {
	r.search = &search
	options, err := r.findOptions(ctx, search)
	if err != nil {
		return err
	}
	findings, err := r.timeSearch(ctx, options)
	if err != nil {
		return err
	}
	r.countFindings(findings)
	listed := findings.Groups[:min(len(findings.Groups), search.Top)]
	var communities []Community
	for _, group := range listed {
		communities = append(communities, r.communityOf(group))
	}
	if err := r.describe(ctx, communities); err != nil {
		return err
	}
	r.noteEventsInGraph(ctx)
	r.noteSides()
	r.noteWeights(options)
	r.noteOmitted(listed)
	r.notePassedOver(findings, options)
	switch {
	case r.tracker != nil:
		return r.track(ctx)
	case !r.marking():
		return nil
	}
	return r.mark(ctx, writeback.Result{
		Search:     &writeback.Search{GroupsFound: r.result.GroupsFound, Around: search.Around, OnShared: r.result.ScoredOnShared},
		Definition: r.defineSearch(search),
	})
}

func (r *run) findOptions(ctx context.Context, search Search) (options solve.FindOptions, err error) {
	options = search.Options
	options.Around, err = r.selectAll(ctx, fault.Around, search.Around)
	if err != nil {
		return options, err
	}
	if r.marking() {
		options.Previous, err = r.checkMarks(ctx)
		if err != nil {
			return options, err
		}
	}
	holders, err := r.subgraph.Holders(ctx)
	if err != nil && !options.Clusters && ctx.Err() == nil {
		r.warn("Could not count the members' label, so a large connected part may go unmentioned: %v", r.situation().Explain(err))
		err = nil
	}
	if holders != nil {
		options.Shared = &solve.Shared{Graph: holders.Graph, Things: holders.Things, Population: holders.Population}
		r.result.ScoredOnShared = true
		r.setDivision(extract.Division{}) // The sides of that graph are the only ones that count.
	}
	options.Sides = r.division.Sides
	options.NearlyTwoSided = r.division.Within > 0
	return options, err
}

func (r *run) countFindings(findings solve.Findings) {
	r.result.GroupsFound = len(findings.Groups)
	r.result.PassedOver = findings.SmallGroups + findings.FaintGroups
	r.result.FoundAs = map[string]int{}
	for _, group := range findings.Groups {
		r.result.FoundAs[string(group.ListedAs)]++
	}
}

// timeSearch runs the job's Searching step.
func (r *run) timeSearch(ctx context.Context, options solve.FindOptions) (solve.Findings, error) {
	r.begin(Searching)
	callersProgress := options.Progress
	options.Progress = func(done float64) {
		r.tell(Progress{ShareDone: done})
		if callersProgress != nil {
			callersProgress(done)
		}
	}
	began := time.Now()
	findings, err := solve.Search(ctx, r.result.Graph, options)
	r.result.Times.Solve = time.Since(began)
	return findings, err
}

func (r *run) communityOf(group solve.Group) Community {
	c := r.newCommunity(solve.Community{Members: group.Members, Edges: group.Edges, Weight: group.Weight, Components: group.Components})
	c.Pairs = group.Pairs
	c.ExpectedEdges = group.ExpectedEdges
	c.Score = group.Score
	c.ListedAs = string(group.ListedAs)
	return c
}
