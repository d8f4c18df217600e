package queries

import (
	"slices"
	"strings"

	"densek/internal/fault"
	"densek/internal/neobase"
)

// A parameter for labels or types is a choice: one name, several as A|B or as a list, or * for any.

// choice returns Cypher such as :`A`|`B`, or "" for any name.
func choice(param string, value any) (string, error) {
	names, err := choiceNames(param, value)
	if err != nil {
		return "", err
	}
	return quoteChoice(names, func(name string) (string, error) { return quoteParam(param, name) })
}

func quoteChoice(names []string, quote func(string) (string, error)) (cypher string, err error) {
	if len(names) == 0 {
		return "", nil
	}
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i], err = quote(name)
		if err != nil {
			return "", err
		}
	}
	return ":" + strings.Join(quoted, "|"), nil
}

// choiceNames returns no names for *, nor for a parameter that the preset lacks. The names in a list are taken as
// they are, so that they can hold | or be *.
func choiceNames(param string, value any) ([]string, error) {
	var names []string
	switch value := value.(type) {
	case nil:
		return nil, nil
	case []string:
		names = value
	case []any:
		for _, item := range value {
			name, isText := item.(string)
			if !isText {
				return nil, fault.New(ErrInvalid, `the parameter %s lists %v; list names in quotes, as in ["A","B"]`, param, item)
			}
			names = append(names, name)
		}
	case map[string]any:
	default:
		return namesInText(param, neobase.Text(value)), nil
	}
	if len(names) == 0 {
		return nil, fault.New(ErrInvalid, "the parameter %s lists no name; give one, or several as in A|B", param)
	}
	return names, nil
}

// namesInText takes a label both ways, since it may really be named A|B. See [Bound.SettleLabel].
func namesInText(param, text string) []string {
	names := splitNames(text)
	switch {
	case param != "label" || len(names) < 2:
		return names
	case slices.Contains(names, ""):
		return []string{text}
	}
	return append(names, text)
}

func splitNames(text string) []string {
	if text == "*" {
		return nil
	}
	names := strings.Split(text, "|")
	if len(names) > 1 {
		for i, name := range names {
			names[i] = strings.TrimSpace(name)
		}
	}
	return names
}

// SettleLabel decides what a label such as A|B or * stands for: the label of that very name if the database has it,
// and else several labels or any. Until then the queries match both. inUse is only called for such a label.
func (b Bound) SettleLabel(inUse func(label string) (bool, error)) (Bound, error) {
	text, _ := b.given["label"].(string)
	names := splitNames(text)
	if len(names) == 1 || slices.Contains(names, "") || !b.preset.isBuiltIn() {
		return b, nil
	}
	isOneName, err := inUse(text)
	switch {
	case err != nil:
		return Bound{}, err
	case isOneName:
		return b.With("label", []string{text})
	case len(names) == 0:
		return b, nil
	}
	return b.With("label", names)
}
