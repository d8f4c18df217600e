package main

import (
	"bytes"
	"compress/gzip"
	"context"
	_ "embed"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"densek/graph"
	"densek/solve"
)

// leastPublished is the size of the smallest published groups.
const leastPublished = 3

// truth sets the groups that are found beside published ones, and the time beside Leiden's. -table picks one of the two.
func truth(ctx context.Context, s settings) error {
	switch s.table {
	case "agreement":
		return agreement(ctx, s)
	case "speed":
		return speed(ctx, s)
	case "":
		if err := agreement(ctx, s); err != nil {
			return err
		}
		return speed(ctx, s)
	}
	return fmt.Errorf("-table must be agreement or speed, not %q", s.table)
}

func agreement(ctx context.Context, s settings) error {
	peers, err := s.ringTable("peers.tsv")
	if err != nil {
		return err
	}
	heading("set", "groups", "recall", "precision", "agreement", "the best peer's", "that peer", "time")
	var agreements []float64
	ahead := 0
	for _, peer := range bestPeers(peers) {
		if !s.only.MatchString(peer["set"]) {
			continue
		}
		list, err := readEdgeList(ctx, filepath.Join(s.folder, peer["set"]+".edges.txt.gz"))
		if err != nil {
			return err
		}
		published, err := readGroups(filepath.Join(s.folder, peer["set"]+".groups.txt.gz"), list.Names)
		if err != nil {
			return err
		}
		began := processorTime()
		findings, err := solve.Search(ctx, list.Graph, solve.FindOptions{MinSize: leastPublished, Overlap: s.overlap, Seed: s.seed})
		if err != nil {
			return err
		}
		took := processorTime() - began
		found := membersOf(findings.Groups)
		recall, precision := meanBestF1(published, found), meanBestF1(found, published)
		both := (recall + precision) / 2
		agreements = append(agreements, both)
		ahead += oneIf(both > peer.agreement())
		row(peer["set"], len(found), threePlaces(recall), threePlaces(precision), threePlaces(both),
			threePlaces(peer.agreement()), peer["peer"], took)
	}
	fmt.Printf("\nMean agreement: %.3f; ahead of the best peer on %d of %d.\n", mean(agreements), ahead, len(agreements))
	return nil
}

func (e entry) agreement() float64 { return (e.number("f1") + e.number("f1_of_found")) / 2 }

// bestPeers keeps the best row of each set, other than densek's own.
func bestPeers(rows []entry) (best []entry) {
	for _, peer := range rows {
		if strings.HasPrefix(peer["peer"], "densek") {
			continue
		}
		place := slices.IndexFunc(best, func(other entry) bool { return other["set"] == peer["set"] })
		if place < 0 {
			best = append(best, peer)
		} else if peer.agreement() > best[place].agreement() {
			best[place] = peer
		}
	}
	return best
}

// meanBestF1 is the mean over some sets of each one's best F1 with any of the others.
func meanBestF1(sets, others [][]int) float64 {
	index := indexOf(others)
	best := make([]float64, len(sets))
	for i, set := range sets {
		for place, shared := range index.shares(set) {
			best[i] = max(best[i], 2*float64(shared)/float64(len(set)+len(others[place])))
		}
	}
	return mean(best)
}

// readGroups reads a gzipped file with the names of a group on each line.
func readGroups(path string, names []string) (groups [][]int, err error) {
	packed, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(unpacked)
	if err != nil {
		return nil, err
	}
	vertexOf := map[string]int{}
	for v, name := range names {
		vertexOf[name] = v
	}
	for line := range strings.Lines(string(text)) {
		var group []int
		for _, name := range strings.Fields(line) {
			v, found := vertexOf[name]
			if !found {
				return nil, fmt.Errorf("%s names %s, which the graph lacks", path, name)
			}
			group = append(group, v)
		}
		groups = append(groups, group)
	}
	return groups, nil
}

// speed gives the least processor time of a few runs, on one thread.
func speed(ctx context.Context, s settings) error {
	heading("graph", "find", "with overlap", "Leiden")
	for _, path := range []string{"dblp-clare.edges.txt.gz", "facebook-circles.edges.txt.gz", "../graphs/real/slashdot.txt.gz"} {
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		if !s.only.MatchString(name) {
			continue
		}
		list, err := readEdgeList(ctx, filepath.Join(s.folder, path))
		if err != nil {
			return err
		}
		cells := []any{name}
		for _, overlap := range []bool{false, true} {
			var times []time.Duration
			for range fewRuns {
				began := processorTime()
				if _, err := solve.Search(ctx, list.Graph, solve.FindOptions{Overlap: overlap, Seed: s.seed, Threads: 1}); err != nil {
					return err
				}
				times = append(times, processorTime()-began)
			}
			cells = append(cells, slices.Min(times))
		}
		row(append(cells, leidenTime(ctx, list.Graph))...)
	}
	return nil
}

//go:embed leiden.py
var leidenScript string

// leidenTime gives a cell. It needs python3 with igraph on the path.
func leidenTime(ctx context.Context, g *graph.Graph) any {
	var edges bytes.Buffer
	for v := range g.Nodes() {
		for _, u := range g.Neighbors(v) {
			if int(u) < v {
				fmt.Fprintln(&edges, u, v)
			}
		}
	}
	python := exec.CommandContext(ctx, "python3", "-c", leidenScript)
	python.Stdin = &edges
	output, err := python.Output()
	var seconds float64
	if err == nil {
		_, err = fmt.Sscan(string(output), &seconds)
	}
	if err != nil {
		return "needs python3 with igraph: " + err.Error()
	}
	return time.Duration(seconds * float64(time.Second))
}
