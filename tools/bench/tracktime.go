package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"time"

	"densek/internal/generate"
	"densek/internal/neo"
)

const teamSize = 6

// team joins every two of the accounts from first on.
func team(first int) (edges [][2]int32) {
	for b := first; b < first+teamSize; b++ {
		for a := first; a < b; a++ {
			edges = append(edges, [2]int32{int32(a), int32(b)})
		}
	}
	return edges
}

// thousand times the program on a night when none of 1,000 groups has changed.
func (n *nightly) thousand(ctx context.Context, _ settings) error {
	accounts, edges := paymentsWithRings()
	if err := n.reset(ctx, accounts, edges); err != nil {
		return err
	}
	heading("marks", "find", "track", "ratio")
	return cmp.Or(n.compareWithFind(ctx, "a label", "--label"),
		n.compareWithFind(ctx, "a label and both properties", "--label", "--node-property", "--rel-property"))
}

// compareWithFind runs the two commands in turn, each with marks of its own. Any output is an error, but for the baseline's.
func (n *nightly) compareWithFind(ctx context.Context, marks string, markFlags ...string) error {
	const rounds = 9
	times := map[string][]time.Duration{}
	for round := range 1 + rounds {
		for _, command := range [][]string{{"find", "--top", "2000", "--quiet"}, {"track"}} {
			name := command[0]
			args := slices.Concat(command, []string{"--uri", n.server.URI(), "--query", paymentQuery})
			for _, flag := range markFlags {
				args = append(args, flag, name)
			}
			cmd := exec.CommandContext(ctx, n.binary, args...)
			cmd.Env = []string{} // The user's NEO4J_* variables describe another server.
			began := time.Now()
			out, err := cmd.CombinedOutput()
			if err != nil || (round > 0 && len(out) > 0) {
				return errors.Join(err, fmt.Errorf("%s printed %s", name, out))
			}
			times[name] = append(times[name], time.Since(began))
		}
	}
	find, track := median(times["find"][1:]), median(times["track"][1:])
	row(marks, find, track, quotient(track, find))
	return nil
}

// year runs 365 nights. On each, two teams form and two that are ten nights old part; twenty others stay for good,
// and two of those gain or lose a member.
func (n *nightly) year(ctx context.Context, _ settings) error {
	const (
		nights, earlyNight, timedNights = 365, 60, 15
		lasting, births, lifetime       = 20, 2, 10
		background, payments            = 1000, 2000
		stride                          = teamSize + 1 // A lasting team's extra member follows it.
		firstPassing                    = background + lasting*stride
	)
	edges := generate.PowerLawAmong(background, payments, 1).Edges
	for i := range lasting {
		edges = append(edges, team(background+i*stride)...)
	}
	if err := n.reset(ctx, firstPassing+(nights+1)*births*teamSize, edges); err != nil {
		return err
	}
	bornOn := func(night int) (edges [][2]int32) {
		for i := 0; i < births && night > 0; i++ {
			edges = append(edges, team(firstPassing+(night*births+i)*teamSize)...)
		}
		return edges
	}
	rng := rand.New(rand.NewPCG(1, 19))
	hasExtra := make([]bool, lasting)
	var times []time.Duration
	var sizes []int
	for night := 1; night <= nights; night++ {
		added, removed := bornOn(night), bornOn(night-lifetime)
		for _, i := range rng.Perm(lasting)[:2] {
			toExtra := slices.DeleteFunc(team(background+i*stride+1), func(e [2]int32) bool { return int(e[1]) != background+i*stride+teamSize })
			if hasExtra[i] {
				removed = append(removed, toExtra...)
			} else {
				added = append(added, toExtra...)
			}
			hasExtra[i] = !hasExtra[i]
		}
		if err := n.change(ctx, added, removed); err != nil {
			return err
		}
		began := time.Now()
		if _, err := n.night(ctx); err != nil {
			return err
		}
		times = append(times, time.Since(began))
		if night == earlyNight || night == nights {
			size, err := n.storedBytes(ctx)
			if err != nil {
				return err
			}
			sizes = append(sizes, size)
		}
	}
	early, late := median(times[earlyNight-timedNights:earlyNight]), median(times[nights-timedNights:])
	heading("", "night 60", "night 365", "ratio")
	row("stored bytes", sizes[0], sizes[1], quotient(sizes[1], sizes[0]))
	row("time", early, late, quotient(late, early))
	return nil
}

// storedBytes is the length of the properties of densek's nodes, as text.
func (n *nightly) storedBytes(ctx context.Context) (int, error) {
	rows, err := n.query(ctx, "MATCH (n:DensekResult|DensekGroup) RETURN properties(n)", nil)
	size := 0
	for _, row := range rows {
		size += len(neo.Text(row[0]))
	}
	return size, err
}
