package queries

import (
	_ "embed"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"densek/internal/fault"
)

//go:embed stylesheet.grass
var stylesheet string

// rankColours are fill and text, from Okabe and Ito's palette for colour-blind readers.
var rankColours = [][2]string{
	{"#D55E00", "#FFFFFF"}, {"#0072B2", "#FFFFFF"}, {"#009E73", "#FFFFFF"}, {"#CC79A7", "#000000"},
	{"#E69F00", "#000000"}, {"#56B4E9", "#000000"}, {"#F0E442", "#000000"}, {"#000000", "#FFFFFF"},
}

var plainWord = regexp.MustCompile(`^[\pL_][\pL\pN_]*$`)

// Stylesheet returns a GraSS file for Neo4j Browser in which a label's nodes stand out, with a colour for each
// of the first eight ranks. Members show the given property.
//
// others are the database's labels. Browser invents a colour for any label that a stylesheet does not name, and
// lets it win: members with such a label still stand out by size, but lose their rank's colour.
func Stylesheet(label, caption string, others []string) (string, error) {
	for _, name := range []string{label, caption} {
		if !plainWord.MatchString(name) {
			return "", fault.New(ErrInvalid, "a Browser stylesheet cannot hold the name %q; use only letters, digits and _", name)
		}
	}
	type rule struct{ Label, Fill, Text, Caption string }
	// The last matching rule wins, so the ranks follow the label that all members have.
	rules := []rule{{label, rankColours[0][0], rankColours[0][1], "{" + caption + "}"}}
	for i, colours := range rankColours {
		rules = append(rules, rule{fmt.Sprintf("%s_%d", label, i+1), colours[0], colours[1], rules[0].Caption})
	}
	others = slices.DeleteFunc(slices.Clone(others), func(other string) bool {
		return !plainWord.MatchString(other) || slices.ContainsFunc(rules, func(r rule) bool { return r.Label == other })
	})
	var text strings.Builder
	err := template.Must(template.New("").Parse(stylesheet)).Execute(&text, map[string]any{"Others": others, "Ranks": rules})
	return text.String(), err
}
