// Package recipe holds what densek's own packages need to know of a preset, beyond its Cypher. A queries.Bound carries
// that sealed, so that these pieces of Cypher are no part of the public API, and may change.
package recipe

// Recipe is zero for a preset of the caller's own.
type Recipe struct {
	// Sharing is nil unless the preset pairs nodes by what they share. It gives the same pairs as its Cypher, at less cost.
	Sharing *Sharing
	// Types are those of the parameter type. There are none for any type.
	Types []string
	// TimeProperty and Timed are "" unless the preset reads times. Timed is the start of a query, which binds r to each
	// relationship or event whose time the preset could read, and stamp to that time as it is stored.
	TimeProperty, Timed string
	// Ties is "" unless the preset pairs nodes through their relationships to other nodes. It continues a query that has
	// bound member, and needs the preset's parameters. It binds tie to each such relationship, n to what the member may
	// share through it, event to the event node that it leads to or else null, r to that event or else the tie, and acted
	// to the millisecond that same-time compares.
	Ties string
}

// Sealed is for embedding under an unexported name. Only [Of] can open it.
type Sealed struct{ recipe Recipe }

// Seal wraps a recipe.
func Seal(r Recipe) Sealed { return Sealed{r} }

func (s Sealed) open() Recipe { return s.recipe }

// Of returns the recipe of a queries.Bound, which must not be nil.
func Of(bound interface{ open() Recipe }) Recipe { return bound.open() }
