package htmlreport

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

const (
	// lineGap parts the lines of different types between the same two nodes.
	lineGap pixels = 3.5
	// An arrowhead stands back from its node by more the more lines meet there, so that the heads stay apart.
	minSetback     pixels = 9
	setbackPerLine pixels = 3
	// maxSetback is a share of the line, and keeps a head nearer to the node that it points at.
	maxSetback          = 0.3
	arrowLength  pixels = 7.5
	arrowBreadth pixels = 5.5
	// eventPlace is how far along its line an event is drawn. In the middle, all diameters would have theirs in one spot.
	eventPlace = 0.42
	eventScale = 0.6
)

// stroke is all the lines of one style, and their arrowheads, as SVG paths.
type stroke struct{ Class, Lines, Arrows string }

// drawLinks draws the links between nodes in the given places, with a glyph on each that stands for events.
func (s subgraph) drawLinks(places []point) (strokes []stroke, events []glyph) {
	type paths struct{ lines, arrows strings.Builder }
	byStyle := map[int]*paths{}
	for _, pair := range s.pairs() {
		links := s.links[pair]
		for i, l := range links {
			style := s.types.of[l.lineName()]
			if byStyle[style] == nil {
				byStyle[style] = &paths{}
			}
			from, to := places[pair[0]], places[pair[1]]
			aside := across(from, to, lineGap*(pixels(i)-pixels(len(links)-1)/2))
			from, to = from.plus(aside), to.plus(aside)
			fmt.Fprintf(&byStyle[style].lines, "M%s %sL%s %s", from.X, from.Y, to.X, to.Y)
			if l.forward {
				byStyle[style].arrows.WriteString(arrowhead(from, to, len(s.neighbours[pair[1]])))
			}
			if l.backward {
				byStyle[style].arrows.WriteString(arrowhead(to, from, len(s.neighbours[pair[0]])))
			}
			if l.isEvent {
				events = append(events, newGlyph(s.labels.of[l.name], from.plus(along(from, to, eventPlace*distance(from, to))), eventScale))
			}
		}
	}
	for _, style := range slices.Sorted(maps.Keys(byStyle)) {
		strokes = append(strokes, stroke{Class: lineClass(style), Lines: byStyle[style].lines.String(), Arrows: byStyle[style].arrows.String()})
	}
	return strokes, events
}

// arrowhead returns a triangle on a line, near the end to, where so many lines meet.
func arrowhead(from, to point, lines int) string {
	setback := min(minSetback+setbackPerLine*pixels(lines), maxSetback*distance(from, to))
	tip := to.plus(along(to, from, setback))
	base := tip.plus(along(to, from, arrowLength))
	left, right := base.plus(across(from, to, arrowBreadth/2)), base.plus(across(to, from, arrowBreadth/2))
	return fmt.Sprintf("M%s %sL%s %sL%s %sz", tip.X, tip.Y, left.X, left.Y, right.X, right.Y)
}

func (p point) plus(q point) point { return point{X: p.X + q.X, Y: p.Y + q.Y} }

func distance(from, to point) pixels {
	return pixels(math.Hypot(float64(to.X-from.X), float64(to.Y-from.Y)))
}

// along returns a step of some length in the direction of a line, and across one at a right angle to it.
func along(from, to point, length pixels) point {
	share := length / distance(from, to)
	return point{X: (to.X - from.X) * share, Y: (to.Y - from.Y) * share}
}

func across(from, to point, length pixels) point {
	step := along(from, to, length)
	return point{X: -step.Y, Y: step.X}
}
