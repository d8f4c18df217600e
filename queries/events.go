package queries

import "densek/internal/fault"

// Events are nodes, such as transactions or calls, that stand for an edge between the nodes that they are linked to.
type Events struct {
	Labels []string
	// Types link them to those nodes, in either direction. There are none for any type.
	Types []string
}

// addEventsAndTime describes a preset that pairs nodes through events, or reads times.
func (b *Bound) addEventsAndTime(values map[string]any) (err error) {
	if !b.preset.isBuiltIn() {
		return nil
	}
	if values["via"] != nil {
		b.Events, err = eventsOf(values)
		if err != nil {
			return err
		}
	}
	switch {
	case values["from"] == nil:
		return nil
	case values["property"] != nil:
		return b.addTimed(values)
	case b.given["from"] != nil || b.given["to"] != nil:
		return fault.New(ErrInvalid, "a time window needs the property that holds the events' time; add %s",
			fault.Params.With("property=NAME"))
	}
	return nil
}

func eventsOf(values map[string]any) (*Events, error) {
	labels, err := choiceNames("via", values["via"])
	if err != nil {
		return nil, err
	}
	if len(labels) == 0 {
		return nil, fault.New(ErrInvalid, "the parameter via cannot be *; give the label of the event nodes, such as Transaction")
	}
	types, err := choiceNames("type", values["type"])
	if err != nil {
		return nil, err
	}
	return &Events{Labels: labels, Types: types}, nil
}

func (b *Bound) addTimed(values map[string]any) (err error) {
	template := readTemplate("timed")
	if b.Events != nil {
		template = readVariant("timed", "via")
	}
	b.Timed, err = fill(template, values)
	return err
}
