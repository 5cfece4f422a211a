// Package expert knows how to work a post: normal traffic, and the storing procedures. It says at any moment what is to be
// done and why. It does nothing itself, and goes by the same notes whoever works the panel.
//
// It sits in the dispatcher's seat, so all it has is the view and the worksheet.
package expert

import (
	"cmp"
	"maps"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/worksheet"
	"tco/layouts"
)

// Step is one thing to do now.
type Step struct {
	*Duty
	// Subject is what it is done to or for, and Object what else its wording names.
	Subject, Object interlocking.Ref
	// Action is one way to do it. Steps that one call settles have the same.
	Action seat.Action
	// Advisory is true for what only a person can decide, and the expert leaves alone.
	Advisory bool
	// Idle is true while nothing hangs on it yet, so that its time does not run.
	Idle bool
	// Resumes is true if it leads up to letting a train go on that is halted, or has stood for long.
	Resumes bool
}

// train is a line of the worksheet.
type train = worksheet.Train

// Expert follows one post.
type Expert struct {
	*worksheet.Sheet

	troubles []*Trouble
	// heard counts what has been said.
	heard int
	// troubled is true once there has been a trouble or an escort.
	troubled bool
	// flashing holds since when the lamp of some points has, and lastLie where each was last seen to have arrived.
	flashing map[*layouts.Points]layouts.Tick
	lastLie  []layouts.Lie
	ownShown shown
	liesSeen int
	notes    map[*train]*trainNote
	// anyPuzzling is true while some note says so.
	anyPuzzling bool
	// anyOrdered is true once some train has been out of the ordinary: stopped, or let past a signal.
	anyOrdered bool
	own        []ownDuty
	// ownInHand is true if any of those was due at the last look, which was at the CallsRevision ownSeen.
	ownInHand bool
	ownSeen   int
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
	// laid holds for each signal the last route that the computer has set from it.
	laid []*layouts.Route
	// before is what was in place when the first of the present troubles began, or nil.
	before *precautions
}

// trainNote is what the expert has made of one train.
type trainNote struct {
	// heldBack is true while it waits for a storing, such as one by which it would be misled. MustWait is true while there is cause.
	heldBack, mustWait bool
	// couples is true once its driver has said that he will.
	couples bool
	// stopped is true from a power failure until the train is told to go on.
	stopped bool
	// mayPass is the last order to pass a signal that has been taken note of.
	mayPass *layouts.Signal
	// puzzling is since when nothing has explained why it stands, or 0. Heard is when its driver or neighbour last said why.
	puzzling, heard layouts.Tick
}

// New returns an expert with empty notes. The caller passes it all that is said, and calls Look every second and after each action.
func New(sheet *worksheet.Sheet) *Expert {
	return &Expert{
		Sheet: sheet, liesSeen: -1, flashing: map[*layouts.Points]layouts.Tick{}, notes: map[*train]*trainNote{},
		lastLie: make([]layouts.Lie, len(sheet.Layout.Points.All)), own: ownDutiesOf(sheet.Layout),
		laid: make([]*layouts.Route, len(sheet.Layout.Signals.All)),
	}
}

// Look brings the worksheet and the notes up to date with the view.
func (e *Expert) Look() {
	e.Sheet.Look()
	e.followOwn()
	e.followWaits()
	e.followSymptoms()
	e.followTrains()
	if !e.Busy() && e.before == nil {
		return
	}
	e.matchReports()
	e.notePrecautions()
	e.noteLines()
	e.noteMeasures()
	e.noteHolding()
	e.noteLeftovers()
	e.noteReminders()
}

// Troubles lists the storingen that are known and not over, the oldest first.
func (e *Expert) Troubles() []*Trouble { return slices.Clip(e.troubles) }

// Busy reports whether there is more to do than setting routes.
func (e *Expert) Busy() bool {
	_, rings := e.Ringing()
	inHand := len(e.troubles) + len(e.escorts) + len(e.keyed) + len(e.held) + len(e.passed) + len(e.reminded)
	return rings || inHand+len(e.Promises())+len(e.Told()) > 0 || e.Question() != nil || e.leftStanding()
}

// News stays the same for as long as only time has passed.
type News struct {
	panel, moves, heard, troubles, escorts int
	rings                                  bool
}

// News tells whether a fresh look at the steps can wait for the next Glance.
func (e *Expert) News() News {
	_, rings := e.Ringing()
	return News{e.Revision(), e.Moves(), e.heard, len(e.troubles), len(e.escorts), rings}
}

