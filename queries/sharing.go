package queries

import "densek/internal/recipe"

var sharingKinds = map[string]recipe.SharingKind{
	"shared-neighbours": recipe.SharedNeighbours,
	"shared-property":   recipe.SharedValues,
	"same-time":         recipe.SharedMoments,
}

// addSharing describes a preset that pairs nodes by what they share.
func (b *Bound) addSharing(values map[string]any, r *recipe.Recipe) (err error) {
	types, err := choiceNames("type", values["type"])
	if err != nil {
		return err
	}
	if len(types) == 1 {
		b.Via = types[0]
	}
	if err := b.addSharingNumbers(values); err != nil {
		return err
	}
	sharing := &recipe.Sharing{Pairs: b.Cypher, Kind: sharingKinds[b.preset.Name], Cap: b.MaxShared, Seconds: b.Seconds}
	if sharing.Kind == recipe.SharedValues {
		sharing.Properties, err = propertyNames("property", values["property"])
		if err != nil {
			return err
		}
	}
	for name, query := range map[string]*string{
		b.preset.Name + ".holdings": &sharing.Holdings,
		"members":                   &sharing.Members,
		b.preset.Name + ".left-out": &b.LeftOut,
		b.preset.Name + ".shared":   &b.Shared,
	} {
		*query, err = fill(readVariant(name, b.preset.variant(values)), values)
		if err != nil {
			return err
		}
	}
	if b.preset.isBuiltIn() {
		r.Sharing = sharing
	}
	return nil
}

func (b *Bound) addSharingNumbers(values map[string]any) (err error) {
	numbers := []struct {
		param string
		field *int
	}{
		{"max_degree", &b.MaxShared},
		{"max_actions", &b.MaxShared},
		{"min_shared", &b.MinShared},
		{"seconds", &b.Seconds},
	}
	for _, number := range numbers {
		if value, isTaken := values[number.param]; isTaken {
			*number.field, err = wholeNumber(number.param, value)
			if err != nil {
				return err
			}
		}
	}
	return nil
}
