package phone

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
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
func (m *Phone) suspects() (all []suspect) {
	add := func(ref interlocking.Ref, symptoms ...field.FaultKind) {
		all = append(all, suspect{ref, m.name(ref), string(ref.Kind) + " " + source.Quote(ref.Name), symptoms})
	}
	addNamed := func(label, thing string, symptom field.FaultKind) {
		all = append(all, suspect{label: label, thing: thing, symptoms: []field.FaultKind{symptom}})
	}
	l := m.Viewer.Frame().Layout
	for _, s := range l.Stations.All {
		addNamed(m.Viewer.Say("staff.power")+": "+s.Name, "power "+source.Quote(s.Name), field.PowerFailure)
		if !s.Post {
			addNamed(m.Viewer.Say("staff.transmission")+": "+s.Name, "transmission "+source.Quote(s.Name), field.TransmissionFailure)
		}
	}
	for _, t := range m.Viewer.Frame().Trains {
		if t.ID != "" {
			add(t.ID.Ref(), field.StrandedTrain)
		}
	}
	for _, p := range l.Points.All {
		add(interlocking.PointsRef(p), pointsSymptoms...)
	}
	for _, t := range l.Tracks.All {
		symptoms := []field.FaultKind{field.FalseOccupancy}
		if t.Block != "" {
			symptoms = append(symptoms, field.StuckLine)
		}
		add(interlocking.TrackRef(t), symptoms...)
	}
	for _, s := range l.Signals.All {
		add(interlocking.SignalRef(s), field.DeadBulb, field.FalseOccupancy)
	}
	for _, c := range l.Crossings.All {
		all = append(all, m.crossingSuspect(c))
	}
	for _, melder := range l.Storingsmelders.All {
		add(interlocking.Ref{Kind: interlocking.AMelder, Name: melder.Name}, field.DeadMelder)
	}
	for _, f := range l.Faults.All {
		all = append(all, suspect{interlocking.Label(f.Name), f.Name, source.Quote(f.Name), []field.FaultKind{field.OwnFault}})
	}
	return all
}

var pointsSymptoms = []field.FaultKind{field.StuckPoints, field.LostDetection, field.FrozenPoints, field.FalseOccupancy}

func (m *Phone) crossingSuspect(c *layouts.Crossing) suspect {
	ref := interlocking.CrossingRef(c)
	return suspect{ref, m.name(ref), "crossing " + source.Quote(c.Name), []field.FaultKind{field.DeadCrossing, field.StuckCrossing}}
}

func (m *Phone) openSuspects(then func(suspect)) {
	var items []ui.Item
	for _, s := range m.suspects() {
		item := ui.Item{Label: s.label, Do: func() { then(s) }}
		if own, ok := m.Viewer.Frame().Layout.Faults.Find(s.label); ok { // staff call it by its title
			item.Note = own.Title.In(m.Viewer.Phrases().Language)
		}
		items = append(items, item)
	}
	m.Pages.OpenList(m.Viewer.Say("menu.technician"), items...)
}

// callTechnician names the place only.
func (m *Phone) callTechnician(s suspect) { m.exec("call technician " + s.thing) }

func (m *Phone) openSymptoms(s suspect) {
	var items []ui.Item
	for _, kind := range s.symptoms {
		items = append(items, m.item(m.Viewer.Say(wording.Key("fault."+kind)), "call technician "+s.thing+" symptom "+string(kind)))
	}
	items = append(items, ui.Item{Label: m.Viewer.Say("menu.no-symptom"), Do: func() { m.callTechnician(s) }})
	m.Pages.OpenMenu(wording.Capital(s.label), items...).Under(m.Viewer.Say("menu.which-symptom"))
}

// blamedIn returns what a call gives reason to report.
func (m *Phone) blamedIn(said interlocking.Reason) (suspect, bool) {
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
	return m.suspectSection(ref)
}

func (m *Phone) suspectSection(ref interlocking.Ref) (suspect, bool) {
	for _, s := range m.Viewer.Frame().Layout.Sections {
		if interlocking.SectionRef(s) == ref && s.Address() != "" {
			return suspect{ref, m.name(ref), s.Address(), []field.FaultKind{field.FalseOccupancy}}, true
		}
	}
	return suspect{}, false
}
