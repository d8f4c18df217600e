//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"densek/internal/neotest"
	"densek/internal/sandbox"
)

func shell(t *testing.T, dir, script string, env ...string) string {
	t.Helper()
	cmd := exec.Command(neotest.Need(t, "bash"), "-e", "-o", "pipefail", "-c", script)
	cmd.Dir, cmd.Env = dir, append([]string{}, env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Errorf("%s: %v\n%s", script, err, out)
	}
	return string(out)
}

func codeLines(t *testing.T, path, language string) (lines []string) {
	text, err := os.ReadFile(path)
	neotest.Must(t, err)
	for _, block := range regexp.MustCompile("(?s)```"+language+"\n(.*?)\n```").FindAllStringSubmatch(string(text), -1) {
		lines = append(lines, strings.Split(block[1], "\n")...)
	}
	return lines
}

// TestExamplesRun runs the examples of the manual and of --help on the demo's data. Those that start with `go`,
// and the demo, have tests of their own. An `export` would point the others away from the test's server.
func TestExamplesRun(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	loadDemo(t, db)
	pages, _ := filepath.Glob("../../docs/*.md")
	var examples []string
	for _, page := range append(pages, "../../README.md") {
		examples = append(examples, codeLines(t, page, "sh")...)
	}
	for _, command := range newApp(nil, nil, nil, nil).cli().Commands {
		_, lines, found := strings.Cut(command.Description, ":\n\n")
		if !found {
			t.Errorf("%s --help has no example", command.Name)
		}
		examples = append(examples, strings.Split(lines, "\n")...)
	}
	dir := t.TempDir()
	for _, example := range examples {
		if !strings.HasPrefix(example, "go ") && !strings.HasPrefix(example, "export ") && example != "densek demo" {
			shell(t, dir, example, "PATH="+pathWithBinary(), "NEO4J_URI="+db.URI())
		}
	}
}

func TestCrontabLine(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		ring := loadDemo(t, db)
		command := strings.SplitN(codeLines(t, "../../docs/scheduling.md", "crontab")[0], " ", 6)[5]
		command = strings.NewReplacer("/usr/local/bin/densek", binary, "/etc/densek.env", writeFile(t, "NEO4J_URI="+db.URI())).Replace(command)
		if out := shell(t, "/", command+" <&-"); !strings.HasPrefix(out, "Watch: a baseline") || strings.Count(out, "\n") != 1 {
			t.Errorf("the first night printed %q", out)
		}
		if out := shell(t, "/", command+" <&-"); out != "" {
			t.Errorf("the second night printed %q", out)
		}
		db.Expect("MATCH (n:Watch), (g:DensekGroup {id: 1}) WHERE n.name IN g.keys RETURN n.name", ring)
		for _, query := range codeLines(t, "../../docs/track.md", "cypher") {
			if !strings.HasPrefix(query, "//") && len(db.Run(query)) == 0 && !strings.Contains(query, "IN_GROUP") {
				t.Errorf("no rows from %s", query)
			}
		}
	})
}
