package expert

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

const (
	// jobTime passes between two jobs of a duty, and retryTime before one that was refused is tried again.
	jobTime   = layouts.Second
	retryTime = 10 * layouts.Second
)

// ownDuty is how far the dispatcher is with one of the duties that the layout gives him.
type ownDuty struct {
	*layouts.Duty
	// due is true while it is to be done. Done is true from its last job until it is no longer called for.
	due, done bool
	// next is the job to do, and not before notBefore.
	next      int
	notBefore layouts.Tick
}

func ownDutiesOf(l *layouts.Layout) (duties []ownDuty) {
	for _, d := range l.Duties {
		if d.ByDispatcher && len(d.Jobs) > 0 {
			duties = append(duties, ownDuty{Duty: d})
		}
	}
	return duties
}

func (e *Expert) followOwn() {
	if len(e.own) == 0 {
		return
	}
	// Only a promise makes a train's move urgent.
	atTrains := e.Now()%Glance == 0 || slices.ContainsFunc(e.Present(), func(t *train) bool { return t.Promised() != nil })
	if !atTrains && !e.ownInHand && e.ownSeen == e.CallsRevision() {
		return
	}
	e.ownInHand, e.ownSeen = false, e.CallsRevision()
	for i := range e.own {
		d := &e.own[i]
		if holds := e.Calls(d.Duty); d.next == 0 && (d.Move == nil || !holds || atTrains) {
			called := holds && (d.Move == nil || e.Planner.Wanted(d.Move) != nil)
			d.done = d.done && called
			d.due = called && !d.done
		}
		e.ownInHand = e.ownInHand || d.due
		for d.due && e.Now() >= d.notBefore && e.needsNoHand(d.Jobs[d.next]) {
			d.advance(e.Now(), d.Jobs[d.next].Wait)
		}
	}
}

// needsNoHand reports whether a job only takes time, or has been done already.
func (e *Expert) needsNoHand(job layouts.Job) bool {
	switch {
	case job.Control != nil:
		return !job.Press && e.Position(job.Control) == job.Position
	case job.Key.Points != nil:
		return e.Key(job.Key.Points) == job.Key.Lie
	}
	return true
}

func (d *ownDuty) advance(now, pause layouts.Tick) {
	if d.next, d.notBefore = d.next+1, now+pause; d.next == len(d.Jobs) {
		d.next, d.due, d.done = 0, false, true
	}
}

func (d *ownDuty) step() Step {
	job := d.Jobs[d.next]
	variant, position := wordsFor(job)
	own := *duty("own").as(variant)
	own.Why = cmp.Or(job.Why, own.Why)
	if job.Control != nil {
		return Step{Duty: &own, Subject: interlocking.Label(job.Control.Name), Object: position, Action: d.action()}
	}
	return Step{Duty: &own, Subject: interlocking.PointsRef(job.Key.Points), Object: position, Action: d.action()}
}

func (d *ownDuty) action() seat.Action {
	job := d.Jobs[d.next]
	if job.Control == nil {
		return seat.TurnKey{Setting: job.Key}
	}
	return seat.Work{ControlPosition: job.ControlPosition, Held: job.Control.Kind == layouts.Button && job.Position == layouts.On && !job.Press}
}

// wordsFor returns the book's variant for a job, and the position that it names, if any.
func wordsFor(job layouts.Job) (variant string, position interlocking.Ref) {
	switch c := job.Control; {
	case c == nil && job.Key.Lie == layouts.NoLie:
		return "key-free", position
	case c == nil:
		return "key", interlocking.Label(job.Key.Lie.String())
	case c.Spoken:
		return "request", position
	case c.Kind == layouts.Switch:
		return "switch", interlocking.Label(c.Positions[job.Position])
	case job.Press:
		return "button", position
	}
	return "", position
}

// ownSteps gives what the layout has the dispatcher do besides setting routes.
func (e *Expert) ownSteps() (steps []Step) {
	for i := range e.own {
		if d := &e.own[i]; e.isReady(d) {
			steps = append(steps, d.step())
		}
	}
	return steps
}

// OwnAction returns the first of those. The caller tells Did of it.
func (e *Expert) OwnAction() (a seat.Action, due bool) {
	if !e.ownInHand {
		return nil, false
	}
	for i := range e.own {
		if d := &e.own[i]; e.isReady(d) {
			return d.action(), true
		}
	}
	return nil, false
}

func (e *Expert) isReady(d *ownDuty) bool {
	return d.due && e.Now() >= d.notBefore && e.reaches(d.Jobs[d.next])
}

func (e *Expert) reaches(job layouts.Job) bool {
	if job.Control != nil {
		return e.Linked(job.Control.Station)
	}
	return job.Key.Points != nil && e.Linked(job.Key.Points.Station)
}

// OwnJob returns the control that is to be worked now in the post's own working, or nil.
func (e *Expert) OwnJob() *layouts.Job {
	for _, d := range e.own {
		if d.due && d.Jobs[d.next].Control != nil {
			return &d.Jobs[d.next]
		}
	}
	return nil
}

// Did takes a control or a key that anybody has worked, or has tried to, and a route that the computer has set.
func (e *Expert) Did(a seat.Action, refused bool) {
	if set, is := a.(seat.SetRoute); is {
		e.laid[set.From.ID] = e.Standing(set.From)
		return
	}
	for i := range e.own {
		switch d := &e.own[i]; {
		case !d.due || e.needsNoHand(d.Jobs[d.next]) && !refused || !sameMove(d.action(), a):
		case refused:
			d.notBefore = e.Now() + retryTime
		default:
			d.advance(e.Now(), jobTime)
			d.done = d.done && e.Holds(d.When) // what he has ended may be called for again before his next look
		}
	}
}

func sameMove(own, done seat.Action) bool {
	switch done.(type) {
	case seat.Work, seat.TurnKey:
		return own == done
	}
	return false
}
