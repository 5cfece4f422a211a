package classdesk

import (
	"cmp"
	"image"
	"strconv"
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/layouts/source"
	"tco/panel/internal/canvas"
	"tco/panel/internal/class"
	"tco/panel/internal/crash"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// keysInTwoRows is the width from which the keys need no third row.
const keysInTwoRows = 120

func (m *Model) draw(s *ui.Screen) {
	say, rest := m.phrases.Say, s.Bounds()
	if s.Fill(rest, s.Inks.Ground); rest.Dx() < m.minSize.X || rest.Dy() < m.minSize.Y {
		text := say("ui.too-small", strconv.Itoa(m.size.X), strconv.Itoa(m.size.Y), strconv.Itoa(m.minSize.X), strconv.Itoa(m.minSize.Y))
		s.DrawLines(rest, ui.LayOut([]ui.Paragraph{{Text: text}}, max(m.size.X, 1)))
		return
	}
	header := ui.CutTop(&rest, 2)
	s.Fill(header, s.Inks.Bar)
	s.Text(image.Pt(s.Text(header.Min, " tco ", s.Inks.Key).Max.X, 0), say("class.title", strconv.Itoa(len(m.trainees))), s.Inks.Heading)
	s.Text(image.Pt(1, 1), m.invitation, s.Inks.Warning)
	m.drawKeys(s, ui.CutBottom(&rest, ui.If(rest.Dx() < keysInTwoRows, 3, 2)))
	status := ui.CutBottom(&rest, 2)
	s.Text(status.Min.Add(image.Pt(1, 0)), canvas.Truncate(m.message.text, status.Dx()-2), ui.If(m.message.bad, s.Inks.Bad, s.Inks.Good))
	below := cmp.Or(m.progress(), m.seedNote())
	s.Text(status.Min.Add(image.Pt(1, 1)), below, ui.If(len(m.jobs) > 0, s.Inks.Warning, s.Inks.Quiet))
	if len(m.trainees) > 0 && m.trainees[m.at].Course != nil {
		line := ui.Margins(ui.CutBottom(&rest, 1))
		s.Text(line.Min, canvas.Truncate(m.courseOf(m.trainees[m.at]), line.Dx()), s.Inks.Text)
	}
	m.drawTrainees(s, ui.Margins(rest))
	m.pages.Draw(s, image.Rectangle{}, status.Min.Y)
}

func (m *Model) drawKeys(s *ui.Screen, area image.Rectangle) {
	s.Fill(area, s.Inks.Bar)
	at := area.Min
	for _, k := range m.keys() {
		label := m.phrases.Say(k.label) + ui.If(k.name == "a" && m.all, "•", "")
		if at.X+canvas.Width(k.name+label)+3 > area.Max.X {
			at = image.Pt(area.Min.X, at.Y+1)
		}
		at.X = s.LabelledKey(at, k.name, label, k.do).Max.X
	}
}

func (m *Model) drawTrainees(s *ui.Screen, area image.Rectangle) {
	const name, clock, score, phone = 14, 18, 7, 10
	exercise := (area.Dx() - name - clock - score - phone) * 11 / 20
	line := func(row image.Rectangle, cells []string, pens ...canvas.Pen) {
		x := row.Min.X
		for i, width := range []int{name, exercise, clock, score, phone, row.Dx()} {
			s.Text(image.Pt(x, row.Min.Y), canvas.Truncate(cells[i], min(width-1, row.Max.X-x)), pens[min(i, len(pens)-1)])
			x += width
		}
	}
	line(ui.CutTop(&area, 1), strings.Split(m.phrases.Say("class.columns"), "\n"), s.Inks.Quiet)
	if len(m.trainees) == 0 {
		s.Text(area.Min, m.phrases.Say("class.empty"), s.Inks.Text)
	}
	for i := max(m.at+1-area.Dy(), 0); i < len(m.trainees) && !area.Empty(); i++ {
		t, row := m.trainees[i], ui.CutTop(&area, 1)
		f := m.viewers[seatOf(t)].Frame()
		if m.all || i == m.at {
			s.Fill(row, ui.If(i == m.at, s.Inks.Chosen, s.Inks.Window))
		}
		var cells []string
		if t.Stopped == nil {
			if t.Stopped = crash.Catch(func() { cells = m.cellsOf(t, f) }); t.Stopped != nil {
				m.room.Stop(t.Name, t.Stopped)
			}
		}
		namePen := ui.If(t.Present, s.Inks.Strong, s.Inks.Quiet)
		if t.Stopped == nil {
			line(row, cells, namePen, s.Inks.Text, s.Inks.Text, s.Inks.Strong, s.Inks.Warning, s.Inks.Bad)
		} else {
			why := m.phrases.Say("class.stopped", source.Printable(t.Stopped.What))
			s.Text(row.Min, canvas.Truncate(t.Name, name-1), namePen)
			s.Text(row.Min.Add(image.Pt(name, 0)), canvas.Truncate(why, row.Dx()-name), s.Inks.Bad)
		}
		s.OnClick(row, func() { m.at, m.all = i, false })
	}
}

func (m *Model) cellsOf(t class.Trainee, f *run.Frame) []string {
	say, exercise := m.phrases.Say, f.Layout.Title
	state := ui.If(f.Pace.Paused, say("bar.paused"), strconv.Itoa(f.Pace.Speed)+"x")
	if l := f.Lesson; l != nil {
		title, _ := l.Briefing(l.Mode) // the desk may be on a projector
		if l.Outcome != lesson.Running {
			title, state = l.Title, say(ui.If[wording.Key](l.Outcome == lesson.Passed, "class.passed", "class.failed"))
		}
		exercise = say(wording.Key("mode."+l.Mode)) + ": " + title.In(m.phrases.Language)
	}
	switch {
	case f.Layout.Railway != nil:
		exercise = say("class.at-post", f.Layout.Place(), cmp.Or(t.With, t.Name)) + ui.If(f.Lesson == nil, "", " "+exercise)
	case t.With != "":
		exercise = say("class.with", t.With) + " " + exercise
	}
	if e := t.Course; e != nil {
		exercise = strconv.Itoa(e.At+1) + "/" + strconv.Itoa(len(e.Course.Parts)) + " " + exercise
		state = ui.If(e.FinishedIn(f), say("course.done"), state)
	}
	if place := f.PlaceOf(t.Name); place != nil && t.Present {
		exercise = place.Name + ": " + exercise
	}
	mistakes := ""
	if n := len(f.Mistakes); n > 0 {
		mistakes = strconv.Itoa(n) + ": " + f.Mistakes[n-1].What(m.phrases)
	}
	ringing := ui.If(len(f.Ringing) > 0, say("class.ringing", strconv.Itoa(len(f.Ringing))), "")
	clock := f.Now.HourMinute() + " " + ui.If(t.Present, state, say("class.away"))
	return []string{t.Name, exercise, clock, strconv.Itoa(f.Score), ringing, mistakes}
}

// courseOf says in full where a trainee is in a course.
func (m *Model) courseOf(t class.Trainee) string {
	e := t.Course
	where := m.phrases.Say("course.where", t.Name, e.Course.Title.In(m.phrases.Language), strconv.Itoa(e.At+1), strconv.Itoa(len(e.Course.Parts)))
	if l := m.viewers[seatOf(t)].Frame().Lesson; l != nil {
		title, _ := l.Briefing(l.Mode) // the desk may be on a projector
		where += ": " + title.In(m.phrases.Language)
	}
	return where
}
