package queries

import (
	"errors"
	"net/url"
	"strings"
	"testing"
)

func TestQuote(t *testing.T) {
	for name, want := range map[string]string{"Ring": "`Ring`", "a b": "`a b`", "a`b": "`a``b`", "é": "`é`"} {
		if got, err := Quote(name); got != want || err != nil {
			t.Errorf("%q: %q, %v", name, got, err)
		}
	}
	for _, name := range []string{"", " ", `a\u0060`, "a\nb", "a\x1b", "a\u202eb", "\xff", strings.Repeat("a", maxNameBytes+1)} {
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

func TestPresetsNameWhatIsWrong(t *testing.T) {
	for _, preset := range Presets() {
		given := map[string]any{}
		_, missing := preset.Bind(given)
		for _, param := range preset.Params {
			if named := missing != nil && strings.Contains(missing.Error(), param.Name+"="); named != (param.Default == "") {
				t.Errorf("%s without %s: %v", preset.Name, param.Name, missing)
			}
			given[param.Name] = "2"
		}
		if bound, err := preset.Bind(given); err != nil || slot.MatchString(bound.Cypher+bound.LeftOut) {
			t.Errorf("%s: %v\n%s", preset.Name, err, bound.Cypher)
		}
		given["lable"] = "x"
		if _, err := preset.Bind(given); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), "lable") {
			t.Errorf("%s with an unknown parameter: %v", preset.Name, err)
		}
	}
}

func TestStylesheetPutsRanksLast(t *testing.T) {
	text, err := Stylesheet("Ring", "name", []string{"Account", "Ring_2", "a}b"})
	at := func(label string) int { return strings.Index(text, "node."+label+" ") }
	if err != nil || at("Account") < 0 || at("Account") > at("Ring") || at("Ring") > at("Ring_2") || strings.Contains(text, "a}b") {
		t.Errorf("%v\n%s", err, text)
	}
	if _, err := Stylesheet("a}b", "name", nil); !errors.Is(err, ErrInvalid) {
		t.Errorf("a label that breaks the file: %v", err)
	}
}
