package script

import (
	"errors"

	"tco/interlocking"
	"tco/layouts/source"
)

// Refusal is an action that the railway would not take.
type Refusal struct {
	Reason interlocking.Reason
	text   string
}

func (r *Refusal) Error() string { return r.text }

// ReasonOf returns why an action was refused, if that is what an error says.
func ReasonOf(err error) interlocking.Reason {
	if refusal := (*Refusal)(nil); errors.As(err, &refusal) {
		return refusal.Reason
	}
	return interlocking.Reason{}
}

// Unmet is an expectation that failed, the safety monitor's included.
type Unmet struct{ text string }

func (u *Unmet) Error() string { return u.text }

// IsFailure reports whether an error comes from the railway, as opposed to bad input.
func IsFailure(err error) bool {
	return errors.As(err, new(*Refusal)) || errors.As(err, new(*Unmet))
}

// LineError is an error in a line of a script.
type LineError struct {
	Pos source.Pos
	Err error
}

func (e *LineError) Error() string { return source.Printable(e.Pos.String()) + ": " + e.Err.Error() }

func (e *LineError) Unwrap() error { return e.Err }
