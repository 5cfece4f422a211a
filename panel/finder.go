package panel

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// openFinder offers all that has a name.
func (m *tableauModel) openFinder() {
	f := m.viewer.Frame()
	var items []ui.Item
	add := func(ref interlocking.Ref) {
		items = append(items, ui.Item{Label: m.viewer.Phrases().Ref(ref), Do: func() { m.goToRef(ref) }})
	}
	for _, t := range f.Trains {
		if t.ID != "" && f.May(run.UseAids) {
			add(t.ID.Ref())
		}
	}
	for _, s := range f.Layout.Signals.All {
		add(interlocking.SignalRef(s))
	}
	for _, p := range f.Layout.Points.All {
		add(interlocking.PointsRef(p))
	}
	for _, t := range f.Layout.Tracks.All {
		add(interlocking.TrackRef(t))
	}
	for _, c := range f.Layout.Crossings.All {
		if len(c.Nodes) > 0 {
			add(interlocking.CrossingRef(c))
		}
	}
	for _, melder := range f.Layout.Storingsmelders.All {
		add(interlocking.Ref{Kind: interlocking.AMelder, Name: melder.Name})
	}
	for _, c := range f.Layout.Controls {
		if !c.Spoken && c.On(f.Style) {
			items = append(items, ui.Item{Label: c.Name, Do: func() { m.goTo(tableau.Target{Control: c}) }})
		}
	}
	m.pages.OpenMenu(m.viewer.Say("menu.find"), items...)
}

// goToRef brings a thing into view, and reports whether it has a place.
// For a train that is still to come, that is its first signal.
func (m *tableauModel) goToRef(ref interlocking.Ref) bool {
	f := m.viewer.Frame()
	t := targetFor(f.Layout, ref)
	isThatTrain := func(view sim.TrainView) bool { return view.ID == t.Train }
	if t.Train != "" && (!f.May(run.UseAids) || !m.board.overlay || !slices.ContainsFunc(f.Trains, isThatTrain)) {
		at := slices.IndexFunc(f.Expected, func(e sim.Expected) bool { return e.ID == t.Train })
		if at < 0 || f.Expected[at].Needs == nil || !f.May(run.UseAids) {
			m.status.tell(wording.Capital(m.viewer.Say("status.not-in-view", m.viewer.Phrases().Ref(ref))))
			return true
		}
		t = tableau.Target{Signal: f.Expected[at].Needs}
	}
	if t != noTarget {
		m.goTo(t)
	}
	return t != noTarget
}

// goTo puts the cursor on a thing, in the view that has it.
func (m *tableauModel) goTo(t tableau.Target) {
	if c := t.Control; c != nil && c.Outside != m.board.outside {
		m.toggleOutside()
	}
	m.board.reveal(t)
	m.inspect(t)
}

// targetFor returns the thing that a reason or an event names, or noTarget.
func targetFor(l *layouts.Layout, ref interlocking.Ref) (t tableau.Target) {
	switch ref.Kind {
	case interlocking.ATrain:
		t.Train = field.TrainID(ref.Name)
	case interlocking.ASignal:
		t.Signal, _ = l.Signals.Find(ref.Name)
	case interlocking.APoints:
		t.Points, _ = l.Points.Find(ref.Name)
	case interlocking.ACrossing:
		t.Crossing, _ = l.Crossings.Find(ref.Name)
	case interlocking.AMelder:
		t.Melder, _ = l.Storingsmelders.Find(ref.Name)
	case interlocking.ARoute:
		if at := slices.IndexFunc(l.Routes, func(r *layouts.Route) bool { return r.Name == ref.Name }); at >= 0 {
			t.Signal = l.Routes[at].From
		}
	case interlocking.ATrack, interlocking.ASection:
		t.Track, _ = l.Tracks.Find(ref.Name)
		if at := slices.IndexFunc(l.Sections, func(s *layouts.Section) bool { return s.Name == ref.Name }); t.Track == nil && at >= 0 {
			t.Section = l.Sections[at]
		}
	case interlocking.ALabel:
		if at := slices.IndexFunc(l.Controls, func(c *layouts.Control) bool { return c.Name == ref.Name && !c.Spoken }); at >= 0 {
			t.Control = l.Controls[at]
		}
	}
	return t
}
