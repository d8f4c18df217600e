// Package history follows groups from one run to the next. [Memory.Advance] takes the remembered groups and tonight's,
// and gives each of tonight's a lasting id and an [Event]. It knows nothing of Neo4j or of graphs.
//
// As in Greene, Doyle and Cunningham (2010), tonight's groups are matched with the last sighting of each remembered
// one, many to many, and merges and splits are read off the matches. A group continues another if they share more
// than half of the smaller, so that a ring that triples is still that ring.
package history

import "time"

// Event is what happened to a group in a run.
type Event string

// The events. The first that fits applies.
const (
	Baseline Event = "baseline" // it is the first run
	Merged   Event = "merged"   // it holds more than half of each of several of the last run's groups
	New      Event = "new"      // it continues no group, or it split off and scores more per member than its parent did
	Grew     Event = "grew"     // it has half as many members again as when it was last news; if dismissed, twice as many
	Split    Event = "split"    // it is a part of a group
	Back     Event = "back"     // it continues a group that was gone
	Same     Event = "same"
	// Gone is the event of a group that is not present.
	Gone Event = "gone"
)

// Memory is what is known under one name. The zero value comes before the first run.
type Memory struct {
	Groups []Group // by id
	Runs   int
	LastID int // it outlives its group, so that no id is used twice
	// Undelivered says that nobody may have seen the last run's news, so that the next run repeats it.
	Undelivered bool
}

// Group is a remembered group, as it was last seen.
type Group struct {
	ID int
	// Members are any texts that tell nodes apart. One that no longer exists is "", and still counts towards the size.
	Members             []string
	Score               float64
	Present             bool
	FirstSeen, LastSeen time.Time
	LastRun             int // the number of the run that last saw it, from 1

	// Event is the last run's, or that of undelivered news. News says whether to tell somebody.
	Event Event
	News  bool
	// Parents are the groups that it took in, or the one that it split off from.
	Parents  []int
	GrewFrom int // its KnownSize before it grew
	// MergedInto is the group that took it in, while it is not present.
	MergedInto int

	// KnownSize is its size when it was last news, or else when it was first seen.
	KnownSize int
	// Unmerged are its members before it last took others in. If they part again, they are no news.
	Unmerged []string

	Dismissed     bool
	DismissedSize int // its size at that time
	Note          string

	// Steps are its first run and the latest in which its size changed or something happened.
	Steps []Step
}

// Step is a group's size from a run on. It is 0 while the group is not present.
type Step struct {
	Time  time.Time
	Size  int
	Event Event
}

// Run is what one search found.
type Run struct {
	Time      time.Time
	Sightings []Sighting
	// MinScore is the score at which a group is taken up. A present one is kept whatever its score, so that a group
	// near the threshold does not come and go.
	MinScore float64
	// Forget is for how many runs a group is remembered after it was last seen. A dismissed one is remembered for good.
	Forget int
}

// Sighting is one of a run's groups. Sightings may overlap.
type Sighting struct {
	Members []string
	Score   float64
	// Exempt says that it is taken up whatever its score.
	Exempt bool
}
