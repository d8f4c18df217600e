package solve

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"densek/internal/parts"
	"densek/solve/internal/chance"
	"densek/solve/internal/surprise"
)

// ranked puts the blocks first, as they were located, and then the higher score a member. Earlier groups win ties.
func (f *finder) ranked() []finding {
	ahead := map[string]int{} // of the sets that are not earlier groups
	for i, members := range slices.Backward(f.previous) {
		ahead[setKey(members)] = len(f.previous) - i
	}
	blocks := slices.DeleteFunc(slices.Clone(f.listed), func(one finding) bool { return one.listing != AsBlock })
	others := slices.DeleteFunc(slices.Concat(f.listed, f.clusters), func(one finding) bool { return one.listing == AsBlock })
	slices.SortFunc(others, func(a, b finding) int {
		if order := surprise.ByScore(a.Group, b.Group); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(ahead[setKey(b.Members)], ahead[setKey(a.Members)]), slices.Compare(a.Members, b.Members))
	})
	return slices.Concat(blocks, others)
}

// setKey makes a set the key of a map.
func setKey(set []int32) string {
	key := make([]byte, 0, 4*len(set))
	for _, v := range set {
		key = binary.LittleEndian.AppendUint32(key, uint32(v))
	}
	return string(key)
}

func (f *finder) countPassedOver(minorParts [][]int32, listed []finding) (counts Findings) {
	for _, group := range f.passedOver {
		if len(group.Members) < f.MinSize {
			counts.SmallGroups++
		} else {
			counts.FaintGroups++
		}
	}
	isListed := map[string]bool{}
	for _, one := range listed {
		isListed[setKey(one.Members)] = true
	}
	for _, part := range minorParts {
		if len(part) < f.MinSize {
			counts.SmallClusters++
		} else if !isListed[setKey(part)] {
			counts.Clusters++
		}
	}
	return counts
}

func (f *finder) describeAll(ctx context.Context, found []finding) (groups []Group, err error) {
	var ofPairs *chance.Model
	if f.Shared != nil {
		ofPairs, err = chance.Fit(ctx, f.graph, nil)
	}
	for _, one := range found {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		one.model = cmp.Or(ofPairs, one.model)
		groups = append(groups, f.describe(one))
	}
	return groups, nil
}

func (f *finder) describe(one finding) Group {
	set := one.Members
	members := f.describeMembers(one.shown, set)
	if len(set) > f.MaxSize {
		set = f.cutToMaxSize(one, members)
		members = f.describeMembers(one.shown, set)
	}
	group := Group{
		Members:       members,
		Pairs:         one.shown.pairs(set),
		ExpectedEdges: one.model.ExpectedEdges(set),
		Score:         one.Score,
		Components:    len(parts.Split(parts.In(one.shown.Graph), set, f.scratch)),
		ListedAs:      one.listing,
		Omitted:       len(one.Members) - len(set),
	}
	for _, member := range members {
		group.Edges += member.Degree
		group.Weight += member.Weight / 2
	}
	group.Edges /= 2
	return group
}

// cutToMaxSize keeps the first of a set's members, and of two sides some of each, in proportion.
func (f *finder) cutToMaxSize(one finding, members []Member) (set []int32) {
	sizes := one.shown.sideSizes(one.Members)
	second := sizes[1] * f.MaxSize / len(members)
	if sizes[1] > 0 {
		second = max(second, 1)
	}
	room := [2]int{f.MaxSize - second, second}
	for _, member := range members {
		if side := one.shown.side(int32(member.Vertex)); room[side] > 0 {
			room[side]--
			set = append(set, int32(member.Vertex))
		}
	}
	slices.Sort(set)
	return set
}

// describeMembers puts the best connected first.
func (f *finder) describeMembers(g sidedGraph, set []int32) (members []Member) {
	for _, v := range set {
		f.scratch[v] = true
	}
	for _, v := range set {
		members = append(members, describeMember(g.Graph, int(v), f.scratch))
	}
	for _, v := range set {
		f.scratch[v] = false
	}
	slices.SortFunc(members, func(a, b Member) int {
		return cmp.Or(cmp.Compare(b.Degree, a.Degree), cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Vertex, b.Vertex))
	})
	return members
}
