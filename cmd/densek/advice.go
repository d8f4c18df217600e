package main

import (
	"strings"

	"densek/internal/fault"
)

// spellings gives the library's options their names on the command line.
var spellings = map[fault.Option]string{
	fault.Database:    "--database",
	fault.Params:      "--param",
	fault.MaxEdges:    "--max-edges",
	fault.Weight:      "--weight",
	fault.NoWeights:   "--no-weights",
	fault.Source:      "--source",
	fault.Target:      "--target",
	fault.Header:      "--header",
	fault.Delimiter:   "--delimiter",
	fault.Decimal:     "--decimal",
	fault.TwoSided:    "--two-sided",
	fault.Caption:     "--caption",
	fault.MinSize:     "--min-size",
	fault.MaxSize:     "--max-size",
	fault.Overlap:     "--overlap",
	fault.Clusters:    "--clusters",
	fault.MinScore:    "--min-score",
	fault.Time:        "--time",
	fault.Label:       "--label",
	fault.NodeMark:    "--node-property",
	fault.RelMark:     "--rel-property",
	fault.Around:      "--around",
	fault.Include:     "--include",
	fault.LabelSizes:  "-k",
	fault.FindAround:  "densek find --around",
	fault.Prove:       "--prove",
	fault.DryRun:      "--dry-run",
	fault.Deadline:    "--timeout",
	fault.Top:         "--top",
	fault.Rank:        "--group",
	fault.ReadResult:  "densek show",
	fault.ClearResult: "densek clear",

	fault.CountRepeats: "--count-repeats",
	fault.Exclude:      "--exclude",
	fault.MinWeight:    "--min-weight",
	fault.MaxDegree:    "--max-degree",

	fault.Track:    "densek track",
	fault.Key:      "--key",
	fault.Link:     "--link",
	fault.Redefine: "--redefine",
	fault.GroupID:  "--id",
	fault.News:     "--news",

	fault.Preset: "--preset",
	fault.Survey: "densek survey",
	fault.Labels: "--labels",
}

// asTyped is the [fault.Spelling] of the command line.
func asTyped(option, value string) string {
	typed := strings.TrimSpace(spellings[fault.Option(option)] + " " + value)
	if strings.HasPrefix(typed, "densek ") {
		return "`" + typed + "`"
	}
	return typed
}
