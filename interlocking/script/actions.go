package script

import (
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/plain"
	"tco/interlocking/internal/search"
	"tco/interlocking/internal/seat"
	"tco/layouts"
	"tco/layouts/source"
)

// statementOf returns the command that does what the expert has chosen.
// Nothing is parsed: its text only says so to people and journals.
func (s *Session) statementOf(action seat.Action) Statement {
	st := Statement{Role: AtDesk, act: func(s *Session) interlocking.Reason {
		_, do := s.Sim.Seat()
		return do(action)
	}}
	if seat.AtPanel(action) {
		st.Role = AtPanel
	}
	if !st.atPanel(action, s.Sim.Style) {
		st.byTelephone(action, s.Sim.Layout)
	}
	st.Verb, _, _ = strings.Cut(st.Text, " ")
	st.Train = st.train
	return st
}

func (st *Statement) says(words ...string) { st.Text = strings.TrimSpace(strings.Join(words, " ")) }

// atPanel fills the statement in for an action at the panel, and is false for any other.
func (st *Statement) atPanel(action seat.Action, style layouts.Style) bool {
	q := source.Quote
	switch a := action.(type) {
	case seat.SetRoute:
		st.says("route", string(a.Mode), q(a.From.Name), "track", q(a.To.Name), string(a.Call))
		st.Request, st.Presses = &a.Request, presses(a.Request, style)
	case seat.Cancel:
		st.says("cancel", q(a.Signal.Name))
		st.About = cancelling(a.Signal, style)
	case seat.TurnKey:
		st.says("key", q(a.Points.Name), choose(a.Lie == layouts.NoLie, "free", a.Lie.String()))
		st.Points = a.Points
	case seat.Work:
		move := choose(a.Held, "hold "+q(a.Control.Name), MoveText(a.ControlPosition))
		st.says(choose(a.Control.Outside, "call shunter", ""), move)
		if !a.Control.Outside {
			st.Control = a.Control
		}
	case seat.Acknowledge:
		st.says("press", q(a.Announcement.Name))
		st.Announcement = a.Announcement
	case seat.ReplaceLamp:
		st.says("replace lamp", a.Lamp.Name)
	default:
		return false
	}
	return true
}

var requests = map[seat.Request][2]string{
	seat.Halt: {"halt"}, seat.GoOn: {"drive"}, seat.SayWhy: {"ask", "why"}, seat.Couple: {"ask", "couple"}, seat.Reverse: {"ask", "reverse"},
}

func (st *Statement) byTelephone(action seat.Action, l *layouts.Layout) {
	q := source.Quote
	switch a := action.(type) {
	case seat.Remind:
		st.says("remind", string(a.Control.Kind), q(a.Control.Name), choose(a.Off, "off", ""))
		st.capping(a.Control, l)
	case seat.Answer:
		st.says("answer")
	case seat.Confirm:
		st.says("confirm")
	case seat.Correct:
		st.says("correct")
	case seat.Dictate:
		st.train, st.Forms = field.TrainID(a.Train), plain.Forms(a)
		st.Form, st.Order, st.Text = &st.Forms[0], st.Forms[0].Order, FormsText(st.train, st.Forms)
	case seat.Tell:
		st.train = field.TrainID(a.Train)
		st.says(requests[a.Request][0], q(string(a.Train)), requests[a.Request][1])
	case seat.Fetch:
		st.train = field.TrainID(a.Locomotive)
		st.says("ask", q(string(a.Locomotive)), "fetch", q(string(a.Stranded)))
	case seat.Report:
		st.says("call technician", placeText(a.Place), choose(a.Symptom == "", "", "symptom "+string(a.Symptom)))
		_, st.Concerns = search.At(l, a.Place)
	case seat.Crank:
		st.says("call shunter crank", q(a.Points.Name), choose(a.Lie == layouts.NoLie, "out", a.Lie.String()))
	case seat.Hold:
		st.says("call neighbour", q(a.Neighbour), choose(a.Off, "send", "hold"))
	case seat.Warn:
		st.says("call neighbour", q(a.Neighbour), "warn", DangerText(l, a.Danger), choose(a.Off, "off", ""))
	case seat.Grant:
		st.says("grant track", q(a.Track.Name), "until", a.Until.HourMinute())
	case seat.TakeBack:
		st.says("takeback track", q(a.Track.Name))
	default:
		st.toPost(action)
	}
}

// capping points at the control that a reminder goes on.
func (st *Statement) capping(control interlocking.Ref, l *layouts.Layout) {
	switch control.Kind {
	case interlocking.ASignal:
		st.Signal, _ = l.Signals.Find(control.Name)
	case interlocking.APoints:
		st.Points, _ = l.Points.Find(control.Name)
	case interlocking.ATrack:
		st.Track, _ = l.Tracks.Find(control.Name)
	}
}

func placeText(place seat.Suspect) string {
	name := source.Quote(place.Subject().Name)
	switch {
	case place.Station != nil:
		return string(place.Kind) + " " + name
	case place.Own != nil:
		return name
	case place.Section != nil:
		return place.Section.Address()
	}
	return string(place.Subject().Kind) + " " + name
}
