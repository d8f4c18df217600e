package parts

import (
	"reflect"
	"slices"
	"testing"
)

// onPath is the path 0, 1, ..., 9.
func onPath(v int32) []int32 {
	return slices.DeleteFunc([]int32{v - 1, v + 1}, func(u int32) bool { return u < 0 || u > 9 })
}

func TestSplitUsesOnlyTheSetAndCleansUp(t *testing.T) {
	scratch := make([]bool, 10)
	got := Split(onPath, []int32{7, 1, 0, 9, 6, 2}, scratch)
	if want := [][]int32{{7, 6}, {1, 0, 2}, {9}}; !reflect.DeepEqual(got, want) || slices.Contains(scratch, true) {
		t.Errorf("got %v, want %v; the scratch is %v", got, want, scratch)
	}
}

func TestFloodStopsAfterItsSteps(t *testing.T) {
	got := Flood(onPath, 4, slices.Repeat([]bool{true}, 10), 2)
	if want := []int32{4, 3, 5, 2, 6}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
