// Package tableau draws a post: a layout and a snapshot go in, cells come out.
// It draws the panel in its style, or the same track as it is outside; the desk with the controls; and a map of the whole.
package tableau

import (
	"image"
	"slices"
	"strings"

	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
)

// Post is a layout in one style, before a width is chosen.
type Post struct {
	layout *layouts.Layout
	style  layouts.Style
	// fittings stand on the track picture, and groups on the desk. Both have those of the panel and those outside.
	fittings []widget
	groups   []group
	names    []name
	tight    *diagram.Sheet
}

// NewPost sorts out what goes where.
func NewPost(l *layouts.Layout, style layouts.Style) *Post {
	p := &Post{layout: l, style: style, names: namesOf(l)}
	p.fittings, p.groups = sortWidgets(widgetsOf(l, style))
	switch keys := keyRow(l); {
	case keys.units == nil:
	case style == layouts.AR: // there every route starts with them
		p.groups = append([]group{keys}, p.groups...)
	case style == layouts.NX:
		p.groups = append(p.groups, keys)
	}
	p.tight = diagram.New(l, p.needs(false))
	return p
}

// Shape is the track at one width, which the panel and the view outside share.
type Shape struct{ *diagram.Diagram }

// Unfolded returns the picture as one strip, at least so wide.
func (p *Post) Unfolded(width int) Shape { return Shape{p.tight.Unfolded(width)} }

// Folded returns it in strips of a width, if it can be cut so.
// It has longer lamps and gentler slopes if that costs neither rows nor a good fold.
func (p *Post) Folded(width int) (Shape, bool) {
	tight := p.tight.Folded(width)
	if tight == nil {
		return Shape{}, false
	}
	if roomy := diagram.New(p.layout, p.needs(true)).Folded(width); roomy != nil && roomy.NoWorseThan(tight) {
		return Shape{roomy}, true
	}
	return Shape{tight}, true
}

const (
	// A track's own lamp is at least shortestSlot long, and runs on to either side of its button for up to longestSlot.
	shortestSlot, longestSlot = 3, 10
)

func (p *Post) needs(roomy bool) diagram.Needs {
	l := p.layout
	needs := diagram.Needs{
		Roomy: roomy, Numbers: make([]int, len(l.Points.All)),
		FoldMark: func(s *layouts.Segment) int { return canvas.Width(foldName(s)) + len(" v") + 1 },
	}
	add := func(at layouts.Cell, room image.Rectangle, aligned bool) {
		needs.Fixtures = append(needs.Fixtures, diagram.Fixture{At: at, Left: -room.Min.X, Right: room.Max.X - 1, Aligned: aligned})
	}
	for _, s := range l.Signals.All {
		if inTrack(s) {
			add(s.Cell, besideSignal(s, image.Point{}, p.faceWidth(s)), true)
		} else {
			needs.Rows = append(needs.Rows, markCell(s).Row)
		}
	}
	for _, t := range l.Tracks.All {
		room := endButton(t, image.Point{})
		if hasOwnLamp(t) {
			room.Max.X += shortestSlot - 1
		}
		if slices.ContainsFunc(l.Platforms, func(p *layouts.Platform) bool { return t.Block == "" && slices.Contains(p.Tracks, t) }) {
			room.Min.X -= shortestSlot - 1
		}
		if t.Yard && t.End(layouts.Right).Next(layouts.Right) == nil { // or its name would hide all of a short siding
			room.Min.X -= shortestSlot + 1
		}
		if roomy && t.Block == "" && !t.Yard {
			room = endButton(t, image.Point{}).Inset(-shortestSlot)
		}
		add(t.Label.Cell, room, true)
	}
	for _, w := range p.fittings {
		room := line(image.Point{}, w.width())
		if w.inTrack && w.face == 1 { // arrows stand side by side
			room.Max.X--
		}
		add(w.At, room, w.inTrack)
	}
	for _, n := range p.names {
		needs.Labels = append(needs.Labels, n.places)
	}
	for _, platform := range l.Platforms {
		needs.Rows = append(needs.Rows, platform.Row)
	}
	for _, points := range l.Points.All {
		switch points.Working {
		case layouts.Central:
			needs.Numbers[points.ID] = canvas.Width(points.Name) + len("+")
		case layouts.Bolted, layouts.ByLever:
			needs.Numbers[points.ID] = canvas.Width(points.Name)
		}
	}
	return needs
}

// textWidth is the width of a picture that goes to no screen.
const textWidth = 160

// Text draws a snapshot without colours: its strips one under the other, and then the desk.
func Text(snapshot *sim.Snapshot) string {
	post := NewPost(snapshot.Layout, snapshot.Style)
	shape, ok := post.Folded(textWidth)
	if !ok {
		shape = post.Unfolded(0)
	}
	options := Options{Overlay: true}
	picture := post.Plan(shape, false, canvas.Mono).Paint(snapshot, options)
	var parts []string
	for _, strip := range shape.Strips {
		part := canvas.New(strip.Dx(), strip.Dy())
		part.Copy(image.Point{}, picture.Cells, strip)
		parts = append(parts, canvas.Plain(part, false))
	}
	if desk := post.Desk(false, textWidth, 0, 0); len(desk.Lines()) > 0 {
		parts = append(parts, canvas.Plain(desk.Paint(snapshot, options).Cells, false))
	}
	return strings.Join(parts, "\n\n")
}
