package queries

import (
	"strings"

	"densek/internal/neobase"
	"densek/internal/recipe"
)

// Instant returns Cypher that reads a property of r into the date-time instant, as the time presets read theirs. If it
// is the given preset's own time, that one's unit applies. The preset may be nil.
func Instant(preset *Bound, property string) (string, error) {
	unit := "auto"
	if preset != nil && recipe.Of(preset).TimeProperty == property {
		unit = neobase.Text(preset.Params["unit"])
	}
	// A user's query may have a $unit of its own. Bind has checked that the preset's is one of three words.
	template := strings.ReplaceAll(readTemplate("instant.part"), "$unit", "'"+unit+"'")
	return fill(template, map[string]any{"property": property})
}

// tiesTemplate is that of [recipe.Recipe.Ties], or "".
func (b *Bound) tiesTemplate(r recipe.Recipe) string {
	switch {
	case !b.preset.isBuiltIn():
	case r.Sharing.IsTimed() && b.Events != nil:
		return readVariant("action-ties", "via")
	case r.Sharing.IsTimed():
		return readTemplate("action-ties")
	case b.Events != nil && r.Timed != "":
		return readVariant("event-ties", "property")
	case b.Events != nil:
		return readTemplate("event-ties")
	case b.preset.Name == "shared-neighbours":
		return readTemplate("ties")
	}
	return ""
}
