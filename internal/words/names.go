package words

import (
	"encoding/json"
	"slices"
	"strings"
)

// maxListed is how many names a sentence holds with ease.
const maxListed = 4

// List writes "a, b and c", or "a, b, c and 5 more".
func List(items []string) string {
	if len(items) > maxListed {
		items = append(slices.Clone(items[:maxListed-1]), Count(len(items)-maxListed+1)+" more")
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Names writes labels or types as ":A and :B". The name "" stands for no label.
func Names(names ...string) string {
	written := make([]string, len(names))
	for i, name := range names {
		written[i] = ":" + Short(name)
		if name == "" {
			written[i] = "(no label)"
		}
	}
	return List(written)
}

// Choice writes names as the value of a preset's parameter: as A|B if that reads back as the same, and else as a list
// in JSON.
func Choice(names []string) string {
	joined := strings.Join(names, "|")
	isAmbiguous := func(name string) bool {
		return name == "*" || strings.Contains(name, "|") || name != strings.TrimSpace(name)
	}
	if !json.Valid([]byte(joined)) && !slices.ContainsFunc(names, isAmbiguous) {
		return joined
	}
	var list strings.Builder
	encoder := json.NewEncoder(&list)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(names) // Texts always encode.
	return strings.TrimSpace(list.String())
}
