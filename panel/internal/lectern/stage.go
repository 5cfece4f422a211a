package lectern

import (
	"image"
	"slices"

	"tco/interlocking/lesson/story"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// deskLine is the rows of one line of the desk.
const deskLine = 2

// stage holds the pictures of a post for one screen, and where they are looked at.
type stage struct {
	suits          suiting
	panel, outside *tableau.Plan
	desk           *tableau.Desk
	// spot is the part of the place that is kept in view, and view the part of the panel that was last shown.
	place      *story.Place
	spot, view image.Rectangle
	// lost is true if the place is not on the track picture, as a crossing beyond the layout's edge is not.
	lost bool
}

type suiting struct {
	layout *layouts.Layout
	style  layouts.Style
	width  int
	glyphs canvas.Glyphs
}

func (st *stage) suit(to suiting) {
	if st.suits != to {
		post := tableau.NewPost(to.layout, to.style)
		shape := post.Unfolded(to.width)
		*st = stage{
			suits: to,
			panel: post.Plan(shape, false, to.glyphs), outside: post.Plan(shape, true, to.glyphs),
			desk: post.Desk(false, to.width-1, 1, 1),
		}
	}
}

// drawStage has the panel at the left, the same spot outside at the right, and the desk under them.
func (l *Lectern) drawStage(s *ui.Screen, area image.Rectangle, options tableau.Options) {
	f, st, scene := l.Viewer.Frame(), &l.stage, l.telling().Scene()
	st.suit(suiting{f.Layout, f.Style, area.Dx(), l.glyphs})
	place, named := &f.Telling.Places[scene.Place], l.named(scene)
	if scene.Kind == story.Deed { // the button that is worked is lit, unless that would hide the place's own lamp
		unlit := func(t tableau.Target) bool { return !t.Workable() || t.Ref() == place.Fault.Subject() }
		options.Suggested = lastOf(slices.DeleteFunc(slices.Clone(named), unlit))
	}
	l.drawDesk(s, ui.CutBottom(&area, st.deskRows(area.Dy())), place, options)

	left, right := area, area
	left.Max.X = area.Min.X + area.Dx()*5/8
	right.Min.X = left.Max.X + 1
	s.DrawTitle(ui.CutTop(&left, 1), l.Viewer.Say("lectern.panel", place.Name(l.Viewer.Phrases())))
	s.DrawTitle(ui.CutTop(&right, 1), l.Viewer.Say("story.outside"))
	l.drawTruth(s, &right)

	panel := st.panel.Paint(f.Snapshot, options)
	st.aim(left.Size(), panel, place, named)
	l.drawWindow(s, left, st.panel, panel, st.view, place)
	outside := st.outside.Paint(f.Snapshot, tableau.Options{Blink: options.Blink})
	l.drawWindow(s, right, st.outside, outside, keptOn(st.outside, around(st.spot, right.Size())), place)
	l.drawTrainsBeyond(s, left, panel, named)
}

func (l *Lectern) named(scene *story.Scene) (things []tableau.Target) {
	for _, ref := range scene.About {
		if t := l.Find(l.Viewer.Frame().Layout, ref); t != (tableau.Target{}) {
			things = append(things, t)
		}
	}
	return things
}

func lastOf(things []tableau.Target) (last tableau.Target) {
	if len(things) > 0 {
		last = things[len(things)-1]
	}
	return last
}

// deskRows gives the desk one line, and more where the track does not need the rows.
func (st *stage) deskRows(rows int) int {
	spare := rows - 1 - st.panel.Size.Y
	return min(st.desk.Height(), max(spare/deskLine*deskLine, deskLine))
}

// drawDesk starts at the line with what is being worked, or else with the place's own lamps.
func (l *Lectern) drawDesk(s *ui.Screen, area image.Rectangle, place *story.Place, options tableau.Options) {
	desk := l.stage.desk
	picture := desk.Paint(l.Viewer.Frame().Snapshot, options)
	marked, top := areasOf(picture, indicatorsOf(place)), 0
	if wanted := append(areasOf(picture, []tableau.Target{options.Suggested}), marked...); len(wanted) > 0 {
		if at := slices.IndexFunc(desk.Lines(), wanted[0].Overlaps); at >= 0 {
			top = min(desk.Lines()[at].Min.Y, desk.Height()-area.Dy())
		}
	}
	view := area.Sub(area.Min).Add(image.Pt(0, top))
	s.Fill(area, desk.Backdrop())
	s.Copy(area.Min, picture.Cells, view)
	s.Flashing = s.Flashing || picture.Flashing
	for _, lamp := range marked {
		if lamp = lamp.Sub(view.Min).Add(area.Min); lamp.Overlaps(area) {
			for x, arrow := range map[int]rune{lamp.Min.X - 1: '►', lamp.Max.X: '◄'} {
				if at := image.Pt(x, lamp.Min.Y); s.At(at).Rune == ' ' {
					s.Set(at, arrow, canvas.Pen{Fg: l.inks.print.Fg, Bg: l.inks.mark, Bold: true})
				}
			}
		}
	}
}

// drawTruth takes the rows that it needs from the foot of the view outside. Each fault has a plate.
func (l *Lectern) drawTruth(s *ui.Screen, area *image.Rectangle) {
	f := l.Viewer.Frame()
	for i := range slices.Backward(f.Telling.Places) {
		place := &f.Telling.Places[i]
		pen := ui.If(place.Broken(f.Snapshot), l.inks.broken, l.inks.sound)
		lines := ui.LayOut([]ui.Paragraph{{Text: place.Truth(f.Snapshot, l.Viewer.Phrases()), Pen: pen}}, area.Dx()-2)
		const leastForTrack = 4
		if i != f.Telling.Scene().Place && area.Dy()-len(lines) < 2*leastForTrack {
			continue
		}
		plate := ui.CutBottom(area, min(max(len(lines), 2), area.Dy()))
		s.Fill(plate, pen)
		s.DrawLines(ui.Margins(plate), lines)
	}
}

func (l *Lectern) drawWindow(
	s *ui.Screen, area image.Rectangle, plan *tableau.Plan, picture *tableau.Picture, view image.Rectangle, place *story.Place,
) {
	s.Fill(area, plan.Backdrop())
	shift := area.Min.Sub(view.Min)
	s.Copy(area.Min, picture.Cells, view)
	s.Flashing = s.Flashing || picture.Flashing
	for _, t := range picture.Targets { // 263 must never read as 26
		if seen := t.Area.Intersect(view); !seen.Empty() && seen.Dx() < t.Area.Dx() && (t.Ref().Name != "" || t.Train != "" || t.Crossing != nil) {
			at := image.Pt(ui.If(t.Area.Min.X < view.Min.X, seen.Min.X, seen.Max.X-1), seen.Min.Y).Add(shift)
			s.Set(at, '…', s.At(at).Pen)
		}
	}
	if extent := l.stage.extent(picture, place); !extent.Empty() {
		l.drawRing(s, area, extent.Add(shift))
	}
}

// drawTrainsBeyond names at the window's side a train that the scene speaks of, if that is out of view.
func (l *Lectern) drawTrainsBeyond(s *ui.Screen, window image.Rectangle, picture *tableau.Picture, named []tableau.Target) {
	view := l.stage.view
	for _, train := range picture.Trains {
		if slices.ContainsFunc(named, train.Is) && !train.Area.Overlaps(view) {
			name := " " + train.Name + " "
			x := min(max(train.Area.Min.X-view.Min.X, 0), window.Dx()-canvas.Width(name))
			s.Text(window.Min.Add(image.Pt(x, min(max(train.Area.Min.Y-view.Min.Y-1, 0), window.Dy()-1))), name, s.Inks.Chosen)
		}
	}
}
