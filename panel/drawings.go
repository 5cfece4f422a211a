package panel

import (
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

const (
	// choicesWidth is the part of the desk that the keuzeknoppen take, and pagerWidth the part for turning its pages.
	choicesWidth, pagerWidth = 42, 4
)

// drawings holds a post's plans and desks for one terminal. Each is made when it is first needed.
type drawings struct {
	post   *tableau.Post
	width  int
	glyphs canvas.Glyphs

	whole, strips, outdoor       *tableau.Plan
	cannotFold                   bool
	desk, pagedDesk, outdoorDesk *tableau.Desk
}

func newDrawings(l *layouts.Layout, style layouts.Style) drawings {
	return drawings{post: tableau.NewPost(l, style), width: minSize.X}
}

func (d *drawings) suit(width int, glyphs canvas.Glyphs) {
	if width != d.width || glyphs != d.glyphs {
		*d = drawings{post: d.post, width: width, glyphs: glyphs}
	}
}

// unfolded returns the panel as one strip.
func (d *drawings) unfolded() *tableau.Plan {
	if d.whole == nil {
		d.whole = d.post.Plan(d.post.Unfolded(d.width), false, d.glyphs)
	}
	return d.whole
}

// folded returns the panel in strips that fit the width, or nil.
func (d *drawings) folded() *tableau.Plan {
	if d.strips == nil && !d.cannotFold {
		if shape, ok := d.post.Folded(d.width); ok {
			d.strips = d.post.Plan(shape, false, d.glyphs)
		}
		d.cannotFold = d.strips == nil
	}
	return d.strips
}

func (d *drawings) outdoors() *tableau.Plan {
	if d.outdoor == nil {
		d.outdoor = d.post.Plan(d.unfolded().Shape, true, d.glyphs)
	}
	return d.outdoor
}

// deskFor returns the panel's desk as a whole if it fits in so many rows,
// and else one whose every line fits beside the keuzeknoppen.
func (d *drawings) deskFor(rows int) *tableau.Desk {
	if d.desk == nil {
		d.desk = d.post.Desk(false, d.width-1, choicesWidth, 1)
		d.pagedDesk = d.post.Desk(false, d.width-pagerWidth, choicesWidth, choicesWidth)
	}
	return ui.If(d.desk.Height() <= rows, d.desk, d.pagedDesk)
}

func (d *drawings) deskOutside() *tableau.Desk {
	if d.outdoorDesk == nil {
		d.outdoorDesk = d.post.Desk(true, d.width-pagerWidth, 1, 1)
	}
	return d.outdoorDesk
}
