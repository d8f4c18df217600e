package job

import (
	"reflect"
	"testing"

	"densek/writeback"
)

// fillFigures gives each number, text and switch in a struct a value other than zero.
func fillFigures(fields reflect.Value) {
	for i := range fields.NumField() {
		switch field := fields.Field(i); field.Kind() {
		case reflect.Int:
			field.SetInt(int64(i + 1))
		case reflect.Float64:
			field.SetFloat(float64(i + 1))
		case reflect.String:
			field.SetString(fields.Type().Field(i).Name)
		case reflect.Bool:
			field.SetBool(true)
		case reflect.Struct:
			fillFigures(field)
		default:
		}
	}
}

// This fails when a stored community gets a figure that storedFigures does not have.
func TestEveryStoredFigureIsRecalled(t *testing.T) {
	stored := writeback.Community{Members: []writeback.Member{{ID: "7", Caption: "Ann", Degree: 3}}}
	fillFigures(reflect.ValueOf(&stored).Elem())
	// The store sets the size, and tracking the others.
	stored.Group.Size = 0
	stored.Group.Summary = ""
	if got := communityToStore(communityFromStore(stored)); !reflect.DeepEqual(got, stored) {
		t.Errorf("got %+v\nwant %+v", got, stored)
	}
}

func TestAStoredLPIsExactUnlessItSaysOtherwise(t *testing.T) {
	for _, inexact := range []bool{false, true} {
		if got := communityFromStore(writeback.Community{Bound: "lp", LPInexact: inexact}); got.LPExact == inexact {
			t.Errorf("LPInexact %v was recalled as LPExact %v", inexact, got.LPExact)
		}
	}
}
