package run

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
)

// Cause is a reason for the clock to stop by itself.
type Cause int

// The causes.
const (
	NoStop Cause = iota
	Accident
	Violation
	LessonOver
	ReplayOver
)

// Stop is an occasion on which the clock stopped by itself.
type Stop struct {
	Cause Cause
	// Violation is the first new one, if that is the cause: the others follow from it.
	Violation interlocking.Event
	// Unsaved is why a lesson's result could not be stored.
	Unsaved error
	serial  int
}

// railway is what all viewers share: the shift and its clock.
type railway struct {
	shift  *shift.Shift
	folder shift.Folder
	files  Stamp
	pace   sim.Pace
	halts  Halts
	demo   demonstration
	// telling has a story only in the demonstration of a drill.
	telling Telling
	// hints is the level last chosen, which holds for later shifts too.
	hints string
	// hands are those who work the railway in a class.
	hands []Hand
	pause pause
	// pausedByOverseer is true if an instructor has last worked the clock's pause, which is then not the candidate's.
	pausedByOverseer bool
	// unsaved holds the shifts that have been left with something still to be written.
	unsaved []*shift.Shift
	// trainee signs each shift.
	trainee string
	// beforeRing is the speed that the telephone has interrupted, or 0.
	beforeRing int
	// resumed is true if the shift was under way when it was taken up.
	resumed bool

	// stop is the latest since the last jump. What the clock has stopped for already is counted beside it.
	stop                  Stop
	accidents, violations int
	outcome               lesson.Outcome

	// These count frames, shifts, and the times that another railway took this one's place.
	serial, shifts, jumps int
	// latest is from the last frame, and atJump from the first after the last jump.
	latest, atJump tally
	snapshot       *sim.Snapshot
	forecast       forecast
}

// begin takes up another shift.
func (r *railway) begin(s *shift.Shift) {
	if r.shift != nil {
		r.leave()
		if r.shift.Unsaved() != nil {
			r.unsaved = append(r.unsaved, r.shift)
		}
	}
	s.Sign(r.trainee)
	r.shift, r.demo, r.pace = s, demonstration{}, sim.Pace{Speed: 1}
	r.files, r.resumed = StampOf(s.Sim().Layout.Files), s.Sim().Now() != s.Began()
	r.pausedByOverseer = false
	r.shifts++
	if now := r.situation(); now.mode == lesson.Demo && !now.replay {
		r.setSpeed(s.Tutor.Lesson.Speed)
	}
	r.jumped()
	r.openStory()
	r.keepJournal()
}

// keepJournal starts one for a shift that somebody works.
func (r *railway) keepJournal() {
	if !r.situation().playsItself() {
		r.shift.Keep(r.folder)
		r.enterExam()
		r.bringHands()
	}
}

// enterExam stores an exam as abandoned from its start, so that it is on record even if the program is killed.
func (r *railway) enterExam() {
	if now := r.situation(); now.mode == lesson.Exam && now.underWay && !now.practice {
		_ = r.folder.SaveResult(r.shift) // it is tried again, and the frames tell
	}
}

// leave ends the shift. A lesson that is not over counts as abandoned.
func (r *railway) leave() {
	r.endPause()
	if r.shift.Attempted() {
		_ = r.folder.SaveResult(r.shift) // it is tried again, and the frames tell
	}
	r.shift.Close()
	r.saveAgain()
}

// failure returns why something is still to be written, or nil.
func (r *railway) failure() error {
	if len(r.unsaved) > 0 {
		return r.unsaved[0].Unsaved()
	}
	return r.shift.Unsaved()
}

// saveAgain tries the writes that have failed, and reports whether that was the last of them.
func (r *railway) saveAgain() (allSaved bool) {
	if r.failure() == nil {
		return false
	}
	r.unsaved = slices.DeleteFunc(r.unsaved, func(s *shift.Shift) bool {
		s.Save()
		return s.Unsaved() == nil
	})
	r.shift.Save()
	return r.failure() == nil
}

// jumped takes all that has happened on the railway as known.
func (r *railway) jumped() {
	r.jumps++
	r.beforeRing = 0
	r.stop = Stop{serial: r.stop.serial}
	r.catchUp()
}

func (r *railway) catchUp() {
	r.accidents, r.violations = r.shift.Sim().Totals().Accidents, len(r.shift.Session.Monitor.Violations())
	r.outcome = r.lessonOutcome()
}

// lessonOutcome is the verdict's once there is one. Until then it is the tutor's, which a resumed run that differs can end by itself.
func (r *railway) lessonOutcome() lesson.Outcome {
	_, replay := r.shift.End()
	if outcome := r.shift.Verdict().Outcome; outcome != lesson.Running || r.shift.Tutor == nil || replay {
		return outcome
	}
	return r.shift.Tutor.Outcome()
}

func (r *railway) situation() (now situation) {
	_, now.replay = r.shift.End()
	now.halts, now.paused, now.practice = r.halts, r.pace.Paused, r.shift.IsPractice()
	now.onlyRecorded = now.replay && !r.shift.Agrees()
	if tutor := r.shift.Tutor; tutor != nil {
		now.mode, now.underWay = tutor.Mode, r.lessonOutcome() == lesson.Running
		now.byExpert, now.handedOver = tutor.Lesson.ByExpert(), r.demo.handedOver
	}
	return now
}

