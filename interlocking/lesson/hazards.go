package lesson

import (
	"maps"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
)

// The margins are assumed: the time that the procedures allow, and half a minute for the train to brake.
const (
	warningMargin = 90 * layouts.Second
	haltingMargin = 150 * layouts.Second
)

// hazard is a place that is really unsafe. One of its fields is set.
type hazard struct {
	faulty  *layouts.Crossing
	dark    *layouts.Signal
	sighted *layouts.Section
	dead    *layouts.Station
}

// present asks the true railway.
func (h hazard) present(s *sim.Sim) bool {
	switch {
	case h.faulty != nil && h.faulty.Kind == layouts.Manned: // its keeper sees to it, however long it is closed
		return slices.ContainsFunc(s.Field.Faults(), func(f field.Fault) bool { return f.Crossing == h.faulty })
	case h.faulty != nil:
		return s.Field.ReportsFault(h.faulty)
	case h.dark != nil:
		deadBulb := func(f field.Fault) bool { return f.Signal == h.dark }
		return slices.ContainsFunc(s.Field.Faults(), deadBulb) // without power, the signal in rear shows yellow
	case h.sighted != nil:
		return s.Sighted(h.sighted)
	}
	return h.dead != nil && s.Logic.Holds(layouts.Supplied{Station: h.dead, State: layouts.Dead})
}

func isDark(s *sim.Sim, signal *layouts.Signal) bool {
	return s.Field.Aspect(signal).Beam == interlocking.Dark
}

// hazardIn returns what a caller's words tell of, or the zero hazard.
func hazardIn(l *layouts.Layout, says interlocking.Reason) (h hazard) {
	switch says.Cause {
	case sim.CrossingFaulty:
		h.faulty, _ = l.Crossings.Find(says.Subject.Name)
	case sim.SignalIsDark, sim.PassedDark, sim.SignalUnlit:
		h.dark, _ = l.Signals.Find(says.Obstacle.Name)
	case sim.SawPeople, sim.SawObstacle:
		named := func(s *layouts.Section) bool { return interlocking.SectionRef(s) == says.Obstacle }
		if at := slices.IndexFunc(l.Sections, named); at >= 0 {
			h.sighted = l.Sections[at]
		}
	}
	return h
}

// knownHazards holds since when the dispatcher has known of each hazard that is still there.
type knownHazards map[hazard]layouts.Tick

func (k knownHazards) learn(s *sim.Sim, h hazard) {
	if _, known := k[h]; !known && h.present(s) {
		k[h] = s.Now()
	}
}

// hear takes in what is said on the telephone.
func (k knownHazards) hear(s *sim.Sim, says interlocking.Reason) {
	k.learn(s, hazardIn(s.Layout, says))
}

// look takes in what the panel shows, and forgets what is over.
func (k knownHazards) look(s *sim.Sim) {
	if len(k) > 0 {
		maps.DeleteFunc(k, func(h hazard, _ layouts.Tick) bool { return !h.present(s) })
	}
	for _, m := range s.Layout.Storingsmelders.All {
		if c := s.Field.Shown(m); c != nil && s.Reading(m) != m.Off {
			k.learn(s, hazard{faulty: c})
		}
	}
	for _, station := range s.Layout.Stations.All {
		if supply := s.Logic.In.Supplies[station.ID]; !supply.Live && supply.Linked {
			k.learn(s, hazard{dead: station})
		}
	}
}

// inTime reports whether a hazard is there, and has been known for long enough to keep a train from it.
func (k knownHazards) inTime(s *sim.Sim, h hazard) bool {
	since, known := k[h]
	return known && s.Now()-since >= choose(h.dead != nil, haltingMargin, warningMargin) && h.present(s)
}
