package solve

import (
	"context"
	"slices"

	"densek/solve/internal/intgraph"
	"densek/solve/internal/surprise"
)

// minorParts returns the connected parts that could be clusters under some MinSize.
func (f *finder) minorParts() [][]int32 {
	linked := slices.DeleteFunc(intgraph.First(f.graph.Nodes()), func(v int32) bool { return len(f.graph.Neighbors(int(v))) == 0 })
	population := f.graph.Nodes()
	if f.Shared != nil {
		population = max(population, f.Shared.Population)
	}
	minor := slices.DeleteFunc(connectedParts(f.graph, linked), func(part []int32) bool {
		return len(part) > f.MaxSize || 2*len(part) > population
	})
	for _, part := range minor {
		slices.Sort(part)
	}
	return minor
}

func (f *finder) takeClusters(parts [][]int32) {
	for _, part := range parts {
		if len(part) >= f.MinSize {
			f.clusters = append(f.clusters, finding{Group: surprise.Group{Members: part}})
		}
	}
}

// judgeClusters scores each cluster on the latest layer that has most of its edges. So it is judged without the blocks,
// unless it holds one.
func (f *finder) judgeClusters(ctx context.Context, l *layer) {
	for i := 0; i < len(f.clusters) && ctx.Err() == nil; i++ {
		cluster := &f.clusters[i]
		if judged := l.searcher.Judge(cluster.Members); judged.Edges >= cluster.Edges {
			*cluster = l.finding(judged, AsCluster)
		}
		if !l.shown.hasAllEdgesAt(cluster.Members, f.graph.Neighbors) && cluster.shown.Graph == l.shown.Graph {
			cluster.shown = sidedGraph{Graph: f.graph}
		}
	}
}

func (g sidedGraph) hasAllEdgesAt(vertices []int32, all func(v int) []int32) bool {
	return !slices.ContainsFunc(vertices, func(v int32) bool { return len(g.Neighbors(int(v))) < len(all(int(v))) })
}
