package panel

import (
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/tableau"
)

// Picture draws a snapshot's tableau as plain text. It fits script.Session.Picture.
func Picture(snapshot *sim.Snapshot) string { return tableau.Text(snapshot) }

// CheckPicture reports what overlaps or has no room in any of a layout's pictures.
func CheckPicture(l *layouts.Layout) error { return tableau.Check(l) }
