package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// The staff on the telephone, other than drivers and named neighbours.
var (
	Shunter    = terms.Shunter
	Technician = terms.Technician
	// crossingPost is whichever post has the storingsmelder.
	crossingPost = interlocking.Ref{Kind: interlocking.AStaff, Name: "crossing-post"}
)

// What the telephone does.
const (
	PhoneRang interlocking.EventKind = "phone-rang"
	Spoke     interlocking.EventKind = "spoke"
)

// What is said on it.
const (
	Says                                     = terms.Says
	SignalIsDark                             = terms.SignalIsDark
	FoundClear                               = terms.FoundClear
	CrossingFaulty                           = terms.CrossingFaulty
	OnTheWay                                 = terms.OnTheWay
	FoundNothing                             = terms.FoundNothing
	Repaired                                 = terms.Repaired
	JobDone                                  = terms.JobDone
	NeighbourHolds                           = terms.NeighbourHolds
	NeighbourSends                           = terms.NeighbourSends
	NeighbourWarns                           = terms.NeighbourWarns
	NeighbourStopsWarning                    = terms.NeighbourStopsWarning
	CrossingSound                            = terms.CrossingSound
	ApparatusFailed                          = terms.ApparatusFailed
	NobodyRings           interlocking.Cause = "nobody-rings"
)

const (
	// Drivers ring after this long at a signal, sooner if it is dark; neighbours after holding a train as long.
	driverPatience = 2 * layouts.Minute
	darkPatience   = 20 * layouts.Second
	repairTime     = 10 * layouts.Minute
	walkTime       = layouts.Minute
	callsKept      = 20
)

// PhoneCall is somebody with something to say.
type PhoneCall struct {
	From  interlocking.Ref
	Says  interlocking.Reason
	Since layouts.Tick
}

type phone struct {
	ringing []PhoneCall
	// reported lists the crossings whose fault has been rung through.
	reported []reportedCrossing
	warnings []warning

	// with is on the line. Pending is nil unless a read-back waits.
	with        interlocking.Ref
	where, said interlocking.Reason
	pending     *readBack

	sightings                 []sighting
	works                     []Works
	mishearing, variedRepairs bool
	tosses                    int
}

// Ringing lists the calls that wait, the oldest first. The caller must not keep or change it.
func (s *Sim) Ringing() []PhoneCall { return s.phone.ringing }

// Ring has somebody call the dispatcher.
func (s *Sim) Ring(from interlocking.Ref, says interlocking.Reason) {
	if len(s.phone.ringing) == callsKept {
		s.phone.ringing = s.phone.ringing[1:] // that one has given up
	}
	s.phone.ringing = append(s.phone.ringing, PhoneCall{from, says, s.now})
	s.noteReport(says)
	s.Report(PhoneRang, from, interlocking.Ref{})
}

// Answer takes the oldest call.
func (s *Sim) Answer() interlocking.Reason {
	if len(s.phone.ringing) == 0 {
		return interlocking.Reason{Cause: NobodyRings}
	}
	call := s.phone.ringing[0]
	s.phone.ringing = s.phone.ringing[1:]
	s.say(call.From, call.Says)
	return interlocking.Reason{}
}

// hangUp drops a caller's complaint that no longer holds.
func (s *Sim) hangUp(j *Journey) {
	if told := j.told; told != "" {
		s.phone.ringing = slices.DeleteFunc(s.phone.ringing, func(c PhoneCall) bool { return c.Says.Cause == told && c.Says.Subject == j.ID.Ref() })
	}
}

// CallDriver asks a driver how things stand.
func (s *Sim) CallDriver(j *Journey) {
	s.hangUp(j)
	view := s.driversView(j)
	if own := s.Field.NextSignal(j.Train); own != nil && view.Obstacle == interlocking.SignalRef(own) {
		view.Obstacle = interlocking.SignalRef(s.nameSignal(j, own))
	}
	s.say(j.ID.Ref(), view)
}

func (s *Sim) driversView(j *Journey) interlocking.Reason {
	if j.Entered == 0 {
		return s.WhyTrain(j)[0]
	}
	view := j.Train.Why(s.now)
	if signal, _ := j.Train.HeldAt(); view.Cause == field.BeforeSignal && signal != nil && s.Field.Aspect(signal).Beam == interlocking.Dark {
		view.Cause = SignalIsDark
	}
	return view
}

// CallNeighbour asks a neighbouring post to hold its trains, or to send them again.
func (s *Sim) CallNeighbour(name string, hold bool) {
	s.traffic.holding = slices.DeleteFunc(s.traffic.holding, func(n string) bool { return n == name })
	answer := interlocking.Reason{Cause: NeighbourSends, Subject: interlocking.Label(name)}
	if hold {
		s.traffic.holding, answer.Cause = append(s.traffic.holding, name), NeighbourHolds
	}
	s.say(interlocking.Label(name), answer)
}

