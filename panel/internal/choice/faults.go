package choice

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/ui"
)

// Faults has the menus that choose a storing and its moment.
type Faults struct {
	Pages   *ui.Pages
	Phrases *wording.Phrases
}

// Label names a fault for people.
func (m Faults) Label(f field.Fault) string {
	label := m.Phrases.Reason(f.Describe())
	switch {
	case f.Colour != "":
		return label + " (" + m.Phrases.Say(wording.Key("colour."+f.Colour)) + ")"
	case f.Lamp != nil && f.Lamp.Leg.Points != nil:
		return label + " (" + f.Lamp.Leg.Lie.String() + ")"
	}
	return label
}

// OpenKinds asks for a kind and then a place. Chosen gets the label, and the fault as the `fault` command takes it.
func (m Faults) OpenKinds(possible []field.Fault, chosen func(label, what string)) {
	var (
		kinds []field.FaultKind
		items []ui.Item
	)
	for _, f := range possible {
		if slices.Contains(kinds, f.Kind) {
			continue
		}
		title := m.Phrases.Say(wording.Key("fault." + f.Kind))
		kinds, items = append(kinds, f.Kind), append(items, ui.Item{Label: title, Do: func() {
			m.openPlaces(title, slices.DeleteFunc(slices.Clone(possible), func(other field.Fault) bool { return other.Kind != f.Kind }), chosen)
		}})
	}
	m.Pages.OpenMenu(m.Phrases.Say("menu.choose-fault"), items...)
}

func (m Faults) openPlaces(title string, faults []field.Fault, chosen func(label, what string)) {
	var items []ui.Item
	add := func(label, what string) {
		items = append(items, ui.Item{Label: label, Do: func() { chosen(label, what) }})
	}
	for _, f := range faults {
		add(m.Label(f), script.FaultText(f))
		if f.Kind == field.PowerFailure {
			add(m.Label(f)+m.Phrases.Say("fault.with-battery"), script.FaultText(f)+" battery")
			add(m.Label(f)+m.Phrases.Say("fault.without-alarm"), script.FaultText(f)+" silent")
		}
	}
	m.Pages.OpenMenu(title, items...)
}

// OpenWhen asks for the moment, from a time on. Chosen gets the end of the `fault` command, with a space before it.
func (m Faults) OpenWhen(now layouts.Tick, chosen func(when string)) {
	say := m.Phrases.Say
	items := []ui.Item{{Label: say("menu.now"), Do: func() { chosen("") }}}
	for _, minutes := range []string{"1", "3", "10"} {
		items = append(items, ui.Item{Label: say("menu.in-minutes", minutes), Do: func() { chosen(" in " + minutes + "m") }})
	}
	clock := ui.Item{Label: say("menu.at-time"), Do: func() { m.OpenTimes(now+layouts.Minute, chosen) }}
	m.Pages.OpenMenu(say("menu.when"), append(items, clock)...)
}

// OpenTimes is OpenWhen for a time on the clock.
func (m Faults) OpenTimes(first layouts.Tick, chosen func(when string)) {
	const span = 8 * layouts.Hour
	var items []ui.Item
	for at := first; at < first+span; at += layouts.Minute {
		time := at.HourMinute()
		items = append(items, ui.Item{Label: time, Also: time[:2] + time[3:], Do: func() { chosen(" at " + time) }})
	}
	m.Pages.OpenMenu(m.Phrases.Say("menu.when"), items...)
}
