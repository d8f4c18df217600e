package job

import (
	"math/rand"
	"reflect"
	"testing"
	"testing/quick"

	"densek/writeback"
)

// This fails when a stored community gets a field that storedFigures does not have.
func TestEveryStoredFigureIsRecalled(t *testing.T) {
	survives := func(stored writeback.Community) bool {
		stored.Members = append(stored.Members, writeback.Member{ID: "one"})
		stored.Relationships = nil // They are not read back.
		stored.Group.Size = 0      // The store sets it.
		return reflect.DeepEqual(communityToStore(communityFromStore(stored)), stored)
	}
	if err := quick.Check(survives, &quick.Config{Rand: rand.New(rand.NewSource(1))}); err != nil {
		t.Error(err)
	}
}
