package job

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/words"
	"densek/solve"
)

// Constraints narrow the answer of [Job.Densest] by what the nodes are. The solver's options have those that need
// only the graph, such as Connected.
type Constraints struct {
	// Include lists nodes that must be members of rank 1. Each is as for [extract.Subgraph.Select] or, in a file, a name.
	Include []string
	// LabelSizes says how many members have each label, and must add up to k.
	LabelSizes []LabelSize
}

// LabelSize asks for so many members with a label. In a two-sided graph of names the labels are source and target.
type LabelSize struct {
	Label string
	Size  int
}

// Validate reports what is wrong with the constraints, so that a caller can find out before it connects.
func (c Constraints) Validate(k int) error {
	if len(c.LabelSizes) > math.MaxInt8 {
		return fault.New(solve.ErrOptions, "%s can name at most %d labels", fault.LabelSizes, math.MaxInt8)
	}
	total := 0
	for i, wanted := range c.LabelSizes {
		sameLabel := func(other LabelSize) bool { return other.Label == wanted.Label }
		if wanted.Label == "" || wanted.Size < 1 || slices.ContainsFunc(c.LabelSizes[:i], sameLabel) {
			return fault.New(solve.ErrOptions, "%s needs each label once, with a size of at least 1", fault.LabelSizes)
		}
		total += wanted.Size
	}
	if len(c.LabelSizes) > 0 && total != k {
		return fault.New(solve.ErrOptions, "the sizes of %s add up to %d, but k is %d", fault.LabelSizes, total, k)
	}
	return nil
}

func (j Job) refuseConstraints() error {
	if len(j.Constraints.Include) > 0 || len(j.Constraints.LabelSizes) > 0 {
		return fault.New(solve.ErrOptions, "%s and %s apply only to the densest nodes of one size", fault.Include, fault.LabelSizes)
	}
	return nil
}

// constrain puts the job's constraints in the solver's terms.
func (r *run) constrain(ctx context.Context, options *solve.Options) (err error) {
	options.Sides = r.sides
	included, err := r.selectAll(ctx, fault.Include, r.Constraints.Include)
	if err != nil {
		return err
	}
	options.Include = append(included, options.Include...)
	if len(r.Constraints.LabelSizes) > 0 {
		options.Kinds, options.KindSizes, err = r.kindsByLabel(ctx)
		if err != nil {
			return err
		}
		r.kinds = options.Kinds
	}
	r.result.Constraints = r.wordConstraints(*options)
	return nil
}

const noKind = -1

// kindsByLabel gives each vertex the place of its label among the sizes.
func (r *run) kindsByLabel(ctx context.Context) (kinds []int8, sizes []int, err error) {
	kinds = slices.Repeat([]int8{noKind}, r.result.Graph.Nodes())
	for kind, wanted := range r.Constraints.LabelSizes {
		holders, err := r.verticesWithLabel(ctx, wanted.Label)
		if err != nil {
			return nil, nil, err
		}
		counted := 0
		for _, v := range holders {
			if kinds[v] == noKind {
				kinds[v] = int8(kind)
				counted++
			}
		}
		if earlier := len(holders) - counted; earlier > 0 {
			r.note("%s with the label %s also have one that comes earlier in %s, and count only as that.",
				words.Plural(earlier, "node"), words.Short(wanted.Label), fault.LabelSizes)
		}
		if counted < wanted.Size {
			return nil, nil, fault.New(solve.ErrTooSmall, "%s asks for %d with the label %q, but the graph has %d that can count as such; "+
				"check the label, or ask for fewer", fault.LabelSizes, wanted.Size, wanted.Label, counted)
		}
		sizes = append(sizes, wanted.Size)
	}
	return kinds, sizes, nil
}

