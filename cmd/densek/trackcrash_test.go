//go:build unix

package main

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"densek/internal/neotest"
)

// trackRing sees one of the rings, and has forgotten it by the time that it comes again.
func trackRing(t *testing.T, uri, ring string) *process {
	const query = "MATCH (a)-[r]->(b) WHERE a:Noise OR $from CONTAINS a.name RETURN a, r, b"
	return at(t, uri, "track", "--query", query, "--param", "from="+ring, "--forget", "1", "--exit-code",
		"--label", "Ring", "--node-property", "ring", "--rel-property", "ring", "--link", "IN")
}

// trackedState has, for each thing that a run writes, the ring and the id that it tells of.
const trackedState = `MATCH (n:Ring) WITH n ORDER BY n.name RETURN [collect(n.name), collect(DISTINCT n.ring)] AS x
	UNION ALL MATCH (a)-[r WHERE r.ring > 0]-() WITH a, r ORDER BY a.name RETURN [collect(DISTINCT a.name), collect(DISTINCT r.ring)] AS x
	UNION ALL MATCH (n)-[:IN]->(g) WITH n, g ORDER BY n.name RETURN [collect(n.name), collect(DISTINCT g.id)] AS x
	UNION ALL MATCH (g:DensekGroup {present: true}), (n:P) WHERE elementId(n) IN g.members
		WITH n, g ORDER BY n.name RETURN [collect(n.name), collect(DISTINCT g.id)] AS x
	UNION ALL MATCH (r:DensekResult), (n:P) WHERE elementId(n) IN r.members
		WITH n, r ORDER BY n.name RETURN [collect(n.name), collect(DISTINCT r.lastId)] AS x`

func wholeTrackedState(ring string, id int) string {
	const parts = 5
	return strings.TrimSpace(strings.Repeat(fmt.Sprintf("[%v [%d]] ", strings.Split(ring, ""), id), parts))
}

// lastPieces of a run's traffic hold its commit and the delivery, where news could be lost. Half of the trials go there.
const lastPieces = 16

func TestCrashOfTrackLosesNoNews(t *testing.T) {
	neotest.Each(t, func(t *testing.T, db *neotest.DB) {
		rings := []string{"abcdef", "ghijkl", "mnopqr"}
		db.Cliques(rings...)
		db.Run(createNoise)
		trackRing(t, db.URI(), rings[0]).expect(0, "baseline")
		trackRing(t, db.URI(), rings[1]).expect(newsExitCode)
		var pieces atomic.Int64
		proxy := neotest.NewProxy(t, db.Bolt, func(_ bool, data string) (string, bool) {
			pieces.Add(1)
			return data, true
		})
		trackRing(t, proxy.URI(), rings[2]).expect(newsExitCode)
		rig := &crashRig{t: t, db: db, pieces: pieces.Load()}

		outcomes := map[string]int{}
		for trial := range *trials {
			id := len(rings) + 1 + trial
			ring, lastRing := rings[trial%len(rings)], rings[(trial+len(rings)-1)%len(rings)]
			c := clientCrashes[trial%len(clientCrashes)]
			piece := rig.choosePiece(trial)
			if trial%2 == 1 {
				piece = rig.pieces - int64(trial/2*3%lastPieces)
			}
			p := rig.runUntilCrash(c, piece, func(uri string) *process { return trackRing(t, uri, ring) })

			state := db.Texts(trackedState)
			written := state == wholeTrackedState(ring, id)
			succeeded := p.wait() == newsExitCode
			knows := p.wait() != killedCode && !strings.Contains(p.stderr.String(), "does not know")
			isWhole := written || state == wholeTrackedState(lastRing, id-1)
			isExpected := succeeded || (p.wait() != 0 && slices.Contains(c.exitCodes, p.wait()))
			next := trackRing(t, db.URI(), ring)
			next.wait()
			news := fmt.Sprintf("new  #%d ", id)
			told, toldNext := strings.Contains(p.stdout.String(), news), strings.Contains(next.stdout.String(), news)
			if !isWhole || (knows && succeeded != written) || !isExpected || (!told && (succeeded || !toldNext)) {
				t.Fatalf("trial %d, %s at piece %d of %d: exit code %d, state %s\n%s%s\nand then %s%s",
					trial, c.name, piece, rig.pieces, p.wait(), state, &p.stdout, &p.stderr, &next.stdout, &next.stderr)
			}
			outcomes[fmt.Sprintf("%s: exit %d, written %v, told %v, told next %v\n", c.name, p.wait(), written, told, toldNext)]++
		}
		t.Log(outcomes)
	})
}
