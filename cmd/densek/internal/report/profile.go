package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Profile is the report of profile.
type Profile struct {
	Graph   Graph    `json:"graph"`
	Points  []Point  `json:"points"`
	Drops   []int    `json:"drops"`
	Notes   []string `json:"notes,omitempty"`
	Seconds *Seconds `json:"seconds"`

	Verb string `json:"-"`
}

// Point is the best found for one k.
type Point struct {
	K          int     `json:"k"`
	Edges      int     `json:"edges"`
	Weight     float64 `json:"weight"`
	Density    float64 `json:"density"`
	UpperBound float64 `json:"upper_bound"`
}

func (p Point) perPair(weight float64) float64 { return weight / max(float64(p.K)*float64(p.K-1)/2, 1) }

const (
	// minDrop is how far what a node adds must fall, as a share of the members' mean inside degree.
	minDrop  = 1.0 / 3
	maxDrops = 3
)

// FindDrops returns the sizes at which a group seems complete: the nodes after them add much less than those
// before. The sharpest comes first.
func FindDrops(points []Point) []int {
	drops, sharpness := []int{}, map[int]float64{}
	for i, p := range points[:max(len(points)-1, 0)] {
		if p.K < 3 || p.Weight == 0 {
			continue
		}
		degree := 2 * p.Weight / float64(p.K)
		before := degree
		if i > 0 {
			before = min(degree, added(points[i-1], p))
		}
		if after := added(p, points[i+1]); after < degree/2 && before-after > minDrop*degree {
			drops, sharpness[p.K] = append(drops, p.K), before-after
		}
	}
	slices.SortStableFunc(drops, func(a, b int) int { return cmp.Compare(sharpness[b], sharpness[a]) })
	return drops[:min(len(drops), maxDrops)]
}

// added is the weight that each node adds between two points.
func added(a, b Point) float64 { return (b.Weight - a.Weight) / float64(b.K-a.K) }

func (r *Profile) measure() string {
	if r.Graph.Weighted {
		return "weight per pair"
	}
	return "density"
}

const (
	chartRows  = 20
	chartWidth = 32
)

// Text implements [Report].
func (r *Profile) Text() string {
	var p page
	p.graph(r.Verb, r.Graph, r.Seconds, r.Notes)
	top, objective := math.SmallestNonzeroFloat64, "edges"
	for _, point := range r.Points {
		top = max(top, point.perPair(point.UpperBound))
	}
	if r.Graph.Weighted {
		objective = "weight"
	}
	p.line("%6s %10s %10s  %s (█ found, ░ not ruled out)", "k", objective, "at most", r.measure())
	step := (len(r.Points) + chartRows - 1) / chartRows
	for i, point := range r.Points {
		drop := slices.Contains(r.Drops, point.K)
		if i%step != 0 && i != len(r.Points)-1 && !drop {
			continue
		}
		cells := func(weight float64) int { return int(math.Round(point.perPair(weight) / top * chartWidth)) }
		bar := strings.Repeat("█", cells(point.Weight)) + strings.Repeat("░", cells(point.UpperBound)-cells(point.Weight))
		if drop {
			bar += " ◀ drop"
		}
		p.line("%6d %10s %10s  %5.3g %s", point.K, Amount(point.Weight), Amount(point.UpperBound), point.perPair(point.Weight), bar)
	}
	for _, k := range r.Drops {
		i := slices.IndexFunc(r.Points, func(point Point) bool { return point.K == k })
		at := r.Points[i]
		p.line("Density drops after k = %d: its members have %s inside on average, and the next node adds %s.",
			k, roughly(2*at.Weight/float64(k)), roughly(added(at, r.Points[i+1])))
	}
	if len(r.Drops) > 0 {
		p.line("Try -k %d.", r.Drops[0])
	} else {
		p.line("Density has no sharp drop in this range, so no size stands out.")
	}
	return p.String()
}

// Rows implements [Report].
func (r *Profile) Rows() [][]string {
	rows := [][]string{{"k", "edges", "weight", "density", "upper_bound"}}
	for _, p := range r.Points {
		rows = append(rows, []string{strconv.Itoa(p.K), strconv.Itoa(p.Edges), exact(p.Weight), exact(p.Density), exact(p.UpperBound)})
	}
	return rows
}
