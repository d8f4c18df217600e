package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"densek/cmd/densek/internal/connect"
	"densek/extract"
	"densek/internal/fault"
	"densek/queries"
	"densek/solve"
	"densek/writeback"
)

var (
	errUsage       = errors.New("bad usage")
	errTimeout     = errors.New("timed out")
	errInterrupted = errors.New("interrupted")
	errTerminated  = errors.New("terminated")
)

func usagef(format string, args ...any) error { return fault.New(errUsage, format, args...) }

func timeoutError(limit time.Duration) error {
	return fault.New(errTimeout, "stopped at the --timeout of %s (allow more time, or ask for less)", limit)
}

// withCause replaces "context canceled" with what cancelled it.
func withCause(ctx context.Context, err error) error {
	switch {
	case err == nil || ctx.Err() == nil:
		return err
	case errors.Is(err, writeback.ErrOutcomeUnknown):
		return fmt.Errorf("%w: %w", context.Cause(ctx), err)
	}
	return fmt.Errorf("%w; nothing was changed", context.Cause(ctx))
}

// exitCode is the contract in docs/scheduling.md.
func exitCode(err error) int {
	is := func(kinds ...error) bool {
		return slices.ContainsFunc(kinds, func(kind error) bool { return errors.Is(err, kind) })
	}
	switch {
	case is(errInterrupted):
		return 130
	case is(errTerminated):
		return 143
	case is(errTimeout, extract.ErrTooLarge, connect.ErrServerLimit):
		return 7
	case is(writeback.ErrConflict, extract.ErrDeleted):
		return 6
	case is(extract.ErrEmpty, solve.ErrTooSmall):
		return 5
	case is(connect.ErrRefused):
		return 4
	case is(connect.ErrUnreachable, writeback.ErrOutcomeUnknown):
		return 3
	case is(errUsage, connect.ErrSettings, extract.ErrInput, solve.ErrOptions, queries.ErrInvalid, writeback.ErrInvalid, writeback.ErrNotFound):
		return 2
	}
	return 1
}
