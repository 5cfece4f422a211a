package tableau

import (
	"fmt"
	"image"
	"slices"
	"testing"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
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
	use, glyph := *e.plan.useOf(at), e.cells.At(at).Rune
	return pixel.Y%2 == 1 && glyph != '▄' && use&hasRail != 0 && (use&hasText != 0 || glyph != ' ')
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
			// Under a bridge, and out again.
			if step.Y != 0 && is(at.Add(step), deck) && !is(at.Add(image.Pt(-1, 0)), deck) && e.plan.track.at(at).fall != 0 {
				steps = []image.Point{{-4, 4 * step.Y}, {-3, 4 * step.Y}, {3, 4 * step.Y}, {4, 4 * step.Y}}
			}
			for _, step := range steps {
				to := at.Add(step)
				alongTone := is(to, tones...) && (step.Y == 0 || !e.letIn(at) || e.plan.track.at(to).fall != 0)
				intoButton := e.letIn(to) && (step.Y == 0 || e.plan.track.at(at).fall != 0)
				if !seen[to] && (alongTone || intoButton) {
					seen[to], next = true, append(next, to)
				}
			}
		}
	}
	return seen
}

func railOf(plan *Plan, c layouts.Cell) image.Point { return image.Pt(plan.At(c).X, 2*plan.At(c).Y+1) }

// Each route is drawn with its points laid. Its colour must run from the signal's button to the end button,
// and into no other track.
func TestEveryRouteIsOneUnbrokenBandWithTheUnsetLegsDull(t *testing.T) {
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
				turnout := r.Segments[i-1].End(r.From.Faces).Turnout
				if turnout != nil && turnout.Branch != nil && turnout.Points.Working == layouts.Central {
					e.wantDull(t, r, turnout, turnout.LieFor(r.Segments[i-1], r.Segments[i]).Other())
				}
			}
		}
	})
}

// wantDull looks for the first step of an unset leg, which must be painted, and be neither route nor set track.
func (e eye) wantDull(t *testing.T, r *layouts.Route, turnout *layouts.Turnout, unsetLie layouts.Lie) {
	t.Helper()
	for at := range e.plan.legs[turnout][unsetLie][0].Pixels {
		if e.ink(at) != e.plan.look.tones[unset] && !e.letIn(at) {
			t.Errorf("in route %s, the unset leg of points %s is not dull", r.Name, turnout.Name)
			return
		}
	}
}

// forEachPlan lays a post out in each of its styles, as one strip and folded, inside and outside.
func forEachPlan(l *layouts.Layout, glyphs canvas.Glyphs, test func(*Plan)) {
	for _, style := range l.Styles {
		post := NewPost(l, style)
		test(post.Plan(post.Unfolded(0), false, glyphs))
		test(post.Plan(post.Unfolded(0), true, glyphs))
		for _, width := range []int{80, 120, 160, 240} {
			if shape, ok := post.Folded(width); ok {
				test(post.Plan(shape, false, glyphs))
			}
		}
	}
}

func (p *Plan) String() string {
	return fmt.Sprintf("%s (outside: %t) at %d columns", p.style, p.outside, p.Strips[0].Dx())
}

// lying returns a snapshot with all points in one lie, or with none detected.
func lying(l *layouts.Layout, lie layouts.Lie) *sim.Snapshot {
	snapshot := sim.New(l, l.Styles[0], sim.StartTime).Snapshot()
	for _, p := range l.Points.All {
		snapshot.Detected[p.ID], snapshot.Blades[p.ID] = lie, lie
	}
	return snapshot
}

// seesTrack reports whether a pixel stands out from the panel. Without colours its cell must have a character.
func (e eye) seesTrack(pixel image.Point) bool {
	cell, look := e.cells.At(diagram.Cell(pixel)), e.plan.look
	if e.plan.glyphs != canvas.Coloured {
		return cell.Rune != ' ' || e.letIn(pixel)
	}
	ink := e.ink(pixel)
	return e.letIn(pixel) || cell.Rune == '▄' && min(ink.Contrast(look.tile), ink.Contrast(look.otherTile)) >= trackContrast
}

