package sim

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/telephone"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// What a driver answers.
const (
	// IsAt has the track or section as its Obstacle. IsBefore also has the signal that the driver names, as its Owner.
	IsAt     = telephone.IsAt
	IsBefore = telephone.IsBefore
	// SeesVehicle has it as its Obstacle.
	SeesVehicle = terms.SeesVehicle
	// HasCoupled is rung through after AskToCouple.
	HasCoupled = terms.HasCoupled
)

// What a driver reports of the line. The Obstacle is the section.
const (
	SawPeople   = terms.SawPeople
	SawObstacle = terms.SawObstacle
	SawNothing  = terms.SawNothing
)

// What comes of a read-back. The Subject is who read back, and Detail what had been dictated.
const (
	// WrongReadBackConfirmed has the order, or the track, as its Object.
	WrongReadBackConfirmed = telephone.WrongReadBackConfirmed
	ReadBackDropped        = telephone.ReadBackDropped
)

// NoReadBack refuses Confirm and Correct.
const NoReadBack = telephone.NoReadBack

// CallDriver asks a driver how things stand.
func (s *Sim) CallDriver(j *Journey) { s.phone.CallDriver((*driver)(j)) }

// AskWhere has a driver name his track, kilometre and signal.
func (s *Sim) AskWhere(j *Journey) interlocking.Reason { return s.phone.AskWhere((*driver)(j)) }

// AskSight has a driver say what is ahead of him.
func (s *Sim) AskSight(j *Journey) interlocking.Reason { return s.phone.AskSight((*driver)(j)) }

// AskToCouple has a driver creep up to the vehicle ahead, couple, and ring back.
func (s *Sim) AskToCouple(j *Journey) interlocking.Reason { return s.phone.AskToCouple((*driver)(j)) }

// AskToReverse has a driver change ends.
func (s *Sim) AskToReverse(j *Journey) interlocking.Reason { return s.phone.AskToReverse((*driver)(j)) }

// AskWhy asks what a train waits for: of the neighbour who still has it, or else of its driver.
// At another post's signal the driver passes on what those who work it can see.
func (s *Sim) AskWhy(j *Journey) interlocking.Reason {
	return s.phone.AskWhy((*driver)(j), s.crew.WordOn)
}

// Dictate reads a form to a driver, who reads it back. It holds only after Confirm.
func (s *Sim) Dictate(j *Journey, form field.Form) interlocking.Reason {
	return s.DictateAll(j, []field.Form{form})
}

// DictateAll reads several forms to a driver in one call. After Confirm they hold together, the starting order last.
func (s *Sim) DictateAll(j *Journey, forms []field.Form) interlocking.Reason {
	return s.phone.Dictate((*driver)(j), forms)
}

// Correct says the message again. This time it is heard right.
func (s *Sim) Correct() interlocking.Reason { return s.phone.Correct() }

// Confirm makes the read-back hold as it was spoken. If the train has moved so that it no longer can, it is dropped.
func (s *Sim) Confirm() interlocking.Reason { return s.phone.Confirm(s.handOver) }

// Draft fills in a form for a train on the railway, as far as the block behind its next signal.
// It goes by what the dispatcher has been told: the signal that the driver named, and the place of a sighting.
// Signal is nil, or Crossings empty, if the train has none ahead.
func (s *Sim) Draft(j *Journey, order field.Order) field.Form {
	return s.phone.Draft((*driver)(j), order)
}

// KilometresAhead lists the round kilometres that a form for a train can name: line by line, its own first, in the order of travel.
func (s *Sim) KilometresAhead(j *Journey) []layouts.Distance {
	return s.phone.KilometresAhead((*driver)(j))
}

// KmText writes a kilometre of a form, such as 13.200.
func KmText(km layouts.Distance) string { return telephone.KmText(km) }

// AddSighting puts something beside the line for some time, or for layouts.Never. What is SawPeople or SawObstacle.
func (s *Sim) AddSighting(at field.Place, what interlocking.Cause, lasts layouts.Tick) {
	s.phone.AddSighting(at, what, lasts)
}

// EndSightings takes all of them away.
func (s *Sim) EndSightings() { s.phone.EndSightings() }

// Sighted reports whether there is something beside a section now.
func (s *Sim) Sighted(section *layouts.Section) bool { return s.phone.Sighted(section) }
