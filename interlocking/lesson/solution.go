package lesson

import (
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
)

// The time between two of the expert's actions in a rehearsal, so that a person can keep up: with one storing, and through a whole shift.
const lessonPace, shiftPace = 3 * layouts.Second, 6 * layouts.Second

// tryOut begins a lesson on a railway of its own. Opened, unless nil, is its layout.
func tryOut(l *Lesson, mode Mode, opened *layouts.Layout) (*Tutor, error) {
	english, _ := wording.Both()
	session := &script.Session{Phrases: english, Dir: l.Dir()}
	if opened != nil {
		session.Open(opened, opened.Styles[0])
	} else if err := session.Exec(l.Opening); err != nil {
		return nil, err
	}
	clock, _ := l.Start()
	if err := session.Exec(clock); err != nil {
		return nil, err
	}
	session.Duties() // so that the expert follows all of it, as in a shift
	referee := NewReferee(session)
	tutor, err := NewTutor(l, mode, session, referee)
	if err != nil {
		return nil, err
	}
	session.Watchers = []script.Watcher{referee, tutor}
	return tutor, tutor.Begin()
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
