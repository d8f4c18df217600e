package htmlreport

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"densek/cmd/densek/internal/report"
	"densek/internal/words"
)

const (
	// maxBins limits the rows and the columns, and so a matrix's bytes, however many members there are.
	maxBins = 60
	// shades is about as many as the eye tells apart.
	shades = 10
	// matrixExtent fits half the page, with captions.
	matrixExtent pixels = 360
	// A row or column has a caption if it is at least captionPitch wide. None is wider than maxPitch.
	captionPitch pixels = 10
	maxPitch     pixels = 20
	// matrixGap is between a matrix and its captions.
	matrixGap pixels = 4
	// A node is drawn in a margin beside its row and column, at a scale that suits their pitch.
	glyphMargin pixels = 12
	glyphPitch  pixels = 18
	// reverseOpacity is that of a cell whose relationships lead only from its column to its row.
	reverseOpacity = 0.3
)

// matrix is an adjacency matrix. Its paths count in cells, and each stroke fills a run of them.
type matrix struct {
	Width, Height         pixels
	CellWidth, CellHeight float64
	Shades                []shade
	Grid                  string // a path in pixels, between the rows and columns that have captions
}

type shade struct {
	Class   string
	Opacity float64
	Cells   string
}

// axis is the rows or the columns: members in order, in bins whose sizes differ by at most 1.
type axis struct {
	members []int
	bins    int
	pitch   pixels
}

func newAxis(members []int, extent pixels) axis {
	bins := min(len(members), maxBins)
	return axis{members: members, bins: bins, pitch: min(extent/pixels(bins), maxPitch)}
}

func (a axis) bin(position int) int { return position * a.bins / len(a.members) }

func (a axis) isBinned() bool { return a.bins < len(a.members) }

func (a axis) hasCaptions() bool { return !a.isBinned() && a.pitch >= captionPitch }

func (a axis) length() pixels { return a.pitch * pixels(a.bins) }

func (a axis) middle(bin int) pixels { return a.pitch * (pixels(bin) + 0.5) }

// drawSquare has every member as a row and as a column.
func (s subgraph) drawSquare(members []int) picture {
	all := newAxis(members, matrixExtent)
	return s.drawMatrix(all, all, "Rows and columns are the "+words.Plural(len(s.nodes), "member"))
}

// drawSides has one side as rows and the other as columns. The page has room for more rows, if that gives them captions.
func (s subgraph) drawSides(rowMembers, columnMembers []int) picture {
	height := matrixExtent
	if len(rowMembers) <= maxBins {
		height = max(height, captionPitch*pixels(len(rowMembers)))
	}
	subject := "Rows are " + s.describeSide(rowMembers, columnMembers) + " and columns " + s.describeSide(columnMembers, rowMembers)
	return s.drawMatrix(newAxis(rowMembers, height), newAxis(columnMembers, matrixExtent), subject)
}

func (s subgraph) describeSide(side, other []int) string {
	if label := s.sideLabel(side, other); label != "" {
		return words.Count(len(side)) + " :" + words.Short(label)
	}
	if side[0] >= s.members {
		return words.Plural(len(side), "shared thing")
	}
	return words.Plural(len(side), "member")
}

func (s subgraph) drawMatrix(rows, columns axis, subject string) picture {
	const captionsAt = -glyphMargin - matrixGap
	rowCaptions := s.axisCaptions(rows, func(c *caption, middle pixels) {
		c.point = point{X: captionsAt, Y: middle}
		c.Anchor = "end"
	})
	columnCaptions := s.axisCaptions(columns, func(c *caption, middle pixels) {
		c.point = point{X: middle, Y: captionsAt}
		c.Anchor = "start"
		c.Upright = true
	})
	left := longest(rowCaptions) + matrixGap - captionsAt
	top := longest(columnCaptions) + matrixGap - captionsAt
	drawn := picture{
		Matrix: &matrix{
			Width: columns.length(), Height: rows.length(),
			CellWidth: float64(columns.pitch), CellHeight: float64(rows.pitch), Grid: grid(rows, columns),
		},
		View:     box{X: -left, Y: -top, Width: left + columns.length() + matrixGap, Height: top + rows.length() + matrixGap},
		Captions: slices.Concat(rowCaptions, columnCaptions),
		Legend:   subject + ", best connected first. ",
	}
	if rows.isBinned() || columns.isBinned() {
		densities := s.densities(rows, columns)
		densest := slices.Max(slices.Concat(densities...))
		drawn.Matrix.Shades = shadeCells(densities, densest)
		drawn.Legend += "A cell stands for several pairs: the darker, the more of them are edges, up to " + report.Percent(densest) + "."
		return drawn
	}
	const glyphsAt = -glyphMargin/2 - 1
	drawn.Nodes = slices.Concat(
		s.axisGlyphs(rows, func(middle pixels) point { return point{X: glyphsAt, Y: middle} }),
		s.axisGlyphs(columns, func(middle pixels) point { return point{X: middle, Y: glyphsAt} }))
	drawn.Matrix.Shades = s.linkCells(rows, columns)
	drawn.Keys = slices.Concat(s.labels.nodeKeys(), s.types.cellKeys())
	drawn.Legend += s.explainCells(drawn.Matrix.Shades)
	return drawn
}

