package report

import (
	"bytes"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

var (
	foundColour = color.RGBA{R: 0x00, G: 0x72, B: 0xB2, A: 0xFF}
	boundColour = color.Gray{Y: 0x80}
	dropColour  = color.RGBA{R: 0xD5, G: 0x5E, B: 0x00, A: 0xFF}
)

// SVG draws the density and its bound. No text of the user's goes into it.
func (r *Profile) SVG() ([]byte, error) {
	var found, bound plotter.XYs
	var drops plotter.XYLabels
	for _, p := range r.Points {
		found = append(found, plotter.XY{X: float64(p.K), Y: p.perPair(p.Weight)})
		bound = append(bound, plotter.XY{X: float64(p.K), Y: p.perPair(p.UpperBound)})
		if slices.Contains(r.Drops, p.K) {
			drops.XYs, drops.Labels = append(drops.XYs, found[len(found)-1]), append(drops.Labels, fmt.Sprintf("k = %d", p.K))
		}
	}
	foundLine, foundDots, err := plotter.NewLinePoints(found)
	if err != nil {
		return nil, err
	}
	boundLine := &plotter.Line{XYs: bound, LineStyle: draw.LineStyle{Color: boundColour, Width: 1.2, Dashes: []vg.Length{5, 3}}}
	foundLine.Color, foundLine.Width = foundColour, 2
	foundDots.GlyphStyle = draw.GlyphStyle{Color: foundColour, Radius: 1.8, Shape: draw.CircleGlyph{}}
	rings := &plotter.Scatter{XYs: drops.XYs, GlyphStyle: draw.GlyphStyle{Color: dropColour, Radius: 5, Shape: draw.CircleGlyph{}}}
	labels, err := plotter.NewLabels(drops)
	if err != nil {
		return nil, err
	}
	labels.Offset = vg.Point{X: 8, Y: 4}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 0xE4}, color.Gray{Y: 0xE4}

	p := plot.New()
	p.Title.Text = fmt.Sprintf("The densest k of %s", Plural(r.Graph.Nodes, "node"))
	p.X.Label.Text, p.Y.Label.Text = "k", r.measure()
	p.Add(grid, boundLine, foundLine, foundDots)
	p.Legend.Add("best found", foundLine)
	p.Legend.Add("upper bound", boundLine)
	if len(r.Drops) > 0 {
		p.Add(rings, labels)
		p.Legend.Add("density drops after this size", rings)
	}
	p.X.Tick.Marker = plot.TickerFunc(wholeTicks)
	// A viewer without the font takes a wider one, so the legend's text runs to the right and there is a margin.
	const margin = 14
	p.Legend.Top, p.Legend.Left, p.Legend.XOffs, p.Legend.Padding = true, true, margin, 2
	p.Y.Min, p.Y.Max = 0, 1.25*p.Y.Max
	svg := vgsvg.New(9*vg.Inch, 5*vg.Inch)
	p.Draw(draw.Crop(draw.New(svg), margin, -margin, margin, -margin))
	var out bytes.Buffer
	_, err = svg.WriteTo(&out)
	return out.Bytes(), err
}

// wholeTicks marks about ten round values of k.
func wholeTicks(low, high float64) (ticks []plot.Tick) {
	step := 1
	for i := 0; (high-low)/float64(step) > 12; i++ {
		step = step * []int{4, 5, 4}[i%3] / 2
	}
	for k := (int(low) + step - 1) / step * step; k <= int(high); k += step {
		ticks = append(ticks, plot.Tick{Value: float64(k), Label: Count(k)})
	}
	return ticks
}
