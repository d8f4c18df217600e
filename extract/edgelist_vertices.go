package extract

import (
	"slices"

	"densek/internal/fault"
)

// fileVertices are the vertices of a file, in the order of their names.
type fileVertices struct {
	names      []string
	newNumbers []int32 // by the number that a name was first given
	isTarget   []bool
	notes      []fault.Sentence
}

// These tell apart the names of two id spaces.
const sourcePrefix, targetPrefix = "source:", "target:"

// vertices decides what the names stand for. With two id spaces, it moves the targets in ends behind the sources, and
// gives the names a prefix if some are in both or alwaysPrefix is set.
func (f *fileRows) vertices(ends [][2]int32, alwaysPrefix bool) fileVertices {
	var v fileVertices
	sources := v.mergeSpellings(f.sources.sorted())
	if f.targets == f.sources {
		v.number(sources)
		v.isTarget = targetsAmong(ends, v.newNumbers, len(v.names))
		return v
	}
	targets := v.mergeSpellings(f.targets.sorted())
	firstTarget := int32(len(sources))
	for i := range targets {
		targets[i].number += firstTarget
	}
	for i := range ends {
		ends[i][1] += firstTarget
	}
	if alwaysPrefix || slices.ContainsFunc(targets, func(target numberedName) bool { return hasName(sources, target.name) }) {
		addPrefix(sources, sourcePrefix)
		addPrefix(targets, targetPrefix)
		v.notes = append(v.notes, fault.Say("The two columns have separate ids, so their nodes are named %sID and %sID.",
			sourcePrefix, targetPrefix))
	}
	v.number(mergeSorted(sources, targets))
	v.isTarget = make([]bool, len(v.names))
	for _, target := range v.newNumbers[firstTarget:] {
		v.isTarget[target] = true
	}
	return v
}

// number makes one vertex of each run of equal names.
func (v *fileVertices) number(sorted []numberedName) {
	v.names = make([]string, 0, len(sorted))
	v.newNumbers = make([]int32, len(sorted))
	for i, n := range sorted {
		if i == 0 || n.name != sorted[i-1].name {
			v.names = append(v.names, n.name)
		}
		v.newNumbers[n.number] = int32(len(v.names) - 1)
	}
}

func addPrefix(names []numberedName, prefix string) {
	for i := range names {
		names[i].name = prefix + names[i].name
	}
}

func hasName(sorted []numberedName, name string) bool {
	_, found := slices.BinarySearchFunc(sorted, numberedName{name: name}, compareNumberedNames)
	return found
}
