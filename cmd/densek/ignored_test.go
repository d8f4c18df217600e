package main

import (
	"io"
	"strings"
	"testing"
)

func TestFlagsThatCanDoNothingAreNamed(t *testing.T) {
	for line, want := range map[string]string{
		"find --file F --dry-run --uri bolt://localhost --param a=1 --stream": "--param, --stream, --dry-run, --uri: the graph comes from a file",
		"solve F -k 3 --caption name":                                         "--caption: the graph comes from a file",
		"profile --file F --database other":                                   "--database: the graph comes from a file",
		"find --file F --around n1 --top 3":                                   "--top: --around gives one group",
		"run --dry-run":                                                       "--dry-run: nothing is written without --label",
		"run --stream --sessions 4":                                           "--sessions: --stream fetches",
		"profile --caption name":                                              "--caption: no members",
		"find --file F --top 3":                                               "",
		"run --dry-run --node-property ring --sessions 4":                     "",
	} {
		// Without a query, a command ends before it connects.
		var stderr strings.Builder
		args := strings.Fields(strings.Replace(line, " F", " "+writeFile(t, cliqueRows("n", 4, "")), 1))
		newApp(strings.NewReader(""), io.Discard, &stderr, func(string) string { return "" }).main(t.Context(), args)
		_, warning, _ := strings.Cut(stderr.String(), "Ignoring ")
		if !strings.HasPrefix(warning, want) || (want == "") != (warning == "") || strings.Contains(warning, "Ignoring") {
			t.Errorf("%s: %s", line, &stderr)
		}
	}
}
