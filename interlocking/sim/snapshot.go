package sim

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// expectedTrains is how long the list of trains is made, from the timetable if need be.
const expectedTrains = 24

// Snapshot is the railway at one moment. It never changes. Lists of elements are indexed by ID.
type Snapshot struct {
	Layout *layouts.Layout
	Style  layouts.Style
	Now    layouts.Tick

	// What the panel shows.
	Lights    []layouts.Light
	Selection interlocking.Selection
	Positions []layouts.Position
	Keys      []layouts.Lie
	Detected  []layouts.Lie
	// Dots holds how each beginknop is turned.
	Dots                    []layouts.Mode
	Readings                []string
	Buzzing, BuzzingOutside bool
	Reminders               []interlocking.Ref
	// Sounding lists the announcements whose buzzer is on.
	Sounding []*layouts.Announcement
	// Buzzers lists the others that sound, here or at another post.
	Buzzers []*layouts.Buzzer

	// What only the trainer's overlay and the outside view show.
	Locks      []interlocking.Lock
	Countdowns []layouts.Tick
	Aspects    []interlocking.Aspect
	Dimmed     []bool
	Blades     []layouts.Lie
	Crossings  []field.CrossingState
	Trains     []TrainView
	Faults     []field.Fault

	Telephone Telephone
	// Ringing lists the calls that wait to be answered.
	Ringing  []PhoneCall
	Expected []Expected
	// InForce is the other half of the worksheet. Its events have no time.
	InForce []interlocking.Event
	// Advice is for the train that needs a route soonest, or nil.
	Advice *Advice
	// Waiting is a signal that stays at stop although its route is set, or nil.
	Waiting *Waiting
	Events  []interlocking.Event
	Totals  Totals
	// Due is what the dispatcher should do besides setting routes, or nil.
	Due                       *layouts.Job
	AutoDispatcher, AutoStaff bool
	ExpertDispatcher          bool
}

// Waiting is a signal at stop, and why.
type Waiting struct {
	Signal *layouts.Signal
	Why    interlocking.Reason
}

// TrainView is where a train is.
type TrainView struct {
	ID        field.TrainID
	Direction layouts.Direction
	// Path runs from tail to head.
	Path       []*layouts.Segment
	Head, Tail layouts.Distance
	Speed      layouts.Speed
	Wrecked    bool
}

// Expected is a line in the list of trains.
type Expected struct {
	timetable.Run
	Late layouts.Tick
	// Doing is given once the train is on the railway.
	Doing interlocking.Reason
	// Needs is the first signal at which it has no route, or one that does not clear; or nil.
	// In is about how long it will take to want that.
	Needs *layouts.Signal
	In    layouts.Tick
	Sheet SheetLine
}

func each[E, V any](elements []E, view func(E) V) []V {
	views := make([]V, len(elements))
	for i, e := range elements {
		views[i] = view(e)
	}
	return views
}

// Snapshot copies out all that a screen can show.
func (s *Sim) Snapshot() *Snapshot {
	l := s.Layout
	return &Snapshot{
		Layout: l, Style: s.Style, Now: s.now,
		Lights:    each(l.Lamps, s.Light),
		Selection: s.Logic.Selection(),
		Positions: each(l.Controls, s.Logic.Position),
		Keys:      each(l.Points.All, s.Logic.Key),
		Detected:  each(l.Points.All, s.Logic.Indicated),
		Reminders: s.Logic.Reminders(),
		Dots:      each(l.Signals.All, s.Logic.Dot),
		Readings:  each(l.Storingsmelders.All, s.Reading),
		Buzzing:   s.Logic.Buzzing(false), BuzzingOutside: s.Logic.Buzzing(true),
		Sounding: slices.DeleteFunc(slices.Clone(l.Announcements.All), func(a *layouts.Announcement) bool { return !s.Logic.Sounding(a) }),
		Buzzers:  slices.DeleteFunc(slices.Clone(l.Buzzers.All), func(b *layouts.Buzzer) bool { return !s.Logic.Holds(b.When) }),

		Locks:      s.Logic.Locks(),
		Countdowns: each(l.Signals.All, func(signal *layouts.Signal) layouts.Tick { return s.Logic.WhySignal(signal).Left }),
		Aspects:    each(l.Signals.All, s.Field.Aspect),
		Dimmed:     slices.Clone(s.Logic.Out.Dimmed),
		Blades:     each(l.Points.All, s.Field.Blades),
		Crossings:  each(l.Crossings.All, s.Field.Crossing),
		Trains:     each(s.Field.Trains(), viewOf),
		Faults:     s.Field.Faults(),

		Telephone:      s.Telephone(),
		Ringing:        s.Ringing(),
		Expected:       s.expected(),
		InForce:        s.inForce(),
		Advice:         s.mostUrgent(),
		Waiting:        s.waiting(),
		Events:         s.sharedEvents(),
		Totals:         s.totals,
		Due:            s.dueJob(),
		AutoDispatcher: s.AutoDispatcher, AutoStaff: s.AutoStaff, ExpertDispatcher: s.ExpertDispatcher,
	}
}

