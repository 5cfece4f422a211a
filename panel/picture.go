package panel

import (
	"html/template"
	"image"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// Picture draws a snapshot's tableau as plain text. It fits script.Session.Picture.
func Picture(snapshot *sim.Snapshot) string { return tableau.Text(snapshot) }

// CheckPicture reports what overlaps or has no room in any of a layout's pictures.
func CheckPicture(l *layouts.Layout) error { return tableau.Check(l) }

// ScenePicture draws the part of a tableau around a place, and marks that. It fits shift.Debrief.Picture.
// Without a place it draws the middle of the post. It is empty for a place that the tableau does not have.
func ScenePicture(snapshot *sim.Snapshot, about interlocking.Ref) template.HTML {
	const (
		usual, widest = 130, 160
		// A place is shown with so many cells around it.
		cropWidth, cropMargin, cropRows = 76, 6, 5
	)
	post, subject := tableau.NewPost(snapshot.Layout, snapshot.Style), targetFor(snapshot.Layout, about)
	plan := post.Plan(post.Unfolded(usual), false, canvas.Coloured)
	picture := plan.Paint(snapshot, tableau.Options{Overlay: true, Cursor: subject})
	place, width := placeIn(plan, picture, snapshot.Layout, about), cropWidth
	centre := place
	switch {
	case about == interlocking.Ref{}:
		width = ui.If(plan.Size.X <= widest, plan.Size.X, usual) // a post that nearly fits keeps its ends
		centre = plan.Opening(width)
	case place.Empty():
		return ""
	}
	width = max(width, min(place.Dx()+2*cropMargin, widest))
	left := max(min((centre.Min.X+centre.Max.X-width)/2, plan.Size.X-width), 0)
	rows := plan.Rows(image.Rect(left, 0, left+width, plan.Size.Y)).Union(place)
	if !place.Empty() {
		rows = rows.Intersect(image.Rect(0, place.Min.Y-cropRows, plan.Size.X, place.Max.Y+cropRows))
	}
	return canvas.SVG(picture.Cells, image.Rect(left, rows.Min.Y-1, left+width, rows.Max.Y+1).Intersect(picture.Cells.Bounds()), place)
}

// placeIn returns where a thing is in a picture, or nothing. A station is where its points are.
func placeIn(plan *tableau.Plan, picture *tableau.Picture, l *layouts.Layout, ref interlocking.Ref) (area image.Rectangle) {
	if t, found := find(picture, targetFor(l, ref)); found {
		return t.Area
	}
	for _, t := range l.Turnouts.All {
		inStation := t.Points.Station != nil && interlocking.StationRef(t.Points.Station) == ref
		if inStation || interlocking.PointsRef(t.Points) == ref || interlocking.SectionRef(t.Section()) == ref {
			at := plan.At(t.Node.Cell)
			area = area.Union(image.Rect(at.X, at.Y, at.X+1, at.Y+1))
		}
	}
	return area
}
