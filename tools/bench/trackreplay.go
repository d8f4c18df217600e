package main

import (
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"densek/history"
)

const replayedNights = 28

// replays loads all events before a midnight, and then adds a day at a time.
func (n *nightly) replays(ctx context.Context, s settings) error {
	if s.folder == "" {
		return errors.New("the replays need the folder of published groups and nights as the last argument")
	}
	heading("data", "new", "of those, listed before", "just half listed before",
		"at least half fraudsters", "grew", "merged", "nights without news", "ids kept")
	return cmp.Or(
		n.replay(ctx, s, "collegemsg", time.Date(2004, 5, 14, 0, 0, 0, 0, time.UTC)),
		n.replay(ctx, s, "bitcoin-otc", time.Date(2013, 8, 2, 0, 0, 0, 0, time.UTC)))
}

func (n *nightly) replay(ctx context.Context, s settings, name string, firstMidnight time.Time) error {
	if !s.only.MatchString(name) {
		return nil
	}
	events, err := readNumbers(filepath.Join(s.folder, name+".events.txt.gz"))
	if err != nil {
		return err
	}
	fraudsters, err := readNumbers(filepath.Join(s.folder, name+".fraudsters.txt.gz"))
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	const fields = 3 // source, target and seconds
	accounts := 0
	byNight := make([][][2]int32, replayedNights+1)
	for event := range slices.Chunk(events, fields) {
		accounts = max(accounts, int(event[0])+1, int(event[1])+1)
		night := 0
		if since := time.Unix(int64(event[2]), 0).Sub(firstMidnight); since >= 0 {
			night = 1 + int(since/(24*time.Hour))
		}
		if night <= replayedNights {
			byNight[night] = append(byNight[night], [2]int32{event[0], event[1]})
		}
	}
	if err := n.reset(ctx, accounts, nil); err != nil {
		return err
	}
	n.keptID, n.keptMembers = 0, 0
	counts := map[history.Event]int{}
	var listed [][]int32
	var listedBefore, halfListed, fraudulent, quietNights int
	for night, edges := range byNight {
		if err := n.change(ctx, edges, nil); err != nil {
			return err
		}
		result, err := n.night(ctx)
		if err != nil {
			return err
		}
		earlier := listed
		for _, c := range result.Communities {
			members := n.membersOf(c)
			listed = append(listed, members)
			counts[c.History.Event]++
			if s.verbose && c.History.News {
				fmt.Println("night", night, c.History.Event, c.History.ID, c.History.Parents, c.Score, slices.Sorted(slices.Values(members)))
			}
			if c.History.Event != history.New {
				continue
			}
			switch most := mostShared(members, earlier); {
			case most > 0.5:
				listedBefore++
			case most == 0.5:
				halfListed++
			}
			if 2*countInBoth(members, fraudsters) >= len(members) {
				fraudulent++
			}
		}
		if night > 0 && result.Tracked.News == 0 {
			quietNights++
		}
	}
	row(name, counts[history.New], listedBefore, halfListed, fraudulent,
		counts[history.Grew], counts[history.Merged], quietNights, n.keptIDs())
	return nil
}

// mostShared is the largest share of the smaller that a group has in common with any of some others.
func mostShared(members []int32, others [][]int32) (most float64) {
	for _, other := range others {
		most = max(most, float64(countInBoth(members, other))/float64(min(len(members), len(other))))
	}
	return most
}

// readNumbers reads a gzipped file of whole numbers.
func readNumbers(path string) (numbers []int32, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(unzipped)
	if err != nil {
		return nil, err
	}
	for _, field := range strings.Fields(string(text)) {
		number, err := strconv.ParseInt(field, 10, 32)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		numbers = append(numbers, int32(number))
	}
	return numbers, nil
}
