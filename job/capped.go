package job

import (
	"context"
	"fmt"
	"strings"

	"densek/internal/fault"
	"densek/internal/neo"
	"densek/internal/words"
)

// A preset can leave out neighbours that very many nodes share. Finding out which takes the server about half as long
// as the pull, so it does that during the solve, when it has nothing else to do for this job.

// namedNeighbours is how many of them the note names.
const namedNeighbours = 3

// cappedQuery is that question, on its way.
type cappedQuery struct {
	cancel func()
	done   chan struct{}
	rows   [][]any
	err    error
}

func (r *run) askForCappedNeighbours(ctx context.Context) {
	if r.Preset == nil || r.Preset.LeftOut == "" {
		return
	}
	cypher := r.Preset.LeftOut + `
		WITH count(*) AS nodes, sum(sharers * (sharers - 1) / 2) AS pairs, collect([n, sharers])[..$named] AS largest
		UNWIND largest AS entry WITH nodes, pairs, entry[0] AS n, entry[1] AS sharers
		RETURN nodes, pairs, sharers, elementId(n), ` + neo.CaptionProperties()
	ask := r.presetQuestion(cypher, neo.Params{"named": namedNeighbours})

	ctx, cancel := context.WithCancel(ctx)
	query := &cappedQuery{cancel: cancel, done: make(chan struct{})}
	r.capped = query
	go func() {
		defer close(query.done)
		query.rows, query.err = ask(ctx)
	}()
}

// abandonCappedNeighbours stops the question if it is still on its way.
func (r *run) abandonCappedNeighbours() {
	if r.capped != nil {
		r.capped.cancel()
		<-r.capped.done
	}
}

// noteCappedNeighbours waits for the answer, and adds it to the notes.
func (r *run) noteCappedNeighbours(ctx context.Context) {
	if r.capped == nil {
		return
	}
	<-r.capped.done
	rows := r.capped.rows
	if r.capped.err != nil && ctx.Err() == nil {
		r.warn("Could not find out what the cap left out: %v", r.situation().Explain(r.capped.err))
	}
	if len(rows) == 0 {
		return
	}
	count := func(value any) int { return int(neo.As[int64](value)) }
	var largest []string
	for _, row := range rows {
		caption := neo.Caption(row[4], neo.As[string](row[3]))
		largest = append(largest, fmt.Sprintf("%s (%s)", words.Short(caption), words.Count(count(row[2]))))
	}
	if r.Preset.Seconds > 0 {
		r.note("The cap left out %s where more than %s actions came within %s of another node's; the busiest: %s. %s changes it.",
			words.Plural(count(rows[0][0]), "target"), words.Count(r.Preset.MaxShared), words.Plural(r.Preset.Seconds, "second"),
			strings.Join(largest, ", "), fault.Params.With("max_actions=N"))
		return
	}
	r.note("The cap left out %s shared by more than %s nodes, or %s; the most shared: %s. %s changes it.",
		words.Plural(count(rows[0][0]), "neighbour"), words.Count(r.Preset.MaxShared), words.Plural(count(rows[0][1]), "pair"),
		strings.Join(largest, ", "), fault.Params.With("max_degree=N"))
}
