package safety

import (
	"math/bits"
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

// judgement is what has been found of a signal that lets a train go. The zero value is that of any other.
type judgement struct {
	// number counts all judgements, from 1.
	number int
	way    []*layouts.Segment
	speeds speeds
	// own and next are what it and the signal at its end were fed then, and bladeSteps how far the blades had come.
	own, next  interlocking.Aspect
	end        *layouts.Signal
	bladeSteps int
	// shared is true for a way over a bridge or a single line, on which others can get a right without any aspect changing.
	shared bool
}

func (m *Monitor) noteJudged(s *layouts.Signal) {
	m.judgements++
	j, fed := &m.judged[s.ID], m.sim.Logic.Out.Aspects
	j.number, j.way, j.own, j.bladeSteps = m.judgements, m.way, fed[s.ID], m.sim.Field.BladeSteps()
	if j.end = m.way[len(m.way)-1].End(s.Faces).Signal(s.Faces); j.end != nil {
		j.next = fed[j.end.ID]
	}
	j.shared = slices.ContainsFunc(m.way, func(segment *layouts.Segment) bool {
		return segment.Section.Bridge != nil || segment.Track != nil && segment.Track.Block == layouts.Single
	})
}

// asJudged reports whether a signal, the one after it and the way between them are all as they were.
func (m *Monitor) asJudged(s *layouts.Signal) bool {
	j, fed := &m.judged[s.ID], m.sim.Logic.Out.Aspects
	if s.Kind == layouts.Worked || m.survey.doubtful || j.own != fed[s.ID] || j.end != nil && j.next != fed[j.end.ID] {
		return false
	}
	return m.traced[s.ID].plain || j.bladeSteps == m.sim.Field.BladeSteps()
}

// canRest reports whether a signal needs no further look until its aspect, the next one or its line is stirred.
// That holds for one that lets no train go, and for a block signal on plain line.
func (m *Monitor) canRest(s *layouts.Signal) bool {
	if j := &m.judged[s.ID]; j.number > 0 {
		return s.Kind == layouts.Automatic && !j.shared && m.traced[s.ID].line != nil
	}
	return m.sim.Logic.Out.Aspects[s.ID].Beam != interlocking.White
}

// signalSet has a bit for each signal, from left to right.
type signalSet struct {
	placed[*layouts.Signal]
	// rank goes by ID.
	rank []int
	bits []uint64
}

func newSignalSet(all []*layouts.Signal) signalSet {
	set := signalSet{placed: byPlace(all, signalPlace), rank: make([]int, len(all)), bits: make([]uint64, len(all)/64+1)}
	for rank, s := range set.things {
		set.rank[s.ID] = rank
	}
	return set
}

func (set *signalSet) add(signals ...*layouts.Signal) {
	for _, s := range signals {
		set.bits[set.rank[s.ID]/64] |= 1 << (set.rank[s.ID] % 64)
	}
}

func (set *signalSet) remove(s *layouts.Signal) {
	set.bits[set.rank[s.ID]/64] &^= 1 << (set.rank[s.ID] % 64)
}

// appendWithin adds its members in a stretch to a list.
func (set *signalSet) appendWithin(list []*layouts.Signal, s stretch) []*layouts.Signal {
	from, to := set.span(s)
	for i := from / 64; i <= to/64; i++ {
		for word := set.bits[i]; word != 0; word &= word - 1 {
			if rank := 64*i + bits.TrailingZeros64(word); rank >= from && rank < to {
				list = append(list, set.things[rank])
			}
		}
	}
	return list
}

// clearance says which signal has let a train onto a segment, by which judgement.
type clearance struct{ signal, judgement int }

func side(d layouts.Direction) int { return int(max(d, 0)) }

// clearedBy returns the signal that lets a train onto a segment in a direction, or nil.
func (m *Monitor) clearedBy(segment *layouts.Segment, d layouts.Direction) *layouts.Signal {
	if c := m.cleared[segment.ID][side(d)]; c.judgement > 0 && c.judgement == m.judged[c.signal].number {
		return m.sim.Layout.Signals.All[c.signal]
	}
	return nil
}

func (m *Monitor) onEmptyLine(signal int) bool {
	line := m.traced[signal].line
	return line != nil && !m.inUse[line.ID]
}
