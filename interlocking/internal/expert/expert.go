// Package expert knows the storing procedures. It keeps a dispatcher's notebook, and says at any moment what is to be done and why.
// It does nothing itself, and goes by the same notes whoever works the panel.
//
// It sees the panel, the telephone, the timetable and the list of trains. It never sees faults, blades, barriers or the aspects outside.
package expert

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// Step is one thing to do now.
type Step struct {
	*Duty
	// Subject is what it is done to or for, and Object what else its wording names.
	Subject, Object interlocking.Ref
	// Command is one way to do it, in the script language.
	Command string
	// Move is given in its place for the working of a control, and Form for an order to the Subject with its read-back.
	Move layouts.ControlPosition
	Form field.Form
	// Advisory is true for what only a person can decide, and the expert leaves alone.
	Advisory bool
	// Idle is true while nothing hangs on it yet, so that its time does not run.
	Idle bool
	// Resumes is true if it leads up to letting a halted train go on.
	Resumes bool
}

// Expert follows one railway.
type Expert struct {
	sim    *sim.Sim
	layout *layouts.Layout
	logic  *interlocking.Interlocking

	troubles []*Trouble
	// troubled is true once there has been one.
	troubled bool
	// suspected holds since when each symptom on the panel has been seen, until it has lasted long enough to be a trouble.
	suspected map[field.Fault]layouts.Tick
	revision  int
	trains    map[field.TrainID]*trainNote
	escorts   []*escort
	shunter   shunterNote
	// keyed lists the points whose key was turned for a train, and held the neighbours who were asked to hold theirs.
	keyed []*layouts.Points
	held  []string
	// reminded lists the controls that have a reminder for work on a track, or need one.
	reminded []interlocking.Ref
	// passed lists the signals that a train has passed on an order, and whose route may have stayed behind.
	passed []*layouts.Signal
	// automated lists the routes that were put on AUT for a storing, and reversed the left tracks that were turned for one.
	automated []*layouts.Route
	reversed  []*layouts.Track
	unblocked []*unblocked
	// before is what was in place when the first of the present troubles began, or nil.
	before *precautions
	// lastLie holds where each set of points was last seen to have arrived.
	lastLie []layouts.Lie
}

// trainNote is what has been agreed with one driver.
type trainNote struct {
	// warnedAt is the signal that the train had next when it last got VR.
	warnedAt *layouts.Signal
	// heldBack is true while it waits for a storing, such as one that would send it the wrong way.
	heldBack bool
	// stopped is true from a power failure until the train is told to go on.
	stopped bool
}

// New returns an expert with an empty notebook. The caller passes it every event, and calls Look every second.
func New(s *sim.Sim) *Expert {
	return &Expert{
		sim: s, layout: s.Layout, logic: s.Logic, revision: -1,
		suspected: map[field.Fault]layouts.Tick{}, trains: map[field.TrainID]*trainNote{}, lastLie: make([]layouts.Lie, len(s.Layout.Points.All)),
	}
}

// Troubles lists the storingen that are known and not over, the oldest first.
func (e *Expert) Troubles() []*Trouble { return slices.Clip(e.troubles) }

// Busy reports whether there is more to do than setting routes.
func (e *Expert) Busy() bool {
	return len(e.troubles)+len(e.escorts)+len(e.keyed)+len(e.held)+len(e.passed)+len(e.reminded)+len(e.sim.Ringing()) > 0 || e.leftStanding()
}

// Steps lists all that can be done now, the most pressing first. It changes nothing.
func (e *Expert) Steps() []Step {
	return slices.Concat(e.Duties(), e.ownWorking(), e.makingRoom(), e.routes())
}

// Unsettled reports whether a storing is known, or anything of its procedure is left to do.
func (e *Expert) Unsettled() bool {
	return e.troubled && (len(e.troubles)+len(e.escorts)+len(e.shunter.cranked) > 0 || e.shunter.busy || e.leftStanding() ||
		slices.ContainsFunc(e.sim.Ringing(), func(c sim.PhoneCall) bool { return c.From == sim.Technician }) ||
		slices.ContainsFunc(e.Duties(), func(s Step) bool { return !s.Routine }))
}

// leftStanding reports whether a way of working round is still in place.
func (e *Expert) leftStanding() bool {
	return len(e.automated)+len(e.reversed)+len(e.unblocked) > 0 || slices.ContainsFunc(e.inForce(), func(m *layouts.Measure) bool { return m.Restores })
}

// ownWorking gives what the layout has the dispatcher do besides setting routes, unless the computer does that already.
func (e *Expert) ownWorking() []Step {
	if job := e.sim.DueJob(); job != nil && !e.sim.AutoDispatcher && e.linked(job.Control.Station) {
		own := *duty("own")
		own.Why = cmp.Or(job.Why, own.Why)
		return []Step{{Duty: &own, Subject: interlocking.Label(job.Control.Name), Move: job.ControlPosition}}
	}
	for _, d := range e.layout.Duties {
		if !d.ByDispatcher || e.sim.AutoDispatcher || len(d.Jobs) == 0 {
			continue
		}
		if key := d.Jobs[0].Key; key.Points != nil && e.linked(key.Points.Station) && e.logic.Holds(d.When) {
			own, lie := *duty("own"), key.Lie.String()
			if own.Why = cmp.Or(d.Jobs[0].Why, own.Why); key.Lie == layouts.NoLie {
				lie = "free"
			}
			return []Step{{Duty: &own, Subject: interlocking.PointsRef(key.Points), Command: "key " + source.Quote(key.Points.Name) + " " + lie}}
		}
	}
	return nil
}

// Duties is Steps without the routes of ordinary traffic.
func (e *Expert) Duties() []Step {
	steps := slices.Concat(
		e.warnings(), e.powerSteps(), e.holdingBack(), e.neighbourSteps(), e.answer(), e.reports(), e.measureSteps(), e.orders(), e.reversing(),
		e.crankOut(), e.worksSteps(), e.reminding(), e.autSteps(), e.tidying(),
	)
	slices.SortStableFunc(steps, func(a, b Step) int { return cmp.Compare(a.urgency(), b.urgency()) })
	return append(e.readBack(), steps...)
}

// Happened takes an event. Only what a dispatcher hears or does himself goes into the notebook.
func (e *Expert) Happened(event interlocking.Event) {
	switch event.Kind {
	case sim.Spoke:
		e.hear(event.Subject, event.Detail)
	case field.OrderGiven:
		if t := e.train(event.Subject); t != nil {
			e.noteOrder(t, field.Order(event.Object.Name))
		}
	case field.TrainLeft:
		delete(e.trains, field.TrainID(event.Subject.Name))
	}
}

func (e *Expert) note(t *field.Train) *trainNote {
	if e.trains[t.ID] == nil {
		e.trains[t.ID] = &trainNote{}
	}
	return e.trains[t.ID]
}

func (e *Expert) answer() []Step {
	if calls := e.sim.Ringing(); len(calls) > 0 {
		return []Step{{Duty: duty("answer"), Subject: calls[0].From, Command: "answer"}}
	}
	return nil
}
