package neo

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// ServerError digs the server's own error out of the driver's wrappers, some of which have no Unwrap.
func ServerError(err error) *neo4j.Neo4jError {
	if lost, ok := errors.AsType[*neo4j.ConnectivityError](err); ok {
		err = lost.Inner
	}
	server, _ := errors.AsType[*neo4j.Neo4jError](err)
	return server
}

// Is reports whether the server sent an error whose code holds one of the given parts.
func Is(err error, parts ...string) bool {
	if server := ServerError(err); server != nil {
		for _, part := range parts {
			if strings.Contains(server.Code, part) {
				return true
			}
		}
	}
	return false
}

// OutOfMemory reports whether a server's memory limit was reached.
func OutOfMemory(err error) bool { return Is(err, "OutOfMemory", "MemoryLimit") }

// patience returns how long an error is worth retrying.
func patience(err error) time.Duration {
	server := ServerError(err)
	switch {
	case server == nil || OutOfMemory(err):
		return 0
	// The second arises when somebody deletes what a query is about to touch.
	case Is(err, "DatabaseUnavailable", "EntityNotFound"):
		return 5 * time.Second
	case server.IsRetriable():
		return 30 * time.Second
	}
	return 0
}

// Retry repeats a whole transaction after errors that tend to pass, such as a deadlock or a change of leader.
func Retry(ctx context.Context, attempt func() error) error {
	var firstFailure time.Time
	for pause := 20 * time.Millisecond; ; pause = min(2*pause, time.Second) {
		err := attempt()
		if firstFailure.IsZero() {
			firstFailure = time.Now()
		}
		if time.Since(firstFailure) >= patience(err) {
			return err
		}
		if err := Sleep(ctx, pause/2+rand.N(pause)); err != nil {
			return err
		}
	}
}

// Sleep waits, unless ctx ends first.
func Sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(pause):
		return nil
	}
}
