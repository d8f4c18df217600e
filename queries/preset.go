package queries

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"densek/internal/fault"
	"densek/internal/neobase"
	"densek/internal/recipe"
)

// Preset is a ready-made query.
type Preset struct {
	Name    string
	Summary string
	Params  []Param
	// Template is Cypher in which {{name}} stands for a quoted identifier, {{:name}} for a choice of labels or
	// types, {{n.name}} for a list of n's properties and {{#name}} for a whole number,
	// since those cannot be parameters, or not without a full scan.
	Template string
}

// Param is something that a preset needs to know.
type Param struct {
	Name, Meaning string
	Default       string // "" if it must be given, or is Optional
	// Optional says that the preset does without it.
	Optional bool
}

// paramLine matches "// param name = default: meaning", where the default may be left out. A question mark after the
// name makes it optional. A preset has at most one such parameter.
var paramLine = regexp.MustCompile(`(?m)^// param (\w+)(\?)?(?: = (\S+))?: (.*)$`)

var presetNames = []string{
	"whole-graph", "label-type", "through", "time-window", "new-pairs", "neighbourhood", "shared-neighbours", "shared-property", "same-time",
}

// Presets returns the ready-made queries, the simplest first.
func Presets() (presets []Preset) {
	for _, name := range presetNames {
		template := readTemplate(name)
		firstLine, _, _ := strings.Cut(template, "\n")
		p := Preset{Name: name, Summary: strings.TrimPrefix(firstLine, "// "), Template: template}
		for _, match := range paramLine.FindAllStringSubmatch(template, -1) {
			p.Params = append(p.Params, Param{Name: match[1], Optional: match[2] != "", Default: match[3], Meaning: match[4]})
		}
		presets = append(presets, p)
	}
	return presets
}

// Bound is a preset with its parameters filled in.
type Bound struct {
	Cypher string
	Params map[string]any
	// LeftOut is "" unless the preset has a cap on nodes. It is the start of a query, which binds n to each node that
	// the cap leaves out and sharers to what the cap counts there. Like Shared and Centre, it needs Params.
	LeftOut string
	// Via is the relationship type through which the pairs are derived, if there is just one, and MaxShared is the cap.
	Via       string
	MaxShared int
	// MinShared is the least weight of a derived pair. Cypher does not apply it: the caller must, once it has added
	// up each pair's rows.
	MinShared int
	// Seconds, unless 0, is how close in time two nodes must act to be paired. The cap then counts actions, not nodes.
	Seconds int
	// Shared is "" unless the pairs share nodes. It is the start of a query, which takes element ids as $members. It
	// binds n to neighbours of theirs, and meetings to lists of the ids that were paired with each other through n.
	Shared string
	// Centre is "" unless the preset starts from a node. It is the start of a query, which binds centre to that node.
	// CentreSelector names it as Label.property=value, or is "" if the names do not fit that form.
	Centre, CentreSelector string
	// Events is nil unless event nodes join the pairs.
	Events *Events

	preset Preset
	given  map[string]any
	sealedRecipe
}

type sealedRecipe = recipe.Sealed

// Bind fills in the parameters. It names those that are missing, unknown or of the wrong form.
func (p Preset) Bind(given map[string]any) (Bound, error) {
	if err := p.refuseUnknown(given); err != nil {
		return Bound{}, err
	}
	values, err := p.withDefaults(given)
	if err != nil {
		return Bound{}, err
	}
	if _, hasWindow := values["from"]; hasWindow && slices.Contains(presetNames, p.Name) {
		if err := checkWindow(values, time.Now()); err != nil {
			return Bound{}, err
		}
	}
	template := p.Template
	if variant := p.variant(values); variant != "" {
		template = readVariant(p.Name, variant)
	}
	cypher, err := fill(template, values)
	if err != nil {
		return Bound{}, err
	}
	bound := Bound{Cypher: cypher, Params: map[string]any{}, preset: p, given: maps.Clone(given)}
	for name, value := range values {
		if strings.Contains(template, "$"+name) {
			bound.Params[name] = value
		}
	}
	var r recipe.Recipe
	if err := bound.addEventsAndTime(values, &r); err != nil {
		return Bound{}, err
	}
	switch p.Name {
	case "shared-neighbours", "shared-property", "same-time":
		err = bound.addSharing(values, &r)
	case "neighbourhood":
		err = bound.addCentre(values)
	}
	if err != nil {
		return Bound{}, err
	}
	r.Ties, err = fill(bound.tiesTemplate(r), given)
	if err != nil {
		return Bound{}, err
	}
	bound.sealedRecipe = recipe.Seal(r)
	return bound, nil
}

