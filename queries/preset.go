package queries

import (
	"embed"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"densek/internal/fault"
	"densek/internal/neo"
)

//go:embed *.cypher
var files embed.FS

// Preset is a ready-made query.
type Preset struct {
	Name    string
	Summary string
	Params  []Param
	// Template is Cypher in which {{name}} stands for a quoted identifier and {{#name}} for a whole number, since
	// those cannot be parameters, or not without a full scan.
	Template string
}

// Param is something that a preset needs to know.
type Param struct {
	Name, Meaning string
	Default       string // "" if it must be given
}

var (
	paramLine = regexp.MustCompile(`(?m)^// param (\w+)(?: = (\S+))?: (.*)$`)
	slot      = regexp.MustCompile(`\{\{#?\w+\}\}`)
)

func source(name string) string {
	text, _ := files.ReadFile(name + ".cypher")
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// Presets returns the ready-made queries, the simplest first.
func Presets() (presets []Preset) {
	for _, name := range []string{"whole-graph", "label-type", "time-window", "neighbourhood", "shared-neighbours"} {
		p := Preset{Name: name, Template: source(name)}
		p.Summary, _, _ = strings.Cut(strings.TrimPrefix(p.Template, "// "), "\n")
		for _, match := range paramLine.FindAllStringSubmatch(p.Template, -1) {
			p.Params = append(p.Params, Param{Name: match[1], Default: match[2], Meaning: match[3]})
		}
		presets = append(presets, p)
	}
	return presets
}

// Bound is a preset with its parameters filled in.
type Bound struct {
	Cypher string
	Params map[string]any
	// LeftOut is "" unless the preset has a cap. It is the start of a query, which binds n to each node that
	// the cap leaves out and sharers to how many nodes share it.
	LeftOut string
	// Via is the relationship type through which the pairs are derived, if they are, and MaxShared is the cap.
	Via       string
	MaxShared int
}

// Bind fills in the parameters. It names those that are missing or unknown.
func (p Preset) Bind(given map[string]any) (b Bound, err error) {
	values := map[string]any{}
	var missing, names []string
	for _, param := range p.Params {
		names = append(names, param.Name)
		if values[param.Name] = given[param.Name]; values[param.Name] == nil && param.Default != "" {
			values[param.Name] = param.Default
		} else if values[param.Name] == nil {
			missing = append(missing, fmt.Sprintf("\n  --param %s=...  %s", param.Name, param.Meaning))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(names, name) {
			return b, fault.New(ErrInvalid, "the preset %s has no parameter %q; it takes %v", p.Name, name, names)
		}
	}
	if len(missing) > 0 {
		return b, fault.New(ErrInvalid, "the preset %s is missing parameters:%s", p.Name, strings.Join(missing, ""))
	}
	if b.Cypher, err = fill(p.Template, values); err != nil {
		return Bound{}, err
	}
	if b.LeftOut, err = fill(source(p.Name+".left-out"), values); b.LeftOut != "" {
		b.Via = neo.Text(values["type"])
		b.MaxShared, _ = strconv.Atoi(neo.Text(values["max_degree"]))
	}
	maps.DeleteFunc(values, func(name string, _ any) bool { return !strings.Contains(p.Template, "$"+name) })
	b.Params = values
	return b, err
}

func fill(cypher string, values map[string]any) (_ string, err error) {
	filled := slot.ReplaceAllStringFunc(cypher, func(match string) string {
		name := strings.Trim(match, "{#}")
		text := neo.Text(values[name])
		if match[2] == '#' {
			number, parseErr := strconv.Atoi(text)
			if parseErr != nil || number < 1 {
				err = fault.New(ErrInvalid, "the parameter %s is %q, but must be a whole number from 1", name, text)
			}
			return strconv.Itoa(number)
		}
		quoted, quoteErr := Quote(text)
		if quoteErr != nil {
			err = fmt.Errorf("the parameter %s: %w", name, quoteErr)
		}
		return quoted
	})
	return filled, err
}
