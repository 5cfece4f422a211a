package story

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/circuit"
)

// Place is where a fault is, and where it shows.
type Place struct {
	Fault field.Fault
	// These lie along the track. The fault of a station or of a post's own apparatus has many.
	Points    []*layouts.Points
	Signals   []*layouts.Signal
	Crossings []*layouts.Crossing
	Sections  []*layouts.Section
	// These show it on the panel.
	Lamps   []*layouts.Lamp
	Melders []*layouts.Storingsmelder

	clauses []layouts.Clause
}

func placeOf(l *layouts.Layout, f field.Fault) Place {
	p := Place{Fault: f}
	switch {
	case f.Points != nil:
		p.Points = []*layouts.Points{f.Points}
	case f.Signal != nil:
		p.Signals, p.clauses = []*layouts.Signal{f.Signal}, []layouts.Clause{f.Signal.Clause}
	case f.Section != nil:
		p.Sections = []*layouts.Section{f.Section}
	case f.Line != nil:
		p.addLine(l, f.Line)
	case f.Crossing != nil:
		p.addCrossing(l, f.Crossing)
	case f.Melder != nil:
		p.Melders, p.clauses = []*layouts.Storingsmelder{f.Melder}, []layouts.Clause{f.Melder.Clause}
		for _, c := range f.Melder.Crossings {
			p.Crossings = append(p.Crossings, c.Crossing)
		}
	case f.Lamp != nil:
		p.addLamp(f.Lamp)
	case f.Station != nil:
		p.addStation(l, f.Station)
	case f.Own != nil:
		p.addApparatus(l, f.Own)
	}
	return p
}

func (p *Place) addLine(l *layouts.Layout, line *layouts.Track) {
	p.Sections, p.clauses = line.Sections, []layouts.Clause{line.Clause}
	p.Lamps = where(l.Lamps, func(lamp *layouts.Lamp) bool { return lamp.Arrow.Line == line })
}

func (p *Place) addCrossing(l *layouts.Layout, c *layouts.Crossing) {
	p.Crossings, p.clauses = []*layouts.Crossing{c}, []layouts.Clause{c.Clause}
	for _, m := range l.Storingsmelders.All {
		if slices.ContainsFunc(m.Crossings, func(n layouts.NumberedCrossing) bool { return n.Crossing == c }) {
			p.Melders, p.clauses = append(p.Melders, m), append(p.clauses, m.Clause)
		}
	}
}

func (p *Place) addLamp(lamp *layouts.Lamp) {
	p.Lamps, p.clauses = []*layouts.Lamp{lamp}, []layouts.Clause{lamp.Clause}
	switch {
	case lamp.Signal != nil:
		p.Signals = []*layouts.Signal{lamp.Signal}
	case lamp.Leg.Points != nil:
		p.Points = []*layouts.Points{lamp.Leg.Points}
	case lamp.Section != nil:
		p.Sections = []*layouts.Section{lamp.Section}
	case lamp.Track != nil:
		p.Sections = lamp.Track.Sections
	}
}

// addStation takes its points, or on a line its signals.
func (p *Place) addStation(l *layouts.Layout, s *layouts.Station) {
	p.clauses = []layouts.Clause{s.Clause}
	p.Points = where(l.Points.All, func(points *layouts.Points) bool { return points.Station == s && points.Working == layouts.Central })
	if len(p.Points) == 0 {
		p.Signals = where(l.Signals.All, func(signal *layouts.Signal) bool { return signal.Station == s })
	}
	p.Lamps = where(l.Lamps, func(lamp *layouts.Lamp) bool { return slices.Contains(inputsOf(lamp).Stations, s) })
}

