// Command bench measures densek's speed, memory and quality, and prints Markdown tables.
//
//	go run ./tools/bench SUITE [flags] [FOLDER]
//
// FOLDER holds reference graphs, as docs/benchmarks.md describes.
package main

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"time"
)

type settings struct {
	folder  string         // of reference graphs
	only    *regexp.Regexp // the cases to run
	prove   time.Duration
	enough  float64 // the gap at which a proof ends early
	seed    int64
	edges   int
	table   string // the one table to print
	release string // the path of an earlier densek
	overlap bool
	verbose bool
}

// benchmarkK is the size that is asked of the large graphs.
const benchmarkK = 100

var suites = map[string]func(context.Context, settings) error{
	"quality":     quality,
	"lp":          linearProgram,
	"planted":     planted,
	"profile":     profile,
	"job":         wholeJob,
	"marks":       manyMarks,
	"large":       large,
	"sharing":     sharing,
	"proof":       proof,
	"truth":       truth,
	"rings":       rings,
	"constraints": constraints,
	"survey":      survey,
	"files":       files,
	"track":       track,
	"evidence":    evidence,
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string) (err error) {
	if len(args) == 0 || suites[args[0]] == nil {
		return fmt.Errorf("name a suite: %s", strings.Join(slices.Sorted(maps.Keys(suites)), ", "))
	}
	var s settings
	flags := flag.NewFlagSet(args[0], flag.ExitOnError)
	only := flags.String("only", "", "run the cases whose `graph k` matches this pattern")
	flags.DurationVar(&s.prove, "prove", time.Minute, "proof: the time for each case")
	flags.Float64Var(&s.enough, "enough", 0, "proof: end a case early at this gap, such as 0.03")
	flags.Int64Var(&s.seed, "seed", 0, "the solver's seed; survey: the first database")
	flags.IntVar(&s.edges, "edges", 0, "large, lp, survey: the number of edges (default 10 million; for lp 3 million)")
	flags.StringVar(&s.release, "release", "", "lp, sharing: the `path` of an earlier densek to compare with")
	flags.StringVar(&s.table, "table", "", "rings, truth, constraints, lp, survey, track: print only the table of this `name`")
	flags.BoolVar(&s.overlap, "overlap", false, "rings, truth: let groups overlap")
	flags.BoolVar(&s.verbose, "v", false, "print every case")
	_ = flags.Parse(args[1:]) // It exits on an error.
	s.folder = flags.Arg(0)
	s.only, err = regexp.Compile(*only)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	return suites[args[0]](ctx, s)
}
