package extract

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"densek/graph"
	"densek/internal/neotest"
)

func TestMain(m *testing.M) { os.Exit(neotest.Main(m)) }

// spell writes a graph as "a-b a-c=2.5 d", where d has no edges.
func spell(g *graph.Graph, names []string) string {
	var parts []string
	for v, name := range names {
		if len(g.Neighbors(v)) == 0 {
			parts = append(parts, name)
		}
		for i, u := range g.Neighbors(v) {
			if name < names[u] && g.Weighted() {
				parts = append(parts, fmt.Sprintf("%s-%s=%v", name, names[u], g.Weights(v)[i]))
			} else if name < names[u] {
				parts = append(parts, name+"-"+names[u])
			}
		}
	}
	slices.Sort(parts)
	return strings.Join(parts, " ")
}
