package main

import (
	"context"
	"fmt"
	"strings"
	"time"
)

// table is a part of a suite that -table can pick.
type table struct {
	name  string
	print func(context.Context, settings) error
}

// printTables prints the table that -table names, or else all.
func (s settings) printTables(ctx context.Context, tables []table) error {
	var others []string
	for _, t := range tables {
		if s.table != "" && s.table != t.name {
			others = append(others, t.name)
		} else if err := t.print(ctx, s); err != nil {
			return err
		}
	}
	if len(others) == len(tables) {
		return fmt.Errorf("there is no table %q; use one of %s", s.table, strings.Join(others, ", "))
	}
	return nil
}

// heading starts a Markdown table.
func heading(headers ...any) {
	fmt.Println()
	row(headers...)
	fmt.Println(strings.Repeat("|---", len(headers)) + "|")
}

// row prints a row of a Markdown table.
func row(cells ...any) {
	for _, cell := range cells {
		if d, ok := cell.(time.Duration); ok {
			cell = fmt.Sprintf("%.3f s", d.Seconds())
		}
		fmt.Printf("| %v ", cell)
	}
	fmt.Println("|")
}

func ratio(a, b time.Duration) string { return fmt.Sprintf("%.1f", a.Seconds()/b.Seconds()) }

// quotient is ratio for figures that differ little.
func quotient[T time.Duration | int | float64](a, b T) string {
	return twoPlaces(float64(a) / float64(b))
}

func twoPlaces(x float64) string { return fmt.Sprintf("%.2f", x) }

func threePlaces(x float64) string { return fmt.Sprintf("%.3f", x) }

func seconds(s float64) string { return fmt.Sprintf("%.2f s", s) }

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func percent(share float64) string { return fmt.Sprintf("%.2f%%", 100*share) }
