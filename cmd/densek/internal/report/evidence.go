package report

import (
	"encoding/hex"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"densek/extract"
	"densek/internal/neo"
)

// Evidence says what ties a community together. A part that is not known is absent.
type Evidence struct {
	Types    map[string]int `json:"types,omitzero"`
	Events   map[string]int `json:"events,omitempty"`
	OneWay   *int           `json:"one_way,omitempty"`
	BothWays *int           `json:"both_ways,omitempty"`
	First    Instant        `json:"first,omitzero"`
	Last     Instant        `json:"last,omitzero"`
	Untimed  int            `json:"untimed,omitempty"` // relationships or events that the span leaves out
	Shared   []Shared       `json:"shared,omitempty"`
	Common   []Common       `json:"common,omitzero"`

	// AtOnce says that the members acted on what they share at about the same time.
	AtOnce bool           `json:"-"`
	Links  []extract.Link `json:"-"`
}

// Instant is a time that can always be written. A time.Time refuses years past 9999, which a wrong unit gives.
type Instant struct{ time.Time }

// MarshalJSON writes RFC 3339.
func (i Instant) MarshalJSON() ([]byte, error) {
	return []byte(`"` + i.Format(time.RFC3339Nano) + `"`), nil
}

// Shared is a node, or a property's value, through which members were paired.
type Shared struct {
	ID       string   `json:"id,omitempty"`
	Labels   []string `json:"labels"`
	Property string   `json:"property,omitempty"`
	Caption  string   `json:"caption"`
	Withheld []string `json:"withheld,omitempty"`
	Members  int      `json:"members"`

	Places []int `json:"-"` // of those members
}

// Common is a value that most members have, and few others of their label.
type Common struct {
	Property string `json:"property"`
	// Value is null if it is Withheld.
	Value     any     `json:"value"`
	Withheld  bool    `json:"withheld,omitempty"`
	Shortened bool    `json:"shortened,omitempty"`
	Members   int     `json:"members"`
	Label     string  `json:"label,omitempty"`
	Share     float64 `json:"share"`
	Sample    int     `json:"sample,omitempty"` // how many nodes Share was estimated from
}

// NewEvidence returns nil if e is.
func NewEvidence(e *extract.Evidence, shared []extract.Shared) *Evidence {
	if e == nil {
		return nil
	}
	described := &Evidence{
		Types: e.Types, Events: e.Events, First: Instant{e.First}, Last: Instant{e.Last}, Untimed: e.Untimed,
		AtOnce: e.AtOnce, Links: e.Links,
	}
	if hasNoPairs := e.Types != nil && len(e.Links) == 0; e.OneWay+e.BothWays > 0 || hasNoPairs {
		described.OneWay = &e.OneWay
		described.BothWays = &e.BothWays
	}
	for _, thing := range shared {
		described.Shared = append(described.Shared, newShared(thing))
	}
	if e.Common != nil {
		described.Common = []Common{}
	}
	for _, c := range e.Common {
		common := Common{Property: c.Property, Withheld: c.Value == nil, Members: c.Members, Label: c.Label, Share: c.Share, Sample: c.Sample}
		common.Value = common.plain(c.Value)
		described.Common = append(described.Common, common)
	}
	return described
}

func newShared(thing extract.Shared) Shared {
	shared := Shared{
		ID: thing.ID, Labels: append([]string{}, thing.Labels...), Property: thing.Property, Caption: thing.Caption,
		Withheld: thing.Withheld, Members: len(thing.Members), Places: thing.Members,
	}
	if len(thing.Withheld) > 0 {
		shared.Caption = strings.TrimSpace(shared.Kind() + " (withheld)")
	}
	return shared
}

// Kind says what the thing is: its labels, as in ":Phone", or its property.
func (s Shared) Kind() string {
	if len(s.Labels) == 0 {
		return s.Property
	}
	return ":" + strings.Join(s.Labels, ":")
}

// A longer value, such as a document or an embedding, is cut to what it takes to recognise it.
const (
	maxValueRunes = 200
	maxValueItems = 20
)

// plain turns a property's value into one that JSON can hold, and notes if it had to be shortened.
func (c *Common) plain(value any) any {
	switch value := value.(type) {
	case nil, bool, int64:
		return value
	case float64:
		if !math.IsInf(value, 0) && !math.IsNaN(value) {
			return value
		}
	case time.Time:
		return value.Format(time.RFC3339Nano)
	case neo4j.Point2D:
		return fmt.Sprintf("point({x: %s, y: %s, srid: %d})", exact(value.X), exact(value.Y), value.SpatialRefId)
	case neo4j.Point3D:
		return fmt.Sprintf("point({x: %s, y: %s, z: %s, srid: %d})", exact(value.X), exact(value.Y), exact(value.Z), value.SpatialRefId)
	case []byte:
		return c.plain("0x" + hex.EncodeToString(value))
	case []any:
		c.Shortened = len(value) > maxValueItems
		items := []any{}
		for _, item := range value[:min(len(value), maxValueItems)] {
			items = append(items, c.plain(item))
		}
		return items
	}
	runes := []rune(neo.Text(value))
	if len(runes) > maxValueRunes {
		c.Shortened = true
		runes = runes[:maxValueRunes]
	}
	return string(runes)
}
