package panel

import (
	"image"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// bars are the rows at the top and the bottom of the screen. A click on them is mostly a key by another way.
type bars struct {
	viewer    *run.Viewer
	shortcuts keymap
	course    *pupilsCourse

	toggleDispatcher, openDebrief, explainUnsaved func()
}

// drawHeader has the post's name at the left, and from the right the clock, its controls and the alarms.
func (m *bars) drawHeader(s *ui.Screen, area image.Rectangle, doing activity) {
	s.Fill(area, s.Inks.Bar)
	f, right := m.viewer.Frame(), area.Max.X
	put := func(text string, pen canvas.Pen, do func()) {
		right -= canvas.Width(text)
		s.OnClick(s.Text(image.Pt(right, area.Min.Y), text, pen), do)
	}
	keyCap := func(key, text string) string { return ui.If(offers(f, key), text, "") }
	put(keyCap("+", " +")+" ", s.Inks.Key, m.shortcuts["+"])
	put(strconv.Itoa(f.Pace.Speed)+"x", s.Inks.Strong, m.shortcuts[" "])
	put(keyCap("-", " − "), s.Inks.Key, m.shortcuts["-"])
	put(ui.If(f.Pace.Paused, " "+m.viewer.Say("bar.paused")+" ", " ► "), ui.If(f.Pace.Paused, s.Inks.Chosen, s.Inks.Key), m.shortcuts[" "])
	put(" "+f.Now.Clock()+" ", s.Inks.Heading, m.shortcuts[" "])
	if len(f.Ringing) > 0 {
		// The words differ as well as the ink, for a terminal without colour.
		alarm := slices.ContainsFunc(f.Ringing, lesson.IsAlarm)
		label := m.viewer.Say(ui.If[wording.Key](alarm, "bar.alarm-call", "bar.telephone"))
		put(keyCap("c", " c")+" "+label+" ", ui.If(alarm, s.Inks.Alarm, s.Inks.Chosen), m.shortcuts["c"])
		right--
	}
	if f.Buzzing || f.BuzzingOutside && doing.outside {
		const keptForTheName = 24
		label := keyCap("z", " z") + " " + m.viewer.Say("bar.buzzer") + " " + ringing(f, doing.outside)
		put(canvas.Truncate(label, right-keptForTheName)+" ", s.Inks.Alarm, m.shortcuts["z"])
	}
	if f.JournalFailure != nil {
		put(" "+m.viewer.Say("bar.unsaved")+" ", s.Inks.Alarm, m.explainUnsaved)
	}
	if f.AutoDispatcher {
		put(" "+m.viewer.Say("bar.automatic")+" ", s.Inks.Warning, m.toggleDispatcher)
	}
	if f.May(run.UseAids) && !f.InMode(lesson.Demo) {
		put(" "+m.viewer.Say("bar.score", strconv.Itoa(f.Score))+" ", s.Inks.Quiet, m.openDebrief)
	}
	name := s.Text(area.Min, " tco ", s.Inks.Key)
	s.Text(image.Pt(name.Max.X, area.Min.Y), canvas.Truncate(m.title(), right-name.Max.X), s.Inks.Heading)
}

// title names the post, whose railway it is, the viewer's workplace and the part of the course, as far as there are those.
func (m *bars) title() string {
	f := m.viewer.Frame()
	parts := []string{f.Layout.Title, f.Trainee, m.course.position()}
	if place := f.Staffing.Own; place != nil {
		parts = slices.Insert(parts, 1, m.viewer.Say("place.own", place.Name))
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

// ringing names the buzzers that sound.
func ringing(f *run.Frame, outside bool) string {
	var names []string
	for _, b := range f.Buzzers {
		if !b.Outside || outside {
			names = append(names, b.Name)
		}
	}
	for i, a := range f.Sounding {
		names = append(names, ui.If(i == 0, a.Name, a.Signal.Name))
	}
	return strings.Join(names, ", ")
}

// drawKeyBar shows the keys that are on offer, as many as fit. The menu has them all.
func (m *bars) drawKeyBar(s *ui.Screen, area image.Rectangle, doing activity) {
	s.Fill(area, s.Inks.Bar)
	type key struct {
		name  string
		label wording.Key
		lit   bool
	}
	f := m.viewer.Frame()
	keys := []key{
		{"?", "bar.help", false}, {"m", "bar.menu", false}, {"q", "bar.quit", false}, {"e", "bar.map", doing.mapped}, {"/", "bar.find", false},
		ui.If(f.Offers(run.Work), key{":", "bar.command", false}, key{".", "bar.step", false}),
		{"c", "bar.call", false}, {"i", "bar.inspect", doing.inspecting}, {"v", "bar.outside", doing.outside}, {"o", "bar.overlay", doing.overlay},
		{"f", "bar.faults", false}, {"r", "bar.rewind", false}, {"k", "bar.reminder", false}, {"l", "bar.trains", false},
		{"=", "bar.tracks", m.viewer.Foreseeing()}, {"g", "bar.bench", false}, {"x", "bar.mute", m.viewer.Muted()},
	}
	at := area.Min
	for _, k := range keys {
		if !offers(f, k.name) {
			continue
		}
		label := m.viewer.Say(k.label) + ui.If(k.lit, "•", "")
		if at.X+canvas.Width(label)+4 > area.Max.X {
			return
		}
		at.X = s.LabelledKey(at, k.name, label, m.shortcuts[k.name]).Max.X + 1
	}
}
