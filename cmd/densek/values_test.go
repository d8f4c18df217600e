package main

import (
	"reflect"
	"testing"

	"github.com/urfave/cli/v2"
)

func TestParamIsJSONIfItParses(t *testing.T) {
	const padded = " a, b=c "
	for literal, want := range map[string]any{
		"7": int64(7), "1.5": 1.5, "007": "007", `"7"`: "7", "": "", padded: padded, "true": true,
		"12345678901234567890123": "12345678901234567890123", `[1,{"x":2}]`: []any{int64(1), map[string]any{"x": int64(2)}},
	} {
		var params map[string]any
		flag, _ := paramFlag(&params).(*cli.GenericFlag)
		if err := flag.Value.Set("p=" + literal); err != nil || !reflect.DeepEqual(params["p"], want) {
			t.Errorf("%q: %#v, %v", literal, params["p"], err)
		}
	}
}

func TestParseSizes(t *testing.T) {
	for text, want := range map[string][]int{"3..5": {3, 4, 5}, "20,10,20": {10, 20}, "5..17:5,2": {2, 5, 10, 15, 17}, "0..4": nil, "3..": nil} {
		if got, _ := parseSizes(text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v", text, got)
		}
	}
	if ks, _ := parseSizes("1..2000000000"); len(ks) > maxSizes+1 {
		t.Errorf("%d sizes", len(ks))
	}
}
