package panel

import (
	"unicode/utf8"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/layouts"
)

// A demonstration stops the clock to be read and followed. These count beats of the runner, ten to the second.
const (
	lettersPerBeat = 2
	pointingBeats  = 12
	pressingBeats  = 4
)

// live is the shift as the runner drives it. It may be touched only by the runner, and inside its Do.
type live struct {
	shift  *shift.Shift
	folder shift.Folder
	serial int
	// watch is the command whose answer every frame carries, for the inspector.
	watch string
	// stop holds the clock until the user has seen why.
	stop                  stop
	accidents, violations int
	outcome               lesson.Outcome
	demo                  demonstration
}

// stop is a reason for the clock to stop by itself.
type stop int

const (
	noStop stop = iota
	accidentStop
	violationStop
	lessonStop
	replayStop
)

type demonstration struct {
	hold int
	// told counts the steps whose text has had its time; pointed is true once the next button has.
	told    int
	pointed bool
	// pressed is the last action, and presses counts them.
	pressed script.Statement
	presses int
	answer  []string
}

// frame is all that a screen is drawn from. It never changes.
type frame struct {
	*sim.Snapshot
	serial     int
	stop       stop
	score      int
	mistakes   []shift.Mistake
	violations []interlocking.Event
	inspection []string
	// journalFailure is why the journal is not being kept.
	journalFailure error
	// A replay runs from began to end.
	replay     bool
	began, end layouts.Tick
	// lesson is nil in free play.
	lesson *lessonFrame
}

type lessonFrame struct {
	*lesson.Lesson
	mode     lesson.Mode
	step     int
	outcome  lesson.Outcome
	deadline layouts.Tick
	// next is the action that is due, if hasNext.
	next    script.Statement
	hasNext bool
	demo    demonstration
}

// begin takes up another shift. Only one that the user works gets a journal.
func (l *live) begin(s *shift.Shift) {
	l.close()
	*l = live{shift: s, folder: l.folder, serial: l.serial}
	if _, replay := s.End(); !replay && !l.demonstrating() {
		s.Keep(l.folder)
	}
	l.catchUp()
}

// catchUp takes what has happened so far as seen.
func (l *live) catchUp() {
	l.stop, l.accidents, l.violations = noStop, l.shift.Sim().Totals().Accidents, len(l.shift.Session.Monitor.Violations())
	if tutor := l.shift.Tutor; tutor != nil {
		l.outcome = tutor.Outcome()
	}
}

func (l *live) close() {
	if l.shift != nil {
		l.shift.Close()
	}
}

func (l *live) demonstrating() bool { return l.shift.Tutor != nil && l.shift.Tutor.Mode == lesson.Demo }

// Advance is part of sim.Railway.
func (l *live) Advance(ticks int) (changed bool) {
	if l.demo.hold > 0 {
		l.demo.hold--
		return false
	}
	s := l.shift.Sim()
	second, digest := s.Now()/layouts.Second, s.Digest()
	for ; ticks > 0 && l.stop == noStop && !changed; ticks-- {
		if changed = l.demonstrating() && l.demonstrate(); !changed {
			l.step()
			changed = l.stop != noStop
		}
	}
	if changed = changed || s.Now()/layouts.Second != second || s.Digest() != digest; changed {
		l.shift.Save()
	}
	return changed
}

func (l *live) step() {
	if !l.shift.Step() {
		l.stop = replayStop
	}
	l.notice()
}

// notice stops the clock for a violation, an accident, or the end of the lesson.
func (l *live) notice() {
	_, replay := l.shift.End()
	switch tutor := l.shift.Tutor; {
	case len(l.shift.Session.Monitor.Violations()) > l.violations:
		l.stop = violationStop
	case replay:
	case tutor != nil && tutor.Outcome() != l.outcome:
		l.stop = lessonStop
	case l.shift.Sim().Totals().Accidents > l.accidents:
		l.stop = accidentStop
	}
}

// demonstrate tells a new step, points at the next button, or presses it. It reports whether it did.
func (l *live) demonstrate() bool {
	tutor, d := l.shift.Tutor, &l.demo
	_, due := tutor.Next()
	switch {
	case tutor.Outcome() != lesson.Running:
		return false
	case d.told <= tutor.Step():
		d.told = tutor.Step() + 1
		d.hold = utf8.RuneCountInString(tutor.Lesson.Steps[tutor.Step()].Say.In(l.shift.Session.Phrases.Language)) / lettersPerBeat
	case !due:
		return false
	case !d.pointed:
		d.pointed, d.hold = true, pointingBeats
	default:
		l.perform()
	}
	return true
}

func (l *live) perform() {
	d := &l.demo
	d.pressed, _ = l.shift.Tutor.Next()
	d.answer, _ = l.listen(func() error {
		if err := l.shift.Perform(); err != nil {
			l.shift.Session.Print(refusalText(l.shift.Session.Phrases, err))
		}
		return nil
	})
	d.presses, d.pointed, d.hold = d.presses+1, false, pressingBeats
	for _, line := range d.answer {
		d.hold += utf8.RuneCountInString(line) / lettersPerBeat
	}
}

// stepDemonstration runs on to the next action or step, and does that one action.
func (l *live) stepDemonstration() {
	tutor := l.shift.Tutor
	for step := tutor.Step(); l.stop == noStop && tutor.Outcome() == lesson.Running && tutor.Step() == step; l.step() {
		if _, due := tutor.Next(); due {
			l.perform()
			break
		}
	}
	l.demo.told, l.demo.hold = tutor.Step()+1, 0
}

// listen collects what the session prints while something is done.
func (l *live) listen(do func() error) (lines []string, err error) {
	l.shift.Session.Print = func(line string) { lines = append(lines, line) }
	err = do()
	l.shift.Session.Print = nil
	return lines, err
}

// Frame is part of sim.Railway.
func (l *live) Frame() *frame {
	s := l.shift
	l.serial++
	f := &frame{Snapshot: s.Sim().Snapshot(), serial: l.serial, stop: l.stop, score: s.Verdict().Score, mistakes: s.Verdict().Mistakes, began: s.Began()}
	f.end, f.replay = s.End()
	f.violations = s.Session.Monitor.Violations()
	_, f.journalFailure = s.Journal()
	f.inspection, _ = l.listen(func() error { return s.Session.Exec(l.watch) }) // a train that a rewind has unmade has nothing to show
	if t := s.Tutor; t != nil {
		f.lesson = &lessonFrame{Lesson: t.Lesson, mode: t.Mode, step: t.Step(), outcome: t.Outcome(), deadline: t.Deadline(), demo: l.demo}
		f.lesson.next, f.lesson.hasNext = t.Next()
	}
	return f
}

func (f *frame) inMode(mode lesson.Mode) bool { return f.lesson != nil && f.lesson.mode == mode }

// examining is true while an exam allows no help.
func (f *frame) examining() bool {
	return f.inMode(lesson.Exam) && f.lesson.outcome == lesson.Running && !f.replay
}

// watching is true while the user has no say in what happens.
func (f *frame) watching() bool { return f.replay || f.inMode(lesson.Demo) }

// rewindable is false for an exam even when it is over, so that it has one result only.
func (f *frame) rewindable() bool {
	return f.replay || f.lesson == nil || f.lesson.mode == lesson.Guided
}
