package queries

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func bindNamed(name string, given map[string]any) (Bound, error) {
	return Presets()[slices.Index(presetNames, name)].Bind(given)
}

func TestALabelOfThatVeryNameWinsOverSeveral(t *testing.T) {
	for _, c := range []struct {
		given           any
		inUse           string
		before, settled string
	}{
		{"A", "A", "(a:`A`)", "(a:`A`)"},
		{"A|B", "A", "(a:`A`|`B`|`A|B`)", "(a:`A`|`B`)"},
		{"A|B", "A|B", "(a:`A`|`B`|`A|B`)", "(a:`A|B`)"},
		{[]any{"A", "B"}, "A|B", "(a:`A`|`B`)", "(a:`A`|`B`)"},
		{"A|", "A", "(a:`A|`)", "(a:`A|`)"},
		{"*", "A", "(a)", "(a)"},
		{"*", "*", "(a)", "(a:`*`)"},
	} {
		bound, err := bindNamed("label-type", map[string]any{"label": c.given, "type": "T"})
		if err != nil || !strings.Contains(bound.Cypher, c.before) {
			t.Errorf("%v gives %q, %v; want %s", c.given, bound.Cypher, err, c.before)
		}
		settled, err := bound.SettleLabel(func(label string) (bool, error) { return label == c.inUse, nil })
		if err != nil || !strings.Contains(settled.Cypher, c.settled) {
			t.Errorf("%v beside %s gives %q, %v; want %s", c.given, c.inUse, settled.Cypher, err, c.settled)
		}
	}
}

func TestThroughRefusesAWindowWithoutATimeAndAnyLabelAsEvents(t *testing.T) {
	for want, given := range map[string]map[string]any{
		"property=NAME": {"label": "A", "via": "E", "from": "P7D"},
		"cannot be *":   {"label": "A", "via": "*"},
	} {
		if _, err := bindNamed("through", given); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: %v", given, err)
		}
	}
}
