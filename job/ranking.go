package job

import (
	"cmp"
	"slices"

	"densek/solve"
)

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
