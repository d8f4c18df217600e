//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"densek/internal/neotest"
	"densek/internal/sandbox"
)

func TestASurveysCommandsCanBePastedWhateverTheNames(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Run("UNWIND range(0, 149) AS i CREATE (:`A|B` {i: i, name: 'p' + i, `42`: 'v' + CASE WHEN i > 146 THEN 0 ELSE i + 1 END}), (:A)")
	db.Run("MATCH (a:`A|B`), (b:`A|B`) WHERE b.i = (a.i * 7 + 1) % 150 OR a.i < b.i < 7 CREATE (a)-[:`-it's`]->(:`<b>``$x `)-[:`*`]->(b)")
	page := filepath.Join(t.TempDir(), "survey.html")
	text := start(t, nil, "survey", "--uri", db.URI(), "--html", page).expect(0, "2 of them found groups").stdout.String()

	var pasted string
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "   densek ") {
			pasted += shell(t, t.TempDir(), line, "PATH="+pathWithBinary())
		}
	}
	for _, group := range []string{"p0, p1, p2, p3, p4", "p147, p148, p149"} {
		if !strings.Contains(text, group) || !strings.Contains(pasted, group) {
			t.Errorf("want %s in the survey:\n%s\nand from its commands:\n%s", group, text, pasted)
		}
	}
	html, err := os.ReadFile(page)
	if err != nil || strings.Contains(string(html), "<b>`") || strings.Count(string(html), "<figure") != 3 {
		t.Errorf("want the shape and two groups, with the names as text: %v\n%.5000s", err, html)
	}

	// The label of that very name wins over :A and :B.
	db.Run("MATCH (a:A) WITH a LIMIT 1 MATCH (e:`<b>``$x `) WITH a, e LIMIT 1 CREATE (a)-[:`*`]->(e)")
	at(t, db.URI(), "find", "--preset", "through", "--param", "label=A|B", "--param", "via=<b>`$x ").expect(0, "Pulled 150 nodes")
}
