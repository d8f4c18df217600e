// Package fault makes errors and notes that read as plain sentences. An error still matches its kind with
// errors.Is, and a sentence that advises an [Option] can be reworded for another audience.
package fault

import (
	"fmt"
	"slices"
	"strings"
)

// New formats an error of the given kind. The kind's own text does not appear in it.
func New(kind error, format string, args ...any) error {
	return &kinded{kind: kind, formatted: fmt.Errorf(format, args...), sentence: Say(format, args...)}
}

type kinded struct {
	kind      error
	formatted error
	sentence  Sentence
}

func (e *kinded) Error() string   { return e.formatted.Error() }
func (e *kinded) Unwrap() []error { return []error{e.kind, e.formatted} }

// Reword returns an error's text with every option in it spelled by spell, however deeply it is wrapped.
func Reword(err error, spell Spelling) string {
	var wrapped []error
	switch err := err.(type) { //nolint:errorlint // This walks the chain itself, one link at a time.
	case *kinded:
		return err.sentence.In(spell)
	case interface{ Unwrap() error }:
		wrapped = []error{err.Unwrap()}
	case interface{ Unwrap() []error }:
		wrapped = err.Unwrap()
	}
	text := err.Error()
	for _, inner := range wrapped {
		if inner != nil {
			text = strings.Replace(text, inner.Error(), Reword(inner, spell), 1)
		}
	}
	return text
}

// Sentence is a message whose options are not yet spelled.
type Sentence struct {
	format string
	args   []any
}

// Say makes a sentence as fmt.Errorf would. An [Option], a [Setting] or another Sentence among the arguments
// takes the verb %s.
func Say(format string, args ...any) Sentence { return Sentence{format, args} }

// String spells the options as a caller of the library knows them.
func (s Sentence) String() string { return fmt.Errorf(s.format, s.args...).Error() }

// In spells the options with spell.
func (s Sentence) In(spell Spelling) string {
	args := slices.Clone(s.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Option:
			args[i] = spell(string(arg), "")
		case Setting:
			args[i] = spell(string(arg.option), arg.value)
		case Sentence:
			args[i] = arg.In(spell)
		case error:
			args[i] = reworded(Reword(arg, spell))
		}
	}
	return fmt.Errorf(s.format, args...).Error()
}

// reworded is text that the verb %w accepts.
type reworded string

func (r reworded) Error() string { return string(r) }

// Deleted is the error, of the given kind, for an answer that cannot do without some members that no longer exist.
func Deleted(kind error, members int) error {
	return New(kind, "%d of the members were deleted while densek was working; run it again", members)
}
