package job

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/neo"
	"densek/internal/recipe"
	"densek/internal/words"
)

// withMinWeight returns a filter that also applies a preset's least weight. It leaves the caller's as it is.
func withMinWeight(filter *extract.Filter, least int) *extract.Filter {
	if least <= 1 {
		return filter // Every derived pair weighs at least 1.
	}
	var stricter extract.Filter
	if filter != nil {
		stricter = *filter
	}
	if float64(least) >= stricter.MinWeight {
		stricter.MinWeight = float64(least)
		stricter.MinWeightParam = "min_shared"
	}
	return &stricter
}

// explainPreset adds what only the preset can tell about the result's communities. The answer stands without it, so
// a failure is a warning.
func (r *run) explainPreset(ctx context.Context) {
	if r.Preset == nil || !r.hasNodes() || len(r.result.Communities) == 0 {
		return
	}
	if err := r.noteMissingCentre(ctx); err != nil && ctx.Err() == nil {
		r.warn("Could not check that the answer holds the preset's centre: %v", r.situation().Explain(err))
	}
	if err := r.findShared(ctx); err != nil && ctx.Err() == nil {
		r.warn("Could not find out what the members share: %v", r.situation().Explain(err))
	}
}

// recipe is zero without a preset.
func (j Job) recipe() recipe.Recipe {
	if j.Preset == nil {
		return recipe.Recipe{}
	}
	return recipe.Of(j.Preset)
}

// source is the database that the job reads.
func (j Job) source() neo.Target {
	return neo.Target{Driver: j.Driver, Database: j.Query.Database, Step: "pull"}
}

// pullPreset pulls once the database has settled what the preset's label means, and explains a failure in the
// preset's terms, since the user wrote no query.
func (r *run) pullPreset(ctx context.Context) error {
	settled, err := r.Preset.SettleLabel(func(label string) (bool, error) {
		rows, err := r.source().Rows(ctx, "CALL db.labels() YIELD label WHERE label = $label RETURN label", neo.Params{"label": label})
		return len(rows) > 0, err
	})
	if err != nil {
		return err
	}
	r.Preset = &settled
	err = r.pull(ctx)
	switch {
	case errors.Is(err, neo.ErrNoRows) && r.recipe().Timed != "":
		return r.resolveNoTimes(ctx, err)
	case errors.Is(err, neo.ErrNoRows):
		r.noteEventsInPlaceOfRows(ctx)
	case errors.Is(err, extract.ErrInput) && r.recipe().Timed != "":
		return cmp.Or(r.blameStoredTime(ctx, err), err)
	}
	return err
}

// noteMissingCentre says so if the node that the preset starts from is in no community.
func (r *run) noteMissingCentre(ctx context.Context) error {
	if r.Preset.Centre == "" {
		return nil
	}
	rows, err := r.source().Rows(ctx, r.Preset.Centre+"RETURN collect(elementId(centre))", r.Preset.Params)
	if err != nil {
		return err
	}
	centres := neo.List[string](rows[0][0])
	vertices, err := r.subgraph.Vertices(ctx, centres)
	if err != nil {
		return err
	}
	members := verticesOf(r.result.Communities)
	isMember := func(v int) bool { return slices.Contains(members, v) }
	if len(centres) == 0 || slices.ContainsFunc(vertices, isMember) {
		return nil
	}
	selector := cmp.Or(r.Preset.CentreSelector, centres[0])
	if len(vertices) == 0 {
		r.note("The centre, %s, was left out of the graph, so it is not in the answer.", words.Short(selector))
		return nil
	}
	around := fault.FindAround.With(words.ShellQuoted(selector))
	if r.search != nil {
		r.note("The centre, %s, is in none of these groups. For its own group, use %s.", words.Short(selector), around)
		return nil
	}
	r.note("The centre, %s, is not in the answer. To require it, add %s; for its own group, use %s.",
		words.Short(selector), fault.Include.With(words.ShellQuoted(selector)), around)
	return nil
}
