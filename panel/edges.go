package panel

import (
	"cmp"
	"image"
	"slices"
	"strings"
	"unicode"

	"tco/panel/internal/canvas"
	"tco/panel/internal/sheet"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// edgeMark is something out of view, as it is named at the edge on its side.
type edgeMark struct {
	tableau.Mark
	pen canvas.Pen
}

// drawEdges names the alarms, the suggested button and the trains that are out of view,
// and shows between them which part is in view.
func (m *tableauModel) drawEdges(s *ui.Screen, area image.Rectangle, p port, options tableau.Options) {
	b, view := &m.board, p.view()
	s.Fill(area, s.Inks.Bar)
	arrow := func(x int, glyph string, by image.Point) {
		s.KeyCap(image.Pt(x, area.Min.Y), glyph, func() { b.scrollBy(by) })
	}
	const arrowWidth, shortestBar = 3, 10
	left, right := area.Min.X+arrowWidth, area.Max.X-arrowWidth
	arrow(area.Min.X, "◄", image.Pt(-view.Dx()/2, 0))
	arrow(right, "►", image.Pt(view.Dx()/2, 0))
	if b.scrollsDown() {
		right -= 2 * arrowWidth
		arrow(right, "▲", image.Pt(0, -view.Dy()/3))
		arrow(right+arrowWidth, "▼", image.Pt(0, view.Dy()/3))
	}
	for _, mark := range m.outOfView(s.Inks, p, options) {
		width, at := canvas.Width(mark.Name), image.Pt(left, area.Min.Y)
		switch {
		case right-left-width <= shortestBar:
			continue
		case 2*mark.Area.Min.X < view.Min.X+view.Max.X:
			left += width + 1
		default:
			right -= width + 1
			at.X = right + 1
		}
		s.OnClick(s.Text(at, mark.Name, mark.pen), func() { b.reveal(mark.Target) })
	}
	m.drawScrollBar(s, image.Rect(left, area.Min.Y, right, area.Max.Y), p)
}

// outOfView lists the most pressing first, and trains by their distance.
// Without the overlay, what shows occupied stands for those.
func (m *tableauModel) outOfView(inks *ui.Inks, p port, options tableau.Options) (marks []edgeMark) {
	view := p.view()
	add := func(mark tableau.Mark, lead string, pen canvas.Pen) {
		beside := mark.Area.Max.X <= view.Min.X || mark.Area.Min.X >= view.Max.X
		if !beside {
			lead = ui.If(mark.Area.Min.Y < view.Min.Y, "▲", "▼") + lead
		}
		showsIt := func(p port) bool { return p.extra && mark.Area.Overlaps(p.view()) }
		if mark.Name = lead + mark.Name; !mark.Area.Overlaps(view) && !slices.ContainsFunc(m.board.ports, showsIt) {
			marks = append(marks, edgeMark{mark, pen})
		}
	}
	for _, alarm := range p.picture.Alarms {
		add(alarm, "!", inks.Alarm)
	}
	if t, found := find(p.picture, options.Suggested); found {
		add(tableau.Mark{Target: t, Name: cmp.Or(t.Ref().Name, string(t.Call))}, "›", inks.Warning)
	}
	distance := func(train tableau.Mark) int { return abs(2*train.Area.Min.X - view.Min.X - view.Max.X) }
	for _, train := range slices.SortedStableFunc(slices.Values(p.picture.Trains), func(a, b tableau.Mark) int { return distance(a) - distance(b) }) {
		add(train, "", inks.Chosen)
	}
	if f := m.viewer.Frame(); !options.Overlay && !p.outside {
		for _, place := range sheet.Occupied(f.Snapshot) {
			if t, found := find(p.picture, targetFor(f.Layout, place)); found {
				add(tableau.Mark{Target: t, Name: ui.If(t.Points != nil, "w", "") + place.Name}, "■", inks.Strong)
			}
		}
	}
	return marks
}

func (m *tableauModel) drawScrollBar(s *ui.Screen, bar image.Rectangle, p port) {
	b, whole := &m.board, p.plan.Size.X
	from, to := p.view().Min.X*bar.Dx()/whole, (p.view().Max.X*bar.Dx()+whole-1)/whole
	s.Text(bar.Min, strings.Repeat("─", from)+strings.Repeat("━", to-from)+strings.Repeat("─", bar.Dx()-to), s.Inks.Quiet)
	s.Tint(image.Rect(bar.Min.X+from, bar.Min.Y, bar.Min.X+to, bar.Max.Y), s.Inks.Text)
	s.OnClickAt(bar, func(at image.Point) {
		b.scrollBy(image.Pt((at.X-bar.Min.X)*whole/bar.Dx()-p.screen.Dx()/2-b.scroll.X, 0))
	})
}

// markCutNames ends a name that the window's side cuts with an ellipsis, since 263 must never read as 26.
func markCutNames(s *ui.Screen, p port) {
	view := p.view()
	for y := view.Min.Y; y < view.Max.Y && p.plan != nil; y++ {
		dropCutLettering(s, p, image.Pt(view.Min.X, y), 1)
		dropCutLettering(s, p, image.Pt(view.Max.X-1, y), -1)
	}
	for _, t := range p.picture.Targets {
		seen := p.onScreen(t.Area.Intersect(view))
		switch named := t.Ref().Name != "" || t.Train != "" || t.Pair != nil || t.Announcement != nil || t.Crossing != nil && t.Area.Dx() > 1; {
		case !named || seen.Empty():
		case t.Area.Min.X < view.Min.X:
			s.Set(seen.Min, '…', s.At(seen.Min).Pen)
		case t.Area.Max.X > view.Max.X:
			last := image.Pt(seen.Max.X-1, seen.Min.Y)
			s.Set(last, '…', s.At(last).Pen)
		}
	}
}

// dropCutLettering wipes what is left of a caption that runs out of the window at a cell, since half a word only puzzles.
func dropCutLettering(s *ui.Screen, p port, edge image.Point, inwards int) {
	cells, step := p.picture.Cells, image.Pt(inwards, 0)
	lettering := func(at image.Point) bool {
		if !at.In(cells.Bounds()) {
			return false
		}
		r := cells.At(at).Rune
		return (unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("←→-.", r)) &&
			!slices.ContainsFunc(p.picture.Targets, func(t tableau.Target) bool { return at.In(t.Area) })
	}
	inCaption := func(at image.Point) bool {
		return lettering(at) || at.In(cells.Bounds()) && cells.At(at).Rune == ' ' && lettering(at.Sub(step)) && lettering(at.Add(step))
	}
	if !inCaption(edge.Sub(step)) {
		return
	}
	for at := edge; at.In(p.view()) && inCaption(at); at = at.Add(step) {
		s.Set(at.Sub(p.origin).Add(p.screen.Min), ' ', cells.At(at).Pen)
	}
}
