package job

import (
	"context"
	"time"

	"densek/extract"
)

func (r *run) read(ctx context.Context) error {
	r.begin(Reading)
	defer func() { r.result.Times.Read = time.Since(r.began) }()
	if r.File != nil {
		return r.readFile(ctx)
	}
	if r.Preset != nil {
		return r.pullPreset(ctx)
	}
	return r.pull(ctx)
}

// readSides finds out whether the graph is two-sided.
func (r *run) readSides(ctx context.Context) error {
	division, err := r.subgraph.Divide(ctx)
	r.setDivision(division)
	return err
}

func (r *run) setDivision(division extract.Division) {
	r.division = division
	r.sides = division.ExactSides()
	r.result.TwoSided = r.sides != nil
}

func (r *run) readFile(ctx context.Context) error {
	list, err := extract.ReadEdgeList(ctx, r.File, r.FileOptions)
	if err != nil {
		return err
	}
	r.adopt(list.Subgraph())
	return nil
}

// adopt makes a subgraph the job's, and passes on what it has to say.
func (r *run) adopt(subgraph *extract.Subgraph) {
	r.subgraph = subgraph
	r.result.Graph = subgraph.Graph
	r.result.Database = subgraph.Database
	r.result.Notes = append(r.result.Notes, subgraph.NotesIn(r.Spell)...)
	for _, warning := range subgraph.Warnings {
		r.warn("%s", warning)
	}
}

func (r *run) pull(ctx context.Context) error {
	if r.Preset != nil {
		cypher, err := r.Preset.Weighing(r.Query.Weight)
		if err != nil {
			return err
		}
		r.Query.Cypher = cypher
		r.Query.Params = r.Preset.Params
		r.Query.Origin = r.Preset
		r.Query.Filter = withMinWeight(r.Query.Filter, r.Preset.MinShared)
	}
	query := r.Query
	query.KeepRelationships = r.Marks.RelProperty != ""
	query.ForWriting = r.marking() && !r.DryRun
	var shareDone float64
	query.ShareDone = func(share float64) {
		shareDone = share
		if r.Query.ShareDone != nil {
			r.Query.ShareDone(share)
		}
	}
	query.Progress = func(rows int) {
		r.tell(Progress{Rows: rows, ShareDone: shareDone})
		if r.Query.Progress != nil {
			r.Query.Progress(rows)
		}
	}
	subgraph, err := extract.Pull(ctx, r.Driver, query)
	if err != nil {
		return err
	}
	r.adopt(subgraph)
	return nil
}
