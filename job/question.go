package job

import (
	"slices"

	"densek/internal/schema"
	"densek/internal/words"
	"densek/solve"
)

// Question is a search that a survey made, with its answer.
type Question struct {
	// Kind is "direct", "through", "shared" or "property".
	Kind  string
	Title string
	// Preset, Params and Search give [Job.Find] the same groups. Each parameter is a list of names, or "*".
	Preset string
	Params map[string]any
	Search Search
	// Time is the property that dates the evidence, as in [Job], or "".
	Time string

	// Skipped, unless "", says why there is no answer.
	Skipped string
	// Nodes and Edges are the size of the graph that was searched.
	Nodes, Edges int
	// Result has the first few groups. Without any, its Graph is nil.
	Result Result
	// Minor says that the groups are probably of things and not of those who act, or mirror another question's.
	Minor bool
	// Repeats says of each group whether an earlier question has it too.
	Repeats []bool
	// AlsoFoundBy has the titles of the questions that were left out, for having no group but those of earlier ones.
	AlsoFoundBy []string

	fit schema.Question
}

const (
	// groupsPerQuestion is enough to tell whether a question is worth following up.
	groupsPerQuestion = 3
	// typesInTitle tells apart the questions about one label's roles. More are simply all that there are.
	typesInTitle = 2
	// leastSharers is under a search's default, since three who share enough are beyond chance, as a triangle never is.
	leastSharers = 3
)

func newQuestion(fit schema.Question, threads int) Question {
	q := Question{Kind: string(fit.Kind), Params: map[string]any{"label": choiceParam(fit.Members)}, fit: fit}
	q.Search = Search{Top: groupsPerQuestion, Options: solve.FindOptions{Threads: threads}}
	members := words.Names(fit.Members...)
	by := ""
	if len(fit.Types) > 0 {
		q.Params["type"] = fit.Types
		by = " by " + words.Names(fit.Types...)
	}
	if len(fit.Types) > typesInTitle && fit.Kind != schema.Direct {
		by = ""
	}
	switch fit.Kind {
	case schema.Direct:
		q.Preset = "label-type"
		q.Title = members + " joined" + by
	case schema.Through:
		q.Preset = "through"
		q.Params["via"] = fit.Via
		q.Title = members + " joined through " + words.Names(fit.Via...) + by
	case schema.Shared:
		q.Preset = "shared-neighbours"
		q.Search.Options.MinSize = leastSharers
		if fit.TypesLeadElsewhere {
			q.Params["neighbour"] = choiceParam(fit.Via)
		}
		q.Title = members + " that share " + words.Names(fit.Via...) + by
	case schema.SameValues:
		q.Preset = "shared-property"
		q.Params["property"] = []string{fit.Property}
		q.Title = members + " with the same " + words.Short(fit.Property)
	}
	if fit.Clusters {
		q.Search.Options.Clusters = true
		q.Search.Options.MinSize = 2
	}
	return q
}

// needsAnyLabel reports a choice of nodes without a label, which a preset can only give along with all others.
func needsAnyLabel(labels []string) bool { return slices.Contains(labels, schema.NoLabel) }

// choiceParam gives labels to a preset.
func choiceParam(labels []string) any {
	if needsAnyLabel(labels) {
		return "*"
	}
	return labels
}
