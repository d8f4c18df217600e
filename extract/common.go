package extract

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"densek/internal/makeup"
	"densek/internal/neo"
	"densek/queries"
)

// Common is a value that at least half of a group's members have, and that is rare in their label.
type Common struct {
	Property string
	// Value is as the driver gives it, or nil if it is withheld because the property looks like a secret.
	Value any
	// Members counts those who have it.
	Members int
	// Label is the commonest among them, or "" for all nodes. Share is the part of its nodes that have the value.
	Label string
	Share float64
	// Sample is how many nodes Share was estimated from, or 0 if all were counted.
	Sample int
}

// What it takes for a value to be rare.
const (
	// maxOutsidersShare of the label's other nodes may have it.
	maxOutsidersShare = 0.1
	// maxShare of all its nodes may have it. If the members are most of their label, nothing sets them apart.
	maxShare = 0.5
	// maxChance is how likely it may be that so many members agree on such a value by accident. Of four members, two
	// often have the same city.
	maxChance = 0.01
)

// How many nodes of a label are read.
const (
	// pilotSample is enough to drop the values that are plainly not rare, which most are.
	pilotSample = 400
	// pilotSigmas is how many standard deviations a pilot's count is lowered by first. It drops no rare value by bad luck.
	pilotSigmas = 5
	// The others are judged on one node for so many of the graph's edges, which keeps that a small part of the job.
	edgesPerSampled = 20
	minSample       = 25_000
	maxSample       = 100_000
)

// Common returns, for each group, the values that its members have in common and their label does not, the most
// telling first. It leaves out marks. A value that looks like a secret is compared on the server and stays there,
// unless caption, as for [Subgraph.Nodes], names its property.
//
// It asks four questions at most, each in a transaction of its own. Of a large label it reads a sample.
func (s *Subgraph) Common(ctx context.Context, groups []Group, caption string) ([][]Common, error) {
	candidates, err := s.candidates(ctx, groups, caption)
	if err != nil {
		return nil, err
	}
	populations, err := s.populations(ctx, candidates)
	if err != nil {
		return nil, err
	}
	if err := s.countHolders(ctx, candidates, populations, pilotSample); err != nil {
		return nil, err
	}
	candidates = slices.DeleteFunc(candidates, func(c *candidate) bool { return !c.mayBeRare() })
	unsettled := slices.DeleteFunc(slices.Clone(candidates), func(c *candidate) bool { return c.count.isExact })
	sample := min(max(s.Graph.Edges()/edgesPerSampled, minSample), maxSample)
	if err := s.countHolders(ctx, unsettled, populations, sample); err != nil {
		return nil, err
	}

	common := slices.Repeat([][]Common{{}}, len(groups))
	for _, c := range candidates {
		for _, agreed := range c.agreements {
			if agreed.isRare(c.count.share(), c.count.population) {
				common[agreed.group] = append(common[agreed.group], c.describe(agreed))
			}
		}
	}
	for _, values := range common {
		slices.SortFunc(values, func(a, b Common) int {
			return cmp.Or(cmp.Compare(b.Members, a.Members), cmp.Compare(a.Share, b.Share),
				cmp.Compare(a.Property, b.Property), cmp.Compare(neo.Text(a.Value), neo.Text(b.Value)))
		})
	}
	return common, nil
}

// candidate is a value on which members of some groups agree, to be counted in one label.
type candidate struct {
	property, label string
	value           any
	// holder is the key of a node that has the value. The server reads it there, so that it need not travel back.
	holder     any
	agreements []agreement
	count      holderCount
}

// agreement is how many of a group's members have a value, in all and among those of the candidate's label.
type agreement struct {
	group                          int
	members, holders               int
	membersInLabel, holdersInLabel int
}

