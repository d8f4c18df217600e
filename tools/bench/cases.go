package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"densek/extract"
	"densek/graph"
	"densek/solve"
)

// tolerance covers the six decimals that the tables keep.
const tolerance = 1e-6

// entry is a row of cases.tsv or peers.tsv, by column header.
type entry map[string]string

// number gives 0 for an empty cell.
func (e entry) number(column string) float64 {
	value, _ := strconv.ParseFloat(e[column], 64)
	return value
}

func (e entry) k() int             { return int(e.number("k")) }
func (e entry) bestKnown() float64 { return e.number("best") }
func (e entry) optimumKnown() bool { return e["status"] == "proven" }
func (e entry) family() string     { return strings.Split(e["graph"], "/")[0] }
func (e entry) String() string     { return e["graph"] + " " + e["k"] }

// checkBound refuses an upper bound that a known answer exceeds.
func (e entry) checkBound(found solve.Community) error {
	if found.UpperBound < e.bestKnown()-tolerance {
		return fmt.Errorf("the bound %v (%s) is below the best known value %s", found.UpperBound, found.Bound, e["best"])
	}
	return nil
}

// readEntries returns the rows of a table that -only selects.
func (s settings) readEntries(file string) ([]entry, error) {
	if s.folder == "" {
		return nil, errors.New("this suite needs the folder of reference graphs as its last argument")
	}
	text, err := os.ReadFile(filepath.Join(s.folder, file))
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma = '\t'
	reader.FieldsPerRecord = -1 // A row may leave out its last cells.
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s is no table: %w", file, err)
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s is empty", file)
	}
	headers := rows[0]
	var entries []entry
	for _, cells := range rows[1:] {
		e := entry{}
		for i := range min(len(cells), len(headers)) {
			e[headers[i]] = cells[i]
		}
		if s.only.MatchString(e.String()) {
			entries = append(entries, e)
		}
	}
	return entries, nil
}

func (s settings) graphPath(name string) string { return filepath.Join(s.folder, name+".txt.gz") }

func (s settings) readGraph(ctx context.Context, name string) (*graph.Graph, error) {
	list, err := readEdgeList(ctx, filepath.Join(s.folder, name+".txt.gz"))
	if err != nil {
		return nil, err
	}
	return list.Graph, nil
}

func readEdgeList(ctx context.Context, path string) (*extract.EdgeList, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	list, err := extract.ReadEdgeList(ctx, file, extract.EdgeListOptions{})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return list, nil
}

// eachCase runs the cases of cases.tsv. Consecutive cases on one graph share it.
func (s settings) eachCase(ctx context.Context, run func(entry, *graph.Graph) error) error {
	cases, err := s.readEntries("cases.tsv")
	if err != nil {
		return err
	}
	var g *graph.Graph
	for i, c := range cases {
		if i == 0 || c["graph"] != cases[i-1]["graph"] {
			g, err = s.readGraph(ctx, c["graph"])
			if err != nil {
				return err
			}
		}
		if err := run(c, g); err != nil {
			return fmt.Errorf("%s: %w", c, err)
		}
	}
	return nil
}
