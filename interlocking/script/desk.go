package script

import (
	"cmp"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/layouts"
	"tco/layouts/source"
)

func (p *parser) press() action {
	if choice := source.Maybe(p.Words, interlocking.Choices...); choice != "" {
		p.about.Choice = choice
		return done(func(s *Session) { s.Sim.Logic.PressChoice(choice) })
	}
	if call := p.call(); call != interlocking.NoCall {
		p.about.Call = call
		pair, _ := source.Try(p.Words, &p.layout.StopDoors)
		return func(s *Session) interlocking.Reason { return s.Sim.Logic.PressCall(call, pair) }
	}
	if p.Accept("track") {
		track := p.track()
		p.about.Track = track
		return func(s *Session) interlocking.Reason { return s.Sim.Logic.PressTrack(track) }
	}
	if button, ok := source.Try(p.Words, &p.layout.Buttons); ok {
		p.work(button)
		return func(s *Session) interlocking.Reason { return s.Sim.Press(button) }
	}
	if a, ok := source.Try(p.Words, &p.layout.Announcements); ok {
		p.about.Announcement = a
		p.role = AtDesk // silencing a buzzer works nothing
		return done(func(s *Session) { s.Sim.Logic.Acknowledge(a) })
	}
	p.Accept("signal")
	signal := source.Pick(p.Words, layouts.WantButton, &p.layout.Signals)
	p.about.Signal = signal
	return func(s *Session) interlocking.Reason { return s.Sim.Logic.PressSignal(signal) }
}

func (p *parser) call() interlocking.Call {
	return source.Maybe(p.Words, interlocking.Stop, interlocking.Door)
}

// work notes who works a control.
func (p *parser) work(c *layouts.Control) {
	switch p.about.Control = c; {
	case c == nil:
	case c.Outside:
		p.role = Outside
	case c.Station == nil:
		p.role = AtDesk // it has its own wire, for just such times
	}
}

// move reads any of the commands that put a control in a position. Layouts use the same words.
func (p *parser) move() action {
	*p.Words = p.verb
	move := p.layout.ReadMove(p.Words)
	p.role = AtPanel
	p.work(move.Control)
	return func(s *Session) interlocking.Reason { return s.Sim.Work(move.Control, move.Position) }
}

func (p *parser) pull() action {
	if _, isButton := source.Try(p.Words, &p.layout.Buttons); isButton {
		return p.move()
	}
	signal := p.signal()
	p.about.Choice, p.about.Signal = interlocking.Herr, signal
	return func(s *Session) interlocking.Reason { return s.Sim.Logic.PullKnob(signal) }
}

func (p *parser) turn() action {
	signal := p.signal()
	mode := map[string]layouts.Mode{"down": layouts.BS, "up": layouts.AUT}[source.OneOf(p.Words, "up", "down", "normal")]
	p.about.Choice, p.about.Signal = cmp.Or(interlocking.Choice(mode), interlocking.Herr), signal
	return func(s *Session) interlocking.Reason {
		if mode == "" {
			return s.Sim.Logic.TurnKnobBack(signal)
		}
		return s.Sim.Logic.WorkKnob(signal, mode)
	}
}

func (*parser) drop() action { return done(func(s *Session) { s.Sim.Logic.DropSelection() }) }

func (p *parser) remind() action {
	control := p.cappable()
	on := !p.Accept("off")
	if on {
		p.about.restriction = seat.Remind{Control: control}
	}
	return done(func(s *Session) { s.Sim.Logic.Remind(control, on) })
}

// cappable reads something that can carry a reminder.
func (p *parser) cappable() (ref interlocking.Ref) {
	switch source.OneOf(p.Words, "signal", "points", "track", "switch", "button") {
	case "signal":
		if p.about.Signal = p.signal(); p.OK() {
			return interlocking.SignalRef(p.about.Signal)
		}
	case "points":
		if p.about.Points = p.points(); p.OK() {
			return interlocking.PointsRef(p.about.Points)
		}
	case "track":
		if p.about.Track = p.track(); p.OK() {
			return interlocking.TrackRef(p.about.Track)
		}
	case "switch":
		p.about.Control = source.Pick(p.Words, layouts.WantSwitch, &p.layout.Switches)
	case "button":
		p.about.Control = source.Pick(p.Words, layouts.WantButton, &p.layout.Buttons)
	}
	if !p.OK() {
		return ref
	}
	return interlocking.Label(p.about.Control.Name)
}

