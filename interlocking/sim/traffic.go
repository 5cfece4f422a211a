package sim

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/ways"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// What the neighbouring posts report.
const (
	TrainOffered    interlocking.EventKind = "train-offered"
	TrainWaits      interlocking.EventKind = "train-waits"
	TrainWentAstray interlocking.EventKind = "train-astray"
)

// Why a train cannot be made or worked.
const (
	NumberInUse interlocking.Cause = "number-in-use"
	NotHereYet  interlocking.Cause = "not-here-yet"
)

const (
	// offerLead is how long before its time a neighbour offers a train.
	offerLead = planning.OfferLead
	// Punctual is the most that a train may be late without counting as such.
	Punctual = 3 * layouts.Minute
)

type traffic struct {
	timetable *timetable.Timetable
	cursor    timetable.Cursor
	delays    bool
	// active holds the trains that wait at an edge or are on the railway, in order of arrival.
	active []*Journey
	// admitted is the revision of the logic at which the waiting trains last tried to come in.
	admitted int
	// offering is true if any did wait then.
	offering bool
	// latest holds the last train of each number, gone or not.
	latest map[field.TrainID]*Journey
	// commitments counts the trains accepted, hops promised and tracks chosen.
	// Each may change what would lock, without any relay moving.
	commitments int
	// replans never changes in place.
	replans []replan
	// planner and tracks are made when they are first needed.
	planner *planning.Planner
	// planned is nil whenever active has changed.
	planned []*planning.Train
	tracks  *ways.Map
	moves   ways.KnownMoves
}

// Totals counts what has happened.
type Totals struct {
	// Trains have left the layout; of those, Late were not punctual and Astray went the wrong way.
	Trains, Late, Astray int
	Delay                layouts.Tick
	// Incidents are what nobody could have prevented. They are not among the Accidents.
	Accidents, Incidents int
}

// Totals returns the counts so far.
func (s *Sim) Totals() Totals { return s.totals }

// RunTimetable starts the trains of a timetable from now on. With nil no more come.
func (s *Sim) RunTimetable(t *timetable.Timetable) {
	s.traffic.timetable, s.traffic.cursor = t, timetable.Cursor{}
	if t != nil {
		s.traffic.cursor = t.From(s.now)
	}
	s.runTraffic()
}

// Timetable returns the one that runs, or nil.
func (s *Sim) Timetable() *timetable.Timetable { return s.traffic.timetable }

// SetDelays makes some of the timetable's trains come late, as the seed decides.
func (s *Sim) SetDelays(on bool) { s.traffic.delays = on }

// Journeys lists the trains that wait at an edge or are on the railway. The caller must not keep or change it.
func (s *Sim) Journeys() []*Journey { return s.traffic.active }

// Journey finds the last train of a number, or nil.
func (s *Sim) Journey(id field.TrainID) *Journey { return s.traffic.latest[fold(id)] }

func fold(id field.TrainID) field.TrainID { return field.TrainID(strings.ToLower(string(id))) }

func (s *Sim) numberTaken(id field.TrainID) interlocking.Reason {
	if j := s.Journey(id); j != nil && !j.Train.Gone() {
		return interlocking.Reason{Cause: NumberInUse, Subject: id.Ref()}
	}
	return interlocking.Reason{}
}

func (s *Sim) register(j *Journey) {
	j.ID = j.Train.ID
	s.traffic.remember(j)
	s.traffic.active, s.traffic.planned = append(s.traffic.active, j), nil
}

func (t *traffic) remember(j *Journey) {
	if t.latest == nil {
		t.latest = map[field.TrainID]*Journey{}
	}
	t.latest[fold(j.ID)] = j
}

// Send has a neighbour send a train. It waits there until the line can take it.
func (s *Sim) Send(t *field.Train, edge *layouts.Edge, plan *timetable.Service) interlocking.Reason {
	why := s.numberTaken(t.ID)
	if !why.Given() {
		s.register(&Journey{Run: timetable.Run{Enter: s.now, Service: plan}, Train: t, edge: edge, conjured: true})
		s.admit()
	}
	return why
}

