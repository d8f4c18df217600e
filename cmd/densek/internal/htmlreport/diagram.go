package htmlreport

import (
	"cmp"
	"math"
	"slices"
)

// A diagram puts its nodes on a circle. Forces would pull a dense group into a heap, and on a circle no node hides a
// link or a caption.
const (
	// maxDiagramMembers is the most whose captions stay a line apart at the top of the largest circle.
	maxDiagramMembers = 20
	// The circle's radius grows with its nodes.
	radiusPerMember pixels = 8
	minRadius       pixels = 100
	// captionGap keeps a caption clear of its node.
	captionGap pixels = 12
	lineHeight pixels = 12
)

// A small two-sided diagram has two columns.
const (
	// maxColumnNodes on each side still leave room to follow a line.
	maxColumnNodes         = 16
	rowPitch        pixels = 30
	minColumnHeight pixels = 160
	columnGap       pixels = 200
)

// diagram is a picture of nodes and links.
type diagram struct {
	Strokes []stroke
	Events  []glyph
}

func (s subgraph) drawCircle() picture {
	radius := max(minRadius, radiusPerMember*pixels(len(s.nodes)))
	places := make([]point, len(s.nodes))
	captions := make([]caption, len(s.nodes))
	for position, member := range s.circleOrder() {
		places[member] = onCircle(radius, position, len(s.nodes))
		c := s.caption(member)
		c.point = onCircle(radius+captionGap, position, len(s.nodes))
		switch middle := len(s.nodes) - 1; {
		case 2*position < middle:
			c.Anchor = "start"
		case 2*position > middle:
			c.Anchor = "end"
		default: // the one at the very bottom
			c.Anchor = "middle"
			c.Y += lineHeight / 2
		}
		captions[member] = c
	}
	halfWidth := radius + 2*captionGap + longest(captions)
	halfHeight := radius + captionGap + lineHeight
	return s.drawDiagram(places, captions, box{X: -halfWidth, Y: -halfHeight, Width: 2 * halfWidth, Height: 2 * halfHeight})
}

// drawColumns has one side on the left and the other on the right, spread over the same height.
func (s subgraph) drawColumns(left, right []int) picture {
	height := max(minColumnHeight, rowPitch*pixels(max(len(left), len(right))))
	places := make([]point, len(s.nodes))
	captions := make([]caption, len(s.nodes))
	place := func(side []int, x, gap pixels, anchor string) (room pixels) {
		for position, i := range side {
			places[i] = point{X: x, Y: height * (pixels(position) + 0.5) / pixels(len(side))}
			captions[i] = s.caption(i)
			captions[i].point = places[i].plus(point{X: gap})
			captions[i].Anchor = anchor
			room = max(room, longest(captions[i:i+1]))
		}
		return room + 2*captionGap
	}
	leftRoom := place(left, 0, -captionGap, "end")
	rightRoom := place(s.facing(right, places), columnGap, captionGap, "start")
	return s.drawDiagram(places, captions, box{X: -leftRoom, Width: leftRoom + columnGap + rightRoom, Height: height})
}

// facing orders nodes by their kind, and then by the mean height of their neighbours, so that few lines cross.
func (s subgraph) facing(nodes []int, places []point) []int {
	height := func(i int) (sum pixels) {
		for _, neighbour := range s.neighbours[i] {
			sum += places[neighbour].Y
		}
		return sum / pixels(max(1, len(s.neighbours[i])))
	}
	return slices.SortedStableFunc(slices.Values(nodes), func(a, b int) int {
		return cmp.Or(cmp.Compare(s.nodes[a].kind, s.nodes[b].kind), cmp.Compare(height(a), height(b)))
	})
}

// drawDiagram takes each node's place and caption.
func (s subgraph) drawDiagram(places []point, captions []caption, view box) picture {
	drawn := picture{Diagram: &diagram{}, View: view, Captions: captions, Keys: slices.Concat(s.labels.nodeKeys(), s.types.lineKeys())}
	drawn.Diagram.Strokes, drawn.Diagram.Events = s.drawLinks(places)
	for i, at := range places {
		drawn.Nodes = append(drawn.Nodes, s.glyph(i, at, 1))
	}
	switch {
	case s.members < len(s.nodes):
		drawn.Legend = "Each line joins a member, on the left, to something that it shares."
	case len(drawn.Diagram.Events) > 0:
		drawn.Legend = "Each line joins two members, and the small node on it stands for all their events."
	default:
		drawn.Legend = "Each line is an edge between two members."
	}
	return drawn
}

// onCircle goes clockwise, from half a step after the top, so that the captions there run apart.
func onCircle(radius pixels, position, count int) point {
	sin, cos := math.Sincos(2 * math.Pi * (float64(position) + 0.5) / float64(count))
	return point{X: radius * pixels(sin), Y: -radius * pixels(cos)}
}

// circleOrder follows each member with the one that is most like it, so that a cluster takes one arc.
func (s subgraph) circleOrder() []int {
	order := s.sorted()
	for placed := 1; placed < len(order); placed++ {
		last := order[placed-1]
		next := slices.MaxFunc(order[placed:], func(a, b int) int { return s.likeness(last, a) - s.likeness(last, b) })
		position := slices.Index(order, next)
		order = slices.Delete(order, position, position+1)
		order = slices.Insert(order, placed, next)
	}
	return order
}

// likeness counts the neighbours of a that are b or its neighbours.
func (s subgraph) likeness(a, b int) int {
	count := 0
	for _, neighbour := range s.neighbours[a] {
		if int(neighbour) == b || slices.Contains(s.neighbours[b], neighbour) {
			count++
		}
	}
	return count
}
