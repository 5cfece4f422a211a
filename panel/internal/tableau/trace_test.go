package tableau

import (
	"image"
	"slices"
	"testing"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
)

// eye reads a picture back from its cells, as a person would: by colour.
type eye struct {
	plan  *Plan
	cells *canvas.Canvas
}

func (e eye) ink(pixel image.Point) canvas.Ink {
	cell := e.cells.At(image.Pt(pixel.X, pixel.Y>>1))
	switch {
	case cell.Rune != '▄':
		return canvas.Ink{}
	case pixel.Y%2 == 1:
		return cell.Pen.Fg
	}
	return cell.Pen.Bg
}

// letIn reports whether a pixel is where the rail would be in a button, a plate or an arrow.
func (e eye) letIn(pixel image.Point) bool {
	at := image.Pt(pixel.X, pixel.Y>>1)
	return pixel.Y%2 == 1 && e.cells.At(at).Rune != '▄' && *e.plan.useOf(at)&hasRail != 0 && (*e.plan.useOf(at)&hasText != 0 || e.cells.At(at).Rune != ' ')
}

// follow returns all that hangs together with a pixel, by the inks of some tones.
func (e eye) follow(from image.Point, tones ...tone) map[image.Point]bool {
	seen := map[image.Point]bool{from: true}
	is := func(at image.Point, tones ...tone) bool {
		return slices.ContainsFunc(tones, func(t tone) bool { return e.ink(at) == e.plan.look.tones[t] })
	}
	for next := []image.Point{from}; len(next) > 0; next = next[1:] {
		at := next[0]
		for step := range cellsOf(image.Rect(-1, -1, 2, 2)) {
			steps := []image.Point{step}
			if step.Y != 0 && is(at.Add(step), deck) && !is(at.Add(image.Pt(-1, 0)), deck) && e.plan.track.at(at).fall != 0 { // under a bridge, and out again
				steps = []image.Point{{-4, 4 * step.Y}, {-3, 4 * step.Y}, {3, 4 * step.Y}, {4, 4 * step.Y}}
			}
			for _, step := range steps {
				to := at.Add(step)
				if !seen[to] && (is(to, tones...) && (step.Y == 0 || !e.letIn(at) || e.plan.track.at(to).fall != 0) || e.letIn(to) && (step.Y == 0 || e.plan.track.at(at).fall != 0)) {
					seen[to], next = true, append(next, to)
				}
			}
		}
	}
	return seen
}

func railOf(plan *Plan, c layouts.Cell) image.Point { return image.Pt(plan.At(c).X, 2*plan.At(c).Y+1) }

// Each route is drawn with its points laid. Its colour must run from the signal's button to the end button, and into no other track.
func TestEveryRouteIsOneUnbrokenBandWithTheUnsetLegsApart(t *testing.T) {
	forEachPost(t, func(t *testing.T, l *layouts.Layout) {
		post := NewPost(l, l.Styles[0])
		plan := post.Plan(post.Unfolded(0), false, canvas.Coloured)
		for _, r := range l.Routes {
			snapshot := sim.New(l, l.Styles[0], sim.StartTime).Snapshot()
			for _, need := range r.Points {
				snapshot.Detected[need.Points.ID], snapshot.Blades[need.Points.ID] = need.Lie, need.Lie
			}
			wide := *r
			wide.Block.Sections = slices.Concat(r.Sections, r.To.Sections) // on a line, the button may lie beyond the first block
			snapshot.Locks = []interlocking.Lock{{Route: &wide, Sections: r.Sections}}
			e := eye{plan, plan.Paint(snapshot, Options{Overlay: true}).Cells}
			band := e.follow(railOf(plan, r.From.Cell), routed)
			if !band[railOf(plan, r.To.Label.Cell)] {
				t.Errorf("route %s is broken", r.Name)
			}
			for i := 1; i < len(r.Segments); i++ {
				if turnout := r.Segments[i-1].End(r.From.Faces).Turnout; turnout != nil && turnout.Branch != nil && turnout.Points.Working == layouts.Central {
					e.wantApart(t, r, turnout, turnout.LieFor(r.Segments[i-1], r.Segments[i]).Other(), band)
				}
			}
		}
	})
}

// wantApart looks for the first step of an unset leg, which must be neither route nor track.
func (e eye) wantApart(t *testing.T, r *layouts.Route, turnout *layouts.Turnout, unsetLie layouts.Lie, band map[image.Point]bool) {
	t.Helper()
	for at := range e.plan.legs[turnout][unsetLie][0].Pixels {
		solid := slices.ContainsFunc([]tone{rail, vane, slot, unset}, func(shade tone) bool { return e.ink(at) == e.plan.look.tones[shade] })
		if band[at] || solid {
			t.Errorf("in route %s, the unset leg of points %s hangs on", r.Name, turnout.Name)
			return
		}
	}
}
