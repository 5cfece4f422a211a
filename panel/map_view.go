package panel

import (
	"image"
	"slices"

	"tco/panel/internal/canvas"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// mapView is what the map last showed.
type mapView struct {
	// window is the size of the view that it frames.
	window image.Point
	// folded is true if the tableau shows in strips, whose columns are not the map's.
	folded bool
	// stops lists where Tab goes, and stop is where it has come.
	stops []tableau.Mark
	stop  int
}

func (m *tableauModel) toggleMap() {
	b := &m.board
	if b.mapped {
		m.leaveMap()
		return
	}
	if b.mapped = true; len(b.ports) > 0 && b.ports[0].plan != nil {
		m.overview = mapView{window: b.ports[0].screen.Size(), stop: -1}
		if m.overview.folded = b.ports[0].plan != b.unfolded() && !b.ports[0].outside; m.overview.folded {
			m.overview.window.Y = b.unfolded().Size.Y
		}
	}
}

// mapKey takes a key if it belongs to the map, and reports whether it did.
func (m *tableauModel) mapKey(key string) bool {
	b, v := &m.board, &m.overview
	step, isArrow := map[string]image.Point{"left": {-v.window.X / 4, 0}, "right": {v.window.X / 4, 0}, "up": {0, -3}, "down": {0, 3}}[key]
	switch {
	case !b.mapped:
		return false
	case isArrow:
		b.scrollBy(step)
	case key == "tab" && len(v.stops) > 0:
		v.stop = (v.stop + 1) % len(v.stops)
		m.centreOn(v.stops[v.stop].Area.Min)
	case key == "enter":
		m.leaveMap()
	case key == "esc":
		b.mapped = false
	default:
		return false
	}
	return true
}

// leaveMap goes to what its frame is round.
func (m *tableauModel) leaveMap() {
	b := &m.board
	if b.mapped, b.turn = false, 0; m.overview.folded {
		middle := b.scroll.X + m.overview.window.X/2
		nearer := func(x, y tableau.Target) int { return abs(x.Area.Min.X-middle) - abs(y.Area.Min.X-middle) }
		b.reveal(slices.MinFunc(b.unfolded().Fixtures(), nearer))
	}
}

func (m *tableauModel) centreOn(cell image.Point) {
	m.board.scrollBy(cell.Sub(m.overview.window.Div(2)).Sub(m.board.scroll))
}

func (m *tableauModel) drawMap(s *ui.Screen, area image.Rectangle, options tableau.Options) {
	b, snapshot := &m.board, m.viewer.Frame().Snapshot
	plan := b.unfolded()
	whole := plan.Map(area.Size(), snapshot, options, b.aim(m.overview.window, plan, &tableau.Picture{}))
	m.overview.stops = slices.Concat(whole.Alarms, whole.Trains)
	s.Copy(area.Min, whole.Cells, whole.Cells.Bounds())
	s.Flashing = s.Flashing || whole.Flashing
	s.OnClickAt(area, func(at image.Point) {
		m.centreOn(whole.Grow(at.Sub(area.Min)))
		m.leaveMap()
	})
	for _, t := range whole.Targets {
		s.OnClick(t.Area.Add(area.Min), func() { b.reveal(t) })
	}
	at := image.Pt(area.Min.X+1, area.Max.Y-1)
	for _, alarm := range b.deskFor(0).Paint(snapshot, options).Alarms {
		label := s.Text(at, canvas.Truncate("!"+alarm.Name, area.Max.X-at.X), s.Inks.Alarm)
		s.OnClick(label, func() { b.reveal(alarm.Target) })
		at.X = label.Max.X + 1
	}
}
