package report

import (
	"fmt"
	"strconv"
	"text/tabwriter"
	"time"
)

// Stored lists the results in a database.
type Stored struct {
	Results []*Answer `json:"results"`
}

// Text implements [Report].
func (s Stored) Text() string {
	var p page
	if len(s.Results) == 0 {
		return "This database has no stored results. `densek run --label NAME` stores one.\n"
	}
	table := tabwriter.NewWriter(&p, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "name\tstored\tk\tcommunities\tedges\tgap\tmarks")
	for _, a := range s.Results {
		first := a.Communities[0]
		fmt.Fprintf(table, "%s\t%s\t%d\t%d\t%s\t%s\t%s\n",
			Safe(a.Name), moment(a.Time), a.K, len(a.Communities), Count(first.Edges), Percent(first.Gap), a.Marks)
	}
	_ = table.Flush() // It writes to memory.
	return p.String()
}

// Rows implements [Report].
func (s Stored) Rows() [][]string {
	rows := [][]string{{"name", "time", "k", "communities", "edges", "weight", "upper_bound"}}
	for _, a := range s.Results {
		first := a.Communities[0]
		rows = append(rows, []string{
			a.Name, a.Time.Format(time.RFC3339), strconv.Itoa(a.K), strconv.Itoa(len(a.Communities)),
			strconv.Itoa(first.Edges), exact(first.Weight), exact(first.UpperBound),
		})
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
}

// Text implements [Report].
func (c Cleared) Text() string {
	verb := "Cleared"
	if c.Cleared.DryRun {
		verb = "Dry run, nothing written. Would clear"
	}
	return fmt.Sprintf("%s %s: its record, and its marks on %s and %s.\n",
		verb, Safe(c.Cleared.Name), Plural(c.Cleared.Nodes, "node"), Plural(c.Cleared.Relationships, "relationship"))
}

// Rows implements [Report].
func (c Cleared) Rows() [][]string {
	r := c.Cleared
	return [][]string{
		{"name", "nodes", "relationships", "dry_run"},
		{r.Name, strconv.Itoa(r.Nodes), strconv.Itoa(r.Relationships), strconv.FormatBool(r.DryRun)},
	}
}