// candidates finds the values that at least half of a group's members, and at least two, have.
func (s *Subgraph) candidates(ctx context.Context, groups []Group, caption string) ([]*candidate, error) {
	find := s.nodeFinder()
	keys := make([]any, len(groups))
	for i, group := range groups {
		keys[i] = find.keys(s.idsOf(group.Vertices))
	}
	rows, err := s.guard.askAside(ctx, `UNWIND range(0, size($groups) - 1) AS g
		CALL { WITH g
			WITH $groups[g] AS members UNWIND range(0, size(members) - 1) AS place
			WITH size(members) AS total, place, members[place] AS member
			MATCH (n) WHERE `+find.keyOf("n")+` = member
			UNWIND keys(n) AS key
			WITH total, key, n[key] AS value, collect(place) AS places
			// NaN is not equal to itself, and stands for no value.
			WHERE size(places) > 1 AND 2 * size(places) >= total AND value = value AND NOT key IN $marks
			RETURN key, value, places }
		WITH key, value, collect([g, places]) AS agreements
		RETURN key, CASE WHEN NOT `+neo.KeyIsWithheld()+` THEN value END, agreements`,
		neo.Params{"groups": keys, "caption": caption, "marks": s.marks.NodeProperties})
	if err != nil {
		return nil, err
	}
	mainLabels := make([][]string, len(groups))
	for i, group := range groups {
		mainLabels[i] = makeup.MainLabels(group.Labels, nil)
	}
	var candidates []*candidate
	for _, row := range rows {
		byLabel := map[string]*candidate{}
		for _, sent := range neo.List[[]any](row[2]) {
			g, places := neo.Int(sent[0]), neo.List[int64](sent[1])
			label, agreed := agreementOf(groups[g], mainLabels[g], places)
			agreed.group = g
			if byLabel[label] == nil {
				holder := neo.As[[]any](keys[g])[places[0]]
				byLabel[label] = &candidate{property: neo.As[string](row[0]), label: label, value: row[1], holder: holder}
				candidates = append(candidates, byLabel[label])
			}
			byLabel[label].agreements = append(byLabel[label].agreements, agreed)
		}
	}
	return candidates, nil
}

// agreementOf takes the places of the members who have a value, and returns their commonest label too.
func agreementOf(group Group, mainLabels []string, places []int64) (string, agreement) {
	counts := map[string]int{}
	for _, place := range places {
		counts[mainLabels[place]]++
	}
	label := makeup.Commonest(counts)[0]
	if _, err := queries.Quote(label); err != nil {
		label = "" // No query can name it, so they are compared with all nodes.
	}
	isInLabel := func(labels []string) bool { return label == "" || slices.Contains(labels, label) }
	agreed := agreement{members: len(group.Vertices), holders: len(places)}
	for _, labels := range group.Labels {
		if isInLabel(labels) {
			agreed.membersInLabel++
		}
	}
	for _, place := range places {
		if isInLabel(group.Labels[place]) {
			agreed.holdersInLabel++
		}
	}
	return label, agreed
}

// mayBeRare gives a value the benefit of the doubt that a sample leaves.
func (c *candidate) mayBeRare() bool {
	lowered := c.count
	if !lowered.isExact {
		lowered.holders = max(0, lowered.holders-int(pilotSigmas*math.Sqrt(float64(lowered.holders))))
	}
	return slices.ContainsFunc(c.agreements, func(a agreement) bool { return a.isRare(lowered.share(), lowered.population) })
}

// isRare takes the share of a label's nodes that have the value. That is NaN if it is not known.
func (a agreement) isRare(share float64, population int) bool {
	outsiders := max(0, share*float64(population)-float64(a.holdersInLabel)) / float64(max(1, population-a.membersInLabel))
	// Any set of so many members might have agreed, on the value that its first one has.
	logChance := combin.LogGeneralizedBinomial(float64(a.membersInLabel), float64(a.holdersInLabel)) +
		float64(a.holdersInLabel-1)*math.Log(outsiders)
	return share <= maxShare && outsiders <= maxOutsidersShare && logChance <= math.Log(maxChance)
}

func (c *candidate) describe(agreed agreement) Common {
	described := Common{Property: c.property, Value: c.value, Members: agreed.holders, Label: c.label, Share: c.count.share()}
	if !c.count.isExact {
		described.Sample = c.count.read
		// A sample can miss the members themselves.
		described.Share = max(described.Share, float64(agreed.holdersInLabel)/float64(c.count.population))
	}
	return described
}
