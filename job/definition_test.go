package job

import (
	"maps"
	"slices"
	"testing"

	"densek/internal/neotest"
	"densek/queries"
	"densek/solve"
)

func TestSpellingOutADefaultIsTheSameJob(t *testing.T) {
	presets := queries.Presets()
	preset := presets[slices.IndexFunc(presets, func(p queries.Preset) bool { return p.Name == "shared-neighbours" })]
	define := func(options solve.FindOptions, more map[string]any) definition {
		params := map[string]any{"label": "Account", "type": "USES"}
		maps.Copy(params, more)
		bound, err := preset.Bind(params)
		neotest.Must(t, err)
		return (&run{Job: Job{Preset: &bound}}).defineSearch(Search{Options: options})
	}
	plain := define(solve.FindOptions{}, nil)

	for name, same := range map[string]definition{
		"sizes":      define(solve.FindOptions{MinSize: 4, MaxSize: 1000}, nil),
		"parameters": define(solve.FindOptions{}, map[string]any{"max_degree": int64(100), "min_shared": "1", "neighbour": "*"}),
	} {
		if !maps.Equal(plain, same) {
			t.Errorf("the default %s give %v, and not %v", name, same, plain)
		}
	}
	for name, other := range map[string]definition{
		"least size":   define(solve.FindOptions{MinSize: 3}, nil),
		"largest size": define(solve.FindOptions{MaxSize: 999}, nil),
		"parameter":    define(solve.FindOptions{}, map[string]any{"max_degree": int64(99)}),
	} {
		if maps.Equal(plain, other) {
			t.Errorf("another %s goes unnoticed", name)
		}
	}
}
