package panel

import (
	"strconv"

	"tco/panel/internal/linemap"
	"tco/panel/internal/run"
	"tco/panel/internal/sheet"
	"tco/panel/internal/ui"
)

// widestLine is as wide as the diagram of a railway gets.
const widestLine = 150

// lineDiagram is the page with all posts of a railway, from which one goes to another.
type lineDiagram struct {
	viewer  *run.Viewer
	status  *statusLine
	pages   *ui.Pages
	inks    *ui.Inks
	inForce func() []sheet.Line
	page    *ui.Page
}

func (m *lineDiagram) isOpen() bool { return m.page != nil && m.pages.Shows(m.page) }

func (m *lineDiagram) open() {
	f := m.viewer.Frame()
	if f.Layout.Railway == nil {
		m.status.complain(m.viewer.Say("line.alone", f.Layout.Title))
		return
	}
	m.page = &ui.Page{Title: f.Layout.Railway.Title, Width: widestLine, Content: func(width int) []ui.Paragraph {
		return linemap.Draw(m.viewer.Frame(), m.viewer.Phrases(), m.inks, width)
	}}
	for i, l := range f.Layout.Railway.Posts.All {
		if f.Offers(run.ChooseShift) {
			m.page.Buttons = append(m.page.Buttons, ui.Item{Key: strconv.Itoa(i + 1), Label: l.Place(), Do: func() { m.goTo(l.Name) }})
		}
	}
	m.pages.Open(m.page)
	m.viewer.Overlook(true)
}

func (m *lineDiagram) goTo(post string) {
	if m.status.explain(m.viewer.GoTo(post)); m.viewer.Frame().Offers(run.Oversee) {
		m.pages.CloseAll() // the task there is the trainee's
		m.status.tell(m.viewer.Say("class.watching"))
	}
}

// openTakeOver tells whoever sits down at a post of a railway what the computer leaves in force there.
func (m *lineDiagram) openTakeOver() {
	f := m.viewer.Frame()
	if f.Layout.Railway == nil || f.ExpertDispatcher || !f.Offers(run.Work) || f.Offers(run.Oversee) {
		return
	}
	lines := m.inForce()
	if lines == nil {
		m.status.tell(m.viewer.Say("line.taken-over", f.Layout.Place()))
		return
	}
	content := []ui.Paragraph{{Text: m.viewer.Say("line.in-force"), Pen: m.inks.Text}, {}}
	for _, line := range lines {
		content = append(content, ui.Paragraph{Text: line.Text, Pen: line.Pen})
	}
	m.pages.OpenRailwayPage(m.viewer.Say("line.taking-over", f.Layout.Place()), content)
}
