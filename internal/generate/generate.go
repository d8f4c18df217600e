// Package generate makes seeded graphs for the demo, the tests and the benchmarks.
package generate

import (
	"math"
	"math/rand/v2"
)

// Network is a list of directed edges, which may repeat, with a group planted in it.
type Network struct {
	Nodes   int
	Edges   [][2]int32
	Planted []int32
}

// PowerLaw draws each end of each edge by a power law (Chung and Lu's model), with a mean degree of about 16.
// The nodes are then shuffled, so that their numbers say nothing.
func PowerLaw(edges int, seed uint64) *Network {
	const exponent = 2.5
	rng := rand.New(rand.NewPCG(seed, 0))
	n := edges / 8
	net, names := &Network{Nodes: n}, rng.Perm(n)
	// Node i has a share proportional to (i+offset)^(-1/(exponent-1)). The offset keeps the largest hubs from
	// being adjacent to everything.
	power, offset := 1-1/(exponent-1), 40.0
	low, high := math.Pow(offset, power), math.Pow(offset+float64(n), power)
	draw := func() int32 {
		i := math.Pow(low+rng.Float64()*(high-low), 1/power) - offset
		return int32(names[min(max(int(i), 0), n-1)])
	}
	for len(net.Edges) < edges {
		if u, v := draw(), draw(); u != v {
			net.Edges = append(net.Edges, [2]int32{u, v})
		}
	}
	return net
}

// Plant joins the given share of the pairs among `size` random nodes of at most maxDegree.
func (net *Network) Plant(size int, share float64, maxDegree int, seed uint64) {
	rng := rand.New(rand.NewPCG(seed, 1))
	degree := make([]int, net.Nodes)
	for _, e := range net.Edges {
		degree[e[0]]++
		degree[e[1]]++
	}
	for _, v := range rng.Perm(net.Nodes) {
		if degree[v] <= maxDegree && len(net.Planted) < size {
			net.Planted = append(net.Planted, int32(v))
		}
	}
	var pairs [][2]int32
	for i, v := range net.Planted {
		for _, u := range net.Planted[:i] {
			if rng.IntN(2) == 0 {
				pairs = append(pairs, [2]int32{u, v})
			} else {
				pairs = append(pairs, [2]int32{v, u})
			}
		}
	}
	rng.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
	net.Edges = append(net.Edges, pairs[:int(math.Round(share*float64(len(pairs))))]...)
}

// RingSize is the size of the ring in Payments.
const RingSize = 20

// Payments is the demo's network: quiet accounts in a ring, among busier ones whose core is deeper, so that
// peeling alone misses the ring.
func Payments() *Network {
	net := PowerLaw(24_000, 1)
	rng := rand.New(rand.NewPCG(1, 2))
	const traders, share = 160, 0.16
	market := rng.Perm(net.Nodes)[:traders]
	for i, v := range market {
		for _, u := range market[:i] {
			if rng.Float64() < share {
				net.Edges = append(net.Edges, [2]int32{int32(u), int32(v)})
			}
		}
	}
	net.Plant(RingSize, 0.9, 6, 1)
	return net
}
