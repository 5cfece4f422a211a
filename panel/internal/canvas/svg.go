package canvas

import (
	"fmt"
	"html"
	"html/template"
	"image"
	"strings"
)

// The size of a cell in a drawing.
const cellWidth, cellHeight = 8, 16

// SVG draws part of a canvas for a web page. Half blocks become rectangles, so that track needs no font.
func SVG(c *Canvas, part image.Rectangle) template.HTML {
	var out, lettering strings.Builder
	fmt.Fprintf(&out, `<svg viewBox="0 0 %d %d" role="img" shape-rendering="crispEdges" font-family="monospace" font-size="13">`, part.Dx()*cellWidth, part.Dy()*cellHeight)
	for y := part.Min.Y; y < part.Max.Y; y++ {
		row, top := c.row(y)[part.Min.X:part.Max.X], (y-part.Min.Y)*cellHeight
		writeRuns(&out, row, top, func(cell Cell) Ink { return cell.Pen.Bg })
		writeRuns(&out, row, top+cellHeight/2, func(cell Cell) Ink {
			if cell.Rune == '▄' {
				return cell.Pen.Fg
			}
			return cell.Pen.Bg
		})
		for x, cell := range row {
			if cell.Rune > ' ' && cell.Rune != '▄' {
				fmt.Fprintf(&lettering, `<text x="%d" y="%d" fill="%s">%s</text>`, x*cellWidth, top+cellHeight*3/4, cell.Pen.Fg.hex(), html.EscapeString(string(cell.Rune)))
			}
		}
	}
	return template.HTML(out.String() + lettering.String() + "</svg>") //nolint:gosec // all text in it has been escaped
}

// writeRuns draws half a row, with one rectangle for each stretch of a colour.
func writeRuns(out *strings.Builder, row []Cell, top int, inkOf func(Cell) Ink) {
	for from, x := 0, 1; x <= len(row); x++ {
		if x == len(row) || inkOf(row[x]) != inkOf(row[from]) {
			fmt.Fprintf(out, `<path d="M%d %dh%dv%dH%dz" fill="%s"/>`, from*cellWidth, top, (x-from)*cellWidth, cellHeight/2, from*cellWidth, inkOf(row[from]).hex())
			from = x
		}
	}
}

func (i Ink) hex() string { return fmt.Sprintf("#%02x%02x%02x", i.rgb[0], i.rgb[1], i.rgb[2]) }
