package htmlreport

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"densek/cmd/densek/internal/report"
	"densek/internal/words"
)

// picture is what pictures.html draws: a diagram or a matrix, or neither for a group that has lost all its members.
type picture struct {
	Diagram *diagram
	Matrix  *matrix
	// View is the part of the plane that is shown, at one pixel a unit where there is room.
	View     box
	Nodes    []glyph
	Captions []caption
	Keys     []key
	Legend   string
	Caution  string // that these are not the edges that the figures count
}

// pixels is a length or a coordinate.
type pixels float64

// String keeps one decimal, which is finer than the eye and keeps the page small.
func (p pixels) String() string {
	return strconv.FormatFloat(math.Round(float64(p)*10)/10, 'f', -1, 64)
}

type point struct{ X, Y pixels }

type box struct{ X, Y, Width, Height pixels }

// caption is a node's name in a picture.
type caption struct {
	point
	Text    string
	Anchor  string // as SVG's text-anchor
	Upright bool   // turned to be read from below
	Joined  bool
}

func (s subgraph) caption(i int) caption {
	c := caption{Text: pictureCaption(s.nodes[i].caption), Joined: s.nodes[i].joined}
	if c.Joined {
		c.Text = "+ " + c.Text // A colour alone is lost in print.
	}
	return c
}

func (s subgraph) glyph(i int, at point, scale float64) glyph {
	g := newGlyph(s.labels.of[s.nodes[i].kind], at, scale)
	g.Joined = s.nodes[i].joined
	return g
}

// longest returns the room that the longest of the captions takes.
func longest(captions []caption) pixels {
	most := 0
	for _, c := range captions {
		most = max(most, columns([]rune(c.Text)))
	}
	return pixels(most) * columnWidth
}

func (p Page) picture(c report.Community, s subgraph) picture {
	drawn := s.draw(cmp.Or(p.palettes, newPalettes()))
	if drawn.Matrix != nil && c.Components > 1 {
		drawn.Legend += " Separate parts follow each other."
	}
	drawsThings := s.members < len(s.nodes)
	if p.Answer.Graph.Weighted && !drawsThings {
		drawn.Legend += " Weights are not drawn."
	}
	switch {
	case p.isStored() && drawsThings:
		drawn.Caution = "Few relationships join these members, and a result's edges are not stored. " +
			"The picture shows every node that several of them are linked to now, whether or not the query used it."
	case p.isStored():
		drawn.Legend += " Edges here are direct relationships of any type, as they are now."
		if s.edges != c.Edges {
			drawn.Caution = fmt.Sprintf("The picture shows only direct relationships. They join %s, while the result counted %s: "+
				"its query derived its pairs, which are not stored, or chose some relationships, or the graph has changed.",
				words.Plural(s.edges, "pair"), words.Count(c.Edges))
		}
	}
	return drawn
}

func (s subgraph) draw(page *palettes) picture {
	if s.members == 0 {
		return picture{}
	}
	rows, columns, twoSided := s.sides()
	if !twoSided {
		rows = s.sorted()
	}
	s.nameKinds(rows, columns)
	s.nameKinds(columns, rows)
	s.paint(page)
	switch {
	case twoSided && max(len(rows), len(columns)) <= maxColumnNodes:
		return s.drawColumns(rows, columns)
	case twoSided:
		return s.drawSides(rows, columns)
	case len(rows) <= maxDiagramMembers:
		return s.drawCircle()
	}
	return s.drawSquare(rows)
}