// Holding reports whether a neighbour has been asked to send nothing.
func (s *Sim) Holding(neighbour string) bool { return slices.Contains(s.traffic.holding, neighbour) }

// CallShunter has a job done outside. The shunter walks there, and rings back when it is done or will not go.
func (s *Sim) CallShunter(do func() interlocking.Reason) {
	s.say(Shunter, interlocking.Reason{Cause: OnTheWay, Left: walkTime})
	var finish func()
	finish = func() {
		if slices.ContainsFunc(s.Layout.Points.All, func(p *layouts.Points) bool { return s.Field.Cranked(p) && s.Field.Moving(p) }) {
			s.After(layouts.Second, finish)
			return
		}
		s.Ring(Shunter, interlocking.Reason{Cause: JobDone})
	}
	s.After(walkTime, func() {
		if why := do(); why.Given() {
			s.Ring(Shunter, why)
			return
		}
		finish()
	})
}

// makeCalls is called every second, and has those ring who have something to report.
func (s *Sim) makeCalls() {
	for _, j := range s.traffic.active {
		from, complaint := s.complaint(j)
		if complaint.Cause != j.told {
			s.hangUp(j)
			if j.told = complaint.Cause; complaint.Given() {
				s.Ring(from, complaint)
			}
			if complaint.Cause == field.Overran && j.Train.OverranDark() {
				complaint.Cause = SignalIsDark
				s.Ring(from, complaint)
			}
		}
		s.reportInspection(j)
		if j.Entered > 0 && !j.Train.Gone() {
			s.lookOut(j)
			s.reportCoupling(j)
			s.watchWorks(j)
		}
	}
	s.reportWorks()
	if s.now%(10*layouts.Second) == 0 {
		s.reportCrossings()
	}
}

func (s *Sim) complaint(j *Journey) (from interlocking.Ref, what interlocking.Reason) {
	switch {
	case j.Train.Running() || j.Train.Gone() || j.Entered == 0 && j.startsHere():
		return from, what
	case j.Entered == 0:
		if j.waits.Given() && j.waits.Cause != NeighbourHolds && j.waits.Cause != WouldLock && s.now-max(j.readyAt, j.Enter) >= driverPatience {
			return interlocking.Label(j.edge.Neighbour), s.WhyTrain(j)[0]
		}
		return from, what
	}
	view := s.driversView(j)
	_, since := j.Train.HeldAt()
	switch {
	case view.Cause == field.Stranded, view.Cause == field.Overran,
		view.Cause == SignalIsDark && s.now-since >= darkPatience,
		view.Cause == field.BeforeSignal && since > 0 && s.now-since >= driverPatience:
		return j.ID.Ref(), view
	}
	return from, what
}

// reportInspection has a driver who has gone through a falsely occupied section on sight say that it was clear.
func (s *Sim) reportInspection(j *Journey) {
	path := j.Train.Path()
	if len(path) == 0 || j.inspecting == nil && !j.Train.OnSight() {
		return
	}
	here := path[len(path)-1].Section
	if j.inspecting != nil && (here != j.inspecting || !j.Train.Running()) {
		s.Ring(j.ID.Ref(), interlocking.Reason{Cause: FoundClear, Subject: j.ID.Ref(), Obstacle: interlocking.SectionRef(j.inspecting)})
		j.inspecting = nil
	}
	if j.Train.OnSight() && j.Train.Running() && s.Field.Has(field.Fault{Kind: field.FalseOccupancy, Section: here}) {
		j.inspecting = here
	}
}

// reportedCrossing is one whose fault has been rung through. If it is attended, the technician has the last word on it.
type reportedCrossing struct {
	*layouts.Crossing
	attended bool
}

func (s *Sim) reportCrossings() {
	s.noteReadings()
	for _, c := range s.Layout.Crossings.All {
		faulty := c.Kind.Public() && !c.Watched && c.Kind != layouts.Manned && s.Field.ReportsFault(c)
		at := slices.IndexFunc(s.phone.reported, func(r reportedCrossing) bool { return r.Crossing == c })
		switch {
		case faulty && at < 0:
			s.phone.reported = append(s.phone.reported, reportedCrossing{c, s.attends(c)})
			s.Ring(crossingPost, interlocking.Reason{Cause: CrossingFaulty, Subject: interlocking.CrossingRef(c)})
		case faulty:
			s.phone.reported[at].attended = s.phone.reported[at].attended || s.attends(c)
		case at >= 0:
			if !s.phone.reported[at].attended && !s.attends(c) {
				s.Ring(crossingPost, interlocking.Reason{Cause: CrossingSound, Subject: interlocking.CrossingRef(c)})
			}
			s.phone.reported = slices.Delete(s.phone.reported, at, at+1)
		}
	}
}

// attends reports whether the technician is on his way to a crossing.
func (s *Sim) attends(c *layouts.Crossing) bool {
	return slices.ContainsFunc(s.reports, func(r *Report) bool { return !r.Done && r.Suspect == interlocking.CrossingRef(c) })
}
