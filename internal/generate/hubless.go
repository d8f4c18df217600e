package generate

import "math/rand/v2"

// hublessStream follows the streams of the other files, with room for more there.
const hublessStream = 32

// uniformDegree is the mean degree in Uniform and TwoSided.
const uniformDegree = 10

// Uniform draws both ends of each edge evenly.
func Uniform(edges int, seed uint64) *Network {
	net := &Network{Nodes: 2 * edges / uniformDegree}
	net.Scatter(edges, seed)
	return net
}

// TwoSided draws one end of each edge evenly from the first half of the nodes, and the other from the second.
func TwoSided(edges int, seed uint64) *Network {
	rng := rand.New(rand.NewPCG(seed, hublessStream))
	side := int32(edges / uniformDegree)
	net := &Network{Nodes: 2 * int(side)}
	for range edges {
		net.Edges = append(net.Edges, [2]int32{rng.Int32N(side), side + rng.Int32N(side)})
	}
	return net
}

// Roads is the smallest square grid that can expect so many edges when one in twenty is missing.
func Roads(edges int, seed uint64) *Network {
	const present = 0.95
	side := int32(2)
	for present*2*float64(side)*float64(side-1) < float64(edges) {
		side++
	}
	rng := rand.New(rand.NewPCG(seed, hublessStream))
	net := &Network{Nodes: int(side * side)}
	for v := range side * side {
		if v%side > 0 && rng.Float64() < present {
			net.Edges = append(net.Edges, [2]int32{v - 1, v})
		}
		if v >= side && rng.Float64() < present {
			net.Edges = append(net.Edges, [2]int32{v - side, v})
		}
	}
	return net
}

// Amounts draws a whole weight from 1 to 100 for each edge.
func (net *Network) Amounts(seed uint64) []float64 {
	const most = 100
	rng := rand.New(rand.NewPCG(seed, hublessStream+1))
	amounts := make([]float64, len(net.Edges))
	for i := range amounts {
		amounts[i] = float64(1 + rng.IntN(most))
	}
	return amounts
}
