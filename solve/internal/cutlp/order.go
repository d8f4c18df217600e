package cutlp

import (
	"math"

	"densek/solve/internal/intgraph"
)

// byLevel returns the vertices, the highest first, and the weight inside each prefix of that order.
func (s *split) byLevel() (order []int32, inside []int64) {
	order = decreasingOrder(s.level)
	position := make([]int32, len(order))
	for i, v := range order {
		position[v] = int32(i)
	}
	toEarlier := make([]int64, len(order))
	s.eachBucket(func(edges []edge) {
		for _, e := range edges {
			later := e.u
			if position[e.v] > position[e.u] {
				later = e.v
			}
			toEarlier[later] += e.weight
		}
	})
	inside = make([]int64, len(order)+1)
	for i, v := range order {
		inside[i+1] = inside[i] + toEarlier[v]
	}
	return intgraph.Map(order, s.vertices), inside
}

// largestLoads adds up the k largest loads as the floats have them, which takes no pass over the edges.
func (s *split) largestLoads(k int) float64 {
	scale := float64(s.scale)
	var kept []int64
	least := int64(math.MinInt64)
	for _, level := range s.level {
		load := int64(level * scale / 2)
		if load <= least {
			continue
		}
		kept = append(kept, load)
		if len(kept) == 2*k {
			least = intgraph.NthLargest(kept, k)
			kept = kept[:k]
		}
	}
	return float64(intgraph.SumOfLargest(kept, k)) / scale
}

// decreasingOrder returns the indices of some values, the largest first, by a stable radix sort in single precision.
func decreasingOrder(values []float64) []int32 {
	const digitBits, digitMask = 11, 1<<11 - 1
	type item struct {
		key   uint32
		index int32
	}
	items, sorted := make([]item, len(values)), make([]item, len(values))
	for i, value := range values {
		key := math.Float32bits(float32(value))
		if key&signBit == 0 {
			key ^= signBit - 1 // Only the bits of a negative float rise as it falls.
		}
		items[i] = item{key: key, index: int32(i)}
	}
	for shift := 0; shift < 32; shift += digitBits {
		var next [digitMask + 2]int
		for _, it := range items {
			next[it.key>>shift&digitMask+1]++
		}
		for digit := range digitMask {
			next[digit+1] += next[digit]
		}
		for _, it := range items {
			digit := it.key >> shift & digitMask
			sorted[next[digit]] = it
			next[digit]++
		}
		items, sorted = sorted, items
	}
	order := make([]int32, len(items))
	for i, it := range items {
		order[i] = it.index
	}
	return order
}
