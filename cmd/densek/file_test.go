package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// advisedFlags matches one piece of advice: a run of flags with their values.
var advisedFlags = regexp.MustCompile(`( ?--(source \d+|target \d+|weight \d+|header \w+|decimal [.,]|no-weights|two-sided))+`)

// TestAdviceOnFilesWorksAsItStands pastes each piece of advice, in order, and checks the graph that it gives.
func TestAdviceOnFilesWorksAsItStands(t *testing.T) {
	for _, c := range []struct {
		file string
		code int      // without flags
		want []string // part of the report, for each piece of advice
	}{
		{"Ida eats X\nIda buys Y\nJo eats X\nKim buys Z\n", 2, []string{`"Ida" to "X"`, `"Ida" to "eats"`, `"eats" to "X"`}},
		{"p,q,r\n7,x,u\n8,y,v\n", 2, []string{`"7" to "x"`, `"7" to "u"`, `"x" to "u"`}},
		{"1 2 x\n2 3 x y\n3 1 x\n", 2, []string{"Read 3 nodes and 3 edges"}},
		{"2020-01-01,Ida,5\n2020-01-02,Jo,6\n", 2, []string{`"2020-01-01" to "Ida" with weight 5`, `"Ida" to "5"`}},
		{"1 2 1711000001\n", 0, []string{"weight 1,711,000,001"}},
		{"up,down\nhead,tail\nin,out\n", 2, []string{"Read 6 nodes and 3 edges", "Read 2 nodes and 1 edge"}},
		{"4 5\n0 1\n1 2\n2 3\n3 0\n0 2\n", 2, []string{"Read 6 nodes and 6 edges", "Read 4 nodes and 5 edges"}},
		{"a;b;1.234\n", 2, []string{"weight 1.234,", "weight 1,234,"}},
		{"a,b,1\nb,c,\n", 2, []string{"Read 3 nodes and 2 edges"}},
		{"a b {'weight': 1}\nb c {}\n", 2, []string{"Read 3 nodes and 2 edges"}},
		{"userId,filmId\n1,2\n2,1\n", 0, []string{"Read 4 nodes and 2 edges"}},
		{"0,1\n7,8\n8,9\n", 0, []string{"Read 3 nodes and 2 edges"}},
	} {
		command := []string{"solve", writeFile(t, c.file), "-k", "2"}
		first := start(t, nil, command...).expect(c.code)
		message := strings.Join(strings.Fields(first.stdout.String()+first.stderr.String()), " ")
		advice := advisedFlags.FindAllString(message, -1)
		if len(advice) != len(c.want) {
			t.Errorf("%q: %d pieces of advice, want %d: %s", c.file, len(advice), len(c.want), message)
			continue
		}
		for i, flags := range advice {
			second := start(t, nil, slices.Concat(command, strings.Fields(flags))...).expect(0)
			if report := strings.Join(strings.Fields(second.stdout.String()), " "); !strings.Contains(report, c.want[i]) {
				t.Errorf("%q with %s: %s; want %q", c.file, flags, report, c.want[i])
			}
		}
	}
}
