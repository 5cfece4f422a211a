package safety

import (
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

// traced is the way from a signal, as the blades lay after so many steps. One without points never changes.
type traced struct {
	way        []*layouts.Segment
	bladeSteps int
	plain      bool
	// line is the track that all of a plain way lies on, or nil.
	line *layouts.Track
	// own and next are what it and the signal at its end were fed when it was judged.
	own, next interlocking.Aspect
	end       *layouts.Signal
}

// wayFrom returns the segments up to the next main signal. They hold until it is next asked for that signal.
func (m *Monitor) wayFrom(s *layouts.Signal) []*layouts.Segment {
	t, steps := &m.traced[s.ID], m.sim.Field.BladeSteps()
	if len(t.way) == 0 || !t.plain && t.bladeSteps != steps {
		t.way, t.bladeSteps = m.sim.Field.AppendWay(t.way[:0], s), steps
		t.plain = !slices.ContainsFunc(t.way, func(segment *layouts.Segment) bool { return segment.End(s.Faces).Turnout != nil })
		if t.line = t.way[0].Track; !t.plain || t.line != t.way[len(t.way)-1].Track {
			t.line = nil
		}
	}
	return t.way
}

// clearance says which signal let a train onto a segment, at which look.
type clearance struct{ signal, look int }

func (m *Monitor) clearedBy(segment *layouts.Segment) *layouts.Signal {
	if c := m.cleared[segment.ID]; c.look == m.looks {
		return m.sim.Layout.Signals.All[c.signal]
	}
	return nil
}

func (m *Monitor) noteJudged(s *layouts.Signal) {
	t, fed := &m.traced[s.ID], m.sim.Logic.Out.Aspects
	if t.own, t.end = fed[s.ID], m.way[len(m.way)-1].End(s.Faces).Signal(s.Faces); t.end != nil {
		t.next = fed[t.end.ID]
	}
}

// asJudged reports whether a block signal on plain line, the one after it and that line are all as they were.
func (m *Monitor) asJudged(s *layouts.Signal) bool {
	t, fed := &m.traced[s.ID], m.sim.Logic.Out.Aspects
	if s.Kind != layouts.Automatic || m.survey.doubtful || t.own != fed[s.ID] || t.end != nil && t.next != fed[t.end.ID] {
		return false
	}
	return t.line != nil && !slices.Contains(m.survey.stirred, t.line)
}

func (m *Monitor) onEmptyLine(signal int) bool {
	line := m.traced[signal].line
	return line != nil && !m.inUse[line.ID]
}
