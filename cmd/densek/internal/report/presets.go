package report

// Presets lists the ready-made queries.
type Presets struct {
	Queries []Preset `json:"queries"`
}

// Preset is a ready-made query.
type Preset struct {
	Name    string  `json:"name"`
	Summary string  `json:"summary"`
	Params  []Param `json:"params"`
}

// Param is a parameter of a preset.
type Param struct {
	Name     string `json:"name"`
	Meaning  string `json:"meaning"`
	Default  string `json:"default,omitempty"`
	Optional bool   `json:"optional,omitempty"`
}

// Text implements [Report].
func (list Presets) Text() string {
	var p page
	for _, preset := range list.Queries {
		p.line("%-18s %s", preset.Name, preset.Summary)
		for _, param := range preset.Params {
			meaning := param.Meaning
			if param.Default != "" {
				meaning += " (default " + param.Default + ")"
			}
			if param.Optional {
				meaning += " (optional)"
			}
			p.line("  %-16s   %s", param.Name, meaning)
		}
	}
	p.line("")
	p.line("Run one with `densek run --preset NAME --param name=value -k 20`, or print it with `densek queries NAME`.")
	p.line("`densek queries stylesheet` prints a stylesheet for Neo4j Browser.")
	return p.String()
}

// Rows implements [Report].
func (list Presets) Rows() [][]string {
	rows := [][]string{{"name", "summary"}}
	for _, preset := range list.Queries {
		rows = append(rows, []string{preset.Name, preset.Summary})
	}
	return rows
}

// Printed is a query or the stylesheet.
type Printed struct {
	Name    string `json:"name"`
	Content string `json:"text"`
}

// Text implements [Report].
func (p Printed) Text() string { return p.Content }

// Rows implements [Report].
func (p Printed) Rows() [][]string { return [][]string{{"name", "text"}, {p.Name, p.Content}} }
