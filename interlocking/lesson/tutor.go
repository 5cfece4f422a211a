package lesson

import (
	"fmt"
	"slices"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
)

// Mode is a way of using a lesson.
type Mode string

// The modes.
const (
	// Demo has the computer work the panel.
	Demo Mode = "demo"
	// Guided explains each step and suggests the buttons.
	Guided Mode = "guided"
	// Exam gives only the task.
	Exam Mode = "exam"
)

// Modes lists them all.
var Modes = []Mode{Demo, Guided, Exam}

// Outcome is how a lesson stands. Its value is the key of its wording.
type Outcome string

// The outcomes.
const (
	Running Outcome = "running"
	Passed  Outcome = "passed"
	// Flawed has all steps done, but with a serious mistake.
	Flawed  Outcome = "flawed"
	TooLate Outcome = "too-late"
	Stopped Outcome = "stopped"
	// Unmet ends a drill whose fault has not shown: it was mended beforehand, or no train has met it.
	Unmet Outcome = "unmet"
	// Abandoned is only in a result: the pupil left before the end.
	Abandoned Outcome = "abandoned"
)

// Tutor takes a session through a lesson.
type Tutor struct {
	Lesson *Lesson
	Mode   Mode

	session  *script.Session
	referee  *Referee
	steps    []step
	forbid   []prohibition
	at       int
	deadline layouts.Tick
	outcome  Outcome
	// moves holds what is left of the present step's Do; the first began at movedAt.
	moves   []script.Statement
	movedAt layouts.Tick
	cueing  bool
	// advice is what moves comes from, in a step that the expert does.
	advice    script.Advice
	checklist []Check
	// asked is all that the procedures asked when last consulted, and workedAt when each duty was last worked at.
	asked    []script.Advice
	workedAt map[dutyID]layouts.Tick
	drill    drillWatch
	// team lists the tutors of all seats, in a rehearsal.
	team []*Tutor
	// manned and unmanned count the ticks in which a post of a railway was a person's, and the computer's.
	manned, unmanned int
	// storingActions counts what solve has done beyond normal working.
	storingActions int
}

type step struct {
	cue, do []script.Statement
	done    script.Condition
}

type prohibition struct {
	when script.Condition
	why  layouts.Text
	held bool
}

// NewTutor prepares a lesson on a session that has its layout. The caller adds it to the watchers, and calls Begin.
func NewTutor(l *Lesson, mode Mode, session *script.Session, referee *Referee) (*Tutor, error) {
	t := &Tutor{Lesson: l.takenAs(mode), Mode: mode, session: session, referee: referee, outcome: Running, at: -1}
	t.workedAt, t.drill.session, session.Routine.Barred = map[dutyID]layouts.Tick{}, session, !l.IsDrill()
	referee.allowed, referee.SkipDuties = l.Allow, referee.SkipDuties || !l.Duties
	referee.practical, referee.lessonsOwn = l.IsPractical(), t.isOwn
	for _, s := range l.Steps {
		cue, err := t.parse(l.cues(s))
		if err != nil {
			return nil, err
		}
		do, err := t.parse(s.Do)
		if err != nil {
			return nil, err
		}
		done, err := session.ParseCondition(s.Done)
		if err != nil {
			return nil, err
		}
		t.steps = append(t.steps, step{cue, do, done})
	}
	for _, p := range l.Forbid {
		when, err := session.ParseCondition(p.When)
		if err != nil {
			return nil, err
		}
		t.forbid = append(t.forbid, prohibition{when: when, why: p.Why})
	}
	return t, nil
}

// parse reads commands. A demonstration shows every press, so there routes are taken apart.
func (t *Tutor) parse(lines []string) ([]script.Statement, error) {
	var statements []script.Statement
	for _, line := range lines {
		st, err := t.session.Parse(line)
		parts := []script.Statement{st}
		if err == nil && t.Mode == Demo && st.Presses != nil {
			parts, err = t.parse(st.Presses)
		}
		if err != nil {
			return nil, err
		}
		statements = append(statements, parts...)
	}
	return statements, nil
}

// Begin sets the scene and starts the first step.
func (t *Tutor) Begin() error {
	_, setup := t.Lesson.Start()
	t.cueing = true
	for _, line := range setup {
		if err := t.session.Exec(line); err != nil {
			return fmt.Errorf("%s: setup: %w", t.Lesson.Name, err)
		}
	}
	t.cueing, t.session.Help.Fullest = false, script.HintsOff
	t.referee.startAfresh()
	t.deadline = t.session.Sim.Now() + t.Lesson.Limit
	t.nextStep()
	return nil
}

// Cueing reports whether the action under way is the lesson's own, not the user's.
func (t *Tutor) Cueing() bool { return t.cueing }

// Outcome returns how the lesson stands.
func (t *Tutor) Outcome() Outcome { return t.outcome }

// Step returns the index of the present step; after the last it is their number.
func (t *Tutor) Step() int { return t.at }

// Deadline returns when time runs out.
func (t *Tutor) Deadline() layouts.Tick { return t.deadline }

// Next returns the action that the lesson's own way would do now, if that is not waiting.
func (t *Tutor) Next() (script.Statement, bool) {
	if t.outcome != Running || len(t.moves) == 0 || !t.moves[0].IsAction() {
		return script.Statement{}, false
	}
	return t.moves[0], true
}

// Waits reports whether the lesson's own way has more to do in this step, after a wait.
func (t *Tutor) Waits() bool { return len(t.moves) > 0 && !t.moves[0].IsAction() }

