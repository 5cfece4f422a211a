package panel

import (
	"image"
	"strings"
	"time"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

const (
	// messageTime is how long a message stays, if no other takes its place.
	messageTime  = 20 * time.Second
	obstacleTime = 6 * time.Second
	// longAnswer is the number of lines that need a page of their own.
	longAnswer = 3
)

// statusLine answers the user's last action, and shows the hint.
type statusLine struct {
	viewer  *run.Viewer
	pages   *ui.Pages
	message message
}

type message struct {
	text string
	bad  bool
	at   time.Time
	// why is given for a refusal.
	why interlocking.Reason
}

func (m *statusLine) tell(lines ...string) {
	if len(lines) >= longAnswer {
		m.pages.OpenNotes(m.viewer.Say("page.answer"), lines)
		return
	}
	m.message = message{text: strings.Join(lines, ". "), at: time.Now()}
}

func (m *statusLine) complain(text string) {
	m.message = message{text: text, bad: true, at: time.Now()}
}

func (m *statusLine) clear() { m.message = message{} }

func (m *statusLine) text() string { return m.message.text }

// explain says why something did not go through, if it did not.
func (m *statusLine) explain(err error) {
	if err != nil {
		m.complain(run.Explain(m.viewer.Phrases(), err))
		m.message.why = script.ReasonOf(err)
	}
}

// refusal returns why the last action did not go through, for as long as its obstacle is lit up.
func (m *statusLine) refusal(now time.Time) interlocking.Reason {
	return ui.If(now.Sub(m.message.at) < obstacleTime, m.message.why, interlocking.Reason{})
}

// aid returns an action that is done if the viewer may use aids, and else says why not.
func (m *statusLine) aid(do func()) func() {
	return func() {
		err := m.viewer.Check(run.UseAids)
		m.explain(err)
		if err == nil {
			do()
		}
	}
}

// staging is aid for the menus that set the scene, and so tell what is wrong.
func (m *statusLine) staging(do func()) func() {
	return m.aid(func() {
		if m.viewer.Frame().Confined() {
			m.complain(m.viewer.Say("status.not-permitted"))
			return
		}
		do()
	})
}

// saved goes back to the panel, and says what has become of a file.
func (m *statusLine) saved(path string, err error) {
	m.pages.CloseAll()
	if err != nil {
		m.complain(m.viewer.Say("status.not-saved", m.viewer.Phrases().Problem(err)))
		return
	}
	m.tell(m.viewer.Say("status.saved", path))
}

func (m *statusLine) warnOfJournal(failure error) {
	if failure != nil {
		m.complain(m.viewer.Say("status.no-journal", m.viewer.Phrases().Problem(failure)))
	}
}

func (m *statusLine) toggleMute() {
	m.viewer.SetMuted(!m.viewer.Muted())
	m.tell(m.viewer.Say(ui.If[wording.Key](m.viewer.Muted(), "status.muted", "status.unmuted")))
}

// drawMessage is for a screen that has no rows to keep for it, and so shows it only briefly.
func (m *statusLine) drawMessage(s *ui.Screen, row image.Rectangle) {
	if last := m.message; last.text != "" && s.Now.Sub(last.at) < obstacleTime {
		s.Flashing = true // so that the screen is drawn again when it is over
		lines := ui.LayOut([]ui.Paragraph{ui.Led(ui.If(last.bad, "!", "·"), last.text, ui.If(last.bad, s.Inks.Bad, s.Inks.Good), 2)}, row.Dx()-2)
		row.Min.Y = row.Max.Y - min(len(lines), longAnswer)
		s.Fill(row, s.Inks.Bar)
		s.DrawLines(ui.Margins(row), lines)
	}
}

// draw has the answer to the last action, and under it the hint. If they need more rows, it takes those of the panes.
func (m *statusLine) draw(s *ui.Screen, area image.Rectangle, hint string, typing bool) {
	var content []ui.Paragraph
	spare := minPane - 1
	if last := m.message; last.text != "" && s.Now.Sub(last.at) < messageTime {
		content = append(content, ui.Led(ui.If(last.bad, "!", "·"), last.text, ui.If(last.bad, s.Inks.Bad, s.Inks.Good), 2))
	} else if f := m.viewer.Frame(); f.Sketched {
		content = append(content, ui.Led("·", m.viewer.Say("status.sketched"), s.Inks.Text, 2))
	} else if w := m.viewer.Frame().Waiting; w != nil && m.viewer.Frame().May(run.UseAids) {
		spare = 1 // nobody has asked, so it does not push the worksheet away
		why := m.viewer.Phrases().Reason(w.Why)
		if w.Why.Cause == interlocking.ByRule { // which names the signal again
			_, why, _ = strings.Cut(why, ": ")
		}
		content = append(content, ui.Led("·", m.viewer.Say("status.at-stop", w.Signal.Name, wording.Capital(why)), s.Inks.Text, 2))
	}
	if hint != "" {
		content = append(content, ui.Led("›", hint, s.Inks.Warning, 2))
	}
	lines := ui.LayOut(content, area.Dx()-2)
	if len(lines) > area.Dy()+spare && len(content) > 1 {
		// Half a hint is worse than none, so one of the two gives way.
		lines = ui.LayOut(ui.If(typing || !m.message.bad, content[1:], content[:1]), area.Dx()-2)
	}
	area.Min.Y -= min(max(len(lines)-area.Dy(), 0), minPane-1)
	s.Fill(area, s.Inks.Bar)
	s.DrawLines(ui.Margins(area), lines)
}