// Source returns the preset's name, and the parameters as they were given to [Preset.Bind], without those that spell
// out a default. Unlike Cypher and Params, they mean the same from one day, and one version, to the next.
func (b Bound) Source() (preset string, params map[string]any) {
	params = map[string]any{}
	for _, param := range b.preset.Params {
		value := b.given[param.Name]
		if value != nil && (param.Default == "" || neobase.Text(value) != param.Default) {
			params[param.Name] = value
		}
	}
	return b.preset.Name, params
}

// With binds the preset again, with one parameter changed.
func (b Bound) With(name string, value any) (Bound, error) {
	given := map[string]any{}
	maps.Copy(given, b.given)
	given[name] = value
	return b.preset.Bind(given)
}

// isBuiltIn is false for a preset of the caller's own, whose parameters may mean anything.
func (p Preset) isBuiltIn() bool {
	return slices.Contains(presetNames, p.Name) && p.Template == readTemplate(p.Name)
}

// variant names the optional parameter, if it has a value. See [readVariant].
func (p Preset) variant(values map[string]any) string {
	for _, param := range p.Params {
		if param.Optional && values[param.Name] != nil && p.isBuiltIn() {
			return param.Name
		}
	}
	return ""
}

func (p Preset) refuseUnknown(given map[string]any) error {
	var known []string
	for _, param := range p.Params {
		known = append(known, param.Name)
	}
	advice := "it takes " + strings.Join(known, ", ")
	if len(known) == 0 {
		advice = "it takes none, so leave that out"
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(known, name) {
			return fault.New(ErrInvalid, "the preset %s has no parameter %q; %s", p.Name, name, advice)
		}
	}
	return nil
}

// withDefaults returns a value for every parameter, nil for an optional one without any, or an error that lists the missing ones.
func (p Preset) withDefaults(given map[string]any) (map[string]any, error) {
	values := map[string]any{}
	missing := fault.Say("")
	for _, param := range p.Params {
		switch {
		case given[param.Name] != nil:
			values[param.Name] = given[param.Name]
		case param.Default != "":
			values[param.Name] = param.Default
		case param.Optional:
			values[param.Name] = nil
		default:
			missing = fault.Say("%s\n  %s  %s", missing, fault.Params.With(param.Name+"=..."), param.Meaning)
		}
	}
	if len(values) < len(p.Params) {
		return nil, fault.New(ErrInvalid, "the preset %s is missing parameters:%s", p.Name, missing)
	}
	return values, nil
}

// addCentre describes a preset that starts from one node.
func (b *Bound) addCentre(values map[string]any) (err error) {
	labels, err := choiceNames("label", values["label"])
	if err != nil {
		return err
	}
	label := strings.Join(labels, "|")
	// A selector has one label. It is cut at its first = and at its first dot, and loses outer blanks and a leading colon.
	key := label + "." + neobase.Text(values["property"])
	if len(labels) == 1 && !strings.ContainsAny(label, ".:") && !strings.Contains(key, "=") && key == strings.TrimSpace(key) {
		b.CentreSelector = key + "=" + neobase.Text(values["value"])
	}
	b.Centre, err = fill(readTemplate("centre.part"), values)
	return err
}

func wholeNumber(name string, value any) (int, error) {
	text := neobase.Text(value)
	number, err := strconv.Atoi(text)
	if err != nil || number < 1 {
		return 0, fault.New(ErrInvalid, "the parameter %s is %q, but must be a whole number from 1", name, text)
	}
	return number, nil
}
