package job

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/neo"
	"densek/internal/words"
)

// evidenceShare of the time before a deadline may go into evidence. The rest is kept for the write.
const evidenceShare = 0.3

// addEvidence says what ties each community together. The answer stands without that, so a failure is a warning.
func (r *run) addEvidence(ctx context.Context) {
	communities := r.result.Communities
	if !r.Evidence || r.Driver == nil || len(communities) == 0 {
		return
	}
	if !r.hasNodes() {
		r.note("The query returns values and not nodes, so there is no evidence of what ties the members together.")
		return
	}
	limited := ctx
	if deadline, isSet := ctx.Deadline(); isSet {
		var cancel func()
		limited, cancel = context.WithTimeout(ctx, time.Duration(evidenceShare*float64(time.Until(deadline))))
		defer cancel()
	}
	warnOf := func(part string, err error) {
		switch {
		case err == nil || ctx.Err() != nil:
		case errors.Is(err, context.DeadlineExceeded):
			r.warn("The evidence lacks %s, to finish within %s.", part, fault.Deadline)
		default:
			r.warn("The evidence lacks %s: %v", part, r.situation().Explain(err))
		}
	}

	groups := groupsOf(communities)
	var common [][]extract.Common
	var commonErr error
	var comparing sync.WaitGroup // Both halves only wait for the server.
	comparing.Go(func() { common, commonErr = r.subgraph.Common(limited, groups, r.Caption) })
	evidence, err := r.relationshipEvidence(limited, groups)
	comparing.Wait()
	warnOf("the relationships", err)
	warnOf("what the members have in common", commonErr)
	for i := range communities {
		communities[i].Evidence = &extract.Evidence{}
		if evidence != nil {
			communities[i].Evidence = &evidence[i]
		}
		if common != nil {
			communities[i].Evidence.Common = common[i]
		}
	}
	r.noteWithheld()
}

func groupsOf(communities []Community) []extract.Group {
	groups := make([]extract.Group, len(communities))
	for i, c := range communities {
		groups[i] = extract.Group{Vertices: c.vertices(), Labels: c.Labels, Shared: c.Shared}
	}
	return groups
}

// relationshipEvidence does without the times if the server cannot read them.
func (r *run) relationshipEvidence(ctx context.Context, groups []extract.Group) ([]extract.Evidence, error) {
	timeProperty := cmp.Or(r.Time, r.recipe().TimeProperty)
	evidence, err := r.subgraph.Evidence(ctx, groups, timeProperty)
	if timeProperty != "" && neo.Is(err, "Neo.ClientError.Statement.") {
		reason, _, _ := strings.Cut(neo.ServerError(err).Msg, "\n")
		evidence, err = r.subgraph.Evidence(ctx, groups, "")
		if err == nil {
			r.warn("The evidence lacks the times, since one could not be read: %s. %s takes a date, a date-time, ISO text, "+
				"or seconds or milliseconds since 1970.", strings.TrimSuffix(reason, "."), fault.Time)
		}
	}
	if err != nil {
		return nil, err
	}
	r.noteUnknown(evidence)
	return evidence, nil
}

// noteUnknown says what the relationships could not tell.
func (r *run) noteUnknown(evidence []extract.Evidence) {
	lacksTime := slices.ContainsFunc(evidence, func(e extract.Evidence) bool { return e.Untimed > 0 })
	hasTime := slices.ContainsFunc(evidence, func(e extract.Evidence) bool { return !e.First.IsZero() })
	holder := "relationship"
	if r.Preset != nil && r.Preset.Events != nil {
		holder = "event"
	}
	switch hasRelationships := evidence[0].Types != nil; {
	case !hasRelationships && r.Preset == nil:
		r.note("The query returns no relationships between members, so the evidence has no types, directions or times.")
	case !hasRelationships && r.Time != "":
		r.warn("No relationships make these pairs, so %s gives no times.", fault.Time)
	case lacksTime && !hasTime:
		r.warn("No %s of the members has the property %s; check %s.", holder, r.Time, fault.Time)
	}
}

// noteWithheld names the properties whose values the evidence leaves out.
func (r *run) noteWithheld() {
	var properties []string
	for _, c := range r.result.Communities {
		for _, thing := range c.Shared {
			properties = append(properties, thing.Withheld...)
		}
		for _, common := range c.Evidence.Common {
			if common.Value == nil {
				properties = append(properties, common.Property)
			}
		}
	}
	slices.Sort(properties)
	if properties = slices.Compact(properties); len(properties) > 0 {
		r.note("The values of %s may be secrets, and are withheld; %s shows those that it names.", words.List(properties), fault.Caption)
	}
}

// revisit finds the lines with which stored communities can be drawn: the relationships between their members or, where
// those are too few to have been the edges, what the members share.
func (r *run) revisit(ctx context.Context, ids []string) error {
	visit := extract.Revisit{Driver: r.Driver, Database: r.result.Database, IDs: ids, Graph: r.result.Graph}
	communities := r.result.Communities
	groups := groupsOf(communities)
	links, err := visit.Links(ctx, groups)
	if err != nil {
		return err
	}
	var derived []*Community
	var derivedGroups []extract.Group
	for i := range communities {
		communities[i].Evidence = &extract.Evidence{Links: links[i]}
		if 2*len(links[i]) < communities[i].Edges {
			derived = append(derived, &communities[i])
			derivedGroups = append(derivedGroups, groups[i])
		}
	}
	if len(derived) == 0 {
		return nil
	}
	shared, links, err := visit.Shared(ctx, derivedGroups, r.Caption)
	if err != nil {
		return err
	}
	for i, c := range derived {
		if len(shared[i]) > 0 {
			c.Shared = shared[i]
			c.Evidence.Links = links[i]
		}
	}
	return nil
}
