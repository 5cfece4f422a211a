package panel

import (
	"tco/interlocking/script"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// keepToPlace holds the view on the frame for somebody who works outside, and gives the panel back afterwards.
func (m *tableauModel) keepToPlace() {
	b, outside := &m.board, m.viewer.Frame().WorksOutside()
	if outside != b.placed || outside && !b.outside {
		b.placed, b.outsideAlone = outside, false
		if b.showOutside(outside); outside {
			b.outsideAlone, b.moved = true, true
			yard := b.outdoors().LeverYard()
			b.scroll = yard.Min
			b.scroll.X += (yard.Dx() - b.width) / 2
		}
	}
	b.outsideAlone = b.outsideAlone || outside
}

// withTask adds the task of somebody who works outside: what is asked, and with the fullest hints the moves for it.
// A narrow screen leaves that to the hint, if there is one, since the frame needs the rows.
func (m *lessonModel) withTask(n notes, narrow bool) notes {
	f := m.viewer.Frame()
	if !f.WorksOutside() || narrow && f.May(run.UseAids) && f.Help.Shown() <= script.HintGoal {
		return n
	}
	if n.checks = nil; n.title == "" {
		n.title = m.viewer.Say("place.duties", f.Staffing.Own.Name)
	}
	moves := f.Staffing.Moves
	if moves == nil {
		n.content = append(n.content, ui.Paragraph{Text: m.viewer.Say("place.nothing"), Pen: m.inks.Quiet})
		return n
	}
	text := moves[0].Why.In(m.viewer.Phrases().Language)
	for i, move := range ui.If(f.May(run.UseAids) && f.Help.Shown() == script.HintKeys, moves, nil) {
		text += ui.If(i == 0, ": ", ", ") + move.Statement.Text
	}
	n.content = append(n.content, ui.Led("[ ]", text, m.inks.Warning, len("[ ] ")))
	return n
}

// pickUp is the telephone. Outside, it only reaches the dispatcher.
func (m *model) pickUp() {
	if f := m.viewer.Frame(); f.WorksOutside() {
		m.prompt.Open(run.RingCommand(f.Staffing.Own) + `""`)
		return
	}
	m.phone.PickUp()
}
