package queries

import (
	"fmt"
	"strings"

	"densek/internal/fault"
	"densek/internal/neobase"
	"densek/internal/recipe"
)

// Events are nodes, such as transactions or calls, that stand for an edge between the nodes that they are linked to.
type Events struct {
	Labels []string
	// Types link them to those nodes, in either direction. There are none for any type.
	Types []string
}

// addEventsAndTime describes a preset that pairs nodes through events, or reads times.
func (b *Bound) addEventsAndTime(values map[string]any, r *recipe.Recipe) (err error) {
	if !b.preset.isBuiltIn() {
		return nil
	}
	r.Types, err = choiceNames("type", values["type"])
	if err != nil {
		return err
	}
	if values["via"] != nil {
		b.Events, err = eventsOf(values["via"], r.Types)
		if err != nil {
			return err
		}
	}
	switch {
	case values["from"] == nil:
		return nil
	case values["property"] != nil:
		return b.addTimed(values, r)
	case b.given["from"] != nil || b.given["to"] != nil:
		return fault.New(ErrInvalid, "a time window needs the property that holds the events' time; add %s",
			fault.Params.With("property=NAME"))
	}
	return nil
}

// Weighing returns Cypher with a column for a property of the events, where each row is a pair that one event joins.
// Otherwise, and without a property, it returns Cypher as it is.
func (b Bound) Weighing(property string) (string, error) {
	if property == "" || b.Events == nil || recipe.Of(b).Sharing != nil {
		return b.Cypher, nil
	}
	quoted, err := Quote(property)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%s, r.%[2]s AS %[2]s\n", strings.TrimSpace(b.Cypher), quoted), nil
}

func eventsOf(via any, types []string) (*Events, error) {
	labels, err := choiceNames("via", via)
	if err != nil {
		return nil, err
	}
	if len(labels) == 0 {
		return nil, fault.New(ErrInvalid, "the parameter via cannot be *; give the label of the event nodes, such as Transaction")
	}
	return &Events{Labels: labels, Types: types}, nil
}

func (b *Bound) addTimed(values map[string]any, r *recipe.Recipe) (err error) {
	template := readTemplate("timed")
	if b.Events != nil {
		template = readVariant("timed", "via")
	}
	r.TimeProperty = neobase.Text(b.given["property"])
	r.Timed, err = fill(template, values)
	return err
}

// maxEventsDrawn keeps a picture inside the 300 nodes that Browser draws at first.
const maxEventsDrawn = 200

// drawn returns the query that draws the members, and one event for each pair of them. matchMembers binds a to each
// member, and otherMember is a pattern for another, b.
func (e *Events) drawn(matchMembers, otherMember string) (string, error) {
	labels, err := quoteChoice(e.Labels, quoteForLink)
	if err != nil {
		return "", err
	}
	types, err := quoteChoice(e.Types, quoteForLink)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%[1]s RETURN collect(a) AS drawn UNION ALL %[1]s MATCH p = (a)-[%[2]s]-(%[3]s)-[%[2]s]-%[4]s "+
		"WITH * WHERE elementId(a) < elementId(b) WITH a, b, collect(p)[..1] AS drawn RETURN drawn LIMIT %[5]d",
		matchMembers, types, labels, otherMember, maxEventsDrawn), nil
}
