package panel

import (
	"image"
	"time"

	"tco/interlocking/wording"
	"tco/panel/internal/coach"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// deskLine is the rows of one line of the desk: the titles, and the controls under them.
const deskLine = 2

// arrangement is how the tableau shares its rows.
type arrangement struct {
	// folded is true if the post shows in strips, and whole if in all of them.
	folded, whole bool
	track, desk   int
}

func (a arrangement) rows() int { return a.track + a.desk }

// arrange shows the whole post if there are rows enough, and then as much of the desk as is left room for.
func (m *tableauModel) arrange(rows int) (a arrangement) {
	b := &m.board
	switch folded := b.folded(); {
	case b.placed: // the desk is the dispatcher's
		return arrangement{track: rows}
	case b.outside || b.mapped:
		return arrangement{track: rows - deskLine, desk: deskLine}
	case folded != nil && folded.Height()+deskLine <= rows:
		a = arrangement{folded: true, whole: true, track: folded.Height()}
	case folded != nil && foldedRows(folded, rows-deskLine-1) > 0:
		a = arrangement{folded: true, track: 1 + foldedRows(folded, rows-deskLine-1)}
	default:
		a.track = min(b.unfolded().Size.Y+1, rows-deskLine)
	}
	spare := rows - a.track
	a.desk = max(min(b.deskFor(spare).Height(), spare/deskLine*deskLine), deskLine)
	return a
}

func blink(now time.Time) bool { return now.UnixNano()/int64(flashHalf)%2 == 1 }

func (m *tableauModel) options(now time.Time, advice coach.Hint) tableau.Options {
	b, f := &m.board, m.viewer.Frame()
	options := tableau.Options{
		Overlay: b.overlay && f.May(run.UseAids), Blink: blink(now), Cursor: b.cursor, Suggested: advice.Target, Paths: f.Paths,
	}
	if typed, ok := m.typedTarget(); ok {
		options.Cursor = typed
	}
	if now.Sub(b.pressedAt) < pressTime {
		options.Pressed = b.pressed
	}
	if options.Overlay {
		options.Refusal = m.status.refusal(now)
	} else if f.Lesson == nil {
		options.Suggested = noTarget
	}
	return options
}

func (m *tableauModel) draw(s *ui.Screen, area image.Rectangle, a arrangement, advice coach.Hint) {
	b, snapshot, options := &m.board, m.viewer.Frame().Snapshot, m.options(s.Now, advice)
	m.steer(s.Now, options, advice.Target)
	desk := ui.CutBottom(&area, a.desk)
	if b.showsAsExtra(b.wanted) {
		b.wanted = noTarget
	}
	b.ports = nil
	s.Fill(area, b.unfolded().Backdrop())
	switch {
	case b.mapped:
		m.drawMap(s, area, options)
	case b.outside:
		m.drawOutside(s, area, options)
	case a.whole:
		b.fold(area, b.folded(), b.folded().Paint(snapshot, options))
	case a.folded:
		edges := ui.CutTop(&area, 1)
		m.drawEdges(s, edges, b.fold(area, b.folded(), b.folded().Paint(snapshot, options)), options)
	default:
		edges := ui.CutTop(&area, 1)
		m.drawEdges(s, edges, b.windowAndMore(s, area, b.unfolded(), b.unfolded().Paint(snapshot, options)), options)
	}
	if !b.placed {
		m.drawDesk(s, desk, b.deskFor(desk.Dy()), false, options)
	}
	b.wanted, b.turn = noTarget, 0
	for _, p := range b.ports {
		s.Copy(p.screen.Min, p.picture.Cells, p.view())
		markCutNames(s, p)
		s.Flashing = s.Flashing || p.picture.Flashing
		s.OnClickAt(p.screen, func(at image.Point) {
			if target, outside, ok := b.targetAt(at, b.inspecting || m.picking == placeForVehicle); ok {
				m.activate(target, outside)
			}
		})
	}
	if !b.placed {
		m.drawChoices(s, image.Rect(desk.Min.X, desk.Min.Y, desk.Min.X+choicesWidth-1, desk.Min.Y+deskLine), advice)
	}
}

// drawOutside places the panel, and under it the same stretch as it is outside, with what can be worked there.
func (m *tableauModel) drawOutside(s *ui.Screen, area image.Rectangle, options tableau.Options) {
	const leastForBoth = 24
	b, snapshot, edges := &m.board, m.viewer.Frame().Snapshot, ui.CutTop(&area, 1)
	// Alone, the view outside gives a lever frame all but the rows that its yard needs.
	desk, rows, most := b.deskOutside(), 0, area.Dy()/2-minPane
	if yard := b.outdoors().LeverYard(); b.outsideAlone && !yard.Empty() {
		most = max(most, area.Dy()-1-yard.Dy())
	}
	for _, line := range desk.Lines() {
		if rows = max(rows, line.Dy()); line.Max.Y <= most {
			rows = max(rows, line.Max.Y)
		}
	}
	controls := ui.CutBottom(&area, min(rows, area.Dy()-2))
	cramped := area.Dy()+controls.Dy() < leastForBoth
	alone := b.outsideAlone || cramped
	lower := ui.CutBottom(&area, ui.If(alone, area.Dy()-1, area.Dy()/2))
	title := ui.CutBottom(&area, 1)
	s.Fill(title, s.Inks.Ground)
	heading := ui.If(cramped, "pane.outside-only", ui.If[wording.Key](alone, "pane.outside-alone", "pane.outside"))
	s.DrawTitle(title, m.viewer.Say(ui.If(b.placed, "place.frame", heading)))
	s.OnClick(title, m.toggleFullOutside)
	s.Fill(lower, b.outdoors().Backdrop())
	// Outside decides the scrolling, since the cursor is there; the panel follows it.
	m.drawEdges(s, edges, b.window(lower, b.outdoors(), b.outdoors().Paint(snapshot, options), true), tableau.Options{})
	m.drawDesk(s, controls, desk, true, options)
	if scroll := b.scroll; !alone {
		b.window(area, b.unfolded(), b.unfolded().Paint(snapshot, options), false)
		b.scroll = scroll
	}
}
