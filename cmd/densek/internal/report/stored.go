package report

import (
	"fmt"
	"strconv"
	"text/tabwriter"
	"time"

	"densek/internal/words"
)

// Stored lists the results in a database. The text and the CSV give the figures of each one's first community.
type Stored struct {
	Results []*Answer `json:"results"`
}

// Text implements [Report].
func (s Stored) Text() string {
	if len(s.Results) == 0 {
		return "This database has no stored results. `densek find` or `densek run` with --label stores one.\n"
	}
	const columnGap = 2
	var p page
	table := tabwriter.NewWriter(&p, 0, 0, columnGap, ' ', 0)
	fmt.Fprintln(table, "name\tstored\tk\tcommunities\tedges\tgap\tmarks")
	for _, a := range s.Results {
		k, edges, gap := "any", "-", "-"
		if len(a.Communities) > 0 {
			edges = words.Count(a.Communities[0].Edges)
		}
		if a.GroupsFound == nil {
			k = strconv.Itoa(a.K)
			gap = Percent(a.Communities[0].Gap)
		}
		if a.Tracking != nil {
			k = "tracked"
		}
		if a.Constraints != "" {
			gap += " under constraints"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%d\t%s\t%s\t%s\n", words.Safe(a.Name), localTime(a.Time), k, len(a.Communities), edges, gap, a.Marks)
	}
	_ = table.Flush() // It writes to memory.
	return p.String()
}

// Rows implements [Report].
func (s Stored) Rows() [][]string {
	rows := [][]string{{"name", "time", "k", "communities", "edges", "weight", "upper_bound"}}
	for _, a := range s.Results {
		var k, edges, weight, bound string
		if len(a.Communities) > 0 {
			edges = strconv.Itoa(a.Communities[0].Edges)
			weight = exact(a.Communities[0].Weight)
		}
		if a.GroupsFound == nil {
			k = strconv.Itoa(a.K)
			bound = exact(a.Communities[0].UpperBound)
		}
		rows = append(rows, []string{a.Name, a.Time.Format(time.RFC3339), k, strconv.Itoa(len(a.Communities)), edges, weight, bound})
	}
	return rows
}

// Cleared is the report of clear.
type Cleared struct {
	Cleared Removal `json:"cleared"`
}

// Removal counts what lost its marks.
type Removal struct {
	Name          string `json:"name"`
	Nodes         int    `json:"nodes"`
	Relationships int    `json:"relationships"`
	DryRun        bool   `json:"dry_run"`
	Groups        int    `json:"groups,omitempty"` // that a tracked result remembered
}

// Text implements [Report].
func (c Cleared) Text() string {
	r := c.Cleared
	verb := "Cleared"
	if r.DryRun {
		verb = "Dry run, nothing written. Would clear"
	}
	var p page
	p.line("%s %s: the stored result, and its marks on %s and %s.",
		verb, words.Safe(r.Name), words.Plural(r.Nodes, "node"), words.Plural(r.Relationships, "relationship"))
	if r.Groups > 0 {
		p.line("That includes the history of %s, with any links, dismissals and notes.", words.Plural(r.Groups, "group"))
	}
	return p.String()
}

// Rows implements [Report].
func (c Cleared) Rows() [][]string {
	r := c.Cleared
	return [][]string{
		{"name", "nodes", "relationships", "dry_run"},
		{r.Name, strconv.Itoa(r.Nodes), strconv.Itoa(r.Relationships), strconv.FormatBool(r.DryRun)},
	}
}
