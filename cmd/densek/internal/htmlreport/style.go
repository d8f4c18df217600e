package htmlreport

import (
	"slices"
	"strconv"

	"densek/internal/makeup"
	"densek/internal/words"
)

// A label has a colour and a shape, and a type has a colour and a pattern of dashes. Either is enough to tell them
// apart, in grey print or for a colour-blind reader. The colours, in page.css, are Okabe and Ito's.

// shapes are SVG paths around the origin, about 12 pixels across. "" is a circle.
var shapes = []string{
	"",
	"M-5.3 -5.3h10.6v10.6h-10.6z", // square
	"M0 -7.5L7 5h-14z",            // triangle
	"M0 -7.5L7 0L0 7.5L-7 0z",     // diamond
	"M-2.3 -7h4.6v4.7h4.7v4.6h-4.7v4.7h-4.6v-4.7h-4.7v-4.6h4.7z", // cross
	"M0 7.5L7 -5h-14z", // triangle on its tip
	"M0 -8L2.2 -2.9L7.6 -2.5L3.5 1.1L4.7 6.5L0 3.7L-4.7 6.5L-3.5 1.1L-7.6 -2.5L-2.2 -2.9z", // star
}

// otherShape, a bar, is for the labels that are left when each shape has been used, both filled and hollow.
const otherShape = "M-6.5 -3h13v6h-13z"

// lineStyles is how many page.css has.
const lineStyles = 5

// other is the style of the names for which none is left.
const other = -1

// palette gives each name a style, and the same one in every picture of a page as far as the styles suffice.
type palette struct {
	size  int
	names []string // in the order in which they were first drawn
}

// palettes are those of one page.
type palettes struct{ labels, types palette }

func newPalettes() *palettes {
	return &palettes{labels: palette{size: 2 * len(shapes)}, types: palette{size: lineStyles}}
}

// styles has the names of one picture, the commonest first, with their styles.
type styles struct {
	names []string
	of    map[string]int
}

// assign takes how often a picture has each name.
func (p *palette) assign(counts map[string]int) styles {
	assigned := styles{names: makeup.Commonest(counts), of: map[string]int{}}
	isTaken := make([]bool, p.size)
	for i, name := range assigned.names {
		if i >= p.size {
			assigned.of[name] = other
			continue
		}
		if !slices.Contains(p.names, name) {
			p.names = append(p.names, name)
		}
		style := slices.Index(p.names, name) % p.size
		for isTaken[style] {
			style = (style + 1) % p.size
		}
		isTaken[style] = true
		assigned.of[name] = style
	}
	return assigned
}

// glyph is a node, an event or a sample in a legend.
type glyph struct {
	point
	Scale  float64
	Shape  string
	Class  string
	Joined bool
}

func newGlyph(style int, at point, scale float64) glyph {
	if style == other {
		return glyph{point: at, Scale: scale, Shape: otherShape, Class: "node other"}
	}
	g := glyph{point: at, Scale: scale, Shape: shapes[style%len(shapes)], Class: "node c" + strconv.Itoa(style%len(shapes))}
	if style >= len(shapes) {
		g.Class += " hollow"
	}
	return g
}

func lineClass(style int) string {
	if style == other {
		return "other"
	}
	return "t" + strconv.Itoa(style)
}

// key is an entry of a legend: a glyph, a line or a cell, and what it stands for.
type key struct {
	Glyph      *glyph
	Line, Cell string // a class
	Text       string
}

// keys explains some styles. One name that is "" needs no legend, and beside others it is called unnamed.
func (s styles) keys(unnamed, others string, sample func(style int) key) []key {
	if slices.Equal(s.names, []string{""}) {
		return nil
	}
	var keys []key
	for i, name := range s.names {
		k := sample(s.of[name])
		switch {
		case s.of[name] == other:
			k.Text = words.Plural(len(s.names)-i, others)
			return append(keys, k)
		case name == "":
			k.Text = unnamed
		default:
			k.Text = words.Short(name)
		}
		keys = append(keys, k)
	}
	return keys
}

func (s styles) nodeKeys() []key {
	return s.keys("no label", "other label", func(style int) key { return key{Glyph: new(newGlyph(style, point{}, 1))} })
}

func (s styles) lineKeys() []key {
	return s.keys("no relationship", "other type", func(style int) key { return key{Line: lineClass(style)} })
}

func (s styles) cellKeys() []key {
	return s.keys("no relationship", "other type", func(style int) key { return key{Cell: lineClass(style)} })
}
