package script

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

func (p *parser) newTrain() action {
	var (
		edge *layouts.Edge
		head func(length layouts.Distance) field.Place
		way  layouts.Direction
	)
	id := field.TrainID(p.Word(wantTrain))
	switch source.OneOf(p.Words, "toward", "before", "on") {
	case "toward":
		edge = p.entry()
	case "before":
		if signal := p.signal(); p.OK() {
			head, way = func(layouts.Distance) field.Place { return field.StopPlace(signal) }, signal.Faces
		}
	case "on":
		p.Expect("track")
		track := p.track()
		way = map[string]layouts.Direction{"left": layouts.Left, "right": layouts.Right}[source.OneOf(p.Words, "left", "right")]
		head = func(length layouts.Distance) field.Place { return field.PlaceAround(track, way, length) }
	}
	var stands layouts.Tick
	if edge == nil && p.Accept("stands") {
		stands = layouts.ReadDuration(p.Words)
	}
	stock, calls, plan := p.trainOptions()
	return func(s *Session) interlocking.Reason {
		train := field.NewTrain(id, stock, calls)
		if edge != nil {
			return s.Sim.Send(train, edge, plan)
		}
		at := head(stock.Length)
		why := s.Sim.Stand(train, at, way, plan)
		if track := at.Segment.Track; stands > 0 && track != nil && !why.Given() {
			s.Sim.Field.Rework(train, id, slices.Insert(slices.Clone(calls), 0, field.Call{Track: track, Dwell: stands}), false)
		}
		return why
	}
}

// entry reads a signal, and returns the edge whose line leads to it.
func (p *parser) entry() *layouts.Edge {
	if signal, ok := p.layout.Signals.Find(p.Peek()); ok && layouts.EdgeBehind(signal) == nil {
		p.Fail(wantEntry)
	}
	if signal := p.signal(); p.OK() {
		return layouts.EdgeBehind(signal)
	}
	return nil
}

func (p *parser) trainOptions() (stock field.Stock, calls []field.Call, plan *timetable.Service) {
	for stock = field.OrdinaryStock; ; {
		switch source.Maybe(p.Words, "length", "speed", "stop", "for") {
		case "length":
			stock.Length = p.length()
		case "speed":
			stock.MaxSpeed = p.speed(5)
		case "stop":
			call := timetable.ReadCallPlace(p.Words, p.layout)
			call.Dwell, call.Reverse = layouts.ReadDuration(p.Words), p.Accept("reverse")
			calls = append(calls, call)
		case "for":
			plan = &timetable.Service{Kind: timetable.Other, To: p.edge()}
		default:
			return stock, calls, plan
		}
	}
}

func (p *parser) length() layouts.Distance {
	defer p.unit("m")
	return layouts.Distance(p.Number(wantLength, 10, 1000)) * layouts.Metre
}

func (p *parser) speed(least float64) layouts.Speed {
	defer p.unit("km/h")
	return layouts.Speed(p.Number(wantSpeed, least, 300))
}

// unit skips a unit after a number, without offering it.
func (p *parser) unit(name string) {
	if strings.EqualFold(p.Peek(), name) {
		p.Skip()
	}
}

func (p *parser) edge() *layouts.Edge {
	for _, e := range p.layout.Edges {
		if p.Accept(e.Neighbour) {
			return e
		}
	}
	for _, e := range p.layout.Edges {
		if e.Written != "" && p.OK() && strings.EqualFold(p.Peek(), e.Written) {
			p.Skip()
			return e
		}
	}
	p.Fail(wantEdge)
	return nil
}

// onTrain reads a train's number, and makes an action that needs the train to be on the railway.
func (p *parser) onTrain(do func(*field.Field, *field.Train) interlocking.Reason) action {
	p.Accept("train")
	id := p.knownTrain()
	return func(s *Session) interlocking.Reason {
		j := s.Sim.Journey(id)
		if j.Entered == 0 {
			return s.Sim.WhyTrain(j)[0]
		}
		return do(s.Sim.Field, j.Train)
	}
}

func (p *parser) order() action {
	var order field.Order
	act := p.onTrain(func(f *field.Field, t *field.Train) interlocking.Reason { return f.Give(t, order) })
	order = source.OneOf(p.Words, field.Orders...)
	p.about.answer = interlocking.Reason{Cause: "ack-order", Obstacle: interlocking.Label(order)}
	p.about.Order, p.about.restriction = order, seat.Dictate{Train: terms.TrainID(p.train)}
	return act
}

func (p *parser) halt() action {
	act := p.onTrain((*field.Field).Halt)
	p.answeredBy("ack-halt")
	p.about.restriction = seat.Tell{Train: terms.TrainID(p.train), Request: seat.Halt}
	return act
}

func (p *parser) drive() action {
	var to *layouts.Track
	p.answeredBy("ack-drive")
	act := p.onTrain(func(f *field.Field, t *field.Train) interlocking.Reason { return f.Proceed(t, to) })
	if p.Accept("to") {
		p.Expect("track")
		to = p.track()
	}
	return act
}

func (p *parser) plan() action {
	p.Accept("train")
	id := p.knownTrain()
	p.Expect("track")
	track := p.track()
	p.plans = true
	return func(s *Session) interlocking.Reason { return s.Sim.Plan(s.Sim.Coming(id), track) }
}

func (p *parser) uncouple() action {
	p.Accept("train")
	id, length := p.knownTrain(), p.length()
	p.Expect("as")
	rear := field.TrainID(p.Word(wantTrain))
	return func(s *Session) interlocking.Reason { return s.Sim.Uncouple(s.Sim.Journey(id).Train, length, rear) }
}

func (p *parser) remove() action {
	p.Accept("train")
	id := p.knownTrain()
	return done(func(s *Session) { s.Sim.Field.Remove(s.Sim.Journey(id).Train) })
}

func (p *parser) throw() action {
	points := p.points()
	lie := layouts.ReadLie(p.Words, points)
	return func(s *Session) interlocking.Reason { return s.Sim.Throw(points, lie) }
}

func (p *parser) crank() action {
	points := p.points()
	lie := p.lieOr("out", points)
	return func(s *Session) interlocking.Reason { return s.Sim.Field.Crank(points, lie) }
}
