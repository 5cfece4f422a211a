package script

import (
	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// worksTime is what a foreman asks for unless told otherwise.
const worksTime = 20 * layouts.Minute

func (p *parser) sighting() action {
	if p.Accept("off") {
		return done(func(s *Session) { s.Sim.EndSightings() })
	}
	at, what := p.place(), sim.SawPeople
	if source.Maybe(p.Words, "people", "obstacle") == "obstacle" {
		what = sim.SawObstacle
	}
	lasts := p.lasting(layouts.Never)
	return done(func(s *Session) { s.Sim.AddSighting(at.Place, what, lasts) })
}

// lasting reads `[for DURATION]`.
func (p *parser) lasting(otherwise layouts.Tick) layouts.Tick {
	if p.Accept("for") {
		return max(layouts.ReadDuration(p.Words), layouts.Second)
	}
	return otherwise
}

func (p *parser) workedTrack() *layouts.Track {
	p.Expect("track")
	return p.track()
}

func (p *parser) works() action {
	track, takes := p.workedTrack(), p.lasting(worksTime)
	return func(s *Session) interlocking.Reason { return s.Sim.RequestWorks(track, takes) }
}

func (p *parser) grant() action {
	track := p.workedTrack()
	p.Expect("until")
	until := layouts.ReadClock(p.Words) % layouts.Day
	return func(s *Session) interlocking.Reason { return s.Sim.Grant(track, until) }
}

func (p *parser) takeBack() action {
	track := p.workedTrack()
	return func(s *Session) interlocking.Reason { return s.Sim.TakeBack(track) }
}

func (p *parser) worksFact() Condition {
	track := p.workedTrack()
	want := source.OneOf(p.Words, sim.WorksAsked, sim.WorksGranted, sim.WorksClear, sim.WorksNone)
	return stateIs(string(want), func(s *Session) string { return string(s.Sim.WorksStage(track)) })
}
