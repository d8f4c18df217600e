package queries

import "maps"

// Source returns the preset's name, and the parameters as they were given to [Preset.Bind]. Unlike Cypher and Params,
// they mean the same from one day, and one version, to the next.
func (b Bound) Source() (preset string, params map[string]any) {
	return b.preset.Name, maps.Clone(b.given)
}
