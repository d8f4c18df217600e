// Package schema works out the shape of a database from a sample of it, and which questions about groups fit that
// shape. It knows nothing of Neo4j: package sampler draws the sample.
package schema

// NoLabel stands for the label of the nodes that have none.
const NoLabel = ""

// Sample is what was read of a database, without densek's own marks and nodes.
type Sample struct {
	Nodes, Relationships int
	Labels               map[string]*LabelSample
	// Types counts the relationships of each type.
	Types map[string]int
	// TimeOfType has, for some types, a property that dates their relationships.
	TimeOfType map[string]string
	// Unsafe are the labels and types that were left out, since Cypher cannot name them safely.
	Unsafe []string
	Unread []Unread
}

// Unread is a part of the sample that is missing, or incomplete.
type Unread struct {
	What  string
	Cause error
}

// LabelSample is some nodes of one label, spread evenly over all of them.
type LabelSample struct {
	Count int // in the database
	Nodes []*Node
	// Extra nodes were not drawn at random, but for having a rare type. Only their ties of that type are known.
	Extra      []*Node
	Properties []Property
	// Secret says that the label's name is that of a secret, as :SSN is.
	Secret bool
}

// Node is a sampled node.
type Node struct {
	Labels []string
	Ties   []Tie
	// Cut says that it has more relationships than were read.
	Cut bool
}

// Tie is a node's relationships of one type and direction, to other nodes with the same labels.
type Tie struct {
	Type          string
	Outgoing      bool
	Labels        []string
	Relationships int
	// Ends are the ids of the first few of those nodes, each once.
	Ends []int64
}

// EndsKept is how many Ends of a tie tell one from two, and two from more.
const EndsKept = 3

// Property counts the sampled nodes by what they have in one property. The values stay on the server.
type Property struct {
	Name string
	// Texts have text that is no time. Times have a date or a time in any form, and Dates are those of them that
	// Cypher reads as they are.
	Texts, Times, Dates int
	// Length counts the characters of all the values.
	Length int
	// Repeats has, for each text that several have, how many do.
	Repeats []int
	// Unique says that a constraint rules repeats out.
	Unique bool
}
