package report

import "densek/internal/words"

// Dismissed is the report of dismiss.
type Dismissed struct {
	Name   string     `json:"name"`
	Groups []*History `json:"groups"`
}

// Text implements [Report].
func (d Dismissed) Text() string {
	var p page
	for _, h := range d.Groups {
		subject := words.Safe(d.Name) + " " + Tag(h.ID)
		switch {
		case !h.Dismissed:
			p.line("%s is no longer dismissed.", subject)
		case h.MergedInto > 0:
			p.line("%s is dismissed, but it has merged into %s, which this does not change.", subject, Tag(h.MergedInto))
		default:
			p.line("%s is dismissed. It is news again only if it doubles, or merges with a group that is not dismissed.", subject)
		}
	}
	return p.String()
}

// Rows implements [Report].
func (d Dismissed) Rows() [][]string {
	rows := [][]string{append([]string{"name"}, historyColumns...)}
	for _, h := range d.Groups {
		rows = append(rows, append([]string{d.Name}, h.cells()...))
	}
	return rows
}
