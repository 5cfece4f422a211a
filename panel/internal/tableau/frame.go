package tableau

import (
	"image"

	"tco/layouts"
	"tco/panel/internal/canvas"
)

// A field of a lever frame is two columns wide. From the top it has its
// number, the lever standing (normal) or pulled down (reverse), and its krukje.
const (
	fieldWidth = 2
	leverRows  = 3
)

func frameArea(c *layouts.Control) image.Rectangle {
	area := image.Rectangle{Max: image.Pt(fieldWidth, leverRows)}.Add(point(c.At))
	if c.Kind == layouts.Krukje {
		area.Min.Y, area.Max.Y = area.Max.Y, area.Max.Y+1
	}
	return area
}

func (d *painter) paintLever(t Target) {
	c, at := t.Control, t.Area.Min
	handle := canvas.Pen{Fg: d.look.lamps[layouts.Blue]}
	if c.Signals != nil {
		handle.Fg = d.look.stop
	}
	rows := [2]string{"▐▌", "▕▏"}
	if d.snapshot.Positions[c.ID] == layouts.On {
		rows, handle.Bg = [2]string{"  ", "██"}, d.look.cap
	}
	for i, row := range rows {
		d.Cells.Text(at.Add(image.Pt(0, i+1)), row, handle)
	}
}

func (d *painter) paintKrukje(t Target) {
	position := d.snapshot.Positions[t.Control.ID]
	face := map[string]string{"normaal": "╹ ", "om": "━━", "L": "◄L", "R": "R►"}[t.Control.Positions[position]]
	pen := d.look.endCapPen()
	if position != layouts.Off {
		pen = d.look.litPen(layouts.Yellow)
	}
	d.Cells.Text(t.Area.Min, face, pen)
}
