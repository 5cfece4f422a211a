package panel

import (
	"image"
	"slices"
	"strings"

	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

var speeds = []int{1, 2, 5, 10, 20, 30, 60}

// clock has the controls of the run's time.
type clock struct {
	viewer *run.Viewer
	status *statusLine
}

func (m *clock) keys() keymap {
	return keymap{" ": m.togglePause, "+": m.faster, "-": m.slower, ".": m.step, "r": m.rewind, "[": m.rewind, "]": m.skipAhead}
}

func (m *clock) togglePause() { m.status.explain(m.viewer.SetPaused(!m.viewer.Frame().Pace.Paused)) }

func (m *clock) faster() {
	at, _ := slices.BinarySearch(speeds, m.viewer.Frame().Pace.Speed+1)
	m.status.explain(m.viewer.SetSpeed(speeds[min(at, len(speeds)-1)]))
}

func (m *clock) slower() {
	at, _ := slices.BinarySearch(speeds, m.viewer.Frame().Pace.Speed)
	m.status.explain(m.viewer.SetSpeed(speeds[max(at-1, 0)]))
}

func (m *clock) step() { m.status.explain(m.viewer.Step()) }

// rewind takes a minute back, so that the user can try again.
func (m *clock) rewind() {
	err := m.viewer.Seek(m.viewer.Frame().Now - run.RewindStep)
	m.status.explain(err)
	if err == nil && !m.viewer.Frame().Replay {
		m.status.tell(rewound(m.viewer))
	}
}

// rewound says where the clock has gone back to, and how to go on.
func rewound(v *run.Viewer) string {
	return v.Say("status.rewound", v.Frame().Now.Clock()) + ui.If(offers(v.Frame(), "r"), " "+v.Say("status.rewind-further"), "")
}

func (m *clock) seek(to layouts.Tick) { m.status.explain(m.viewer.Seek(to)) }

func (m *clock) skipAhead() {
	if m.viewer.Frame().Replay {
		m.seek(m.viewer.Frame().Now + run.RewindStep)
	}
}

func (m *clock) takeOver() {
	err := m.viewer.TakeOver()
	m.status.explain(err)
	switch d := m.viewer.Frame().Difference; {
	case err != nil:
	case d != nil:
		m.status.complain(m.viewer.Say("status.taken-over-differs", d.At.Clock()))
	default:
		m.status.tell(m.viewer.Say("status.taken-over"))
	}
}

// drawTimeline is a replay's bar, on which a click seeks.
func (m *clock) drawTimeline(s *ui.Screen, area image.Rectangle) {
	f := m.viewer.Frame()
	left := s.LabelledKey(area.Min, "[", f.Began.Clock()+" ", m.rewind)
	right := s.LabelledKey(image.Pt(area.Max.X-len(" ] 00:00:00 "), area.Min.Y), "]", f.End.Clock(), m.skipAhead)
	bar, length := image.Rect(left.Max.X, area.Min.Y, right.Min.X, area.Max.Y), max(f.End-f.Began, 1)
	if d := f.Difference; d != nil {
		label := " " + m.viewer.Say("bar.differs", d.At.Clock())
		bar.Max.X -= canvas.Width(label)
		s.Text(image.Pt(bar.Max.X, bar.Min.Y), label, s.Inks.Warning)
	}
	column := func(t layouts.Tick) int {
		return int(layouts.Tick(bar.Dx()-1) * min(max(t-f.Began, 0), length) / length)
	}
	s.Text(bar.Min, strings.Repeat("─", bar.Dx()), s.Inks.Quiet)
	s.Text(bar.Min, strings.Repeat("━", column(f.Now)), s.Inks.Key)
	if d := f.Difference; d != nil {
		s.Text(bar.Min.Add(image.Pt(column(d.At), 0)), "!", s.Inks.Alarm)
	}
	s.Text(bar.Min.Add(image.Pt(column(f.Now), 0)), "●", s.Inks.Key)
	s.OnClickAt(bar, func(at image.Point) {
		m.seek(f.Began + length*layouts.Tick(at.X-bar.Min.X)/layouts.Tick(bar.Dx()-1))
	})
}
