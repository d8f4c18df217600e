package extract

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"densek/graph"
	"densek/internal/fault"
	"densek/internal/words"
)

// Filter leaves nodes and pairs out of a graph once it is read. Its fields apply in their order here, each to what
// the one before has left. A node that is left out is no vertex. One that only loses its edges stays.
type Filter struct {
	// Exclude has selectors, as for [Subgraph.Select] and [EdgeList.Select]. One that matches nothing gives a warning.
	Exclude []string
	// MinWeight, unless 0, leaves out each pair whose weights add up to less. The graph must have weights.
	MinWeight float64
	// MinWeightParam names the preset's parameter that gave MinWeight, if one did. The notes then speak of that.
	MinWeightParam string
	// MaxDegree, unless 0, leaves out each node with more neighbours. They all go at once.
	MaxDegree int
}

// isIdle is also true for nil.
func (f *Filter) isIdle() bool {
	return f == nil || (len(f.Exclude) == 0 && f.MinWeight == 0 && f.MaxDegree == 0)
}

func (f *Filter) validate(weighted bool) error {
	switch {
	case f.isIdle():
		return nil
	case f.MaxDegree < 0:
		return fault.New(ErrInput, "%s cannot be negative", fault.MaxDegree)
	case f.MinWeight < 0 || math.IsNaN(f.MinWeight):
		return fault.New(ErrInput, "%s must be a number that is not negative", fault.MinWeight)
	case f.MinWeight > 0 && !weighted:
		return fault.New(ErrInput, "%s needs weights, but this graph has none; give %s or %s",
			fault.MinWeight, fault.Weight, fault.CountRepeats)
	}
	return nil
}

// weightTolerance keeps a pair whose sum falls short by rounding alone, as 0.7 + 0.1 does of 0.8.
const weightTolerance = 1e-15

func (f *Filter) isTooLight(weight float64) bool { return weight < f.MinWeight*(1-weightTolerance) }

// minWeightSetting is MinWeight as the user gave it.
func (f *Filter) minWeightSetting() fault.Setting {
	value := strconv.FormatFloat(f.MinWeight, 'f', -1, 64)
	if f.MinWeightParam != "" {
		return fault.Params.With(f.MinWeightParam + "=" + value)
	}
	return fault.MinWeight.With(value)
}

// finish is the last step for a file and a query alike: it filters the graph, and then looks at its columns.
func (s *Subgraph) finish(ctx context.Context, f *Filter) error {
	if !f.isIdle() {
		if err := s.filter(ctx, f); err != nil {
			return err
		}
	}
	s.columns.settle()
	return nil
}

// filter applies a filter to the graph and to the tables that lead back from it.
func (s *Subgraph) filter(ctx context.Context, f *Filter) error {
	rest, err := f.apply(s.Graph, func(selector string) ([]int, error) { return s.Select(ctx, selector) })
	if err != nil {
		return err
	}
	for _, edges := range []*edgeSet{&s.relationships, &s.columns.rows} {
		if f.MinWeight > 0 {
			edges.keepIf(func(i int) bool {
				weight, adjacent := weightBetween(s.Graph, edges.ends[i])
				return !adjacent || !f.isTooLight(weight)
			})
		}
		edges.renumber(rest.newNumbers)
	}
	s.nodeIDs, s.leftOutIDs = partition(s.nodeIDs, rest.newNumbers)
	s.names, s.leftOutNames = partition(s.names, rest.newNumbers)
	s.columns.isTarget, _ = partition(s.columns.isTarget, rest.newNumbers)
	s.Graph = rest.graph
	s.sentences = append(s.sentences, rest.notes...)
	s.Warnings = append(s.Warnings, rest.warnings...)
	return nil
}

func weightBetween(g *graph.Graph, ends [2]int32) (weight float64, adjacent bool) {
	i, adjacent := slices.BinarySearch(g.Neighbors(int(ends[0])), ends[1])
	if !adjacent {
		return 0, false
	}
	return g.Weights(int(ends[0]))[i], true
}

// partition splits a table by vertex, keeping its order. A nil table gives nil.
func partition[T any](table []T, newNumbers []int32) (kept, leftOut []T) {
	for v, item := range table {
		if newNumbers[v] == none {
			leftOut = append(leftOut, item)
		} else {
			kept = append(kept, item)
		}
	}
	return kept, leftOut
}

