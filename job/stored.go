package job

import (
	"densek/extract"
	"densek/solve"
	"densek/writeback"
)

// figure is one field of a community, paired with its place in a stored one.
type figure struct{ store, recall func() }

func pair[T any](field, stored *T) figure {
	return figure{store: func() { *stored = *field }, recall: func() { *field = *stored }}
}

// storedFigures is the one list of what is kept of a community, besides its members.
func storedFigures(c *Community, stored *writeback.Community) []figure {
	return []figure{
		pair(&c.Edges, &stored.Edges),
		pair(&c.Weight, &stored.Weight),
		pair(&c.Components, &stored.Components),
		pair(&c.UpperBound, &stored.UpperBound),
		pair(&c.Bound, &stored.Bound),
		pair(&c.Optimal, &stored.Optimal),
		pair(&c.LPValue, &stored.LPValue),
		{ // Only a community with a bound has an LP.
			store:  func() { stored.LPInexact = c.Bound != "" && !c.LPExact },
			recall: func() { c.LPExact = stored.Bound != "" && !stored.LPInexact },
		},
		pair(&c.Pairs, &stored.Group.Pairs),
		pair(&c.ExpectedEdges, &stored.Group.ExpectedEdges),
		pair(&c.Score, &stored.Group.Score),
		pair(&c.Makeup, &stored.Group.Makeup),
		pair(&c.ListedAs, &stored.Group.ListedAs),
		pair(&c.View, &stored.Group.View),
		pair(&c.History, &stored.History),
		pair(&c.Summary, &stored.Group.Summary),
	}
}

func communityToStore(c Community) (stored writeback.Community) {
	for _, f := range storedFigures(&c, &stored) {
		f.store()
	}
	for i, node := range c.Nodes {
		stored.Members = append(stored.Members, writeback.Member{ID: node.ID, Caption: node.Caption, Degree: c.Members[i].Degree})
	}
	return stored
}

// communityFromStore leaves the members without vertices and labels.
func communityFromStore(stored writeback.Community) (c Community) {
	for _, f := range storedFigures(&c, &stored) {
		f.recall()
	}
	if stored.Members != nil {
		c.Nodes = []extract.Node{} // A community that has lost its members differs from one whose members were not read.
	}
	for _, member := range stored.Members {
		c.Members = append(c.Members, solve.Member{Degree: member.Degree})
		c.Nodes = append(c.Nodes, extract.Node{ID: member.ID, Caption: member.Caption})
	}
	return c
}
