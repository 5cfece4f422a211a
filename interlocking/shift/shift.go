// Package shift is one sitting at the panel: a railway with its referee, its
// lesson if it has one, and its journal. Since the railway is deterministic,
// the journal is all that resuming, replaying, rewinding and debriefing need.
package shift

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Shift is a run that can be wound back.
type Shift struct {
	Session *script.Session
	Referee *lesson.Referee
	// Tutor is nil in free play.
	Tutor *lesson.Tutor

	opening  opening
	recorder *recorder
	// ahead holds what a replay has yet to play, until end.
	ahead     []entry
	end       layouts.Tick
	replaying bool
}

// opening is what a run starts from.
type opening struct {
	// layout and time are commands; time may be empty.
	layout, time string
	dir          string
	lesson       *lesson.Lesson
	mode         lesson.Mode
}

// Plan says how free play starts.
type Plan struct {
	Layout string
	Style  layouts.Style
	Seed   int
	// Timetable is a name or a path; empty means the layout's own.
	Timetable string
	// Delays makes it a shift with late trains.
	Delays bool
}

// Start begins free play.
func Start(plan Plan, phrases *wording.Phrases) (*Shift, error) {
	probe := &script.Session{Phrases: phrases}
	st, err := probe.Parse("layout " + source.Quote(plan.Layout) + " " + string(plan.Style))
	if err == nil {
		err = probe.Do(st)
	}
	if err != nil {
		return nil, err
	}
	o, commands := opening{layout: st.Text}, []string{"seed " + strconv.Itoa(plan.Seed), "staff auto"}
	if plan.Delays {
		commands = append(commands, "delays on")
	}
	if name := cmp.Or(plan.Timetable, probe.Sim.Layout.Timetable); name != "" {
		name = probe.Locate(name, timetable.BuiltIn(probe.Sim.Layout))
		t, err := timetable.Load(name, probe.Sim.Layout)
		if err != nil {
			return nil, err
		}
		o.time, commands = "time "+t.Start.Clock(), append(commands, "timetable "+source.Quote(name))
	}
	s, err := open(o, phrases)
	for i := 0; err == nil && i < len(commands); i++ {
		err = s.Session.Exec(commands[i])
	}
	return s, err
}

// StartLesson begins a lesson.
func StartLesson(l *lesson.Lesson, mode lesson.Mode, phrases *wording.Phrases) (*Shift, error) {
	time, _ := l.Start()
	return open(opening{layout: l.Opening, time: time, dir: l.Dir(), lesson: l, mode: mode}, phrases)
}

// open makes the railway. Each of prepare is given the session before anything happens in it.
func open(o opening, phrases *wording.Phrases, prepare ...func(*script.Session)) (*Shift, error) {
	session := &script.Session{Phrases: phrases, Dir: o.dir}
	st, err := session.Parse(o.layout)
	if err == nil {
		err = errors.Join(session.Do(st), session.Exec(o.time))
	}
	if err != nil {
		return nil, err
	}
	o.layout = st.Text
	s := &Shift{Session: session, Referee: lesson.NewReferee(session), opening: o}
	s.recorder = newRecorder(s)
	for _, do := range prepare {
		do(session)
	}
	session.Watchers = append(session.Watchers, s.Referee)
	if o.lesson != nil {
		if s.Tutor, err = lesson.NewTutor(o.lesson, o.mode, session, s.Referee); err != nil {
			return nil, fmt.Errorf("%s: %w", o.lesson.Name, err)
		}
		session.Watchers = append(session.Watchers, s.Tutor)
	}
	// The recorder comes last, so that its checks follow what the tutor does in the same tick.
	session.Watchers = append(session.Watchers, s.recorder)
	if s.Tutor != nil {
		err = s.Tutor.Begin()
	}
	s.recorder.began = session.Sim.Now()
	return s, err
}

// Sim returns the railway. After Seek that is another one.
func (s *Shift) Sim() *sim.Sim { return s.Session.Sim }

// Began returns the earliest time that the shift can be wound back to.
func (s *Shift) Began() layouts.Tick { return s.recorder.began }

// End returns where a replay ends, and whether this is one.
func (s *Shift) End() (layouts.Tick, bool) { return s.end, s.replaying }

// Step lets one tick pass. It reports false at the end of a replay.
func (s *Shift) Step() bool {
	if s.replaying && s.Sim().Now() >= s.end {
		return false
	}
	s.Session.Step()
	s.playDue()
	return true
}

func (s *Shift) playDue() {
	for len(s.ahead) > 0 && s.ahead[0].at <= s.Sim().Now() {
		_ = s.Session.Exec(s.ahead[0].text) // it was refused or not, just as the first time
		s.ahead = s.ahead[1:]
	}
}

// Replay turns the shift into a recording of itself, and goes to its start.
func (s *Shift) Replay() error {
	s.end, s.replaying = s.Sim().Now(), true
	return s.Seek(s.Began())
}

// TakeOver ends a replay where it stands, so that the user can carry on from there.
func (s *Shift) TakeOver() { s.ahead, s.replaying = nil, false }

// Seek goes to another time. A replay keeps what lies ahead; a live shift takes it back.
func (s *Shift) Seek(to layouts.Tick) error {
	to = max(to, s.Began())
	if to < s.Sim().Now() {
		again, err := s.rerun(to)
		if err != nil {
			return err
		}
		again.Session.Print, again.Session.Picture = s.Session.Print, s.Session.Picture
		if !s.replaying {
			again.recorder.takeBack(s.recorder, again.ahead)
			again.TakeOver()
		}
		again.end, again.replaying, again.recorder.shift = s.end, s.replaying, s
		*s = *again
	}
	for s.Sim().Now() < to && s.Step() {
		continue
	}
	return nil
}

// rerun plays the shift again on a new railway, up to a time.
func (s *Shift) rerun(to layouts.Tick, prepare ...func(*script.Session)) (*Shift, error) {
	again, err := open(s.opening, s.Session.Phrases, prepare...)
	if err != nil {
		return nil, err
	}
	again.ahead = slices.Concat(s.recorder.entries, s.ahead)
	for again.playDue(); again.Sim().Now() < to; {
		again.Step()
	}
	return again, nil
}

// Demonstrate plays a demonstration to its end without a screen, and tells each step and action.
func (s *Shift) Demonstrate(tell func(string)) {
	told := -1
	for t := s.Tutor; t.Outcome() == lesson.Running; {
		if told != t.Step() {
			told = t.Step()
			tell(s.Sim().Now().Clock() + "  " + t.Lesson.Steps[told].Say.In(s.Session.Phrases.Language))
		}
		st, ready := t.Next()
		if !ready {
			s.Step()
			continue
		}
		tell(s.Sim().Now().Clock() + "    " + st.Text)
		if err := s.Perform(); err != nil {
			tell(err.Error())
		}
	}
}

// Perform does the next action of a demonstration.
func (s *Shift) Perform() error {
	st, _ := s.Tutor.Next()
	err := s.Session.Do(st)
	if err != nil && !script.IsFailure(err) {
		s.Tutor.Acted(st, interlocking.Reason{}) // it names a train that is not there; go on without it
	}
	return err
}