// remainder is what a filter leaves of a graph.
type remainder struct {
	// While the filter works, vertices have their old numbers.
	edges     edgeSet
	isLeftOut []bool

	graph      *graph.Graph
	newNumbers []int32 // by old vertex; none if it is left out
	notes      []fault.Sentence
	warnings   []string
}

type selectFunc func(selector string) ([]int, error)

// apply takes O(n + m), besides the selectors.
func (f *Filter) apply(g *graph.Graph, selectVertices selectFunc) (*remainder, error) {
	r := &remainder{edges: edgesOf(g), isLeftOut: make([]bool, g.Nodes())}
	if err := r.exclude(f.Exclude, selectVertices); err != nil {
		return nil, err
	}
	if f.MinWeight > 0 {
		r.leaveOutLightPairs(f)
	}
	if f.MaxDegree > 0 {
		r.leaveOutHubs(f.MaxDegree)
	}
	if len(r.edges.ends) == 0 {
		return nil, errorAfter(r.notes, ErrEmpty, fault.Say("No edge is left; leave out less"))
	}
	return r, r.build()
}

func edgesOf(g *graph.Graph) edgeSet {
	edges := edgeSet{ends: make([][2]int32, 0, g.Edges())}
	for v := range g.Nodes() {
		for i, u := range g.Neighbors(v) {
			if int(u) < v {
				continue
			}
			edges.ends = append(edges.ends, [2]int32{int32(v), u})
			if g.Weighted() {
				edges.weights = append(edges.weights, g.Weights(v)[i])
			}
		}
	}
	return edges
}

func (r *remainder) exclude(selectors []string, selectVertices selectFunc) error {
	var excluded []int
	for _, selector := range selectors {
		vertices, err := selectVertices(selector)
		if err != nil {
			return err
		}
		if len(vertices) == 0 {
			r.warnings = append(r.warnings,
				fmt.Sprintf("No node of the graph matches %q, so it excludes nothing; check its spelling and letter case.", selector))
		}
		excluded = append(excluded, vertices...)
	}
	if len(excluded) > 0 {
		slices.Sort(excluded)
		r.leaveOut(slices.Compact(excluded), fault.Exclude)
	}
	return nil
}

func (r *remainder) leaveOutLightPairs(f *Filter) {
	before := len(r.edges.ends)
	r.edges.keepIf(func(i int) bool { return !f.isTooLight(r.edges.weights[i]) })
	r.notes = append(r.notes, fault.Say("%s left out %s.", f.minWeightSetting(), words.Plural(before-len(r.edges.ends), "pair")))
}

func (r *remainder) leaveOutHubs(maxDegree int) {
	degrees := make([]int, len(r.isLeftOut))
	for _, ends := range r.edges.ends {
		degrees[ends[0]]++
		degrees[ends[1]]++
	}
	var hubs []int
	for v, degree := range degrees {
		if degree > maxDegree {
			hubs = append(hubs, v)
		}
	}
	r.leaveOut(hubs, fault.MaxDegree.With(strconv.Itoa(maxDegree)))
}

// leaveOut drops some vertices with their edges, and notes that the given option or setting did so.
func (r *remainder) leaveOut(vertices []int, option any) {
	for _, v := range vertices {
		r.isLeftOut[v] = true
	}
	before := len(r.edges.ends)
	r.edges.keepIf(func(i int) bool { return !r.isLeftOut[r.edges.ends[i][0]] && !r.isLeftOut[r.edges.ends[i][1]] })
	r.notes = append(r.notes, fault.Say("%s left out %s and %s.",
		option, words.Plural(len(vertices), "node"), words.Plural(before-len(r.edges.ends), "edge")))
}

// errorAfter makes an error that begins with the notes that explain it.
func errorAfter(notes []fault.Sentence, kind error, conclusion fault.Sentence) error {
	var sentences []any
	for _, note := range notes {
		sentences = append(sentences, note)
	}
	return fault.New(kind, strings.Repeat("%s ", len(notes))+"%s", append(sentences, conclusion)...)
}

// build numbers the remaining vertices in their old order, and makes their graph.
func (r *remainder) build() (err error) {
	r.newNumbers = slices.Repeat([]int32{none}, len(r.isLeftOut))
	kept := 0
	for v, isLeftOut := range r.isLeftOut {
		if !isLeftOut {
			r.newNumbers[v] = int32(kept)
			kept++
		}
	}
	r.edges.renumber(r.newNumbers)
	r.graph, err = r.edges.graph(kept)
	return err
}
