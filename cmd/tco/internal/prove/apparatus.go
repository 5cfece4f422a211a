package prove

import (
	"slices"

	"tco/layouts"
	"tco/layouts/circuit"
)

// apparatus is a siding, release, bridge, block instrument or the like: controls that hang together, and what they act on.
type apparatus struct {
	name     string
	controls []*layouts.Control
	// movement is set for a part of a lever frame.
	movement movement
	barred   []layouts.ControlPosition
	inputs   circuit.Inputs
	signals  []*layouts.Signal
	routes   []layouts.RouteSet
	lines    []*layouts.Track
	points   []*layouts.Points
	// local lists the points that it lets a shunter throw.
	local     []*layouts.Points
	sections  []*layouts.Section
	crossings []*layouts.Crossing
}

// parts returns a small apparatus for each rule, crossing, bridge and self-setting route that a control has a say in.
func parts(l *layouts.Layout) (parts []*apparatus) {
	add := func(a *apparatus, conditions ...layouts.Condition) {
		a.inputs.Trace(conditions...)
		a.controls = circuit.Add(a.controls, a.inputs.Controls...)
		a.routes = append(a.routes, a.inputs.Routes...)
		if len(a.controls) > 0 {
			parts = append(parts, a)
		}
	}
	for _, r := range l.Rules {
		if restricts(r) || r.Clear != nil || r.Cancel != nil {
			add(ruleEffects(r), r.When)
		}
	}
	for _, c := range l.Crossings.All {
		if c.Kind.Public() {
			add(crossingPart(c), c.When, c.Unless)
		}
	}
	for _, b := range l.Bridges {
		deck := slices.DeleteFunc(slices.Clone(l.Sections), func(s *layouts.Section) bool { return s.Bridge != b })
		add(&apparatus{sections: deck}, b.Released, b.Open)
	}
	for _, s := range l.SelfSettings {
		add(&apparatus{signals: []*layouts.Signal{s.Route.From}}, s.While, s.Ask)
	}
	return parts
}

func crossingPart(c *layouts.Crossing) *apparatus {
	a := &apparatus{crossings: []*layouts.Crossing{c}}
	for _, n := range c.Nodes {
		a.sections = circuit.Add(a.sections, n.Next(layouts.Left).Section)
	}
	return a
}

// restricts reports whether a rule keeps anything from normal working.
func restricts(r *layouts.Rule) bool {
	return r.Forbid != nil || len(r.Hold)+len(r.White)+len(r.KeepOut)+len(r.Drive)+len(r.Disable)+len(r.Local)+len(r.Bar) > 0
}

func ruleEffects(r *layouts.Rule) *apparatus {
	a := &apparatus{
		signals: slices.Concat(r.Hold, r.White, r.Clear), routes: []layouts.RouteSet{r.Forbid, r.Cancel},
		lines: r.KeepOut, barred: r.Bar, points: slices.Concat(r.Disable, r.Local), local: r.Local,
	}
	for _, s := range r.Drive {
		a.points = circuit.Add(a.points, s.Points)
	}
	for _, barred := range r.Bar {
		a.controls = circuit.Add(a.controls, barred.Control)
	}
	return a
}

func (a *apparatus) shares(controls []*layouts.Control) bool {
	return slices.ContainsFunc(a.controls, func(c *layouts.Control) bool { return slices.Contains(controls, c) })
}

// gather joins the parts that have a say from any of some controls.
func gather(parts []*apparatus, controls []*layouts.Control) *apparatus {
	whole := &apparatus{name: controls[0].Name, controls: controls}
	for _, part := range parts {
		if !part.shares(controls) {
			continue
		}
		in := &whole.inputs
		in.Sections, in.Stations = circuit.Add(in.Sections, part.inputs.Sections...), circuit.Add(in.Stations, part.inputs.Stations...)
		in.Faults, in.Keys = circuit.Add(in.Faults, part.inputs.Faults...), circuit.Add(in.Keys, part.inputs.Keys...)
		whole.signals, whole.routes = circuit.Add(whole.signals, part.signals...), append(whole.routes, part.routes...)
		whole.lines, whole.points = circuit.Add(whole.lines, part.lines...), circuit.Add(whole.points, part.points...)
		whole.sections, whole.local = circuit.Add(whole.sections, part.sections...), circuit.Add(whole.local, part.local...)
		whole.crossings = circuit.Add(whole.crossings, part.crossings...)
	}
	for _, c := range controls {
		whole.points = circuit.Add(whole.points, c.Points...)
	}
	return whole
}

// findApparatus groups a layout's controls by what they have a say in together. A lever frame is taken movement by movement.
func findApparatus(l *layouts.Layout) (all []*apparatus) {
	small := parts(l)
	loose := slices.DeleteFunc(slices.Clone(small), func(a *apparatus) bool { return slices.ContainsFunc(a.controls, framed) })
	var grouped []*layouts.Control
	for _, part := range loose {
		if !part.shares(grouped) {
			group := groupOf(loose, part)
			all, grouped = append(all, gather(small, group)), append(grouped, group...)
			all = append(all, releasesIn(loose, group)...)
		}
	}
	for _, lever := range l.Levers.All {
		if lever.Signals == nil {
			continue
		}
		for _, m := range movementsOf(l, lever) {
			all = append(all, frameApparatus(small, m, lever))
		}
	}
	return all
}

// largeGroup is the number of controls from which a search of all of them stays shallow.
const largeGroup = 8

// releasesIn picks out of a large group each release of points to a shunter, with the controls that give it.
func releasesIn(parts []*apparatus, group []*layouts.Control) (all []*apparatus) {
	for _, release := range parts {
		if len(group) < largeGroup || release.local == nil || !release.shares(group) {
			continue
		}
		controls := slices.Clone(release.controls)
		for _, part := range parts {
			if slices.ContainsFunc(part.barred, func(p layouts.ControlPosition) bool { return slices.Contains(release.controls, p.Control) }) {
				controls = circuit.Add(controls, part.inputs.Controls...)
			}
		}
		if len(controls) < largeGroup {
			all = append(all, gather(parts, controls))
		}
	}
	return all
}

// groupOf returns the controls of a part, and of all parts that share a control with those, or a signal that no route starts at.
func groupOf(parts []*apparatus, first *apparatus) []*layouts.Control {
	group := &apparatus{controls: slices.Clone(first.controls)}
	ownSignal := func(s *layouts.Signal) bool { return s.Kind != layouts.Controlled && slices.Contains(group.signals, s) }
	for size := 0; size < len(group.controls)+len(group.signals); {
		size = len(group.controls) + len(group.signals)
		for _, part := range parts {
			if part.shares(group.controls) || slices.ContainsFunc(part.signals, ownSignal) {
				group.controls, group.signals = circuit.Add(group.controls, part.controls...), circuit.Add(group.signals, part.signals...)
			}
		}
	}
	slices.SortFunc(group.controls, func(a, b *layouts.Control) int { return a.ID - b.ID })
	return group.controls
}
