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
// that has bound member. It binds tie to each such relationship, n to its other end, r to the one of those two that may
// hold a time, and acted to the millisecond that same-time compares. It needs Params.
func (b *Bound) Ties() (string, error) {
	if b == nil || !b.preset.isBuiltIn() {
		return "", nil
	}
	var name, variant string
	switch {
	case b.Events != nil:
		name = "event-ties"
	case b.MaxShared > 0 && b.given["type"] != nil:
		name = "ties"
	default:
		return "", nil
	}
	if b.timeProperty() != "" {
		variant = "property"
	}
	return fill(readVariant(name, variant), b.given)
}
