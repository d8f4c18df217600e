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

func TestTrackSpeaksOnlyOfNews(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	db.Run(createNoise)
	track := func(args ...string) *process {
		return at(t, db.URI(), append([]string{"track", "--query", everything, "--label", "Watch", "--exit-code"}, args...)...)
	}
	isSilent := func(p *process) {
		t.Helper()
		if p.expect(0); p.stdout.Len()+p.stderr.Len() > 0 {
			t.Errorf("it printed %s%s", &p.stdout, &p.stderr)
		}
	}
	track().expect(0, "Watch: a baseline of 0 groups")
	db.Cliques("abcdef")
	page := filepath.Join(t.TempDir(), "page.html")
	news := track("--quiet", "--html", page).expect(newsExitCode, "Watch: 1 change since", "new  #1  6 :P", "All :R", "DensekGroup")
	content, err := os.ReadFile(page)
	neotest.Must(t, err)
	if html := string(content); !strings.Contains(html, `<table class="news">`) || !strings.Contains(html, "Members over time: 6") {
		t.Errorf("the page lacks the news or the sizes:\n%s", html)
	}
	again := at(t, db.URI(), "show", "Watch", "--news", "--database", "neo4j").expect(0)
	if again.stdout.String() != news.stdout.String() {
		t.Errorf("the news was\n%s\nand is shown as\n%s", &news.stdout, &again.stdout)
	}

	at(t, db.URI(), "dismiss", "Watch", "#1", "--note", "a family").expect(0, "#1 is dismissed")
	db.Cliques("abcdefghi")
	isSilent(track())
	at(t, db.URI(), "show", "Watch", "--id", "1").expect(0, "#1: 9 :P", "Dismissed: a family", "6  new")
	at(t, db.URI(), "show", "Watch", "--id", "2").expect(2, "no such group")
	at(t, db.URI(), "find", "--query", everything, "--label", "Watch").expect(6, "is tracked")
	track("--min-size", "5").expect(6, "--min-size", "--redefine")
	at(t, db.URI(), "clear", "Watch", "--dry-run").expect(0, "the history of 1 group")
}