// Stand puts a train with its head at a place, as if it had come there by itself.
func (s *Sim) Stand(t *field.Train, head field.Place, d layouts.Direction, plan *timetable.Service) interlocking.Reason {
	if why := s.numberTaken(t.ID); why.Given() {
		return why
	}
	why := s.place(t, head, d)
	if !why.Given() {
		s.register(&Journey{Run: timetable.Run{Enter: s.now, Service: plan}, Train: t, Entered: s.now})
	}
	return why
}

func (s *Sim) place(t *field.Train, head field.Place, d layouts.Direction) interlocking.Reason {
	stand := func() interlocking.Reason { return s.Field.Stand(t, head, d) }
	if head.Segment.OnLine() {
		return s.Logic.Admit(head.Segment.Track, d, stand)
	}
	return stand()
}

// Uncouple leaves the rear of a train behind, under a new number.
func (s *Sim) Uncouple(t *field.Train, length layouts.Distance, id field.TrainID) interlocking.Reason {
	if why := s.numberTaken(id); why.Given() {
		return why
	}
	rear, why := s.Field.Uncouple(t, length, id)
	if !why.Given() {
		s.register(&Journey{Train: rear, Entered: s.now})
	}
	return why
}

// WhyTrain says what a train is doing or waiting for.
func (s *Sim) WhyTrain(j *Journey) []interlocking.Reason {
	switch {
	case j.pending() && j.startsHere():
		unready := interlocking.Reason{Cause: notReady, Subject: j.ID.Ref(), Obstacle: interlocking.TrackRef(j.Path[0])}
		return []interlocking.Reason{cmp.Or(j.waits, unready)}
	case j.present() && j.working() != nil && j.Train.Halted() && j.Train.Why(s.now).Cause == field.Calling:
		return []interlocking.Reason{{Cause: field.Halted, Subject: j.ID.Ref()}}
	case j.waitsFor != "" && j.present():
		return []interlocking.Reason{{Cause: awaitsTrain, Subject: j.ID.Ref(), Obstacle: j.waitsFor.Ref()}}
	case j.pending():
		facts := []interlocking.Reason{{Cause: NotHereYet, Subject: j.ID.Ref(), Obstacle: interlocking.Label(j.edge.Neighbour)}}
		if j.waits.Given() {
			facts = append(facts, j.waits)
		}
		return facts
	}
	facts := []interlocking.Reason{j.Train.Why(s.now)}
	if facts[0].Cause == field.BeforeSignal {
		signal, _ := s.Layout.Signals.Find(facts[0].Obstacle.Name)
		facts = append(facts, s.WhySignal(signal))
	}
	return facts
}

// runTraffic is called every second.
func (s *Sim) runTraffic() {
	t := &s.traffic
	for t.cursor.Due() <= s.now+offerLead {
		s.offer(t.cursor.Take())
	}
	t.active = slices.DeleteFunc(t.active, func(j *Journey) bool { return j.Train.Gone() })
	if len(t.planned) != len(t.active) {
		t.planned = nil
	}
	for _, j := range t.active {
		if signal, _ := j.Train.HeldAt(); signal != nil {
			j.lost += layouts.Second
		}
		if j.present() && j.working() != nil {
			s.work(j)
		}
		if j.present() {
			s.arrange(j)
		}
	}
	s.askForWorks()
	s.releaseTracks()
	s.admit()
}

func (s *Sim) offer(run timetable.Run) {
	if s.numberTaken(run.ID).Given() {
		return // yesterday's has not got through yet
	}
	j := s.journeyFor(run)
	if run.Starts() {
		s.register(j)
		return
	}
	if c := j.sender(); c != nil {
		if s.awaitFrom(j, c); j.Train.Gone() {
			return // it had left there before the railway started
		}
	} else if s.traffic.delays && s.chance(3, "late"+string(run.ID), run.Enter) == 0 {
		j.readyAt += layouts.Tick(1+s.chance(8, "minutes"+string(run.ID), run.Enter)) * layouts.Minute
	}
	s.register(j)
	s.Report(TrainOffered, run.ID.Ref(), interlocking.Label(run.From.Neighbour))
}

