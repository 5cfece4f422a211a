package safety

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// judgeSignals follows the blades from every signal that lets a train go, and that is not known to be as it was.
func (m *Monitor) judgeSignals() {
	m.due = m.awake.appendWithin(m.due[:0], m.scope.stretch)
	for _, s := range m.due {
		if m.judged[s.ID].number > 0 && !m.asJudged(s) {
			m.judged[s.ID] = judgement{}
		}
	}
	for _, s := range m.due {
		if m.judged[s.ID].number > 0 {
			m.judgeAgain(s)
		} else if s.Main() && authorises(m.sim.Logic.Out.Aspects[s.ID]) && authorises(m.sim.Field.Aspect(s)) {
			m.judgeAnew(s)
		}
	}
	for _, s := range m.due {
		if m.judged[s.ID].speeds.next.Main() {
			m.judgeSpeeds(s)
		}
		if m.sim.Logic.Out.Aspects[s.ID].Beam == interlocking.White {
			m.judgeWhite(s)
		}
		if m.canRest(s) {
			m.awake.remove(s)
		}
	}
}

func (m *Monitor) judgeAnew(s *layouts.Signal) {
	m.way = m.wayFrom(s)
	m.judgePoints(s)
	m.judgeFlanks(s)
	m.noteJudged(s)
	m.judgeTraffic(s)
	m.judgeTrack(s)
	if aspect := m.sim.Field.Aspect(s); aspect.Is(layouts.Proceed) {
		m.judgeWarning(s, aspect)
		m.measureSpeeds(s, aspect)
	}
	if s.Kind == layouts.Controlled {
		m.offer(s)
	}
}

// judgeAgain leaves out what follows from the aspects and the blades alone.
// A signal that clears later finds any conflict with this one.
func (m *Monitor) judgeAgain(s *layouts.Signal) {
	m.way = m.judged[s.ID].way
	m.judgePoints(s)
	m.judgeFlanks(s)
	m.judgeTraffic(s)
	if m.judged[s.ID].shared {
		m.judgeTrack(s)
	}
}

// judgeWhite wants no route to be cleared over the track that a white signal lets shunting movements onto.
func (m *Monitor) judgeWhite(white *layouts.Signal) {
	for _, segment := range m.wayFrom(white) {
		for _, d := range layouts.Directions {
			if s := m.clearedBy(segment, d); s != nil && s.Kind == layouts.Controlled && segment.Track == nil {
				m.violate(TowardsWhite, interlocking.SignalRef(s), interlocking.SignalRef(white))
			}
		}
	}
}

// authorises is false for white, which says only that the signal is out of use.
func authorises(a interlocking.Aspect) bool { return a.Passable() && a.Beam != interlocking.White }

// shunts reports whether a signal is another post's, and leads into a yard. There the driver looks out, and points
// ahead may be free.
func (m *Monitor) shunts(s *layouts.Signal) bool { return shunting(s, m.sim.Field.Aspect(s)) }

func shunting(s *layouts.Signal, aspect interlocking.Aspect) bool {
	return s.Kind == layouts.Worked && (!s.Beyond().OnLine() || !aspect.Is(layouts.Proceed))
}

