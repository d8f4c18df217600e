// Command densek finds the k nodes of a Neo4j graph with the most relationships among them, says how close to the
// best possible that is, and marks them in the database.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
)

// version is set by the release build.
var version string

func main() {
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
	os.Exit(newApp(os.Stdin, os.Stdout, os.Stderr, os.Getenv).main(ctx, os.Args[1:]))
}

// sourceVersion is the version of a build that has no other.
const sourceVersion = "0.1.0"

func currentVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return sourceVersion + "+" + setting.Value[:min(12, len(setting.Value))]
			}
		}
	}
	return sourceVersion
}
