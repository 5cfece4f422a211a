package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
)

// Telephone is the dispatcher's one line, and what has been arranged over it.
type Telephone struct {
	// With has spoken last, and is the zero Ref after HangUp. Where is how a driver has introduced himself.
	With        interlocking.Ref
	Where, Said interlocking.Reason
	// Dictated is given while Said is a read-back that waits for Confirm. The read-back is right if the two are equal.
	Dictated interlocking.Reason
	Works    []Works
	// These are the settings.
	Mishearing, VariedRepairs bool
}

// Telephone returns how the line stands. The result never changes.
func (s *Sim) Telephone() Telephone {
	p := &s.phone
	view := Telephone{With: p.with, Where: p.where, Said: p.said, Works: slices.Clone(p.works), Mishearing: p.mishearing, VariedRepairs: p.variedRepairs}
	if p.pending != nil {
		view.Said, view.Dictated = p.pending.heard.words(), p.pending.dictated.words()
	}
	return view
}

// HangUp ends the conversation. What has been read back but not confirmed does not hold.
func (s *Sim) HangUp() {
	s.dropReadBack()
	s.phone.with, s.phone.where, s.phone.said = interlocking.Ref{}, interlocking.Reason{}, interlocking.Reason{}
}

// say has somebody speak to the dispatcher, which ends the conversation with anybody else.
func (s *Sim) say(who interlocking.Ref, what interlocking.Reason) {
	if who != s.phone.with {
		s.HangUp()
	}
	s.phone.with, s.phone.where, s.phone.said = who, interlocking.Reason{}, what
	if j := s.Journey(field.TrainID(who.Name)); who.Kind == interlocking.ATrain && j != nil && !s.absent(j).Given() {
		s.phone.where = whereabouts(j)
	}
	s.log.Add(interlocking.Event{At: s.now, Kind: Spoke, Subject: who, Detail: what})
}

// absent returns why a driver cannot be spoken to: the train has not come yet, or has gone.
func (s *Sim) absent(j *Journey) interlocking.Reason {
	if j.Entered == 0 || j.Train.Gone() {
		return s.WhyTrain(j)[0]
	}
	return interlocking.Reason{}
}

func (s *Sim) copyPhone(from *Sim) {
	p := from.phone
	p.ringing, p.reported, p.sightings, p.works = slices.Clone(p.ringing), slices.Clone(p.reported), slices.Clone(p.sightings), slices.Clone(p.works)
	p.warnings = slices.Clone(p.warnings)
	if p.pending != nil {
		own := *p.pending
		if j := own.journey; j != nil && !j.Train.Gone() {
			own.journey = s.Journey(j.ID)
		}
		p.pending = &own
	}
	s.phone = p
}
