package panel

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// openFaults is the instructor's menu of storingen.
func (m *model) openFaults() {
	if !m.outsideExam() {
		return
	}
	m.openMenu(m.say("menu.faults"),
		item{label: m.say("menu.choose-fault"), do: m.openFaultKinds},
		item{label: m.say("menu.random-fault"), do: func() { m.openWhen("random") }},
		m.command("", m.say("menu.faults-every"), "faults every 20m"),
		m.command("", m.say("menu.faults-off"), "faults off"),
		m.command("", m.say("menu.frost"), "weather frost"),
		m.command("", m.say("menu.mild"), "weather mild"),
		item{label: m.say("menu.repair"), do: m.openRepairs})
}

func (m *model) faultLabel(f field.Fault) string {
	label := m.phrases.Reason(f.Describe())
	switch {
	case f.Colour != "":
		return label + " (" + m.say(wording.Key("colour."+f.Colour)) + ")"
	case f.Lamp != nil && f.Lamp.Leg.Points != nil:
		return label + " (" + f.Lamp.Leg.Lie.String() + ")"
	}
	return label
}

func (m *model) openFaultKinds() {
	var (
		possible []field.Fault
		kinds    []field.FaultKind
		items    []item
	)
	m.do(func(l *live) { possible = l.shift.Sim().PossibleFaults() })
	for _, f := range possible {
		if slices.Contains(kinds, f.Kind) {
			continue
		}
		title := m.say(wording.Key("fault." + f.Kind))
		kinds, items = append(kinds, f.Kind), append(items, item{label: title, do: func() {
			m.openFaultPlaces(title, slices.DeleteFunc(slices.Clone(possible), func(other field.Fault) bool { return other.Kind != f.Kind }))
		}})
	}
	m.openMenu(m.say("menu.choose-fault"), items...)
}

func (m *model) openFaultPlaces(title string, faults []field.Fault) {
	var items []item
	add := func(label, what string) { items = append(items, item{label: label, do: func() { m.openWhen(what) }}) }
	for _, f := range faults {
		if add(m.faultLabel(f), script.FaultText(f)); f.Kind == field.PowerFailure {
			add(m.faultLabel(f)+m.say("fault.with-battery"), script.FaultText(f)+" battery")
			add(m.faultLabel(f)+m.say("fault.without-alarm"), script.FaultText(f)+" silent")
		}
	}
	m.openMenu(title, items...)
}

func (m *model) openWhen(what string) {
	items := []item{m.command("", m.say("menu.now"), "fault "+what)}
	for _, minutes := range []string{"1", "3", "10"} {
		items = append(items, m.command("", m.say("menu.in-minutes", minutes), "fault "+what+" in "+minutes+"m"))
	}
	m.openMenu(m.say("menu.when"), items...)
}

func (m *model) openRepairs() {
	var items []item
	for _, f := range m.frame.Faults {
		items = append(items, m.command("", m.faultLabel(f), "repair "+script.FaultText(f)))
	}
	m.openMenu(m.say("menu.repair"), items...)
}

// openNewTrain puts a short train before a signal, to shunt or to try things with.
func (m *model) openNewTrain() {
	var items []item
	for _, s := range m.frame.Layout.Signals.All {
		if s.Kind == layouts.Controlled {
			items = append(items, m.command("", m.phrases.Ref(interlocking.SignalRef(s)), "train "+m.freeTrainNumber()+" before "+source.Quote(s.Name)))
		}
	}
	slices.SortFunc(items, func(a, b item) int { return cmp.Or(len(a.label)-len(b.label), strings.Compare(a.label, b.label)) })
	m.openMenu(m.say("menu.new-train"), items...)
}
