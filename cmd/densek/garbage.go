package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets garbage grow as large as the live heap, because a collection usually costs in proportion to that. But a
// graph's arrays hold no pointers and cost the collector nothing, so a large job can do with far less headroom.
const (
	// minHeadroom keeps the driver's short-lived records from causing frequent collections.
	minHeadroom = 48 << 20
	// headroomPerScannedByte leaves a heap of names at Go's own pace: marking many small strings is costly.
	headroomPerScannedByte = 4
	// minGCPercent keeps the number of collections logarithmic while a very large graph is read.
	minGCPercent = 10
	// defaultGCPercent is Go's own pace, which a small job keeps.
	defaultGCPercent = 100
)

// paceGarbageCollection adjusts the garbage collector to the heap from now on, unless the user has set its pace.
func paceGarbageCollection(getenv func(string) string) {
	if getenv("GOGC") != "" || getenv("GOMEMLIMIT") != "" {
		return
	}
	afterEachCollection(func() {
		heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(heap)
		debug.SetGCPercent(gcPercent(heap[0].Value.Uint64(), heap[1].Value.Uint64()))
	})
}

// gcPercent allows garbage in proportion to what the collector has to scan, as a percentage of the live bytes.
func gcPercent(live, scanned uint64) int {
	headroom := max(headroomPerScannedByte*scanned, minHeadroom)
	if headroom >= live {
		return defaultGCPercent
	}
	return max(int(100*headroom/live), minGCPercent)
}

// afterEachCollection learns of a collection from the cleanup of an object that nothing refers to. The object is a
// pointer, because the runtime may pack a small one without pointers together with others that live on.
func afterEachCollection(do func()) {
	runtime.AddCleanup(new(*byte), func(struct{}) {
		afterEachCollection(do)
		do()
	}, struct{}{})
}
