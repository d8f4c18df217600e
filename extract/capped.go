package extract

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"densek/internal/fault"
	"densek/internal/recipe"
	"densek/internal/words"
)

// sharingWords are what messages say of one kind of sharing.
type sharingWords struct {
	site     string
	pairing  string // follows "no two nodes"
	capParam string
}

func (s *sharing) words() sharingWords {
	return map[recipe.SharingKind]sharingWords{
		recipe.SharedNeighbours: {"neighbour", "share a neighbour", "max_degree"},
		recipe.SharedValues:     {"value", "share a value", "max_degree"},
		recipe.SharedMoments:    {"target", "acted on one target within " + words.Plural(s.Seconds, "second"), "max_actions"},
	}[s.Kind]
}

func (s *sharing) capSetting() fault.Setting { return fault.Params.With(s.words().capParam + "=N") }

// namedSites is how many of the sites that the cap left out a note names.
const namedSites = 3

// noteCap says what the cap left out. If those cannot be named, it still counts them.
func (s *Subgraph) noteCap(ctx context.Context) {
	capped := s.sharing.capped
	if len(capped) == 0 {
		return
	}
	slices.SortStableFunc(capped, func(a, b cappedSite) int { return cmp.Compare(b.count, a.count) })
	s.warnOfCrowd()
	largest, err := s.listCapped(ctx, capped[:min(len(capped), namedSites)])
	if err != nil {
		s.Warnings = append(s.Warnings, fmt.Sprintf("Could not name what the cap left out: %v", err))
	}
	sites, limit := words.Plural(len(capped), s.sharing.words().site), words.Count(s.sharing.Cap)
	if s.sharing.timed {
		s.sentences = append(s.sentences, fault.Say(recipe.CapNote+" %s where more than %s actions came within %s of another node's; "+
			"the busiest: %s. %s changes it.", sites, limit, words.Plural(s.sharing.Seconds, "second"), largest, s.sharing.capSetting()))
		return
	}
	pairs := 0
	for _, site := range capped {
		pairs += site.count * (site.count - 1) / 2
	}
	s.sentences = append(s.sentences, fault.Say(recipe.CapNote+" %s shared by more than %s nodes, or %s; the most shared: %s. %s changes it.",
		sites, limit, words.Plural(pairs, "pair"), largest, s.sharing.capSetting()))
}

// A ring that is larger than the cap shows as the same crowd at several of the sites that were left out.
const (
	// minCrowdSites is more than a town and its county, which have the same residents too.
	minCrowdSites = 3
	// sameCrowdShare allows for the passers-by at each site.
	sameCrowdShare = 0.7
)

// warnOfCrowd makes sure that such a ring is not passed over in silence.
func (s *Subgraph) warnOfCrowd() {
	largest, sites := recurringCrowd(s.sharing.capped, len(s.sharing.holderIDs))
	if sites >= minCrowdSites {
		s.Warnings = append(s.Warnings, fmt.Sprintf("Much the same %s nodes have %s in common that the cap left out, so they may be one "+
			"large ring. To take them in, set the parameter %s to %d or more.", words.Count(len(largest.holders)),
			words.Plural(sites, s.sharing.words().site), s.sharing.words().capParam, largest.count))
	}
}

// recurringCrowd takes sites with the largest first, and finds the longest series of them in which each has most of
// the holders of the one before. It passes over what more than half of all holders have, such as their country.
func recurringCrowd(capped []cappedSite, holders int) (first cappedSite, length int) {
	type series struct{ first, length int }
	endingAt := make([]series, len(capped))
	lastSite := slices.Repeat([]int32{none}, holders)
	for i, site := range capped {
		if 2*len(site.holders) > holders {
			continue
		}
		comeFrom := map[int32]int{}
		for _, holder := range site.holders {
			comeFrom[lastSite[holder]]++
			lastSite[holder] = int32(i)
		}
		endingAt[i] = series{first: i, length: 1}
		for before, count := range comeFrom {
			if before != none && float64(count) >= sameCrowdShare*float64(max(len(capped[before].holders), len(site.holders))) {
				endingAt[i] = series{first: endingAt[before].first, length: endingAt[before].length + 1}
			}
		}
		if endingAt[i].length > length {
			first, length = capped[endingAt[i].first], endingAt[i].length
		}
	}
	return first, length
}

// listCapped writes each site with its count, also after an error.
func (s *Subgraph) listCapped(ctx context.Context, capped []cappedSite) (string, error) {
	sites := make([]int64, len(capped))
	for i, site := range capped {
		sites[i] = site.site
	}
	things, err := s.nameSites(ctx, sites, "")
	items := make([]string, len(capped))
	for i, site := range capped {
		name := "a " + s.sharing.words().site
		if err == nil && things[i] != nil {
			name = things[i].shortName()
		}
		items[i] = fmt.Sprintf("%s (%s)", name, words.Count(site.count))
	}
	return strings.Join(items, ", "), err
}

func (t *Shared) shortName() string {
	if len(t.Withheld) > 0 {
		return "a withheld " + words.Short(t.Withheld[0])
	}
	if t.Property != "" {
		return words.Short(t.Property) + " " + words.Short(t.Caption)
	}
	return words.Short(t.Caption)
}
