package extract

import "time"

// Evidence says what ties a group together. A member goes by its place in the group, from 0.
type Evidence struct {
	// Types counts the pulled relationships inside the group or, where its pairs are derived, those that lead from its
	// members to the events or the things that they share. It is nil if the query returns no relationships.
	Types map[string]int
	// Events counts, by label, the nodes through which members dealt with each other.
	Events map[string]int
	// OneWay and BothWays count the pairs by whether their Links run in one direction or in both.
	OneWay, BothWays int
	// First and Last are zero unless a time was asked for, and found.
	First, Last time.Time
	Links       []Link
	Common      []Common
}

// Link stands for all the relationships of one type, or the events of one label, that lead from one member to another.
type Link struct {
	From, To int
	// Type is the relationships' or, if Event is set, the events' label.
	Type  string
	Event bool
	// Undirected is set for events whose relationships do not run from one member, through the event, to the other.
	Undirected bool
	Count      int
}

// Common is a value that at least half of a group's members have, and that is rare in their label.
type Common struct {
	Property string
	// Value is as the driver gives it, or nil if the property looks like a secret.
	Value any
	// Members counts those who have it.
	Members int
	// Label is the commonest among them, or "" if they have none. Share is the part of its nodes that have the value.
	Label string
	Share float64
	// Sample is how many nodes Share was estimated from, or 0 if all were counted.
	Sample int
}