// addApparatus takes what hangs on it, directly or through a control that it bars, and the lamps that its symptom names.
func (p *Place) addApparatus(l *layouts.Layout, own *layouts.Fault) {
	var barred []*layouts.Control
	p.addRules(l, func(r *layouts.Rule, in circuit.Inputs) bool {
		hangs := slices.Contains(in.Faults, own)
		for _, move := range r.Bar {
			if hangs {
				barred = append(barred, move.Control)
			}
		}
		return hangs
	})
	if len(p.Points)+len(p.Signals) == 0 {
		p.addRules(l, func(_ *layouts.Rule, in circuit.Inputs) bool {
			return slices.ContainsFunc(barred, func(c *layouts.Control) bool { return slices.Contains(in.Controls, c) })
		})
	}
	p.Lamps = where(l.Lamps, func(lamp *layouts.Lamp) bool {
		return !lamp.Outside && len(lamp.Label) > 1 && strings.Contains(own.Shows.English, " "+lamp.Label+" ")
	})
	if len(p.Lamps) == 0 {
		p.Lamps = where(l.Lamps, func(lamp *layouts.Lamp) bool { return slices.Contains(inputsOf(lamp).Faults, own) })
	}
}

// addRules takes the points that some rules heat, and the signals that they hold or clear.
func (p *Place) addRules(l *layouts.Layout, counts func(*layouts.Rule, circuit.Inputs) bool) {
	for _, r := range l.Rules {
		var in circuit.Inputs
		if in.Trace(r.When); counts(r, in) && len(r.Heat)+len(r.Hold)+len(r.Clear) > 0 {
			p.Points, p.Signals = circuit.Add(p.Points, r.Heat...), circuit.Add(p.Signals, slices.Concat(r.Hold, r.Clear)...)
			p.clauses = circuit.Add(p.clauses, r.Clause)
		}
	}
}

func inputsOf(lamp *layouts.Lamp) (in circuit.Inputs) {
	for _, c := range lamp.Cases {
		in.Trace(c.When)
	}
	return in
}

func where[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(one T) bool { return !keep(one) })
}

// reachedBy reports whether a train is on it.
func (p *Place) reachedBy(t *field.Train) bool {
	d := t.Direction()
	return p.Fault.Melder == nil && slices.ContainsFunc(t.Path(), func(s *layouts.Segment) bool {
		n := s.End(d.Opposite())
		return slices.Contains(p.Sections, s.Section) || slices.Contains(p.Crossings, n.Crossing) ||
			slices.Contains(p.Signals, n.Signal(d)) || n.Turnout != nil && slices.Contains(p.Points, n.Turnout.Points)
	})
}

// Name words it.
func (p *Place) Name(phrases *wording.Phrases) string {
	if own := p.Fault.Own; own != nil {
		return cmp.Or(own.Title.In(phrases.Language), own.Name)
	}
	return phrases.Ref(p.Fault.Subject())
}

// Broken reports whether its fault is there at some moment.
func (p *Place) Broken(now *sim.Snapshot) bool { return slices.Contains(now.Faults, p.Fault) }

// Truth says how it really is at some moment, which the panel cannot show.
func (p *Place) Truth(now *sim.Snapshot, phrases *wording.Phrases) string {
	truth := wording.Capital(phrases.Say("truth.sound", p.Name(phrases)))
	if p.Broken(now) {
		truth = p.cause(phrases)
	}
	switch f := p.Fault; {
	case f.Points != nil && now.Blades[f.Points.ID] == layouts.NoLie:
		return truth + " " + phrases.Say("truth.halfway")
	case f.Points != nil:
		return truth + " " + phrases.Say("truth.blades", now.Blades[f.Points.ID].String())
	case f.Signal != nil:
		return truth + " " + phrases.Say("truth.aspect", phrases.Ref(interlocking.AspectRef(now.Aspects[f.Signal.ID])))
	case f.Crossing != nil:
		state := interlocking.Ref{Kind: interlocking.AState, Name: string(now.Crossings[f.Crossing.ID])}
		return truth + " " + phrases.Say("truth.state", phrases.Ref(state))
	}
	return truth
}

func (p *Place) cause(phrases *wording.Phrases) string {
	colour := phrases.Say(wording.Key("colour." + p.Fault.Colour))
	return wording.Capital(phrases.Say(wording.Key("truth."+p.Fault.Kind), p.Name(phrases), colour))
}
