// Package plain turns the field's values into terms, for the packages that may not know the field.
package plain

import (
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
)

// Calls returns a copy of some calls.
func Calls(calls ...field.Call) []terms.Call {
	all := make([]terms.Call, len(calls))
	for i, c := range calls {
		all[i] = terms.Call(c)
	}
	return all
}

// Stock returns what a train can do.
func Stock(s field.Stock) terms.Stock {
	return terms.Stock{Length: s.Length, MaxSpeed: s.MaxSpeed, Accel: int64(s.Accel), Brake: int64(s.Brake)}
}
