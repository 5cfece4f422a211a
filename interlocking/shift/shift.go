// Package shift is one sitting at the panel: a railway with its referee, its
// lesson if it has one, and its journal. Since the railway is deterministic,
// the journal is all that resuming, replaying, rewinding and debriefing need.
package shift

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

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
	// dropped holds the actions that made no sense when they were played again.
	dropped []entry
}

// opening is what a run starts from.
type opening struct {
	layout *layouts.Layout
	style  layouts.Style
	// command opens the layout in a script, and time, unless empty, sets its clock.
	command, time string
	dir           string
	lesson        *lesson.Lesson
	mode          lesson.Mode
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
	o, err := openingOf(probe, "layout "+source.Quote(plan.Layout)+" "+string(plan.Style))
	if err != nil {
		return nil, err
	}
	commands := []string{"seed " + strconv.Itoa(plan.Seed), "staff auto"}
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
	o, err := openingOf(&script.Session{Phrases: phrases, Dir: l.Dir()}, l.Opening)
	if err != nil {
		return nil, err
	}
	o.time, _ = l.Start()
	o.lesson, o.mode = l, mode
	return open(o, phrases)
}

// openingOf carries out a `layout` command on a session that has had none.
func openingOf(probe *script.Session, command string) (opening, error) {
	st, err := probe.Parse(command)
	if err == nil {
		err = probe.Do(st)
	}
	if err != nil {
		return opening{}, err
	}
	return opening{layout: probe.Sim.Layout, style: probe.Sim.Style, command: st.Text, dir: probe.Dir}, nil
}

// open makes the railway. Each of prepare is given the session before anything happens in it.
func open(o opening, phrases *wording.Phrases, prepare ...func(*script.Session)) (*Shift, error) {
	session := &script.Session{Phrases: phrases, Dir: o.dir}
	session.Open(o.layout, o.style)
	err := session.Exec(o.time)
	if err != nil {
		return nil, err
	}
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
		if err := s.Session.Exec(s.ahead[0].text); err != nil && !script.IsFailure(err) {
			s.dropped = append(s.dropped, s.ahead[0])
		}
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
		if s.replaying {
			s.become(again, nil)
		} else {
			s.become(again, again.ahead)
		}
	}
	for s.Sim().Now() < to && s.Step() {
		continue
	}
	return nil
}

// Reload plays the shift again, up to now, on another version of its layout.
// It returns how many actions name something that is no longer there.
func (s *Shift) Reload(l *layouts.Layout) (dropped []string, err error) {
	edited := *s
	if edited.opening.layout = l; !slices.Contains(l.Styles, s.opening.style) {
		edited.opening.style = l.Styles[0]
		edited.opening.command = "layout " + source.Quote(l.Files[0])
	}
	again, err := edited.rerun(s.Sim().Now())
	if err != nil {
		return nil, err
	}
	for _, e := range again.dropped {
		if dropped = append(dropped, e.text); strings.HasPrefix(e.text, "timetable ") {
			return nil, again.Session.Exec(e.text) // without its trains the run would be lost
		}
	}
	s.become(again, again.dropped)
	if dropped != nil {
		err = s.Session.Exec("drop") // a route may have been left half chosen
	}
	return dropped, err
}

// become goes on as a rerun of itself, in the same journal. Undone lists the actions that are not in the rerun.
func (s *Shift) become(again *Shift, undone []entry) {
	again.Session.Print = s.Session.Print
	again.recorder.takeBack(s.recorder, undone)
	if again.end, again.replaying, again.recorder.shift = s.end, s.replaying, s; !s.replaying {
		again.ahead = nil
	}
	*s = *again
}

// rerun plays the shift again on a new railway, up to a time.
func (s *Shift) rerun(to layouts.Tick, prepare ...func(*script.Session)) (*Shift, error) {
	again, err := open(s.opening, s.Session.Phrases, prepare...)
	if err != nil {
		return nil, err
	}
	again.ahead = slices.Concat(s.recorder.entries, s.ahead)
	again.Session.Monitor.Idle = true
	for again.playDue(); again.Sim().Now() < to; {
		again.Step()
	}
	again.Session.Monitor.Idle = false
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
