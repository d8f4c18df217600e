package main

import (
	"context"
	"fmt"
	"time"

	"densek/internal/generate"
	"densek/internal/sandbox"
)

// The graph of the marks suite: many small rings, among ordinary payments.
const (
	markedGroups    = 1000
	markedGroupSize = 5
	ordinaryEdges   = 20_000
)

// manyMarks measures what it costs to mark each of many groups, nodes and relationships.
func manyMarks(ctx context.Context, _ settings) error {
	return withRig(ctx, sandbox.Config{}, func(r *rig) error {
		accounts, edges := paymentsWithRings()
		if err := r.loadPayments(ctx, accounts, edges); err != nil {
			return err
		}
		heading("find --top 1000 --label --rel-property", "write, a group", "all but the pull and the search, a group")
		for round := 1; round <= settlingRounds; round++ {
			first, second, err := r.timeTwoNights(ctx)
			if err != nil {
				return err
			}
			if round == 1 || round == settlingRounds {
				row(fmt.Sprint("every mark is new, round ", round), perGroup(first.write), perGroup(first.rest))
				row(fmt.Sprint("no mark changes, round ", round), perGroup(second.write), perGroup(second.rest))
			}
		}
		return nil
	})
}

func paymentsWithRings() (accounts int, edges [][2]int32) {
	net := generate.PowerLaw(ordinaryEdges, 1)
	edges = net.Edges
	for group := range markedGroups {
		first := int32(net.Nodes + group*markedGroupSize)
		edges = append(edges, [2]int32{first, int32(group % net.Nodes)})
		for i := range int32(markedGroupSize) {
			for j := range i {
				edges = append(edges, [2]int32{first + j, first + i})
			}
		}
	}
	return net.Nodes + markedGroups*markedGroupSize, edges
}

// markingTime is that of the write, and that of everything after the search, with the check before it.
type markingTime struct{ write, rest time.Duration }

// timeTwoNights returns the medians of writing a new result, and of writing the same one again.
func (r *rig) timeTwoNights(ctx context.Context) (first, second markingTime, err error) {
	var writes, rests [2][]time.Duration
	for range fewRuns {
		for night := range 2 {
			run, err := r.densek(ctx, "find", "--query", paymentQuery, "--top", fmt.Sprint(markedGroups),
				"--label", "Ring", "--rel-property", "ring", "--quiet")
			if err != nil {
				return first, second, err
			}
			if len(run.Communities) != markedGroups {
				return first, second, fmt.Errorf("%d groups were marked, and not %d", len(run.Communities), markedGroups)
			}
			writes[night] = append(writes[night], fromSeconds(run.Seconds.Write))
			rests[night] = append(rests[night], fromSeconds(run.Seconds.Total-run.Seconds.Read-run.Seconds.Solve))
		}
		if _, err := r.densek(ctx, "clear", "Ring"); err != nil {
			return first, second, err
		}
	}
	return markingTime{median(writes[0]), median(rests[0])}, markingTime{median(writes[1]), median(rests[1])}, nil
}

func fromSeconds(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }

func perGroup(total time.Duration) string {
	return fmt.Sprintf("%.2f ms", total.Seconds()*1000/markedGroups)
}
