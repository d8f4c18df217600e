// Package fault makes errors that read as plain sentences and still match a sentinel with errors.Is.
package fault

import "fmt"

// New formats an error of the given kind. The kind's own text does not appear in it.
func New(kind error, format string, args ...any) error {
	return &kinded{kind, fmt.Errorf(format, args...)}
}

type kinded struct{ kind, cause error }

func (e *kinded) Error() string   { return e.cause.Error() }
func (e *kinded) Unwrap() []error { return []error{e.kind, e.cause} }
