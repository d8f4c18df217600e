package htmlreport

import (
	"fmt"
	"slices"

	"densek/cmd/densek/internal/report"
	"densek/internal/words"
)

// A database's shape is drawn on an ellipse, with one line for each two labels that are linked, and its types on it.
const (
	// maxShapeLabels each have a style of their own, and room for their captions.
	maxShapeLabels = 14
	// The ellipse grows with its labels, and is wide, since names are.
	shapeRadiusPerLabel pixels = 20
	minShapeRadius      pixels = 70
	shapeStretch               = 1.6
	labelScale                 = 1.6
	// maxTypeLines is how many lines of text name the types between two labels, or within one.
	maxTypeLines = 3
	// typePlace is how far along its line a type is written: off the middle, where long lines cross.
	typePlace = 0.58
)

// shapePicture is what the template "shape" draws.
type shapePicture struct {
	View          box
	Lines, Arrows string
	Nodes         []glyph
	Names, Types  []caption
	Legend        string
}

func drawShape(shape report.Shape, page *palettes) (drawn shapePicture) {
	labels := aroundTheShape(shape)
	counts := map[string]int{}
	for _, label := range labels {
		counts[words.Names(label.Label)] = label.Nodes
	}
	styles := page.labels.assign(counts)
	radius := max(minShapeRadius, shapeRadiusPerLabel*pixels(len(labels)))
	places := make([]point, len(labels))
	for i, label := range labels {
		places[i] = onCircle(radius, i, len(labels))
		places[i].X *= shapeStretch
		drawn.Nodes = append(drawn.Nodes, newGlyph(styles.of[words.Names(label.Label)], places[i], labelScale))
		drawn.nameLabel(label, places[i], typesBetween(shape, label, label))
		for j, other := range labels[:i] {
			drawn.link(places[i], places[j], typesBetween(shape, label, other), typesBetween(shape, other, label))
		}
	}
	halfWidth := shapeStretch*radius + 2*captionGap + max(longest(drawn.Names), longest(drawn.Types))
	halfHeight := radius + (maxTypeLines+2)*lineHeight
	drawn.View = box{X: -halfWidth, Y: -halfHeight, Width: 2 * halfWidth, Height: 2 * halfHeight}
	drawn.Legend = "The labels, and the types between them. ↻ marks a type within one label."
	if more := len(shape.Labels) - len(labels); more > 0 {
		drawn.Legend += " " + words.Plural(more, "smaller label") + " did not fit."
	}
	return drawn
}

// aroundTheShape orders the largest labels depth first, so that most lines are short.
func aroundTheShape(shape report.Shape) (ordered []report.Label) {
	labels := shape.Labels[:min(len(shape.Labels), maxShapeLabels)]
	var visit func(report.Label)
	visit = func(label report.Label) {
		if slices.Contains(ordered, label) {
			return
		}
		ordered = append(ordered, label)
		for _, other := range labels {
			if len(typesBetween(shape, label, other))+len(typesBetween(shape, other, label)) > 0 {
				visit(other)
			}
		}
	}
	for _, label := range labels {
		visit(label)
	}
	return ordered
}

func typesBetween(shape report.Shape, from, to report.Label) (types []string) {
	for _, link := range shape.Links {
		if link.From == from.Label && link.To == to.Label {
			types = append(types, pictureCaption(link.Type))
		}
	}
	return types
}

// nameLabel writes a label's name, its count and the types within it, on the outer side of its node.
func (p *shapePicture) nameLabel(label report.Label, at point, ownTypes []string) {
	noun := "node"
	if label.Events {
		noun = "event"
	}
	details := []string{words.Plural(label.Nodes, noun)}
	for _, name := range fewLines(ownTypes) {
		details = append(details, "↻ "+name)
	}
	c := caption{point: at.plus(point{X: captionGap + lineGap}), Text: pictureCaption(words.Names(label.Label)), Anchor: "start"}
	if at.X < 0 {
		c.X = at.X - captionGap - lineGap
		c.Anchor = "end"
	}
	if at.Y < 0 {
		c.Y -= lineHeight * pixels(len(details))
	}
	p.Names = append(p.Names, c)
	for _, detail := range details {
		c.Y += lineHeight
		c.Text = detail
		p.Types = append(p.Types, c)
	}
}

func (p *shapePicture) link(from, to point, forward, backward []string) {
	types := slices.Concat(forward, backward)
	slices.Sort(types)
	if len(types) == 0 {
		return
	}
	const linesThatMeet = 4 // sets the heads back from the larger nodes of this picture
	p.Lines += fmt.Sprintf("M%s %sL%s %s", from.X, from.Y, to.X, to.Y)
	if len(forward) > 0 {
		p.Arrows += arrowhead(from, to, linesThatMeet)
	}
	if len(backward) > 0 {
		p.Arrows += arrowhead(to, from, linesThatMeet)
	}
	lines := fewLines(slices.Compact(types))
	at := from.plus(along(from, to, typePlace*distance(from, to)))
	for i, text := range lines {
		offset := lineHeight * (pixels(i) - pixels(len(lines)-1)/2)
		p.Types = append(p.Types, caption{point: at.plus(point{Y: offset}), Text: text, Anchor: "middle"})
	}
}

func fewLines(types []string) []string {
	if len(types) <= maxTypeLines {
		return types
	}
	return append(types[:maxTypeLines-1:maxTypeLines-1], words.Count(len(types)-maxTypeLines+1)+" more")
}