func (s subgraph) explainCells(cells []shade) string {
	legend := "A filled cell is an edge"
	if s.hasLink(func(l link) bool { return l.isEvent }) {
		legend = "A filled cell joins two members through events"
	}
	isPale := func(cell shade) bool { return cell.Opacity < 1 }
	isDark := func(cell shade) bool { return !isPale(cell) }
	switch {
	case len(cells) > 0 && !slices.ContainsFunc(cells, isDark):
		legend += ", and leads from the column to the row"
	case slices.ContainsFunc(cells, isPale):
		legend += ", and is pale if it leads only from the column to the row"
	case s.hasLink(func(l link) bool { return l.forward || l.backward }):
		legend += ", and leads from the row to the column"
	}
	return legend + "."
}

func (s subgraph) axisGlyphs(a axis, place func(middle pixels) point) []glyph {
	scale := math.Round(100*float64(min(a.pitch, glyphMargin)/glyphPitch)) / 100
	glyphs := make([]glyph, len(a.members))
	for position, member := range a.members {
		glyphs[position] = s.glyph(member, place(a.middle(position)), scale)
	}
	return glyphs
}

// linkCells fills the cell of each edge in the colour of its type, and in stripes if it has several.
func (s subgraph) linkCells(rows, columns axis) []shade {
	paths := map[shade]*strings.Builder{}
	var looks []shade
	for y, row := range rows.members {
		for x, column := range columns.members {
			if !slices.Contains(s.neighbours[row], int32(column)) {
				continue
			}
			links := s.links[[2]int{min(row, column), max(row, column)}]
			for i, l := range links {
				look := shade{Class: lineClass(s.types.of[l.lineName()]), Opacity: 1}
				if l.forward != l.backward && l.forward != (row < column) {
					look.Opacity = reverseOpacity
				}
				if paths[look] == nil {
					paths[look] = &strings.Builder{}
					looks = append(looks, look)
				}
				stripe := 1 / float64(len(links))
				fmt.Fprintf(paths[look], "M%.4g %dh%.2g", float64(x)+float64(i)*stripe, y, stripe)
			}
		}
	}
	for i, look := range looks {
		looks[i].Cells = paths[look].String()
	}
	return looks
}

func (s subgraph) axisCaptions(a axis, place func(c *caption, middle pixels)) []caption {
	if !a.hasCaptions() {
		return nil
	}
	captions := make([]caption, len(a.members))
	for position, member := range a.members {
		captions[position] = s.caption(member)
		place(&captions[position], a.middle(position))
	}
	return captions
}

// densities returns, for each cell, the share of its pairs that are edges. A member and itself are no pair.
// It takes O(members * maxBins + edges).
func (s subgraph) densities(rows, columns axis) [][]float64 {
	const noColumn = -1
	columnOf := slices.Repeat([]int{noColumn}, len(s.nodes))
	columnSizes := make([]int, columns.bins)
	for position, member := range columns.members {
		columnOf[member] = columns.bin(position)
		columnSizes[columnOf[member]]++
	}
	type cell struct{ edges, pairs int }
	cells := make([][maxBins]cell, rows.bins)
	for position, member := range rows.members {
		row := &cells[rows.bin(position)]
		for column, size := range columnSizes {
			row[column].pairs += size
		}
		if own := columnOf[member]; own != noColumn {
			row[own].pairs--
		}
		for _, neighbour := range s.neighbours[member] {
			row[columnOf[neighbour]].edges++
		}
	}
	densities := make([][]float64, rows.bins)
	for row := range densities {
		for _, c := range cells[row][:columns.bins] {
			densities[row] = append(densities[row], float64(c.edges)/float64(max(c.pairs, 1)))
		}
	}
	return densities
}

// shadeCells gives the darkest shade to the densest cell, and goes by square roots, so that a large sparse group
// shows its shape too. It rounds up, so that no edge goes unseen.
func shadeCells(densities [][]float64, densest float64) []shade {
	if densest == 0 {
		return nil
	}
	level := func(density float64) int { return int(math.Ceil(math.Sqrt(density/densest) * shades)) }
	var paths [shades + 1]strings.Builder
	for y, row := range densities {
		for x := 0; x < len(row); {
			end := x + 1
			for end < len(row) && level(row[end]) == level(row[x]) {
				end++
			}
			fmt.Fprintf(&paths[level(row[x])], "M%d %dh%d", x, y, end-x)
			x = end
		}
	}
	var used []shade
	for i := 1; i <= shades; i++ {
		if paths[i].Len() > 0 {
			used = append(used, shade{Class: lineClass(0), Opacity: float64(i) / shades, Cells: paths[i].String()})
		}
	}
	return used
}

// grid lets the eye follow a caption into the matrix.
func grid(rows, columns axis) string {
	var path strings.Builder
	for i := 1; rows.hasCaptions() && i < rows.bins; i++ {
		fmt.Fprintf(&path, "M0 %sh%s", rows.pitch*pixels(i), columns.length())
	}
	for i := 1; columns.hasCaptions() && i < columns.bins; i++ {
		fmt.Fprintf(&path, "M%s 0v%s", columns.pitch*pixels(i), rows.length())
	}
	return path.String()
}
