package table

import (
	"slices"

	"densek/internal/fault"
)

// These tell apart the names of two id spaces.
const sourcePrefix, targetPrefix = "source:", "target:"

// nameVertices decides what the spellings stand for. With two id spaces, it moves the targets behind the sources, and
// gives the names a prefix if some are in both or alwaysPrefix is set.
func (e *Edges) nameVertices(b *batcher, alwaysPrefix bool) {
	sources := e.mergeSpellings(b.sources.sorted())
	if b.targets == b.sources {
		e.number(sources)
		return
	}
	targets := e.mergeSpellings(b.targets.sorted())
	firstTarget := int32(len(sources))
	for i := range targets {
		targets[i].number += firstTarget
	}
	for i := range e.Ends {
		e.Ends[i][1] += firstTarget
	}
	isSource := func(target numberedName) bool {
		_, found := slices.BinarySearchFunc(sources, target, compareNumberedNames)
		return found
	}
	if alwaysPrefix || slices.ContainsFunc(targets, isSource) {
		rename(sources, func(name string) string { return sourcePrefix + name })
		rename(targets, func(name string) string { return targetPrefix + name })
		e.Notes = append(e.Notes, fault.Say("The two columns have separate ids, so their nodes are named %sID and %sID.",
			sourcePrefix, targetPrefix))
	}
	all := slices.Concat(sources, targets)
	slices.SortFunc(all, compareNumberedNames)
	e.number(all)
	e.IsTarget = make([]bool, len(e.Names))
	for _, target := range e.Vertices[firstTarget:] {
		e.IsTarget[target] = true
	}
}

// number makes one vertex of each run of equal names.
func (e *Edges) number(sorted []numberedName) {
	e.Names = make([]string, 0, len(sorted))
	e.Vertices = make([]int32, len(sorted))
	for i, n := range sorted {
		if i == 0 || n.name != sorted[i-1].name {
			e.Names = append(e.Names, n.name)
		}
		e.Vertices[n.number] = int32(len(e.Names) - 1)
	}
}