// admit lets in the waiting trains that their line can take.
func (s *Sim) admit() {
	for _, j := range s.traffic.active {
		if !j.pending() {
			continue
		}
		if c := j.sender(); c != nil {
			s.awaitFrom(j, c)
			continue
		}
		if j.readyAt > s.now {
			continue
		}
		if j.startsHere() {
			s.start(j)
			continue
		}
		why := cmp.Or(s.Logic.KeepsOut(j.edge.Track()), s.Field.EntryBlocked(j.edge), s.farEndInUse(j.edge.Track().Cut))
		if !s.acceptable(j) || !why.Given() && s.jumpsQueue(j) {
			why = planning.LockReason(terms.TrainID(j.ID), j.edge.Track())
		}
		if s.Holding(j.edge.Neighbour) {
			why = interlocking.Reason{Cause: NeighbourHolds, Subject: interlocking.Label(j.edge.Neighbour)}
		}
		if !why.Given() {
			why = s.Logic.Admit(j.edge.Track(), j.edge.Inward, func() interlocking.Reason {
				j.Entered = s.now
				s.phone.Warn(j.Train, j.edge)
				s.Field.Enter(j.Train, j.edge)
				return interlocking.Reason{}
			})
		}
		if why.Given() && !j.waits.Given() {
			s.Report(TrainWaits, j.ID.Ref(), interlocking.Label(j.edge.Neighbour))
		}
		j.waits = why
	}
	s.traffic.admitted = s.Logic.Revision()
	s.showOffers()
}

// showOffers tells the field for which lines a neighbour has a train.
func (s *Sim) showOffers() {
	pending := make([]*Journey, 0, 8)
	for _, j := range s.traffic.active {
		if j.pending() {
			pending = append(pending, j)
		}
	}
	if len(pending) == 0 && !s.traffic.offering {
		return
	}
	s.traffic.offering = len(pending) > 0
	for _, e := range s.Layout.Edges {
		line, offered := e.Track(), false
		for _, j := range pending { // by line, since one may have an edge at each end
			offered = offered || j.edge != nil && j.edge.Track() == line && (j.sender() != nil || s.acceptable(j))
		}
		s.Field.Offer(line, offered)
	}
}

// askForWorks has the foreman ring for the work that the timetable plans.
func (s *Sim) askForWorks() {
	if s.traffic.timetable == nil {
		return
	}
	for _, w := range s.traffic.timetable.Works {
		if w.At == s.now%layouts.Day {
			s.RequestWorks(w.Track, w.Takes)
		}
	}
}

func (s *Sim) tally(e interlocking.Event) {
	if field.IsAccident(e.Kind) {
		s.judgeMishap(e)
	} else {
		s.ledger.Happened(e)
	}
	journey := func(train interlocking.Ref) *Journey { return s.Journey(field.TrainID(train.Name)) }
	switch e.Kind {
	case field.TrainCalls:
		if j := journey(e.Subject); j != nil {
			j.calledAt = e.At
		}
	case field.TrainCoupled:
		s.Field.Repair(field.Fault{Kind: field.StrandedTrain, Train: field.TrainID(e.Object.Name)})
		s.joined(journey(e.Subject), journey(e.Object))
	case field.TrainLeft:
		s.finish(journey(e.Subject))
	}
}

// finish counts a train that has left, or has ended at the post.
func (s *Sim) finish(j *Journey) {
	j.Left = s.now
	s.totals.Trains++
	s.totals.Delay += j.Late(s.now)
	if j.Late(s.now) > Punctual {
		s.totals.Late++
	}
	if j.Astray() {
		s.totals.Astray++
		s.Report(TrainWentAstray, j.ID.Ref(), interlocking.Label(j.To.Neighbour))
	}
}
