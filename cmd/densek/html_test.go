package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"densek/cmd/densek/internal/report"
	"densek/internal/neotest"
	"densek/internal/sandbox"
)

// expectInOrder checks that a file has the given words, one after the other.
func expectInOrder(t *testing.T, path string, words ...string) {
	t.Helper()
	content, err := os.ReadFile(path)
	neotest.Must(t, err)
	rest := string(content)
	for _, word := range words {
		_, after, found := strings.Cut(rest, word)
		if !found {
			t.Fatalf("%q is missing, or out of order:\n%s", word, content)
		}
		rest = after
	}
}

func TestPageKeepsUsersTextAsTextInChromium(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts Chromium")
	}
	names := []string{
		"<script>document.title=1</script>", "</text></svg><img src=x>", "a\u202eb\x1b", "{{.}} &amp;", strings.Repeat("株", 40),
	}
	var edges strings.Builder
	for i, a := range names {
		for _, b := range names[:i] {
			fmt.Fprintf(&edges, "%s\t%s\n", a, b)
		}
	}
	path := filepath.Join(t.TempDir(), "page.html")
	start(t, nil, "solve", writeFile(t, edges.String()), "-k", "5", "--html", path).expect(0)
	ctx := chromium(t)
	neotest.Must(t, chromedp.Do(ctx, chromedp.Navigate("file://"+path)))

	text := evaluate[string](ctx, t, "document.body.innerText")
	names[2] = `a\u202eb\x1b`
	for _, name := range names {
		if !strings.Contains(text, name) {
			t.Errorf("%q is not shown:\n%s", name, text)
		}
	}
	for claim, script := range map[string]string{
		"no name became an element": `!document.querySelector('script, img')`,
		"five nodes are drawn":      `document.querySelectorAll('svg circle').length == 5`,
		"the stylesheet applies":    `getComputedStyle(document.querySelector('.links')).stroke != 'none'`,
		"no caption is cut off": `[...document.querySelectorAll('svg text')].every(text => {
			const inner = text.getBoundingClientRect(), outer = text.ownerSVGElement.getBoundingClientRect();
			return inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom;
		})`,
		"the policy stops a script": `(() => {
			document.body.appendChild(Object.assign(document.createElement('script'), {text: 'window.ran = true'})).remove();
			return !window.ran;
		})()`,
	} {
		if !evaluate[bool](ctx, t, script) {
			t.Errorf("it is not true that %s", claim)
		}
	}
}

func TestPageIsReplacedWholeThroughALink(t *testing.T) {
	target := writeFile(t, "old")
	link := filepath.Join(t.TempDir(), "page.html")
	if err := os.Symlink(target, link); err != nil {
		t.Skip(err)
	}
	reader, err := os.Open(target)
	neotest.Must(t, err)
	defer func() { neotest.Must(t, reader.Close()) }()
	neotest.Must(t, replaceFile(link, []byte("a new page")))

	expectInOrder(t, target, "a new page")
	if info, err := reader.Stat(); err != nil || info.Size() != int64(len("old")) {
		t.Errorf("the old file was changed under its reader (%v)", err)
	}
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the file lost its permissions (%v)", err)
	}
}

func TestAPageThatFailsAfterTheCommitSaysThatTheResultWasWritten(t *testing.T) {
	var stdout, stderr strings.Builder
	a := newApp(nil, &stdout, &stderr, nil)
	a.output.format = "json"
	a.output.html.path = filepath.Join(t.TempDir(), "removed meanwhile", "page.html")
	a.write.committed("the result %q was written", "Ring")
	err := a.publish(&report.Answer{GroupsFound: new(0)}, outcome{})
	if !errors.Is(err, errOutput) || exitCode(err) != 1 {
		t.Fatalf("got %v", err)
	}
	a.printFailure(err)
	if !strings.Contains(stderr.String(), `the result "Ring" was written, but the page`) {
		t.Errorf("it said %q", &stderr)
	}
	if printed := stdout.String(); !strings.Contains(printed, `"error"`) || !strings.Contains(printed, `"groups_found"`) {
		t.Errorf("it printed %q", printed)
	}
}

func TestPageFromOneNightToTheNext(t *testing.T) {
	db := neotest.Shared(t, sandbox.LTS)
	addChain(db)
	addCliques(db, "g", 12, 8, 6)
	path := filepath.Join(t.TempDir(), "page.html")
	findAt(t, db, "--label", "Ring").expect(0)

	addCliques(db, "new", 7)
	db.Run("MATCH (n)-[r]-() WHERE n.name = 'g1-0' OR n.name STARTS WITH 'g2' DELETE r")
	db.Run("CREATE (x:P {name: 'joiner'}) WITH x MATCH (n) WHERE n.name STARTS WITH 'g0' CREATE (x)-[:R]->(n)")
	changes := []string{
		"1 is new since", "no longer listed:</b> g2-0", `>new</span> Group`, "new0-",
		`id="group-1"`, "Joined:</b> joiner<", "&#43; joiner", "<section", "Left:</b> g1-0<",
	}
	findAt(t, db, "--label", "Ring", "--html", path, "--dry-run").expect(0)
	expectInOrder(t, path, changes...)
	expectInOrder(t, path, "Dry run, nothing written")
	findAt(t, db, "--label", "Ring", "--html", path, "--quiet").expect(0)
	expectInOrder(t, path, changes...)
	expectInOrder(t, path, "<section", `href="http://`)

	db.Run("MATCH ({name: 'joiner'})-[r]-({name: 'g0-0'}) DELETE r")
	db.Run("MATCH (a {name: 'g0-1'}), (b {name: 'g0-2'}), (c {name: 'g1-1'}) CREATE (b)-[:OTHER]->(a), (a)-[:R]->(a), (a)-[:R]->(c)")
	at(t, db.URI(), "show", "Ring", "--html", path).expect(0)
	expectInOrder(t, path, "only direct relationships", "join 77 pairs, while the result counted 78", ":P", "as they are now.<")
	at(t, db.URI(), "show", "Ring", "--group", "2", "--html", path).expect(0)
	expectInOrder(t, path, `id="group-2"`, "as they are now.<")

	deleted := db.Texts("MATCH (n {name: 'g0-3'}) WITH n, elementId(n) AS id DETACH DELETE n RETURN id")
	findAt(t, db, "--label", "Ring", "--html", path).expect(0)
	expectInOrder(t, path, `id="group-1"`, "Left:</b> "+deleted)
}