// lieOr reads a lie, or a word that stands for NoLie.
func (p *parser) lieOr(none string, points *layouts.Points) layouts.Lie {
	if p.Accept(none) {
		return layouts.NoLie
	}
	return layouts.ReadLie(p.Words, points)
}

func (p *parser) key() action {
	points := p.points()
	lie := p.lieOr("free", points)
	if p.about.Points = points; lie != layouts.NoLie {
		p.about.restriction = seat.TurnKey{Setting: layouts.Setting{Points: points, Lie: lie}}
	}
	return func(s *Session) interlocking.Reason { return s.Sim.Logic.TurnKey(points, lie) }
}

func (p *parser) route() action {
	q := interlocking.Request{Mode: source.OneOf(p.Words, layouts.Modes...), From: p.signal(), To: p.routeEnd(), Call: p.call()}
	if p.OK() {
		p.about.Request, p.about.Presses = &q, presses(q, p.session.Sim.Style)
	}
	return func(s *Session) interlocking.Reason { return s.Sim.SetRoute(q) }
}

// presses takes a route apart into what the hand does. On an AR panel that assumes the preferred path.
func presses(q interlocking.Request, style layouts.Style) (lines []string) {
	from := source.Quote(q.From.Name)
	if paths := layouts.RoutesBetween(q.From, q.To); style == layouts.AR && paths != nil {
		for _, need := range paths[0].Points {
			if need.Points.Working == layouts.Central {
				lines = append(lines, "key "+source.Quote(need.Points.Name)+" "+need.Lie.String())
			}
		}
	}
	switch {
	case !style.HasKnobs():
		lines = append(lines, "press "+string(q.Mode), "press "+from)
	case q.Mode == layouts.NORM:
		lines = append(lines, "press "+from)
	default:
		lines = append(lines, "turn "+from+choose(q.Mode == layouts.BS, " down", " up"))
	}
	if q.Call != interlocking.NoCall {
		lines = append(lines, "press "+string(q.Call))
	}
	if style != layouts.AR {
		lines = append(lines, "press track "+source.Quote(q.To.Name))
	}
	return lines
}

func (p *parser) routeEnd() *layouts.Track {
	if p.Accept("track") {
		return p.track()
	}
	p.Accept("signal")
	if signal, ok := p.layout.Signals.Find(p.Peek()); ok && signal.Approach().Track != nil {
		p.Skip()
		return signal.Approach().Track
	}
	p.Offer(p.layout.Signals.List()...)
	p.Fail(wantEnd)
	return nil
}

func (p *parser) cancel() action {
	p.Accept("signal")
	signal := p.signal()
	if p.OK() {
		p.about = cancelling(signal, p.session.Sim.Style)
	}
	return func(s *Session) interlocking.Reason { return s.Sim.Cancel(signal) }
}

func cancelling(signal *layouts.Signal, style layouts.Style) About {
	about := About{Choice: interlocking.Herr, Signal: signal}
	if !style.HasKnobs() {
		about.Presses = []string{"press HERR", "press " + source.Quote(signal.Name)}
	}
	return about
}

// MoveText returns the command that puts a control in a position.
func MoveText(move layouts.ControlPosition) string {
	c, on := move.Control, move.Position != layouts.Off
	name := source.Quote(c.Name)
	switch {
	case c.Kind == layouts.Lever:
		return "lever " + c.Label + choose(on, " reverse", " normal")
	case c.Kind == layouts.Krukje:
		return choose(on, move.String(), c.Name+" normal")
	case c.Kind == layouts.Key:
		return choose(on, "take ", "return ") + name
	case len(c.Positions) == 2:
		return "switch " + name + choose(on, " on", " off")
	case c.Positions != nil:
		return "switch " + name + " " + source.Quote(c.Positions[move.Position])
	case !on:
		return choose(c.Latches, "pull ", "release ") + name
	}
	return choose(c.Hold > 0, "hold ", "press ") + name
}
