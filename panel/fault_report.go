package panel

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts/source"
	"tco/panel/internal/ui"
)

// suspect is something that can be reported to the technician.
type suspect struct {
	ref interlocking.Ref
	// thing is its name in a command.
	label, thing string
	symptoms     []field.FaultKind
}

// suspects lists all that can be reported as faulty.
func (m *telephone) suspects() (all []suspect) {
	add := func(ref interlocking.Ref, symptoms ...field.FaultKind) {
		all = append(all, suspect{ref, m.viewer.Phrases().Ref(ref), string(ref.Kind) + " " + source.Quote(ref.Name), symptoms})
	}
	addNamed := func(label, thing string, symptom field.FaultKind) {
		all = append(all, suspect{label: label, thing: thing, symptoms: []field.FaultKind{symptom}})
	}
	l := m.viewer.Frame().Layout
	for _, s := range l.Stations.All {
		addNamed(m.viewer.Say("staff.power")+": "+s.Name, "power "+source.Quote(s.Name), field.PowerFailure)
		if !s.Post {
			addNamed(m.viewer.Say("staff.transmission")+": "+s.Name, "transmission "+source.Quote(s.Name), field.TransmissionFailure)
		}
	}
	for _, t := range m.viewer.Frame().Trains {
		if t.ID != "" {
			add(t.ID.Ref(), field.StrandedTrain)
		}
	}
	for _, p := range l.Points.All {
		add(interlocking.PointsRef(p), field.StuckPoints, field.LostDetection, field.FrozenPoints, field.FalseOccupancy)
	}
	for _, t := range l.Tracks.All {
		add(interlocking.TrackRef(t), pick(t.Block == "", []field.FaultKind{field.FalseOccupancy}, []field.FaultKind{field.FalseOccupancy, field.StuckLine})...)
	}
	for _, s := range l.Signals.All {
		add(interlocking.SignalRef(s), field.DeadBulb, field.FalseOccupancy)
	}
	for _, c := range l.Crossings.All {
		add(interlocking.CrossingRef(c), field.DeadCrossing, field.StuckCrossing)
	}
	for _, melder := range l.Storingsmelders.All {
		add(interlocking.Ref{Kind: interlocking.AMelder, Name: melder.Name}, field.DeadMelder)
	}
	for _, f := range l.Faults.All {
		addNamed(f.Name, source.Quote(f.Name), field.OwnFault)
	}
	return all
}

func (m *telephone) openSuspects(then func(suspect)) {
	var items []ui.Item
	for _, s := range m.suspects() {
		items = append(items, ui.Item{Label: s.label, Do: func() { then(s) }})
	}
	m.pages.OpenMenu(m.viewer.Say("menu.technician"), items...)
}

// callTechnician names the place only.
func (m *telephone) callTechnician(s suspect) { m.commands.exec("call technician " + s.thing) }

func (m *telephone) openSymptoms(s suspect) {
	var items []ui.Item
	for _, kind := range s.symptoms {
		items = append(items, m.commands.item("", m.viewer.Say(wording.Key("fault."+kind)), "call technician "+s.thing+" symptom "+string(kind)))
	}
	items = append(items, ui.Item{Label: m.viewer.Say("menu.no-symptom"), Do: func() { m.callTechnician(s) }})
	m.pages.OpenMenu(wording.Capital(s.label), items...).Under(m.viewer.Say("menu.which-symptom"))
}

// blamedIn returns what a call gives reason to report.
func (m *telephone) blamedIn(said interlocking.Reason) (suspect, bool) {
	var ref interlocking.Ref
	switch said.Cause {
	case sim.CrossingFaulty, sim.ApparatusFailed, field.Stranded:
		ref = said.Subject
	case sim.SignalIsDark, sim.SignalUnlit, sim.PassedDark, field.BeforeSignal, field.Overran, sim.HadIncident:
		ref = said.Obstacle
	case sim.FoundClear:
		return m.suspectSection(said.Obstacle)
	default:
		return suspect{}, false
	}
	all := m.suspects()
	if at := slices.IndexFunc(all, func(s suspect) bool { return s.ref == ref }); at >= 0 {
		return all[at], true
	}
	return suspect{}, false
}

func (m *telephone) suspectSection(ref interlocking.Ref) (suspect, bool) {
	for _, s := range m.viewer.Frame().Layout.Sections {
		if interlocking.SectionRef(s) == ref && s.Address() != "" {
			return suspect{ref, m.viewer.Phrases().Ref(ref), s.Address(), []field.FaultKind{field.FalseOccupancy}}, true
		}
	}
	return suspect{}, false
}
