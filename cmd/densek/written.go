package main

import (
	"fmt"
	"os/signal"
	"sync"
	"syscall"

	"densek/internal/fault"
)

// writeState follows a command's write to the database, so that a failure can say truly what became of it.
type writeState struct {
	mu       sync.Mutex
	underWay bool
	clearing bool   // the write may take many transactions
	outcome  string // once committed, what the write did
	// done says that the command has succeeded, whatever becomes of what it still does. code is then its exit code.
	done bool
	code int
}

func (w *writeState) begin() {
	// A closed pipe would otherwise end the program without a word, and with the write done.
	signal.Ignore(syscall.SIGPIPE)
	w.mu.Lock()
	defer w.mu.Unlock()
	w.underWay = true
}

func (w *writeState) beginClearing() {
	w.begin()
	w.mu.Lock()
	defer w.mu.Unlock()
	w.clearing = true
}

// committed takes words such as `the result "Ring" was written`.
func (w *writeState) committed(format string, args ...any) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.outcome = fmt.Sprintf(format, args...)
}

// reported is for a command that goes on after its report has been printed.
func (w *writeState) reported(exitCode int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.done = true
	w.code = exitCode
}

func (w *writeState) successCode() int {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.code
}

// unreported is the error for a report that could not be printed.
func (w *writeState) unreported(cause error) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.outcome == "" {
		return fault.New(errOutput, "the report could not be printed (%v); check where standard output goes", cause)
	}
	return fault.New(errOutput, "%s, but the report could not be printed (%v); `densek show` lists what is stored", w.outcome, cause)
}

// abandoned is the error for a command that did not end when it was told to.
func (w *writeState) abandoned(cause error) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch {
	case w.done:
		return nil
	case w.outcome != "":
		return fault.New(errOutput, "%s, but the report was cut off (%v); `densek show` lists what is stored", w.outcome, cause)
	case w.clearing:
		return fmt.Errorf("%w while clearing; densek does not know how much was removed, and `densek clear` removes the rest", cause)
	case w.underWay:
		return fmt.Errorf("%w while writing; densek does not know whether it was written, and `densek show` tells", cause)
	}
	return cause
}
