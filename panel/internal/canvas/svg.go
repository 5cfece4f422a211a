package canvas

import (
	"fmt"
	"html"
	"html/template"
	"image"
	"slices"
	"strings"
)

// The size of a cell in a drawing.
const cellWidth, cellHeight = 8, 16

// Above these lightnesses, a shape or a letter is lost on white paper.
const paleShape, paleLetter = 230, 130

// drawing is an SVG in layers. Its classes let a page print it on bare paper:
// "ground" can be left out, and then "outline" and "bare" keep what is pale from vanishing.
type drawing struct {
	ground                            Ink
	backdrop, pale, shapes, lettering strings.Builder
}

// SVG draws part of a canvas for a web page. Half blocks become rectangles, so that track needs no font.
// Unless it is empty, the place gets a ring.
func SVG(c *Canvas, part, place image.Rectangle) template.HTML {
	d := &drawing{ground: commonestBackground(c, part)}
	for y := part.Min.Y; y < part.Max.Y; y++ {
		row, top := c.row(y)[part.Min.X:part.Max.X], (y-part.Min.Y)*cellHeight
		d.halfRow(row, top, func(cell Cell) Ink { return cell.Pen.Bg })
		d.halfRow(row, top+cellHeight/2, func(cell Cell) Ink {
			if cell.Rune == '▄' {
				return cell.Pen.Fg
			}
			return cell.Pen.Bg
		})
		for x, cell := range row {
			if cell.Rune > ' ' && cell.Rune != '▄' {
				d.letter(cell, x*cellWidth, top+cellHeight*3/4)
			}
		}
	}
	if ring := place.Intersect(part).Sub(part.Min); !ring.Empty() {
		const room = 9
		fmt.Fprintf(&d.lettering, `<rect class="place" x="%d" y="%d" width="%d" height="%d" rx="%d"/>`,
			ring.Min.X*cellWidth-room, ring.Min.Y*cellHeight-room, ring.Dx()*cellWidth+2*room, ring.Dy()*cellHeight+2*room, 2*room)
	}
	return template.HTML(fmt.Sprintf( //nolint:gosec // all text in it has been escaped
		`<svg viewBox="0 0 %[1]d %[2]d" width="%[1]d" height="%[2]d" role="img" shape-rendering="crispEdges" font-family="monospace" font-size="13">`+
			`<g class="ground">%s</g><path class="outline" fill="none" d="%s"/>%s%s</svg>`,
		part.Dx()*cellWidth, part.Dy()*cellHeight, &d.backdrop, &d.pale, &d.shapes, &d.lettering))
}

// halfRow draws one rectangle for each stretch of a colour.
func (d *drawing) halfRow(row []Cell, top int, inkOf func(Cell) Ink) {
	for from, x := 0, 1; x <= len(row); x++ {
		ink := inkOf(row[from])
		if x < len(row) && inkOf(row[x]) == ink {
			continue
		}
		layer, path := &d.shapes, fmt.Sprintf("M%d %dh%dv%dH%dz", from*cellWidth, top, (x-from)*cellWidth, cellHeight/2, from*cellWidth)
		if ink.shadeOf(d.ground) {
			layer = &d.backdrop
		} else if ink.lightness() > paleShape {
			d.pale.WriteString(path)
		}
		fmt.Fprintf(layer, `<path d="%s" fill="%s"/>`, path, ink.hex())
		from = x
	}
}

func (d *drawing) letter(cell Cell, x, y int) {
	class := ""
	if cell.Pen.Bg.shadeOf(d.ground) && cell.Pen.Fg.lightness() > paleLetter {
		class = ` class="bare"`
		if cell.Pen.Fg.isColourful() {
			class = ` class="outline"` // the colour of a lamp is its meaning
		}
	}
	fmt.Fprintf(&d.lettering, `<text x="%d" y="%d" fill="%s"%s>%s</text>`, x, y, cell.Pen.Fg.hex(), class, html.EscapeString(string(cell.Rune)))
}

func commonestBackground(c *Canvas, part image.Rectangle) (commonest Ink) {
	count := map[Ink]int{}
	for y := part.Min.Y; y < part.Max.Y; y++ {
		for _, cell := range c.row(y)[part.Min.X:part.Max.X] {
			if count[cell.Pen.Bg]++; count[cell.Pen.Bg] > count[commonest] {
				commonest = cell.Pen.Bg
			}
		}
	}
	return commonest
}

// shadeOf allows for a mosaic, whose tiles differ a little.
func (i Ink) shadeOf(other Ink) bool {
	const tolerance = 10
	for channel, value := range i.rgb {
		if max(value, other.rgb[channel])-min(value, other.rgb[channel]) > tolerance {
			return false
		}
	}
	return true
}

// lightness is from 0 to 255, with the channels weighed as the eye does.
func (i Ink) lightness() int { return (3*int(i.rgb[0]) + 6*int(i.rgb[1]) + int(i.rgb[2])) / 10 }

func (i Ink) isColourful() bool { return slices.Max(i.rgb[:])-slices.Min(i.rgb[:]) > 80 }

func (i Ink) hex() string { return fmt.Sprintf("#%02x%02x%02x", i.rgb[0], i.rgb[1], i.rgb[2]) }
