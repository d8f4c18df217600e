package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"densek/internal/neo"
)

// sharing measures find through the presets that derive pairs, on a real server.
func sharing(ctx context.Context, s settings) error {
	s.edges = cmp.Or(s.edges, largeEdges)
	return withRig(ctx, largeServer(s.edges), func(r *rig) error {
		if s.table == "" || s.table == "noise" {
			if err := r.searchNoise(ctx, s); err != nil {
				return err
			}
		}
		if s.table == "" || s.table == "large" {
			return r.searchDevices(ctx, s)
		}
		return nil
	})
}

func findByPreset(preset, params string) []string {
	args := []string{"find", "--quiet", "--preset", preset, "--param", "label=Account"}
	for param := range strings.FieldsSeq(params) {
		args = append(args, "--param", param)
	}
	return args
}

// searchNoise sends the same random graphs through each preset, and accepts groups of any size.
func (r *rig) searchNoise(ctx context.Context, s settings) (err error) {
	const graphs = 20
	presets := []struct {
		name, params string
		found        []int
		empty        int
	}{
		{name: "shared-neighbours", params: "type=USES"},
		{name: "shared-property", params: "property=devices"},
		{name: "same-time", params: "type=USES property=at unit=seconds seconds=60"},
	}
	r.driver, err = r.server.Driver()
	if err != nil {
		return err
	}
	for i := range graphs {
		if err := r.loadRandomUses(ctx, rand.New(rand.NewPCG(uint64(s.seed), uint64(i))), i%2 == 1); err != nil {
			return err
		}
		for j := range presets {
			p := &presets[j]
			run, err := r.densek(ctx, append(findByPreset(p.name, p.params), "--min-size", "2")...)
			if err != nil {
				return err
			}
			p.found = append(p.found, run.GroupsFound)
			p.empty += oneIf(run.GroupsFound == 0)
		}
	}
	heading("preset", "random graphs without a group", "groups in each")
	for _, p := range presets {
		row(p.name, fmt.Sprintf("%d of %d", p.empty, graphs), p.found)
	}
	return nil
}

// loadRandomUses lets 300 to 2,000 accounts use 1 to 4 devices each, within ten minutes. If skewed, the n-th device is
// chosen in proportion to 1/√n.
func (r *rig) loadRandomUses(ctx context.Context, rng *rand.Rand, skewed bool) error {
	const seconds = 600
	accounts := 300 + rng.IntN(1700)
	devices := accounts/4 + rng.IntN(accounts)
	uses := make([][][]int, accounts)
	for i := range uses {
		for range 1 + rng.IntN(4) {
			place := rng.Float64()
			if skewed {
				place *= place
			}
			uses[i] = append(uses[i], []int{int(place * float64(devices)), rng.IntN(seconds)})
		}
	}
	const cypher = `CALL { MATCH (n) DETACH DELETE n }
		UNWIND range(1, $devices) AS i CREATE (d:Device) WITH collect(d) AS devices
		UNWIND $uses AS uses CREATE (a:Account {devices: [one IN uses | one[0]]})
		WITH a, uses, devices UNWIND uses AS one WITH a, one, devices[one[0]] AS d CREATE (a)-[:USES {at: one[1]}]->(d)`
	_, err := neo.Target{Driver: r.driver, Write: true}.Rows(ctx, cypher, neo.Params{"devices": devices, "uses": uses})
	return err
}

// searchDevices runs on the large suite's devices. This build goes first, and so pays for the server's warming up.
func (r *rig) searchDevices(ctx context.Context, s settings) error {
	if err := r.load(ctx, deviceTables(s.edges)...); err != nil {
		return err
	}
	if _, err := r.iterate(ctx, "MATCH (:Account)-[:USES]->(:Device) RETURN count(*)"); err != nil {
		return err
	}
	heading("binary", "pairs", "groups", "pull", "search", "whole job", "processor, without the server", "peak memory", "server's memory",
		"other client")
	ours, err := r.timeDeviceSearch(ctx, "this build")
	if err != nil || s.release == "" {
		return err
	}
	release := rig{server: r.server, driver: r.driver, binary: s.release}
	theirs, err := release.timeDeviceSearch(ctx, "the release")
	if err != nil {
		return err
	}
	fmt.Printf("\nThis build takes %.2f of the release's time, and %.2f of its memory.\n",
		ours.Seconds.Total/theirs.Seconds.Total, float64(ours.peakBytes)/float64(theirs.peakBytes))
	return nil
}

func (r *rig) timeDeviceSearch(ctx context.Context, name string) (outcome, error) {
	other := r.startSecondClient(ctx)
	run, err := r.densek(ctx, findByPreset("shared-neighbours", "type=USES")...)
	other.stop()
	if err != nil {
		return run, err
	}
	seconds := func(s float64) string { return fmt.Sprintf("%.1f s", s) }
	row(name, run.Graph.Edges, run.GroupsFound, seconds(run.Seconds.Read), seconds(run.Seconds.Solve), seconds(run.Seconds.Total),
		seconds(run.processor.Seconds()), fmt.Sprintf("%d MB", run.peakBytes/1e6), fmt.Sprintf("%d MB", other.densekBytes/1e6),
		fmt.Sprintf("%d of %d queries succeeded", other.succeeded, other.sent))
	return run, nil
}