// dueJob is DueJob for a railway that the expert follows. A snapshot does not make it start.
func (s *Sim) dueJob() *layouts.Job {
	if s.expert == nil {
		return nil
	}
	return s.expert.OwnJob()
}

func viewOf(t *field.Train) TrainView {
	return TrainView{t.ID, t.Direction(), slices.Clone(t.Path()), t.Head(), t.Tail(), t.Speed(), t.Wrecked()}
}

func (s *Sim) expected() []Expected {
	list := slices.Grow([]Expected(nil), expectedTrains)
	for _, j := range s.traffic.active {
		if j.Train.Gone() {
			continue
		}
		e := Expected{Run: s.asPlanned(j), Late: j.Late(s.now), Sheet: s.noted(j)}
		if j.Entered > 0 || j.waits.Given() {
			e.Doing = s.WhyTrain(j)[0]
		}
		e.Needs, e.In = s.need(j)
		list = append(list, e)
	}
	for cursor := s.traffic.cursor; len(list) < expectedTrains && cursor.Due() < s.now+layouts.Day; {
		e := Expected{Run: cursor.Take()}
		if slices.ContainsFunc(list, func(today Expected) bool { return today.ID == e.ID }) {
			break // the day has come round
		}
		if len(s.traffic.replans) > 0 {
			e.Run = s.asPlanned(s.journeyFor(e.Run))
		}
		e.Needs, e.In = entryNeed(e.From, e.Enter-s.now, e.Stock.MaxSpeed)
		list = append(list, e)
	}
	return list
}

// asPlanned returns a train's run, with the tracks that the dispatcher has chosen for it.
func (s *Sim) asPlanned(j *Journey) timetable.Run {
	run := j.Run
	if j.Service != nil && j.chosen != nil {
		run.Service = new(*j.Service)
		run.Path, run.Calls = s.wayAhead(j), slices.Clone(j.Train.Calls())
	}
	return run
}

// mostUrgent prefers a route that can be set to one that cannot, and then the train nearest to its signal.
func (s *Sim) mostUrgent() *Advice {
	var all []Advice
	for _, j := range s.traffic.active {
		if a, ok := s.seatsAdvice(j); ok && !a.Early {
			all = append(all, a)
		}
	}
	if len(all) == 0 {
		return nil
	}
	rank := func(a Advice) layouts.Distance {
		if a.Obstacle.Given() {
			return a.Distance + 1000*layouts.Kilometre
		}
		return a.Distance
	}
	best := slices.MinFunc(all, func(a, b Advice) int { return cmp.Compare(rank(a), rank(b)) })
	return &best
}

// waiting looks at the newest route first. An AUT signal that waits for its last train is nothing to remark on.
func (s *Sim) waiting() *Waiting {
	for _, lock := range slices.Backward(s.Logic.Locks()) {
		signal := lock.Route.From
		if lock.Entered || lock.Cancelled || s.Logic.Out.Aspects[signal.ID].Passable() {
			continue
		}
		if why := s.Logic.WhySignal(signal); lock.Mode != layouts.AUT || why.Cause != interlocking.SectionOccupied {
			return &Waiting{signal, why}
		}
	}
	return nil
}

func (s *Sim) sharedEvents() []interlocking.Event {
	s.eventsShared = true
	return slices.Clip(s.events)
}
