package script

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/search"
	"tco/interlocking/internal/seat"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	wantJob     source.Want = "a job outside"
	wantMessage source.Want = "a message in quotes"
)

func (*parser) answer() action { return func(s *Session) interlocking.Reason { return s.Sim.Answer() } }

func (*parser) hangUp() action { return done(func(s *Session) { s.Sim.HangUp() }) }

func (p *parser) ask() action {
	p.Accept("train")
	id := p.knownTrain()
	question := source.OneOf(p.Words, "where", "sight", "couple", "reverse", "why", "fetch")
	if question == "fetch" {
		stranded := p.knownTrain()
		p.train = id
		return func(s *Session) interlocking.Reason {
			if s.Sim.Journey(stranded) == nil {
				return interlocking.Reason{Cause: field.Gone, Subject: stranded.Ref()}
			}
			return s.Sim.AskToFetch(s.Sim.Journey(id), s.Sim.Journey(stranded))
		}
	}
	ask := map[string]func(*sim.Sim, *sim.Journey) interlocking.Reason{
		"where": (*sim.Sim).AskWhere, "sight": (*sim.Sim).AskSight, "why": (*sim.Sim).AskWhy,
		"couple": (*sim.Sim).AskToCouple, "reverse": (*sim.Sim).AskToReverse,
	}[question]
	return func(s *Session) interlocking.Reason { return ask(s.Sim, s.Sim.Journey(id)) }
}

func (p *parser) repairs() action {
	varied := source.OneOf(p.Words, "fixed", "varied") == "varied"
	return done(func(s *Session) { s.Sim.SetVariedRepairs(varied) })
}

// saidFact is about the last thing said to the dispatcher, while the line is open.
func (p *parser) saidFact() Condition {
	cause := p.cause()
	return Condition{
		holds: func(s *Session) bool { return s.Sim.Telephone().Said.Cause == cause },
		found: func(s *Session) string {
			said := s.Sim.Telephone().Said
			return choose(said.Given(), s.describe(said), s.Phrases.Say("ui.nothing"))
		},
	}
}

func (p *parser) phoneCall() action {
	switch source.OneOf(p.Words, "train", "technician", "shunter", "neighbour", "post") {
	case "post":
		return p.callPost()
	case "train":
		id := p.knownTrain()
		return done(func(s *Session) { s.Sim.CallDriver(s.Sim.Journey(id)) })
	case "technician":
		suspect, concerns := p.suspect()
		p.about.Concerns = concerns
		var symptom field.FaultKind
		if p.Accept("symptom") {
			symptom = source.OneOf(p.Words, sim.Symptoms...)
		}
		return done(func(s *Session) { s.Sim.ReportSymptom(suspect, symptom, concerns) })
	case "shunter":
		return p.callShunter()
	}
	return p.callNeighbour()
}

func (p *parser) callShunter() action {
	start := *p.Words
	job := p.action(wantJob, Outside, AtPanel)
	if p.OK() && job.Role != Outside {
		*p.Words = start
		p.Fail(wantJob)
	}
	control := p.about.Control
	p.role, p.about = AtDesk, About{}
	return done(func(s *Session) {
		s.Sim.CallShunter(func() interlocking.Reason {
			why := job.act(s)
			if control != nil && control.Hold > 0 && !why.Given() {
				s.Sim.After(control.Hold+layouts.Second, func() { s.Sim.Work(control, layouts.Off) })
			}
			return why
		})
	})
}

// suspect reads what the dispatcher reports as faulty, and returns which faults a technician finds there.
func (p *parser) suspect() (ref interlocking.Ref, concerns func(field.Fault) bool) {
	start := *p.Words
	switch word := source.Maybe(p.Words, "power", "transmission", "points", "track", "before", "signal", "crossing", "train", "lamp"); word {
	case "power", "transmission":
		if station := p.station(); p.OK() {
			return search.At(p.layout, seat.Suspect{Kind: seat.Failure(word), Station: station})
		}
	case "points":
		if points := p.points(); p.OK() {
			return search.At(p.layout, seat.Suspect{Points: points})
		}
	case "track", "before":
		*p.Words = start
		if at := p.place(); p.OK() {
			return at.ref, search.OnTrack(at.Segment.Track, at.sections)
		}
	case "signal":
		if signal := p.signal(); p.OK() {
			return search.At(p.layout, seat.Suspect{Signal: signal})
		}
	case "lamp":
		if lamps := p.lamps(); p.OK() {
			return interlocking.LampRef(lamps[0]), func(f field.Fault) bool { return slices.Contains(lamps, f.Lamp) }
		}
	default:
		*p.Words = start
		if faults, _ := p.faults(); p.OK() && faults[0].Crossing != nil {
			return search.At(p.layout, seat.Suspect{Crossing: faults[0].Crossing})
		} else if p.OK() {
			return faults[0].Subject(), func(f field.Fault) bool { return f.Subject() == faults[0].Subject() }
		}
	}
	return ref, nil
}

// ring reads `ring WHO "English" ["Nederlands"]`.
func (p *parser) ring() action {
	var from interlocking.Ref
	switch source.Maybe(p.Words, "shunter", "technician", "train", "colleague") {
	case "colleague":
		from = colleague
	case "shunter":
		from = sim.Shunter
	case "technician":
		from = sim.Technician
	case "train":
		from = field.TrainID(p.Word(wantTrain)).Ref()
	default:
		from = interlocking.Label(p.Word(wantEdge))
	}
	text := layouts.Text{English: source.Printable(p.Typed(wantMessage))}
	if p.More() {
		text.Dutch = source.Printable(p.Typed(wantMessage))
	}
	return done(func(s *Session) { s.Sim.Ring(from, interlocking.Reason{Cause: sim.Says, Why: text}) })
}
