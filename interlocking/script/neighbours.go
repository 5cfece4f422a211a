package script

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/seat"
	"tco/layouts"
	"tco/layouts/source"
)

const wantLine source.Want = "a line to that neighbour"

// callNeighbour reads `NAME hold|send`, or else `warn DANGER`, `blocked track T` or `track T for TRAIN`, each perhaps with `off`.
func (p *parser) callNeighbour() action {
	edge := p.edge()
	switch request := source.OneOf(p.Words, "hold", "send", "warn", "blocked", "track"); request {
	case "warn":
		danger, on := p.danger(), !p.Accept("off")
		return func(s *Session) interlocking.Reason { return s.Sim.WarnNeighbour(edge.Neighbour, danger, on) }
	case "blocked":
		p.Expect("track")
		line, on := p.lineTo(edge), !p.Accept("off")
		if on && p.OK() {
			p.about.restriction = seat.TellBlocked{Track: line}
		}
		return func(s *Session) interlocking.Reason { return s.Sim.TellBlocked(line, on) }
	case "track":
		line := p.lineTo(edge)
		p.Expect("for")
		id, on := p.knownTrain(), !p.Accept("off")
		if on && p.OK() {
			p.about.restriction = seat.AskTrack{Track: line}
		}
		return func(s *Session) interlocking.Reason { return s.Sim.AskForTrack(line, s.Sim.Journey(id).ID, on) }
	default:
		if request == "hold" && p.OK() {
			p.about.restriction = seat.Hold{Neighbour: edge.Neighbour}
		}
		return done(func(s *Session) { s.Sim.CallNeighbour(edge.Neighbour, request == "hold") })
	}
}

func (p *parser) lineTo(neighbour *layouts.Edge) *layouts.Track {
	for _, e := range p.layout.Edges {
		if p.OK() && e.Neighbour == neighbour.Neighbour && p.Accept(e.Track().Name) {
			return e.Track()
		}
	}
	p.Fail(wantLine)
	return nil
}

// callPost reads `NAME crossing C [sound]`.
func (p *parser) callPost() action {
	if p.layout.Railway == nil {
		p.Fail(layouts.WantPost)
		return nil
	}
	post := source.Pick(p.Words, layouts.WantPost, &p.layout.Railway.Posts)
	p.Expect("crossing")
	c, sound := p.crossing(), p.Accept("sound")
	return func(s *Session) interlocking.Reason { return s.Sim.TellPost(post, c, !sound) }
}

// danger reads what a neighbour can warn of: `crossing NAME`, `signal NAME` or `sighting PLACE`.
func (p *parser) danger() interlocking.Ref {
	switch source.OneOf(p.Words, "crossing", "signal", "sighting") {
	case "crossing":
		if c := p.crossing(); p.OK() {
			return interlocking.CrossingRef(c)
		}
	case "signal":
		if signal := p.signal(); p.OK() {
			return interlocking.SignalRef(signal)
		}
	case "sighting":
		if at := p.place(); p.OK() {
			return interlocking.SectionRef(at.Segment.Section)
		}
	}
	return interlocking.Ref{}
}

// DangerText words a danger as `call neighbour NAME warn` takes it.
func DangerText(l *layouts.Layout, danger interlocking.Ref) string {
	for _, s := range l.Sections {
		if interlocking.SectionRef(s) == danger {
			return "sighting " + s.Address()
		}
	}
	return string(danger.Kind) + " " + source.Quote(danger.Name)
}

func (p *parser) neighbourFact() Condition {
	edge, state := p.edge(), source.OneOf(p.Words, "holds", "sends", "warns", "spares")
	switch state {
	case "warns":
		danger := p.danger()
		return stateIs(state, func(s *Session) string {
			return choose(slices.Contains(s.Sim.Warned(edge.Neighbour), danger), "warns", "no warning")
		})
	case "spares":
		p.Expect("track")
		line := p.lineTo(edge)
		return stateIs(state, func(s *Session) string { return choose(s.Sim.Granted(line), "spares", "no promise") })
	}
	return stateIs(state, func(s *Session) string { return choose(s.Sim.Holding(edge.Neighbour), "holds", "sends") })
}

// toPost words a call to another post of a railway.
func (st *Statement) toPost(action seat.Action) {
	q := source.Quote
	switch a := action.(type) {
	case seat.Reply:
		st.says("reply", choose(a.Yes, "yes", "no"))
	case seat.AskTrack:
		st.train = field.TrainID(a.Train)
		st.says("call neighbour", q(a.Track.Cut.Edge.Neighbour), "track", q(a.Track.Name), "for", q(string(a.Train)), choose(a.Off, "off", ""))
	case seat.TellBlocked:
		st.says("call neighbour", q(a.Track.Cut.Edge.Neighbour), "blocked track", q(a.Track.Name), choose(a.Off, "off", ""))
	case seat.TellPost:
		st.says("call post", q(a.Crossing.Keeper().Place()), "crossing", q(a.Crossing.Name), choose(a.Sound, "sound", ""))
	}
}
