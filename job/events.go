package job

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"densek/internal/fault"
	"densek/internal/schema"
	"densek/internal/words"
	"densek/job/internal/sampler"
	"densek/queries"
)

// Where payments or calls are nodes, a search of the relationships finds two phones and their calls, and misses a ring
// of accounts. A job notices that from a glance at the database's shape, and says what to ask instead.

const (
	// glanceSample is enough nodes of a label to tell whether nine in ten have two ends.
	glanceSample = 100
	// A glance takes at most glanceLimit, and a small part of the time before a deadline, so as not to cost the answer.
	glanceLimit       = 10 * time.Second
	glancesInTimeLeft = 4
	// verticesLookedAt shows a label that has one pulled node in a few hundred.
	verticesLookedAt = 2000
	// maxEventDegree allows an event its two ends, its neighbours in a chain, a place, a device and the like.
	maxEventDegree = 8
	// eventsNoted keeps the notes from pushing the answer off the screen.
	eventsNoted = 2
)

// glance returns the shape that a small sample shows, or nil after a warning.
func (r *run) glance(ctx context.Context) *schema.Shape {
	limit := glanceLimit
	if deadline, ok := ctx.Deadline(); ok {
		limit = min(limit, time.Until(deadline)/glancesInTimeLeft)
	}
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	database := r.Query.Database
	if r.subgraph != nil {
		database = r.subgraph.Database
	}
	sample, err := sampler.Glance(limited, r.Driver, database, glanceSample)
	if err != nil {
		r.warnOfGlance(ctx, err)
		return nil
	}
	return schema.Of(sample, nil)
}

func (r *run) warnOfGlance(ctx context.Context, err error) {
	if ctx.Err() == nil {
		r.warn("Could not check for event nodes: %v", r.situation().Explain(err))
	}
}

// events returns those of the database's that fit.
func (r *run) events(ctx context.Context, fits func(schema.Event) bool) []schema.Event {
	shape := r.glance(ctx)
	if shape == nil {
		return nil
	}
	return slices.DeleteFunc(shape.Events, func(e schema.Event) bool { return !e.Label.IsEvent || !fits(e) })
}

// noteEventsInGraph says so if events were pulled as nodes, beside their ends.
func (r *run) noteEventsInGraph(ctx context.Context) {
	if r.surveying || !r.hasNodes() || !r.subgraph.HasRelationships() {
		return
	}
	isQuiet, err := r.pulledLabels(ctx)
	if err != nil {
		r.warnOfGlance(ctx, err)
		return
	}
	if len(isQuiet) < 2 || !slices.Contains(slices.Collect(maps.Values(isQuiet)), true) {
		return
	}
	isMissing := func(label *schema.Label) bool {
		_, isPulled := isQuiet[label.Name]
		return !isPulled
	}
	events := r.events(ctx, func(e schema.Event) bool { return !isMissing(e.Label) && !slices.ContainsFunc(e.Ends, isMissing) })
	r.noteEvents(events, "This graph has "+words.Names(slices.Sorted(maps.Keys(isQuiet))...)+
		" nodes together, so its groups may only show the data model, and a ring may be missed")
}

// pulledLabels returns the labels in a spread of the graph's nodes, and whether each one's have few enough neighbours
// to be events. That spares most graphs the glance.
func (r *run) pulledLabels(ctx context.Context) (isQuiet map[string]bool, err error) {
	g := r.result.Graph
	stride := g.Nodes()/verticesLookedAt + 1
	rng := rand.New(rand.NewPCG(1, 1))
	var vertices []int
	for first := 0; first < g.Nodes(); first += stride {
		vertices = append(vertices, min(first+rng.IntN(stride), g.Nodes()-1))
	}
	labels, err := r.subgraph.Labels(ctx, vertices)
	if err != nil {
		return nil, err
	}
	isQuiet = map[string]bool{}
	quietLessBusy := map[string]int{}
	for i, v := range vertices {
		for _, label := range labels[i] {
			if len(g.Neighbors(v)) <= maxEventDegree {
				quietLessBusy[label]++
			} else {
				quietLessBusy[label]--
			}
			isQuiet[label] = quietLessBusy[label] > 0
		}
	}
	return isQuiet, nil
}

// noteEventsInPlaceOfRows says so if a preset gave no rows because its types lead to events.
func (r *run) noteEventsInPlaceOfRows(ctx context.Context) {
	if r.surveying || len(r.recipe().Types) == 0 || r.Preset.Events != nil || r.recipe().Sharing != nil {
		return
	}
	isGiven := func(name string) bool { return slices.Contains(r.recipe().Types, name) }
	events := r.events(ctx, func(e schema.Event) bool { return slices.ContainsFunc(e.Types, isGiven) })
	r.noteEvents(events, "No such relationship joins those ends directly")
}

func (r *run) noteEvents(events []schema.Event, consequence string) {
	for _, event := range events[:min(len(events), eventsNoted)] {
		r.note("The %s nodes look like events between %s nodes, by %s. %s. To pair the ends, use %s %s %s %s; %s asks every question that fits.",
			words.Names(event.Label.Name), words.Names(event.EndNames()...), words.Names(event.Types...), consequence,
			fault.Preset.With("through"), paramSetting("label", event.EndNames()), paramSetting("via", []string{event.Label.Name}),
			paramSetting("type", event.Types), fault.Survey)
	}
}

func paramSetting(name string, choice []string) fault.Setting {
	value := words.Choice(choice)
	if needsAnyLabel(choice) {
		value = "*"
	}
	return fault.Params.With(words.ShellQuoted(name + "=" + value))
}

// eventsToDraw returns the events that join the members of derived pairs, or nil. For a query of the user's own,
// they are the first of the database's whose label it names.
func (r *run) eventsToDraw(ctx context.Context) *queries.Events {
	switch {
	case r.Preset != nil:
		return r.Preset.Events
	case r.subgraph.HasRelationships() || !r.hasNodes():
		return nil
	}
	events := r.events(ctx, func(e schema.Event) bool { return strings.Contains(r.Query.Cypher, e.Label.Name) })
	if len(events) == 0 {
		return nil
	}
	return &queries.Events{Labels: []string{events[0].Label.Name}, Types: events[0].Types}
}
