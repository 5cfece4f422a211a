package run

import (
	"cmp"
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

// common is what all viewers share, whichever post they are at: the clock, and who is there.
type common struct {
	folder shift.Folder
	files  Stamp
	pace   sim.Pace
	halts  Halts
	// posts has one for a post alone.
	posts []*railway
	// hands are those who work the railway in a class, and seats their posts if it has several.
	hands []Hand
	seats map[string]*railway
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
	// These count frames, shifts, stops of the clock, and the times that another railway took this one's place.
	serial, shifts, stops, jumps int
}

// railway is the shift at one post. The stage's own is the lead: it drives the clock, and whoever has no other seat is there.
type railway struct {
	*common
	shift *shift.Shift
	demo  demonstration
	// telling has a story only in the demonstration of a drill.
	telling Telling
	// hints is the level last chosen, which holds for later shifts too.
	hints string
	// worker has the post now, in a class. Worked is true once anybody has had it.
	worker string
	worked bool

	// stop is the latest since the last jump. What the clock has stopped for already is counted beside it.
	stop                  Stop
	accidents, violations int
	outcome               lesson.Outcome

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
	r.lead(s)
	r.sign()
	r.demo, r.pace = demonstration{}, sim.Pace{Speed: 1}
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
		r.bringHands()
		for _, post := range r.posts {
			post.enterExam()
		}
	}
}

// enterExam stores an exam as abandoned from its start, so that it is on record even if the program is killed.
func (r *railway) enterExam() {
	if now := r.situation(); now.mode == lesson.Exam && now.underWay && !now.practice && r.worked {
		_ = r.folder.SaveResult(r.shift) // it is tried again, and the frames tell
	}
}

// leave ends the shift. A lesson that is not over counts as abandoned.
func (r *railway) leave() {
	r.endPause()
	for _, post := range r.posts {
		if post.worked && post.shift.Attempted() {
			_ = r.folder.SaveResult(post.shift) // it is tried again, and the frames tell
		}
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
	for _, post := range r.posts {
		post.stop = Stop{serial: post.stop.serial}
		post.catchUp()
	}
}

func (r *railway) catchUp() {
	r.accidents, r.violations = r.shift.Sim().Totals().Accidents, len(r.shift.Session.Monitor.Violations())
	r.outcome = r.lessonOutcome()
}

// lessonOutcome is the verdict's once there is one. Until then it is the tutor's,
// which a resumed run that differs can end by itself.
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
	second, digest := s.Now()/layouts.Second, r.digest()
	for ; ticks > 0 && !changed; ticks-- {
		if demonstrating {
			changed = r.demonstrate()
		}
		if !changed {
			changed = r.step()
		}
	}
	changed = changed || s.Now()/layouts.Second != second || r.digest() != digest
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
	r.halt(Stop{Cause: ReplayOver}, r.posts...)
	return true
}

func (r *railway) digest() (sum uint32) {
	for _, post := range r.posts {
		sum += post.shift.Sim().Digest()
	}
	return sum
}

// notice stops the clock for what has happened at any post. The end of a lesson does that only if it is the last.
func (r *railway) notice() (stopped bool) {
	underWay := func(post *railway) bool { return post.worked && post.lessonOutcome() == lesson.Running }
	for _, post := range r.posts {
		switch stop := post.news(); {
		case stop.Cause == NoStop:
		case stop.Cause == Violation:
			r.halt(stop, r.posts...)
			stopped = true
		case !post.worked:
			post.catchUp()
		case stop.Cause == LessonOver && slices.ContainsFunc(r.posts, underWay):
			post.tellOf(stop)
		default:
			r.halt(stop, post)
			stopped = true
		}
	}
	return stopped
}

// news finds a violation, an accident, or the end of the lesson, whose result it stores.
func (r *railway) news() (stop Stop) {
	_, replay := r.shift.End()
	tutor, violations := r.shift.Tutor, r.shift.Session.Monitor.Violations()
	lessonOver := !replay && tutor != nil && r.lessonOutcome() != r.outcome
	if lessonOver && r.worked {
		stop.Unsaved = r.folder.SaveResult(r.shift)
	}
	switch {
	case len(violations) > r.violations && (!replay || r.shift.Agrees()):
		stop.Cause, stop.Violation = Violation, violations[r.violations]
	case lessonOver:
		stop.Cause = LessonOver
	case !replay && r.shift.Sim().Totals().Accidents > r.accidents:
		stop.Cause = Accident
	}
	return stop
}

// halt stops the clock, and tells those at some posts why.
func (c *common) halt(stop Stop, posts ...*railway) {
	c.pace.Paused = true
	for _, post := range posts {
		post.tellOf(stop)
	}
}

func (r *railway) tellOf(stop Stop) {
	r.stops++
	stop.serial = r.stops
	r.stop = stop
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
		Began: s.Began(), Resumed: r.resumed, Trainee: cmp.Or(r.worker, r.trainee), ReliefWaits: s.Session.ReliefWaits(), Files: r.files,
		post: r.index(), serial: r.serial, shifts: r.shifts, stop: r.stop, demo: r.demo, situation: r.situation(),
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
