// Package writeback marks communities in Neo4j, and reads and clears what it marked. Start with a [Store].
//
// Each result has one unconnected :DensekResult node, its record, which claims the result's labels and
// properties by name. Only claimed names are ever removed, and a name in use is never claimed. Marks are found
// by name and not by id, so a result survives a dump and restore. A result with [Tracking] also has a :DensekGroup node
// for each group that it remembers.
package writeback

import (
	"errors"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/history"
	"densek/internal/neo"
)

var (
	// ErrInvalid matches errors about the names of marks, or a malformed result.
	ErrInvalid = errors.New("invalid marks")
	// ErrConflict matches errors about a mark that belongs to something else or has a constraint, a deleted member,
	// or a record in a format that this version does not know. Nothing was written.
	ErrConflict = errors.New("conflict")
	// ErrNotFound matches the error for a name with no stored result.
	ErrNotFound = errors.New("no such result")
	// ErrOutcomeUnknown matches the error for a commit that may or may not have happened. Either way the
	// database holds one whole result.
	ErrOutcomeUnknown = errors.New("outcome unknown")
	// ErrPartlyCleared matches the error of a Clear that stopped between batches, beside the error's other kind. The
	// record still claims the marks that are left.
	ErrPartlyCleared = errors.New("partly cleared")
)

// Store is the results in one database.
type Store struct {
	Driver   neo4j.DriverWithContext
	Database string // "" is the user's home database
}

// writeLimit ends a write whose client has vanished without closing its connection, and frees its locks.
const writeLimit = 10 * time.Minute

// leader is also where records are read for a write: a reader in a cluster could be behind.
func (s Store) leader(step string) neo.Target {
	return neo.Target{Driver: s.Driver, Database: s.Database, Write: true, Step: step, Limit: writeLimit}
}

func (s Store) reader(step string) neo.Target {
	return neo.Target{Driver: s.Driver, Database: s.Database, Step: step}
}

// Result is an answer with how it is marked and where it came from.
type Result struct {
	Marks       Marks
	K           int         // the size of every community, or 0 with Search
	Search      *Search     // nil unless the communities are groups of their own sizes
	Communities []Community // by rank
	Query       string
	View        string // a query that draws the result in Neo4j Browser
	Caption     string // the property that names members; "" for the usual ones
	GraphNodes  int
	GraphEdges  int
	Weighted    bool
	Constraints string    // what the communities had to meet, in words; the bounds refer to the sets that do
	Discounted  bool      // the weights are discounted by the ends' degrees
	LeftOut     string    // what a filter took from the query's graph, in words
	Time        time.Time // set by Apply
	// Definition, which may be nil, has a digest of each aspect of the job that made the result, such as its parameters.
	Definition map[string]string
	// Tracking is nil unless the result remembers its groups from run to run.
	Tracking *Tracking
}

// Search describes a result whose communities were found without a size. It can have none, and they can overlap.
type Search struct {
	GroupsFound int      // listed or not
	Around      []string // the nodes that the one group was asked to hold, as they were given
	OnShared    bool     // the scores are those of what the members share, and not of their pairs
}

// Group is what a community has in place of bounds, in a result with a [Search]. Any other result keeps only the
// Pairs and Makeup of two-sided communities.
type Group struct {
	Size          int // of Members when they were written; set by Apply
	Pairs         int // that could be adjacent
	ExpectedEdges float64
	Score         float64
	Makeup        string // such as "20 :Account by 12 :Merchant"
	View          string // a query that draws only this group in Neo4j Browser
	ListedAs      string // why it is listed, such as "block"; "" if that was not recorded

	Summary string // its evidence in words; it is kept only by a tracked result, while the group is news
}

// Community is one rank of a result.
type Community struct {
	Members []Member
	// MemberLabels, in a tracked result, has a label of each member, so that its key finds no node of another kind. It is
	// empty if some member has none.
	MemberLabels  []string
	Relationships []string // element ids, to get Marks.RelProperty; not read back
	Edges         int      // between members
	Weight        float64  // of those edges
	Components    int      // its connected parts
	UpperBound    float64  // on the weight of any K nodes that this rank could have had
	Bound         string   // the method that gave UpperBound
	Optimal       bool     // proven to have the most weight
	LPValue       float64  // the optimum of the linear program that relaxes the problem
	LPInexact     bool     // LPValue is a little above that optimum
	Group         Group
	History       *history.Group // set by a tracked result
}

// Member is a node of a community.
type Member struct {
	ID      string // its element id
	Caption string // not stored, but looked up when read
	Degree  int    // -1 when read back after the database's ids have changed
	Key     string // its value of [Tracking.Key], as text
}

// Change is the difference between a stored result and its successor. It counts a node or relationship once, however
// many communities hold it.
type Change struct {
	Nodes         int // the members of the new result
	Relationships int // those that carry its property
	Joined        []Member
	Left          []Member  // one that was deleted has its old id as its caption
	Since         time.Time // when the previous result was written; zero if there was none
	// PreviousRanks has, for each community, the rank of the stored one that held at least half of its members, less
	// those that it shares with a closer successor of that one. It is 0 for a new community.
	PreviousRanks []int
	// LeftRanks has, by id, the best stored rank of each node in Left. A clear leaves it nil.
	LeftRanks map[string]int
	// Redefined lists the aspects in which the two results' definitions differ, if both have one.
	Redefined []string
	// IDs has, for each community of a tracked result, its id, or 0 if it was not taken up. Tracked is the result as it is
	// stored, without those. The other fields leave them out too.
	IDs     []int
	Tracked *Result
	// Unrecognised counts the last run's members that a tracked result without a key cannot find again.
	Unrecognised int
	// Groups counts the remembered groups that a clear removes.
	Groups int
}
