package ui

import (
	"image"
	"slices"
	"strings"

	"tco/panel/internal/canvas"
)

// PageWidth is the width of a page of prose, where the window has room.
const PageWidth = 100

// Page is text to read.
type Page struct {
	Title string
	// Content is asked for each screen, since it may depend on the width.
	Content func(width int) []Paragraph
	Buttons []Item
	Width   int

	// ofRailway is true if it tells how the railway stands.
	ofRailway bool
	top       int
}

// Open opens a page.
func (p *Pages) Open(page *Page) { p.dialogs = append(p.dialogs, page) }

// OpenPage opens a page of prose.
func (p *Pages) OpenPage(title string, content []Paragraph, buttons ...Item) {
	p.Open(&Page{Title: title, Content: func(int) []Paragraph { return content }, Buttons: buttons, Width: PageWidth})
}

// OpenRailwayPage is OpenPage for one that tells how the railway stands.
func (p *Pages) OpenRailwayPage(title string, content []Paragraph, buttons ...Item) {
	p.Open(&Page{Title: title, Content: func(int) []Paragraph { return content }, Buttons: buttons, Width: PageWidth, ofRailway: true})
}

// Shows reports whether a page is open.
func (p *Pages) Shows(page *Page) bool { return slices.Contains(p.dialogs, dialog(page)) }

// ShowsRailway reports whether such a page is open.
func (p *Pages) ShowsRailway() bool {
	return slices.ContainsFunc(p.dialogs, func(d dialog) bool {
		page, isPage := d.(*Page)
		return isPage && page.ofRailway
	})
}

// OpenNotes opens a page that is as wide as its lines.
func (p *Pages) OpenNotes(title string, lines []string) {
	content, width := make([]Paragraph, len(lines)), 60
	for i, line := range lines {
		content[i], width = Paragraph{Text: line, Pen: p.inks.Text}, max(width, canvas.Width(line))
	}
	p.Open(&Page{Title: title, Content: func(int) []Paragraph { return content }, Width: width})
}

// beyondAnyPage is a number of lines that End can scroll by; drawing brings it back to the last.
const beyondAnyPage = 1 << 20

func (p *Page) press(stack *Pages, button Item) {
	stack.Close()
	button.Do()
}

func (p *Page) key(stack *Pages, name string) {
	switch hot := slices.IndexFunc(p.Buttons, func(it Item) bool { return strings.ToLower(it.Key) == name }); {
	case hot >= 0:
		p.press(stack, p.Buttons[hot])
	case name == "esc", name == "enter", name == "?":
		stack.Close()
	case name == "q":
		stack.quit()
	case name == " ":
		p.top += 10
	default:
		p.top = max(p.top+scrollSteps(name, beyondAnyPage), 0)
	}
}

// buttonRows breaks a line of buttons where it is too long. One without a label stays with the next.
func buttonRows(buttons []Item, width int) (rows [][]Item) {
	used := 0
	for len(buttons) > 0 {
		count, size := 0, 0
		for labelled := false; !labelled && count < len(buttons); count++ {
			size += canvas.Width(" " + buttons[count].Key + " " + buttons[count].Label + " ")
			labelled = buttons[count].Label != ""
		}
		if rows == nil || used+size-1 > width {
			rows, used = append(rows, nil), 0
		}
		rows[len(rows)-1], used, buttons = append(rows[len(rows)-1], buttons[:count]...), used+size, buttons[count:]
	}
	return rows
}

func (p *Page) draw(stack *Pages, s *Screen) {
	width := min(p.Width, s.Size().X-6)
	lines, rows, footer := LayOut(p.Content(width), width), buttonRows(p.Buttons, width), 0
	if len(rows) > 0 {
		footer = len(rows) + 1
	}
	inner := stack.box(s, p.Title, image.Pt(width, len(lines)+footer))
	for i, row := range rows {
		at := RowOf(inner, inner.Dy()-len(rows)+i).Min
		for _, button := range row {
			at.X = s.LabelledKey(at, button.Key, button.Label, func() { p.press(stack, button) }).Max.X + 1
		}
	}
	inner.Max.Y -= footer
	p.top = min(p.top, max(len(lines)-inner.Dy(), 0))
	s.DrawLines(inner, lines[p.top:])
	stack.scrollArrows(s, inner, p.top > 0, p.top+inner.Dy() < len(lines))
}
