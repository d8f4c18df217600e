package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"densek/internal/makeup"
	"densek/internal/neo"
	"densek/internal/words"
)

// These keep the sentence to a line or two. JSON has the rest.
const (
	typesNamed  = 3
	sharedNamed = 4
	commonNamed = 3
)

// EvidenceSentence says what ties a community together, as in "All :PAID, one way, 20 to 22 December; all have city
// Leeds (2.3% of :Account)." It is safe for a terminal, and "" if nothing is known.
func (c Community) EvidenceSentence() string {
	e := c.Evidence
	if e == nil {
		return ""
	}
	links := joinKnown(", ", e.typesPhrase(), e.directionsPhrase(), e.timePhrase())
	sentence := joinKnown("; ", links, e.sharedPhrase(len(c.Members)), e.commonPhrase(len(c.Members)))
	if sentence == "" {
		return ""
	}
	return strings.ToUpper(sentence[:1]) + sentence[1:] + "." // It starts with a word or a number of our own.
}

// evidence writes the sentence under a community's members.
func (p *page) evidence(c Community) {
	if sentence := c.EvidenceSentence(); sentence != "" {
		p.line("  %s", sentence)
	}
}

func joinKnown(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}

func (e *Evidence) typesPhrase() string {
	if len(e.Events) > 0 {
		return "through " + counted(e.Events)
	}
	for name, count := range e.Types {
		// A number would only repeat that of the edges.
		if len(e.Types) == 1 && count == len(e.Links) {
			return "all :" + words.Short(name)
		}
	}
	return counted(e.Types)
}

// counted writes "14 :PAID and 7 :LENT".
func counted(counts map[string]int) string {
	names := makeup.Commonest(counts)
	var items []string
	rest := 0
	for i, name := range names {
		if i < typesNamed || len(names) == typesNamed+1 {
			items = append(items, words.Count(counts[name])+" :"+words.Short(name))
		} else {
			rest += counts[name]
		}
	}
	if rest > 0 {
		items = append(items, words.Plural(rest, "other"))
	}
	return words.List(items)
}

func (e *Evidence) directionsPhrase() string {
	switch {
	case e.OneWay == nil || *e.OneWay+*e.BothWays == 0:
		return ""
	case *e.BothWays == 0:
		return "one way"
	case *e.OneWay == 0:
		return "both ways"
	}
	return fmt.Sprintf("both ways in %s of %s pairs", words.Count(*e.BothWays), words.Count(*e.OneWay+*e.BothWays))
}

func (e *Evidence) timePhrase() string {
	if e.First.IsZero() {
		return ""
	}
	phrase := span(e.First.Time, e.Last.Time, time.Now().Year())
	if e.Untimed > 0 {
		phrase += " (and " + words.Count(e.Untimed) + " without a time)"
	}
	return phrase
}

// span writes a stretch of time as briefly as it can, by the clock that it was stored with.
func span(first, last time.Time, thisYear int) string {
	const day, month, year, clock = "2", "2 January", "2 January 2006", "15:04"
	whole := year
	if first.Year() == thisYear && last.Year() == thisYear {
		whole = month
	}
	switch {
	case first.Year() != last.Year():
		return first.Format(year) + " to " + last.Format(year)
	case first.Month() != last.Month():
		return first.Format(month) + " to " + last.Format(whole)
	case first.Day() != last.Day():
		return first.Format(day) + " to " + last.Format(whole)
	}
	switch from, to := first.Format(clock), last.In(first.Location()).Format(clock); {
	case from != to:
		return first.Format(whole) + " from " + from + " to " + to
	case from != "00:00":
		return first.Format(whole) + " at " + from
	}
	return first.Format(whole)
}

// who writes "all" or "4 of 7".
func who(some, members int) string {
	switch {
	case some < members:
		return words.Count(some) + " of " + words.Count(members)
	case members == 2:
		return "both"
	}
	return "all"
}

// sharedPhrase names the things that most members share, in runs of those that equally many do. Things that read the
// same, as withheld ones do, are counted.
func (e *Evidence) sharedPhrase(members int) string {
	verb := " share "
	if e.AtOnce {
		verb = " acted together at "
	}
	var runs []string
	rest, named := e.Shared, 0
	for len(rest) > 0 && named < sharedNamed {
		holders := rest[0].Members
		var names []string
		counts := map[string]int{}
		for ; len(rest) > 0 && rest[0].Members == holders; rest = rest[1:] {
			name := rest[0].phrase()
			if counts[name] == 0 {
				if named == sharedNamed {
					break
				}
				names = append(names, name)
				named++
			}
			counts[name]++
		}
		for i, name := range names {
			if counts[name] > 1 {
				names[i] = words.Count(counts[name]) + " " + name
			}
		}
		runs = append(runs, who(holders, members)+verb+words.List(names))
	}
	if len(rest) > 0 {
		runs = append(runs, words.Plural(len(rest), "more shared thing"))
	}
	return strings.Join(runs, "; ")
}

func (s Shared) phrase() string {
	if len(s.Withheld) > 0 {
		return words.Short(s.Caption)
	}
	return joinKnown(" ", words.Short(s.Kind()), words.Short(s.Caption))
}

// commonPhrase leaves out a property by which the members were paired, since sharedPhrase has it.
func (e *Evidence) commonPhrase(members int) string {
	common := slices.DeleteFunc(slices.Clone(e.Common), func(c Common) bool {
		return slices.ContainsFunc(e.Shared, func(s Shared) bool { return s.Property == c.Property })
	})
	var parts []string
	for i, c := range common[:min(len(common), commonNamed)] {
		if i > 0 && c.Members == common[i-1].Members {
			parts[len(parts)-1] += " and " + c.phrase()
		} else {
			parts = append(parts, who(c.Members, members)+" have "+c.phrase())
		}
	}
	if more := len(common) - commonNamed; more > 0 {
		parts = append(parts, words.Plural(more, "more value")+" in common")
	}
	return strings.Join(parts, "; ")
}

func (c Common) phrase() string {
	share := Percent(c.Share) + " of all nodes"
	if c.Label != "" {
		share = Percent(c.Share) + " of :" + words.Short(c.Label)
	}
	if c.Sample > 0 {
		share += ", in a sample"
	}
	if c.Withheld {
		return fmt.Sprintf("the same %s (withheld; %s)", words.Short(c.Property), share)
	}
	return fmt.Sprintf("%s %s (%s)", words.Short(c.Property), words.Short(valueText(c.Value)), share)
}

// valueText quotes text whose ends could not be seen.
func valueText(value any) string {
	switch value := value.(type) {
	case []any:
		items := make([]string, len(value))
		for i, item := range value {
			items[i] = valueText(item)
		}
		return "[" + strings.Join(items, ", ") + "]"
	case string:
		if value == "" || value != strings.TrimSpace(value) {
			return strconv.Quote(value)
		}
	}
	return neo.Text(value)
}
