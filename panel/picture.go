package panel

import (
	"html/template"
	"image"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/tableau"
)

// Picture draws a snapshot's tableau as plain text. It fits script.Session.Picture.
func Picture(snapshot *sim.Snapshot) string { return tableau.Text(snapshot) }

// CheckPicture reports what overlaps or has no room in any of a layout's pictures.
func CheckPicture(l *layouts.Layout) error { return tableau.Check(l) }

// ScenePicture draws the part of a tableau around something, for a debriefing's page. It fits shift.Debrief.Picture.
func ScenePicture(snapshot *sim.Snapshot, about interlocking.Ref) template.HTML {
	const usual, widest = 130, 160
	post, subject := tableau.NewPost(snapshot.Layout, snapshot.Style), targetFor(snapshot.Layout, about)
	plan := post.Plan(post.Unfolded(usual), false, canvas.Coloured)
	width := pick(plan.Size.X <= widest, plan.Size.X, usual) // a post that nearly fits keeps its ends
	picture := plan.Paint(snapshot, tableau.Options{Overlay: true, Cursor: subject})
	centre := plan.Opening(width)
	if t, found := find(picture, subject); found {
		centre = t.Area
	}
	left := max(min((centre.Min.X+centre.Max.X-width)/2, plan.Size.X-width), 0)
	rows := plan.Rows(image.Rect(left, 0, left+width, plan.Size.Y))
	return canvas.SVG(picture.Cells, image.Rect(left, rows.Min.Y-1, left+width, rows.Max.Y+1).Intersect(picture.Cells.Bounds()))
}