func (m *Monitor) judgePoints(s *layouts.Signal) {
	if m.traced[s.ID].plain && s.Kind != layouts.Worked {
		return
	}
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

// judgeTrack wants a way to be no other signal's, and no bridge in it to be free.
func (m *Monitor) judgeTrack(s *layouts.Signal) {
	ref := interlocking.SignalRef(s)
	for _, segment := range m.way {
		if b := segment.Section.Bridge; b != nil && m.released[b.ID] {
			m.violate(OverBridge, ref, interlocking.Label(b.Name))
		}
		for _, d := range layouts.Directions {
			if other := m.clearedBy(segment, d); other != nil && other != s && !m.mayShare(s, other, segment.Track) {
				m.violate(IntoOtherMove, ref, interlocking.SignalRef(other))
			}
		}
		m.cleared[segment.ID][side(s.Faces)] = clearance{s.ID, m.judged[s.ID].number}
	}
}

// mayShare is true for a single line's automatic signals, which are clear both ways while it is at rest.
func (m *Monitor) mayShare(a, b *layouts.Signal, line *layouts.Track) bool {
	return a.Kind == layouts.Automatic && b.Kind == layouts.Automatic && m.atRest(line)
}

// judgeTraffic holds the trains against a signal's way.
func (m *Monitor) judgeTraffic(s *layouts.Signal) {
	if aspect := m.sim.Field.Aspect(s); aspect.Is(layouts.Proceed) && !shunting(s, aspect) {
		m.judgeClear(s)
	}
	if line := m.way[len(m.way)-1].Track; line != nil && line.Block != "" && m.mayBeInUse(line) {
		if t := m.oncoming(line, s); t != nil {
			m.violate(IntoOtherMove, interlocking.SignalRef(s), t.ID.Ref())
		}
	}
}

// judgeClear wants nothing on a signal's way, and nothing foul of it.
func (m *Monitor) judgeClear(s *layouts.Signal) {
	f := m.sim.Field
	if len(f.Trains()) == 0 {
		return
	}
	plain := m.traced[s.ID].plain
	for i, segment := range m.way {
		if f.Count(segment) > 0 {
			m.violate(OntoOccupied, interlocking.SignalRef(s), interlocking.SectionRef(segment.Section))
		}
		if plain {
			continue
		}
		if t := segment.End(s.Faces).Turnout; t != nil && i+1 < len(m.way) && m.fouled(t, segment, m.way[i+1]) {
			m.violate(PastFouling, interlocking.SignalRef(s), interlocking.PointsRef(t.Points))
		}
	}
}

// atRest reports whether a track is a single line on which no train is under way by signals.
func (m *Monitor) atRest(line *layouts.Track) bool {
	return line != nil && line.Block == layouts.Single && !slices.ContainsFunc(m.scope.trains, func(t *field.Train) bool { return m.runsOn(t, line) })
}

// mayBeInUse saves going through many trains.
func (m *Monitor) mayBeInUse(line *layouts.Track) bool {
	occupied := func(s *layouts.Segment) bool { return m.sim.Field.Count(s) > 0 }
	return len(m.scope.trains) <= 2*len(line.Segments) || slices.ContainsFunc(line.Segments, occupied)
}

func (m *Monitor) runsOn(t *field.Train, line *layouts.Track) bool {
	path := t.Path()
	return t.ID != "" && path[len(path)-1].Track == line && m.signalled(t)
}

// oncoming returns a train that signals have let onto a line, and that comes towards a signal; or nil.
func (m *Monitor) oncoming(line *layouts.Track, s *layouts.Signal) *field.Train {
	for _, t := range m.scope.trains {
		if t.Direction() != s.Faces && m.runsOn(t, line) && s.Faces.Along(s.Node.X, t.Head()) > 0 {
			return t
		}
	}
	return nil
}

// judgeWarning wants yellow before a signal at stop and before a buffer stop, and no proceed aspect at all before a white signal.
func (m *Monitor) judgeWarning(s *layouts.Signal, aspect interlocking.Aspect) {
	end := m.way[len(m.way)-1].End(s.Faces)
	next, warns := end.Signal(s.Faces), aspect == interlocking.Aspect{Beam: interlocking.Yellow}
	switch {
	case next != nil && m.sim.Logic.Out.Aspects[next.ID].Beam == interlocking.White && s.Kind == layouts.Controlled:
		m.violate(TowardsWhite, interlocking.SignalRef(s), interlocking.SignalRef(next))
	case warns || end.Edge != nil:
	case next == nil:
		m.violate(NoWarning, interlocking.SignalRef(s), interlocking.Label("km "+end.Km()))
	case !m.sim.Logic.Out.Aspects[next.ID].Is(layouts.Proceed):
		m.violate(NoWarning, interlocking.SignalRef(s), interlocking.SignalRef(next))
	}
}
