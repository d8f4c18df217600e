package report

import (
	"fmt"
	"strings"

	"densek/internal/words"
)

// The values of [Community.ListedAs].
const (
	AsGroup   = "group"
	AsBlock   = "block"
	AsCluster = "cluster"
)

func (c Community) isGroup() bool { return c.ListedAs != AsBlock && c.ListedAs != AsCluster }

// A claim says what a kind of listing is, after "it" or "they". Only a group's is about chance.
type claim struct{ name, ofOne, ofSeveral string }

var (
	blockClaim = claim{AsBlock,
		"is tight, and too much of the graph to be compared with the rest", "are tight, and too much of the graph to be compared with the rest"}
	groupClaim = claim{AsGroup,
		"is far denser than its members' degrees predict", "are far denser than their members' degrees predict"}
	clusterClaim = claim{AsCluster,
		"is a whole connected part, which chance may explain", "are whole connected parts, which chance may explain"}
)

// countFound has a sentence for each kind that was found.
func (a *Answer) countFound() string {
	if *a.GroupsFound == 0 && a.PassedOver > 0 {
		return "No group was found beyond chance, apart from what was passed over."
	}
	if *a.GroupsFound == 0 {
		return "No group was found that is denser than its members' degrees could explain by chance."
	}
	var sentences []string
	known := 0
	for _, kind := range []claim{blockClaim, groupClaim, clusterClaim} {
		count := a.FoundAs[kind.name]
		known += count
		if count == 1 {
			sentences = append(sentences, fmt.Sprintf("1 %s %s.", kind.name, kind.ofOne))
		} else if count > 1 {
			sentences = append(sentences, fmt.Sprintf("%s %s.", words.Plural(count, kind.name), kind.ofSeveral))
		}
	}
	if known < *a.GroupsFound {
		return words.Count(*a.GroupsFound) + " groups, blocks or clusters were found."
	}
	return strings.Join(sentences, " ")
}

// listingRemark says what a group of a search is, unless it is beyond chance as usual.
func (c Community) listingRemark() []string {
	switch c.ListedAs {
	case AsBlock:
		return []string{"It is a block: it " + blockClaim.ofOne + "."}
	case AsCluster:
		return []string{"It is a cluster: it " + clusterClaim.ofOne + "."}
	}
	return nil
}

func (a *Answer) aroundVerdict(c Community) string {
	nodes := words.Short(strings.Join(a.Around, " and "))
	var verdict string
	switch {
	case c.Edges == 0 && c.Outside != nil && *c.Outside == 0:
		return fmt.Sprintf("The graph has no edge at %s, so no group is there.", nodes)
	case c.ListedAs == AsBlock:
		verdict = fmt.Sprintf("The block around %s %s.", nodes, blockClaim.ofOne)
	case c.ListedAs == AsCluster:
		verdict = fmt.Sprintf("The cluster around %s %s.", nodes, clusterClaim.ofOne)
	case *c.Score > 0:
		verdict = fmt.Sprintf("The tightest group found around %s %s.", nodes, groupClaim.ofOne)
	default:
		verdict = fmt.Sprintf("The tightest group found around %s is no more than chance: among so many nodes, some groups this dense "+
			"are to be expected.", nodes)
	}
	if c.Components > 1 {
		verdict += fmt.Sprintf(" It is in %d separate parts, so those nodes may not belong together.", c.Components)
	}
	return verdict
}
