package main

import (
	"fmt"
	"strings"
	"testing"
)

// cliqueRows joins every pair of the nodes prefix0, prefix1 and so on. Each row ends in suffix.
func cliqueRows(prefix string, size int, suffix string) string {
	var rows strings.Builder
	for i := range size {
		for j := range i {
			fmt.Fprintf(&rows, "%s%d %s%d%s\n", prefix, j, prefix, i, suffix)
		}
	}
	return rows.String()
}

// blockRows joins each of left0, left1 and so on to each of right0, right1 and so on.
func blockRows(left string, lefts int, right string, rights int) string {
	var rows strings.Builder
	for i := range lefts {
		for j := range rights {
			fmt.Fprintf(&rows, "%s%d %s%d\n", left, i, right, j)
		}
	}
	return rows.String()
}

func pathRows(length int) string {
	var rows strings.Builder
	for i := range length {
		fmt.Fprintf(&rows, "p%d p%d\n", i, i+1)
	}
	return rows.String()
}

func TestTheReportSaysWhatTheAnswerIs(t *testing.T) {
	const heavyPairs = "a b 100\nc d 100\n"
	for name, c := range map[string]struct {
		rows, k        string
		want, unwanted []string
	}{
		"a real group": {
			rows: cliqueRows("n", 8, "") + pathRows(200), k: "8",
			want: []string{"so 28 is far beyond chance"}, unwanted: []string{"hubs", "slice", "padding", "parts"},
		},
		"a group that is most of the graph": {
			rows: cliqueRows("n", 8, "") + "x y\nz w\n", k: "8",
			want: []string{"but they have 93% of this graph's edges"}, unwanted: []string{"nothing unusual", "hubs"},
		},
		"hubs": {
			rows: cliqueRows("h", 5, "") + blockRows("h", 5, "x", 100), k: "6",
			want: []string{"15 is nothing unusual", "mostly the graph's hubs", "--discount-hubs"},
		},
		"a slice of a clique": {
			rows: cliqueRows("n", 12, ""), k: "8",
			want: []string{"4 more nodes are joined to every member, so", "try -k 12."}, unwanted: []string{"hubs"},
		},
		"outsiders that are strangers to each other": {
			rows: cliqueRows("n", 4, " 1") + strings.ReplaceAll(blockRows("n", 4, "x", 3), "\n", " 0.9\n"), k: "4",
			want: []string{"3 more nodes are joined", "try -k 5."},
		},
		"an outsider with far lighter edges": {
			rows: cliqueRows("n", 4, " 100") + strings.ReplaceAll(blockRows("n", 4, "x", 1), "\n", " 1\n"), k: "4",
			want: []string{"Counting edges and not weights"}, unwanted: []string{"slice"},
		},
		"a slice of a block": {
			rows: blockRows("u", 3, "s", 5), k: "6",
			want: []string{"3 sources by 3 targets, 9 of 9", "2 more nodes are joined to every member of the other side", "-k 8."},
		},
		"a slice with a size for each side": {
			rows: blockRows("u", 4, "s", 6), k: "source=3,target=3",
			want: []string{"4 more nodes are joined", "try -k source=4,target=6."},
		},
		"padding": {
			rows: cliqueRows("n", 4, "") + "x y\n", k: "5",
			want: []string{"1 member has no edge inside"}, unwanted: []string{"parts"},
		},
		"heavy pairs": {
			rows: heavyPairs + cliqueRows("n", 4, " 20"), k: "4",
			want: []string{"2 separate parts", "--connected", "damp the weights", "1  b\n", "2  c\n"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			text := start(t, nil, "solve", writeFile(t, c.rows), "-k", c.k).expect(0, c.want...).stdout.String()
			for _, word := range c.unwanted {
				if strings.Contains(text, word) {
					t.Errorf("%q is in:\n%s", word, text)
				}
			}
		})
	}
}

func TestScriptsGetTheComparisonToo(t *testing.T) {
	file := writeFile(t, blockRows("u", 3, "s", 3)+blockRows("v", 3, "t", 3))
	c := start(t, nil, "solve", file, "-k", "6", "--format", "json").answer().Communities[0]
	// Every node is joined to half of the other side, so half of the 9 pairs are expected.
	if c.Density != 1 || fmt.Sprintf("%.2f", *c.ExpectedEdges) != "4.50" || *c.Score <= 0 {
		t.Errorf("density %v, %v edges expected, score %v", c.Density, *c.ExpectedEdges, *c.Score)
	}
	// A negative score stays a number.
	start(t, nil, "solve", file, "-k", "2", "--format", "csv").expect(0, ",-2.89")
}

func TestFindListsABlockThatIsMostOfTheGraph(t *testing.T) {
	const none = "No group was found"
	for name, c := range map[string]struct{ rows, want, unwanted string }{
		"a clique alone":    {cliqueRows("n", 8, ""), "1 block is tight, and too much of the graph", "far denser"},
		"with a few others": {cliqueRows("n", 8, "") + "n0 x\nx y\n", "8 nodes  28 of 28", "far denser"},
		"two sides alone":   {blockRows("u", 3, "s", 5), "15 of 15", "far denser"},
		"one that is found": {cliqueRows("n", 8, "") + pathRows(60), "1 group is far denser", "block"},
		"hubs":              {cliqueRows("h", 5, "") + blockRows("h", 5, "x", 100), none, "block"},
		"a star":            {blockRows("h", 1, "x", 9), none, "block"},
		"a path":            {pathRows(9), none, "block"},
	} {
		p := start(t, nil, "find", "--file", writeFile(t, c.rows)).expect(0, c.want)
		if strings.Contains(p.stdout.String(), c.unwanted) {
			t.Errorf("%s: it says %q in\n%s", name, c.unwanted, &p.stdout)
		}
	}
}
