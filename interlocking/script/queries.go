package script

import (
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/layouts"
	"tco/layouts/source"
)

// explain reads `why X` or `inspect X`. The first prints the reason, the second all there is to know.
func (p *parser) explain(inFull bool) func(*Session) error {
	ask := p.subject(inFull)
	train := p.train
	return func(s *Session) error {
		if train != "" && s.Sim.Journey(train) == nil {
			return s.noTrain(train)
		}
		for _, fact := range ask(s) {
			s.print(s.Phrases.Reason(fact))
		}
		return nil
	}
}

func (p *parser) subject(inFull bool) func(*Session) []interlocking.Reason {
	first := func(facts []interlocking.Reason) []interlocking.Reason {
		if inFull {
			return facts
		}
		return facts[:1]
	}
	start := *p.Words
	switch source.OneOf(p.Words, "signal", "points", "train", "track", "before", "section", "crossing",
		"switch", "button", "control", "storingsmelder") {
	case "storingsmelder":
		melder := p.melder()
		return func(s *Session) []interlocking.Reason { return first(s.Sim.InspectMelder(melder)) }
	case "control":
		c := p.control()
		return func(s *Session) []interlocking.Reason { return s.Sim.Logic.InspectControl(c) }
	case "signal":
		signal := p.signal()
		return func(s *Session) []interlocking.Reason { return first(s.Sim.InspectSignal(signal)) }
	case "points":
		points := p.points()
		if !inFull {
			return func(s *Session) []interlocking.Reason { return s.Sim.Logic.InspectPoints(points)[:1] }
		}
		return func(s *Session) []interlocking.Reason { return s.Sim.InspectPoints(points) }
	case "train":
		id := p.knownTrain()
		if !inFull {
			return func(s *Session) []interlocking.Reason { return s.Sim.WhyTrain(s.Sim.Journey(id)) }
		}
		return func(s *Session) []interlocking.Reason { return s.Sim.InspectTrain(s.Sim.Journey(id)) }
	case "crossing":
		crossing := p.crossing()
		return func(s *Session) []interlocking.Reason { return first(s.Sim.InspectCrossing(crossing)) }
	case "switch":
		c := source.Pick(p.Words, layouts.WantSwitch, &p.layout.Switches)
		return func(s *Session) []interlocking.Reason { return s.Sim.Logic.InspectControl(c) }
	case "button":
		c := source.Pick(p.Words, layouts.WantButton, &p.layout.Buttons)
		return func(s *Session) []interlocking.Reason { return s.Sim.Logic.InspectControl(c) }
	case "track", "before":
		*p.Words = start
	}
	at := p.place()
	return func(s *Session) []interlocking.Reason { return first(s.Sim.Logic.InspectSections(at.ref, at.sections)) }
}

func (p *parser) show() func(*Session) error {
	what := source.OneOf(p.Words, "panel", "summary", "events", "advice")
	return func(s *Session) error {
		switch {
		case what == "summary":
			s.showSummary()
		case what == "advice":
			s.showAdvice()
		case what == "events":
			for _, e := range s.Sim.Snapshot().Events {
				s.print(e.At.Clock() + " " + s.Phrases.Event(e))
			}
		case s.Picture != nil:
			for line := range strings.SplitSeq(s.Picture(s.Sim.Snapshot()), "\n") {
				s.print(line)
			}
		}
		return nil
	}
}

// showSummary is for programs to read, so it is the same in every language.
func (s *Session) showSummary() {
	totals, present, waiting := s.Sim.Totals(), 0, 0
	for _, j := range s.Sim.Journeys() {
		switch {
		case j.Train.Gone():
		case j.Entered > 0:
			present++
		case j.Enter <= s.Sim.Now():
			waiting++
		}
	}
	struck, repaired := s.Sim.Field.FaultCount()
	s.print("time: " + s.Sim.Now().Clock())
	for _, line := range []struct {
		name  string
		value int
	}{
		{"trains", totals.Trains}, {"present", present}, {"waiting", waiting}, {"late", totals.Late},
		{"delay", totals.Delay.Seconds()}, {"astray", totals.Astray}, {"accidents", totals.Accidents}, {"incidents", totals.Incidents},
		{"faults", struck}, {"repaired", repaired},
	} {
		s.print(line.name + ": " + strconv.Itoa(line.value))
	}
	if s.Mistakes != nil {
		s.print("mistakes: " + strconv.Itoa(s.Mistakes()))
	}
	s.print("digest: " + Digest(s.Sim))
}

// control reads the name of a control of any kind, such as "handel 46".
func (p *parser) control() *layouts.Control {
	for _, c := range p.layout.Controls {
		if p.Accept(c.Name) {
			return c
		}
	}
	p.Fail(layouts.WantSwitch)
	return nil
}
