package queries

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"testing"
)

func TestQuote(t *testing.T) {
	for name, want := range map[string]string{"Ring": "`Ring`", "a b": "`a b`", "a`b": "`a``b`", "é": "`é`"} {
		if got, err := Quote(name); got != want || err != nil {
			t.Errorf("%q: %q, %v", name, got, err)
		}
	}
	tooLong := strings.Repeat("a", maxNameBytes+1)
	for _, name := range []string{"", " ", `a\u0060`, "a\nb", "a\x1b", "a\u202eb", "\xff", tooLong} {
		if got, err := Quote(name); !errors.Is(err, ErrInvalid) {
			t.Errorf("%.20q is quoted as %.20q, %v", name, got, err)
		}
	}
}

func TestLinkKeepsItsQueryWhole(t *testing.T) {
	cypher, err := View{Label: "R&D #1 + 5%"}.Cypher()
	if err != nil || strings.ContainsAny(cypher, "&#+%") {
		t.Fatalf("Browser would cut or change %q (%v)", cypher, err)
	}
	link, err := url.Parse(Link{Browser: "http://localhost/?tab=1", Bolt: "bolt://localhost:1", Cypher: cypher}.String())
	if err != nil {
		t.Fatal(err)
	}
	if values := link.Query(); values.Get("arg") != cypher || values.Get("tab") != "1" || values.Has("db") {
		t.Errorf("the link is %s", link)
	}
}

// validParams gives every parameter that has no default.
func validParams(preset Preset) map[string]any {
	given := map[string]any{}
	for _, param := range preset.Params {
		if param.Default == "" && !param.Optional {
			given[param.Name] = "2026"
		}
	}
	return given
}

func TestPresetsAreFilledIn(t *testing.T) {
	for _, preset := range Presets() {
		bound, err := preset.Bind(validParams(preset))
		if err != nil || !strings.Contains(bound.Cypher, "RETURN") || slot.MatchString(bound.Cypher+bound.LeftOut+bound.Shared+bound.Centre) {
			t.Errorf("%s: %v\n%s", preset.Name, err, bound.Cypher)
		}
	}
}

func TestPresetsNameMissingParameters(t *testing.T) {
	for _, preset := range Presets() {
		_, err := preset.Bind(nil)
		message := fmt.Sprint(err)
		for _, param := range preset.Params {
			named := strings.Contains(message, param.Name+"=")
			required := param.Default == "" && !param.Optional
			if named != required {
				t.Errorf("%s without %s: %v", preset.Name, param.Name, err)
			}
		}
		if strings.Contains(message, "--") {
			t.Errorf("the library names a flag: %v", err)
		}
	}
}

func TestPresetsNameUnknownParameters(t *testing.T) {
	for _, preset := range Presets() {
		given := validParams(preset)
		given["lable"] = "x"
		if _, err := preset.Bind(given); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), "lable") {
			t.Errorf("%s with an unknown parameter: %v", preset.Name, err)
		}
	}
}

func TestSlotsTakeOnlyNamesAndWholeNumbers(t *testing.T) {
	const template = "(:{{label}})-[*..{{#hops}}]-"
	got, err := fill(template, map[string]any{"label": "{{#hops}}", "hops": 3})
	if want := "(:`{{#hops}}`)-[*..3]-"; got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	for _, hops := range []any{0, 1.5, "2]-()"} {
		if got, err := fill(template, map[string]any{"label": "A", "hops": hops}); !errors.Is(err, ErrInvalid) {
			t.Errorf("%v hops give %q, %v", hops, got, err)
		}
	}
}

func TestTypesAreOneOrSeveralOrAny(t *testing.T) {
	for _, c := range []struct {
		given any
		want  string
	}{
		{"A", "[r:`A`]"},
		{"A|B c | D", "[r:`A`|`B c`|`D`]"},
		{[]any{"A", "B"}, "[r:`A`|`B`]"},
		{[]string{"A|B", "*"}, "[r:`A|B`|`*`]"},
		{"*", "[r]"},
	} {
		if got, err := fill("[r{{:type}}]", map[string]any{"type": c.given}); got != c.want || err != nil {
			t.Errorf("%q gives %q, %v; want %q", c.given, got, err, c.want)
		}
	}
	for _, bad := range []any{"", "A|", "A||B", []any{}, []any{"A", 1}, []any{`a\b`}, map[string]any{"A": "B"}} {
		if got, err := fill("[r{{:type}}]", map[string]any{"type": bad}); !errors.Is(err, ErrInvalid) {
			t.Errorf("%v gives %q, %v", bad, got, err)
		}
	}
	if got, err := fill("(:{{label}})", map[string]any{"label": []any{"A", "B"}}); !errors.Is(err, ErrInvalid) {
		t.Errorf("a list of labels gives %q, %v", got, err)
	}
}

func TestAPresetWithoutParametersSaysSo(t *testing.T) {
	if _, err := Presets()[0].Bind(map[string]any{"label": "A"}); !strings.Contains(fmt.Sprint(err), "it takes none") {
		t.Errorf("got %v", err)
	}
}

func TestOnlyPresetsLoseTheirComments(t *testing.T) {
	for _, preset := range Presets() {
		if bound, err := preset.Bind(validParams(preset)); err != nil || strings.Contains(bound.Cypher, "//") {
			t.Errorf("%s: %v\n%s", preset.Name, err, bound.Cypher)
		}
	}
	const query = "MATCH (a:`http://x`)-[r:`E`]->(b)\nRETURN a, r, b\n"
	const earlier = "// The relationships of one type between nodes of one label.\n// param label: the nodes' label\n" + query
	const usersOwn = "// Mine.\n" + query
	for stored, want := range map[string]string{earlier: query, usersOwn: usersOwn} {
		if got := WithoutPresetComments(stored); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestStylesheetPutsRanksLast(t *testing.T) {
	text, err := Stylesheet("Ring", "name", []string{"Account", "DensekGroup", "Ring_2", "a}b"})
	if err != nil {
		t.Fatal(err)
	}
	var labels []string
	for _, match := range regexp.MustCompile(`(?m)^node\.(\S+)`).FindAllStringSubmatch(text, -1) {
		labels = append(labels, match[1])
	}
	want := "Account DensekGroup Ring"
	for rank := 1; rank <= 20; rank++ {
		want += fmt.Sprintf(" Ring_%d", rank)
	}
	if strings.Join(labels, " ") != want || !strings.Contains(text, `caption: "{name}"`) {
		t.Errorf("want rules for %s, with captions:\n%s", want, text)
	}
	if _, err := Stylesheet("a}b", "name", nil); !errors.Is(err, ErrInvalid) {
		t.Errorf("a label that breaks the file: %v", err)
	}
}
