package safety

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// judgeSignals follows the blades from every signal that lets a train go.
func (m *Monitor) judgeSignals() {
	clear(m.cleared)
	f := m.sim.Field
	for _, s := range m.sim.Layout.Signals.All {
		aspect := f.Aspect(s)
		if !s.Main() || !authorises(aspect) {
			continue
		}
		m.way = f.AppendWay(m.way[:0], s)
		m.judgePoints(s)
		m.judgeTrack(s, aspect)
		m.judgeWarning(s, aspect)
		if s.Kind == layouts.Controlled {
			m.promise(s)
		}
	}
}

// authorises is false for white, which says only that the signal is out of use.
func authorises(a interlocking.Aspect) bool { return a.Passable() && a.Beam != interlocking.White }

// shunts reports whether a signal is another post's, and leads into a yard. There the driver looks out, and points
// ahead may be free.
func (m *Monitor) shunts(s *layouts.Signal) bool {
	return s.Kind == layouts.Worked && (!s.Beyond().OnLine() || !m.sim.Field.Aspect(s).Is(layouts.Proceed))
}

func (m *Monitor) judgePoints(s *layouts.Signal) {
	for i, segment := range m.way[:len(m.way)-1] {
		end := segment.End(s.Faces)
		if board := end.Signal(s.Faces); board != nil && board.Kind == layouts.Board && m.shunts(s) {
			m.way = m.way[:i+1]
			return
		}
		turnout := end.Turnout
		if turnout == nil {
			continue
		}
		p := turnout.Points
		switch locked := m.sim.Logic.Locked(p); {
		case p.Working == layouts.Hand:
			if m.way[i+1] == turnout.Branch {
				m.way = m.way[:i+1] // whoever threw them answers for what lies beyond
				return
			}
		case !locked && m.shunts(s):
			m.way = m.way[:i+1] // the movement that was set ends here
			return
		case m.sim.Field.Blades(p) != turnout.LieFor(segment, m.way[i+1]):
			m.violate(OverWrongPoints, interlocking.SignalRef(s), interlocking.PointsRef(p))
		case !locked:
			m.violate(OverFreePoints, interlocking.SignalRef(s), interlocking.PointsRef(p))
		}
	}
}

func (m *Monitor) judgeTrack(s *layouts.Signal, aspect interlocking.Aspect) {
	ref := interlocking.SignalRef(s)
	for _, segment := range m.way {
		if m.sim.Field.Count(segment) > 0 && aspect.Is(layouts.Proceed) && !m.shunts(s) {
			m.violate(OntoOccupied, ref, interlocking.SectionRef(segment.Section))
		}
		if b := segment.Section.Bridge; b != nil && (m.sim.Logic.Holds(b.Released) || m.sim.Logic.Holds(b.Open)) {
			m.violate(OverBridge, ref, interlocking.Label(b.Name))
		}
		// At rest, a single line's automatic signals are clear both ways.
		if other := m.cleared[segment.ID]; other != nil && (other.Kind != layouts.Automatic || s.Kind != layouts.Automatic) {
			m.violate(IntoOtherMove, ref, interlocking.SignalRef(other))
		}
		m.cleared[segment.ID] = s
	}
	if line := m.way[len(m.way)-1].Track; line != nil && line.Block != "" && s.Kind == layouts.Controlled {
		if t := m.oncoming(line, s.Faces); t != nil {
			m.violate(IntoOtherMove, ref, t.ID.Ref())
		}
	}
}

// oncoming returns a train that signals have let onto a line against a direction, or nil.
func (m *Monitor) oncoming(line *layouts.Track, d layouts.Direction) *field.Train {
	if !slices.ContainsFunc(line.Segments, func(s *layouts.Segment) bool { return m.sim.Field.Count(s) > 0 }) {
		return nil
	}
	for _, t := range m.sim.Field.Trains() {
		if path := t.Path(); t.ID != "" && t.Direction() != d && !m.offRules[t.ID] && path[len(path)-1].Track == line {
			return t
		}
	}
	return nil
}

// judgeWarning wants yellow before a signal at stop, and before a buffer stop.
func (m *Monitor) judgeWarning(s *layouts.Signal, aspect interlocking.Aspect) {
	end := m.way[len(m.way)-1].End(s.Faces)
	if !aspect.Is(layouts.Proceed) || aspect == (interlocking.Aspect{Beam: interlocking.Yellow}) || end.Edge != nil {
		return
	}
	next := end.Signal(s.Faces)
	if next == nil {
		m.violate(NoWarning, interlocking.SignalRef(s), interlocking.Label("km "+end.Km()))
	} else if !m.sim.Logic.Out.Aspects[next.ID].Is(layouts.Proceed) {
		m.violate(NoWarning, interlocking.SignalRef(s), interlocking.SignalRef(next))
	}
}
