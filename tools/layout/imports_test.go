package layout

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

const driver = "github.com/neo4j/neo4j-go-driver/"

// mayImport lists, for each top folder, the other top folders that it may import.
var mayImport = map[string][]string{
	"graph":     {},
	"internal":  {"graph"},
	"history":   {},
	"queries":   {"graph", "internal"},
	"solve":     {"graph", "internal"},
	"extract":   {"graph", "internal", "queries"},
	"writeback": {"graph", "internal", "queries", "history"},
	"job":       {"graph", "internal", "queries", "solve", "history", "extract", "writeback"},
	"cmd":       {"graph", "internal", "queries", "solve", "history", "extract", "writeback", "job"},
	"tools":     {"graph", "internal", "queries", "solve", "history", "extract", "writeback", "job"},
}

// withoutDriver are the folders that must not reach the driver, even through another package.
var withoutDriver = []string{"graph", "solve", "history", "queries", "internal/schema"}

// importGraph gives the imports of each of the module's packages.
type importGraph map[string][]string

func TestImportsFollowTheLayout(t *testing.T) {
	imports := importGraph{}
	for _, file := range moduleFiles(t) {
		var paths []string
		for _, spec := range file.Imports {
			paths = append(paths, unquote(spec.Path))
		}
		imports[file.pkg] = append(imports[file.pkg], paths...)
	}
	for _, breach := range imports.breaches() {
		t.Error(breach)
	}
}

func TestWrongImportsAreFound(t *testing.T) {
	cases := map[string]importGraph{
		"densek/internal/demo may not import densek/solve": {"densek/internal/demo": {"densek/graph", "densek/solve"}},
		"densek/extract may not import densek/writeback":   {"densek/extract": {"densek/writeback"}},
		"densek/writeback may not import densek/job":       {"densek/writeback": {"densek/job"}},
		"densek/cmd/densek may not import densek/tools/x":  {"densek/cmd/densek": {"densek/tools/x"}},
		"densek/other is in no folder of the layout":       {"densek/other": {"fmt"}},
		"the driver is reached by densek/queries -> densek/internal/neo": {
			"densek/queries":      {"densek/internal/neo"},
			"densek/internal/neo": {driver + "v5/neo4j"},
		},
	}
	for want, imports := range cases {
		if got := imports.breaches(); !slices.Equal(got, []string{want}) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func (g importGraph) breaches() []string {
	var breaches []string
	for _, pkg := range slices.Sorted(maps.Keys(g)) {
		folder := topFolder(pkg)
		allowed, known := mayImport[folder]
		if !known {
			breaches = append(breaches, pkg+" is in no folder of the layout")
		}
		for _, imported := range g[pkg] {
			ours := strings.HasPrefix(imported, module+"/")
			if ours && !within(imported, folder) && !within(imported, allowed...) {
				breaches = append(breaches, fmt.Sprintf("%s may not import %s", pkg, imported))
			}
		}
		if route := g.routeToDriver(pkg); route != nil && within(pkg, withoutDriver...) {
			breaches = append(breaches, "the driver is reached by "+strings.Join(route, " -> "))
		}
	}
	return breaches
}

// routeToDriver returns a chain of imports from pkg to a package that imports the driver, or nil. It ends because Go
// allows no cycle of imports.
func (g importGraph) routeToDriver(pkg string) []string {
	for _, imported := range g[pkg] {
		if strings.HasPrefix(imported, driver) {
			return []string{pkg}
		}
		if rest := g.routeToDriver(imported); rest != nil {
			return append([]string{pkg}, rest...)
		}
	}
	return nil
}

func topFolder(pkg string) string {
	folder, _, _ := strings.Cut(strings.TrimPrefix(pkg, module+"/"), "/")
	return folder
}
