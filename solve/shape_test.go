package solve

import (
	"context"
	"errors"
	"reflect"
	"testing"
)

func TestShapes(t *testing.T) {
	g := cliques(t, 12, []int32{0, 1, 2, 3, 4, 5}, []int32{6, 7}, []int32{8, 9})
	sets := [][]int{{9, 6, 8, 11, 7}, {0, 1, 2}, {0, 1, 2, 3, 4, 5}}
	want := []Shape{{Parts: []int{1, 2, 1, 3, 2}}, {FullyJoined: 3, Growth: []int{3, 4, 5}}, {Dominant: true}}
	if got, err := Shapes(t.Context(), g, nil, sets); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
	if _, err := Shapes(t.Context(), g, nil, [][]int{{1, 12}}); !errors.Is(err, ErrOptions) {
		t.Errorf("a vertex that the graph lacks gives %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Shapes(ended, g, nil, sets); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled call gives %v", err)
	}
}
