package lesson

import (
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
)

// The time between two of the expert's actions in a rehearsal, so that a person can keep up: with one storing,
// and through a whole shift.
const lessonPace, shiftPace = 3 * layouts.Second, 6 * layouts.Second

// tryOut begins a lesson on a railway of its own, with the computer at any other posts. Opened, unless nil, is its layout.
func tryOut(l *Lesson, mode Mode, opened *layouts.Layout) (*Tutor, error) {
	english, _ := wording.Both()
	session := &script.Session{Phrases: english, Dir: l.Dir()}
	switch {
	case opened == nil:
		if err := session.Exec(l.Opening); err != nil {
			return nil, err
		}
	case opened.Railway == nil:
		session.Open(opened, opened.Styles[0])
	default:
		session = linked(opened, english)
	}
	clock, _ := l.Seats()[0].Start()
	if err := session.Exec(clock); err != nil {
		return nil, err
	}
	var own *Tutor
	tutors := make([]*Tutor, len(l.Seats()))
	for i, seat := range l.Seats() {
		at, err := sessionAt(session, seat.Post)
		if err != nil {
			return nil, err
		}
		at.Duties() // so that the expert follows all of it, as in a shift
		referee := NewReferee(at)
		if tutors[i], err = NewTutor(seat, mode, at, referee); err != nil {
			return nil, err
		}
		if at.Watchers = []script.Watcher{referee, tutors[i]}; seat == l {
			own, tutors[i].team = tutors[i], tutors
		}
	}
	for _, tutor := range tutors {
		if err := tutor.Begin(); err != nil {
			return nil, err
		}
	}
	return own, own.seatComputer()
}

// Solution returns the lesson's own way as a candidate's commands and waits, and how that ends.
func (l *Lesson) Solution() ([]string, Outcome, error) {
	tutor, err := tryOut(l, Exam, nil)
	if err != nil {
		return nil, "", err
	}
	lines := tutor.solve(func() bool { return true })
	return lines, tutor.outcome, nil
}

// solve goes on until the lesson is over, or until goOn, which is asked every second, says no.
func (t *Tutor) solve(goOn func() bool) (lines []string) {
	railway := t.session.Sim
	written, restUntil := railway.Now(), railway.Now()
	catchUp := func() {
		if now := railway.Now(); now > written {
			lines, written = append(lines, "wait "+(now-written).String()), now
		}
	}
	for t.outcome == Running {
		st, due := t.Next()
		if !due || railway.Now() < restUntil {
			if t.session.Step(); railway.Now()%layouts.Second == 0 && !goOn() {
				break
			}
			continue
		}
		forStoring := t.byExpert() && !t.advice.Routine
		err := t.session.Do(st)
		if err == nil {
			catchUp()
			lines = append(lines, st.Text)
			t.storingActions += choose(forStoring, 1, 0)
		}
		if err != nil || t.byExpert() {
			restUntil = railway.Now() + choose(t.Lesson.IsPractical(), shiftPace, lessonPace)
		}
	}
	catchUp()
	return lines
}
