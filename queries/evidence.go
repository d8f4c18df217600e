package queries

import (
	"cmp"
	"strings"

	"densek/internal/neobase"
)

// Instant returns Cypher that reads a property of r into instant, as the time presets read theirs. The property ""
// stands for the preset's time, and without one the result is "". The preset may be nil.
func Instant(preset *Bound, property string) (string, error) {
	unit := "auto"
	if own := preset.timeProperty(); own != "" && cmp.Or(property, own) == own {
		property = own
		unit = neobase.Text(preset.Params["unit"])
	}
	if property == "" {
		return "", nil
	}
	// A user's query may have a $unit of its own. Bind has checked that the preset's is one of three words.
	template := strings.ReplaceAll(readTemplate("instant.part"), "$unit", "'"+unit+"'")
	return fill(template, map[string]any{"property": property})
}

func (b *Bound) timeProperty() string {
	if b == nil || b.Timed == "" {
		return ""
	}
	return neobase.Text(b.given["property"])
}

// Ties returns "" unless the preset pairs nodes through their relationships to other nodes. Then it continues a query
// that has bound member, and needs Params. It binds tie to each such relationship, n to what the member may share through
// it, event to the event node that it leads to or else null, r to that event or else the tie, and acted to the
// millisecond that same-time compares.
func (b *Bound) Ties() (string, error) {
	var template string
	switch {
	case b == nil || !b.preset.isBuiltIn():
	case b.Sharing.IsTimed() && b.Events != nil:
		template = readVariant("action-ties", "via")
	case b.Sharing.IsTimed():
		template = readTemplate("action-ties")
	case b.Events != nil && b.timeProperty() != "":
		template = readVariant("event-ties", "property")
	case b.Events != nil:
		template = readTemplate("event-ties")
	case b.preset.Name == "shared-neighbours":
		template = readTemplate("ties")
	}
	if template == "" {
		return "", nil
	}
	return fill(template, b.given)
}
