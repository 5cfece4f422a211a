// Package recording turns a run into a lesson. What set the scene becomes the setup and the cues, what the run
// achieved becomes the steps, and what the dispatcher did becomes one way of doing them.
package recording

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

type momentKind int

const (
	// scene is an instructor's command, and deed a dispatcher's.
	scene momentKind = iota
	deed
	// strike is a fault, however it came about.
	strike
	// relief is a `dispatcher` command.
	relief
	// remark is a `note`.
	remark
)

// moment is something that happened in the run. But for a remark, its text is a command.
type moment struct {
	at   layouts.Tick
	kind momentKind
	text string
}

// Take watches a run.
type Take struct {
	session *script.Session
	// started is the railway's first moment; began is later if the run was a lesson whose setup took time.
	started, began layouts.Tick
	moments        []moment
	// selection is the buttons that were in before the present action.
	selection interlocking.Selection
	// faults are those that were there when struck were last counted.
	faults []field.Fault
	struck int
	achievements
}

// Watch starts a take on a session in which nothing has happened yet.
func Watch(session *script.Session) *Take {
	t := &Take{session: session, started: session.Sim.Now()}
	session.Watchers = append(session.Watchers, t)
	session.BeforeAction = func() { t.selection = session.Sim.Logic.Selection() }
	return t
}

func (t *Take) now() layouts.Tick { return t.session.Sim.Now() }

func (t *Take) add(kind momentKind, text string) {
	t.moments = append(t.moments, moment{t.now(), kind, text})
}

// tutor returns nil in free play.
func (t *Take) tutor() *lesson.Tutor {
	for _, w := range t.session.Watchers {
		if tutor, is := w.(*lesson.Tutor); is {
			return tutor
		}
	}
	return nil
}

// Acted is part of script.Watcher. What was refused is no part of a way to do it.
func (t *Take) Acted(st script.Statement, refusal interlocking.Reason) {
	tutor := t.tutor()
	switch {
	case refusal.Given(), st.Help, st.Verb == "actor", st.Verb == "drop", st.Verb == "faults":
	case st.Workplace != nil, t.leftToStaff(st):
	case st.Verb == "fault":
		t.watchFaults()
	case st.Verb == "note":
		_, text, _ := strings.Cut(st.Text, " ")
		t.add(remark, text)
	case st.Verb == "dispatcher":
		t.add(relief, strings.ToLower(st.Text))
	case st.Verb == "autoroutes" && strings.HasSuffix(strings.ToLower(st.Text), " on"):
		t.add(relief, "dispatcher auto")
	case st.Verb == "autoroutes":
		t.add(relief, manual)
	case st.Role == script.Instructor, tutor != nil && tutor.Cueing():
		t.add(scene, st.Text)
	default:
		for _, command := range t.commandsFor(st) {
			t.add(deed, command)
		}
		t.noteDeed(st, t.now())
	}
}

// leftToStaff reports whether a second person did something that the computer will do in the lesson.
func (t *Take) leftToStaff(st script.Statement) bool {
	railway := t.session.Sim
	place := railway.Layout.WorkplaceOf(st.Control)
	return place != nil && railway.AutoStaff && railway.WorkerAt(place) != ""
}

// commandsFor writes the presses of a route as one command, at the last of them.
func (t *Take) commandsFor(st script.Statement) []string {
	before, railway := t.selection, t.session.Sim
	switch selects := (st.Verb == "press" || st.Verb == "turn") && st.Control == nil && st.Announcement == nil; {
	case !selects:
		return []string{st.Text}
	case railway.Logic.Selection().Choice != "":
		return nil
	case before.Choice == interlocking.Herr && st.Signal != nil && st.Verb == "press":
		return []string{"cancel " + source.Quote(st.Signal.Name)}
	case before.From != nil && st.Verb == "press":
		end := st.Track
		if end == nil {
			end = st.Signal.Approach().Track
		}
		if end != nil {
			words := []string{"route", string(before.Choice), source.Quote(before.From.Name), "track", source.Quote(end.Name), string(before.Call)}
			return []string{strings.TrimSpace(strings.Join(words, " "))}
		}
	case before.Choice != "" && st.Verb == "press": // a knob that needs no end button
		return []string{"press " + string(before.Choice), st.Text}
	}
	return []string{st.Text}
}

// Happened is part of script.Watcher.
func (*Take) Happened(interlocking.Event) {}

// Ticked is part of script.Watcher.
func (t *Take) Ticked() {
	if tutor := t.tutor(); tutor != nil && tutor.Step() < 0 {
		t.began = t.now()
	}
	if t.watchFaults(); t.now()%layouts.Second == 0 {
		t.follow(t.session)
	}
}

// watchFaults takes the faults from the field, so that one that chance has chosen is the same for every pupil.
func (t *Take) watchFaults() {
	railway := t.session.Sim.Field
	struck, repaired := railway.FaultCount()
	if struck == t.struck && struck-repaired == len(t.faults) {
		return
	}
	for _, f := range railway.Faults() {
		command := faultCommand(f, railway.OutageOf(f))
		if !slices.Contains(t.faults, f) && !slices.Contains(t.moments, moment{t.now(), strike, command}) {
			t.add(strike, command)
		}
	}
	t.faults, t.struck = railway.Faults(), struck
}

func faultCommand(f field.Fault, outage field.Outage) string {
	command := "fault " + script.FaultText(f)
	if outage.Battery > 0 {
		command += " battery " + outage.Battery.String()
	}
	if outage.Silent {
		command += " silent"
	}
	return command
}