// traces reports whether a leg can be followed from its blades to the next node, by pixels that share a side.
// It may pass under a bridge.
func (e eye) traces(turnout *layouts.Turnout, lie layouts.Lie) bool {
	segments := []*layouts.Segment{turnout.Leg(lie)}
	if middle := segments[0].End(turnout.Opens); diagram.InCrossover(middle) {
		segments = append(segments, middle.Next(turnout.Opens))
	}
	open := map[image.Point]bool{}
	for _, s := range segments {
		for _, span := range e.plan.Ways[s.ID] {
			for at := range span.Pixels {
				open[at] = e.seesTrack(at) || span.Under && (e.ink(at) == e.plan.look.tones[deck] || e.plan.glyphs != canvas.Coloured)
			}
		}
	}
	goal := railOf(e.plan, segments[len(segments)-1].End(turnout.Opens).Cell)
	for next := []image.Point{railOf(e.plan, turnout.Node.Cell)}; len(next) > 0; next = next[1:] {
		if at := next[0]; open[at] && at == goal {
			return true
		} else if open[at] {
			open[at], next = false, append(next, at.Add(image.Pt(1, 0)), at.Sub(image.Pt(1, 0)), at.Add(image.Pt(0, 1)), at.Sub(image.Pt(0, 1)))
		}
	}
	return false
}

func TestEveryLegOfEveryTurnoutCanBeTracedSetOrNot(t *testing.T) {
	forEachPost(t, func(t *testing.T, l *layouts.Layout) {
		snapshots := []*sim.Snapshot{lying(l, layouts.NoLie), lying(l, layouts.Plus), lying(l, layouts.Minus)}
		trace := func(e eye, how string) {
			for _, turnout := range l.Turnouts.All {
				for _, leg := range []layouts.Lie{layouts.Plus, layouts.Minus} {
					if turnout.Branch != nil && !e.traces(turnout, leg) {
						t.Errorf("%v, %s: leg %v of %s is broken", e.plan, how, leg, turnout.Name)
					}
				}
			}
		}
		for _, glyphs := range []canvas.Glyphs{canvas.Coloured, canvas.Mono, canvas.ASCII} {
			forEachPlan(l, glyphs, func(plan *Plan) {
				for lie, snapshot := range snapshots {
					for _, overlay := range []bool{true, false} {
						where := fmt.Sprintf("glyphs %d, lie %d, overlay %t", glyphs, lie, overlay)
						trace(eye{plan, plan.Paint(snapshot, Options{Overlay: overlay}).Cells}, where)
					}
				}
			})
		}
	})
}

func TestEachLockHasAMarkThatNeedsNoColour(t *testing.T) {
	forEachPost(t, func(t *testing.T, l *layouts.Layout) {
		for _, lie := range []layouts.Lie{layouts.Plus, layouts.Minus} {
			free, held := lying(l, lie), lying(l, lie)
			for _, p := range l.Points.All {
				if lamp := p.Lamps[lie]; lamp != nil {
					held.Lights[lamp.ID] = layouts.Light{Colour: layouts.Red}
				}
			}
			forEachPlan(l, canvas.Coloured, func(plan *Plan) {
				before, after := plan.Paint(free, Options{}).Cells, plan.Paint(held, Options{}).Cells
				for turnout, legs := range plan.legs {
					marked := false
					for at := range cellsOf(areaOf(first(legs[lie], legLamp))) {
						cell := after.At(at)
						marked = marked || cell.Rune != before.At(at).Rune && cell.Pen.Fg.Contrast(cell.Pen.Bg) >= letterContrast
					}
					if !marked && !plan.outside && turnout.Points.Lamps[lie] != nil {
						t.Errorf("%v: the lock of %s in %v shows only by colour", plan, turnout.Name, lie)
					}
				}
			})
		}
	})
}
