package job

import (
	"context"
	"slices"

	"densek/extract"
	"densek/internal/fault"
	"densek/internal/words"
	"densek/writeback"
)

// nodeKeys are the pulled nodes' values of [Tracking.Key].
type nodeKeys struct {
	byVertex []string // "" for none
	vertexOf map[string]int
	twinOf   map[int]int // another vertex with the same key
}

func (r *run) readKeys(ctx context.Context, property string) (keys nodeKeys, err error) {
	keys.byVertex, err = r.subgraph.Keys(ctx, property)
	if err != nil {
		return keys, err
	}
	keys.vertexOf = make(map[string]int, len(keys.byVertex))
	keys.twinOf = map[int]int{}
	for v, key := range keys.byVertex {
		if twin, taken := keys.vertexOf[key]; taken {
			keys.twinOf[v] = twin
			keys.twinOf[twin] = v
		} else if key != "" {
			keys.vertexOf[key] = v
		}
	}
	if len(keys.vertexOf) == 0 {
		return keys, fault.New(extract.ErrInput, "%s: the key is missing, since no pulled node has that property as a text or a number; "+
			"give one that names each node", fault.Key.With(words.ShellQuoted(property)))
	}
	return keys, nil
}

// verticesOfEach leaves out the keys that no pulled node has.
func (k nodeKeys) verticesOfEach(groups [][]string) [][]int {
	vertices := make([][]int, len(groups))
	for i, keys := range groups {
		for _, key := range keys {
			if v, pulled := k.vertexOf[key]; pulled {
				vertices[i] = append(vertices[i], v)
			}
		}
		slices.Sort(vertices[i])
	}
	return vertices
}

// addKeys gives the members their keys. Each must have one that no other pulled node has.
func (r *run) addKeys(ctx context.Context, stored []writeback.Community) error {
	if r.tracker.Key == "" {
		return nil
	}
	keys := r.tracker.keys
	option := fault.Key.With(words.ShellQuoted(r.tracker.Key))
	for i, c := range r.result.Communities {
		for j, v := range c.vertices() {
			if keys.byVertex[v] == "" {
				return fault.New(extract.ErrInput, "%s: the key is missing on the member %s; set it there, or give a property that "+
					"every node has", option, words.Short(c.Nodes[j].Caption))
			}
			if twin, exists := keys.twinOf[v]; exists {
				both, err := r.subgraph.Nodes(ctx, []int{v, twin}, r.Caption)
				if err != nil {
					return err
				}
				return fault.New(extract.ErrInput, "%s: the key is not unique, since %s and %s have the same value; correct one of them, "+
					"or give a property that tells all nodes apart", option, words.Short(both[0].Caption), words.Short(both[1].Caption))
			}
			stored[i].Members[j].Key = keys.byVertex[v]
		}
	}
	return nil
}
