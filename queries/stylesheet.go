package queries

import (
	_ "embed"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"densek/internal/fault"
	"densek/internal/neobase"
)

//go:embed stylesheet.grass
var stylesheet string

// colours are those of a node and of its caption.
type colours struct{ Fill, Text string }

const (
	white = "#FFFFFF"
	black = "#000000"
)

// rankColours are from Okabe and Ito's palette for colour-blind readers.
var rankColours = []colours{
	{"#D55E00", white}, {"#0072B2", white}, {"#009E73", white}, {"#CC79A7", black},
	{"#E69F00", black}, {"#56B4E9", black}, {"#F0E442", black}, {black, white},
}

// styledRanks covers every group that a search gives a label. The colours repeat.
const styledRanks = 20

// rule styles the members with one label.
type rule struct {
	colours
	Label string
}

var plainWord = regexp.MustCompile(`^[\pL_][\pL\pN_]*$`)

// Stylesheet returns a GraSS file for Neo4j Browser in which a label's nodes stand out, with a colour for each
// of the first twenty ranks. Members show the given property, and the node of a tracked group its id.
//
// others are the database's labels. Browser invents a colour for any label that a stylesheet does not name, and
// lets it win: members with such a label still stand out by size, but lose their rank's colour.
func Stylesheet(label, caption string, others []string) (string, error) {
	for _, name := range []string{label, caption} {
		if !plainWord.MatchString(name) {
			return "", fault.New(ErrInvalid, "a Browser stylesheet cannot hold the name %q; use only letters, digits and _", name)
		}
	}
	// The last matching rule wins, so the ranks follow the label that all members have.
	rules := []rule{{colours: rankColours[0], Label: label}}
	for i := range styledRanks {
		rules = append(rules, rule{colours: rankColours[i%len(rankColours)], Label: fmt.Sprintf("%s_%d", label, i+1)})
	}
	var greyLabels []string
	for _, other := range others {
		hasRule := other == neobase.GroupLabel || slices.ContainsFunc(rules, func(r rule) bool { return r.Label == other })
		if plainWord.MatchString(other) && !hasRule {
			greyLabels = append(greyLabels, other)
		}
	}
	var text strings.Builder
	fields := map[string]any{"Others": greyLabels, "GroupLabel": neobase.GroupLabel, "Ranks": rules, "Caption": "{" + caption + "}"}
	if err := template.Must(template.New("").Parse(stylesheet)).Execute(&text, fields); err != nil {
		return "", err
	}
	return text.String(), nil
}
