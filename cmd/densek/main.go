// Command densek finds tightly connected groups in a Neo4j graph, of their own size or of a given one, and marks
// them in the database.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
)

func main() {
	paceGarbageCollection(os.Getenv)
	program := newApp(os.Stdin, os.Stdout, os.Stderr, os.Getenv)
	os.Exit(program.main(untilSignal(), os.Args[1:]))
}

// untilSignal returns a context that SIGINT or SIGTERM ends, with a cause that tells which.
func untilSignal() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		if <-signals == os.Interrupt {
			cancel(errInterrupted)
		} else {
			cancel(errTerminated)
		}
	}()
	return ctx
}

// version is set by the release build.
var version string

const (
	// sourceVersion is the version of any other build, followed by the start of its commit if that is known.
	sourceVersion = "0.1.0"
	commitDigits  = 12
)

func currentVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return sourceVersion + "+" + setting.Value[:min(commitDigits, len(setting.Value))]
			}
		}
	}
	return sourceVersion
}
