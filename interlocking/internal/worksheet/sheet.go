// Package worksheet is the paper that a dispatcher keeps: which train is where, as far as that follows from the view.
// It moves each train along by its timetable speed, and puts it right whenever a lamp or a driver says more.
// It never diagnoses. It is our assumption, and no part of the historical panel.
package worksheet

import (
	"iter"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// Sheet follows one view.
type Sheet struct {
	*seat.View
	// Planner plans on what the sheet has.
	Planner *planning.Planner

	trains  []*Train
	planned []*planning.Train
	present []*Train
	lamps   []lampNote
	// lit lists the zones whose lamp is, by ID.
	lit     []int
	glances seat.Glances
	// zonesOf lists for each section the zones that it is in, the smallest first.
	zonesOf [][]*seat.Zone
	// lastRoute holds each signal's route as it was last seen to stand, until a train has used it.
	lastRoute []*layouts.Route
	// entered counts for each signal the routes that a train is in.
	entered, enteredNow []uint8
	// showing lists the routes that lead straight onto a line, with their signal off. Only that signal tells when a train takes one.
	showing []interlocking.Lock
	// These are room to work in.
	locks, spareShowing []interlocking.Lock
	nearby              []*Train
	covers              covers
	// automatic is true for the signals on AUT, and asked for the self-setting routes that are being asked for.
	automatic, asked []bool
	// revision is the panel's at the last look, and moves counts how often a train has come onto another segment.
	revision, moves int
	reckoned        layouts.Tick
	// Wagons lists the sections that have turned out to be occupied in earnest.
	Wagons []*layouts.Section
}

type lampNote struct {
	shows seat.Occupation
	since layouts.Tick
	// by is the train that last explained it, and mostly still does.
	by *Train
}

// New returns a sheet that knows only what can be seen and heard now.
func New(v *seat.View, tracks *ways.Map) *Sheet {
	l := v.Layout
	signals := len(l.Signals.All)
	s := &Sheet{
		View: v, lamps: make([]lampNote, len(v.Zones)), zonesOf: make([][]*seat.Zone, len(l.Sections)), revision: -1,
		lastRoute: make([]*layouts.Route, signals), entered: make([]uint8, signals), enteredNow: make([]uint8, signals),
		automatic: make([]bool, signals), asked: make([]bool, len(l.SelfSettings)), reckoned: v.Now(),
		covers: covers{bySegment: make([]uint8, len(l.Segments))},
	}
	for _, z := range slices.SortedStableFunc(slices.Values(v.Zones), func(a, b *seat.Zone) int { return len(a.Sections) - len(b.Sections) }) {
		for _, section := range z.Sections {
			s.zonesOf[section.ID] = append(s.zonesOf[section.ID], z)
		}
	}
	s.Planner = planning.New(picture{s}, tracks)
	s.Look()
	return s
}

// Moves counts how often a train has been heard of, or has come onto another segment.
func (s *Sheet) Moves() int { return s.moves }

// All lists the trains that have been offered or are on the railway. The caller must not keep or change the list.
func (s *Sheet) All() []*Train { return s.trains }

// Present lists those that are on the railway.
func (s *Sheet) Present() []*Train { return s.present }

// Train returns one that is on the railway, or nil.
func (s *Sheet) Train(id terms.TrainID) *Train {
	for _, t := range s.present {
		if t.ID() == id {
			return t
		}
	}
	return nil
}

// Look brings the sheet up to date. The caller does so every second, and after each action.
func (s *Sheet) Look() {
	s.list()
	if now := s.Now(); now-s.reckoned >= layouts.Second {
		s.reckoned = now
		for _, t := range s.present {
			if t.Running() && t.word.At < now {
				t.reckon()
			}
		}
	}
	if s.IsBehind() {
		s.revision = s.Revision()
		s.readRoutes()
		s.readLamps()
		s.readAsked()
	}
}

// IsBehind reports whether the panel may have changed since the last look.
func (s *Sheet) IsBehind() bool { return s.revision != s.Revision() }

// list takes in the trains that have been offered, and the last word of each.
func (s *Sheet) list() {
	listed, news := s.Trains()
	if !news {
		return
	}
	changed := !slices.EqualFunc(listed, s.trains, func(l seat.Listed, t *Train) bool { return l == t.Listed })
	if changed {
		s.relist(listed)
	}
	for _, t := range s.trains {
		if word := t.Word(); word != t.word {
			reckoned := t.head
			t.hear(word)
			s.keepBehind(t, reckoned)
			changed = true
		}
	}
	if changed {
		s.moves++
		s.present = slices.DeleteFunc(slices.Clone(s.trains), func(t *Train) bool { return t.word == nil })
	}
}

// keepBehind puts back those that have followed a train to where it was reckoned to be, if it turns out not to have come so far.
func (s *Sheet) keepBehind(ahead *Train, reckoned layouts.Distance) {
	d, tail := ahead.Direction(), ahead.trail[0]
	for _, t := range s.present {
		at := slices.Index(t.trail, tail)
		follows := t != ahead && t.Direction() == d && d.Along(t.head, reckoned) > 0
		if follows && at > 0 && t.Running() && d.Along(t.least, tail.End(d.Opposite()).X) > 0 && !t.onSight {
			t.fallBack(at)
		}
	}
}

func (s *Sheet) relist(listed []seat.Listed) {
	old := s.trains
	s.trains, s.planned = nil, nil
	for _, l := range listed {
		t := &Train{Listed: l, sheet: s}
		if at := slices.IndexFunc(old, func(known *Train) bool { return known.Listed == l }); at >= 0 {
			t = old[at]
			old = slices.Concat(old[:at], old[at+1:])
		} else {
			t.Planned, t.lies = &planning.Train{Booking: l, Position: t}, t.lie
		}
		s.trains, s.planned = append(s.trains, t), append(s.planned, t.Planned)
	}
	for _, t := range old {
		t.gone = true
	}
}

// Route returns the route that stands from a signal, or nil.
// In a station that the panel does not show, that is the last that was seen, or one that sets itself.
func (s *Sheet) Route(signal *layouts.Signal) *layouts.Route {
	if s.Linked(signal.Station) {
		return s.Standing(signal)
	}
	for _, self := range s.Layout.SelfSettings {
		if self.Route.From == signal && self.Ask == nil && s.Holds(self.While) {
			return self.Route
		}
	}
	return s.lastRoute[signal.ID]
}

// TrainIn reports whether a train other than one may be in any of some sections.
func (s *Sheet) TrainIn(except *Train, sections ...*layouts.Section) bool {
	return slices.ContainsFunc(s.present, func(t *Train) bool { return t != except && t.MayBeIn(sections...) })
}

// Lit reports whether the panel shows that something is in one of some sections, and cannot mean any other.
func (s *Sheet) Lit(sections ...*layouts.Section) bool {
	outside := func(section *layouts.Section) bool { return !slices.Contains(sections, section) }
	for _, section := range sections {
		for _, z := range s.zonesOf[section.ID] {
			if s.lamps[z.ID].shows == seat.Occupied && !slices.ContainsFunc(z.Sections, func(other *layouts.Section) bool {
				return outside(other) && !s.Dark(other)
			}) {
				return true
			}
		}
	}
	return false
}

// Dark reports whether a lamp shows that a section is clear.
func (s *Sheet) Dark(section *layouts.Section) bool {
	for _, z := range s.zonesOf[section.ID] {
		if s.lamps[z.ID].shows == seat.Clear {
			return true
		}
	}
	return false
}

// Unexplained yields the zones whose lamp is lit although no train on the sheet can be there, each with how long it has been lit.
func (s *Sheet) Unexplained() iter.Seq2[*seat.Zone, layouts.Tick] {
	return func(yield func(*seat.Zone, layouts.Tick) bool) {
		for _, id := range s.lit {
			z, lamp := s.Zones[id], &s.lamps[id]
			if lamp.by != nil && !lamp.by.gone && slices.ContainsFunc(lamp.by.trail, z.Has) {
				continue
			}
			if at := slices.IndexFunc(s.present, func(t *Train) bool { return t.MayBeIn(z.Sections...) }); at >= 0 {
				lamp.by = s.present[at]
			} else if !yield(z, s.Now()-lamp.since) {
				return
			}
		}
	}
}
