package htmlreport

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"densek/cmd/densek/internal/report"
	"densek/graph"
)

// randomPage has one community of n members, with up to so many edges. With rows above 0 it is two-sided.
func randomPage(t *testing.T, n, rows, edges int) Page {
	t.Helper()
	random := rand.New(rand.NewPCG(1, uint64(n)))
	pairs := make([][2]int32, edges)
	for i := range pairs {
		pairs[i] = [2]int32{int32(random.IntN(n)), int32(rows + random.IntN(n-rows))}
		if rows > 0 {
			pairs[i][0] = int32(random.IntN(rows))
		}
	}
	g, err := graph.New(n, pairs, nil)
	if err != nil {
		t.Fatal(err)
	}
	community := report.Community{Rank: 1, Edges: g.Edges(), Pairs: n * (n - 1) / 2, Proof: &report.Proof{}}
	var vertices []int
	for v := range n {
		member := report.Member{ID: fmt.Sprint(v), Caption: fmt.Sprint("m", v), Labels: []string{"Party", "Shop"}}
		if v < rows {
			member.Labels[1] = "Customer"
		}
		community.Members = append(community.Members, member)
		vertices = append(vertices, v)
	}
	answer := &report.Answer{K: n, Communities: []report.Community{community}}
	return Page{Answer: answer, Graph: g, Vertices: [][]int{vertices}}
}

func render(t *testing.T, p Page) string {
	t.Helper()
	page, err := p.HTML()
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func edgeName(a, b string) string { return min(a, b) + "-" + max(a, b) }

func edgeNames(g *graph.Graph) []string {
	var edges []string
	for v := range g.Nodes() {
		for _, w := range g.Neighbors(v) {
			edges = append(edges, edgeName(fmt.Sprint("m", v), fmt.Sprint("m", w)))
		}
	}
	slices.Sort(edges)
	return slices.Compact(edges)
}

// readDiagram names each line by the captions of the nodes at its ends.
func readDiagram(p picture) (edges []string) {
	captionAt := map[string]string{}
	for i, node := range p.Nodes {
		captionAt[node.X.String()+" "+node.Y.String()] = p.Captions[i].Text
	}
	for _, line := range strings.Split(p.Diagram.Strokes[0].Lines, "M")[1:] {
		from, to, _ := strings.Cut(line, "L")
		edges = append(edges, edgeName(captionAt[from], captionAt[to]))
	}
	return edges
}

// readMatrix names each filled cell by the captions of its row and column.
func readMatrix(t *testing.T, p picture) (edges []string) {
	firstColumn := slices.IndexFunc(p.Captions, func(c caption) bool { return c.Upright })
	for _, stroke := range strings.Split(p.Matrix.Shades[0].Cells, "M")[1:] {
		var x, y, length int
		if _, err := fmt.Sscanf(stroke, "%d %dh%d", &x, &y, &length); err != nil {
			t.Fatal(err)
		}
		for _, column := range p.Captions[firstColumn+x:][:length] {
			edges = append(edges, edgeName(p.Captions[y].Text, column.Text))
		}
	}
	return edges
}

func TestPicturesShowExactlyTheEdges(t *testing.T) {
	for _, c := range []struct {
		members, rows int
		legend        string
	}{
		{9, 0, "Each line"},
		{20, 0, "Each line"},
		{21, 0, "Rows and columns are the 21 members"},
		{12, 4, "Each line"},
		{24, 4, "Rows are 20 :Shop and columns 4 :Customer"},
		{60, 50, "Rows are 50 :Customer and columns 10 :Shop"},
	} {
		page := randomPage(t, c.members, c.rows, 2*c.members)
		drawn := page.document().Groups[0].Picture
		if !strings.HasPrefix(drawn.Legend, c.legend) {
			t.Fatalf("%+v has the legend %q", c, drawn.Legend)
		}
		var got []string
		if drawn.Diagram != nil {
			got = readDiagram(drawn)
		} else {
			got = readMatrix(t, drawn)
		}
		slices.Sort(got)
		if got, want := slices.Compact(got), edgeNames(page.Graph); !slices.Equal(got, want) {
			t.Errorf("%+v: drew %v, want %v", c, got, want)
		}
	}
}

func TestABinnedCliqueIsFullEverywhere(t *testing.T) {
	const members = 130
	page := randomPage(t, members, 0, 20*members*members)
	if page.Graph.Edges() != members*(members-1)/2 {
		t.Fatal("the graph is no clique")
	}
	drawn := page.document().Groups[0].Picture
	fullRows := strings.Count(drawn.Matrix.Shades[0].Cells, "h60")
	if len(drawn.Matrix.Shades) != 1 || fullRows != 60 || !strings.Contains(drawn.Legend, "100.0%") {
		t.Errorf("%s\n%v", drawn.Legend, drawn.Matrix.Shades)
	}
}

func TestAHugeGroupMakesASmallPage(t *testing.T) {
	page := render(t, randomPage(t, 40_000, 0, 100_000))
	if len(page) > 150_000 || !strings.Contains(page, "39,000 more") {
		t.Errorf("the page has %d bytes, or does not count the members that it leaves out", len(page))
	}
}

func TestOnlyAWebAddressIsALink(t *testing.T) {
	for link, want := range map[string]int{"https://127.0.0.1/browser/": 2, "javascript:alert(1)": 0, "data:text/html,x": 0} {
		page := randomPage(t, 5, 0, 10)
		page.Answer.BrowserURL = link
		page.Answer.Communities[0].BrowserURL = link
		if got := strings.Count(render(t, page), "href="); got != want {
			t.Errorf("%s makes %d links, want %d", link, got, want)
		}
	}
}
