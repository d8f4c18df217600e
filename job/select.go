package job

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/words"
)

// selectAll returns the vertices that any of the selectors match. Each must match some.
func (r *run) selectAll(ctx context.Context, option fault.Option, selectors []string) ([]int, error) {
	var all []int
	for _, selector := range selectors {
		vertices, err := r.subgraph.Select(ctx, selector)
		if err != nil {
			return nil, err
		}
		if len(vertices) == 0 {
			return nil, cmp.Or(r.subgraph.CheckPaired(ctx, selector), r.noMatch(option, selector))
		}
		if len(vertices) > 1 {
			r.noteSeveralMatches(option, selector, len(vertices))
		}
		all = append(all, vertices...)
	}
	slices.Sort(all)
	return slices.Compact(all), nil
}

func (r *run) noteSeveralMatches(option fault.Option, selector string, matches int) {
	advice := ""
	if strings.Contains(selector, "=") {
		advice = " To name just one, add a comma and another property=value."
	}
	r.note("%s matches %s, and the answer holds them all.%s", option.With(words.Short(selector)), words.Plural(matches, "node"), advice)
}

func (r *run) noMatch(option fault.Option, selector string) error {
	if !r.hasNodes() {
		return fault.New(extract.ErrInput, "%s: no node of the graph is named %q; check its spelling and letter case", option, selector)
	}
	return fault.New(extract.ErrInput, "%s: no node that the query returned matches %q; write Label.property=value, property=value or "+
		"an element id, and check that the query returns that node", option, selector)
}
