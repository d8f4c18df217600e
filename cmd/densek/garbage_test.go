package main

import (
	"runtime"
	"sync/atomic"
	"testing"
)

func TestOnlyALargeHeapWithFewPointersIsCollectedSooner(t *testing.T) {
	const megabyte = 1 << 20
	for _, c := range []struct {
		name          string
		live, scanned uint64
		want          int
	}{
		{name: "an empty heap", want: 100},
		{name: "a small job", live: 30 * megabyte, scanned: megabyte, want: 100},
		{name: "large arrays", live: 240 * megabyte, scanned: megabyte, want: 20},
		{name: "huge arrays", live: 4800 * megabyte, scanned: megabyte, want: 10},
		{name: "some names", live: 400 * megabyte, scanned: 50 * megabyte, want: 50},
		{name: "many names", live: 400 * megabyte, scanned: 150 * megabyte, want: 100},
	} {
		if got := gcPercent(c.live, c.scanned); got != c.want {
			t.Errorf("%s: %d percent, want %d", c.name, got, c.want)
		}
	}
}

func TestCollectionsAreNoticedAgainAndAgain(t *testing.T) {
	const wanted, maxCollections = 3, 1000
	var noticed atomic.Int64
	afterEachCollection(func() { noticed.Add(1) })
	for collections := 0; noticed.Load() < wanted; collections++ {
		if collections == maxCollections {
			t.Fatalf("%d of %d collections were noticed", noticed.Load(), collections)
		}
		runtime.GC()
	}
}
