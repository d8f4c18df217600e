package solve

import (
	"runtime"
	"slices"
	"testing"

	"densek/solve/internal/intgraph"
)

// However far a community moves up, the next instance must be the one that a chain of kept instances would give.
func TestRemainderAfterACommunityMovesUp(t *testing.T) {
	const k, count = 5, 2 * keptNumberings
	g := randomGraph(t, 200, 600)
	for place := range count + 1 {
		var ranks ranking
		instances := []*instance{newInstance(g)}
		add := func(weight int64) []int32 {
			inst := instances[len(instances)-1]
			members := inst.originals(intgraph.First(k))
			ranks.add(answer{source: g, members: members, weight: weight, numbering: inst.original})
			return members
		}
		for rank := range count {
			members := add(int64(2 * (count - rank)))
			instances = append(instances, instances[rank].without(members))
		}
		members := add(int64(2*(count-place) + 1))
		if len(ranks) != place+1 || !slices.Equal(ranks[place].members, members) {
			t.Fatalf("a community for place %d left %d ranks", place, len(ranks))
		}
		got, err := ranks.remainder(t.Context(), instances[count])
		if err != nil {
			t.Fatal(err)
		}
		want := instances[place].without(members)
		if !slices.Equal(got.original, want.original) || !slices.Equal(got.Inside, want.Inside) {
			t.Errorf("after place %d: vertices %v, want %v", place, got.original, want.original)
		}
	}
}

func TestMemoryDoesNotGrowWithTheRanks(t *testing.T) {
	const early, late = 2 * keptNumberings, 60
	liveBytes := map[int]uint64{}
	// With k = 2 there is no search to wait for.
	mustSolve(t, randomGraph(t, 10_000, 20_000), 2, Options{Top: late, Progress: func(p Progress) {
		if p.Rank == early || p.Rank == late {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			liveBytes[p.Rank] = stats.HeapAlloc
		}
	}})
	if len(liveBytes) != 2 || liveBytes[late] > liveBytes[early]*5/4 {
		t.Errorf("bytes in use, by rank: %v", liveBytes)
	}
}
