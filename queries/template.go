package queries

import (
	"embed"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"densek/internal/fault"
	"densek/internal/neobase"
)

//go:embed *.cypher
var files embed.FS

var (
	// inclusion matches {{>name}}, which stands for the file name.part.cypher.
	inclusion = regexp.MustCompile(`\{\{>[\w-]+\}\}`)
	// slot matches {{name}}, {{:name}}, {{#name}} and {{variable.name}}.
	slot        = regexp.MustCompile(`\{\{([:#]|\w+\.)?\w+\}\}`)
	commentLine = regexp.MustCompile(`(?m)^ *//.*\n`)
)

// readTemplate returns an embedded query with the parts that it includes, or "" if there is none of that name.
func readTemplate(name string) string { return readVariant(name, "") }

// readVariant is readTemplate for a preset whose optional parameter was given. The file name.with-parameter.cypher,
// if there is one, takes the place of name.cypher. The same goes for each part.
func readVariant(name, parameter string) string {
	text, err := files.ReadFile(name + ".with-" + parameter + ".cypher")
	if err != nil {
		text, err = files.ReadFile(name + ".cypher")
	}
	if err != nil {
		return ""
	}
	template := strings.ReplaceAll(string(text), "\r\n", "\n")
	return inclusion.ReplaceAllStringFunc(template, func(match string) string {
		return strings.TrimSuffix(readVariant(strings.Trim(match, "{>}")+".part", parameter), "\n")
	})
}

// storedHeadings are the first lines of the presets that earlier versions stored with their comments.
var storedHeadings = []string{
	"// Every relationship in the database.",
	"// The relationships of one type between nodes of one label.",
	"// The relationships of one type whose time lies in a window.",
	"// The nodes within a few hops of one node, and all relationships among them.",
	"// Pairs of nodes that share a neighbour, weighted by how many they share.",
}

// WithoutPresetComments takes a preset's comments out of a query that an earlier version stored. Any other query
// keeps its comments.
func WithoutPresetComments(stored string) string {
	heading, _, _ := strings.Cut(stored, "\n")
	if !slices.Contains(storedHeadings, heading) {
		return stored
	}
	return commentLine.ReplaceAllString(stored, "")
}

// fill drops a template's comments and replaces its slots. It makes one pass, so that a value which looks like a slot
// stays text.
func fill(template string, values map[string]any) (string, error) {
	template = commentLine.ReplaceAllString(template, "")
	fillings := map[string]string{}
	for _, match := range slot.FindAllString(template, -1) {
		text, err := filling(match, values)
		if err != nil {
			return "", err
		}
		fillings[match] = text
	}
	return slot.ReplaceAllStringFunc(template, func(match string) string { return fillings[match] }), nil
}

// filling returns the Cypher for one slot.
func filling(match string, values map[string]any) (string, error) {
	name := strings.Trim(match, "{:#}")
	switch variable, param, isProperties := strings.Cut(name, "."); {
	case isProperties:
		return propertyList(variable, param, values[param])
	case strings.HasPrefix(match, "{{:"):
		return choice(name, values[name])
	case strings.HasPrefix(match, "{{#"):
		number, err := wholeNumber(name, values[name])
		if err != nil {
			return "", err
		}
		return strconv.Itoa(number), nil
	}
	return quoteParam(name, values[name])
}

// propertyList returns Cypher such as [n.`a`, n.`b`].
func propertyList(variable, param string, value any) (string, error) {
	names, err := propertyNames(param, value)
	if err != nil {
		return "", err
	}
	items := make([]string, len(names))
	for i, name := range names {
		quoted, err := quoteParam(param, name)
		if err != nil {
			return "", err
		}
		items[i] = variable + "." + quoted
	}
	return "[" + strings.Join(items, ", ") + "]", nil
}

// propertyNames gives each name once.
func propertyNames(param string, value any) ([]string, error) {
	names, err := choiceNames(param, value)
	if err == nil && len(names) == 0 {
		err = fault.New(ErrInvalid, "the parameter %s cannot be *; name the properties, as in email|phone", param)
	}
	return slices.Compact(slices.Sorted(slices.Values(names))), err
}

func quoteParam(param string, value any) (string, error) {
	switch value.(type) {
	case []any, []string, map[string]any:
		return "", fault.New(ErrInvalid, "the parameter %s has a list or a map where a name belongs; give one name", param)
	}
	quoted, err := Quote(neobase.Text(value))
	if err != nil {
		return "", fmt.Errorf("the parameter %s: %w", param, err)
	}
	return quoted, nil
}