// Unsettled reports whether a storing is known, or anything of its procedure is left to do.
func (e *Expert) Unsettled() bool {
	if !e.troubled {
		return false
	}
	return len(e.troubles)+len(e.escorts)+len(e.shunter.cranked) > 0 || e.shunter.busy || e.leftStanding() ||
		e.RingsFrom(terms.Technician) || slices.ContainsFunc(e.Duties(), func(s Step) bool { return !s.Routine })
}

// leftStanding reports whether a way of working round is still in place.
func (e *Expert) leftStanding() bool {
	return len(e.automated)+len(e.reversed)+len(e.unblocked) > 0 ||
		slices.ContainsFunc(e.inForce(), func(m *layouts.Measure) bool { return m.Restores })
}

// Steps lists all that can be done now, the most pressing first. It changes nothing.
func (e *Expert) Steps() []Step {
	return e.allowed(slices.Concat(e.duties(), e.ownSteps(), e.makingRoom(), e.routes(), e.staleRoutes(), e.undoing(), e.forgotten()))
}

// Duties is Steps without the work of ordinary traffic.
func (e *Expert) Duties() []Step { return e.allowed(e.duties()) }

// calm reports whether there has been no storing yet, and nobody wants anything of the dispatcher.
func (e *Expert) calm() bool {
	return !e.troubled && len(e.shunter.cranked) == 0 && !e.Busy() && !e.Line().ReadBack && e.Works() == nil
}

func (e *Expert) duties() []Step {
	if e.calm() {
		return e.asking()
	}
	orders := slices.Concat(e.holdingBack(), e.orders())
	steps := slices.Concat(
		e.warnings(orders), e.powerSteps(), e.neighbourSteps(), e.crossingReports(), e.trackSteps(), e.keepingPromises(),
		e.answer(), e.asking(), e.reports(), e.measureSteps(), orders,
		e.fetching(), e.reversing(), e.crankOut(), e.worksSteps(), e.reminding(), e.autSteps(), e.tidying(),
	)
	slices.SortStableFunc(steps, func(a, b Step) int { return cmp.Compare(a.urgency(), b.urgency()) })
	return slices.Concat(e.readBack(), e.replying(), steps)
}

// allowed leaves the panel alone while the rules want that.
func (e *Expert) allowed(steps []Step) []Step {
	if len(steps) == 0 || !e.HandsOff() {
		return steps
	}
	return slices.DeleteFunc(steps, func(s Step) bool { return seat.AtPanel(s.Action) })
}

func (e *Expert) note(t *train) *trainNote {
	if e.notes[t] == nil {
		maps.DeleteFunc(e.notes, func(old *train, _ *trainNote) bool { return old.Gone() })
		e.notes[t] = &trainNote{}
	}
	return e.notes[t]
}

func (e *Expert) answer() []Step {
	if from, rings := e.Ringing(); rings {
		return []Step{{Duty: duty("answer"), Subject: from, Action: seat.Answer{}}}
	}
	return nil
}

// readBack deals with one that waits, before anything else is said on the line.
func (e *Expert) readBack() []Step {
	switch line := e.Line(); {
	case !line.ReadBack:
		return nil
	case line.Misheard:
		return []Step{{Duty: duty("correct"), Subject: line.With, Action: seat.Correct{}}}
	default:
		return []Step{{Duty: duty("confirm"), Subject: line.With, Action: seat.Confirm{}}}
	}
}

func telling(name string, t *train, request seat.Request) Step {
	return Step{Duty: duty(name), Subject: t.ID().Ref(), Action: seat.Tell{Train: t.ID(), Request: request}}
}

func keying(name string, setting layouts.Setting, object interlocking.Ref) Step {
	return Step{Duty: duty(name), Subject: interlocking.PointsRef(setting.Points), Object: object, Action: seat.TurnKey{Setting: setting}}
}

func working(d *Duty, move layouts.ControlPosition, object interlocking.Ref) Step {
	return Step{Duty: d, Subject: interlocking.Label(move.Control.Name), Object: object, Action: seat.Work{ControlPosition: move}}
}

func cancelling(name string, r *layouts.Route) Step {
	return Step{Duty: duty(name), Subject: interlocking.RouteRef(r), Action: seat.Cancel{Signal: r.From}}
}
