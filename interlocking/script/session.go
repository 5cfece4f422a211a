// Package script is the command language. Keys, clicks, the prompt, script
// files, lessons and the journal all reach the railway through it.
package script

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/library"
	"tco/interlocking/safety"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/interlocking/wording"
	"tco/layouts"
)

// Session is a railway that takes commands. It has none until the first, which is `layout`.
type Session struct {
	Sim     *sim.Sim
	Monitor *safety.Monitor
	Phrases *wording.Phrases
	// Print receives the answers of why, inspect and show.
	Print func(line string)
	// Picture draws the tableau as text, for `show panel`.
	Picture func(*sim.Snapshot) string
	// Dir is where the files that commands name are looked for first.
	Dir string
	// Library, if set, supplies those files instead.
	Library Library
	// Watchers are told all that happens.
	Watchers []Watcher
	// BeforeAction, if set, is called as each action is about to be done.
	BeforeAction func()

	// OpenPost, if set, is given the session of each post that `railway` makes, before anything happens there.
	OpenPost func(*layouts.Layout, *Session)

	// Help is the hints that the dispatcher gets.
	Help Help
	// Routine is who sets the routes of normal traffic in a drill.
	Routine Routine
	// Mistakes, if set, counts the dispatcher's mistakes for `show summary`.
	Mistakes func() int

	// Actor is whose the actions are, if `actor` has said so.
	Actor string

	// posts is nil for a post alone. Addressed is set for a session that only passes its lines on.
	posts, addressed []*Session
	alone            [1]*Session

	knowledge    *knowledge
	acknowledged []interlocking.Event
	// groundless is of the latest action. One that was refused restricts nothing.
	groundless bool
	relief     reliefStage
	start      layouts.Tick
	// begun is true once anything has happened, and acting while an action is carried out.
	begun, acting bool
}

// Library supplies files by name. With each it returns the name under which it is found from any folder.
type Library interface {
	Layout(name string) (*layouts.Layout, string, error)
	// Timetable takes "" for the layout's own.
	Timetable(name string, l *layouts.Layout) (*timetable.Timetable, string, error)
}

// Watcher follows a session.
type Watcher interface {
	// Acted is told of each action, once it has been done or refused.
	Acted(st Statement, refusal interlocking.Reason)
	// Happened is told of each event.
	Happened(e interlocking.Event)
	// Ticked is told that a tick has passed.
	Ticked()
}

// Exec parses one line and carries it out.
func (s *Session) Exec(line string) error {
	st, err := s.Parse(line)
	if err != nil {
		return err
	}
	return s.Do(st)
}

// Do carries a statement out.
func (s *Session) Do(st Statement) error {
	if s.addressed != nil {
		defer func() { s.address(s.addressed) }() // `time` makes new railways
	}
	switch {
	case st.at != nil:
		post := st.at
		st.at, st.Text = nil, st.ownText
		return post.Do(st)
	case st.run != nil:
		return st.run(s)
	case st.act == nil:
		return nil
	}
	why, err := s.act(st)
	if err == nil && why.Given() {
		return &Refusal{why, s.Phrases.Say("script.refused", st.Text, s.Phrases.Reason(why))}
	}
	return err
}

func (s *Session) act(st Statement) (interlocking.Reason, error) {
	if st.train != "" && s.Sim.Journey(st.train) == nil && (!st.plans || s.Sim.Coming(st.train) == nil) {
		return interlocking.Reason{}, s.noTrain(st.train)
	}
	if s.BeforeAction != nil {
		s.BeforeAction()
	}
	s.begun, s.acting = true, true
	groundless, onTheLine := s.lacksGround(st), s.Sim.Telephone().With
	why := st.act(s)
	s.look()
	s.acting, s.groundless = false, groundless && !why.Given()
	if !why.Given() {
		s.acknowledge(st, onTheLine)
	}
	if s.knowledge != nil {
		s.noteAction(st, why)
	}
	if !st.Help && s.Sim.Logic.Selection().Choice == "" {
		s.Help.Asking = 0
	}
	for _, w := range s.Watchers {
		w.Acted(st, why)
	}
	return why, nil
}

// look lets the railway come to rest after an action, and has it judged.
func (s *Session) look() {
	s.Sim.Settle()
	for _, post := range s.all() {
		post.Monitor.Look()
	}
}

// Step lets one tick pass.
func (s *Session) Step() {
	s.Sim.Step()
	s.afterTick(s.all())
}

// dozer is a Watcher that can at times do without the ticks in which nothing happens.
type dozer interface{ Dozes() bool }

// letPass is so many Steps, but spares the monitor and the watchers the empty ones while all of them doze.
func (s *Session) letPass(ticks layouts.Tick) {
	var dozers []dozer
	posts, end, sleepless := s.all(), s.Sim.Now()+ticks, false
	for _, post := range posts {
		for _, w := range post.Watchers {
			d, can := w.(dozer)
			dozers, sleepless = append(dozers, d), sleepless || !can
		}
	}
	for s.Sim.Now() < end {
		if sleepless || slices.ContainsFunc(dozers, func(d dozer) bool { return !d.Dozes() }) {
			s.Sim.Step()
		} else {
			s.Sim.Drift(end)
		}
		s.afterTick(posts)
	}
}

func (s *Session) afterTick(posts []*Session) {
	for _, post := range posts {
		post.begun, post.Help.Fullest = true, min(post.Help.Fullest, post.Help.Level)
		post.Monitor.Look()
	}
	if s.Sim.Now()%layouts.Second == 0 {
		for _, post := range posts {
			if post.knowledge != nil {
				post.stepExpert()
			}
		}
	}
	for _, post := range posts {
		for _, w := range post.Watchers {
			w.Ticked()
		}
	}
}

// Open is the `layout` command, for a layout that has been loaded already.
func (s *Session) Open(l *layouts.Layout, style layouts.Style) { s.open(l, style, sim.StartTime) }

func (s *Session) open(l *layouts.Layout, style layouts.Style, start layouts.Tick) {
	s.watch(sim.New(l, style, start))
}

// watch takes a new railway as the session's own.
func (s *Session) watch(railway *sim.Sim) {
	s.Sim = railway
	s.Monitor, s.start, s.acknowledged = safety.New(s.Sim), s.Sim.Now(), nil
	if s.knowledge != nil {
		s.knowledge = nil
		s.expert()
	}
	s.Sim.Observe = func(e interlocking.Event) {
		s.Monitor.Happened(e)
		if field.IsAccident(e.Kind) && s.Monitor.Excused(e) {
			s.printMishap(s.Sim.Mishap(e))
		}
		if e.Kind == sim.Spoke && s.acting {
			s.print(s.Phrases.Event(e))
		}
		for _, w := range s.Watchers {
			w.Happened(e)
		}
	}
}

func (s *Session) printMishap(m sim.Mishap) {
	verdict := wording.Key("script.accident")
	if m.Incident {
		verdict = "script.incident"
	}
	s.print(s.Phrases.Say(verdict, m.At.Clock(), s.Phrases.Event(m.Event), s.Phrases.Chain(m.Causes)))
}

// Locate returns the full path of a file that a command names, or the name itself if it is built in or there is no such file.
func (s *Session) Locate(name string, builtIn []string) string {
	return library.Disk{Dir: s.Dir}.Locate(name, builtIn)
}

func (s *Session) library() Library {
	if s.Library == nil {
		return library.Disk{Dir: s.Dir}
	}
	return s.Library
}

func (s *Session) print(line string) {
	if s.Print != nil {
		s.Print(line)
	}
}
