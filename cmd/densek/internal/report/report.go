// Package report writes results as text, JSON, CSV and SVG. The JSON fields here are a contract with users'
// scripts: they may be added to, and never changed.
package report

import (
	"io"
	"time"
)

// Report is anything that a command prints.
type Report interface {
	Text() string
	Rows() [][]string // for CSV, with the header first
}

// Write prints a report in the format "text", "json" or "csv".
func Write(w io.Writer, format string, r Report) error {
	switch format {
	case "json":
		return JSON(w, r)
	case "csv":
		return writeCSV(w, r.Rows())
	}
	_, err := io.WriteString(w, r.Text())
	return err
}

// Answer is the report of find, track, run, solve, demo and show.
type Answer struct {
	Name         string      `json:"name,omitempty"`
	Time         time.Time   `json:"time,omitzero"`
	Query        string      `json:"query,omitempty"`
	Marks        *Marks      `json:"marks,omitempty"`
	K            int         `json:"k,omitempty"`
	Around       []string    `json:"around,omitempty"`
	GroupsFound  *int        `json:"groups_found,omitempty"` // nil unless it is the report of a search
	Graph        Graph       `json:"graph"`
	Communities  []Community `json:"communities"`
	Written      *Written    `json:"written,omitempty"`
	BrowserURL   string      `json:"browser_url,omitempty"`
	BrowserQuery string      `json:"browser_query,omitempty"`
	Notes        []string    `json:"notes,omitempty"`
	Seconds      *Seconds    `json:"seconds,omitempty"`

	// FoundAs counts the groups that were found by how they are listed, as far as that is known.
	FoundAs map[string]int `json:"-"`
	// PassedOver counts those that were too small or too faint to count as found.
	PassedOver int `json:"-"`

	*Tracking // nil unless the result is tracked

	Verb string `json:"-"` // opens the line on the graph's size, as in "Pulled" or "Read"
	// Constraints, such as "with AC-1, connected", limit the sets that a bound is about.
	Constraints string `json:"-"`
	// Discounted says that the weights were multiplied by their edges' rarity, even if the graph had none.
	Discounted bool `json:"-"`
}

// Graph is the size of what was solved.
type Graph struct {
	Nodes    int  `json:"nodes"`
	Edges    int  `json:"edges"`
	Weighted bool `json:"weighted"`
}

// Community is one rank of an answer.
type Community struct {
	Rank       int      `json:"rank"`
	Members    []Member `json:"members,omitzero"`
	Edges      int      `json:"edges"`
	Weight     float64  `json:"weight"`
	Density    float64  `json:"density"`
	Components int      `json:"components"`
	*Proof              // nil for a group of find
	*History            // nil unless the result is tracked

	ListedAs      string   `json:"listed_as,omitempty"`     // for a group of find
	Outside       *int     `json:"outside_edges,omitempty"` // edges to the rest of the graph, where they are known
	ExpectedEdges *float64 `json:"expected_edges,omitempty"`
	Score         *float64 `json:"score,omitempty"`
	New           *bool    `json:"new,omitempty"` // against the stored result
	PreviousRank  int      `json:"previous_rank,omitempty"`
	BrowserURL    string   `json:"browser_url,omitempty"`

	Evidence *Evidence `json:"evidence,omitempty"`
	// Drawn takes its place in the picture of a stored result. It tells of the graph as it is now, and so proves nothing.
	Drawn *Evidence `json:"-"`

	Makeup string `json:"-"` // such as "20 :Account by 12 :Merchant"
	Pairs  int    `json:"-"` // that could be edges
	// TwoSided says that Pairs are only those across.
	TwoSided bool `json:"-"`
	// FullyJoined counts the other nodes that are joined to every member. LargerSize is the -k that has room for those
	// of them that are joined to each other too.
	FullyJoined int    `json:"-"`
	LargerSize  string `json:"-"`
	// ScoredOnShared says that Score is about what the members share. ExpectedEdges is about their pairs, and would seem
	// to contradict it, so the text leaves that out.
	ScoredOnShared bool `json:"-"`
	// Dominant says that it is tight, and so much of the graph that a low Score means little.
	Dominant bool `json:"-"`
}

// Proof says how far from the best possible a community of a given size can be.
type Proof struct {
	UpperBound float64 `json:"upper_bound"`
	Bound      string  `json:"bound"` // the method that gave UpperBound
	Gap        float64 `json:"gap"`
	Optimal    bool    `json:"optimal"`
	LPValue    float64 `json:"lp_value"`
	LPExact    bool    `json:"lp_exact"`
}

// Member is a node. Degree and Weight count its edges inside, and are absent where they are not known.
type Member struct {
	ID      string   `json:"id"`
	Caption string   `json:"caption"`
	Labels  []string `json:"labels,omitzero"`
	Degree  *int     `json:"degree,omitempty"`
	Weight  *float64 `json:"weight,omitempty"`
	Part    int      `json:"part,omitempty"` // from 1, in a community that is not connected
	// PreviousRank is that of the group that a member has left.
	PreviousRank int `json:"previous_rank,omitempty"`
}

// Marks are a result's label and properties.
type Marks struct {
	Label        string `json:"label,omitempty"`
	NodeProperty string `json:"node_property,omitempty"`
	RelProperty  string `json:"rel_property,omitempty"`
}

// Written is what a write changed, or would change.
type Written struct {
	Name          string    `json:"name"`
	Nodes         int       `json:"nodes"`
	Relationships int       `json:"relationships"`
	Joined        int       `json:"joined"`
	Left          int       `json:"left"`
	DryRun        bool      `json:"dry_run"`
	JoinedMembers []Member  `json:"joined_members"`
	LeftMembers   []Member  `json:"left_members"`
	Since         time.Time `json:"since,omitzero"` // when the replaced result was stored
}

// Seconds is the time that each phase took. Solve includes LP.
type Seconds struct {
	Read  float64 `json:"read"`
	LP    float64 `json:"lp"`
	Solve float64 `json:"solve"`
	Write float64 `json:"write"`
	Total float64 `json:"total"`
}
