package job

import (
	"cmp"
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

// choiceParam gives labels to a preset. Nodes without a label can only be had along with all others.
func choiceParam(labels []string) any {
	if slices.Contains(labels, schema.NoLabel) {
		return "*"
	}
	return labels
}

// bestFirst orders the questions, and folds those that add no group into those that have theirs.
func bestFirst(questions []Question) (ordered []Question) {
	ranked := slices.Clone(questions)
	slices.SortStableFunc(ranked, func(a, b Question) int {
		return cmp.Or(cmp.Compare(a.tier(questions), b.tier(questions)), cmp.Compare(b.strength(), a.strength()))
	})
	for _, q := range ranked {
		q.Minor = q.tier(questions) == foundLittle
		finder := -1
		for _, group := range q.Result.Communities {
			earlier := slices.IndexFunc(ordered, func(other Question) bool { return other.has(group) })
			q.Repeats = append(q.Repeats, earlier >= 0)
			if finder < 0 {
				finder = earlier
			}
		}
		if finder >= 0 && !slices.Contains(q.Repeats, false) {
			ordered[finder].AlsoFoundBy = append(ordered[finder].AlsoFoundBy, q.Title)
		} else {
			ordered = append(ordered, q)
		}
	}
	return ordered
}

// The tiers of questions, the best first.
const (
	foundBeyondChance = iota
	foundBeyondChanceAmongThings
	foundClusters
	foundLittle
	wasSkipped
	foundNothing
)

func (q Question) tier(all []Question) int {
	switch {
	case q.Skipped != "":
		return wasSkipped
	case len(q.Result.Communities) == 0:
		return foundNothing
	case !q.fit.Secondary && q.isBeyondChance():
		return foundBeyondChance
	case !q.fit.Secondary:
		return foundClusters
	case q.isBeyondChance() && !slices.ContainsFunc(all, q.mirrors):
		return foundBeyondChanceAmongThings
	}
	return foundLittle
}

func (q Question) isBeyondChance() bool {
	return slices.ContainsFunc(q.Result.Communities, func(c Community) bool {
		return c.Score > 0 || c.ListedAs == string(solve.AsBlock)
	})
}

// strength is the best score or, where chance explains all, the size of the largest group.
func (q Question) strength() (best float64) {
	for _, c := range q.Result.Communities {
		if q.isBeyondChance() {
			best = max(best, c.Score)
		} else {
			best = max(best, float64(len(c.Nodes)))
		}
	}
	return best
}

// mirrors reports whether another question has found groups with members and things the other way round.
func (q Question) mirrors(other Question) bool {
	isOtherMember := func(label string) bool { return slices.Contains(other.fit.Members, label) }
	return !other.fit.Secondary && other.isBeyondChance() &&
		slices.Contains(other.fit.Via, q.fit.Members[0]) && slices.ContainsFunc(q.fit.Via, isOtherMember)
}

// sameGroupShare is how much of the larger of two groups they must have in common to count as one.
const sameGroupShare = 0.75

func (q Question) has(group Community) bool {
	isMember := map[string]bool{}
	for _, node := range group.Nodes {
		isMember[node.ID] = true
	}
	return slices.ContainsFunc(q.Result.Communities, func(own Community) bool {
		common := 0
		for _, node := range own.Nodes {
			if isMember[node.ID] {
				common++
			}
		}
		return float64(common) >= sameGroupShare*float64(max(len(own.Nodes), len(group.Nodes)))
	})
}
