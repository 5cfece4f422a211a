package tableau

import (
	"fmt"
	"image"

	"tco/layouts"
	"tco/panel/internal/canvas"
)

// A field of a lever frame has, from the top: the lever's grip and shaft while it stands (normal), the drum with its number,
// the grip once it is pulled over (reverse), and the krukje.
const (
	fieldWidth, fieldRows = 3, 5
	drumRow, krukjeRow    = 2, 4
)

func fieldArea(c *layouts.Control, at image.Point) image.Rectangle {
	if c.Kind == layouts.Krukje {
		return line(at.Add(image.Pt(0, krukjeRow)), fieldWidth-1)
	}
	return image.Rectangle{Min: at, Max: at.Add(image.Pt(fieldWidth-1, krukjeRow))}
}

func (d *Desk) drawField(c *layouts.Control, at image.Point) {
	if c.Label != "" {
		d.ground.Text(at.Add(image.Pt(0, drumRow)), fmt.Sprintf("%2s ", c.Label), canvas.Pen{Fg: d.look.endCapText, Bg: d.look.endCap})
	}
}

// paintLever shows it standing or over, and for the moment after it is worked halfway between.
func (d *painter) paintLever(t Target) {
	c := t.Control
	grip, steel := canvas.Pen{Fg: d.look.lamps[layouts.Blue]}, canvas.Pen{Fg: d.look.tones[rail]}
	if c.Signals != nil {
		grip.Fg = d.look.lamps[layouts.Red]
	}
	row := func(i int, text string, pen canvas.Pen) { d.Cells.Text(t.Area.Min.Add(image.Pt(0, i)), text, pen) }
	switch {
	case t.Is(d.Pressed):
		row(drumRow-1, "██", grip)
	case d.snapshot.Positions[c.ID] == layouts.On:
		row(drumRow+1, "██", grip)
	default:
		row(0, "▐▌", grip)
		row(1, "▕▏", steel)
	}
}

func (d *painter) paintKrukje(t Target) {
	position := d.snapshot.Positions[t.Control.ID]
	face := map[string]string{"om": "━━", "L": "◄L", "R": "R►"}[t.Control.Positions[position]]
	pen := d.look.litPen(layouts.Yellow)
	if position == layouts.Off {
		face, pen = "○ ", canvas.Pen{Fg: d.look.deskText}
	}
	d.Cells.Text(t.Area.Min, face, pen)
}
