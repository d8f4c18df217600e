package main

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"densek/extract"
)

// filterFlags are those of every command that reads a graph. They are listed in the order in which they apply.
func filterFlags(filter *extract.Filter, countRepeats *bool) []cli.Flag {
	return group("Filter",
		switchFlag("count-repeats", countRepeats, "weigh a pair by the number of relationships or rows that join it"),
		listFlag("exclude", &filter.Exclude,
			"leave out this `NODE`: Label.property=value, property=value, :Label, an element id or, in a file, a name; repeatable"),
		numberFlag("min-weight", &filter.MinWeight, "leave out pairs whose weights add up to less than `W`"),
		countFlag("max-degree", &filter.MaxDegree, "leave out nodes that still have more than `N` neighbours"))
}

func numberFlag(name string, to *float64, usage string) cli.Flag {
	return valueFlag(name, "", usage, func(text string) error {
		number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || number < 0 || math.IsNaN(number) || math.IsInf(number, 1) {
			return errors.New("it must be a number that is not negative, such as 2 or 0.5")
		}
		*to = number
		return nil
	})
}
