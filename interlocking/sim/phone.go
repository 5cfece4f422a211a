package sim

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/telephone"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// What the telephone does.
const (
	PhoneRang = telephone.Rang
	Spoke     = telephone.Spoke
	Agreed    = telephone.Agreed
	Declined  = telephone.Declined
)

// What is said on it.
const (
	Says            = terms.Says
	SignalIsDark    = terms.SignalIsDark
	FoundClear      = terms.FoundClear
	CrossingFaulty  = terms.CrossingFaulty
	OnTheWay        = terms.OnTheWay
	FoundNothing    = terms.FoundNothing
	Repaired        = terms.Repaired
	JobDone         = terms.JobDone
	NeighbourHolds  = terms.NeighbourHolds
	NeighbourSends  = terms.NeighbourSends
	CrossingSound   = terms.CrossingSound
	PassedDark      = terms.PassedDark
	ApparatusFailed = terms.ApparatusFailed
	SignalUnlit     = terms.SignalUnlit
	NobodyRings     = telephone.NobodyRings
)

// PhoneCall is somebody with something to say.
type PhoneCall struct {
	From  interlocking.Ref
	Says  interlocking.Reason
	Since layouts.Tick
}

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
	c := s.phone.Conversation()
	return Telephone{
		With: c.With, Where: c.Where, Said: c.Said, Dictated: c.Dictated,
		Works: s.works(), Mishearing: s.phone.Mishearing, VariedRepairs: s.technician.Varied,
	}
}

// Ringing lists the calls that wait, the oldest first.
func (s *Sim) Ringing() (calls []PhoneCall) {
	for _, c := range s.phone.Ringing() {
		calls = append(calls, PhoneCall(c))
	}
	return calls
}

// Ring has somebody call the dispatcher.
func (s *Sim) Ring(from interlocking.Ref, says interlocking.Reason) { s.phone.Ring(from, says) }

// Answer takes the oldest call.
func (s *Sim) Answer() interlocking.Reason { return s.phone.Answer() }

// HangUp ends the conversation. What has been read back but not confirmed does not hold.
func (s *Sim) HangUp() { s.phone.HangUp() }

// SetMishearing lets the seed make some read-backs and answers wrong.
func (s *Sim) SetMishearing(on bool) { s.phone.Mishearing = on }

// makeCalls is called every second, and has those ring who have something to report.
func (s *Sim) makeCalls() {
	for _, j := range s.traffic.active {
		s.phone.Listen((*driver)(j))
		s.watchWorks(j)
	}
	s.foreman.ReportClear()
	if s.now%(10*layouts.Second) == 0 {
		s.noteReadings()
		s.phone.ReportCrossings(s.technician.Attends, func(c *layouts.Crossing) bool {
			return s.Field.Crossing(c) != field.Open && !s.Logic.Out.Warning[c.ID]
		})
	}
}
