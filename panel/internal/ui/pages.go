package ui

import (
	"image"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/lipgloss"

	"tco/interlocking/wording"
	"tco/panel/internal/canvas"
)

// dialog is a menu or a page, over the panel.
type dialog interface {
	key(stack *Pages, name string)
	draw(stack *Pages, s *Screen)
}

// Pages is the stack of open menus and pages. The last one shows, and has the keyboard.
type Pages struct {
	phrases *wording.Phrases
	inks    *Inks
	tell    func(text string)
	quit    func()
	dialogs []dialog
	subject image.Rectangle
	floor   int
}

// NewPages returns an empty stack. Tell is given the news that a menu has nothing to offer.
func NewPages(phrases *wording.Phrases, inks *Inks, tell func(text string), quit func()) *Pages {
	return &Pages{phrases: phrases, inks: inks, tell: tell, quit: quit}
}

// IsOpen reports whether there is any menu or page.
func (p *Pages) IsOpen() bool { return len(p.dialogs) > 0 }

// IsUppermost reports whether a menu is the one that shows.
func (p *Pages) IsUppermost(u *Menu) bool {
	return p.IsOpen() && p.dialogs[len(p.dialogs)-1] == dialog(u)
}

// IsReading reports whether a page is among them.
func (p *Pages) IsReading() bool {
	return slices.ContainsFunc(p.dialogs, func(d dialog) bool {
		_, isPage := d.(*Page)
		return isPage
	})
}

// Close closes the uppermost.
func (p *Pages) Close() { p.dialogs = p.dialogs[:max(len(p.dialogs)-1, 0)] }

// CloseAll goes back to the panel.
func (p *Pages) CloseAll() { p.dialogs = nil }

// Key gives a key to the uppermost.
func (p *Pages) Key(name string) {
	if p.IsOpen() {
		p.dialogs[len(p.dialogs)-1].key(p, name)
	}
}

// Yield closes a yielding menu if a key is not for it, and reports whether it has.
func (p *Pages) Yield(name string) bool {
	if !p.IsOpen() {
		return false
	}
	u, isMenu := p.dialogs[len(p.dialogs)-1].(*Menu)
	if !isMenu || !u.yields || utf8.RuneCountInString(name) != 1 || slices.ContainsFunc(u.items, func(it Item) bool { return it.Key == name }) {
		return false
	}
	p.CloseAll()
	return true
}

// Draw draws the uppermost: clear of the area that it talks about, and if it fits, above the row of the hints.
func (p *Pages) Draw(s *Screen, subject image.Rectangle, floor int) {
	if p.subject, p.floor = subject, floor; p.IsOpen() {
		p.dialogs[len(p.dialogs)-1].draw(p, s)
	}
}

// scrollSteps returns how many lines a key moves in a list.
func scrollSteps(key string, length int) int {
	return map[string]int{"up": -1, "down": 1, "tab": 1, "pgup": -10, "pgdown": 10, "home": -length, "end": length}[key]
}

// frameFor keeps a box low, where it hides the least of the tableau, and off its subject.
func (p *Pages) frameFor(screen, size image.Point) image.Rectangle {
	const leastRows = 9
	bottom := p.floor
	if size.Y >= bottom {
		bottom = screen.Y - 1
	}
	keepClear := image.Rectangle{Min: p.subject.Min.Sub(image.Pt(4, 1)), Max: p.subject.Max.Add(image.Pt(4, 1))}
	var frames []image.Rectangle
	for _, y := range []int{bottom - size.Y, 1} {
		for _, x := range []int{(screen.X - size.X) / 2, 1, screen.X - size.X - 1} {
			frames = append(frames, image.Rect(x, y, x+size.X, y+size.Y))
		}
	}
	// Failing those, it is cut short and scrolls.
	under, over := frames[0], frames[len(frames)/2]
	under.Min.Y, under.Max.Y, over.Max.Y = p.subject.Max.Y, min(p.subject.Max.Y+size.Y, screen.Y), p.subject.Min.Y
	for i, frame := range append(frames, under, over) {
		if p.subject.Empty() || i < len(frames) && !frame.Overlaps(keepClear) || i >= len(frames) && frame.Dy() >= min(leastRows, size.Y) {
			return frame
		}
	}
	return frames[0]
}

// box draws a frame, and returns the room inside. A click outside it closes it.
func (p *Pages) box(s *Screen, title string, want image.Point) image.Rectangle {
	size := image.Pt(min(want.X+4, s.Size().X-2), min(want.Y+2, s.Size().Y-2))
	frame := p.frameFor(s.Size(), size)
	size = frame.Size()
	s.OnClick(s.Bounds(), p.Close)
	s.OnClick(frame, func() {})
	s.Fill(frame, s.Inks.Box)
	border, bar := lipgloss.RoundedBorder(), size.X-2
	s.Text(frame.Min, border.TopLeft+strings.Repeat(border.Top, bar)+border.TopRight, s.Inks.Quiet)
	s.Text(RowOf(frame, size.Y-1).Min, border.BottomLeft+strings.Repeat(border.Bottom, bar)+border.BottomRight, s.Inks.Quiet)
	for y := frame.Min.Y + 1; y < frame.Max.Y-1; y++ {
		s.Text(image.Pt(frame.Min.X, y), border.Left, s.Inks.Quiet)
		s.Text(image.Pt(frame.Max.X-1, y), border.Right, s.Inks.Quiet)
	}
	s.Text(frame.Min.Add(image.Pt(2, 0)), " "+canvas.Truncate(title, bar-len(" Esc ")-4)+" ", s.Inks.Heading)
	s.KeyCap(image.Pt(frame.Max.X-len(" Esc ")-2, frame.Min.Y), "Esc", p.Close)
	return image.Rect(frame.Min.X+2, frame.Min.Y+1, frame.Max.X-2, frame.Max.Y-1)
}

func (p *Pages) scrollArrows(s *Screen, inner image.Rectangle, up, down bool) {
	if up {
		s.OnClick(s.Text(image.Pt(inner.Max.X, inner.Min.Y), "▲", s.Inks.Key), func() { p.Key("pgup") })
	}
	if down {
		s.OnClick(s.Text(image.Pt(inner.Max.X, inner.Max.Y-1), "▼", s.Inks.Key), func() { p.Key("pgdown") })
	}
}