func (t *Tutor) nextStep() {
	if t.at++; t.at == len(t.steps) {
		if t.outcome = Passed; !t.referee.SkipDuties {
			t.referee.closeDuties()
			t.referee.judgeProgress(t.Lesson.trainKm)
			t.referee.judgeShare(t.Lesson.share)
		}
		if t.judgeAbsence(); slices.ContainsFunc(t.referee.mistakes, Mistake.Serious) {
			t.outcome = Flawed
		}
		return
	}
	t.cueing = true
	for _, st := range t.steps[t.at].cue {
		_ = t.session.Do(st) // the user may have made a cue needless, and then it is refused
	}
	t.cueing = false
	t.moves, t.movedAt = slices.Clone(t.steps[t.at].do), t.session.Sim.Now()
}

// Acted is part of script.Watcher. It ticks off the move that an action amounts to.
func (t *Tutor) Acted(st script.Statement, refusal interlocking.Reason) {
	at := slices.IndexFunc(t.moves, func(move script.Statement) bool { return t.amountsTo(st, move) })
	if at >= 0 && !t.cueing && (!refusal.Given() || t.Mode == Demo) {
		t.dropMove(at)
	}
	t.skipMoves()
	if !t.cueing && !refusal.Given() {
		t.noteWork(st)
	}
	if t.byExpert() && t.Mode != Demo && !t.cueing {
		t.consult()
	}
	t.watchDrill()
	if !t.cueing && !refusal.Given() && t.outcome == Running && !t.referee.SkipDuties && at < 0 && t.session.Actor != script.TheInstructor {
		t.judgeHelp(st)
	}
}

// judgeHelp keeps a lesson from being passed by the expert, or by taking its problem away. Without its fault a drill is over.
func (t *Tutor) judgeHelp(st script.Statement) {
	if st.Verb == "repair" || st.Verb == "remove" || st.Verb == "dispatcher" && t.session.Sim.ExpertDispatcher {
		t.referee.note(OutsideHelp, interlocking.Event{Subject: interlocking.Label(st.Text)})
	}
	if st.Verb == "repair" && t.Lesson.ByExpert() {
		t.outcome = Flawed
	}
}

func (t *Tutor) dropMove(at int) {
	if t.moves = slices.Delete(t.moves, at, at+1); at == 0 {
		t.movedAt = t.session.Sim.Now()
	}
}

// skipMoves drops the waits that are over, and the routes that stand or are cancelled already, however that was done.
func (t *Tutor) skipMoves() {
	s := t.session.Sim
	for len(t.moves) > 0 {
		move, over := &t.moves[0], false
		switch {
		case move.Request != nil:
			state, route := s.Logic.RouteFrom(move.Request.From)
			over = state == interlocking.Set && (route.To == move.Request.To || layouts.RoutesBetween(route.From, move.Request.To) == nil)
		case move.Cancels():
			state, _ := s.Logic.RouteFrom(move.Signal)
			over = state != interlocking.Set && s.Logic.Dot(move.Signal) == ""
		case move.Signal != nil && move.Choice != "": // a knob is turned
			over = interlocking.Choice(s.Logic.Dot(move.Signal)) == move.Choice
		case !move.IsAction():
			over = s.Now() >= t.movedAt+move.Wait || move.Until != nil && move.Until.Holds(t.session)
		}
		if !over {
			return
		}
		t.dropMove(0)
	}
}

// Happened is part of script.Watcher.
func (t *Tutor) Happened(e interlocking.Event) {
	if e.Kind == interlocking.RouteWasCancelled && !t.cueing && t.outcome == Running && t.at >= 0 && t.Mode == Guided && !t.byExpert() {
		t.offerAgain(e.Object)
	}
}

// offerAgain puts a route of the lesson's back among its moves, when the pupil has cancelled it and the lesson never does.
func (t *Tutor) offerAgain(signal interlocking.Ref) {
	_, lines := t.Lesson.Start()
	setup, _ := t.parse(lines) // they have been played
	var again []script.Statement
	for i, s := range append([]step{{do: setup}}, t.steps...) {
		for _, st := range slices.Concat(s.cue, s.do) {
			if st.Cancels() && interlocking.SignalRef(st.Signal) == signal {
				return
			}
			if i <= t.at+1 && st.Request != nil && interlocking.SignalRef(st.Request.From) == signal {
				again = []script.Statement{st}
			}
		}
	}
	t.moves = append(again, t.moves...)
}

// Ticked is part of script.Watcher. Steps end only here, so that a journal replays them at the same moment.
func (t *Tutor) Ticked() {
	if t.outcome != Running || t.at < 0 {
		return
	}
	t.notePresence()
	for i := range t.forbid {
		p := &t.forbid[i]
		holds := p.when.Holds(t.session)
		if holds && !p.held {
			t.referee.note(Forbidden, interlocking.Event{
				Subject: interlocking.Label(t.Lesson.Forbid[i].When), Detail: interlocking.Reason{Cause: sim.Says, Why: p.why},
			})
		}
		p.held = holds
	}
	t.skipMoves()
	if t.byExpert() && t.session.Sim.Now()%layouts.Second == 0 {
		t.consult()
		t.watchDrill()
	}
	switch {
	case t.session.Sim.Totals().Accidents > 0:
		t.outcome = Stopped
	case (t.Mode != Demo || len(t.moves) == 0 || t.byExpert()) && t.steps[t.at].done.Holds(t.session):
		t.nextStep()
	case t.drillsInVain():
		t.outcome = Unmet
	case t.session.Sim.Now() >= t.deadline:
		if t.outcome = TooLate; !t.referee.SkipDuties {
			t.referee.runOutOfTime(t.Lesson.Steps[t.at].Say, t.waitsFor)
		}
	}
}
