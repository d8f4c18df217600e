package recipe

// SharingKind says what pairs two nodes.
type SharingKind int

// The kinds, one for each preset.
const (
	SharedNeighbours SharingKind = iota // they have the same neighbour
	SharedValues                        // they have the same value of a property
	SharedMoments                       // they acted on the same target at about the same time
)

// Sharing describes a preset's pairs by who holds what. That is linear in size, where the pairs are quadratic.
type Sharing struct {
	Kind SharingKind
	// Pairs is the query that it stands for.
	Pairs string
	// Holdings is a query, which needs the preset's parameters. A row's source is a node, and its target is what that
	// holds: a node or, for SharedValues, a text of the property's place in Properties, a colon and the value. For
	// SharedMoments, its weight is the time in milliseconds.
	Holdings string
	// Members is the start of a query, which binds n to each node that could be a member, whatever it holds.
	Members    string
	Properties []string
	// Cap leaves out what more nodes hold or, for SharedMoments, a target with more actions that are close to another
	// node's. Close is at most Seconds apart.
	Cap, Seconds int
}

// IsTimed reports whether nodes are paired by when they acted. It is false for nil.
func (s *Sharing) IsTimed() bool { return s != nil && s.Kind == SharedMoments }
