// Package plain converts between the field's values and those of the packages that may not know the field.
package plain

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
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

// Forms returns the forms of one call, with the order to start last.
func Forms(orders seat.Dictate) (forms []field.Form) {
	if orders.Crossings != nil {
		forms = append(forms, field.Form{Order: field.OVW, Crossings: orders.Crossings})
	}
	for _, c := range orders.Cautions {
		forms = append(forms, field.Form{Order: field.VR, Speed: interlocking.SlowSpeed, From: c.From, To: c.To, Inspect: c.Inspect})
	}
	if s := orders.Pass; s != nil {
		forms = append(forms, field.Form{Order: OrderToPass(s), Signal: s})
	}
	return forms
}

// OrderToPass returns the one that takes a train past a signal at stop.
func OrderToPass(s *layouts.Signal) field.Order {
	if s.Kind == layouts.Automatic {
		return field.Pass
	}
	return field.STS
}