func (r *railway) setSpeed(speed int) {
	r.pace.Speed, r.beforeRing = min(max(speed, 1), sim.MaxSpeed), 0
}

// advance lets up to some ticks pass, and reports whether there is anything new to show.
func (r *railway) advance(ticks int) (changed bool) {
	if r.tells() {
		return r.tell(ticks)
	}
	if r.demo.hold > 0 {
		r.demo.hold--
		return false
	}
	s, demonstrating := r.shift.Sim(), r.situation().mode == lesson.Demo && !r.demo.handedOver
	second, digest := s.Now()/layouts.Second, s.Digest()
	for ; ticks > 0 && !changed; ticks-- {
		if demonstrating {
			changed = r.demonstrate()
		}
		if !changed {
			changed = r.step()
		}
	}
	changed = changed || s.Now()/layouts.Second != second || s.Digest() != digest
	if changed {
		r.shift.Save()
		r.saveAgain()
	}
	return changed
}

// step lets one tick pass, and reports whether the clock has stopped.
func (r *railway) step() (stopped bool) {
	stepped := r.shift.Step()
	if stepped {
		return r.notice()
	}
	r.halt(Stop{Cause: ReplayOver})
	return true
}

// notice stops the clock for a violation, an accident, or the end of the lesson, whose result it stores.
func (r *railway) notice() (stopped bool) {
	_, replay := r.shift.End()
	tutor, violations := r.shift.Tutor, r.shift.Session.Monitor.Violations()
	lessonOver := !replay && tutor != nil && r.lessonOutcome() != r.outcome
	var stop Stop
	if lessonOver {
		stop.Unsaved = r.folder.SaveResult(r.shift)
	}
	switch {
	case len(violations) > r.violations && (!replay || r.shift.Agrees()):
		stop.Cause, stop.Violation = Violation, violations[r.violations]
	case lessonOver:
		stop.Cause = LessonOver
	case !replay && r.shift.Sim().Totals().Accidents > r.accidents:
		stop.Cause = Accident
	default:
		return false
	}
	r.halt(stop)
	return true
}

func (r *railway) halt(stop Stop) {
	stop.serial = r.stop.serial + 1
	r.stop, r.pace.Paused = stop, true
	r.catchUp()
}

// listen collects what the session prints, in a language, while something is done.
func (r *railway) listen(phrases *wording.Phrases, do func() error) (lines []string, err error) {
	session := r.shift.Session
	own := session.Phrases
	session.Phrases, session.Print = phrases, func(line string) { lines = append(lines, line) }
	err = do()
	session.Phrases, session.Print = own, nil
	return lines, err
}

// frame returns the present moment, without what differs between viewers.
func (r *railway) frame() Frame {
	s, verdict := r.shift, r.shift.Verdict()
	r.serial++
	r.snapshot = s.Snapshot()
	f := Frame{
		Snapshot: r.snapshot, Score: verdict.Score, Mistakes: verdict.Mistakes, Difference: s.Difference(),
		Began: s.Began(), Resumed: r.resumed, Trainee: r.trainee, ReliefWaits: s.Session.ReliefWaits(), Files: r.files,
		serial: r.serial, shifts: r.shifts, stop: r.stop, demo: r.demo, situation: r.situation(),
	}
	f.End, f.Replay = s.End()
	f.JournalFailure, f.Staffing.Workers = r.failure(), r.workers()
	if t := s.Tutor; t != nil {
		f.Lesson = &Progress{Lesson: t.Lesson, Mode: t.Mode, Step: t.Step(), Outcome: r.lessonOutcome(), Deadline: t.Deadline()}
		f.Lesson.Next, f.Lesson.HasNext = t.Next()
		f.Lesson.Waits = t.Waits()
		f.Lesson.Checklist, f.Lesson.HandedOver = t.Checklist(), r.demo.handedOver
		f.Lesson.Withheld, f.Lesson.Storingen, f.Lesson.Routine = t.Withholds() && !f.Replay, t.Storingen(), s.Session.Routine
		if advice, given := t.Advice(); given {
			f.Lesson.Why = &advice
		}
	}
	if r.tells() {
		f.Telling = new(r.telling)
	}
	if recording, recorded := s.Recording(); recorded {
		f.show(recording)
	} else {
		f.advise(s)
	}
	f.tally = tallyOf(&f, r.jumps)
	switch {
	case r.jumps != r.latest.jumps:
		r.atJump = f.tally
	case f.situation.playsItself() || f.ExpertDispatcher:
	case f.tally.alarms > r.latest.alarms:
		r.setSpeed(1) // a storing takes longer than a call, so the speed is not given back
	case f.tally.ringing > r.latest.ringing && !f.AutoDispatcher:
		r.pace.Speed, r.beforeRing = 1, max(r.beforeRing, r.pace.Speed) // whoever must answer needs the time
	}
	r.latest, f.atJump, f.Pace = f.tally, r.atJump, r.pace
	f.Pace.Paused = f.Pace.Paused || r.halts != 0
	return f
}
