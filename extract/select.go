package extract

import (
	"context"
	"slices"

	"densek/internal/fault"
	"densek/internal/neo"
)

// Select returns the vertex with the given name, or none.
func (l *EdgeList) Select(name string) []int { return selectName(l.Names, name) }

// CheckKept returns [ErrLeftOut] if the name is that of a node which the filter left out.
func (l *EdgeList) CheckKept(name string) error {
	return l.subgraph.checkKept(context.Background(), name) // Names need no lookup.
}

func selectName(names []string, name string) []int {
	if v, found := slices.BinarySearchFunc(names, name, compareNames); found {
		return []int{v}
	}
	return nil
}

// Select returns, in order, the vertices that match Label.property=value, property=value, :Label or an element id.
// Several properties, as in name=Jo,city=Leeds, must all match. A value matches both the text and the number or boolean that it spells. In a graph of names, the selector is a name.
// If it matches only nodes that the filter left out, the error is [ErrLeftOut].
func (s *Subgraph) Select(ctx context.Context, selector string) ([]int, error) {
	vertices, err := s.matching(ctx, selector)
	if err != nil || len(vertices) > 0 {
		return vertices, err
	}
	return nil, s.checkKept(ctx, selector)
}

// checkKept returns [ErrLeftOut] if a selector matches a node that the filter left out.
func (s *Subgraph) checkKept(ctx context.Context, selector string) error {
	if s.leftOutIDs == nil && s.leftOutNames == nil {
		return nil
	}
	leftOut := Subgraph{guard: s.guard, idTable: idTable{nodeIDs: s.leftOutIDs, names: s.leftOutNames, elements: s.elements}}
	matches, err := leftOut.matching(ctx, selector)
	if err != nil || len(matches) == 0 {
		return err
	}
	return leftOutError(selector)
}

// CheckPaired is for a selector that matches no vertex. It returns [ErrInput] if that is because the pairs were derived
// for a [Query.Origin], and the node shares nothing.
func (s *Subgraph) CheckPaired(ctx context.Context, selector string) error {
	if s.sharing == nil {
		return nil
	}
	condition, params := neo.Condition(selector)
	if condition == "" {
		condition, params = "elementId(n) = $id", neo.Params{"id": selector}
	}
	rows, err := s.guard.askAside(ctx, s.sharing.Members+"WHERE "+condition+" RETURN 1 LIMIT 1", params)
	if err != nil || len(rows) == 0 {
		return err
	}
	butCapped := fault.Say("")
	if len(s.sharing.capped) > 0 {
		butCapped = fault.Say(", except perhaps what the cap left out (%s changes it)", s.sharing.capSetting())
	}
	return fault.New(ErrInput, "%q exists, and shares nothing with another node%s, so no group holds it", selector, butCapped)
}

func leftOutError(selector string) error {
	return fault.New(ErrLeftOut, "%q matches only nodes that %s or %s left out; leave out less, or choose another node",
		selector, fault.Exclude, fault.MaxDegree)
}

func (s *Subgraph) matching(ctx context.Context, selector string) ([]int, error) {
	if !s.HasNodes() {
		return selectName(s.names, selector), nil
	}
	if condition, params := neo.Condition(selector); condition != "" {
		return s.selectWhere(ctx, condition, params)
	}
	return s.Vertices(ctx, []string{selector})
}

// selectWhere returns, in order, the vertices whose node n meets a condition.
func (s *Subgraph) selectWhere(ctx context.Context, condition string, params neo.Params) ([]int, error) {
	var vertices []int
	err := s.askOfNodes(ctx, s.nodeIDs, "WITH i, n WHERE "+condition+" RETURN collect(i)", params, func(first int, row []any) {
		for _, i := range neo.List[int64](row[0]) {
			vertices = append(vertices, first+int(i))
		}
	})
	slices.Sort(vertices)
	return vertices, err
}
