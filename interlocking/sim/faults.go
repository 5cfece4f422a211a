package sim

import (
	"slices"

	"tco/interlocking/field"
	"tco/layouts"
)

// BreakEvery lets faults come unannounced, on average once in gap. With 0 no more come.
func (s *Sim) BreakEvery(gap layouts.Tick) { s.faultGap = gap }

func (s *Sim) breakAtRandom() {
	if s.faultGap > 0 && s.chance(s.faultGap.Seconds(), "fault now", s.now) == 0 {
		s.BreakSomething()
	}
}

// BreakSomething puts in a fault that the seed chooses: first its kind, so that all kinds are equally likely.
func (s *Sim) BreakSomething() {
	byKind := map[field.FaultKind][]field.Fault{}
	var kinds []field.FaultKind
	for _, f := range s.LikelyFaults() {
		if byKind[f.Kind] == nil {
			kinds = append(kinds, f.Kind)
		}
		byKind[f.Kind] = append(byKind[f.Kind], f)
	}
	if kinds == nil {
		return
	}
	salt := s.now + layouts.Tick(len(s.Field.Faults()))*layouts.Day // two at one moment differ
	faults := byKind[kinds[s.chance(len(kinds), "fault kind", salt)]]
	f := faults[s.chance(len(faults), "fault place", salt)]
	var outage field.Outage
	if f.Kind == field.PowerFailure && s.chance(2, "battery", salt) == 0 {
		outage.Battery = f.Station.Battery
	}
	s.Field.Break(f, outage)
}

// LikelyFaults lists those that chance may choose: the PossibleFaults, less those of apparatus that the post does not have.
func (s *Sim) LikelyFaults() []field.Fault {
	return slices.DeleteFunc(s.PossibleFaults(), func(f field.Fault) bool { return !s.hasApparatus(f) || s.liesAtOtherPost(f) })
}

// liesAtOtherPost reports whether a fault is in something that another post of the railway has.
func (s *Sim) liesAtOtherPost(f field.Fault) bool {
	return f.Signal != nil && f.Signal.Mirrors != nil || f.Section != nil && f.Section.Mirrors() ||
		f.Crossing != nil && f.Crossing.Keeper() != nil || f.Train != "" && s.Journey(f.Train).Train.Shadow()
}

func (s *Sim) hasApparatus(f field.Fault) bool {
	switch f.Kind {
	case field.TransmissionFailure:
		return !f.Station.OnTheSpot && !f.Station.Post
	case field.StuckPoints:
		return f.Points.Remote()
	case field.FrozenPoints:
		return f.Points.Working != layouts.ByLever
	case field.LostDetection:
		return f.Points.Working != layouts.Hand
	case field.FalseOccupancy:
		return !f.Section.Undetected
	case field.StuckLine:
		return f.Line.Block != layouts.Double
	case field.DeadLamp:
		return f.Lamp.On(s.Style)
	case field.DeadBulb:
		return s.hasBulb(f.Signal, f.Colour)
	}
	return true
}

func (s *Sim) hasBulb(signal *layouts.Signal, colour layouts.Colour) bool {
	switch {
	case signal.Kind == layouts.Board, colour == layouts.Blue:
		return false
	case colour == layouts.White:
		return slices.ContainsFunc(s.Layout.Rules, func(r *layouts.Rule) bool { return slices.Contains(r.White, signal) })
	}
	return colour != layouts.Red || signal.Kind != layouts.Distant
}

// PossibleFaults lists the faults that this railway could get now: all that the `fault` command takes, whether or not
// it can show. Of the trains it names those that are on the railway.
func (s *Sim) PossibleFaults() []field.Fault {
	var all []field.Fault
	l := s.Layout
	for _, station := range l.Stations.All {
		for _, kind := range []field.FaultKind{field.PowerFailure, field.TransmissionFailure} {
			all = append(all, field.Fault{Kind: kind, Station: station})
		}
	}
	for _, p := range l.Points.All {
		for _, kind := range []field.FaultKind{field.StuckPoints, field.LostDetection, field.FrozenPoints} {
			all = append(all, field.Fault{Kind: kind, Points: p})
		}
	}
	for _, section := range l.Sections {
		all = append(all, field.Fault{Kind: field.FalseOccupancy, Section: section})
	}
	all = append(all, s.possibleLampFaults()...)
	for _, c := range l.Crossings.All {
		all = append(all, field.Fault{Kind: field.DeadCrossing, Crossing: c}, field.Fault{Kind: field.StuckCrossing, Crossing: c})
	}
	for _, m := range l.Storingsmelders.All {
		all = append(all, field.Fault{Kind: field.DeadMelder, Melder: m})
	}
	for _, t := range l.Tracks.All {
		if t.Block != "" {
			all = append(all, field.Fault{Kind: field.StuckLine, Line: t})
		}
	}
	for _, t := range s.Field.Trains() {
		if t.ID != "" {
			all = append(all, field.Fault{Kind: field.StrandedTrain, Train: t.ID})
		}
	}
	for _, own := range l.Faults.All {
		all = append(all, field.Fault{Kind: field.OwnFault, Own: own})
	}
	return slices.DeleteFunc(all, s.Field.Has)
}

func (s *Sim) possibleLampFaults() (all []field.Fault) {
	for _, signal := range s.Layout.Signals.All {
		for _, colour := range layouts.Colours {
			all = append(all, field.Fault{Kind: field.DeadBulb, Signal: signal, Colour: colour})
		}
	}
	for _, lamp := range s.Layout.Lamps {
		all = append(all, field.Fault{Kind: field.DeadLamp, Lamp: lamp})
	}
	return all
}
