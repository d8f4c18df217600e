package htmlreport

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"densek/cmd/densek/internal/report"
	"densek/extract"
)

// completePage has one community in which every pair is an edge.
func completePage(t *testing.T, members int, evidence report.Evidence) Page {
	page := randomPage(t, members, 0, 40*members*members)
	page.Answer.Communities[0].Evidence = &evidence
	return page
}

func keyTexts(p picture) string {
	var texts []string
	for _, k := range p.Keys {
		texts = append(texts, k.Text)
	}
	return strings.Join(texts, ", ")
}

// readArrows names the node that each arrowhead's tip is nearest to.
func readArrows(t *testing.T, p picture, s stroke) (targets []string) {
	for _, head := range strings.Split(s.Arrows, "M")[1:] {
		var tip, corner point
		if _, err := fmt.Sscanf(head, "%f %fL%f %f", &tip.X, &tip.Y, &corner.X, &corner.Y); err != nil {
			t.Fatal(err)
		}
		nearest := slices.MinFunc(p.Nodes, func(a, b glyph) int { return int(distance(a.point, tip) - distance(b.point, tip)) })
		if distance(nearest.point, tip) > distance(nearest.point, corner) {
			t.Errorf("the head %s points away from its node", head)
		}
		targets = append(targets, p.Captions[slices.Index(p.Nodes, nearest)].Text)
	}
	return targets
}

func TestLinesHaveTheirTypeAndDirection(t *testing.T) {
	drawn := completePage(t, 3, report.Evidence{Links: []extract.Link{
		{From: 0, To: 1, Type: "PAID"}, {From: 1, To: 0, Type: "PAID"}, {From: 2, To: 0, Type: "PAID"}, {From: 2, To: 0, Type: "LENT"},
		{From: 1, To: 2, Type: "Call", Event: true, Undirected: true},
	}}).document().Groups[0].Picture
	if got := keyTexts(drawn); got != ":Party, :Call, :PAID, no relationship, :LENT" {
		t.Errorf("the legend has %s", got)
	}
	var got []string
	for _, s := range drawn.Diagram.Strokes {
		got = append(got, fmt.Sprint(strings.Count(s.Lines, "M"), readArrows(t, drawn, s)))
	}
	if want := []string{"2 [m1 m0 m0]", "1 []", "1 [m0]"}; !slices.Equal(got, want) || len(drawn.Diagram.Events) != 1 {
		t.Errorf("drew %q and %d events, want %q and 1", got, len(drawn.Diagram.Events), want)
	}
}

func TestACellIsPaleAgainstItsDirection(t *testing.T) {
	var links []extract.Link
	for to := range 25 {
		for from := range to {
			links = append(links, extract.Link{From: from, To: to, Type: "PAID"})
		}
	}
	drawn := completePage(t, 25, report.Evidence{Links: links}).document().Groups[0].Picture
	for _, cells := range drawn.Matrix.Shades {
		if isFromFirstToSecond := strings.Contains(cells.Cells, "M1 0h"); isFromFirstToSecond != (cells.Opacity == 1) {
			t.Errorf("the cells of opacity %v are %.40s", cells.Opacity, cells.Cells)
		}
	}
	if len(drawn.Matrix.Shades) != 2 || len(drawn.Nodes) != 50 || !strings.Contains(drawn.Legend, "pale") {
		t.Errorf("%d shades, %d nodes: %s", len(drawn.Matrix.Shades), len(drawn.Nodes), drawn.Legend)
	}
}

func TestSharedThingsTakeThePlaceOfThePairs(t *testing.T) {
	const markup = "</text><script>"
	page := completePage(t, 4, report.Evidence{
		Shared: []report.Shared{{Caption: markup, Labels: []string{markup}, Places: []int{0, 1, 2}}, {Caption: "x", Property: "email", Places: []int{2, 3}}},
		Links:  []extract.Link{{From: 0, To: 4, Type: markup}},
	})
	drawn := page.document().Groups[0].Picture
	var edges []string
	for i := range drawn.Diagram.Strokes {
		edges = append(edges, readDiagram(picture{Nodes: drawn.Nodes, Captions: drawn.Captions, Diagram: &diagram{Strokes: drawn.Diagram.Strokes[i:]}})...)
	}
	slices.Sort(edges)
	if want := []string{markup + "-m0", markup + "-m1", markup + "-m2", "m2-x", "m3-x"}; !slices.Equal(edges, want) {
		t.Errorf("drew %q, want %q", edges, want)
	}
	if !strings.Contains(keyTexts(drawn), "email") || strings.Contains(render(t, page), "<script") {
		t.Errorf("the legend has %s, or a user's text became markup", keyTexts(drawn))
	}
}

func TestLabelsDifferWithoutColourAndKeepTheirStyles(t *testing.T) {
	p := newPalettes().labels
	first := p.assign(map[string]int{"Shop": 2, "Card": 1})
	counts := map[string]int{"Card": 9}
	for i := range 20 {
		counts[fmt.Sprint("Kind", i)] = 1
	}
	second := p.assign(counts)
	if second.of["Card"] != first.of["Card"] {
		t.Error("a label changed its style between two pictures")
	}
	looks := map[string]bool{}
	keys := second.nodeKeys()
	for _, k := range keys {
		looks[fmt.Sprint(k.Glyph.Shape, strings.Contains(k.Glyph.Class, "hollow"))] = true
	}
	if len(looks) != len(keys) || keys[len(keys)-1].Text != "7 other labels" {
		t.Errorf("%d looks for the keys %+v", len(looks), keys)
	}
}
