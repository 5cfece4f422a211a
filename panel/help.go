package panel

import (
	"slices"
	"strings"

	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// openHelp leaves out each line about a key that is not on offer.
func (m *mainMenu) openHelp() {
	const keyColumn = 18
	var content []ui.Paragraph
	f := m.viewer.Frame()
	for _, part := range helpParts(f) {
		for line := range strings.SplitSeq(m.viewer.Say(part), "\n") {
			keys, text, isKey := strings.Cut(line, " :: ")
			switch heading, isHeading := strings.CutPrefix(line, "# "); {
			case isHeading:
				content = append(content, ui.Paragraph{}, ui.Paragraph{Text: heading, Pen: m.inks.Heading})
			case !isKey:
				content = append(content, ui.Paragraph{Text: line, Pen: m.inks.Text})
			case !slices.ContainsFunc(strings.Fields(keys), func(key string) bool { return !offers(f, key) }):
				content = append(content, ui.Led(keys, text, m.inks.Text, keyColumn))
			}
		}
	}
	m.pages.OpenPage(m.viewer.Say("help.title"), content[1:])
}

// helpParts begins with how this panel is worked, for a viewer who works it.
func helpParts(f *run.Frame) (parts []wording.Key) {
	if f.Telling != nil && f.Offers(run.Rewind) {
		parts = append(parts, "help.story")
	}
	if f.Offers(run.Work) {
		parts = append(parts, ui.If(f.Style.HasKnobs(), ui.If[wording.Key](f.Style == layouts.AR, "help.ar", "help.nx"), "help.keuzeknoppen"))
		if len(f.Layout.Levers.All) > 0 {
			parts = append(parts, "help.frame")
		}
		parts = append(parts, "help.working")
	}
	return append(parts, "help.text")
}
