package script

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

func (p *parser) fault() action {
	var (
		faults []field.Fault
		outage field.Outage
	)
	random := p.Accept("random")
	if !random {
		faults, outage = p.faults()
	}
	p.about.Breaks = faults
	wait := p.moment()
	return done(func(s *Session) {
		s.Sim.After(wait(s), func() {
			if random {
				s.Sim.BreakSomething()
			}
			for _, f := range faults {
				s.Sim.Field.Break(f, outage)
			}
		})
	})
}

// moment reads `in 5m`, `at 08:10` or nothing. What it returns says how long that is from now.
func (p *parser) moment() func(*Session) layouts.Tick {
	var after layouts.Tick
	switch source.Maybe(p.Words, "in", "at") {
	case "at":
		at := layouts.ReadClock(p.Words)
		return func(s *Session) layouts.Tick { return timeUntil(at, s.start, s.Sim.Now()) }
	case "in":
		after = layouts.ReadDuration(p.Words)
	}
	return func(*Session) layouts.Tick { return after }
}

// timeUntil returns how long it is until itIs says that a time has come, or 0 if it has.
func timeUntil(at, start, now layouts.Tick) layouts.Tick {
	switch {
	case itIs(at, start, now):
		return 0
	case at >= layouts.Day:
		return start - start%layouts.Day + at - now
	}
	return (at + layouts.Day - now%layouts.Day) % layouts.Day
}

func (p *parser) randomFaults() action {
	var gap layouts.Tick
	if source.OneOf(p.Words, "every", "off") == "every" {
		gap = max(layouts.ReadDuration(p.Words), layouts.Second)
	}
	return done(func(s *Session) { s.Sim.BreakEvery(gap) })
}

func (p *parser) repair() action {
	if p.Accept("all") {
		return done(func(s *Session) {
			for _, f := range s.Sim.Field.Faults() {
				s.Sim.Field.Repair(f)
			}
		})
	}
	faults, _ := p.faults()
	return func(s *Session) interlocking.Reason {
		why := interlocking.Reason{Cause: field.NoSuchFault}
		for _, f := range faults {
			if s.Sim.Field.Repair(f) {
				why = interlocking.Reason{}
			}
		}
		return why
	}
}

// faults reads what has failed. That is one fault, unless a name covers several lamps.
func (p *parser) faults() (faults []field.Fault, outage field.Outage) {
	var f field.Fault
	ahead := *p.Words
	switch source.Maybe(p.Words, "power", "transmission", "points", "track", "before", "signal", "lamp", "crossing", "storingsmelder", "train") {
	case "storingsmelder":
		f = field.Fault{Kind: field.DeadMelder, Melder: p.melder()}
	case "power":
		f = field.Fault{Kind: field.PowerFailure, Station: p.station()}
		outage = p.outage(f.Station)
	case "transmission":
		f = field.Fault{Kind: field.TransmissionFailure, Station: p.station()}
	case "points":
		f.Points = p.points()
		if f.Kind = source.Maybe(p.Words, field.StuckPoints, field.LostDetection, field.FrozenPoints); f.Kind == "" {
			f = p.falseOccupancy(ahead)
		}
	case "track":
		if f = (field.Fault{Kind: field.StuckLine, Line: p.track()}); f.Line == nil || f.Line.Block == "" || !p.Accept(string(f.Kind)) {
			f = p.falseOccupancy(ahead)
		}
	case "before":
		f = p.falseOccupancy(ahead)
	case "signal":
		f = field.Fault{Kind: field.DeadBulb, Signal: p.signal()}
		p.Expect("lamp")
		f.Colour = source.OneOf(p.Words, layouts.Colours...)
	case "lamp":
		for _, lamp := range p.lamps() {
			faults = append(faults, field.Fault{Kind: field.DeadLamp, Lamp: lamp})
		}
		return faults, outage
	case "crossing":
		if f = (field.Fault{Kind: field.DeadCrossing, Crossing: p.crossing()}); p.Accept(string(field.StuckCrossing)) {
			f.Kind = field.StuckCrossing
		}
	case "train":
		f = field.Fault{Kind: field.StrandedTrain, Train: field.TrainID(p.Word(wantTrain))}
		p.Accept(string(f.Kind))
	default:
		f = field.Fault{Kind: field.OwnFault, Own: source.Pick(p.Words, wantFault, &p.layout.Faults)}
	}
	return []field.Fault{f}, outage
}

// falseOccupancy goes back to where a fault began, and reads it as PLACE occupied.
func (p *parser) falseOccupancy(start source.Words) field.Fault {
	if !p.OK() {
		return field.Fault{}
	}
	tried, mark := p.Offered(), p.Mark()
	*p.Words = start
	at := p.place()
	if p.Mark() == mark {
		p.Offer(tried...)
	}
	if p.Expect(string(field.FalseOccupancy)); !p.OK() {
		return field.Fault{}
	}
	return field.Fault{Kind: field.FalseOccupancy, Section: at.Segment.Section}
}

// station reads a station's name; without one it is the main station.
func (p *parser) station() *layouts.Station {
	if s, ok := source.Try(p.Words, &p.layout.Stations); ok {
		return s
	}
	if len(p.layout.Stations.All) == 0 {
		p.Fail(layouts.WantStation)
		return nil
	}
	return p.layout.Stations.All[0]
}

func (p *parser) outage(s *layouts.Station) (outage field.Outage) {
	for {
		switch source.Maybe(p.Words, "battery", "silent") {
		case "silent":
			outage.Silent = true
		case "battery":
			outage.Battery = s.Battery
			if p.numberFollows() {
				outage.Battery = layouts.ReadDuration(p.Words)
			}
		default:
			return outage
		}
	}
}

// FaultText writes a fault as `fault` and `repair` take it.
func FaultText(f field.Fault) string {
	name, kind := source.Quote(f.Subject().Name), string(f.Kind)
	switch f.Kind {
	case field.PowerFailure, field.TransmissionFailure, field.DeadMelder:
		return kind + " " + name
	case field.FalseOccupancy:
		return f.Section.Address() + " " + kind
	case field.DeadBulb:
		return "signal " + name + " lamp " + string(f.Colour)
	case field.DeadLamp:
		return "lamp " + f.Lamp.Name
	case field.DeadCrossing:
		return "crossing " + name
	case field.OwnFault:
		return name
	}
	return string(f.Subject().Kind) + " " + name + " " + kind
}
