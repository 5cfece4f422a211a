package tableau

import (
	"fmt"
	"image"

	"tco/layouts"
	"tco/panel/internal/canvas"
)

// A field of a lever frame has, from the top: the lever's grip and shaft while it stands (normal), the drum with its number,
// the grip once it is pulled over (reverse), and the krukje. Each has its plate to its right.
const (
	leverWidth         = 2
	drumRow, krukjeRow = 2, 4
)

// plateOf returns what a lever or a krukje works, a line for each thing.
func plateOf(c *layouts.Control) (lines []string) {
	for _, p := range c.Points {
		lines = append(lines, "w"+p.Name)
	}
	for _, s := range c.Signals {
		lines = append(lines, lineSignalFace(s, lineArrows[s.Faces]))
	}
	if room := krukjeRow - 1; len(lines) > room { // the beam takes a row
		lines = append(lines[:room-1], "…")
	}
	for position, plate := range c.Plates {
		if side := c.Positions[position]; plate != "" && side != "om" {
			lines = append(lines, side+" "+plate)
		} else if plate != "" {
			lines = append(lines, plate)
		}
	}
	return lines
}

// plateArea counts from the corner of the field.
func plateArea(c *layouts.Control) image.Rectangle {
	lines := plateOf(c)
	area := image.Rect(leverWidth, 0, leverWidth, len(lines))
	for _, text := range lines {
		area.Max.X = max(area.Max.X, leverWidth+canvas.Width(text))
	}
	if c.Kind == layouts.Krukje {
		return area.Add(image.Pt(0, krukjeRow))
	}
	return area.Add(image.Pt(0, max(drumRow-len(lines), 0)))
}

// fieldSize leaves a column between one field and the next.
func fieldSize(field unit) image.Point {
	size := image.Pt(leverWidth+1, krukjeRow+1)
	for _, w := range field {
		corner := plateArea(w.control()).Max
		size = image.Pt(max(size.X, corner.X+1), max(size.Y, corner.Y))
	}
	return size
}

func fieldArea(c *layouts.Control, at image.Point) image.Rectangle {
	if c.Kind == layouts.Krukje {
		return line(at.Add(image.Pt(0, krukjeRow)), leverWidth)
	}
	return image.Rectangle{Min: at, Max: at.Add(image.Pt(leverWidth, krukjeRow))}
}

// drawField draws a control's plate, and its part of the beam that carries the numbers.
func (d *Desk) drawField(c *layouts.Control, at image.Point, width int) {
	beam := canvas.Pen{Fg: d.look.endCapText, Bg: d.look.endCap, Bold: true}
	d.ground.Fill(line(at.Add(image.Pt(0, drumRow)), width-1), beam)
	d.ground.Text(at.Add(image.Pt(0, drumRow)), fmt.Sprintf("%2s", c.Label), beam)
	for i, text := range plateOf(c) {
		corner := at.Add(plateArea(c).Min).Add(image.Pt(0, i))
		if c.Kind == layouts.Lever && corner.Y >= at.Y+drumRow {
			corner.Y++ // under the beam
		}
		d.ground.Text(corner, text, d.look.capPen())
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
