package main

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"densek/graph"
	"densek/internal/generate"
	"densek/solve"
)

// recoveredAt is the F1 with a ring from which a group has recovered it.
const recoveredAt = 0.9

// A ringGraph is a list of edges between numbered nodes. If it is two-sided, each edge starts on the first side.
type ringGraph struct {
	*generate.Network
	twoSided bool
}

// twoSidedName matches the cases whose size is like 20x20.
var twoSidedName = regexp.MustCompile(`-\d+x\d+-`)

// readNumbered joins gzipped files of two numbers a line. Paths start from the parent of the folder of rings.
func (s settings) readNumbered(twoSided bool, paths ...string) (ringGraph, error) {
	r := ringGraph{Network: &generate.Network{}, twoSided: twoSided}
	for _, path := range paths {
		if err := r.read(filepath.Join(s.folder, "..", path)); err != nil {
			return ringGraph{}, fmt.Errorf("%s: %w", path, err)
		}
	}
	return r, nil
}

func (r ringGraph) read(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	text, err := gzip.NewReader(file)
	if err != nil {
		return err
	}
	lines := bufio.NewScanner(text)
	for lines.Scan() {
		ends, err := parseNodes(lines.Text())
		if err != nil || len(ends) != 2 {
			return fmt.Errorf("the line %q is not two numbers", lines.Text())
		}
		r.Edges = append(r.Edges, [2]int32(ends))
		r.Nodes = max(r.Nodes, int(slices.Max(ends))+1)
	}
	return lines.Err()
}

func parseNodes(text string) (nodes []int32, err error) {
	for _, field := range strings.Fields(text) {
		node, err := strconv.ParseInt(field, 10, 32)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, int32(node))
	}
	return nodes, nil
}

// inRings is the path of a file in the folder of rings, for readNumbered.
func (s settings) inRings(name string) string { return filepath.Join(filepath.Base(s.folder), name) }

// readRing returns a case's background with its ring planted.
func (s settings) readRing(c entry) (ringGraph, error) {
	r, err := s.readNumbered(twoSidedName.MatchString(c["name"]), c["background"], s.inRings("added/"+c["name"]+".txt.gz"))
	if err != nil {
		return ringGraph{}, err
	}
	r.Planted, err = parseNodes(c["members"])
	return r, err
}

// ringTable returns all rows of a table in the folder of rings.
func (s settings) ringTable(file string) ([]entry, error) {
	s.only = regexp.MustCompile("")
	return s.readEntries(file)
}

// eachRing runs the cases that -only selects.
func (s settings) eachRing(table string, run func(name string, r ringGraph) error) error {
	cases, err := s.ringTable(table)
	if err != nil {
		return err
	}
	for _, c := range cases {
		if !s.only.MatchString(c["name"]) {
			continue
		}
		r, err := s.readRing(c)
		if err != nil {
			return err
		}
		if err := run(c["name"], r); err != nil {
			return fmt.Errorf("%s: %w", c["name"], err)
		}
	}
	return nil
}

// eachBackground runs the graphs that the cases are planted in, if -only selects them.
func (s settings) eachBackground(run func(name string, r ringGraph) error) error {
	cases, err := s.ringTable("cases.tsv")
	if err != nil {
		return err
	}
	for _, c := range slices.CompactFunc(cases, func(a, b entry) bool { return a["background"] == b["background"] }) {
		name := strings.TrimSuffix(filepath.Base(c["background"]), ".txt.gz")
		if !s.only.MatchString(name) {
			continue
		}
		r, err := s.readNumbered(twoSidedName.MatchString(c["name"]), c["background"])
		if err != nil {
			return err
		}
		if err := run(name, r); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// problem returns the graph, and the options that describe it.
func (s settings) problem(r ringGraph) (*graph.Graph, solve.FindOptions, error) {
	options := solve.FindOptions{Seed: s.seed, Overlap: s.overlap}
	if r.twoSided {
		options.Sides = make([]bool, r.Nodes)
		for _, e := range r.Edges {
			options.Sides[e[1]] = true
		}
	}
	g, err := graph.New(r.Nodes, r.Edges, nil)
	return g, options, err
}

func verticesOf(group solve.Group) (vertices []int) {
	for _, member := range group.Members {
		vertices = append(vertices, member.Vertex)
	}
	return vertices
}

// bestMatch returns the highest F1 of a group with the ring, and that group's rank from 1.
func bestMatch(groups []solve.Group, ring []int32) (f1 float64, rank int) {
	for i, group := range groups {
		both := 0
		for _, member := range group.Members {
			if slices.Contains(ring, int32(member.Vertex)) {
				both++
			}
		}
		if match := 2 * float64(both) / float64(len(group.Members)+len(ring)); match > f1 {
			f1 = match
			rank = i + 1
		}
	}
	return f1, rank
}

func mean(values []float64) (sum float64) {
	for _, x := range values {
		sum += x
	}
	return sum / float64(len(values))
}