// sizesWith returns the label sizes that would take in some more vertices, or nil if they add to none.
func (r *run) sizesWith(vertices []int) []LabelSize {
	sizes := slices.Clone(r.Constraints.LabelSizes)
	for _, v := range vertices {
		if r.kinds != nil && r.kinds[v] != noKind {
			sizes[r.kinds[v]].Size++
		}
	}
	if slices.Equal(sizes, r.Constraints.LabelSizes) {
		return nil
	}
	return sizes
}

func (r *run) verticesWithLabel(ctx context.Context, label string) ([]int, error) {
	if r.hasNodes() {
		return r.subgraph.Select(ctx, ":"+label)
	}
	if label != firstColumn && label != secondColumn {
		return nil, fault.New(extract.ErrInput, "a graph of names has no label %q; give sizes to its two columns, as in %s",
			label, fault.LabelSizes.With(firstColumn+"=7,"+secondColumn+"=5"))
	}
	if r.sides == nil {
		return nil, fault.New(extract.ErrInput, "%s gives a size to each column, but some names are in both; give one size or, if the "+
			"columns of a file name different things, pass %s", fault.LabelSizes, fault.TwoSided)
	}
	var vertices []int
	for v, isSecond := range r.sides {
		if isSecond == (label == secondColumn) {
			vertices = append(vertices, v)
		}
	}
	return vertices, nil
}

// maxNamedSelectors keeps the verdict to a line or two.
const maxNamedSelectors = 3

func (r *run) wordConstraints(options solve.Options) string {
	var parts []string
	switch selectors := r.Constraints.Include; {
	case 0 < len(selectors) && len(selectors) <= maxNamedSelectors:
		parts = append(parts, "with "+strings.Join(selectors, " and "))
	case len(options.Include) > 0:
		parts = append(parts, "with "+words.Plural(len(options.Include), "required node"))
	}
	var sizes []string
	for _, wanted := range r.Constraints.LabelSizes {
		if r.hasNodes() {
			sizes = append(sizes, fmt.Sprintf("%d :%s", wanted.Size, wanted.Label))
		} else {
			sizes = append(sizes, words.Plural(wanted.Size, wanted.Label))
		}
	}
	if len(sizes) > 0 {
		parts = append(parts, "as "+strings.Join(sizes, " and "))
	} else if len(options.KindSizes) > 0 {
		parts = append(parts, "with so many of each kind")
	}
	if options.Connected {
		parts = append(parts, "connected")
	}
	return strings.Join(parts, ", ")
}

// looseShare is the part of a typical member's edges inside, below which a required node only hangs on to the group.
const looseShare = 0.5

// noteLooseMembers warns of a required node that the densest part of the graph has merely been given for company.
func (r *run) noteLooseMembers(required []int) {
	best := r.result.Communities[0]
	noted := 0
	for i, member := range best.Members {
		if !slices.Contains(required, member.Vertex) {
			continue
		}
		typical := r.typicalDegree(best, member.Vertex, required)
		if float64(member.Degree) >= looseShare*float64(typical) {
			continue
		}
		selector := best.Nodes[i].ID
		if len(required) == 1 && len(r.Constraints.Include) == 1 {
			selector = r.Constraints.Include[0]
		}
		r.note("%s hardly belongs to this answer: it has %s inside, where a typical member has %d. For its own group, use %s.",
			words.Short(best.Nodes[i].Caption), words.Plural(member.Degree, "edge"), typical,
			fault.FindAround.With(words.ShellQuoted(selector)))
		noted++
		if noted == maxNamedSelectors {
			return
		}
	}
}

// typicalDegree is the median of the edges inside over the members that were not required, on the same side as v.
func (r *run) typicalDegree(c Community, v int, required []int) int {
	var degrees []int
	for _, member := range c.Members {
		onSameSide := r.sides == nil || r.sides[member.Vertex] == r.sides[v]
		if onSameSide && !slices.Contains(required, member.Vertex) {
			degrees = append(degrees, member.Degree)
		}
	}
	if len(degrees) == 0 {
		return 0
	}
	slices.Sort(degrees)
	return degrees[len(degrees)/2]
}
